use layout_core::search::{LaneMemo, MoveOrder};

use super::clique;
use super::images::Images;
use super::open_weights::OpenWeights;
use crate::model::NetGraph;
use crate::search::net_orders::{
    Decider, Move, MoveGenerator, Rules, SLICE_WORK, Set, State, Verdict, on_shortest_sets,
};

/// The work of looking a state up in the memo, of storing one, and of trying a move.
const LOOK_UP_WORK: u64 = 30;
const STORE_WORK: u64 = 70;
const MOVE_WORK: u64 = 5;

/// A search that tries every order, and can share its memo with others on the same graph.
pub trait Exhaustive: Decider {
    /// Takes symmetries of the graph. The search must then start again.
    fn use_symmetries(&mut self, symmetries: &[Vec<u32>]);

    /// Picks a [`clique`] for the present limit, unless the graph has terminals or symmetries.
    /// Returns its nets and the work. The search must then start again, at no higher limit.
    fn use_clique(&mut self) -> (Vec<u32>, u64);
}

/// The exhaustive search of a graph, unless it has too many nets. `memo` makes its memo for keys of
/// so many words. Searches that share one must have the same limit.
pub fn depth_first(
    graph: &NetGraph,
    rules: Rules,
    memo: impl FnOnce(usize) -> LaneMemo,
    order: MoveOrder,
) -> Option<Box<dyn Exhaustive>> {
    on_shortest_sets!(DepthFirst, graph, rules, memo, order)
}

/// Depth-first search, with a memo of dead states.
#[derive(Debug)]
struct DepthFirst<const W: usize> {
    generator: MoveGenerator<W>,
    open_weights: OpenWeights<W>,
    lightest: u32,
    images: Images<W>,
    clique: Set<W>,
    /// The [`strength`](Self::strength) with which each state is known to be dead.
    dead: LaneMemo,
    order: MoveOrder,
    limit: u32,
    path: Vec<Node<W>>,
    /// The untried moves of all nodes, each node's next one last.
    children: Vec<Child<W>>,
    moves: Vec<Move<W>>,
    visited: u64,
}

/// A move, and its state's key in the memo.
#[derive(Clone, Copy, Debug)]
struct Child<const W: usize> {
    step: Move<W>,
    key: Set<W>,
}

/// A state on the path of the search.
#[derive(Debug)]
struct Node<const W: usize> {
    /// The move that led here.
    entry: Child<W>,
    /// The nets whose move from here leads to a dead state.
    old: Set<W>,
    first_child: usize,
}

impl<const W: usize> DepthFirst<W> {
    fn new(
        graph: &NetGraph,
        rules: Rules,
        memo: impl FnOnce(usize) -> LaneMemo,
        order: MoveOrder,
    ) -> Self {
        let generator = MoveGenerator::new(graph, rules);
        Self {
            open_weights: OpenWeights::new(&generator),
            lightest: generator.weights.iter().copied().min().unwrap_or(0),
            generator,
            images: Images::default(),
            clique: Set::EMPTY,
            dead: memo(W),
            order,
            limit: 0,
            path: Vec::new(),
            children: Vec::new(),
            moves: Vec::new(),
            visited: 0,
        }
    }

    /// How much this search proves of a state. One that is dead at a limit is dead at all below it,
    /// and one that is dead in all orders is dead in those in which the clique waits.
    #[inline(always)]
    fn strength(&self) -> u32 {
        2 * self.limit + u32::from(self.clique.is_empty())
    }

    #[inline(always)]
    fn is_known_dead(&self, key: &Set<W>) -> bool {
        self.dead.get(&key.0).is_some_and(|strength| strength >= self.strength())
    }

    /// Opens the memo, and leaves the part of the path that other lanes have finished.
    fn catch_up(&mut self) {
        if self.dead.open()
            && let Some(depth) =
                self.path.iter().position(|node| self.is_known_dead(&node.entry.key))
        {
            self.children.truncate(self.path[depth].first_child);
            self.path.truncate(depth);
        }
    }

