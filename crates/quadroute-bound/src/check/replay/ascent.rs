//! The cut lemma, as Wong's dual ascent uses it.
//!
//! Direct a tree away from the first point, its root. It enters every set of nodes that holds a point
//! and not the root. So if each arc into such a set gives up some of its length, the tree has lost
//! that much at least. No arc gives up more than it has, and so the sum is a bound.

use std::collections::BTreeSet;

use layout_core::Stop;
use layout_core::replay::Meter;

use super::points::Lines;

/// An arc: the node that it comes from, and its place in the table of slack.
type Arc = (usize, usize);

pub fn bound(lines: &Lines, meter: &mut Meter<'_>) -> Result<u64, Stop> {
    let columns = lines.at[0].len();
    let (mut slack, mut arcs_into) = (Vec::new(), Vec::<[Option<Arc>; 4]>::new());
    for node in 0..lines.nodes() {
        let sides = [(0, 1, -1), (0, 1, 1), (1, columns, -1), (1, columns, 1)];
        arcs_into.push(sides.map(|(axis, stride, step): (usize, usize, isize)| {
            let (places, own) = (&lines.at[axis], [node % columns, node / columns][axis]);
            slack.push(places.get(own.checked_add_signed(step)?)?.abs_diff(places[own]));
            Some((node.wrapping_add_signed(step * stride as isize), slack.len() - 1))
        }));
    }
    // The root, and the points that have yet to be reached from one of these.
    let mut is_open = vec![false; lines.nodes()];
    lines.points.iter().for_each(|&point| is_open[point] = true);
    // The open points, by the arcs that last entered their sets. The order serves only the bound's strength.
    let mut waiting: BTreeSet<_> = lines.points[1..].iter().map(|&point| (0, point)).collect();
    let (mut length, mut turn, mut last_turn) = (0, 0, vec![0; lines.nodes()]);
    'turns: while let Some((_, point)) = waiting.pop_first() {
        let usual = waiting.first().map_or(usize::MAX, |(arcs, _)| arcs + arcs / 4);
        let mut most_arcs = usual.saturating_mul(2);
        // The set is the nodes that reach the point over arcs without slack.
        let (mut joining, mut entering) = (vec![point], Vec::<Arc>::new());
        turn += 1;
        loop {
            while let Some(node) = joining.pop() {
                if is_open[node] && node != point {
                    is_open[point] = false;
                    continue 'turns;
                } else if std::mem::replace(&mut last_turn[node], turn) != turn {
                    meter.spend(40)?;
                    for &(from, arc) in arcs_into[node].iter().flatten() {
                        if slack[arc] == 0 {
                            joining.push(from)
                        } else {
                            entering.push((from, arc))
                        }
                    }
                }
            }
            entering.retain(|&(from, _)| last_turn[from] != turn);
            if entering.len() > most_arcs {
                waiting.insert((entering.len(), point));
                continue 'turns;
            }
            meter.spend(5 * entering.len() as u64)?;
            let least = entering.iter().map(|&(_, arc)| slack[arc]).min().unwrap_or(0);
            for &(from, arc) in &entering {
                slack[arc] -= least;
                joining.extend((slack[arc] == 0).then_some(from));
            }
            (length, most_arcs) = (length + u64::from(least), usual);
        }
    }
    Ok(length)
}
