//! Shortest trees of four to nine pins, by look-up.
//!
//! A tree on the Hanan grid crosses each gap between two neighbouring lines some number of times,
//! and its length is the sum of the gaps times those counts. Which vectors of counts can be the
//! shortest depends only on the order of the pins along the two axes (Chu and Wong's potentially
//! optimal wirelength vectors). Two facts keep the table of them small:
//!
//! - The outermost gap on each side is crossed once, by the outermost pin on its way in. So n pins
//!   lie on an *inner grid* of n - 2 lines each way, and the order of the two pins on each of its
//!   sides does not matter.
//! - The eight turned and mirrored images of a pattern of pins are one *class*.
//!
//! `generate.rs` makes the file for each number of pins. Its numbers are little-endian.
//!
//! | Part | Holds |
//! |---|---|
//! | For each [`pattern_number`], 2 bytes | The class times 8, plus the [`Symmetry`] that leads to it |
//! | For each class, 4 bytes | Where its trees start in the file |
//! | For each class | The number of its trees in 1 byte, their vectors, and their Steiner points |
//! | A vector, 3 bytes | For each inner gap, across and then up, its crossings less one in 2 bits |
//! | A Steiner point, 1 byte | Its inner lines as x + 8 y, plus [`LAST`] on a tree's last |

#[cfg(test)]
mod generate;
#[cfg(test)]
mod tests;

use layout_core::Point;

/// The most pins that have a table.
pub const MOST_PINS: usize = 9;

static FILES: [&[u8]; MOST_PINS - 3] = [
    include_bytes!("4.bin"),
    include_bytes!("5.bin"),
    include_bytes!("6.bin"),
    include_bytes!("7.bin"),
    include_bytes!("8.bin"),
    include_bytes!("9.bin"),
];

/// Marks the last Steiner point of a tree.
const LAST: u8 = 0x80;
/// Stands alone for a tree without Steiner points.
const NO_POINTS: u8 = 0xff;

/// Bit 0 mirrors x and bit 1 mirrors y. Then bit 2 swaps the axes.
#[derive(Clone, Copy)]
struct Symmetry(usize);

impl Symmetry {
    /// The class's axis that stands for this one of the net.
    fn axis(self, axis: usize) -> usize {
        axis ^ (self.0 >> 2 & 1)
    }

    /// The image of one of `count` lines or gaps along the net's `axis`. It is its own inverse.
    fn mirror(self, axis: usize, index: usize, count: usize) -> usize {
        if self.0 >> axis & 1 == 1 { count - 1 - index } else { index }
    }
}

const fn pattern_count(pins: usize) -> usize {
    if pins == 4 { 6 } else { pins * pattern_count(pins - 1) }
}

/// Numbers the pins' columns, listed from the lowest pin up, by their Lehmer code. The order of the
/// first two and of the last two is left out.
#[inline]
fn pattern_number(columns: &[usize]) -> usize {
    const ONES: u64 = 0x1111_1111_1111_1111;
    let (low, high) = (columns[0].min(columns[1]), columns[0].max(columns[1]));
    let mut number = high * (high - 1) / 2 + low;
    // Each column's four bits count the columns to its left that have been listed.
    let mut listed = (ONES << 4 << (4 * low)) + (ONES << 4 << (4 * high));
    for (row, &column) in columns.iter().enumerate().take(columns.len() - 2).skip(2) {
        number = number * (columns.len() - row) + column - (listed >> (4 * column) & 15) as usize;
        listed += ONES << 4 << (4 * column);
    }
    number
}

/// Each value's place in rising order. Counting has no branch to mispredict, as sorting has.
#[inline(always)]
fn ranks<const N: usize>(values: [i64; N]) -> [usize; N] {
    let mut ranks: [usize; N] = std::array::from_fn(|index| index);
    for later in 1..N {
        for earlier in 0..later {
            let is_inverted = usize::from(values[later] < values[earlier]);
            ranks[earlier] += is_inverted;
            ranks[later] -= is_inverted;
        }
    }
    ranks
}

/// The shortest of a class's trees, for one net.
struct Shortest<const N: usize> {
    length: u64,
    /// The pins' sorted coordinates on each axis.
    lines: [[i64; N]; 2],
    symmetry: Symmetry,
    /// The Steiner points of the class's trees, and this tree's number among those.
    steiner_points: &'static [u8],
    number: usize,
}

