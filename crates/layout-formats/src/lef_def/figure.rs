//! Metal as LEF and DEF draw it. Lengths are in the units of the file that holds it.

use layout_core::{Orientation, Point, Rect};

use crate::text::Words;
use crate::{Decimal, ReadError};

/// Each layer is its number in the library.
#[derive(Clone, Debug)]
pub(super) enum Figure {
    Rect(usize, Rect),
    Polygon(usize, Box<[Point]>),
    /// A wire along points, each of which may say how far the wire goes on beyond it. Elsewhere it
    /// goes on for half its width, except at the two ends if it `is_flush`. Without a width, it has
    /// that of its layer.
    Path {
        layer: usize,
        width: Option<i64>,
        points: Box<[(Point, Option<i64>)]>,
        is_flush: bool,
    },
    Via {
        name: Box<str>,
        at: Point,
        turn: Orientation,
    },
    /// Copies of a figure, in so many columns and rows, a step apart.
    Array {
        figure: Box<Figure>,
        counts: [u32; 2],
        step: Point,
    },
}

impl Figure {
    /// Two points are a rectangle.
    pub fn area(layer: usize, points: &[Point]) -> Self {
        match *points {
            [a, b] => Self::Rect(layer, Rect::new(a.x, a.y, b.x, b.y)),
            _ => Self::Polygon(layer, points.into()),
        }
    }
}

/// Takes `columns BY rows STEP`, which follows a `DO`. Neither count is 0.
pub(super) fn array_counts(words: &mut Words<'_>) -> Result<[u32; 2], ReadError> {
    let mut count = |after| {
        let whole = |word: &str| u32::try_from(word.parse::<Decimal>().ok()?.to_integer()?).ok();
        let count = words.parse("a count", |word| whole(word).filter(|&count| count > 0))?;
        words.expect(after).map(|()| count)
    };
    Ok([count("BY")?, count("STEP")?])
}
