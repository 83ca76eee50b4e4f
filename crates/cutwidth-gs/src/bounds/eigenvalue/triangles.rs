//! The triangle inequalities |X(u, s) - X(v, s)| ≤ 1 - X(u, v), for each pair u, v of the part and
//! every third cell s. Their multipliers are a flow: what the pair carries for the source s.

use layout_core::Stream;
use layout_core::search::Lane;

use super::matrix::{LANES, Matrix, dot, total, vector_work};
use super::part::Pair;
use crate::search::Board;
use crate::tuning::eigenvalue::{MAX_NEWTON_STEPS, NEWTON_TOLERANCE, OVER_RELAXATION};

/// The work of a pair, and of one of its Newton steps, in passes over a vector.
const PAIR_PASSES: u64 = 9;
const NEWTON_PASSES: u64 = 2;

/// The inequalities of one pair.
pub struct Fan {
    pub u: usize,
    pub v: usize,
    /// For each third cell, twice its amount over that cell's scaling.
    pub multipliers: Vec<f32>,
    /// Twice the sum of the amounts' sizes.
    load: f32,
    /// 1 - X(u, v) after the last step.
    length: f32,
}

pub struct Triangles {
    pub fans: Vec<Fan>,
}

impl Triangles {
    pub fn new(pairs: &[Pair], order: usize) -> Self {
        let fan = |&Pair { u, v, .. }| Fan {
            u,
            v,
            multipliers: vec![0.0; order],
            load: 0.0,
            length: 0.0,
        };
        Self { fans: pairs.iter().map(fan).collect() }
    }

    /// One sweep of Hildreth's method, which moves `point` towards the nearest that keeps all the
    /// inequalities. A fixed order of the pairs would make the outer iteration oscillate.
    pub async fn sweep(
        &mut self,
        point: &mut Matrix,
        scaling: &[f32],
        penalty: f32,
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) {
        stream.shuffle(&mut self.fans);
        let mut scratch = vec![0.0; scaling.len()];
        for fan in &mut self.fans {
            let steps = fan.enforce(point, scaling, penalty, &mut scratch);
            lane.spend((PAIR_PASSES + NEWTON_PASSES * steps) * vector_work(scaling.len())).await;
        }
    }
}

impl Fan {
    /// Projects the rows of the two cells on all their inequalities at once: their difference is
    /// clipped at the pair's length, which grows with what is clipped. Returns the Newton steps.
    fn enforce(
        &mut self,
        point: &mut Matrix,
        scaling: &[f32],
        penalty: f32,
        wanted: &mut [f32],
    ) -> u64 {
        let (u, v) = (self.u, self.v);
        let ((row_u, row_v), [over_u, over_v]) =
            (point.two_rows(u, v), [u, v].map(|at| 1.0 / scaling[at]));
        let step = OVER_RELAXATION * penalty / (over_u * over_u + over_v * over_v);
        let (step_u, step_v) = (step * over_u, step * over_v);
        for (((wanted, old), at_u), at_v) in
            wanted.iter_mut().zip(&self.multipliers).zip(&*row_u).zip(&*row_v)
        {
            *wanted = old + step_u * at_u - step_v * at_v;
        }
        (wanted[u], wanted[v]) = (0.0, 0.0);

        let over_both = over_u * over_v;
        let give = 0.5 * over_both * over_both / penalty;
        let unloaded = 1.0 - 0.5 * (row_u[v] + row_v[u]) * over_both - give * self.load;
        let mut steps = 0;
        while steps < MAX_NEWTON_STEPS {
            steps += 1;
            let [sum, slope] = above(wanted, scaling, step * self.length).map(total);
            let length = ((unloaded + give * sum) / (1.0 + give * step * slope)).max(0.0);
            if (length - std::mem::replace(&mut self.length, length)).abs()
                <= NEWTON_TOLERANCE * length
            {
                break;
            }
        }

        let (threshold, move_u, move_v) = (step * self.length, over_u / penalty, over_v / penalty);
        let entries = row_u.iter_mut().zip(row_v.iter_mut()).zip(scaling);
        for ((wanted, multiplier), ((at_u, at_v), scaling)) in
            wanted.iter_mut().zip(&mut self.multipliers).zip(entries)
        {
            // Unlike `clamp`, these comparisons become single vector instructions.
            let limit = threshold * scaling;
            let clipped = if *wanted > limit { limit } else { *wanted };
            let excess = *wanted - if clipped < -limit { -limit } else { clipped };
            let change = excess - std::mem::replace(multiplier, excess);
            *at_u -= move_u * change;
            *at_v += move_v * change;
            *wanted = excess.abs();
        }
        let load = dot(wanted, scaling);
        let stretch = 0.5 * (load - std::mem::replace(&mut self.load, load)) * over_both / penalty;
        row_u[v] -= stretch;
        row_v[u] -= stretch;
        steps
    }
}

/// Over the entries whose size is above `threshold` times their scaling: the sum of size times
/// scaling, and that of the scaling's squares, each by lane. Inlined, this is no longer vectorised.
#[inline(never)]
fn above(entries: &[f32], scaling: &[f32], threshold: f32) -> [[f32; LANES]; 2] {
    let (mut sums, mut slopes) = ([0.0; LANES], [0.0; LANES]);
    for (entries, scaling) in
        entries.as_chunks::<LANES>().0.iter().zip(scaling.as_chunks::<LANES>().0)
    {
        for lane in 0..LANES {
            let size = entries[lane].abs();
            let counted = if size > threshold * scaling[lane] { scaling[lane] } else { 0.0 };
            sums[lane] += counted * size;
            slopes[lane] += counted * scaling[lane];
        }
    }
    [sums, slopes]
}
