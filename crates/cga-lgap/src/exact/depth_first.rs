use layout_core::search::Memo;

use super::moves::{Move, Mover, Rules, State};
use super::set::Set;
use super::{DeadEnd, Decider, Verdict};
use crate::model::NetGraph;

/// A dead end is worth passing on if it took this many states to prove.
const WORTH_SHARING: u64 = 200;
const LOOK_UP_WORK: u64 = 120;

/// Depth-first search, with a memo of dead states.
#[derive(Debug)]
pub struct DepthFirst<const W: usize> {
    mover: Mover<W>,
    /// The highest limit at which each state is known to be dead. It is dead at all below too.
    dead: Memo,
    worst_first: bool,
    limit: u32,
    path: Vec<Level<W>>,
    /// The untried moves of all levels, each level's next one last.
    moves: Vec<Move<W>>,
    visited: u64,
    dead_ends: Vec<DeadEnd>,
}

#[derive(Debug)]
struct Level<const W: usize> {
    entry: Move<W>,
    /// The nets whose move from here leads to a dead state.
    old: Set<W>,
    first_move: usize,
    visited_before: u64,
}

impl<const W: usize> DepthFirst<W> {
    pub fn new(graph: &NetGraph, rules: Rules, memory: usize, worst_first: bool) -> Self {
        Self {
            mover: Mover::new(graph, rules),
            dead: Memo::new(W, memory),
            worst_first,
            limit: 0,
            path: Vec::new(),
            moves: Vec::new(),
            visited: 0,
            dead_ends: Vec::new(),
        }
    }

    fn enter(&mut self, entry: Move<W>, old: Set<W>) -> u64 {
        let first_move = self.moves.len();
        let work = self.mover.moves(&entry.to, self.limit, usize::MAX, &mut self.moves);
        let moves = &mut self.moves[first_move..];
        moves.sort_by_key(|step| step.to.load);
        if !self.worst_first {
            moves.reverse();
        }
        self.path.push(Level { entry, old, first_move, visited_before: self.visited });
        self.visited += 1;
        work + 15 * moves.len() as u64
    }

    /// Old-move rule. Say finishing q from S leads to a dead state, and p can be finished from
    /// there within the limit. That leads to a dead state too, and it is the one that p and then q
    /// lead to. So q stays old after p. A move that finishes an old net on the way is such a p.
    #[inline(always)]
    fn still_old(&self, from: &State<W>, old: Set<W>, to: &State<W>) -> Set<W> {
        let mut still = Set::EMPTY;
        old.for_each(
            #[inline(always)]
            |net| {
                let opens = self.mover.weigh((self.mover.around[net] | to.opened) - from.opened);
                let fits_first = from.load + opens - self.mover.weights[net] <= self.limit;
                still.0[net / 64] |= u64::from(fits_first) << (net % 64);
            },
        );
        still
    }

    #[inline(always)]
    fn step(&mut self, work: &mut u64) -> Option<Verdict> {
        let Some(level) = self.path.last_mut() else { return Some(Verdict::Refuted) };
        let (from, old) = (level.entry.to, level.old);
        if self.moves.len() == level.first_move {
            self.dead.insert(&from.finished.0, self.limit);
            if self.visited - level.visited_before >= WORTH_SHARING {
                let finished = from.finished.0.to_vec();
                self.dead_ends.push(DeadEnd { limit: self.limit, finished });
            }
            self.path.pop();
            *work += LOOK_UP_WORK;
            return None;
        }
        let step = self.moves.pop()?;
        *work += 5;
        if !(step.to.finished & old).is_empty() {
            return None;
        }
        if self.mover.rules.old_move {
            // The search comes back to this level only if the move is dead.
            level.old = old.with(step.net as usize);
        }
        if self.mover.is_goal(&step.to, self.limit) {
            let path = self.path[1..].iter().map(|level| level.entry.net);
            *work += (self.path.len() * self.mover.weights.len() * W) as u64;
            return Some(Verdict::Fits(self.mover.unfold(path.chain([step.net]))));
        }
        *work += LOOK_UP_WORK;
        if self.dead.get(&step.to.finished.0).is_none_or(|limit| limit < self.limit) {
            *work += u64::from(old.count()) * (3 + W as u64);
            *work += self.enter(step, self.still_old(&from, old, &step.to));
        }
        None
    }
}

impl<const W: usize> Decider for DepthFirst<W> {
    fn start(&mut self, limit: u32) {
        self.limit = limit;
        self.path.clear();
        self.moves.clear();
        if let Some(root) = self.mover.root(limit) {
            self.enter(Move { net: 0, to: root }, Set::EMPTY);
        }
    }

    fn advance(&mut self, work: &mut u64, states: &mut u64) -> Option<Verdict> {
        if matches!(&self.path[..], [root] if self.mover.is_goal(&root.entry.to, self.limit)) {
            return Some(Verdict::Fits(Vec::new()));
        }
        let (until, before, mut verdict) = (*work + 16_000, self.visited, None);
        while *work < until && verdict.is_none() {
            verdict = self.step(work);
        }
        *states += self.visited - before;
        verdict
    }

    fn take_dead_ends(&mut self) -> Vec<DeadEnd> {
        std::mem::take(&mut self.dead_ends)
    }

    fn learn(&mut self, DeadEnd { limit, finished }: &DeadEnd) {
        if self.dead.get(finished) < Some(*limit) {
            self.dead.insert(finished, *limit);
        }
    }
}
