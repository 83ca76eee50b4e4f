//! Is there an order with no cut above a limit? A depth-first search over placed sets.
//!
//! The cut is a submodular function of the placed set: the change that a cell makes to the cut
//! never rises as more cells are placed. A set is *dead* if no order within the limit begins with
//! it.

use layout_core::collections::{bits, paced};
use layout_core::search::{LaneMemo, MoveOrder};

use super::symmetry::Precedence;
use crate::model::{Graph, Prefix};

/// The work of setting up: in all, and for each cell and pin.
const SET_UP_WORK: u64 = 2000;
const SET_UP_PIN_WORK: u64 = 10;
/// The work of placing a cell and taking it off again: in all, and for each of its nets.
const PLACE_WORK: u64 = 40;
const NET_WORK: u64 = 22;
/// The work for each sleeping cell, each candidate for commitment, and each choice.
const SLEEPER_WORK: u64 = 2;
const CANDIDATE_WORK: u64 = 20;
const CHOICE_WORK: u64 = 25;
const MEMO_LOOK_UP_WORK: u64 = 80;
const MEMO_INSERT_WORK: u64 = 120;

/// The pruning rules, which the tests turn on one at a time.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// A cell that fits and does not raise the cut is placed at once. In any order that goes on
    /// from here it can be moved to the front: each gap that it passes changes by its cut change
    /// there, which is no more than its cut change here.
    pub commitment: bool,
    /// If X + v is dead, and v would have fitted at each set from X to Y, then Y + v can be reached
    /// from X + v, and is dead too. So v is not tried until a set is reached at which it does not
    /// fit.
    pub sleep_sets: bool,
    /// A dead set is not searched twice.
    pub memo: bool,
}

impl Rules {
    pub const ALL: Self = Self { commitment: true, sleep_sets: true, memo: true };
}

pub enum Verdict {
    Fits(Vec<u32>),
    Refuted,
}

/// A set on the path of the search.
#[derive(Clone, Copy, Debug)]
struct Node {
    /// The length of its prefix.
    placed: usize,
    /// Where its untried cells start in `choices`.
    first_choice: usize,
}

pub struct Decision<'a> {
    graph: &'a Graph,
    precedence: &'a Precedence,
    rules: Rules,
    limit: i32,
    prefix: Prefix<'a>,
    dead: LaneMemo,
    order: MoveOrder,
    stack: Vec<Node>,
    /// The untried cells of all nodes with their cut changes, each node's next one last.
    choices: Vec<(i32, u32)>,
    /// The sleep sets, as bits: one for each node, and one for the set being entered.
    asleep: Vec<u64>,
    /// The cells for which the commitment rule may have come to hold.
    commit_candidates: Vec<u32>,
    pub work: u64,
}

impl<'a> Decision<'a> {
    /// `memo` makes its memo for keys of so many words.
    pub fn new(
        graph: &'a Graph,
        precedence: &'a Precedence,
        limit: i32,
        mut rules: Rules,
        memo: impl FnOnce(usize) -> LaneMemo,
        order: MoveOrder,
    ) -> Self {
        // Pins make a cell's fit depend on more than the cuts beside it, and fixed cells on its
        // place.
        rules.sleep_sets &= graph.pins.is_none() && graph.fixed.is_none();
        let prefix = paced::complete(Prefix::new(graph));
        let words = prefix.placed().len();
        Self {
            graph,
            precedence,
            rules,
            limit,
            prefix,
            dead: memo(words),
            order,
            stack: Vec::new(),
            choices: Vec::new(),
            asleep: vec![0; words],
            commit_candidates: Vec::new(),
            work: SET_UP_WORK + SET_UP_PIN_WORK * graph.size(),
        }
    }

    /// Expands the empty layout, which may settle the question.
    pub fn start(&mut self) -> Option<Verdict> {
        if self.prefix.cut() > self.limit {
            return Some(Verdict::Refuted);
        }
        self.commit_candidates.extend(self.graph.cells());
        self.dead.open();
        let order = self.enter();
        self.dead.close();
        order.map(Verdict::Fits)
    }

    /// Searches on until there is a verdict, or `work` has reached `until`.
    pub fn advance(&mut self, until: u64) -> Option<Verdict> {
        if self.dead.open() {
            self.leave_dead_sets();
        }
        let mut verdict = None;
        while verdict.is_none() && self.work < until {
            verdict = self.step();
        }
        self.dead.close();
        verdict
    }

    /// Leaves the part of the path that other lanes have finished.
    fn leave_dead_sets(&mut self) {
        let (mut set, mut placed) = (vec![0; self.prefix.placed().len()], 0);
        let is_dead = |node: &Node| {
            for &cell in
                &self.prefix.order()[std::mem::replace(&mut placed, node.placed)..node.placed]
            {
                bits::insert(&mut set, cell as usize);
            }
            self.work += MEMO_LOOK_UP_WORK;
            self.dead.get(&set).is_some()
        };
        if let Some(depth) = self.stack.iter().position(is_dead) {
            self.choices.truncate(self.stack[depth].first_choice);
            self.stack.truncate(depth);
        }
    }

