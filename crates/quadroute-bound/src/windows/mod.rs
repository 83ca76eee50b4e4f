//! Lower bounds from windows: every net with pins inside and outside crosses the border.

mod binned;
mod borders;
mod corner;
mod scan;
mod select;

use layout_core::{Cut, GridCell, NetId, Window};

use crate::Problem;
use crate::search::{Partner, Report};
use scan::Scanner;

/// Every window is counted if the grid is within these three limits: on its longer side, on the
/// windows, and on the pins times the shorter side.
const LONGEST_SIDE: u64 = 1024;
const MOST_WINDOWS: u64 = 400_000_000;
const MOST_PIN_VISITS: u64 = 60_000_000;
/// A larger grid is scanned whole on this many lines each way,
const COARSE_LINES: u32 = 48;
/// and then in overlapping tiles, whose lines are closer by `FINER` each time. It and the step are
/// powers of two.
const TILE_LINES: u32 = 24;
const TILE_STEP: u32 = 16;
const FINER: u32 = 4;
/// The sides of this many of the worst windows are then moved to the best cell.
const SHARPENED: usize = 8;

/// Posts the best cuts, and returns their bound.
pub async fn run(problem: &Problem, partner: &mut Partner) -> u64 {
    let (design, grid) = (problem.design(), problem.design().grid());
    let sides = [grid.columns(), grid.rows()];
    let mut scanner = Scanner::new(problem, partner).await;
    let all_nets = || (0..design.net_count()).map(NetId::new);
    let [short, long] = [sides[0].min(sides[1]), sides[0].max(sides[1])].map(u64::from);
    let is_small = long <= LONGEST_SIDE
        && (short * long).pow(2) / 4 <= MOST_WINDOWS
        && short * design.pin_count() as u64 <= MOST_PIN_VISITS;
    if is_small {
        scanner.scan(sides.map(|side| lines(0, side, 1)), all_nets(), true, partner).await;
        return post(problem, &mut scanner, true, partner).await.0;
    }

    scanner.straight_cuts(partner).await;
    let strides = sides.map(|side| side.div_ceil(COARSE_LINES));
    let coarse = [0, 1].map(|axis| lines(0, sides[axis], strides[axis]));
    scanner.scan(coarse, all_nets(), true, partner).await;
    let widest = strides[0].max(strides[1]);
    let mut stride = 1;
    while stride < widest {
        post(problem, &mut scanner, false, partner).await;
        scan_tiles(problem, &mut scanner, stride, partner).await;
        stride *= FINER;
    }
    let (_, worst) = post(problem, &mut scanner, false, partner).await;
    for (rank, cut) in worst.iter().enumerate().take(SHARPENED) {
        let [x0, y0, x1, y1] = cut.window.corners();
        let (mut window, mut reach) = (cut.window, widest.min((x1 - x0).max(y1 - y0) + 1));
        while reach > 0 && partner.owns(rank) {
            let near = lines_near(window, reach, sides);
            window = scanner.scan(near, all_nets(), false, partner).await.unwrap_or(window);
            reach = if reach > FINER { reach.div_ceil(FINER) } else { 0 };
        }
    }
    post(problem, &mut scanner, true, partner).await.0
}

/// Pools both lanes' candidates, posts what they prove, and returns the bound and the ranking.
async fn post(
    problem: &Problem,
    scanner: &mut Scanner<'_>,
    last: bool,
    partner: &mut Partner,
) -> (u64, Vec<Cut>) {
    partner.spend(100 * scanner.found.len()).await;
    let found = partner.swap(scanner.shortlist().to_vec()).await;
    let candidates: Vec<Cut> = found.iter().flat_map(|cuts| cuts.iter().copied()).collect();
    let worst = select::worst(&candidates);
    partner.spend(200 * candidates.len()).await;
    let (bound, cuts) = select::proof(problem, &candidates, partner).await;
    if partner.is_first() {
        partner.lane.post(Report::Cuts { bound, cuts, worst: worst.clone(), last });
    }
    (bound, worst)
}

async fn scan_tiles(
    problem: &Problem,
    scanner: &mut Scanner<'_>,
    stride: u32,
    partner: &mut Partner,
) {
    let (design, grid) = (problem.design(), problem.design().grid());
    let (sides, step, span) =
        ([grid.columns(), grid.rows()], stride * TILE_STEP, stride * TILE_LINES);
    let [across, up] = sides.map(|side| side.div_ceil(step));
    let shift = step.ilog2();
    let holding = |at: u32| (at + step).saturating_sub(span) >> shift..(at >> shift) + 1;
    let mut tiles = vec![Vec::new(); (across * up) as usize];
    for (net, pins) in design.nets().enumerate() {
        for &GridCell { x, y } in pins.iter().filter(|_| pins.len() > 1) {
            for tile in holding(y).flat_map(|row| holding(x).map(move |at| row * across + at)) {
                let nets = &mut tiles[tile as usize];
                if partner.owns(tile as usize) && nets.last() != Some(&NetId::new(net)) {
                    nets.push(NetId::new(net));
                }
            }
        }
        partner.spend(5 + 20 * pins.len()).await;
    }
    for (tile, nets) in (0..).zip(tiles).filter(|(_, nets)| !nets.is_empty()) {
        let corner = [tile % across * step, tile / across * step];
        let within =
            |axis: usize| lines(corner[axis], sides[axis].min(corner[axis] + span), stride);
        scanner.scan([0, 1].map(within), nets.into_iter(), false, partner).await;
    }
}

/// Grid lines from `from` to `to`, both included. Line i lies before cell i.
fn lines(from: u32, to: u32, stride: u32) -> Vec<u32> {
    (from..to).step_by(stride as usize).chain([to]).collect()
}

/// The window's own lines, and some within about `reach` of them.
fn lines_near(window: Window, reach: u32, sides: [u32; 2]) -> [Vec<u32>; 2] {
    let (corners, stride) = (window.corners(), reach.div_ceil(FINER));
    [0, 1].map(|axis| {
        let round = |line: u32| {
            (0..=2 * FINER).map(move |at| (line + at * stride).saturating_sub(FINER * stride))
        };
        let both = round(corners[axis]).chain(round(corners[axis + 2] + 1));
        let mut near: Vec<u32> = both.map(|line| line.min(sides[axis])).collect();
        near.sort_unstable();
        near.dedup();
        near
    })
}
