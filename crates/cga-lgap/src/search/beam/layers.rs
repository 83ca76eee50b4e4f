//! One beam search, a layer at a time.

use crate::model::NetGraph;
use crate::search::net_orders::{
    Decider, Move, MoveGenerator, Rules, SLICE_WORK, Set, State, Verdict, on_shortest_sets,
};
use crate::tuning::beam::{self as tuning, BRANCHES, CREDIT_LEVELS, LAYER_BYTES, SHORTLIST};

/// One track, in the fixed-point unit of the credits.
const TRACK: i64 = 1 << 12;
const NO_PARENT: u32 = u32::MAX;
/// The work of sorting an entry, and of adding one: in all, and for each word of a set.
const SORT_WORK: (u64, u64) = (100, 12);
const INSERT_WORK: (u64, u64) = (25, 6);
/// The work of starting a layer, of ranking an entry, and of a net's credit beside its words.
const LAYER_WORK: u64 = 10;
const RANK_WORK: usize = 100;
const CREDIT_WORK: usize = 2;

/// The credit for an unfinished net, by how many nets it would open.
type Credits = [i64; CREDIT_LEVELS];

/// The beam search of a graph, unless it has too many nets. It expands `width` states of each
/// layer, if `memory` holds them. The seed picks the credits and breaks ties.
pub fn beam(graph: &NetGraph, width: usize, memory: usize, seed: u64) -> Option<Box<dyn Decider>> {
    on_shortest_sets!(Beam, graph, width, memory, seed)
}

#[derive(Debug)]
struct Beam<const W: usize> {
    generator: MoveGenerator<W>,
    width: usize,
    seed: u64,
    credits: Credits,
    limit: u32,
    /// The states by their number of finished nets, and the layer that is being expanded.
    layers: Vec<Layer<W>>,
    depth: usize,
    /// The parent and the net of each state that was expanded.
    expanded: Vec<(u32, u32)>,
    moves: Vec<Move<W>>,
}

#[derive(Clone, Debug)]
struct Layer<const W: usize> {
    entries: Vec<Entry<W>>,
    /// An entry with this key or more cannot be among the best.
    cutoff: u64,
}

#[derive(Clone, Copy, Debug)]
struct Entry<const W: usize> {
    /// The load, and then a hash of the state, which breaks ties and finds repeats.
    key: u64,
    parent: u32,
    step: Move<W>,
}

impl<const W: usize> Layer<W> {
    /// Keeps the `width` different states of least key, and returns the work.
    fn keep_best(&mut self, width: usize) -> u64 {
        let work = self.entries.len() as u64 * (SORT_WORK.0 + SORT_WORK.1 * W as u64);
        self.entries.sort_by_cached_key(|entry| entry.key);
        self.entries.dedup_by_key(|entry| entry.key);
        self.entries.truncate(width);
        self.cutoff = self.entries.get(width - 1).map_or(self.cutoff, |worst| worst.key);
        work
    }
}

/// Credits that fall geometrically. No one scale suits every graph, so each beam draws its own.
fn credits(graph: &NetGraph, seed: u64) -> Credits {
    let total: i64 = graph.nets.iter().map(|net| i64::from(net.weight)).sum();
    let mean_weight = TRACK * total / graph.nets.len().max(1) as i64;
    let quarters = tuning::MIN_CREDIT_QUARTERS + seed % tuning::CREDIT_CHOICES;
    let percent_kept =
        tuning::MIN_KEPT_PERCENT + seed / tuning::CREDIT_CHOICES % tuning::KEPT_CHOICES;
    let mut next = mean_weight * quarters as i64 / 4;
    std::array::from_fn(|_| {
        let credit = next;
        next = credit * percent_kept as i64 / 100;
        credit
    })
}

/// A state's load less the credits of its unfinished nets. Lower is better.
fn rank<const W: usize>(generator: &MoveGenerator<W>, credits: &Credits, state: &State<W>) -> i64 {
    let mut credit = 0;
    generator.unfinished(state).for_each(
        #[inline(always)]
        |net| {
            let opens = (generator.neighbourhoods[net] - state.opened).count() as usize;
            credit += credits[opens.min(CREDIT_LEVELS - 1)];
        },
    );
    TRACK * i64::from(state.load) - credit
}

