//! From a DEF's regions to what a packer knows: keep-outs, and one rectangle for a block to lie in.
//!
//! A fence without a movable macro is a keep-out. Any other fence is left out of the area that is
//! open to the blocks that do not belong to it. Where such an area is no rectangle, its blocks are
//! shared out among the largest rectangles within it, which are called windows here.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use layout_core::Rect;

use super::def_floorplan::{Region, RegionKind};
use crate::Warning;
use crate::blocks::chip::Lines;
use crate::blocks::chip::areas::{shared, uncovered};
use crate::blocks::chip::core::MacroBox;
use crate::error::quoted;

/// A guide takes macros until they fill this share of it, so that it never prevents a fit.
const MOST_GUIDE_FILL: f64 = 0.7;
/// A window with less than this share of the spare room gets no cells, as it may be a sliver.
const LEAST_SHARE_FOR_CELLS: f64 = 0.05;
/// So many of the largest obstacles count against the room of the windows.
const MOST_OBSTACLES: usize = 64;

/// A movable block.
pub(super) struct Member {
    pub block: usize,
    pub region: Option<usize>,
    pub area: f64,
    /// `None` for a standard cell.
    pub bounds: Option<MacroBox>,
}

struct Window {
    rect: Rect,
    /// Its part of the open area. Windows overlap, so this may be less than its own.
    room: f64,
    load: f64,
}