    #[inline]
    fn step(&mut self) -> Option<Verdict> {
        let Some(&node) = self.stack.last() else { return Some(Verdict::Refuted) };
        if self.choices.len() > node.first_choice
            && let Some((_, cell)) = self.choices.pop()
        {
            return self.descend(cell).map(Verdict::Fits);
        }
        if self.rules.memo {
            self.prefix.truncate(node.placed);
            self.dead.insert(self.prefix.placed(), 0);
            self.work += MEMO_INSERT_WORK;
        }
        self.stack.pop();
        None
    }

    /// Whether the prefix equals a recount. For debug assertions.
    pub fn matches_recount(&self) -> bool {
        paced::complete(self.prefix.matches_recount())
    }

    /// Appends `cell` to the top node's set. The child inherits the sleepers that still fit, and
    /// `cell` sleeps in its later siblings.
    fn descend(&mut self, cell: u32) -> Option<Vec<u32>> {
        let (words, depth) = (self.prefix.placed().len(), self.stack.len());
        self.prefix.truncate(self.stack[depth - 1].placed);
        self.place(cell);
        self.asleep.resize((depth + 1) * words, 0);
        let (parent, child) = self.asleep[(depth - 1) * words..].split_at_mut(words);
        let headroom = self.limit - self.prefix.cut();
        child.copy_from_slice(parent);
        for sleeper in bits::members(parent.iter().copied()) {
            if self.prefix.cut_change(sleeper as u32) > headroom {
                bits::remove(child, sleeper);
            }
            self.work += SLEEPER_WORK;
        }
        if self.rules.sleep_sets {
            bits::insert(parent, cell as usize);
        }
        self.enter()
    }

    fn place(&mut self, cell: u32) {
        let commit_candidates = &mut self.commit_candidates;
        self.prefix.place(cell, |other, cut_change| {
            commit_candidates.extend((cut_change <= 0).then_some(other))
        });
        commit_candidates.extend(self.precedence.released_by(cell));
        self.work += PLACE_WORK + NET_WORK * self.graph.nets_of(cell).len() as u64;
    }

    fn may_follow(&self, cell: u32) -> bool {
        let prefix = &self.prefix;
        prefix.allows(cell)
            && self.precedence.allows(cell, prefix)
            && prefix.peak(cell) <= self.limit
    }

    /// Enters the set just reached: commits what it can, and pushes a node unless the set is known
    /// to be dead. Returns the order if that completes it.
    fn enter(&mut self) -> Option<Vec<u32>> {
        let sleep_offset = self.stack.len() * self.prefix.placed().len();
        let placed = self.prefix.order().len();
        // Moving a cell forward would push a fixed one off its position.
        let commits = self.rules.commitment
            && !self.graph.fixed.as_ref().is_some_and(|fixed| fixed.any_at_or_after(placed));
        if commits && !self.commit(sleep_offset) {
            return None;
        }
        self.commit_candidates.clear();
        if self.prefix.is_complete() {
            return Some(self.prefix.order().to_vec());
        }
        // After commitment every cell raises the cut, so at the limit none fits.
        if self.prefix.cut() == self.limit && commits && self.graph.pins.is_none() {
            return None;
        }
        let first_choice = self.choices.len();
        self.list_choices(sleep_offset);
        let count = self.choices.len() - first_choice;
        self.work += (self.graph.cell_count() - placed) as u64 + CHOICE_WORK * count as u64;
        if count > 0 {
            self.push_unless_dead(first_choice);
        }
        None
    }

    /// Places every cell that the commitment rule allows. Returns false if one of them is in the
    /// sleep set that starts at this word, since the set is then dead.
    #[inline]
    fn commit(&mut self, sleep_offset: usize) -> bool {
        // With pins or fixed cells, a cell can come to fit although its cut change stays the same.
        if self.graph.pins.is_some() || self.graph.fixed.is_some() {
            self.commit_candidates.extend(self.graph.cells());
            self.work += CANDIDATE_WORK * self.graph.cell_count() as u64;
        }
        while let Some(cell) = self.commit_candidates.pop() {
            if self.prefix.cut_change(cell) <= 0 && self.may_follow(cell) {
                if bits::contains(&self.asleep[sleep_offset..], cell as usize) {
                    self.commit_candidates.clear();
                    return false;
                }
                self.place(cell);
            }
        }
        true
    }

    /// Appends the cells that may come next and are not in the sleep set that starts at this word.
    #[inline]
    fn list_choices(&mut self, sleep_offset: usize) {
        let headroom = self.limit - self.prefix.cut();
        let awake =
            self.prefix.placed().iter().zip(&self.asleep[sleep_offset..]).map(|(a, b)| !(a | b));
        for cell in bits::members(awake).take_while(|&cell| cell < self.graph.cell_count()) {
            let cut_change = self.prefix.cut_change(cell as u32);
            if cut_change <= headroom && self.may_follow(cell as u32) {
                self.choices.push((cut_change, cell as u32));
            }
        }
    }

    /// Pushes a node with the choices from `first_choice` on, or drops them if the memo has the
    /// set.
    #[inline]
    fn push_unless_dead(&mut self, first_choice: usize) {
        self.work += MEMO_LOOK_UP_WORK;
        if self.dead.get(self.prefix.placed()).is_some() {
            self.choices.truncate(first_choice);
        } else {
            self.order.arrange(&mut self.choices[first_choice..], |&choice| choice);
            self.stack.push(Node { placed: self.prefix.order().len(), first_choice });
        }
    }
}
