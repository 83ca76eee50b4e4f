//! The moves from a state, and the rules that prune them.
//!
//! Call a state *dead* if no order from it keeps within the limit. Each rule states a fact about
//! dead states, not about what the search has visited, so the rules hold together and with a memo.

use super::set::Set;
use crate::model::{Net, NetGraph};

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

#[derive(Debug)]
pub struct Mover<const W: usize> {
    pub rules: Rules,
    pub around: Vec<Set<W>>,
    pub weights: Vec<u32>,
    /// For each bit of the weights, the nets that have it. Empty if all weigh 1.
    planes: Vec<Set<W>>,
    left: Set<W>,
    right: Set<W>,
    all: Set<W>,
    /// The nets that can finish next, as opened weight and number, and what each would open.
    playable: Vec<u64>,
    fresh: Vec<Set<W>>,
}

impl<const W: usize> Mover<W> {
    pub fn new(graph: &NetGraph, rules: Rules) -> Self {
        let those = |test: &dyn Fn(&Net) -> bool| -> Set<W> {
            (0..graph.nets.len()).filter(|&net| test(&graph.nets[net])).collect()
        };
        let heaviest = graph.nets.iter().map(|net| net.weight).max().unwrap_or(1);
        let bits = if heaviest == 1 { 0 } else { heaviest.ilog2() + 1 };
        let set = |nets: &[u32]| nets.iter().map(|&net| net as usize).collect();
        Self {
            rules,
            around: graph.around.iter().map(set).collect(),
            weights: graph.nets.iter().map(|net| net.weight).collect(),
            planes: (0..bits).map(|bit| those(&|net| net.weight >> bit & 1 == 1)).collect(),
            left: those(&|net| net.left),
            right: those(&|net| net.right),
            all: those(&|_| true),
            playable: vec![0; graph.nets.len() + 1],
            fresh: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn weigh(&self, nets: Set<W>) -> u32 {
        if self.planes.is_empty() {
            return nets.count();
        }
        let mut weight = 0;
        for (bit, &plane) in self.planes.iter().enumerate() {
            weight += (nets & plane).count() << bit;
        }
        weight
    }

    /// The state before the first gate, unless the nets at an edge are too many already.
    pub fn root(&self, limit: u32) -> Option<State<W>> {
        let load = self.weigh(self.left);
        let root = State { finished: Set::EMPTY, opened: self.left, load };
        (load.max(self.weigh(self.right)) <= limit).then_some(root)
    }

    /// Whether all the other nets fit side by side.
    #[inline(always)]
    pub fn is_goal(&self, state: &State<W>, limit: u32) -> bool {
        state.load + self.weigh(self.all - state.opened) <= limit
    }

    /// The `worth` of each waiting net, by how many nets it would open, summed.
    pub fn promise(&self, state: &State<W>, worth: &[i64; 32]) -> i64 {
        let mut sum = 0;
        (self.all - self.right - state.finished).for_each(
            #[inline(always)]
            |net| sum += worth[(self.around[net] - state.opened).count().min(31) as usize],
        );
        sum
    }

    /// Appends moves, of which one leads to a live state if `from` is alive, and returns the work.
    /// That promise needs `most`, the number of nets looked at closely, to be all of them.
    pub fn moves(
        &mut self,
        from: &State<W>,
        limit: u32,
        most: usize,
        out: &mut Vec<Move<W>>,
    ) -> u64 {
        let (waiting, mut playable) =
            (self.all - self.right - from.finished, std::mem::take(&mut self.playable));
        let (mut count, room) = (0, limit.saturating_sub(from.load));
        waiting.for_each(
            #[inline(always)]
            |net| {
                let opens = self.weigh(self.around[net] - from.opened);
                playable[count] = u64::from(opens) << 32 | net as u64;
                count += usize::from(opens <= room);
            },
        );
        self.playable = playable;
        if count > most {
            self.playable[..count].select_nth_unstable(most);
            count = most;
        }
        self.playable[..count].sort_unstable();
        let playable = &self.playable[..count];
        self.fresh.clear();
        self.fresh
            .extend(playable.iter().map(|&key| self.around[key as u32 as usize] - from.opened));

        let (first, mut peers, mut compared) = (out.len(), 0, 0);
        for (at, (&key, &fresh)) in playable.iter().zip(&self.fresh).enumerate() {
            let (net, opens) = (key as u32, (key >> 32) as u32);
            while playable.get(peers).is_some_and(|other| other >> 32 == key >> 32) {
                peers += 1;
            }
            let (mut finishes, mut earliest) = (Set::EMPTY, at);
            for (other, &theirs) in self.fresh[..peers].iter().enumerate() {
                if (theirs - fresh).is_empty() {
                    finishes = finishes.with(playable[other] as u32 as usize);
                    earliest = earliest.min(other);
                }
            }
            compared += peers;
            let freed = self.weigh(finishes);
            let (finished, opened) = (from.finished | finishes, from.opened | fresh);
            let step =
                Move { net, to: State { finished, opened, load: from.load + opens - freed } };
            if self.rules.commitment && freed >= opens && self.is_matched(fresh, finishes) {
                out.truncate(first);
                out.push(step);
                break;
            }
            // Subset rule. If an earlier net d opens only nets that this one opens, then d and this
            // net in turn reach the same state in no more tracks. So this move is alive only if d is.
            if earliest == at || !self.rules.subset {
                out.push(step);
            }
        }
        let words = W * self.planes.len().max(1);
        (80 + waiting.count() as usize * (2 + words) + count * 40 + compared * (2 + W) / 2) as u64
    }

    /// Commitment rule. Say a move from S to T matches each net that it opens with a neighbour of
    /// its own, no lighter, that it finishes. Then T is alive if S is.
    ///
    /// Let f(X) = w(O(X)) - w(X), which is submodular. For X between S and T, each net of O(T) - O(X)
    /// has its match in T - X, so f(T) <= f(X). For any Y that holds S, then,
    /// f(Y + T) <= f(Y) + f(T) - f(Y & T) <= f(Y). So an order from S, without the nets of T, takes
    /// no more tracks from T at any step.
    ///
    /// Chu and Stuckey's "definite move" compares only the two counts, which is not enough: a part
    /// of the move can be better than the whole. A greedy matching may miss, which only prunes less.
    pub fn is_matched(&self, opens: Set<W>, mut finishes: Set<W>) -> bool {
        opens.members().all(|net| {
            let mut partners = (self.around[net] & finishes).members();
            let partner = partners.find(|&other| self.weights[other] >= self.weights[net]);
            partner.inspect(|&other| finishes = finishes - Set::EMPTY.with(other)).is_some()
        })
    }

    /// Every net that a path of moves finishes, in turn.
    pub fn unfold(&self, path: impl Iterator<Item = u32>) -> Vec<u32> {
        let (mut order, mut opened, mut waiting) = (Vec::new(), self.left, self.all - self.right);
        for net in path {
            opened = opened | self.around[net as usize];
            let is_free = |&other: &usize| (self.around[other] - opened).is_empty();
            let free: Set<W> = waiting.members().filter(is_free).collect();
            order.extend(free.members().map(|net| net as u32));
            waiting = waiting - free;
        }
        order
    }
}