/// The rectangle of each member that needs one. `closed` says which regions are keep-outs, and
/// `obstacles` are all that blocks avoid within `frame`.
pub(super) fn confine(
    (frame, grid): (Rect, [Lines; 2]),
    mut obstacles: Vec<Rect>,
    (regions, closed): (&[Region<'_>], &[bool]),
    members: &[Member],
    warnings: &mut Vec<Warning>,
) -> Vec<(usize, Rect)> {
    obstacles.sort_unstable_by_key(|&rect| (Reverse(rect.area()), rect));
    obstacles.truncate(MOST_OBSTACLES);
    let fences_but = |own: Option<usize>| {
        let all = regions.iter().enumerate().filter(move |&(index, region)| {
            region.kind == RegionKind::Fence && !closed[index] && Some(index) != own
        });
        all.flat_map(|(_, region)| region.rects.iter().copied())
    };
    let mut members_of = BTreeMap::<_, Vec<&Member>>::new();
    members.iter().for_each(|member| members_of.entry(member.region).or_default().push(member));
    let (mut confined, mut others) = (Vec::new(), members_of.remove(&None).unwrap_or_default());
    let mut warn = |text: String| warnings.push(Warning::new(None, text));
    for (index, own) in members_of {
        let Some(region) = index.map(|index| &regions[index]) else { continue };
        let name = if region.name.is_empty() {
            "given by its corners".into()
        } else {
            quoted(region.name)
        };
        let hull = region.rects.iter().filter_map(|&it| shared(it, frame)).reduce(Rect::hull);
        let hull = hull.unwrap_or_default();
        let beside = uncovered(hull, region.rects.iter().copied()).unwrap_or(vec![hull]);
        let windows = windows(hull, beside.into_iter().chain(fences_but(index)), &obstacles);
        if windows.len() > 1 {
            warn(format!(
                "the region {name} is no rectangle, so each of its blocks is held to one within it"
            ));
        }
        let left_out =
            share_out((windows, grid), own, region.kind == RegionKind::Guide, &mut confined);
        if !left_out.is_empty() {
            warn(format!("the guide {name} has no room for {} of its components", left_out.len()));
        }
        others.extend(left_out);
    }
    if !others.is_empty() && fences_but(None).any(|fence| shared(fence, frame).is_some()) {
        let windows = windows(frame, fences_but(None), &obstacles);
        if windows.len() > 1 {
            warn("each block outside the fences is held to one rectangle beside them".into());
        }
        share_out((windows, grid), others, false, &mut confined);
    }
    confined.sort_unstable();
    confined
}

/// Rectangles in `frame` that avoid `forbidden` and cannot grow, enough to cover all the rest.
fn windows(frame: Rect, forbidden: impl Iterator<Item = Rect>, obstacles: &[Rect]) -> Vec<Window> {
    let forbidden: Vec<Rect> = forbidden.filter_map(|rect| shared(rect, frame)).collect();
    let grown = |rect: Rect, axis: usize| {
        let (mut own, limits) = (rect.corners(), frame.corners());
        let (low, high, other) = (own[axis], own[axis + 2], 1 - axis);
        (own[axis], own[axis + 2]) = (limits[axis], limits[axis + 2]);
        for bar in forbidden.iter().map(Rect::corners) {
            if bar[other] < own[other + 2] && own[other] < bar[other + 2] {
                own[axis] =
                    if bar[axis + 2] <= low { own[axis].max(bar[axis + 2]) } else { own[axis] };
                own[axis + 2] =
                    if bar[axis] >= high { own[axis + 2].min(bar[axis]) } else { own[axis + 2] };
            }
        }
        Rect::from(own)
    };
    let mut rooms = BTreeMap::<Rect, f64>::new();
    for piece in uncovered(frame, forbidden.iter().chain(obstacles).copied()).unwrap_or_default() {
        for first in 0..2 {
            *rooms.entry(grown(grown(piece, first), 1 - first)).or_default() +=
                piece.area() as f64 / 2.0;
        }
    }
    rooms.into_iter().map(|(rect, room)| Window { rect, room, load: 0.0 }).collect()
}

/// Gives each member a window, and returns those that a guide has no room for. A member of another
/// region gets one even if it is too small, for the packer to say so.
fn share_out<'a>(
    (mut windows, grid): (Vec<Window>, [Lines; 2]),
    members: Vec<&'a Member>,
    is_guide: bool,
    confined: &mut Vec<(usize, Rect)>,
) -> Vec<&'a Member> {
    let largest = windows.iter().map(|it| it.rect).max_by_key(Rect::area).unwrap_or_default();
    let (mut macros, mut cells): (Vec<_>, Vec<_>) =
        members.into_iter().partition(|member| member.bounds.is_some());
    macros.sort_by(|a, b| b.area.total_cmp(&a.area));
    let mut left_out = Vec::new();
    for member in macros {
        match window_for(&mut windows, grid, member, is_guide) {
            Some(window) => {
                window.load += member.area;
                confined.push((member.block, window.rect));
            }
            None if is_guide => left_out.push(member),
            None => confined.push((member.block, largest)),
        }
    }
    let spare = |window: &Window| (window.room - window.load).max(0.0);
    let all_spare: f64 = windows.iter().map(spare).sum();
    let area: f64 = cells.iter().map(|cell| cell.area).sum();
    if is_guide && area > all_spare {
        left_out.append(&mut cells);
    }
    // A file lists cells module by module, so each window gets one run of them.
    windows.retain(|window| spare(window) > LEAST_SHARE_FOR_CELLS * all_spare);
    let (fill, mut next) = (area / windows.iter().map(spare).sum::<f64>(), windows.iter());
    let (mut rect, mut left) = (largest, 0.0);
    for cell in cells {
        if left <= 0.0
            && let Some(window) = next.next()
        {
            (rect, left) = (window.rect, left + fill * spare(window));
        }
        left -= cell.area;
        confined.push((cell.block, rect));
    }
    left_out
}

/// Of the windows that hold a macro, the one that it lies in already, or else the least full.
fn window_for<'a>(
    windows: &'a mut [Window],
    [across, up]: [Lines; 2],
    member: &Member,
    is_guide: bool,
) -> Option<&'a mut Window> {
    let bounds = member.bounds.as_ref()?;
    let fill = |window: &Window| (window.load + member.area) / window.room;
    let holds = |window: &&mut Window| {
        let [x0, y0, x1, y1] = window.rect.corners();
        let (width, height) = (x1 - across.up(x0), y1 - up.up(y0));
        bounds.sizes.iter().any(|size| size[0] <= width && size[1] <= height)
            && (!is_guide || window.load == 0.0 || fill(window) <= MOST_GUIDE_FILL)
    };
    let cost = |window: &Window| {
        let lies_in = bounds.placed.is_some_and(|own| own.hull(window.rect) == window.rect);
        let has_room = window.load + member.area <= window.rect.area() as f64;
        if lies_in && has_room { 0.0 } else { fill(window) }
    };
    windows.iter_mut().filter(holds).min_by(|a, b| cost(a).total_cmp(&cost(b)))
}
