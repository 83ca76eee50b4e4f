use layout_core::{Floorplan, MAX_COORDINATE, Rect};
use rand::Rng;

use super::Segments;
use crate::random::up_to;
use crate::{Error, Mosaic};

/// How a [`Fit`] shares out the box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sizes {
    /// Each segment divides the box as the longest rows of faces on its two sides do. This draws
    /// nothing from the generator.
    #[default]
    Even,
    /// The same, with each face counting for a random length, up to eight times another's.
    Random,
}

/// Gives a floorplan integer coordinates in a box of your choice, with its corner at the origin.
///
/// **The structure is uniform; the sizes are not.** A fit keeps the structure that it is given, and
/// never lets four faces meet. Its sizes come from a rule of thumb, and are no uniform draw from
/// the ways to cut the box.
///
/// ```
/// use mosaic_sample::{Class, Distribution, Fit, Mosaic, Sampler, Sizes, Stream};
///
/// let mut rng = Stream::new(7, 0);
/// let mosaic = Sampler::new(&Class::new(40)?).sample(&mut rng);
/// let fit = Fit::new(800, 600)?.with_least_side(10)?.with_sizes(Sizes::Random);
/// let plan = fit.mosaic(&mosaic, &mut rng)?;
/// assert_eq!(plan.bounding_box().corners(), [0, 0, 800, 600]);
/// assert!(plan.faces().iter().all(|face| face.width().min(face.height()) >= 10));
/// assert_eq!(Mosaic::from_floorplan(&plan)?, mosaic);
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fit {
    size: [u128; 2],
    least_side: u128,
    sizes: Sizes,
}

impl Fit {
    /// Even sizes in a box of `width` by `height`, with no side of a face below 1.
    ///
    /// # Errors
    /// A side is not from 1 to 2^40.
    pub fn new(width: i64, height: i64) -> Result<Self, Error> {
        Ok(Self { size: [length(width)?, length(height)?], least_side: 1, sizes: Sizes::Even })
    }

    /// The same, with no face narrower or lower than `side`.
    ///
    /// # Errors
    /// `side` is not from 1 to 2^40.
    pub fn with_least_side(self, side: i64) -> Result<Self, Error> {
        Ok(Self { least_side: length(side)?, ..self })
    }

    /// The same, with another way to share out the box.
    #[must_use]
    pub const fn with_sizes(self, sizes: Sizes) -> Self {
        Self { sizes, ..self }
    }

    /// A drawing of `mosaic` in the box, with its faces in their usual order. Takes O(f log f) time.
    ///
    /// # Errors
    /// The box is too small for the drawing in which the faces are most even; the error says what
    /// that needs. A box of f times the least side each way always has room.
    pub fn mosaic<R: Rng + ?Sized>(
        &self,
        mosaic: &Mosaic,
        rng: &mut R,
    ) -> Result<Floorplan, Error> {
        // The canonical drawing puts all junctions of one side of a segment before those of the
        // other, which distorts the faces. So first let them pass each other.
        let segments = Segments::of(&mosaic.floorplan())?;
        let ranks = segments.each_ref().map(|axis| {
            let mut spans = face_spans(axis, mosaic.faces());
            spans.sort_unstable();
            let shares = shares(axis.count(), &spans, &vec![1; spans.len()], 1 << 62);
            let mut order: Vec<usize> = (0..axis.count()).collect();
            order.sort_by_key(|&segment| shares[segment]);
            let mut ranks = vec![0; order.len()];
            (0..).zip(order).for_each(|(rank, segment)| ranks[segment] = rank);
            ranks
        });
        self.drawing(&rectangles(&segments, &ranks, mosaic.faces()), rng)
    }

