use std::cmp::Reverse;

use layout_core::{Point, Rect};

/// A length or a position on each axis: x, then y.
pub type Pair = [i64; 2];

/// A rectangle whose sides are indexed by axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct AxisRect {
    pub low: Pair,
    pub high: Pair,
}

impl AxisRect {
    /// The rectangle from (0, 0) to `size`.
    #[inline]
    pub fn sized(size: Pair) -> Self {
        Self { low: [0, 0], high: size }
    }

    /// `rect`, as seen from `origin`.
    pub fn of(rect: Rect, origin: Point) -> Self {
        Self { low: [rect.x0(), rect.y0()], high: [rect.x1(), rect.y1()] }
            .moved([-origin.x, -origin.y])
    }

    #[inline]
    pub fn moved(self, [x, y]: Pair) -> Self {
        Self { low: [self.low[0] + x, self.low[1] + y], high: [self.high[0] + x, self.high[1] + y] }
    }

    /// With a margin to the right and above.
    pub fn grown(self, margin: i64) -> Self {
        Self { high: self.high.map(|side| side + margin), ..self }
    }

    /// With margins at its lower left and at its upper right.
    #[inline]
    pub fn padded(self, [low, high]: [Pair; 2]) -> Self {
        Self {
            low: [self.low[0] - low[0], self.low[1] - low[1]],
            high: [self.high[0] + high[0], self.high[1] + high[1]],
        }
    }

    #[inline]
    pub fn size(&self) -> Pair {
        [self.high[0] - self.low[0], self.high[1] - self.low[1]]
    }

    /// With every side divided by `unit`.
    pub fn in_units(self, unit: i64) -> Self {
        Self { low: self.low.map(|side| side / unit), high: self.high.map(|side| side / unit) }
    }

    /// Whether the two share more than an edge.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }

