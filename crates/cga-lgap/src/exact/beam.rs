use super::moves::{Move, Mover, Rules};
use super::{Decider, Verdict};
use crate::model::NetGraph;

/// A state's moves are those of this many nets, the ones that open least.
const BRANCHES: usize = 24;
/// Sorting a layer of more bytes than this would hold up a stop.
const LAYER_BYTES: usize = 1 << 22;
/// How many states, of those with the least open, are weighed for each that goes on.
const SHORTLIST: usize = 4;
/// The worth of one track.
const TRACK: i64 = 1 << 12;
const NO_PARENT: u32 = u32::MAX;

/// Beam search: of the states with equally many finished nets, those go on that have little open and
/// many nets that are nearly ready to finish.
#[derive(Debug)]
pub struct Beam<const W: usize> {
    mover: Mover<W>,
    width: usize,
    salt: u64,
    /// What a waiting net is worth, by how many nets it would open.
    worth: [i64; 32],
    limit: u32,
    layers: Vec<Layer<W>>,
    depth: usize,
    /// The parent and the net of each state that went on.
    trail: Vec<(u32, u32)>,
    moves: Vec<Move<W>>,
}

#[derive(Clone, Debug)]
struct Layer<const W: usize> {
    entries: Vec<Entry<W>>,
    /// An entry with this key or more cannot be among the best.
    bar: u64,
}

#[derive(Clone, Copy, Debug)]
struct Entry<const W: usize> {
    /// The load, and then a hash of the state, which breaks ties and finds repeats.
    key: u64,
    parent: u32,
    step: Move<W>,
}

impl<const W: usize> Layer<W> {
    fn trim(&mut self, width: usize) -> u64 {
        let work = self.entries.len() as u64 * (100 + 12 * W as u64);
        self.entries.sort_by_cached_key(|entry| entry.key);
        self.entries.dedup_by_key(|entry| entry.key);
        self.entries.truncate(width);
        self.bar = self.entries.get(width - 1).map_or(self.bar, |worst| worst.key);
        work
    }
}

/// No one scale suits every graph, so each beam takes its own from its salt.
fn worth(graph: &NetGraph, salt: u64) -> [i64; 32] {
    let total: i64 = graph.nets.iter().map(|net| i64::from(net.weight)).sum();
    let mut worth = TRACK * total / graph.nets.len().max(1) as i64 * (6 + (salt % 8) as i64) / 4;
    let percent_kept = 79 + (salt / 8 % 12) as i64;
    std::array::from_fn(|_| {
        let own = worth;
        worth = worth * percent_kept / 100;
        own
    })
}

impl<const W: usize> Beam<W> {
    pub fn new(graph: &NetGraph, width: usize, memory: usize, salt: u64) -> Self {
        // Stated, not measured, so that the width is the same on every platform.
        let entry_bytes = 16 * W + 32;
        let room = memory / (8 * graph.nets.len() + 2 * SHORTLIST * BRANCHES * entry_bytes);
        Self {
            mover: Mover::new(graph, Rules::ALL),
            width: width.min(room).min(LAYER_BYTES / SHORTLIST / entry_bytes).max(1),
            salt,
            worth: worth(graph, salt),
            limit: 0,
            layers: Vec::new(),
            depth: 0,
            trail: Vec::new(),
            moves: Vec::new(),
        }
    }

    fn expand(&mut self, entry: &Entry<W>) -> u64 {
        let parent = self.trail.len() as u32 - 1;
        let mut work = self.mover.moves(&entry.step.to, self.limit, BRANCHES, &mut self.moves);
        for step in self.moves.drain(..) {
            let mix = |hash: u64, word: &u64| {
                (hash.rotate_left(29) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            };
            let hash = step.to.finished.0.iter().fold(self.salt, mix);
            let key = u64::from(step.to.load) << 32 | hash >> 32;
            let layer = &mut self.layers[step.to.finished.count() as usize];
            if key < layer.bar {
                layer.entries.push(Entry { key, parent, step });
            }
            if layer.entries.len() >= 2 * SHORTLIST * self.width {
                work += layer.trim(SHORTLIST * self.width);
            }
            work += 25 + 6 * W as u64;
        }
        work
    }

    fn path(&self) -> Vec<u32> {
        let back = |&(parent, _): &(u32, u32)| self.trail.get(parent as usize).copied();
        let steps = std::iter::successors(self.trail.last().copied(), back);
        let nets: Vec<u32> = steps.filter(|step| step.0 != NO_PARENT).map(|step| step.1).collect();
        self.mover.unfold(nets.into_iter().rev())
    }
}

impl<const W: usize> Decider for Beam<W> {
    fn start(&mut self, limit: u32) {
        (self.limit, self.depth) = (limit, 0);
        self.trail.clear();
        let empty = Layer { entries: Vec::new(), bar: u64::MAX };
        self.layers = vec![empty; self.mover.weights.len() + 1];
        let entry = |to| Entry { key: 0, parent: NO_PARENT, step: Move { net: 0, to } };
        self.layers[0].entries.extend(self.mover.root(limit).map(entry));
    }

    fn advance(&mut self, work: &mut u64, states: &mut u64) -> Option<Verdict> {
        let until = *work + 16_000;
        while *work < until {
            let Some(entry) = self.layers[self.depth].entries.pop() else {
                self.layers[self.depth].entries = Vec::new();
                self.depth += 1;
                let Some(layer) = self.layers.get_mut(self.depth) else {
                    return Some(Verdict::Missed);
                };
                *work += 10 + layer.trim(SHORTLIST * self.width);
                let (mover, waiting) = (&self.mover, self.mover.weights.len() - self.depth);
                *work += (layer.entries.len() * (100 + waiting * (2 + W))) as u64;
                layer.entries.sort_by_cached_key(|Entry { step, .. }| {
                    TRACK * i64::from(step.to.load) - mover.promise(&step.to, &self.worth)
                });
                layer.entries.truncate(self.width);
                layer.entries.reverse();
                continue;
            };
            self.trail.push((entry.parent, entry.step.net));
            if self.mover.is_goal(&entry.step.to, self.limit) {
                *work += (self.depth * self.mover.weights.len() * W) as u64;
                return Some(Verdict::Fits(self.path()));
            }
            *states += 1;
            *work += self.expand(&entry);
        }
        None
    }
}
