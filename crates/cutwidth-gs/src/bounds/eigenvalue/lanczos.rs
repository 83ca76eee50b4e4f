//! Eigenvalues of a symmetric matrix, by Lanczos's method and the QL algorithm.

use layout_core::Stream;
use layout_core::search::Lane;

use super::matrix::{Matrix, add_multiple, dot, normalise, vector_work};
use crate::search::Board;

/// A vector that keeps less than this of its length is made orthogonal a second time.
const SAFE_LENGTH: f32 = 0.3;
/// An entry beside the diagonal counts as 0 below this part of its neighbours on it.
const NEGLIGIBLE: f64 = 1e-8;
/// The most QL steps for one eigenvalue. It usually takes two.
const MAX_QL_STEPS: usize = 30;
/// The work of a rotation, apart from its two vectors.
const ROTATION_WORK: u64 = 20;

/// Makes `vector` a unit vector that is orthogonal to the unit vectors in `others`, which are fewer
/// than its entries. A random one stands in if nothing is left of it. Returns the work.
pub fn orthonormalise(vector: &mut [f32], others: &[f32], stream: &mut Stream) -> u64 {
    let mut work = 0;
    normalise(vector);
    for pass in 0..4 {
        if pass == 2 {
            vector.fill_with(|| stream.unit() as f32 - 0.5);
            normalise(vector);
        }
        for other in others.chunks_exact(vector.len()) {
            add_multiple(vector, -dot(vector, other), other);
        }
        work += 2 * (2 + others.len() / vector.len()) as u64 * vector_work(vector.len());
        if normalise(vector) > SAFE_LENGTH {
            break;
        }
    }
    work
}

/// Estimates of `count` eigenvalues in falling order, and their vectors as rows. The outermost are
/// the most accurate, and all are if `count` is the order of the matrix.
pub async fn eigenpairs(
    matrix: &Matrix,
    count: usize,
    stream: &mut Stream,
    lane: &mut Lane<Board>,
) -> (Vec<f64>, Matrix) {
    let order = matrix.columns;
    let (mut basis, mut diagonal, mut beside) = (Matrix::zero(0, order), Vec::new(), Vec::new());
    let mut next = vec![0.0; order];
    for step in 0..count {
        let work = orthonormalise(&mut next, &basis.entries, stream);
        basis.entries.extend(&next);
        next = matrix.times_vector(&next);
        for (earlier, entries) in [(step.checked_sub(1), &mut beside), (Some(step), &mut diagonal)]
        {
            let Some(earlier) = earlier else { continue };
            let entry = dot(&next, &basis[earlier]);
            add_multiple(&mut next, -entry, &basis[earlier]);
            entries.push(f64::from(entry));
        }
        lane.spend(work + order as u64 * vector_work(order)).await;
    }
    beside.push(0.0);
    let rotations = diagonalise(&mut diagonal, &mut beside, &mut basis);
    lane.spend(rotations * (ROTATION_WORK + 2 * vector_work(order))).await;

    let mut ranks: Vec<usize> = (0..count).collect();
    ranks.sort_by(|&a, &b| diagonal[b].total_cmp(&diagonal[a]));
    let entries = ranks.iter().flat_map(|&rank| &basis[rank]).copied().collect();
    (ranks.iter().map(|&rank| diagonal[rank]).collect(), Matrix { columns: order, entries })
}

/// The QL algorithm with implicit shifts, on a tridiagonal matrix. The rows of `vectors` turn with
/// it. Returns the number of rotations.
fn diagonalise(diagonal: &mut [f64], beside: &mut [f64], vectors: &mut Matrix) -> u64 {
    let (last, mut rotations) = (diagonal.len() - 1, 0);
    for first in 0..last {
        for _ in 0..MAX_QL_STEPS {
            let splits = |&at: &usize| {
                beside[at].abs() <= NEGLIGIBLE * (diagonal[at].abs() + diagonal[at + 1].abs())
            };
            let end = (first..last).find(splits).unwrap_or(last);
            if end == first {
                break;
            }
            let slope = (diagonal[first + 1] - diagonal[first]) / (2.0 * beside[first]);
            let shift = diagonal[first]
                - beside[first] / (slope + (slope * slope + 1.0).sqrt().copysign(slope));
            let (mut sin, mut cos, mut moved, mut along) = (1.0, 1.0, 0.0, diagonal[end] - shift);
            for at in (first..end).rev() {
                let (across, kept) = (sin * beside[at], cos * beside[at]);
                let length = (across * across + along * along).sqrt();
                (sin, cos) =
                    if length > 0.0 { (across / length, along / length) } else { (0.0, 1.0) };
                beside[at + 1] = length;
                let below = diagonal[at + 1] - moved;
                let change = (diagonal[at] - below) * sin + 2.0 * cos * kept;
                moved = sin * change;
                diagonal[at + 1] = below + moved;
                along = cos * change - kept;
                rotate(vectors.two_rows(at, at + 1), sin as f32, cos as f32);
            }
            diagonal[first] -= moved;
            (beside[first], beside[end]) = (along, 0.0);
            rotations += (end - first) as u64;
        }
    }
    rotations
}

fn rotate((upper, lower): (&mut [f32], &mut [f32]), sin: f32, cos: f32) {
    for (a, b) in upper.iter_mut().zip(lower) {
        (*a, *b) = (cos * *a - sin * *b, sin * *a + cos * *b);
    }
}
