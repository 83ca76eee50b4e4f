//! The paper's formulas and operators, on the numbers of the movable gates.

use crate::model::{Instance, Matrix, Score};

/// The work of filling a position, and of comparing a gate beside its pins.
const POSITION_WORK: u64 = 30;
const GATE_WORK: u64 = 3;

/// The paper's #.
pub(super) const OPEN: u32 = u32::MAX;

/// The gates of a schema, without its open positions.
pub(super) fn defined(genes: &[u32]) -> Vec<u32> {
    genes.iter().copied().filter(|&gene| gene != OPEN).collect()
}

/// Equation 2.2: g = I J tracks + wire.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fitness<'a> {
    instance: &'a Instance,
    track_weight: u128,
}

impl<'a> Fitness<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let netlist = &instance.netlist;
        let rows: u128 = netlist.nets().map(|net| u128::from(netlist.weight(net))).sum();
        Self { instance, track_weight: rows * netlist.cell_count() as u128 }
    }

    pub fn of(&self, score: Score) -> u128 {
        let Score { tracks, wire } = self.instance.fixed_part.total(score);
        let tracks = tracks.max(self.instance.track_limit().unwrap_or(0).min(1 << 30));
        self.track_weight * u128::from(tracks) + u128::from(wire)
    }
}

/// The rank of equation 2.6, (d gmax - (g - f)) / (d (gmax - g)). An individual is rejected once
/// the threshold alpha reaches its rank, and at once if it has none: when g is not below gmax.
///
/// ```
/// use cga_lgap::oliveira_lorena::rank;
///
/// assert_eq!(rank(300, 250, 400, 0.25), Some(2.0));
/// assert_eq!(rank(400, 400, 400, 0.25), None);
/// ```
pub fn rank(g: u128, f: u128, gmax: u128, deviation: f64) -> Option<f64> {
    let room = deviation * gmax.checked_sub(g)? as f64;
    (room > 0.0).then(|| (deviation * gmax as f64 - g.saturating_sub(f) as f64) / room)
}

/// The key by which the population is sorted for selection, the least first: (1 + (g - f) / g) /
/// genes, where `genes` counts the positions that are not open. Bases are drawn from its front.
///
/// At g = 0 the quotient (g - f) / g is taken as 0, and without genes the key is infinite. An f
/// above g counts as g, here and in [`rank`]. Takes constant time. [`Schema::cost`](super::Schema::cost) gives g, and
/// [`Mutation::trained_cost`](super::Mutation::trained_cost) gives f.
///
/// ```
/// use cga_lgap::oliveira_lorena::selection_key;
///
/// assert_eq!(selection_key(400, 300, 5), 0.25);
/// // A local optimum comes sooner, and so does a fuller schema.
/// assert!(selection_key(400, 400, 5) < 0.25 && selection_key(400, 300, 6) < 0.25);
/// ```
pub fn selection_key(g: u128, f: u128, genes: usize) -> f64 {
    (1.0 + g.saturating_sub(f) as f64 / g.max(1) as f64) / genes as f64
}

/// Each position takes the base's gate if the child lacks it, else the guide's, else stays open.
pub(super) fn recombine(base: &[u32], guide: &[u32]) -> Vec<u32> {
    let mut taken = vec![false; base.len()];
    let mut take =
        |gene: &u32| *gene != OPEN && !std::mem::replace(&mut taken[*gene as usize], true);
    base.iter()
        .zip(guide)
        .map(|(&a, &b)| [a, b].into_iter().find(&mut take).unwrap_or(OPEN))
        .collect()
}

/// Fills the open positions one at a time, each with the gate whose column differs least, by XOR,
/// from the columns on its two sides.
pub(super) struct Filling<'a> {
    matrix: &'a Matrix,
    pub genes: Vec<u32>,
    unused: Vec<u32>,
    next: usize,
    /// How many of the neighbours have each net.
    neighbours_on: Vec<i64>,
}

impl<'a> Filling<'a> {
    pub fn new(matrix: &'a Matrix, genes: Vec<u32>) -> Self {
        let mut used = vec![false; genes.len()];
        defined(&genes).iter().for_each(|&gate| used[gate as usize] = true);
        let unused = (0..genes.len() as u32).filter(|&gate| !used[gate as usize]).collect();
        Self { matrix, genes, unused, next: 0, neighbours_on: vec![0; matrix.nets.len()] }
    }

    /// Fills the next open position, if there is one, and returns the work.
    pub fn step(&mut self) -> Option<u64> {
        self.next += self.genes[self.next..].iter().position(|&gene| gene == OPEN)?;
        let sides =
            [self.next.wrapping_sub(1), self.next + 1].map(|at| self.genes.get(at).copied());
        let sides = sides.into_iter().flatten().filter(|&gene| gene != OPEN);
        let matrix = self.matrix;
        let their_nets = sides.clone().flat_map(|gate| &matrix.nets_of[gate as usize]);
        their_nets.clone().for_each(|&net| self.neighbours_on[net as usize] += 1);
        // The XOR sum, less the neighbours' own pins, which are the same for every gate.
        let (count, mut work) = (sides.count() as i64, POSITION_WORK);
        let difference = |&at: &usize| {
            let nets = &matrix.nets_of[self.unused[at] as usize];
            work += GATE_WORK + nets.len() as u64;
            let differing = |&net: &u32| {
                i64::from(matrix.nets[net as usize].weight)
                    * (count - 2 * self.neighbours_on[net as usize])
            };
            nets.iter().map(differing).sum::<i64>()
        };
        let best = (0..self.unused.len()).min_by_key(difference)?;
        their_nets.for_each(|&net| self.neighbours_on[net as usize] = 0);
        self.genes[self.next] = self.unused.remove(best);
        Some(work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_selection_key_is_defined_without_cost_and_without_genes() {
        assert_eq!(selection_key(400, 300, 5), 0.25);
        assert_eq!(selection_key(0, 0, 2), 0.5);
        assert_eq!(selection_key(0, 0, 0), f64::INFINITY);
    }
}
