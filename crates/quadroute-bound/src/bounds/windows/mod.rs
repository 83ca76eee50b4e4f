//! Lower bounds from windows: every net with pins inside and outside crosses the border.
//!
//! A window's *utilisation* is those nets over the tracks across its border. The highest bounds the
//! density. The nets beyond the tracks bound the overflow, and add up over windows whose borders
//! share no edge.

mod binned;
mod borders;
mod corner;
mod lines;
mod scan;
mod select;
mod strip;

use layout_core::{Cut, GridCell, LayerCell, NetId, RoutingDesign, Window};

use crate::Problem;
use crate::search::{Report, Worker};
use crate::tuning::windows::{REFINED, SCALE_RATIO, TILE_LINES, TILE_STEP};
use scan::Scanner;

/// The steps for each cut of shortlisting it, and of pooling it.
const SHORTLIST_STEPS: usize = 100;
const POOL_STEPS: usize = 200;
/// The steps of finding the tiles of a net, and of each of its pins.
const NET_STEPS: usize = 5;
const PIN_STEPS: usize = 20;
/// The steps of looking at a cell of a wide terminal.
const UNDERCOUNT_STEPS: usize = 3;

/// What a scan has found.
#[derive(Clone, Default)]
pub struct Findings {
    /// The bound on the objective, and the cuts that prove it.
    pub bound: u64,
    pub cuts: Vec<Cut>,
    pub worst: Vec<Cut>,
}

/// Scans the windows. If it `posts`, the board gets the best cuts as they are found.
pub async fn run(problem: &Problem, posts: bool, worker: &mut Worker) -> Findings {
    let design = problem.design();
    let mut scanner = Scanner::new(problem, posts, worker).await;
    let (sides, mut lines) = (sides(design), lines::all(problem, sides(design)));
    if lines.is_none() {
        // Their overflows add up, so each counts even where no pin is near.
        for axis in 0..2 {
            if worker.owns(axis) {
                scanner.straight_cuts(axis, worker).await;
            }
        }
        lines = lines::sufficient(problem, sides, worker).await;
    }
    if let Some(lines) = lines {
        scanner.scan(lines, problem.scan_nets(), true, worker).await;
    } else {
        let stride = scan_at_several_scales(problem, &mut scanner, worker).await;
        let worst = post(problem, &mut scanner, false, worker).await.worst;
        for (rank, cut) in worst.iter().enumerate().take(REFINED) {
            if worker.owns(rank) {
                refine(problem, &mut scanner, cut.window, stride, worker).await;
            }
        }
    }
    post(problem, &mut scanner, true, worker).await
}

/// Scans the whole grid on coarse lines, and then tiles at each finer scale.
/// Returns the cells between two coarse lines.
async fn scan_at_several_scales(
    problem: &Problem,
    scanner: &mut Scanner<'_>,
    worker: &mut Worker,
) -> u32 {
    let sides = sides(problem.design());
    let coarse = lines::affordable(problem, sides);
    let strides = [0, 1].map(|axis| sides[axis].div_ceil(coarse[axis].len() as u32 - 1));
    scanner.scan(coarse, problem.scan_nets(), true, worker).await;
    let (widest, mut stride) = (strides[0].max(strides[1]), 1);
    while stride < widest {
        post(problem, scanner, false, worker).await;
        scan_tiles(problem, scanner, stride, worker).await;
        stride *= SCALE_RATIO;
    }
    widest
}

/// Moves the sides of a window that was found on lines `stride` apart, by ever smaller steps.
async fn refine(
    problem: &Problem,
    scanner: &mut Scanner<'_>,
    mut window: Window,
    stride: u32,
    worker: &mut Worker,
) {
    let [x0, y0, x1, y1] = window.corners();
    let mut range = stride.min((x1 - x0).max(y1 - y0) + 1);
    while range > 0 {
        let near = lines_near(window, range, sides(problem.design()));
        window = scanner.scan(near, problem.scan_nets(), false, worker).await.unwrap_or(window);
        range = if range > SCALE_RATIO { range.div_ceil(SCALE_RATIO) } else { 0 };
    }
}