impl<const W: usize> Beam<W> {
    fn new(graph: &NetGraph, width: usize, memory: usize, seed: u64) -> Self {
        // A formula, not `size_of`, so that the width is the same on every platform.
        let entry_bytes = 16 * W + 32;
        let affordable = memory / (8 * graph.nets.len() + 2 * SHORTLIST * BRANCHES * entry_bytes);
        Self {
            generator: MoveGenerator::new(graph, Rules::ALL),
            width: width.min(affordable).min(LAYER_BYTES / SHORTLIST / entry_bytes).max(1),
            seed,
            credits: credits(graph, seed),
            limit: 0,
            layers: Vec::new(),
            depth: 0,
            expanded: Vec::new(),
            moves: Vec::new(),
        }
    }

    /// Cuts the current layer down to the beam's width, the best state last, and returns the work.
    /// The credits cost more than the load, so only a shortlist by load is ranked with them.
    fn select(&mut self) -> u64 {
        let Self { generator, credits, layers, depth, width, .. } = self;
        let (layer, unfinished) = (&mut layers[*depth], generator.weights.len() - *depth);
        let mut work = LAYER_WORK + layer.keep_best(SHORTLIST * *width);
        work += (layer.entries.len() * (RANK_WORK + unfinished * (CREDIT_WORK + W))) as u64;
        layer.entries.sort_by_cached_key(|entry| rank(generator, credits, &entry.step.to));
        layer.entries.truncate(*width);
        layer.entries.reverse();
        debug_assert!(
            layer.entries.last().is_none_or(|best| generator.matches_recount(&best.step.to))
        );
        work
    }

    /// Adds the children of the last entry in `expanded` to their layers, and returns the work.
    fn expand(&mut self, entry: &Entry<W>) -> u64 {
        let parent = self.expanded.len() as u32 - 1;
        let mut work = self.generator.moves(
            &entry.step.to,
            self.limit,
            (Set::FULL, BRANCHES),
            &mut self.moves,
        );
        for step in self.moves.drain(..) {
            let key = u64::from(step.to.load) << 32 | step.to.finished.hash(self.seed) >> 32;
            let layer = &mut self.layers[step.to.finished.count() as usize];
            if key < layer.cutoff {
                layer.entries.push(Entry { key, parent, step });
            }
            if layer.entries.len() >= 2 * SHORTLIST * self.width {
                work += layer.keep_best(SHORTLIST * self.width);
            }
            work += INSERT_WORK.0 + INSERT_WORK.1 * W as u64;
        }
        work
    }

    /// The nets as they finish on the way to the last entry in `expanded`.
    fn path(&self) -> Vec<u32> {
        let back = |&(parent, _): &(u32, u32)| self.expanded.get(parent as usize).copied();
        let steps = std::iter::successors(self.expanded.last().copied(), back);
        let nets: Vec<u32> = steps.filter(|step| step.0 != NO_PARENT).map(|step| step.1).collect();
        self.generator.finished_nets(nets.into_iter().rev())
    }
}

impl<const W: usize> Decider for Beam<W> {
    fn start(&mut self, limit: u32) {
        (self.limit, self.depth) = (limit, 0);
        self.expanded.clear();
        let empty = Layer { entries: Vec::new(), cutoff: u64::MAX };
        self.layers = vec![empty; self.generator.weights.len() + 1];
        let entry = |to| Entry { key: 0, parent: NO_PARENT, step: Move { net: 0, to } };
        self.layers[0].entries.extend(self.generator.root(limit).map(entry));
    }

    fn advance(&mut self, work: &mut u64, states: &mut u64) -> Option<Verdict> {
        let until = *work + SLICE_WORK;
        while *work < until {
            let Some(entry) = self.layers[self.depth].entries.pop() else {
                self.layers[self.depth].entries = Vec::new();
                self.depth += 1;
                if self.depth == self.layers.len() {
                    return Some(Verdict::Missed);
                }
                *work += self.select();
                continue;
            };
            self.expanded.push((entry.parent, entry.step.net));
            if self.generator.is_goal(&entry.step.to, self.limit) {
                *work += (self.depth * self.generator.weights.len() * W) as u64;
                return Some(Verdict::Fits(self.path()));
            }
            *states += 1;
            *work += self.expand(&entry);
        }
        None
    }
}
