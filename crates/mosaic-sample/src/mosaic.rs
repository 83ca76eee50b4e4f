use std::fmt;

use crate::error::require_faces;
use crate::{Error, MAX_FACES};

/// How the north-west face is removed, and how many faces then grow into its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// It shrinks into the west side; this many faces lie along its east side. Shown as `L2`.
    Left(u32),
    /// It shrinks into the north side; this many faces lie along its south side. Shown as `U2`.
    Up(u32),
}

impl Label {
    /// The number of faces that grow into the removed face's place.
    pub const fn covered(self) -> u32 {
        let (Self::Left(faces) | Self::Up(faces)) = self;
        faces
    }

    pub(crate) const fn is_up(self) -> bool {
        matches!(self, Self::Up(_))
    }

    pub(crate) const fn new(up: bool, covered: u32) -> Self {
        if up { Self::Up(covered) } else { Self::Left(covered) }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", if self.is_up() { 'U' } else { 'L' }, self.covered())
    }
}

/// A mosaic floorplan: how a box is cut into rectangles, whatever their sizes. Two are equal when
/// sliding segments turns one into the other.
///
/// It is held as its removing labels: take away the north-west face until one face is left, and
/// note each time how it went. Faces are numbered the other way round, from 0 in the south-east.
///
/// ```
/// use mosaic_sample::{Label, Mosaic};
///
/// // One tall face, to the west of two.
/// let mosaic = Mosaic::from_labels([Label::Left(2), Label::Up(1)])?;
/// assert_eq!((mosaic.faces(), mosaic.north(), mosaic.west()), (3, 2, 1));
/// assert_eq!(mosaic.floorplan().faces()[2].corners(), [0, 0, 1, 2]);
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mosaic {
    pub(crate) labels: Vec<Label>,
}

impl Mosaic {
    /// The floorplan with these labels, in removal order. No labels give a single face. Takes
    /// linear time.
    ///
    /// # Errors
    /// A label covers no face or more than there are, or there are over [`MAX_FACES`] faces.
    pub fn from_labels(labels: impl IntoIterator<Item = Label>) -> Result<Self, Error> {
        let labels: Vec<Label> = labels.into_iter().take(MAX_FACES).collect();
        require_faces(labels.len() + 1, MAX_FACES, "a mosaic floorplan")?;
        // The faces on the west side, then those on the north side.
        let mut sides = [1, 1];
        for (index, label) in labels.iter().enumerate().rev() {
            let side = &mut sides[usize::from(label.is_up())];
            if !(1..=*side).contains(&label.covered()) {
                return Err(Error::BadLabel(index));
            }
            *side -= label.covered();
            sides = sides.map(|faces| faces + 1);
        }
        Ok(Self { labels })
    }

    pub(crate) const fn from_valid_labels(labels: Vec<Label>) -> Self {
        Self { labels }
    }

    /// The removing labels, in removal order: one for each face but the last.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The number of faces.
    pub const fn faces(&self) -> usize {
        self.labels.len() + 1
    }

    /// The number of faces that touch the north side. Takes linear time.
    pub fn north(&self) -> usize {
        self.uncovered(true)
    }

    /// The number of faces that touch the west side. Takes linear time.
    pub fn west(&self) -> usize {
        self.uncovered(false)
    }

    /// The number of maximal vertical segments, not counting the box's sides. Takes linear time.
    pub fn vertical_segments(&self) -> usize {
        self.labels.iter().filter(|label| !label.is_up()).count()
    }

    fn uncovered(&self, up: bool) -> usize {
        let covering = self.labels.iter().filter(|label| label.is_up() == up);
        self.faces() - covering.map(|label| label.covered() as usize).sum::<usize>()
    }
}

/// The labels in removal order, such as `L2 U1`.
impl fmt::Display for Mosaic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.labels.iter().enumerate()).try_for_each(|(index, label)| {
            write!(out, "{}{label}", if index > 0 { " " } else { "" })
        })
    }
}
