//! Cells that walls cut into pieces.
//!
//! A *wall* is an area that is obstructed on every layer with tracks. A route may turn anywhere in a
//! cell, so the cell can stand for only one piece of its free space: the *main* piece, which holds
//! its middle, or else the largest. The others are *pockets*. No track through a pocket counts, and a
//! pin in one is reached from the nearest cells that it opens into.

use std::collections::BTreeMap;

use super::plane::{MAX_SHADOWS, TOO_MANY_SHADOWS};
use super::{Grid, GridCell, RoutingError, Tiling, Window};
use crate::Rect;

/// A cell whose walls have more rectangles than this counts as one piece.
const MOST_RECTANGLES: usize = 64;
/// A pin is followed through at most this many pockets.
const MOST_POCKETS: usize = 64;
/// The number of a cell's main piece.
const MAIN: usize = 0;

/// The free space of each cell that has a wall, as rectangles with the numbers of their pieces.
#[derive(Clone, Debug, Default)]
pub(super) struct Walls(BTreeMap<GridCell, Vec<(Rect, usize)>>);

impl Walls {
    /// `layers` has the obstructions of each layer with tracks.
    pub fn new(tiling: &Tiling, mut layers: Vec<&[Rect]>) -> Result<Self, RoutingError> {
        layers.sort_by_key(|obstructions| obstructions.len());
        let mut walls = BTreeMap::<GridCell, Vec<Rect>>::new();
        for (index, obstructions) in layers.into_iter().enumerate() {
            if obstructions.is_empty() || (index > 0 && walls.is_empty()) {
                return Ok(Self::default());
            }
            Grid::new(tiling.columns(), tiling.rows())?.dense_cells()?;
            let under = obstructions.iter().map(|rect| tiling.cells_under(rect));
            if under.clone().map(|[a, b]| a.len() * b.len()).fold(0, usize::saturating_add)
                > MAX_SHADOWS
            {
                return Err(TOO_MANY_SHADOWS);
            }
            let mut common = BTreeMap::<GridCell, Vec<Rect>>::new();
            for (rect, [columns, rows]) in obstructions.iter().zip(under) {
                for cell in columns.flat_map(|x| rows.clone().map(move |y| GridCell::new(x, y))) {
                    let whole = [area(tiling, cell)];
                    let before = if index == 0 {
                        Some(&whole[..])
                    } else {
                        walls.get(&cell).map(Vec::as_slice)
                    };
                    for part in before.into_iter().flatten().filter_map(|wall| overlap(wall, rect))
                    {
                        let own = common.entry(cell).or_default();
                        if own.len() <= MOST_RECTANGLES
                            && !own.iter().any(|wall| overlap(wall, &part) == Some(part))
                        {
                            own.push(part);
                        }
                    }
                }
            }
            common.retain(|_, own| own.len() <= MOST_RECTANGLES);
            walls = common;
        }
        Ok(Self(
            walls.into_iter().map(|(cell, own)| (cell, pieces(area(tiling, cell), &own))).collect(),
        ))
    }

    /// The rectangles of all pockets.
    pub fn pockets(&self) -> Vec<Rect> {
        self.0.values().flatten().filter(|free| free.1 != MAIN).map(|free| free.0).collect()
    }

