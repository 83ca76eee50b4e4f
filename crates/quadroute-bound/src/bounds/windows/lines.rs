//! The grid lines on which the whole grid is scanned. Line i lies before cell i.

use layout_core::collections::paced;

use crate::search::Worker;
use crate::tuning::windows::{
    FEWEST_LINES, MOST_LINES, MOST_PIN_VISITS, MOST_WINDOWS, WINDOWS_FOR_A_PIN,
};
use crate::{Objective, Problem};

/// The steps of marking the lines next to a cell.
const MARK_STEPS: usize = 2;

/// Every line, if the scan can afford that.
pub fn all(problem: &Problem, sides: [u32; 2]) -> Option<[Vec<u32>; 2]> {
    can_afford(problem, sides.map(|side| side + 1)).then(|| sides.map(|side| (0..=side).collect()))
}

/// The lines that hold a best window, if the scan can afford them all.
///
/// A side that is not next to a pin, to an edge with its own capacity or to the rim can move inwards.
/// That keeps the nets that cross the border, and adds no track to it.
pub async fn sufficient(
    problem: &Problem,
    sides: [u32; 2],
    worker: &mut Worker,
) -> Option<[Vec<u32>; 2]> {
    let mut is_needed = sides.map(|side| vec![false; side as usize + 2]);
    let mut counts = [0; 2];
    let mut mark = |at: [u32; 2], lines: usize| {
        for axis in 0..2 {
            for line in &mut is_needed[axis][at[axis] as usize..][..lines] {
                counts[axis] += u32::from(!std::mem::replace(line, true));
            }
        }
        counts
    };
    mark([0, 0], 1);
    mark(sides, 1);
    for (index, net) in problem.scan_nets().enumerate() {
        let pins = problem.scan_net(net).0;
        let marked = pins.iter().map(|pin| mark([pin.x, pin.y], 2)).last();
        if index.is_power_of_two() && marked.is_some_and(|marked| !can_afford(problem, marked)) {
            return None;
        }
        worker.spend(MARK_STEPS * (1 + pins.len())).await;
    }
    if problem.objective() == Objective::Overflow {
        for (edge, _) in problem.design().grid().overrides() {
            mark([edge.from.x, edge.from.y], 3);
            worker.spend(MARK_STEPS).await;
        }
    }
    let mut lines = [Vec::new(), Vec::new()];
    for (axis, lines) in lines.iter_mut().enumerate() {
        paced::each(0..=sides[axis], |line| {
            lines.extend(is_needed[axis][line as usize].then_some(line))
        })
        .await;
    }
    can_afford(problem, lines.each_ref().map(|lines| lines.len() as u32)).then_some(lines)
}

/// As many evenly spaced lines as the scan can afford.
pub fn affordable(problem: &Problem, sides: [u32; 2]) -> [Vec<u32>; 2] {
    let longest = sides[0].max(sides[1]);
    let bins = |most: u32| {
        let scaled = |side: u32| (u64::from(side) * u64::from(most) / u64::from(longest)) as u32;
        sides.map(|side| scaled(side).max(FEWEST_LINES).min(side))
    };
    let most = (1..MOST_LINES).rfind(|&most| can_afford(problem, bins(most).map(|bins| bins + 1)));
    let bins = bins(most.unwrap_or(0));
    [0, 1].map(|axis| {
        let [side, bins] = [sides[axis], bins[axis]].map(u64::from);
        (0..=bins).map(|bin| (bin * side / bins) as u32).collect()
    })
}

/// Whether a scan on so many lines each way takes time in proportion to the pins.
fn can_afford(problem: &Problem, lines: [u32; 2]) -> bool {
    let [fewer, more] =
        [lines[0].min(lines[1]), lines[0].max(lines[1])].map(|lines| u64::from(lines - 1));
    let pins = problem.design().pin_count() as u64;
    more <= FEWEST_LINES.into()
        || (more <= MOST_LINES.into()
            && (fewer * more).pow(2) / 4 <= MOST_WINDOWS.min(WINDOWS_FOR_A_PIN * pins)
            && fewer * pins <= MOST_PIN_VISITS)
}
