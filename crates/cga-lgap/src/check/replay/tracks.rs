//! Whether a minor fits in so many tracks, by the order in which its nets finish.
//!
//! **Net orders.** For a set S of finished nets, let O(S) be those nets, their neighbours, and the
//! nets from the left edge, and let w be the weight. In any layout, if S is the nets that finish
//! before c, the last gate of c has a load of at least w(O(S + c)) - w(S). Placing each net's
//! remaining gates in turn takes no more. A net to the right edge never finishes. Call S *alive* if
//! the other nets can follow it within the limit.
//!
//! **Commitment.** Let T be S with some nets that all open the same nets, fit next, and together
//! weigh no less than those. If S is alive, so is T. For f(X) = w(O(X)) - w(X) is submodular, and
//! f(T) ≤ f(X) for each X from S to T. So f(Y ∪ T) ≤ f(Y) for each Y that holds S, and an order from
//! S takes no more tracks when it starts from T. In particular, a net that opens nothing can finish
//! at once.
//!
//! **Subsets.** Say d opens only nets that c opens too. If S + c is alive, so is S + d: finishing d
//! and then c takes no more tracks than c alone, and from S + c, d opens nothing.
//!
//! **Mirroring.** The nets of a clique share a column. Those that end before it and those that start
//! after it weigh at least the total less the limit. If no net runs to an edge, the layout can be
//! mirrored so that the first weigh at least half of that. So the clique's nets may be made to wait
//! until that weight has finished. The two lemmas above still hold: a net that may finish after S
//! may finish after any larger set.
//!
//! **Symmetry.** A permutation of the nets that keeps their weights, edges, neighbours and clique maps
//! orders to orders of the same loads. So a set is alive if, and only if, its image is.

use std::array::from_fn;

use layout_core::Stop;
use layout_core::collections::{Lists, bits};
use layout_core::replay::{Meter, all_fit, components, reaches_goal};

use super::aids::{Aids, products};
use crate::Certificate;
use crate::check::minor::Minor;

/// The most nets in a component that a certificate's search can speak of.
pub const MAX_NETS: usize = 1024;

/// The work of expanding a set: in all, for each net, for each word of each net that is weighed, and
/// for each word of each pair of nets that may finish next.
const SET_WORK: u64 = 100;
const NET_WORK: u64 = 3;
const WEIGHING_WORK: u64 = 4;
const PAIR_WORK: u64 = 1;

/// The minor's components, as lists of its nets.
///
/// Components lie side by side, with those from the left edge first and those to the right edge
/// last. If the two edges are connected, the others must lie among those nets, so all is one.
pub fn split(minor: &Minor<'_>) -> Lists<usize> {
    let (netlist, count) = (minor.invariants.netlist, minor.groups.len());
    let [left, right] = [count, count + 1];
    let mut links = Vec::new();
    for gate in netlist.cells().filter(|gate| minor.invariants.movable[gate.index()]) {
        let groups = netlist.nets_of(gate).iter().filter_map(|net| minor.group_of[net.index()]);
        links.extend(groups.clone().zip(groups.skip(1)));
    }
    for group in 0..count {
        let edges = [left, right].into_iter().zip(minor.edges(group));
        links.extend(edges.filter_map(|(edge, reaches)| reaches.then_some((group, edge))));
    }
    let roots = components(count + 2, links.into_iter());
    let key = |group: usize| if roots[left] == roots[right] { 0 } else { roots[group] };
    Lists::grouped(count, (0..count).map(|group| (key(group), group)))
}

/// Whether each of these components, of at most [`MAX_NETS`], fits in `limit` tracks.
pub fn fit(
    minor: &Minor<'_>,
    components: Vec<&[usize]>,
    certificate: &Certificate,
    limit: u64,
    meter: &mut Meter<'_>,
) -> Result<bool, Stop> {
    all_fit(components, meter, |nets, meter| {
        let aids = Aids::new(minor, nets, certificate);
        match nets.len() {
            ..=64 => Graph::<1>::new(minor, nets, limit, meter)?.fits(aids, meter),
            65..=128 => Graph::<2>::new(minor, nets, limit, meter)?.fits(aids, meter),
            129..=256 => Graph::<4>::new(minor, nets, limit, meter)?.fits(aids, meter),
            257..=512 => Graph::<8>::new(minor, nets, limit, meter)?.fits(aids, meter),
            _ => Graph::<{ MAX_NETS / 64 }>::new(minor, nets, limit, meter)?.fits(aids, meter),
        }
    })
}