    /// Pushes a node with its moves, and returns the work. `old` is the old nets of `from`.
    #[inline(always)]
    fn enter(&mut self, from: &State<W>, old: Set<W>, entry: Child<W>) -> u64 {
        let (state, depth, first_child) = (entry.step.to, self.path.len(), self.children.len());
        let mut work = self.open_weights.enter(depth, state.opened - from.opened, &self.generator);
        self.images.enter(depth, state.finished - from.finished);
        let mut fitting = self.open_weights.at_most(self.limit - state.load);
        if self.generator.is_in_first_half(&state, self.limit) {
            fitting = fitting - self.clique;
        }
        self.moves.clear();
        work += self.generator.moves(&state, self.limit, (fitting, usize::MAX), &mut self.moves);
        work += self.images.work();
        let mut old = self.still_old(from, old, &state);
        for &step in self.moves.iter().filter(|step| (step.to.finished & old).is_empty()) {
            let key = self.images.least(step.to.finished, step.to.finished - state.finished);
            self.children.push(Child { step, key });
            work += LOOK_UP_WORK + self.images.work();
        }
        // The memo is far larger than the cache, and misses that start together overlap.
        self.dead.fetch(self.children[first_child..].iter().map(|child| &child.key.0[..]));
        let mut kept = first_child;
        for at in first_child..self.children.len() {
            let child = self.children[at];
            if !self.is_known_dead(&child.key) {
                (self.children[kept], kept) = (child, kept + 1);
            } else if self.generator.rules.old_move {
                old = old.with(child.step.net as usize);
            }
        }
        self.children.truncate(kept);
        self.order.arrange(&mut self.children[first_child..], |child| child.step.to.load);
        self.path.push(Node { entry, old, first_child });
        self.visited += 1;
        work
    }

    /// The nets of `old` that are still old after the move from `from` to `to`.
    ///
    /// Old-move rule. A net q is *old* at S if finishing it from S is known to lead to a dead
    /// state. If the move p fits after q, then q and p in turn lead to a dead state too. It is the
    /// same state that p and then q lead to, so q is still old after p. For the same reason, a move
    /// that finishes an old net on the way is dead.
    ///
    /// `to` was entered last. Each net is taken to free only the least weight, which prunes less.
    #[inline(always)]
    fn still_old(&self, from: &State<W>, old: Set<W>, to: &State<W>) -> Set<W> {
        let spare = self.limit - from.load - self.generator.weight_of(to.opened - from.opened);
        old & self.open_weights.at_most(spare + self.lightest)
    }

    /// Leaves the last node, all of whose moves are dead, and records that it is dead too.
    #[inline(always)]
    fn backtrack(&mut self) {
        let Some(Node { entry: Child { key, .. }, .. }) = self.path.pop() else { return };
        self.dead.insert(&key.0, self.strength());
    }

    /// Tries the last node's next move, or backtracks.
    #[inline(always)]
    fn step(&mut self, work: &mut u64) -> Option<Verdict> {
        let Some(node) = self.path.last_mut() else { return Some(Verdict::Refuted) };
        let (from, old) = (node.entry.step.to, node.old);
        if self.children.len() == node.first_child {
            self.backtrack();
            *work += STORE_WORK;
            return None;
        }
        let child @ Child { step, key } = self.children.pop()?;
        *work += MOVE_WORK;
        if !(step.to.finished & old).is_empty() {
            return None;
        }
        if self.generator.rules.old_move {
            // The search comes back to this node only if the move is dead.
            node.old = old.with(step.net as usize);
        }
        if self.generator.is_goal(&step.to, self.limit) {
            let path = self.path[1..].iter().map(|node| node.entry.step.net);
            *work += (self.path.len() * self.generator.weights.len() * W) as u64;
            return Some(Verdict::Fits(self.generator.finished_nets(path.chain([step.net]))));
        }
        // It may have died since it was listed.
        if !self.is_known_dead(&key) {
            *work += self.enter(&from, old, child);
        }
        None
    }
}

impl<const W: usize> Decider for DepthFirst<W> {
    fn start(&mut self, limit: u32) {
        self.limit = limit;
        self.path.clear();
        self.children.clear();
        self.dead.open();
        if let Some(to) = self.generator.root(limit) {
            let nothing = State { finished: Set::EMPTY, opened: Set::EMPTY, load: 0 };
            self.enter(&nothing, Set::EMPTY, Child { step: Move { net: 0, to }, key: Set::EMPTY });
        }
        self.dead.close();
    }

    fn advance(&mut self, work: &mut u64, states: &mut u64) -> Option<Verdict> {
        let is_goal = |node: &Node<W>| self.generator.is_goal(&node.entry.step.to, self.limit);
        if self.path.first().is_some_and(is_goal) {
            return Some(Verdict::Fits(Vec::new()));
        }
        let (until, before, mut verdict) = (*work + SLICE_WORK, self.visited, None);
        self.catch_up();
        while *work < until && verdict.is_none() {
            verdict = self.step(work);
        }
        self.dead.close();
        debug_assert!(
            self.path.last().is_none_or(|node| self.generator.matches_recount(&node.entry.step.to))
        );
        *states += self.visited - before;
        verdict
    }
}

impl<const W: usize> Exhaustive for DepthFirst<W> {
    fn use_symmetries(&mut self, symmetries: &[Vec<u32>]) {
        self.images = Images::new(symmetries);
    }

    fn use_clique(&mut self) -> (Vec<u32>, u64) {
        if self.generator.has_terminals() || !self.images.is_empty() {
            return (Vec::new(), 0);
        }
        let work;
        (self.clique, work) = clique::choose(&mut self.generator, self.limit);
        (self.clique.members().map(|net| net as u32).collect(), work)
    }
}