    /// If `shape` lies in pockets of `cell` and not in its main piece, the cells that those open into.
    pub fn exits(&self, tiling: &Tiling, cell: GridCell, shape: &Rect) -> Vec<GridCell> {
        let touched =
            self.0.get(&cell).into_iter().flatten().filter(|free| touch(&free.0, shape) >= 0);
        let mut seen: Vec<(GridCell, usize)> = touched.map(|free| (cell, free.1)).collect();
        seen.sort_unstable();
        seen.dedup();
        let (mut exits, mut done) = (Vec::new(), 0);
        let is_shut_in = seen.first().is_some_and(|first| first.1 != MAIN);
        while is_shut_in && exits.is_empty() && done < seen.len().min(MOST_POCKETS) {
            let (from, piece) = seen[done];
            let pocket = self.0[&from].iter().filter(|free| free.1 == piece);
            let sides = [(1, 0), (0, 1), (-1, 0), (0, -1)];
            let next = sides.map(|(dx, dy)| {
                GridCell::new(from.x.wrapping_add_signed(dx), from.y.wrapping_add_signed(dy))
            });
            for next in
                next.into_iter().filter(|at| at.x < tiling.columns() && at.y < tiling.rows())
            {
                let whole = [(area(tiling, next), MAIN)];
                for &(beyond, its) in self.0.get(&next).map_or(&whole[..], Vec::as_slice) {
                    if !seen.contains(&(next, its))
                        && pocket.clone().any(|own| touch(&own.0, &beyond) > 0)
                    {
                        if its == MAIN { exits.push(next) } else { seen.push((next, its)) }
                    }
                }
            }
            done += 1;
        }
        exits.dedup();
        exits
    }
}

fn area(tiling: &Tiling, cell: GridCell) -> Rect {
    tiling.area_of(Window::new(cell.x, cell.y, cell.x, cell.y))
}

/// The corners of what two rectangles share, which are the wrong way round if that is nothing.
fn shared(a: &Rect, b: &Rect) -> [i64; 4] {
    [a.x0().max(b.x0()), a.y0().max(b.y0()), a.x1().min(b.x1()), a.y1().min(b.y1())]
}

/// The area that two rectangles share, if there is any.
fn overlap(a: &Rect, b: &Rect) -> Option<Rect> {
    let [x0, y0, x1, y1] = shared(a, b);
    (x0 < x1 && y0 < y1).then(|| Rect::new(x0, y0, x1, y1))
}

/// Positive if two rectangles share a stretch, 0 if a point, and negative if they are apart.
fn touch(a: &Rect, b: &Rect) -> i8 {
    let [x0, y0, x1, y1] = shared(a, b);
    if x1 < x0 || y1 < y0 { -1 } else { (x0 < x1 || y0 < y1).into() }
}

/// What `walls` leave free of a cell, in rectangles, each with the number of its connected piece.
fn pieces(cell: Rect, walls: &[Rect]) -> Vec<(Rect, usize)> {
    let mut levels: Vec<i64> =
        walls.iter().chain([&cell]).flat_map(|of| [of.y0(), of.y1()]).collect();
    levels.sort_unstable();
    levels.dedup();
    let mut walls = walls.to_vec();
    walls.sort_unstable();
    let (mut free, mut below) = (Vec::<(Rect, usize)>::new(), 0);
    for (low, high) in levels.windows(2).map(|slab| (slab[0], slab[1])) {
        let (first, mut left) = (free.len(), cell.x0());
        let spans = walls
            .iter()
            .filter(|of| of.y0() <= low && high <= of.y1())
            .map(|of| (of.x0(), of.x1()));
        for (from, to) in spans.chain([(cell.x1(), cell.x1())]) {
            free.extend((left < from).then(|| (Rect::new(left, low, from, high), free.len())));
            left = left.max(to);
        }
        let end = free.len();
        for (lower, upper) in
            (below..first).flat_map(|lower| (first..end).map(move |upper| (lower, upper)))
        {
            let (kept, joined) = (free[lower].1, free[upper].1);
            if kept != joined && touch(&free[lower].0, &free[upper].0) > 0 {
                free.iter_mut().filter(|of| of.1 == joined).for_each(|of| of.1 = kept);
            }
        }
        below = first;
    }
    let (x, y) = (cell.x0().midpoint(cell.x1()), cell.y0().midpoint(cell.y1()));
    let mut ranks = vec![(false, 0); free.len()];
    for (rect, piece) in &free {
        let (has_middle, size) = ranks[*piece];
        ranks[*piece] =
            (has_middle || touch(rect, &Rect::new(x, y, x, y)) >= 0, size + rect.area());
    }
    let main = (0..ranks.len()).max_by_key(|&piece| ranks[piece]);
    free.into_iter()
        .map(|(rect, piece)| (rect, if Some(piece) == main { MAIN } else { piece + 1 }))
        .collect()
}