fn set_of<const W: usize>(nets: impl Iterator<Item = usize>) -> [u64; W] {
    let mut set = [0; W];
    nets.for_each(|net| bits::insert(&mut set, net));
    set
}

fn image<const W: usize>(set: [u64; W], map: &[usize]) -> [u64; W] {
    set_of(bits::members(set).map(|net| map[net]))
}

fn union<const W: usize>(a: [u64; W], b: [u64; W]) -> [u64; W] {
    from_fn(|word| a[word] | b[word])
}

fn minus<const W: usize>(a: [u64; W], b: [u64; W]) -> [u64; W] {
    from_fn(|word| a[word] & !b[word])
}

fn is_subset<const W: usize>(a: [u64; W], b: [u64; W]) -> bool {
    minus(a, b).iter().fold(0, |any, word| any | word) == 0
}

/// One component, with its sets of nets as bits in `W` words.
pub(super) struct Graph<const W: usize> {
    limit: u64,
    /// For each bit of the weights, the nets that have it.
    weight_bits: Vec<[u64; W]>,
    /// Each net with its neighbours.
    neighbourhoods: Vec<[u64; W]>,
    neighbourhood_weights: Vec<u64>,
    all: [u64; W],
    left: [u64; W],
    right: [u64; W],
    /// The nets that wait.
    clique: [u64; W],
}

/// A net that may finish next.
#[derive(Clone, Copy)]
pub(super) struct Move<const W: usize> {
    pub net: usize,
    opens: [u64; W],
    weight_opened: u64,
}

impl<const W: usize> Graph<W> {
    /// `nets` is in rising order, and has all their neighbours.
    pub fn new(
        minor: &Minor<'_>,
        nets: &[usize],
        limit: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let nets_where =
            |test: &dyn Fn(usize) -> bool| set_of((0..nets.len()).filter(|&at| test(nets[at])));
        let mut neighbourhoods = vec![[0; W]; nets.len()];
        for (&net, set) in nets.iter().zip(&mut neighbourhoods) {
            minor.for_each_neighbour(net, meter, |other| {
                bits::insert(set, nets.partition_point(|&n| n < other))
            })?;
        }
        let heaviest = nets.iter().map(|&net| minor.weights[net]).max().unwrap_or(0);
        let bit_count = u64::BITS - heaviest.leading_zeros();
        let with_bit = |bit| nets_where(&|net| minor.weights[net] >> bit & 1 == 1);
        let weigh = |set: &[u64; W]| bits::members(*set).map(|at| minor.weights[nets[at]]).sum();
        Ok(Self {
            limit,
            neighbourhood_weights: neighbourhoods.iter().map(weigh).collect(),
            weight_bits: (0..bit_count).map(with_bit).collect(),
            neighbourhoods,
            all: nets_where(&|_| true),
            left: nets_where(&|net| minor.edges(net)[0]),
            right: nets_where(&|net| minor.edges(net)[1]),
            clique: [0; W],
        })
    }

    fn weight(&self, nets: [u64; W]) -> u64 {
        let with = |bit: &[u64; W]| bits::count(&from_fn::<_, W, _>(|word| nets[word] & bit[word]));
        self.weight_bits.iter().rev().fold(0, |weight, bit| 2 * weight + with(bit) as u64)
    }

    /// Makes these nets wait, if the lemma on mirroring allows it.
    fn use_clique(&mut self, clique: [u64; W]) {
        if union(self.left, self.right) == [0; W]
            && bits::members(clique).all(|net| is_subset(clique, self.neighbourhoods[net]))
        {
            self.clique = clique;
        }
    }

