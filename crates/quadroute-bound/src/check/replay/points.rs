//! A bound on the shortest rectilinear tree that joins some points.
//!
//! Any sample and any order would give a true bound. These are the ones that results are made with,
//! so that each of theirs is reached again.

use layout_core::Stop;
use layout_core::replay::Meter;

use super::{ascent, exact};

pub type Point = [u32; 2];

/// The most points for the exact length, and for the dual ascent with the most nodes of their grid.
const EXACT_POINTS: usize = 9;
const ASCENT_POINTS: usize = 160;
const ASCENT_NODES: usize = 64 * 80;
/// The most points of a spanning tree.
pub const SPANNED_POINTS: usize = 1 << 14;

/// The lines through some points. A shortest tree runs along them (Hanan).
pub struct Lines {
    /// For each axis, where they lie, in order.
    pub at: [Vec<u32>; 2],
    /// Each point's node. Nodes are numbered row by row.
    pub points: Vec<usize>,
}

impl Lines {
    fn new(points: &[Point]) -> Self {
        let at = [0, 1].map(|axis| {
            let mut lines: Vec<u32> = points.iter().map(|point| point[axis]).collect();
            lines.sort_unstable();
            lines.dedup();
            lines
        });
        let rank =
            |axis: usize, point: &Point| at[axis].partition_point(|&line| line < point[axis]);
        let points =
            points.iter().map(|point| rank(1, point) * at[0].len() + rank(0, point)).collect();
        Self { at, points }
    }

    pub fn nodes(&self) -> usize {
        self.at[0].len() * self.at[1].len()
    }
}

/// The points are distinct and in order.
pub fn least_tree(points: &[Point], meter: &mut Meter<'_>) -> Result<u64, Stop> {
    meter.spend(100 * points.len() as u64)?;
    // A tree has an edge for each point but one.
    let plain = half_perimeter(points).max(points.len().saturating_sub(1) as u64);
    if points.len() <= ASCENT_POINTS {
        let (moved, rest) = moved_inwards(points);
        let lines = Lines::new(&rest);
        if rest.len() <= 3 {
            return Ok(plain.max(moved + half_perimeter(&rest)));
        } else if rest.len() <= EXACT_POINTS {
            return Ok(plain.max(moved + exact::shortest(&lines, meter)?));
        } else if lines.nodes() <= ASCENT_NODES {
            return Ok(plain.max(moved + ascent::bound(&lines, meter)?));
        }
    }
    // The sample lemma.
    let sample =
        |most| points.iter().step_by(points.len().div_ceil(most)).copied().collect::<Vec<_>>();
    let few = least_tree(&sample(ASCENT_NODES.isqrt()), meter)?;
    let spanning = spanning_length(&sample(SPANNED_POINTS), meter)?;
    Ok(plain.max(few).max((2 * spanning).div_ceil(3)))
}

fn half_perimeter(points: &[Point]) -> u64 {
    let side = |axis: usize| {
        let places = points.iter().map(|point| point[axis]);
        u64::from(places.clone().max().unwrap_or(0) - places.min().unwrap_or(0))
    };
    side(0) + side(1)
}

/// The side lemma: a point that is alone on a side of the box moves in to the next point's line.
/// Returns how far the points have moved in all, and where they then are.
fn moved_inwards(points: &[Point]) -> (u64, Vec<Point>) {
    let (mut points, mut moved, mut idle) = (points.to_vec(), 0, 0);
    for (axis, is_upper) in [(0, false), (1, false), (0, true), (1, true)].into_iter().cycle() {
        if points.len() <= 3 || idle == 4 {
            break;
        }
        let depth = |at: &usize| if is_upper { !points[*at][axis] } else { points[*at][axis] };
        let outermost = (0..points.len()).min_by_key(depth).unwrap_or(0);
        let next = (0..points.len()).filter(|&at| at != outermost).min_by_key(depth).unwrap_or(0);
        let (mut point, line) = (points[outermost], points[next][axis]);
        idle += 1;
        if point[axis] != line {
            (moved, idle) = (moved + u64::from(point[axis].abs_diff(line)), 0);
            point[axis] = line;
            points.swap_remove(outermost);
            points.extend((!points.contains(&point)).then_some(point));
        }
    }
    (moved, points)
}

/// The length of a minimum spanning tree, by Prim's method.
pub fn spanning_length(points: &[Point], meter: &mut Meter<'_>) -> Result<u64, Stop> {
    let mut outside: Vec<(u32, Point)> = points.iter().map(|&point| (u32::MAX, point)).collect();
    let (mut newest, mut length) = (outside.pop().map_or([0; 2], |last| last.1), 0);
    while !outside.is_empty() {
        meter.spend(3 * outside.len() as u64)?;
        for (gap, [x, y]) in &mut outside {
            *gap = (*gap).min(x.abs_diff(newest[0]) + y.abs_diff(newest[1]));
        }
        let nearest = (0..outside.len()).min_by_key(|&at| outside[at].0).unwrap_or(0);
        let (gap, point) = outside.swap_remove(nearest);
        (newest, length) = (point, length + u64::from(gap));
    }
    Ok(length)
}