    pub fn contains(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    #[inline]
    pub fn shared_area(&self, other: &Self) -> f64 {
        let shared = |axis: usize| {
            (self.high[axis].min(other.high[axis]) - self.low[axis].max(other.low[axis])).max(0)
        };
        shared(0) as f64 * shared(1) as f64
    }

    /// What the two share, if it has any area.
    pub fn common_part(&self, other: &Self) -> Option<Self> {
        let low = [0, 1].map(|axis| self.low[axis].max(other.low[axis]));
        let high = [0, 1].map(|axis| self.high[axis].min(other.high[axis]));
        (low[0] < high[0] && low[1] < high[1]).then_some(Self { low, high })
    }

    pub fn area(&self) -> u128 {
        (self.high[0] - self.low[0]) as u128 * (self.high[1] - self.low[1]) as u128
    }
}

/// Cuts the union of `pieces` at the left and right side of each, and visits the columns from left
/// to right, each as disjoint slabs from the bottom up. Returns how many pieces it cut in all, which
/// may be quadratic.
pub fn for_each_column(pieces: &[AxisRect], mut visit: impl FnMut(&[AxisRect])) -> usize {
    let mut xs: Vec<i64> = pieces.iter().flat_map(|piece| [piece.low[0], piece.high[0]]).collect();
    xs.sort_unstable();
    xs.dedup();
    let mut ahead = pieces.to_vec();
    ahead.sort_unstable_by_key(|piece| Reverse(piece.low));
    let (mut crossing, mut column, mut cuts) = (Vec::<AxisRect>::new(), Vec::<AxisRect>::new(), 0);
    for pair in xs.windows(2) {
        let (left, right) = (pair[0], pair[1]);
        while let Some(piece) = ahead.pop_if(|piece| piece.low[0] <= left) {
            crossing.insert(crossing.partition_point(|other| other.low[1] < piece.low[1]), piece);
        }
        crossing.retain(|piece| right <= piece.high[0]);
        cuts += crossing.len();
        column.clear();
        for piece in &crossing {
            match column.last_mut() {
                Some(last) if last.high[1] >= piece.low[1] => {
                    last.high[1] = last.high[1].max(piece.high[1]);
                }
                _ => column
                    .push(AxisRect { low: [left, piece.low[1]], high: [right, piece.high[1]] }),
            }
        }
        if !column.is_empty() {
            visit(&column);
        }
    }
    cuts
}

/// Slabs, taken column by column. One that continues a slab of the column before is joined to it,
/// which keeps their number linear in the corners.
#[derive(Default)]
pub struct JoinedSlabs {
    pub slabs: Vec<AxisRect>,
    /// Those that reach into the latest column, and into the one before.
    latest: Vec<usize>,
    before: Vec<usize>,
}

impl JoinedSlabs {
    /// Adds the next column, from the bottom up.
    pub fn add(&mut self, column: impl IntoIterator<Item = AxisRect>) {
        std::mem::swap(&mut self.latest, &mut self.before);
        self.latest.clear();
        let mut before = self.before.iter().copied().peekable();
        for slab in column {
            while before.next_if(|&old| self.slabs[old].low[1] < slab.low[1]).is_some() {}
            let is_continued = |&old: &usize| {
                let AxisRect { low, high } = self.slabs[old];
                low[1] == slab.low[1] && high == [slab.low[0], slab.high[1]]
            };
            let index = before.next_if(is_continued).unwrap_or(self.slabs.len());
            match self.slabs.get_mut(index) {
                Some(old) => old.high = slab.high,
                None => self.slabs.push(slab),
            }
            self.latest.push(index);
        }
    }
}

/// The union of `pieces` as disjoint slabs, in the order of their lower left corners.
pub fn slabs(pieces: &[AxisRect]) -> Vec<AxisRect> {
    let mut union = JoinedSlabs::default();
    for_each_column(pieces, |column| union.add(column.iter().copied()));
    union.slabs
}

/// What is left of the box from (0, 0) to `size` without `pieces`, which must touch each of its columns.
pub fn complement(pieces: &[AxisRect], size: Pair) -> Vec<AxisRect> {
    let mut rest = JoinedSlabs::default();
    for_each_column(pieces, |column| {
        let (left, right) = (column[0].low[0], column[0].high[0]);
        let floors = std::iter::once(0).chain(column.iter().map(|slab| slab.high[1]));
        let ceilings = column.iter().map(|slab| slab.low[1]).chain([size[1]]);
        let spans = floors.zip(ceilings).filter(|(floor, ceiling)| floor < ceiling);
        rest.add(spans.map(|(y0, y1)| AxisRect { low: [left, y0], high: [right, y1] }));
    });
    rest.slabs
}

/// The least rectangle that holds `points`.
pub fn span(points: impl Iterator<Item = Pair>) -> Option<AxisRect> {
    points.map(|point| AxisRect { low: point, high: point }).reduce(|a, b| AxisRect {
        low: [0, 1].map(|axis| a.low[axis].min(b.low[axis])),
        high: [0, 1].map(|axis| a.high[axis].max(b.high[axis])),
    })
}

/// Of the least rectangle that holds `points`.
pub fn half_perimeter(points: impl Iterator<Item = Pair>) -> u128 {
    span(points).map_or(0, |AxisRect { low, high }| (high[0] - low[0] + high[1] - low[1]) as u128)
}

#[cfg(test)]
mod tests {
    use layout_core::Stream;

    use super::*;

    #[test]
    fn slabs_and_their_complement_cover_each_cell_once() {
        let mut stream = Stream::new(0, 0);
        for count in 0..200 {
            let mut pair = || [(); 2].map(|()| 1 + stream.below(6) as i64);
            let mut pieces = vec![AxisRect::sized([12, 1])];
            pieces.extend((0..count % 12).map(|_| AxisRect::sized(pair()).moved(pair())));
            let (union, rest) = (slabs(&pieces), complement(&pieces, [12, 12]));
            for cell in (0..144).map(|at| AxisRect::sized([1, 1]).moved([at % 12, at / 12])) {
                let over = |set: &[AxisRect]| set.iter().filter(|r| r.overlaps(&cell)).count();
                let covered = over(&pieces).min(1);
                assert_eq!((over(&union), over(&rest)), (covered, 1 - covered));
            }
        }
    }

    #[test]
    fn teeth_of_many_lengths_stay_whole() {
        let tooth = |index: i64| AxisRect::sized([1 + index, 1]).moved([0, 2 * index]);
        let teeth: Vec<AxisRect> = (0..250).map(tooth).collect();
        assert_eq!(slabs(&teeth), teeth);
    }
}
