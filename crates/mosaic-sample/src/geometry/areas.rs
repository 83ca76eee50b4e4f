//! A drawing with given areas.
//!
//! Take the positions of the vertical segments that maximise the sum of area times log(width) over
//! the faces. The sum is strictly concave, so there is just one such choice. Its derivative says
//! that the heights area / width add up to the same on both sides of each segment, which makes them
//! the heights of a drawing. The horizontal segments are found in the same way.
//!
//! The method is primal-dual Newton on width * height = area. Each step solves a resistor network,
//! in which a face joins its two segments with the conductance height / width.

use layout_core::{Floorplan, Rect};

use super::fit::length;
use super::laplacian::Laplacian;
use crate::error::require_faces;
use crate::{Error, FlipWalk, Mosaic};

/// The most faces that an [`AreaFit`] takes.
pub const MAX_AREA_FIT_FACES: usize = 1 << 17;

/// Far more Newton steps than any floorplan has been seen to need.
const MOST_STEPS: usize = 200;
/// A step shortens no width or height by more than this share.
const MOST_SHRINKING: f64 = 0.9;
/// Steps converge quadratically, so one that changes no length by this share is the last.
const LAST_CHANGE: f64 = 1e-7;

/// Draws a mosaic floorplan in a box, so that each face has the area that you ask for, and there is
/// no dead space.
///
/// Every mosaic floorplan can take any areas, in just one way. This finds that drawing and rounds
/// it to whole coordinates, which changes each side of a face by at most one unit. So a face of
/// w x h is off by a share of about 1/w + 1/h at most. Each face is then held against your tolerance.
///
/// The areas decide the shapes, and which faces touch. Some faces may be very thin, and four may
/// meet at a point, which [`contacts`](crate::contacts) refuses.
///
/// ```
/// use mosaic_sample::{AreaFit, Mosaic};
///
/// let pinwheel = Mosaic::from_baxter_permutation(&[1, 4, 2, 0, 3])?;
/// let areas = [100_000, 200_000, 300_000, 150_000, 450_000];
/// let mut fit = AreaFit::new(1200, 1000, 0.01)?;
/// let plan = fit.mosaic(&pinwheel, &areas)?;
/// assert_eq!(plan.bounding_box().corners(), [0, 0, 1200, 1000]);
/// for (face, area) in plan.faces().iter().zip(areas) {
///     assert!(face.area().abs_diff(area) <= area / 100);
/// }
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AreaFit {
    size: [f64; 2],
    tolerance: f64,
    plan: Floorplan,
    sides: [Vec<u32>; 2],
    axes: [Axis; 2],
    /// For a walk: its areas and its faces, by the mosaic's numbers.
    areas: Vec<u128>,
    faces: Vec<Rect>,
}

/// The segments across one axis, in a box of 1 x 1. Widths are along it.
#[derive(Clone, Debug, Default)]
struct Axis {
    faces: Vec<Face>,
    /// By segment.
    positions: Vec<f64>,
    shifts: Vec<f64>,
    network: Laplacian,
}

#[derive(Clone, Copy, Debug)]
struct Face {
    /// Its low and its high segment.
    segments: [usize; 2],
    area: f64,
    width: f64,
    height: f64,
}

impl AreaFit {
    /// A fit for a box of `width` by `height`, with its corner at the origin. A face's area may be
    /// off by the share `tolerance`: 0.01 is one percent.
    ///
    /// # Errors
    /// A side is not from 1 to 2^40, or the tolerance is not above 0 and below 1.
    pub fn new(width: i64, height: i64, tolerance: f64) -> Result<Self, Error> {
        let size = [length(width)? as f64, length(height)? as f64];
        if !(tolerance > 0.0 && tolerance < 1.0) {
            return Err(Error::BadTolerance(tolerance));
        }
        let plan = Floorplan::from_known_tiling(Vec::new());
        let (sides, axes, areas, faces) = Default::default();
        Ok(Self { size, tolerance, plan, sides, axes, areas, faces })
    }

