//! The gradient of a smoothed wire length.
//!
//! A net pulls on its outermost pins alone, which makes a descent zigzag. Here each side's pull is
//! shared among the pins within some distance of it, the *smoothing*. The shares fall off as a
//! parabola, which needs no exponential and so gives the same bits on every platform.

use crate::model::{Position, bounds, pair};
use crate::search::analytic::graph::End;

/// Adds one net's gradient. `sharpness` is 1 over the smoothing.
#[inline]
pub fn add_gradient(
    ends: &[End],
    weight: f64,
    sharpness: f64,
    centres: &[Position],
    gradients: &mut [Position],
) {
    let position = |end: &End| pair(|axis| centres[end.node][axis] + end.offset[axis]);
    let mut add = |end: &End, pull: Position| {
        gradients[end.node] = pair(|axis| gradients[end.node][axis] + weight * pull[axis]);
    };
    let nearness = |distance: f64| {
        let near = 1.0 - distance * sharpness;
        if near > 0.0 { near * near } else { 0.0 }
    };
    if let [a, b] = ends {
        let pull = pair(|axis| {
            let apart = position(a)[axis] - position(b)[axis];
            let inner = nearness(apart.abs());
            ((1.0 - inner) / (1.0 + inner)).copysign(apart)
        });
        add(a, pull);
        return add(b, pair(|axis| -pull[axis]));
    }
    let [low, high] = bounds(ends.iter().map(position));
    let shares = |end: &End| {
        let at = position(end);
        [pair(|axis| nearness(at[axis] - low[axis])), pair(|axis| nearness(high[axis] - at[axis]))]
    };
    let mut totals = [[0.0; 2]; 2];
    for own in ends.iter().map(shares) {
        totals = pair(|side| pair(|axis| totals[side][axis] + own[side][axis]));
    }
    let scales = pair(|side| pair(|axis| 1.0 / totals[side][axis]));
    for end in ends {
        let own = shares(end);
        add(end, pair(|axis| own[1][axis] * scales[1][axis] - own[0][axis] * scales[0][axis]));
    }
}