    fn is_symmetry(&self, map: &[usize]) -> bool {
        let kept = [&self.all, &self.left, &self.right, &self.clique];
        let mut neighbourhoods = self.neighbourhoods.iter().zip(map);
        self.weight_bits.iter().chain(kept).all(|&set| image(set, map) == set)
            && neighbourhoods.all(|(&set, &net)| image(set, map) == self.neighbourhoods[net])
    }

    pub fn fits(mut self, mut aids: Aids, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        self.use_clique(set_of(aids.clique.into_iter()));
        meter.spend((aids.maps.len() * self.neighbourhoods.len().pow(2)) as u64)?;
        aids.maps.retain(|map| self.is_symmetry(map));
        let symmetries = products(aids.maps, meter)?;
        let (mut moves, mut kept) = (Vec::new(), Vec::new());
        reaches_goal(W, meter, |set, pending, meter| {
            let finished = from_fn(|word| set[word]);
            // The rest may fit side by side.
            if self.weight(minus(self.all, finished)) <= self.limit {
                return Ok(true);
            }
            let weighed = self.list_moves(finished, &mut moves);
            self.prune(&moves, &mut kept);
            for &finishes in kept.iter().rev() {
                let next = union(finished, finishes);
                meter.spend((symmetries.len() * (W + bits::count(&next))) as u64)?;
                pending.push(&symmetries.iter().map(|map| image(next, map)).fold(next, Ord::min));
            }
            let per_word = WEIGHING_WORK * (weighed * self.weight_bits.len()) as u64
                + PAIR_WORK * moves.len().pow(2) as u64;
            let nets = self.neighbourhoods.len() as u64;
            meter.spend(SET_WORK + NET_WORK * nets + per_word * W as u64)?;
            Ok(false)
        })
    }

    /// These nets and their neighbours.
    fn around(&self, nets: [u64; W]) -> [u64; W] {
        bits::members(nets).map(|net| self.neighbourhoods[net]).fold([0; W], union)
    }

    /// Lists the nets that can finish next within the limit, with the one that opens least first.
    /// Returns how many it had to weigh.
    pub fn list_moves(&self, finished: [u64; W], moves: &mut Vec<Move<W>>) -> usize {
        let opened = union(self.left, self.around(finished));
        let open = minus(opened, finished);
        // Any other net opens all its neighbours. In a large, sparse graph most nets are such.
        let (load, near) = (self.weight(open), self.around(open));
        moves.clear();
        let is_early = 2 * self.weight(finished) < self.weight(self.all).saturating_sub(self.limit);
        let barred = if is_early { union(self.right, self.clique) } else { self.right };
        let candidates = minus(self.all, union(finished, barred));
        let far = minus(candidates, near);
        let opens = |net: usize| minus(self.neighbourhoods[net], opened);
        let mut offer = |net, weight_opened| {
            if load + weight_opened <= self.limit {
                moves.push(Move { net, opens: opens(net), weight_opened });
            }
        };
        let weighed = minus(candidates, far);
        bits::members(weighed).for_each(|net| offer(net, self.weight(opens(net))));
        bits::members(far).for_each(|net| offer(net, self.neighbourhood_weights[net]));
        moves.sort_unstable_by_key(|step| step.weight_opened);
        bits::count(&weighed)
    }

    /// Lists the nets that each move finishes, for the moves that the two lemmas leave.
    pub fn prune(&self, moves: &[Move<W>], kept: &mut Vec<[u64; W]>) {
        kept.clear();
        for (at, step) in moves.iter().enumerate() {
            if moves[..at].iter().any(|other| is_subset(other.opens, step.opens)) {
                continue;
            }
            let mut finishes = [0; W];
            let equals = moves[at..].iter().filter(|other| other.opens == step.opens);
            equals.for_each(|other| bits::insert(&mut finishes, other.net));
            if self.weight(finishes) >= step.weight_opened {
                kept.clear();
                return kept.push(finishes);
            }
            kept.push(finishes);
        }
    }
}