    /// As [`mosaic`](Self::mosaic), for the present state of a walk. The areas, the drawing's faces
    /// and an error's face have the walk's numbers, so block i keeps its area from flip to flip.
    ///
    /// ```
    /// use mosaic_sample::{AreaFit, FlipWalk, Mosaic, Stream};
    ///
    /// let mut walk = FlipWalk::new(&Mosaic::from_baxter_permutation(&[1, 4, 2, 0, 3])?);
    /// let (mut fit, mut rng) = (AreaFit::new(1000, 1500, 0.02)?, Stream::new(1, 0));
    /// let areas = [100_000, 200_000, 300_000, 400_000, 500_000];
    /// for _ in 0..20 {
    ///     walk.apply(walk.random_flip(&mut rng).expect("there are two faces"))?;
    ///     let faces = fit.walk(&mut walk, &areas)?.faces();
    ///     assert!(faces.iter().zip(areas).all(|(face, area)| face.area().abs_diff(area) < 10_000));
    /// }
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`mosaic`](Self::mosaic).
    pub fn walk(&mut self, walk: &mut FlipWalk, areas: &[u128]) -> Result<&Floorplan, Error> {
        let numbers = &walk.sequence_pair().positive;
        if areas.len() != numbers.len() {
            return Err(Error::AreaCount { areas: areas.len(), faces: numbers.len() });
        }
        let mut ordered = std::mem::take(&mut self.areas);
        ordered.clear();
        ordered.extend(numbers.iter().rev().map(|&face| areas[face]));
        let fitted = self.mosaic(walk.mosaic(), &ordered).map(drop);
        self.areas = ordered;
        let numbers = &walk.sequence_pair().positive;
        let number = |face: usize| numbers[numbers.len() - 1 - face];
        fitted.map_err(|error| match error {
            Error::ZeroArea(face) => Error::ZeroArea(number(face)),
            Error::AreaMissed(face) => Error::AreaMissed(number(face)),
            other => other,
        })?;
        let empty = Floorplan::from_known_tiling(Vec::new());
        let mut faces = Vec::from(std::mem::replace(&mut self.plan, empty));
        self.faces.clone_from(&faces);
        self.faces.iter().enumerate().for_each(|(face, &rect)| faces[number(face)] = rect);
        self.plan = Floorplan::from_known_tiling(faces);
        Ok(&self.plan)
    }

    /// The drawing of `mosaic` in which face i has `areas[i]`. Areas that do not add up to the box's
    /// are first scaled so that they do. For a [`FlipWalk`], whose faces have other numbers, use
    /// [`walk`](Self::walk).
    ///
    /// It takes some tens of sparse factorisations. Each takes about linear time on a random
    /// floorplan, and about O(f^1.5) on one like a brick wall. The fit keeps its memory, and
    /// allocates only when a floorplan needs more than any before it.
    ///
    /// # Errors
    /// There is not one area for each face, an area is 0, or there are over [`MAX_AREA_FIT_FACES`]
    /// faces. [`Error::AreaMissed`] if the box's units are too coarse for the tolerance.
    pub fn mosaic(&mut self, mosaic: &Mosaic, areas: &[u128]) -> Result<&Floorplan, Error> {
        require_faces(mosaic.faces(), MAX_AREA_FIT_FACES, "a fit to areas")?;
        if areas.len() != mosaic.faces() {
            return Err(Error::AreaCount { areas: areas.len(), faces: mosaic.faces() });
        }
        if let Some(face) = areas.iter().position(|&area| area == 0) {
            return Err(Error::ZeroArea(face));
        }
        let total: f64 = areas.iter().map(|&area| area as f64).sum();
        let shares = areas.iter().map(|&area| area as f64 / total);
        let empty = Floorplan::from_known_tiling(Vec::new());
        let mut faces = Vec::from(std::mem::replace(&mut self.plan, empty));
        // In the canonical floorplan, a coordinate is the number of a segment.
        mosaic.write_faces(&mut faces, &mut self.sides);
        for (index, axis) in self.axes.iter_mut().enumerate() {
            let segments =
                |face: &Rect| [index, index + 2].map(|side| face.corners()[side] as usize);
            axis.solve(faces.iter().map(segments).zip(shares.clone()));
        }
        let at = |axis: usize, segment: i64| {
            (self.axes[axis].positions[segment as usize] * self.size[axis]).round() as i64
        };
        let mut missed = None;
        for (index, (face, share)) in faces.iter_mut().zip(shares).enumerate() {
            *face =
                Rect::new(at(0, face.x0()), at(1, face.y0()), at(0, face.x1()), at(1, face.y1()));
            let wanted = share * self.size[0] * self.size[1];
            if (face.area() as f64 - wanted).abs() > self.tolerance * wanted {
                missed = missed.or(Some(index));
            }
        }
        self.plan = Floorplan::from_known_tiling(faces);
        missed.map_or(Ok(&self.plan), |face| Err(Error::AreaMissed(face)))
    }
}

impl Axis {
    /// Finds the positions for faces with these segments, numbered from low to high, and areas.
    fn solve(&mut self, faces: impl Iterator<Item = ([usize; 2], f64)> + Clone) {
        let last = faces.clone().fold(1, |last, ([_, high], _)| last.max(high));
        self.positions.clear();
        self.positions.extend((0..=last).map(|segment| segment as f64 / last as f64));
        self.shifts.resize(last + 1, 0.0);
        self.faces.clear();
        self.faces.extend(faces.map(|(segments, area)| Face {
            segments,
            area,
            width: span(&self.positions, segments),
            height: 1.0,
        }));
        self.network.analyse(last + 1, self.faces.iter().map(|face| face.segments));
        for _ in 0..MOST_STEPS {
            if self.step() < LAST_CHANGE {
                break;
            }
        }
    }

    /// Takes a Newton step, and returns the greatest share by which it would change a length.
    fn step(&mut self) -> f64 {
        let Self { faces, positions, shifts, network } = self;
        shifts.fill(0.0);
        for &Face { segments: [low, high], area, width, .. } in &*faces {
            shifts[low] -= area / width;
            shifts[high] += area / width;
        }
        network.solve(faces.iter().map(|face| (face.segments, face.height / face.width)), shifts);
        let changes = |face: &Face| {
            let widening = span(shifts, face.segments) / face.width;
            [widening, face.area / (face.width * face.height) - 1.0 - widening]
        };
        let (mut shrinking, mut greatest) = ([MOST_SHRINKING; 2], 0.0_f64);
        for change in faces.iter().map(changes) {
            shrinking = [0, 1].map(|side| shrinking[side].max(-change[side]));
            greatest = greatest.max(change[0].abs()).max(change[1].abs());
        }
        let [across, up] = shrinking.map(|shrinking| MOST_SHRINKING / shrinking);
        for face in faces {
            let [widening, heightening] = changes(face);
            face.width *= 1.0 + across * widening;
            face.height *= 1.0 + up * heightening;
        }
        positions.iter_mut().zip(&*shifts).for_each(|(at, shift)| *at += across * shift);
        greatest
    }
}

fn span(values: &[f64], [low, high]: [usize; 2]) -> f64 {
    values[high] - values[low]
}
