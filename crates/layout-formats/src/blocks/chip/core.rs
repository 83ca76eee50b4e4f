//! The core: the part of the die that the rows cover, in which macros must lie.

use std::collections::BTreeSet;

use layout_core::{Point, Rect};

use super::areas::{outline, shared, total_area, uncovered};
use super::sites::{self, Lines, Row};
use crate::Warning;
use crate::blocks::draft::{BlockDraft, Corner};

/// With more gaps between the rows than this, their bounding box is the core.
const MOST_GAPS: usize = 256;

/// A movable macro, as far as it bears on the core.
pub struct MacroBox {
    /// Its width and height in each way that it may be turned.
    pub sizes: Vec<[i64; 2]>,
    /// Where the file has it.
    pub placed: Option<Rect>,
}

pub struct Core {
    pub frame: Rect,
    /// What is no part of the core, within its frame.
    pub blocked: Vec<Rect>,
    pub grid: [Lines; 2],
}

impl Core {
    /// The core of `rows`, within the pieces of `die` if there are any. `None` if there are no rows,
    /// or they cannot hold one of the macros.
    pub fn new(
        rows: &[Row],
        die: &[Rect],
        macros: &[MacroBox],
        warnings: &mut Vec<Warning>,
    ) -> Option<Self> {
        let (grid, off_grid) = sites::grid(rows)?;
        let mut warn = |text: String| warnings.push(Warning::new(None, text));
        let Some(mut core) = Self::bounding(rows, die, grid).filter(|core| core.holds(macros))
        else {
            warn("the rows are ignored, since their core cannot hold one of the macros".into());
            return None;
        };
        let covered = rows.iter().map(Row::bounds).chain(core.blocked.iter().copied());
        let gaps = uncovered(core.frame, covered).filter(|gaps| gaps.len() <= MOST_GAPS);
        let exact = gaps.map(|gaps| {
            let is_cut = |gap: &Rect| {
                macros.iter().filter_map(|own| own.placed).any(|own| shared(own, *gap).is_some())
            };
            let (cuts, gaps) = split_connected(gaps, is_cut);
            (cuts, Self { blocked: [&core.blocked[..], &gaps].concat(), ..core })
        });
        let is_enough = |exact: &Self| {
            exact.blocked.len() == core.blocked.len()
                || (exact.has_area(macros) && exact.holds(macros))
        };
        match exact.filter(|(_, exact)| is_enough(exact)) {
            Some((cuts, exact)) => {
                core = exact;
                if !cuts.is_empty() {
                    warn("the rows are cut round movable macros; cut them anew afterwards".into());
                }
            }
            None => {
                warn("macros may cover the gaps between rows, which are too many to avoid".into())
            }
        }
        if off_grid > 0 {
            warn(format!("{off_grid} rows are off the grid of the others, on which macros lie"));
        }
        Some(core)
    }

    /// The rows' bounding box, within the die.
    fn bounding(rows: &[Row], die: &[Rect], grid: [Lines; 2]) -> Option<Self> {
        let frame = rows.iter().map(Row::bounds).reduce(Rect::hull)?;
        if die.is_empty() {
            return Some(Self { frame, blocked: Vec::new(), grid });
        }
        let frame = die.iter().filter_map(|&piece| shared(piece, frame)).reduce(Rect::hull)?;
        Some(Self { frame, blocked: uncovered(frame, die.iter().copied())?, grid })
    }

    fn has_area(&self, macros: &[MacroBox]) -> bool {
        let sizes = macros.iter().filter_map(|own| own.sizes.first());
        let area: f64 = sizes.map(|&[width, height]| width as f64 * height as f64).sum();
        area + total_area(&self.blocked) <= self.frame.area() as f64
    }

    /// Whether each macro has a place on the grid, if it is alone.
    fn holds(&self, macros: &[MacroBox]) -> bool {
        let mut rising = self.blocked.clone();
        rising.sort_unstable_by_key(Rect::y0);
        let [across, up] = self.grid;
        let fits_at = |x: i64, [width, height]: [i64; 2]| {
            let mut y = up.up(self.frame.y0());
            for rect in rising.iter().filter(|rect| rect.x0() < x + width && x < rect.x1()) {
                y = if rect.y0() < y + height { y.max(up.up(rect.y1())) } else { y };
            }
            x + width <= self.frame.x1() && y + height <= self.frame.y1()
        };
        let lefts = [self.frame.x0()].into_iter().chain(rising.iter().map(Rect::x1));
        let fits = |&size: &[i64; 2]| lefts.clone().any(|left| fits_at(across.up(left), size));
        let distinct: BTreeSet<_> = macros.iter().map(|own| &own.sizes).collect();
        distinct.into_iter().all(|sizes| sizes.iter().any(fits))
    }

    /// Makes it the draft's die. Its holes become keep-outs, and so do its notches if it is not one
    /// piece. `corner` gives a point in the file's units.
    pub fn add_to(&self, draft: &mut BlockDraft, corner: impl Fn(Point) -> Corner) {
        let frame = self.frame.corners();
        let is_at_edge = |rect: &Rect| (0..4).any(|side| rect.corners()[side] == frame[side]);
        let (notches, holes) = split_connected(self.blocked.clone(), is_at_edge);
        let (corners, keep_outs) = match uncovered(self.frame, notches).and_then(|it| outline(&it))
        {
            Some(corners) => (corners, &holes),
            None => (outline(&[self.frame]).unwrap_or_default(), &self.blocked),
        };
        draft.die = Some(corners.into_iter().map(&corner).collect());
        draft.keep_outs.extend(keep_outs.iter().map(|rect| {
            [(rect.x0(), rect.y0()), (rect.x1(), rect.y1())].map(|end| corner(end.into()))
        }));
    }
}

/// The rectangles that a chain of touching ones joins to a seed, and the others.
fn split_connected(mut rest: Vec<Rect>, is_seed: impl Fn(&Rect) -> bool) -> (Vec<Rect>, Vec<Rect>) {
    let (mut joined, mut next) = (Vec::from_iter(rest.extract_if(.., |rect| is_seed(rect))), 0);
    while let Some(&own) = joined.get(next) {
        let reach = Rect::new(own.x0() - 1, own.y0() - 1, own.x1() + 1, own.y1() + 1);
        joined.extend(rest.extract_if(.., |other| shared(reach, *other).is_some()));
        next += 1;
    }
    (joined, rest)
}