    /// The drawing `plan` in the box: the same faces, in the same order, touch each other. Takes
    /// O(f log f) time.
    ///
    /// # Errors
    /// The box is too small, and the error gives the least that would do; or as
    /// [`contacts`](crate::contacts).
    pub fn drawing<R: Rng + ?Sized>(
        &self,
        plan: &Floorplan,
        rng: &mut R,
    ) -> Result<Floorplan, Error> {
        let (segments, faces) = (Segments::of(plan)?, plan.faces().len());
        let spans = [0, 1].map(|axis| {
            let (own, other) = (&segments[axis], &segments[1 - axis]);
            let mut spans = face_spans(own, faces);
            // Two faces go on touching while each starts before the other ends.
            let overlaps = other.contacts.iter().flat_map(|&[a, b]| [(a, b), (b, a)]);
            spans.extend(overlaps.map(|(a, b)| Span::new(own.low(a), own.high(b), false)));
            spans.sort_unstable();
            spans.dedup_by_key(|span| (span.from, span.to));
            spans
        });
        let gaps = spans.each_ref().map(|spans| {
            spans
                .iter()
                .map(|span| if span.overlap { 1 } else { self.least_side })
                .collect::<Vec<_>>()
        });
        let room = [0, 1].map(|axis| to_end(segments[axis].count(), &spans[axis], &gaps[axis]));
        if (0..2).any(|axis| room[axis][0] > self.size[axis]) {
            return Err(Error::BoxTooSmall { width: room[0][0], height: room[1][0] });
        }
        let coordinates = [0, 1].map(|axis| {
            let (size, spans, room) = (self.size[axis], &spans[axis], &room[axis]);
            let weights: Vec<u128> = spans.iter().map(|span| self.weight(span, rng)).collect();
            let mut at = shares(room.len(), spans, &weights, size);
            at.iter_mut().zip(room).for_each(|(at, room)| *at = (*at).min(size - room));
            push_apart(&mut at, spans, &gaps[axis]);
            at.into_iter().map(|at| at as i64).collect()
        });
        Ok(rectangles(&segments, &coordinates, faces))
    }

    /// The length that a span would like, in no particular unit.
    fn weight<R: Rng + ?Sized>(&self, span: &Span, rng: &mut R) -> u128 {
        match (self.sizes, span.overlap) {
            (Sizes::Even, overlap) => u128::from(!overlap),
            (Sizes::Random, false) => u128::from(256 + up_to(7 * 256, rng)),
            (Sizes::Random, true) => u128::from(128 + up_to(256, rng)),
        }
    }
}

pub(super) fn length(units: i64) -> Result<u128, Error> {
    if (1..=MAX_COORDINATE).contains(&units) {
        Ok(units as u128)
    } else {
        Err(Error::BadLength(units))
    }
}

/// Segment `to` must lie beyond segment `from`, which has a lower number. Sorted spans are
/// therefore in topological order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Span {
    from: u32,
    to: u32,
    /// Whether only the overlap of two faces lies between them, and no whole face.
    overlap: bool,
}

impl Span {
    const fn new(from: usize, to: usize, is_face: bool) -> Self {
        Self { from: from as u32, to: to as u32, overlap: !is_face }
    }
}

fn face_spans(axis: &Segments, faces: usize) -> Vec<Span> {
    (0..faces as u32).map(|face| Span::new(axis.low(face), axis.high(face), true)).collect()
}

/// Moves segments on until each span has its length.
fn push_apart(at: &mut [u128], spans: &[Span], lengths: &[u128]) {
    for (span, length) in spans.iter().zip(lengths) {
        at[span.to as usize] = at[span.to as usize].max(at[span.from as usize] + length);
    }
}

/// The longest path from each segment to the last.
fn to_end(segments: usize, spans: &[Span], lengths: &[u128]) -> Vec<u128> {
    let mut rest = vec![0; segments];
    for (span, length) in spans.iter().zip(lengths).rev() {
        rest[span.from as usize] = rest[span.from as usize].max(rest[span.to as usize] + length);
    }
    rest
}

/// Where each segment divides `size` as the longest paths before and after it do.
fn shares(segments: usize, spans: &[Span], lengths: &[u128], size: u128) -> Vec<u128> {
    let mut before = vec![0; segments];
    push_apart(&mut before, spans, lengths);
    let after = to_end(segments, spans, lengths);
    before.into_iter().zip(after).map(|(before, after)| size * before / (before + after)).collect()
}

fn rectangles([across, up]: &[Segments; 2], [x, y]: &[Vec<i64>; 2], faces: usize) -> Floorplan {
    let rect = |f| Rect::new(x[across.low(f)], y[up.low(f)], x[across.high(f)], y[up.high(f)]);
    Floorplan::from_known_tiling((0..faces as u32).map(rect).collect())
}
