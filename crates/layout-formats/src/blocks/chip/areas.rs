//! Areas that are made of rectangles.

use std::cmp::Reverse;

use layout_core::{Point, Polygon, Rect};

/// The most rectangles whose union is traced.
const MOST_RECTANGLES: usize = 256;
/// A sweep gives up once it has looked at so many rectangles, which only a hostile file brings about.
const MOST_STEPS: usize = 1 << 22;

/// What two rectangles share, if it has any area.
pub fn shared(a: Rect, b: Rect) -> Option<Rect> {
    let [x0, y0] = [0, 1].map(|side| a.corners()[side].max(b.corners()[side]));
    let [x1, y1] = [2, 3].map(|side| a.corners()[side].min(b.corners()[side]));
    (x0 < x1 && y0 < y1).then(|| Rect::new(x0, y0, x1, y1))
}

pub fn total_area(rects: &[Rect]) -> f64 {
    rects.iter().map(|rect| rect.area() as f64).sum()
}

/// The rest of `frame`, as disjoint rectangles that are as wide as they can be. `None` if that is
/// too intricate to find.
pub fn uncovered(frame: Rect, covered: impl IntoIterator<Item = Rect>) -> Option<Vec<Rect>> {
    let mut waiting: Vec<Rect> = covered.into_iter().filter_map(|it| shared(it, frame)).collect();
    waiting.sort_unstable_by_key(|rect| Reverse(rect.y0()));
    let mut levels: Vec<i64> =
        waiting.iter().chain([&frame]).flat_map(|rect| [rect.y0(), rect.y1()]).collect();
    levels.sort_unstable();
    levels.dedup();
    let (mut rest, mut crossing, mut steps) = (Vec::<Rect>::new(), Vec::<Rect>::new(), 0);
    // The rectangles of `rest` that reach the band, from left to right.
    let mut open: Vec<usize> = Vec::new();
    for band in levels.windows(2) {
        crossing.retain(|rect| rect.y1() > band[0]);
        crossing.extend(std::iter::from_fn(|| waiting.pop_if(|rect| rect.y0() == band[0])));
        crossing.sort();
        steps += crossing.len();
        if steps > MOST_STEPS {
            return None;
        }
        let (below, mut from) = (std::mem::take(&mut open), frame.x0());
        let spans = crossing.iter().map(|rect| (rect.x0(), rect.x1()));
        for (to, next) in spans.chain([(frame.x1(), frame.x1())]) {
            if from < to {
                let span = |&index: &usize| (rest[index].x0(), rest[index].x1());
                let index = below.binary_search_by_key(&(from, to), span).map(|at| below[at]);
                let piece = Rect::new(from, band[0], to, band[1]);
                open.push(index.unwrap_or(rest.len()));
                match index {
                    Ok(index) => rest[index] = rest[index].hull(piece),
                    Err(_) => rest.push(piece),
                }
            }
            from = from.max(next);
        }
    }
    Some(rest)
}

/// The outline of the union, if that is one piece without holes.
pub fn outline(rects: &[Rect]) -> Option<Vec<Point>> {
    if rects.is_empty() || rects.len() > MOST_RECTANGLES {
        return None;
    }
    let [xs, ys] = [0, 1].map(|axis| {
        let mut lines: Vec<i64> =
            rects.iter().flat_map(|r| [r.corners()[axis], r.corners()[axis + 2]]).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    });
    // Tile (i, j) lies below and to the left of lines i and j, so empty tiles frame the rest.
    let mut filled = vec![vec![false; ys.len() + 1]; xs.len() + 1];
    let tiles = |lines: &[i64], from, to| {
        lines.partition_point(|&at| at <= from)..lines.partition_point(|&at| at <= to)
    };
    for rect in rects {
        let rows = tiles(&ys, rect.y0(), rect.y1());
        filled[tiles(&xs, rect.x0(), rect.x1())]
            .iter_mut()
            .for_each(|c| c[rows.clone()].fill(true));
    }
    // From each crossing of lines, the steps along a border that has the inside on its left.
    let steps = |(i, j): (usize, usize)| {
        let round = [filled[i + 1][j + 1], filled[i][j + 1], filled[i][j], filled[i + 1][j]];
        let to = [(i + 1, j), (i, j + 1), (i.wrapping_sub(1), j), (i, j.wrapping_sub(1))];
        (0..4).filter(move |&way| round[way] && !round[(way + 3) % 4]).map(move |way| to[way])
    };
    let crossings = (0..xs.len()).flat_map(|i| (0..ys.len()).map(move |j| (i, j)));
    let length: usize = crossings.clone().map(|at| steps(at).count()).sum();
    let first = crossings.into_iter().find(|&at| steps(at).count() > 0)?;
    let (mut at, mut corners) = (first, Vec::new());
    while corners.is_empty() || at != first {
        corners.push((at.0 as i64, at.1 as i64));
        at = steps(at).next().filter(|_| steps(at).count() == 1)?;
    }
    let whole = (corners.len() == length).then(|| Polygon::new(corners).ok())??;
    Some(
        whole.corners().iter().map(|at| Point::new(xs[at.x as usize], ys[at.y as usize])).collect(),
    )
}
