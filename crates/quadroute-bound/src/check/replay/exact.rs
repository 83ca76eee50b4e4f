//! The shortest tree on a few points, by Dreyfus and Wagner's recurrence.

use layout_core::Stop;
use layout_core::replay::Meter;

use super::points::Lines;

/// Longer than any tree in a grid that can be routed, and safe to double.
const FAR: i32 = 1 << 29;

/// `trees[set][node]` is the shortest tree that joins a set of the points and the node. From the node,
/// a path leads to a point of the set or to a fork, where the set falls into two.
pub fn shortest(lines: &Lines, meter: &mut Meter<'_>) -> Result<u64, Stop> {
    let (nodes, columns, others) = (lines.nodes(), lines.at[0].len(), lines.points.len() - 1);
    meter.spend((nodes * (3_usize.pow(others as u32) / 4 + (8 << others))) as u64)?;
    let mut trees = vec![FAR; nodes << others];
    for set in 1..1_usize << others {
        let (smaller, own) = trees.split_at_mut(set * nodes);
        let (own, but_one) = (&mut own[..nodes], set & (set - 1));
        if but_one == 0 {
            own[lines.points[set.ilog2() as usize]] = 0;
        }
        let mut part = but_one;
        while part > 0 {
            let halves = smaller[part * nodes..].iter().zip(&smaller[(set ^ part) * nodes..]);
            own.iter_mut().zip(halves).for_each(|(tree, (a, b))| *tree = (*tree).min(a + b));
            part = (part - 1) & but_one;
        }
        // A shortest path runs along a row, and then along a column.
        (0..nodes).step_by(columns).for_each(|first| extend(&mut own[first..], 1, &lines.at[0]));
        (0..columns).for_each(|first| extend(&mut own[first..], columns, &lines.at[1]));
    }
    Ok(trees[((1 << others) - 1) * nodes + lines.points[others]] as u64)
}

/// Extends the trees along one line, whose nodes are `stride` apart and lie at `places`.
fn extend(trees: &mut [i32], stride: usize, places: &[u32]) {
    let forwards = (1..places.len()).map(|to| (to - 1, to));
    for (from, to) in forwards.clone().chain(forwards.rev().map(|(low, high)| (high, low))) {
        let longer = trees[from * stride] + places[from].abs_diff(places[to]) as i32;
        trees[to * stride] = trees[to * stride].min(longer);
    }
}
