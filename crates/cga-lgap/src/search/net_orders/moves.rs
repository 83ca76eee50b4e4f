//! The moves from a state, and the rules that prune them.
//!
//! Call a state *dead* if no order from it keeps within the limit, and else *alive*. Each rule
//! states a fact about dead states, not about what the search has visited, so the rules hold
//! together and with a memo.

use super::set::Set;
use crate::model::{Net, NetGraph};

/// The work of listing a state's moves: in all, for each net beside its words, and for each
/// playable net.
const STATE_WORK: usize = 80;
const NET_WORK: usize = 2;
const PLAYABLE_WORK: usize = 40;

/// The pruning rules, which tests turn on one at a time.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub subset: bool,
    pub commitment: bool,
    pub old_move: bool,
}

impl Rules {
    pub const ALL: Self = Self { subset: true, commitment: true, old_move: true };
}

#[derive(Clone, Copy, Debug)]
pub struct State<const W: usize> {
    pub finished: Set<W>,
    /// The finished nets and the open ones.
    pub opened: Set<W>,
    /// The weight of the open ones.
    pub load: u32,
}

/// Finishes a net, and then every net whose neighbours are all opened.
///
/// The latter is free: it opens nothing, so moving it forward in any order only lowers the loads.
#[derive(Clone, Copy, Debug)]
pub struct Move<const W: usize> {
    pub net: u32,
    pub to: State<W>,
}

/// A net graph as bit sets of `W` words, which lists the moves from a state.
#[derive(Debug)]
pub struct MoveGenerator<const W: usize> {
    pub rules: Rules,
    pub neighbourhoods: Vec<Set<W>>,
    pub weights: Vec<u32>,
    /// For each bit of the weights, the nets that have it. Empty if all weigh 1.
    weight_bits: Vec<Set<W>>,
    left: Set<W>,
    right: Set<W>,
    all: Set<W>,
    total_weight: u32,
    /// The nets that can finish next within the limit, sorted. A key has the weight that the net
    /// opens in its high half, and the net in its low half.
    playable: Vec<u64>,
    /// The nets that each of those would open.
    newly_opened: Vec<Set<W>>,
}