/// Pools the lanes' candidates, and posts and returns what they prove.
async fn post(
    problem: &Problem,
    scanner: &mut Scanner<'_>,
    last: bool,
    worker: &mut Worker,
) -> Findings {
    worker.spend(SHORTLIST_STEPS * scanner.found.len()).await;
    let found = worker.all_gather(|team| &team.cuts, scanner.shortlist().to_vec()).await;
    let candidates: Vec<Cut> = found.iter().flat_map(|cuts| cuts.iter().copied()).collect();
    let mut worst = select::worst(&candidates);
    worker.spend(POOL_STEPS * candidates.len()).await;
    let mut cuts = select::proof(problem, &candidates, worker).await;
    for cut in cuts.iter_mut().chain(&mut worst) {
        let (short, cells) = problem.scan_sets.undercount(cut.window);
        cut.nets += short;
        worker.spend(UNDERCOUNT_STEPS * cells).await;
    }
    worst.sort_unstable_by(select::by_utilisation);
    debug_assert!(worst.iter().all(|cut| cut.nets == nets_across(problem.design(), cut.window)));
    // A proof of density has one cut, so the sum serves for both objectives.
    let bound = cuts.iter().map(|cut| cut.bound(problem.objective())).sum();
    let findings = Findings { bound, cuts, worst };
    if scanner.posts {
        worker.announce(|| Report::Cuts { findings: findings.clone(), last });
    }
    findings
}

/// Scans overlapping tiles, on lines `stride` cells apart.
async fn scan_tiles(
    problem: &Problem,
    scanner: &mut Scanner<'_>,
    stride: u32,
    worker: &mut Worker,
) {
    let design = problem.design();
    let (sides, step, span) = (sides(design), stride * TILE_STEP, stride * TILE_LINES);
    let [across, up] = sides.map(|side| side.div_ceil(step));
    let shift = step.ilog2();
    let holding = |at: u32| (at + step).saturating_sub(span) >> shift..(at >> shift) + 1;
    let mut tiles = vec![Vec::new(); (across * up) as usize];
    for net in problem.scan_nets() {
        let (pins, _) = problem.scan_net(net);
        for &GridCell { x, y } in pins.iter().filter(|_| pins.len() > 1) {
            for tile in holding(y).flat_map(|row| holding(x).map(move |at| row * across + at)) {
                let nets = &mut tiles[tile as usize];
                if worker.owns(tile as usize) && nets.last() != Some(&net) {
                    nets.push(net);
                }
            }
        }
        worker.spend(NET_STEPS + PIN_STEPS * pins.len()).await;
    }
    for (tile, nets) in (0..).zip(tiles).filter(|(_, nets)| !nets.is_empty()) {
        let corner = [tile % across * step, tile / across * step];
        let within =
            |axis: usize| lines_between(corner[axis], sides[axis].min(corner[axis] + span), stride);
        scanner.scan([0, 1].map(within), nets.into_iter(), false, worker).await;
    }
}

fn sides(design: &RoutingDesign) -> [u32; 2] {
    [design.grid().columns(), design.grid().rows()]
}

/// A plain count, to compare with the scan's.
fn nets_across(design: &RoutingDesign, window: Window) -> u64 {
    (0..design.net_count()).map(|net| tracks_across(design, NetId::new(net), window)).sum()
}

/// The tracks that one net must take across a window's border.
pub fn tracks_across(design: &RoutingDesign, net: NetId, window: Window) -> u64 {
    // For each pin, 1 if it lies inside, 2 if outside, and 3 if on both sides.
    let side = |at: LayerCell| 2 - u8::from(window.contains(at.cell));
    let sides = design.pins(net).map(|pin| pin.map(side).fold(0, |a, b| a | b));
    let crosses = sides.fold(0, |seen, sides| seen | 1 << sides) == 0b110;
    u64::from(crosses) * u64::from(design.tracks(net))
}

/// Grid lines from `from` to `to`, both included.
fn lines_between(from: u32, to: u32, stride: u32) -> Vec<u32> {
    (from..to).step_by(stride as usize).chain([to]).collect()
}

/// The window's own lines, and some within about `range` of them.
fn lines_near(window: Window, range: u32, sides: [u32; 2]) -> [Vec<u32>; 2] {
    let (corners, stride) = (window.corners(), range.div_ceil(SCALE_RATIO));
    [0, 1].map(|axis| {
        let round = |line: u32| {
            (0..=2 * SCALE_RATIO)
                .map(move |at| (line + at * stride).saturating_sub(SCALE_RATIO * stride))
        };
        let both = round(corners[axis]).chain(round(corners[axis + 2] + 1));
        let mut near: Vec<u32> = both.map(|line| line.min(sides[axis])).collect();
        near.sort_unstable();
        near.dedup();
        near
    })
}
