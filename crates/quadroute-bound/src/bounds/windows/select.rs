//! From candidate windows to a proof and a ranking.

use std::cmp::{Ordering, Reverse};

use layout_core::{Cut, Window};

use crate::search::Worker;
use crate::tuning::windows::DISTINCT_AREA_RATIO;
use crate::{Objective, Problem};

/// The steps of sorting, for each cut, and of testing two cuts for a common edge.
const SORT_STEPS: usize = 200;
const CLASH_STEPS: usize = 8;

/// A proof is recounted in a pass over the pins for each cut, so it has no more than this.
const MOST_CUTS: usize = 1024;
/// How many windows the certificate lists as the worst.
const MOST_RANKED: usize = 16;

/// Nets for each track. A border without tracks counts as half of one.
pub fn utilisation(cut: &Cut) -> f64 {
    cut.nets as f64 / (cut.capacity as f64).max(0.5)
}

/// The fullest first, compared exactly.
pub fn by_utilisation(a: &Cut, b: &Cut) -> Ordering {
    let product = |a: &Cut, b: &Cut| u128::from(a.nets) * u128::from((2 * b.capacity).max(1));
    product(b, a).cmp(&product(a, b)).then_with(|| (b.nets, a.window).cmp(&(a.nets, b.window)))
}

fn by_excess(a: &Cut, b: &Cut) -> Ordering {
    let key = |cut: &Cut| Reverse(cut.bound(Objective::Overflow));
    key(a).cmp(&key(b)).then_with(|| by_utilisation(a, b))
}

/// Keeps the `count` best by utilisation, and as many of the rest by overflow.
pub fn shortlist(cuts: &mut Vec<Cut>, count: usize) {
    if cuts.len() > 2 * count {
        cuts.select_nth_unstable_by(count, by_utilisation);
        cuts[count..].select_nth_unstable_by(count, by_excess);
        cuts.truncate(2 * count);
    }
}

/// The fullest windows, without those that are mostly the same as a fuller one.
pub fn worst(candidates: &[Cut]) -> Vec<Cut> {
    let mut ranked = candidates.to_vec();
    ranked.sort_unstable_by(by_utilisation);
    let mut worst: Vec<Cut> = Vec::new();
    for cut in ranked {
        if worst.len() < MOST_RANKED && !worst.iter().any(|other| alike(other.window, cut.window)) {
            worst.push(cut);
        }
    }
    worst
}

/// Whether more than half of the smaller window lies in the other, which is not far larger.
fn alike(a: Window, b: Window) -> bool {
    let common = |a: Window, b: Window| {
        let (a, b) = (a.corners(), b.corners());
        let side = |at: usize| (a[at + 2].min(b[at + 2]) + 1).saturating_sub(a[at].max(b[at]));
        u64::from(side(0)) * u64::from(side(1))
    };
    let (first, second) = (common(a, a), common(b, b));
    2 * common(a, b) > first.min(second)
        && first.max(second) < DISTINCT_AREA_RATIO * first.min(second)
}

/// The candidates that prove the highest bound. For overflow, cuts whose borders share no edge are
/// chosen greedily in two orders, and the better choice is kept.
pub async fn proof(problem: &Problem, candidates: &[Cut], worker: &mut Worker) -> Vec<Cut> {
    let objective = problem.objective();
    if objective == Objective::Density {
        return candidates.iter().copied().min_by(by_utilisation).into_iter().collect();
    }
    let grid = problem.design().grid();
    let mut overfull = candidates.to_vec();
    overfull.retain(|cut| cut.nets > cut.capacity);
    let mut best = (0, Vec::new());
    for order in [by_excess, by_utilisation] {
        overfull.sort_unstable_by(order);
        worker.spend(SORT_STEPS * overfull.len()).await;
        let mut chosen: Vec<Cut> = Vec::new();
        for &cut in &overfull {
            let sides = [grid.columns(), grid.rows()];
            let clash = chosen.iter().position(|other| share_edge(other.window, cut.window, sides));
            worker.spend(CLASH_STEPS * clash.unwrap_or(chosen.len())).await;
            chosen.extend(clash.is_none().then_some(cut));
            if chosen.len() == MOST_CUTS {
                break;
            }
        }
        let bound = chosen.iter().map(|cut| cut.bound(objective)).sum();
        if bound > best.0 {
            best = (bound, chosen);
        }
    }
    best.1
}

/// Whether the two borders run along the same stretch of a line inside the grid.
fn share_edge(a: Window, b: Window, sides: [u32; 2]) -> bool {
    let (a, b) = (a.corners(), b.corners());
    (0..2).any(|axis| {
        let (lines, other) = (|of: [u32; 4]| [of[axis], of[axis + 2] + 1], 1 - axis);
        a[other] <= b[other + 2]
            && b[other] <= a[other + 2]
            && lines(a)
                .iter()
                .any(|line| (1..sides[axis]).contains(line) && lines(b).contains(line))
    })
}
