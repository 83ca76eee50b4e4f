use std::ops::RangeInclusive;

use crate::error::require_faces;
use crate::walk::State;
use crate::{Error, Label, Mosaic};

/// The most faces that a [`Mosaic`] may have: 2^25, about 33 million.
pub const MAX_FACES: usize = 1 << 25;

/// A set of mosaic floorplans that is never empty: those with a given number of faces and, if you
/// wish, given numbers of faces on the north side, of faces on the west side, and of vertical
/// segments, in any combination.
///
/// ```
/// use mosaic_sample::Class;
///
/// let class = Class::new(6)?.with_north(3)?.with_west(2)?;
/// assert_eq!(class.count()?, 43_u32.into());
/// assert!(Class::new(5)?.with_north(4)?.with_west(4).is_err());
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    faces: usize,
    north: Option<usize>,
    west: Option<usize>,
    vertical_segments: Option<usize>,
}

impl Class {
    /// All mosaic floorplans with this many faces.
    ///
    /// # Errors
    /// `faces` is 0 or above [`MAX_FACES`].
    pub fn new(faces: usize) -> Result<Self, Error> {
        require_faces(faces, MAX_FACES, "a mosaic floorplan")?;
        Ok(Self { faces, north: None, west: None, vertical_segments: None })
    }

    /// Only those in which exactly `faces` faces touch the north side.
    ///
    /// # Errors
    /// No floorplan would be left.
    pub fn with_north(self, faces: usize) -> Result<Self, Error> {
        Self { north: Some(faces), ..self }.validated()
    }

    /// Only those in which exactly `faces` faces touch the west side.
    ///
    /// # Errors
    /// No floorplan would be left.
    pub fn with_west(self, faces: usize) -> Result<Self, Error> {
        Self { west: Some(faces), ..self }.validated()
    }

    /// Only those with exactly this many maximal vertical segments, not counting the box's sides.
    ///
    /// # Errors
    /// No floorplan would be left.
    pub fn with_vertical_segments(self, segments: usize) -> Result<Self, Error> {
        Self { vertical_segments: Some(segments), ..self }.validated()
    }

    /// The number of faces.
    pub const fn faces(&self) -> usize {
        self.faces
    }

    /// The number of faces on the north side, if it is given.
    pub const fn north(&self) -> Option<usize> {
        self.north
    }

    /// The number of faces on the west side, if it is given.
    pub const fn west(&self) -> Option<usize> {
        self.west
    }

    /// The number of vertical segments, if it is given.
    pub const fn vertical_segments(&self) -> Option<usize> {
        self.vertical_segments
    }

    /// Whether `mosaic` is one of the class. Takes time linear in its faces.
    pub fn contains(&self, mosaic: &Mosaic) -> bool {
        self.faces == mosaic.faces()
            && self.north.is_none_or(|north| north == mosaic.north())
            && self.west.is_none_or(|west| west == mosaic.west())
            && self.vertical_segments.is_none_or(|given| given == mosaic.vertical_segments())
    }

    fn validated(self) -> Result<Self, Error> {
        let faces = self.faces;
        for (side, given) in [("north", self.north), ("west", self.west)] {
            if let Some(touching) = given.filter(|touching| !(1..=faces).contains(touching)) {
                return Err(Error::ImpossibleSide { faces, side, touching });
            }
        }
        if let (Some(north), Some(west)) = (self.north, self.west)
            && faces > 1
            && !(3..=faces + 1).contains(&(north + west))
        {
            return Err(Error::ImpossibleSides { faces, north, west });
        }
        if let Some(segments) = self.vertical_segments {
            let (least, most) = Self { vertical_segments: None, ..self }.padded().q.into_inner();
            let [least, most] = [least, most].map(|q| q as usize - self.padding_segments());
            if !(least..=most).contains(&segments) {
                return Err(Error::ImpossibleSegments { segments, least, most });
            }
        }
        Ok(self)
    }

    /// The vertical segments that padding adds.
    fn padding_segments(&self) -> usize {
        usize::from(self.west.is_none())
    }

    pub(crate) fn padded(&self) -> Padded {
        let (padding, a, b) = match (self.north, self.west) {
            (Some(north), Some(west)) => (0, north - 1, west - 1),
            (Some(north), None) => (1, north, 0),
            (None, Some(west)) => (1, 0, west),
            (None, None) => (2, 0, 1),
        };
        let m = self.faces + padding - 1;
        let (least, most) = match self.vertical_segments {
            Some(given) => (given + self.padding_segments(), given + self.padding_segments()),
            None if a == m => (m, m),
            None if b == m => (0, 0),
            None => (a.max(1), m - b.max(1)),
        };
        Padded { padding, m: m as u64, a: a as u64, b: b as u64, q: least as u64..=most as u64 }
    }

    /// The labels of `mosaic` after those of its padding, and its padded vertical segments.
    pub(crate) fn pad(&self, mosaic: &Mosaic) -> (Vec<Label>, u64) {
        let left = self.west.is_none().then(|| Label::Left(mosaic.west() as u32));
        let north = mosaic.north() + self.padding_segments();
        let up = self.north.is_none().then_some(Label::Up(north as u32));
        let labels = up.iter().chain(&left).chain(mosaic.labels()).copied().collect();
        (labels, (mosaic.vertical_segments() + self.padding_segments()) as u64)
    }
}

/// A class in which both sides are given. A side that was free gets one more face along its whole
/// length, which maps the class one to one onto this one.
#[derive(Clone, Debug)]
pub(crate) struct Padded {
    /// The faces added.
    padding: usize,
    /// The segments, vertical and horizontal.
    m: u64,
    a: u64,
    b: u64,
    /// The numbers of vertical segments that occur.
    pub q: RangeInclusive<u64>,
}

impl Padded {
    pub const fn state(&self, q: u64) -> State {
        State { p: self.m - q, q, a: self.a, b: self.b }
    }

    /// The floorplan that is left when the padding is removed.
    pub fn strip(&self, mut labels: Vec<Label>) -> Mosaic {
        labels.drain(..self.padding);
        Mosaic::from_valid_labels(labels)
    }
}
