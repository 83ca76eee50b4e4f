//! The decision search, and the classes that it keeps from one width to the next.
//!
//! The search is depth first. It extends a partial layout by one cell at a time, prunes an
//! extension whose cut is above the limit, and skips one whose placed set it has reached within the
//! limit before, since all that follows depends only on that set. A search at a new limit expands
//! again only those classes whose last expansion that limit could change.

use std::collections::BTreeMap;

use layout_core::search::Memo;

use super::stats::Iteration;
use crate::model::{Graph, Prefix};

/// The work of one step, and of each cell that it scans, without and with a test for successors.
const STEP_WORK: u64 = 30;
const SCAN_WORK: u64 = 3;
const SUCCESSOR_SCAN_WORK: u64 = 10;
/// The work of placing a cell and looking up its class: in all, and for each of its nets.
const EXTENSION_WORK: u64 = 80;
const NET_WORK: u64 = 8;
/// The work of looking at a class of an earlier iteration.
const REVISIT_WORK: u64 = 5;
/// The work of rebuilding a class's layout: in all, for each cell, and for each that is placed
/// anew.
const REBUILD_WORK: u64 = 50;
const TRACE_WORK: u64 = 5;
const PLACE_WORK: u64 = 40;

/// Which cells may extend a partial layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extensions {
    Successors,
    All,
}

/// One partial layout, which stands for all with the same placed set.
#[derive(Clone, Copy, Debug)]
struct Class {
    parent: u32,
    cell: u32,
    width: i32,
    /// The half-open range of limits for which the class need not be expanded again. A higher limit
    /// admits an extension that was pruned. A lower one rules out the known layout for whose sake
    /// an extension was skipped.
    valid_limits: (i32, i32),
    expanded_with: Extensions,
}

/// A class whose extensions are being tried.
#[derive(Clone, Copy, Debug)]
struct Expansion {
    /// None if the table had no room for it.
    class: Option<u32>,
    width: i32,
    next_cell: u32,
    valid_limits: (i32, i32),
    /// Whether to try the successors, and the other cells.
    tries: (bool, bool),
}

pub enum Verdict {
    Fits(Vec<u32>),
    /// Nothing fits below this limit.
    Exceeds(i32),
}

pub struct Classes<'a> {
    graph: &'a Graph,
    prefix: Prefix<'a>,
    classes: Vec<Class>,
    max_classes: usize,
    /// The classes for each number of cells and last cut. An entry takes a class's room in memory.
    list_lengths: BTreeMap<(u32, i32), u32>,
    longest_list: u32,
    /// From a placed set to its class. Keying on the active and dangling sets, as the paper does,
    /// would confuse different classes in a disconnected netlist.
    table: Memo,
    limit: i32,
    extensions: Extensions,
    /// The classes of earlier iterations that have not yet been looked at in this one.
    unvisited: usize,
    stack: Vec<Expansion>,
    least_pruned: i32,
    computed: u64,
}

const NO_LIMITS: (i32, i32) = (0, 0);

impl<'a> Classes<'a> {
    pub async fn new(graph: &'a Graph, memory_cap: usize) -> Self {
        let prefix = Prefix::new(graph).await;
        let (width, expanded_with) = (prefix.cut(), Extensions::All);
        Self {
            graph,
            classes: vec![Class {
                parent: 0,
                cell: 0,
                width,
                valid_limits: NO_LIMITS,
                expanded_with,
            }],
            // A vector may hold twice its length.
            max_classes: (memory_cap / 3 / (2 * size_of::<Class>())).min(u32::MAX as usize),
            list_lengths: BTreeMap::new(),
            longest_list: 1,
            table: Memo::new(prefix.placed().len(), memory_cap / 3 * 2),
            prefix,
            limit: 0,
            extensions: expanded_with,
            unvisited: 0,
            stack: Vec::new(),
            least_pruned: i32::MAX,
            computed: 0,
        }
    }

    /// Begins to ask whether some layout has no cut above `limit`.
    pub fn start(&mut self, limit: i32, extensions: Extensions) {
        (self.limit, self.extensions, self.unvisited) = (limit, extensions, self.classes.len());
        (self.least_pruned, self.computed) = (i32::MAX, 0);
        self.stack.clear();
    }

    pub fn iteration(&self) -> Iteration {
        Iteration {
            width: self.limit as u64 + self.graph.through,
            exact: self.extensions == Extensions::All,
            computed_layouts: self.computed,
            memorized_classes: self.classes.len() as u64,
            table_entries: self.graph.cell_count() as u64 * self.limit as u64,
            longest_list: self.longest_list.into(),
        }
    }

    /// Whether the current partial layout equals a recount. For debug assertions.
    pub async fn matches_recount(&self) -> bool {
        self.prefix.matches_recount().await
    }