impl<const W: usize> MoveGenerator<W> {
    pub fn new(graph: &NetGraph, rules: Rules) -> Self {
        let nets_where = |test: &dyn Fn(&Net) -> bool| -> Set<W> {
            (0..graph.nets.len()).filter(|&net| test(&graph.nets[net])).collect()
        };
        let heaviest = graph.nets.iter().map(|net| net.weight).max().unwrap_or(1);
        let bits = if heaviest == 1 { 0 } else { heaviest.ilog2() + 1 };
        let set = |nets: &[u32]| nets.iter().map(|&net| net as usize).collect();
        Self {
            rules,
            neighbourhoods: graph.neighbourhoods.iter().map(set).collect(),
            weights: graph.nets.iter().map(|net| net.weight).collect(),
            weight_bits: (0..bits)
                .map(|bit| nets_where(&|net| net.weight >> bit & 1 == 1))
                .collect(),
            left: nets_where(&|net| net.left),
            right: nets_where(&|net| net.right),
            all: nets_where(&|_| true),
            total_weight: graph.nets.iter().map(|net| net.weight).sum(),
            playable: vec![0; graph.nets.len() + 1],
            newly_opened: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn weight_of(&self, nets: Set<W>) -> u32 {
        if self.weight_bits.is_empty() {
            return nets.count();
        }
        let mut weight = 0;
        for (bit, &plane) in self.weight_bits.iter().enumerate() {
            weight += (nets & plane).count() << bit;
        }
        weight
    }

    /// The state before the first gate, unless the nets at an edge are too many already.
    pub fn root(&self, limit: u32) -> Option<State<W>> {
        let load = self.weight_of(self.left);
        let root = State { finished: Set::EMPTY, opened: self.left, load };
        (load.max(self.weight_of(self.right)) <= limit).then_some(root)
    }

    /// Whether all the other nets fit side by side.
    #[inline(always)]
    pub fn is_goal(&self, state: &State<W>, limit: u32) -> bool {
        state.load + self.weight_of(self.all - state.opened) <= limit
    }

    /// Whether the finished nets weigh less than half of the total less the limit.
    #[inline(always)]
    pub fn is_in_first_half(&self, state: &State<W>, limit: u32) -> bool {
        2 * self.weight_of(state.finished) + limit < self.total_weight
    }

    pub fn has_terminals(&self) -> bool {
        !(self.left | self.right).is_empty()
    }

    /// The nets that have yet to finish.
    #[inline(always)]
    pub fn unfinished(&self, state: &State<W>) -> Set<W> {
        self.all - self.right - state.finished
    }

    /// Whether a state's opened nets and load equal a recount from its finished nets. For debug
    /// assertions.
    pub fn matches_recount(&self, state: &State<W>) -> bool {
        let opened =
            state.finished.members().fold(self.left, |set, net| set | self.neighbourhoods[net]);
        let load: u32 = (opened - state.finished).members().map(|net| self.weights[net]).sum();
        (opened, load) == (state.opened, state.load)
    }

    /// Appends the moves from a state that the rules leave, and returns the work. Of the unfinished
    /// nets in `candidates`, it looks only at the `max_nets` that open least. If those are all that
    /// fit, and `from` is not dead, then some move leads to a state that is not dead.
    pub fn moves(
        &mut self,
        from: &State<W>,
        limit: u32,
        (candidates, max_nets): (Set<W>, usize),
        out: &mut Vec<Move<W>>,
    ) -> u64 {
        let candidates = candidates & self.unfinished(from);
        let count = self.list_playable(from, limit, candidates, max_nets);
        let compared = self.push_undominated(from, count, out);
        let words = W * self.weight_bits.len().max(1);
        let scan = candidates.count() as usize * (NET_WORK + words);
        (STATE_WORK + scan + count * PLAYABLE_WORK + compared * (NET_WORK + W) / 2) as u64
    }

    /// Fills `playable` and `newly_opened`, and returns how many nets they hold.
    #[inline(always)]
    fn list_playable(
        &mut self,
        from: &State<W>,
        limit: u32,
        candidates: Set<W>,
        max_nets: usize,
    ) -> usize {
        let mut playable = std::mem::take(&mut self.playable);
        let (mut count, headroom) = (0, limit.saturating_sub(from.load));
        candidates.for_each(
            #[inline(always)]
            |net| {
                // Every net is written and only those that fit are kept, which avoids a branch.
                let opens = self.weight_of(self.neighbourhoods[net] - from.opened);
                playable[count] = u64::from(opens) << 32 | net as u64;
                count += usize::from(opens <= headroom);
            },
        );
        self.playable = playable;
        if count > max_nets {
            self.playable[..count].select_nth_unstable(max_nets);
            count = max_nets;
        }
        self.playable[..count].sort_unstable();
        let opened_by = |&key: &u64| self.neighbourhoods[key as u32 as usize] - from.opened;
        self.newly_opened.clear();
        self.newly_opened.extend(self.playable[..count].iter().map(opened_by));
        count
    }

    /// Appends the move of each of the `count` playable nets, unless a rule prunes it. Returns the
    /// pairs of nets that it compared.
    #[inline(always)]
    fn push_undominated(&self, from: &State<W>, count: usize, out: &mut Vec<Move<W>>) -> usize {
        let playable = &self.playable[..count];
        let (first, mut no_heavier, mut compared) = (out.len(), 0, 0);
        for (at, (&key, &newly_opened)) in playable.iter().zip(&self.newly_opened).enumerate() {
            let (net, opens) = (key as u32, (key >> 32) as u32);
            // Only a net that opens no more weight than this one can finish along with it.
            while playable.get(no_heavier).is_some_and(|other| other >> 32 == key >> 32) {
                no_heavier += 1;
            }
            let (mut finishes, mut earliest) = (Set::EMPTY, at);
            // The comparisons are gathered as bits, since a branch on each would be mispredicted.
            for (chunk, others) in self.newly_opened[..no_heavier].chunks(64).enumerate() {
                let bit = |bits: u64, &theirs: &Set<W>| {
                    bits << 1 | u64::from((theirs - newly_opened).is_empty())
                };
                Set([others.iter().rev().fold(0, bit)]).for_each(|other| {
                    finishes = finishes.with(playable[64 * chunk + other] as u32 as usize);
                    earliest = earliest.min(64 * chunk + other);
                });
            }
            compared += no_heavier;
            let closes = self.weight_of(finishes);
            let (finished, opened) = (from.finished | finishes, from.opened | newly_opened);
            let step =
                Move { net, to: State { finished, opened, load: from.load + opens - closes } };
            if self.rules.commitment && closes >= opens && self.has_matching(newly_opened, finishes)
            {
                out.truncate(first);
                out.push(step);
                break;
            }
            // Subset rule. If an earlier net d opens only nets that this one opens, then d and this
            // net in turn reach the same state in no more tracks. So if d's move is dead, this one
            // is.
            if earliest == at || !self.rules.subset {
                out.push(step);
            }
        }
        compared
    }

    /// Commitment rule. Say each net that a move from S to T opens can be matched to a different
    /// neighbour, no lighter than itself, that the move finishes. Then T is alive if S is.
    ///
    /// Let f(X) = w(O(X)) - w(X), which is submodular. For X between S and T, each net of
    /// O(T) - O(X) has its match in T - X, so f(T) <= f(X). For any Y that holds S, then,
    /// f(Y + T) <= f(Y) + f(T) - f(Y & T) <= f(Y). So an order from S, without the nets of T, takes
    /// no more tracks from T at any step.
    ///
    /// Chu and Stuckey's "definite move" compares only the two counts, which is not enough: a part
    /// of the move can be better than the whole. A greedy matching may miss, which only prunes
    /// less.
    pub fn has_matching(&self, opens: Set<W>, mut finishes: Set<W>) -> bool {
        opens.members().all(|net| {
            let mut partners = (self.neighbourhoods[net] & finishes).members();
            let partner = partners.find(|&other| self.weights[other] >= self.weights[net]);
            partner.inspect(|&other| finishes = finishes - Set::EMPTY.with(other)).is_some()
        })
    }

    /// Every net that a path of moves finishes, in turn.
    pub fn finished_nets(&self, path: impl Iterator<Item = u32>) -> Vec<u32> {
        let (mut order, mut opened, mut unfinished) =
            (Vec::new(), self.left, self.all - self.right);
        for net in path {
            opened = opened | self.neighbourhoods[net as usize];
            let is_free = |&other: &usize| (self.neighbourhoods[other] - opened).is_empty();
            let free: Set<W> = unfinished.members().filter(is_free).collect();
            order.extend(free.members().map(|net| net as u32));
            unfinished = unfinished - free;
        }
        order
    }
}