impl<const N: usize> Shortest<N> {
    #[inline(always)]
    fn of(pins: &[Point]) -> Self {
        let (pins, file) = (&pins[..N], FILES[N - 4]);
        let across = ranks::<N>(std::array::from_fn(|pin| pins[pin].x));
        let up = ranks::<N>(std::array::from_fn(|pin| pins[pin].y));
        let (mut lines, mut columns) = ([[0; N]; 2], [0; N]);
        for (pin, at) in pins.iter().enumerate() {
            (lines[0][across[pin]], lines[1][up[pin]], columns[up[pin]]) =
                (at.x, at.y, across[pin]);
        }
        let (patterns, starts) = file.split_at(2 * const { pattern_count(N) });
        let entry =
            usize::from(u16::from_le_bytes(patterns.as_chunks().0[pattern_number(&columns)]));
        let start = u32::from_le_bytes(starts.as_chunks().0[entry >> 3]) as usize;
        let (vectors, steiner_points) = file[start + 1..].split_at(3 * usize::from(file[start]));

        let (symmetry, inner, mut gaps) = (Symmetry(entry & 7), N - 3, [[0; N]; 2]);
        for (axis, lines) in lines.iter().enumerate() {
            for gap in 0..inner {
                gaps[symmetry.axis(axis)][symmetry.mirror(axis, gap, inner)] =
                    (lines[gap + 2] - lines[gap + 1]) as u64;
            }
        }
        let mut least = u64::MAX;
        for (number, &[low, middle, high]) in vectors.as_chunks().0.iter().enumerate() {
            let (counts, mut extra) = (u64::from(u32::from_le_bytes([low, middle, high, 0])), 0);
            for gap in 0..2 * inner {
                extra += gaps[gap / inner][gap % inner] * (counts >> (2 * gap) & 3);
            }
            least = least.min(extra << 8 | number as u64);
        }
        let half_perimeter = lines[0][N - 1] - lines[0][0] + lines[1][N - 1] - lines[1][0];
        let (length, number) = (half_perimeter as u64 + (least >> 8), least as u8 as usize);
        Self { length, lines, symmetry, steiner_points, number }
    }

    fn length(pins: &[Point]) -> u64 {
        Self::of(pins).length
    }

    fn steiner_points(pins: &[Point], add: &mut dyn FnMut(Point)) {
        let Self { lines, symmetry, steiner_points, number, .. } = Self::of(pins);
        let inside = |axis: usize, at: i64| at.clamp(lines[axis][1], lines[axis][N - 2]);
        pins.iter().for_each(|pin| add(Point::new(inside(0, pin.x), inside(1, pin.y))));
        let own = steiner_points.split_inclusive(|&point| point >= LAST).nth(number);
        for &point in own.into_iter().flatten().filter(|&&point| point != NO_POINTS) {
            let [x, y] = [0, 1].map(|axis| {
                let line = usize::from(point >> (3 * symmetry.axis(axis)) & 7);
                lines[axis][1 + symmetry.mirror(axis, line, N - 2)]
            });
            add(Point::new(x, y));
        }
    }
}

/// The length of a shortest tree on up to [`MOST_PINS`] pins, which may coincide.
#[inline]
pub fn length(pins: &[Point]) -> u64 {
    match *pins {
        [] | [_] => 0,
        [a, b] => super::manhattan(a, b),
        [a, b, c] => {
            let span = |a: i64, b: i64, c: i64| a.max(b).max(c) - a.min(b).min(c);
            (span(a.x, b.x, c.x) + span(a.y, b.y, c.y)) as u64
        }
        _ => [
            Shortest::<4>::length,
            Shortest::<5>::length,
            Shortest::<6>::length,
            Shortest::<7>::length,
            Shortest::<8>::length,
            Shortest::<9>::length,
        ][pins.len() - 4](pins),
    }
}

/// Gives the Steiner points of that tree, and some points that lie on it anyway.
pub fn steiner_points(pins: &[Point], add: &mut dyn FnMut(Point)) {
    match *pins {
        [] | [_] | [_, _] => {}
        [a, b, c] => add(super::nearest_between(a, b, c)),
        _ => [
            Shortest::<4>::steiner_points,
            Shortest::<5>::steiner_points,
            Shortest::<6>::steiner_points,
            Shortest::<7>::steiner_points,
            Shortest::<8>::steiner_points,
            Shortest::<9>::steiner_points,
        ][pins.len() - 4](pins, add),
    }
}