    /// Takes one step, and adds its cost to `work`.
    pub fn advance(&mut self, work: &mut u64) -> Option<Verdict> {
        let Some(mut expansion) = self.stack.pop() else { return self.revisit(work) };
        if self.prefix.is_complete() {
            return Some(Verdict::Fits(self.prefix.order().to_vec()));
        }
        let first = expansion.next_cell;
        let child = self.extend(&mut expansion, work);
        *work += STEP_WORK
            + u64::from(expansion.next_cell - first)
                * if expansion.tries == (true, true) { SCAN_WORK } else { SUCCESSOR_SCAN_WORK };
        if let Some(child) = child {
            self.stack.extend([expansion, child]);
            return None;
        }
        if let Some(class) = expansion.class.map(|class| &mut self.classes[class as usize]) {
            (class.valid_limits, class.expanded_with) = (expansion.valid_limits, self.extensions);
        }
        self.prefix.truncate(self.prefix.order().len().saturating_sub(1));
        None
    }

    /// Takes up the next class of an earlier iteration, if this one gives it new extensions.
    fn revisit(&mut self, work: &mut u64) -> Option<Verdict> {
        *work += REVISIT_WORK;
        let Some(index) = self.unvisited.checked_sub(1) else {
            return Some(Verdict::Exceeds(self.least_pruned));
        };
        self.unvisited = index;
        let Class { width, valid_limits, expanded_with, .. } = self.classes[index];
        if width > self.limit {
            self.least_pruned = self.least_pruned.min(width);
            return None;
        }
        let is_expanded = (valid_limits.0..valid_limits.1).contains(&self.limit);
        if is_expanded {
            self.least_pruned = self.least_pruned.min(valid_limits.1);
            if expanded_with == Extensions::All || self.extensions == Extensions::Successors {
                return None;
            }
        }
        self.move_to(index, work);
        let mut expansion = self.expansion(Some(index as u32), width);
        if is_expanded {
            // The heuristic's work on the successors stands.
            (expansion.valid_limits, expansion.tries.0) = (valid_limits, false);
        }
        self.classes[index].valid_limits = NO_LIMITS;
        self.stack.push(expansion);
        None
    }

    /// Makes the prefix the partial layout of this class.
    fn move_to(&mut self, mut index: usize, work: &mut u64) {
        let mut order = Vec::new();
        while index != 0 {
            order.push(self.classes[index].cell);
            index = self.classes[index].parent as usize;
        }
        order.reverse();
        let shared = order.iter().zip(self.prefix.order()).take_while(|(a, b)| a == b).count();
        self.prefix.truncate(shared);
        order[shared..].iter().for_each(|&cell| self.prefix.place(cell, |_, _| {}));
        *work += REBUILD_WORK
            + TRACE_WORK * order.len() as u64
            + PLACE_WORK * (order.len() - shared) as u64;
    }

    fn expansion(&self, class: Option<u32>, width: i32) -> Expansion {
        let prefix = &self.prefix;
        // Without a successor, as at the start or between components, any cell may come next.
        let others = self.extensions == Extensions::All
            || !self.graph.cells().any(|cell| prefix.allows(cell) && prefix.is_successor(cell));
        Expansion { class, width, next_cell: 0, valid_limits: (0, i32::MAX), tries: (true, others) }
    }

    /// Places the next cell that leads to a new class within the limit.
    fn extend(&mut self, expansion: &mut Expansion, work: &mut u64) -> Option<Expansion> {
        let (length, (successors, others)) = (self.prefix.order().len(), expansion.tries);
        for cell in expansion.next_cell..self.graph.cells().end {
            expansion.next_cell = cell + 1;
            let wanted = || successors == others || self.prefix.is_successor(cell) == successors;
            if !self.prefix.allows(cell) || !wanted() {
                continue;
            }
            self.computed += 1;
            let width = expansion.width.max(self.prefix.peak(cell));
            if width > self.limit {
                expansion.valid_limits.1 = expansion.valid_limits.1.min(width);
                self.least_pruned = self.least_pruned.min(width);
                continue;
            }
            *work += EXTENSION_WORK
                + NET_WORK * self.graph.nets_of(cell).len() as u64
                + self.prefix.placed().len() as u64;
            self.prefix.place(cell, |_, _| {});
            let known = self.table.get(self.prefix.placed());
            match known.map(|class| self.classes[class as usize].width) {
                Some(known) if known <= self.limit => {
                    expansion.valid_limits.0 = expansion.valid_limits.0.max(known)
                }
                _ => {
                    let class = self.memorize(expansion, cell, width);
                    return Some(self.expansion(class, width));
                }
            }
            self.prefix.truncate(length);
        }
        None
    }

    /// Stores the class of the prefix, which ends in `cell`, if there is room.
    fn memorize(&mut self, parent: &mut Expansion, cell: u32, width: i32) -> Option<u32> {
        let has_room = self.classes.len() + self.list_lengths.len() < self.max_classes;
        let Some(parent) = parent.class.filter(|_| has_room) else {
            // What lies below is forgotten, so a later iteration must start again from the parent.
            parent.valid_limits.1 = 0;
            return None;
        };
        let class = self.classes.len() as u32;
        self.classes.push(Class {
            parent,
            cell,
            width,
            valid_limits: NO_LIMITS,
            expanded_with: self.extensions,
        });
        self.table.insert(self.prefix.placed(), class);
        let list = (self.prefix.order().len() as u32, self.prefix.cut());
        let length = self.list_lengths.entry(list).or_default();
        *length += 1;
        self.longest_list = self.longest_list.max(*length);
        Some(class)
    }
}
