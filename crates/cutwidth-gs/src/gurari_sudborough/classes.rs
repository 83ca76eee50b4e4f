//! The decision search, and the classes that it keeps from one width to the next.

use layout_core::search::Memo;

use super::Iteration;
use crate::model::{Graph, Prefix};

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
    /// Every extension that `done` allows has been dealt with, for limits in this range. Above it
    /// lies a pruned extension; below it, one that was left to a wider layout of its class.
    settled: (i32, i32),
    done: Extensions,
}

/// A class whose extensions are being tried.
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// None if the table had no room for it.
    class: Option<u32>,
    width: i32,
    next_cell: u32,
    settled: (i32, i32),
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
    room: usize,
    /// From a placed set to its class. Keying on the active and dangling sets, as the paper does,
    /// would confuse different classes in a disconnected netlist.
    table: Memo,
    limit: i32,
    extensions: Extensions,
    /// The classes of earlier iterations that have not yet been looked at in this one.
    unvisited: usize,
    stack: Vec<Frame>,
    least_pruned: i32,
    computed: u64,
}

const UNSETTLED: (i32, i32) = (0, 0);

impl<'a> Classes<'a> {
    pub async fn new(graph: &'a Graph, memory_cap: usize) -> Self {
        let prefix = Prefix::new(graph).await;
        let (width, done) = (prefix.cut(), Extensions::All);
        Self {
            graph,
            classes: vec![Class { parent: 0, cell: 0, width, settled: UNSETTLED, done }],
            // A vector may hold twice its length.
            room: (memory_cap / 3 / (2 * size_of::<Class>())).min(u32::MAX as usize),
            table: Memo::new(prefix.placed().len(), memory_cap / 3 * 2),
            prefix,
            limit: 0,
            extensions: done,
            unvisited: 0,
            stack: Vec::new(),
            least_pruned: i32::MAX,
            computed: 0,
        }
    }

    /// Begins to ask whether some layout has no cut above `limit`.
    pub fn ask(&mut self, limit: i32, extensions: Extensions) {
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
        }
    }

    /// Takes one step, and adds its cost to `work`.
    pub fn advance(&mut self, work: &mut u64) -> Option<Verdict> {
        let Some(mut frame) = self.stack.pop() else { return self.revisit(work) };
        if self.prefix.is_complete() {
            return Some(Verdict::Fits(self.prefix.order().to_vec()));
        }
        let first = frame.next_cell;
        let child = self.extend(&mut frame, work);
        *work += 30
            + u64::from(frame.next_cell - first) * if frame.tries == (true, true) { 3 } else { 10 };
        if let Some(child) = child {
            self.stack.extend([frame, child]);
            return None;
        }
        if let Some(class) = frame.class.map(|class| &mut self.classes[class as usize]) {
            (class.settled, class.done) = (frame.settled, self.extensions);
        }
        self.prefix.truncate(self.prefix.order().len().saturating_sub(1));
        None
    }

    /// Takes up the next class of an earlier iteration, if this one gives it new extensions.
    fn revisit(&mut self, work: &mut u64) -> Option<Verdict> {
        *work += 5;
        let Some(index) = self.unvisited.checked_sub(1) else {
            return Some(Verdict::Exceeds(self.least_pruned));
        };
        self.unvisited = index;
        let Class { width, settled, done, .. } = self.classes[index];
        if width > self.limit {
            self.least_pruned = self.least_pruned.min(width);
            return None;
        }
        let is_settled = (settled.0..settled.1).contains(&self.limit);
        if is_settled {
            self.least_pruned = self.least_pruned.min(settled.1);
            if done == Extensions::All || self.extensions == Extensions::Successors {
                return None;
            }
        }
        self.move_to(index, work);
        let mut frame = self.frame(Some(index as u32), width);
        if is_settled {
            // The heuristic's work on the successors stands.
            (frame.settled, frame.tries.0) = (settled, false);
        }
        self.classes[index].settled = UNSETTLED;
        self.stack.push(frame);
        None
    }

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
        *work += 50 + 5 * order.len() as u64 + 40 * (order.len() - shared) as u64;
    }

    fn frame(&self, class: Option<u32>, width: i32) -> Frame {
        let prefix = &self.prefix;
        // Without a successor, as at the start or between components, any cell may come next.
        let others = self.extensions == Extensions::All
            || !self.graph.cells().any(|cell| prefix.allows(cell) && prefix.is_successor(cell));
        Frame { class, width, next_cell: 0, settled: (0, i32::MAX), tries: (true, others) }
    }

    /// Places the frame's next cell that leads to a new class within the limit.
    fn extend(&mut self, frame: &mut Frame, work: &mut u64) -> Option<Frame> {
        let (length, (successors, others)) = (self.prefix.order().len(), frame.tries);
        for cell in frame.next_cell..self.graph.cells().end {
            frame.next_cell = cell + 1;
            let wanted = || successors == others || self.prefix.is_successor(cell) == successors;
            if !self.prefix.allows(cell) || !wanted() {
                continue;
            }
            self.computed += 1;
            let width = frame.width.max(self.prefix.peak(cell));
            if width > self.limit {
                frame.settled.1 = frame.settled.1.min(width);
                self.least_pruned = self.least_pruned.min(width);
                continue;
            }
            *work +=
                80 + 8 * self.graph.nets_of(cell).len() as u64 + self.prefix.placed().len() as u64;
            self.prefix.place(cell, |_, _| {});
            let known = self.table.get(self.prefix.placed());
            match known.map(|class| self.classes[class as usize].width) {
                Some(known) if known <= self.limit => frame.settled.0 = frame.settled.0.max(known),
                _ => {
                    let class = self.memorize(frame, cell, width);
                    return Some(self.frame(class, width));
                }
            }
            self.prefix.truncate(length);
        }
        None
    }

    fn memorize(&mut self, parent: &mut Frame, cell: u32, width: i32) -> Option<u32> {
        let Some(parent) = parent.class.filter(|_| self.classes.len() < self.room) else {
            // What lies below is forgotten, so a later iteration must start again from the parent.
            parent.settled.1 = 0;
            return None;
        };
        let class = self.classes.len() as u32;
        self.classes.push(Class { parent, cell, width, settled: UNSETTLED, done: self.extensions });
        self.table.insert(self.prefix.placed(), class);
        Some(class)
    }
}
