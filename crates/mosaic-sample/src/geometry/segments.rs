use layout_core::{Floorplan, Point, Rect};

use crate::error::require_faces;
use crate::{Error, MAX_FACES};

/// Two faces that share a piece of boundary, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Contact {
    /// They lie side by side.
    Beside {
        /// The face to the west.
        west: usize,
        /// The face to the east.
        east: usize,
    },
    /// One lies on the other.
    Stacked {
        /// The face to the south.
        south: usize,
        /// The face to the north.
        north: usize,
    },
}

impl Contact {
    /// The west or south face, then the other.
    pub const fn faces(self) -> [usize; 2] {
        match self {
            Self::Beside { west, east } => [west, east],
            Self::Stacked { south, north } => [south, north],
        }
    }
}

/// Which faces touch: fewer than 3f pairs, found in O(f log f) time.
///
/// This is a property of the drawing. Sliding a mosaic floorplan's segments can change it.
///
/// ```
/// use mosaic_sample::{Contact, Floorplan, contacts};
///
/// let plan = Floorplan::new([[0, 0, 1, 1], [1, 0, 3, 1]])?;
/// assert_eq!(contacts(&plan)?, [Contact::Beside { west: 0, east: 1 }]);
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
///
/// # Errors
/// Four faces meet at a point, or there are over [`MAX_FACES`] faces.
pub fn contacts(plan: &Floorplan) -> Result<Vec<Contact>, Error> {
    let [vertical, horizontal] = Segments::of(plan)?.map(|segments| segments.contacts);
    let index = |pair: [u32; 2]| pair.map(|face| face as usize);
    let beside = vertical.into_iter().map(index).map(|[west, east]| Contact::Beside { west, east });
    let stacked = horizontal.into_iter().map(index);
    Ok(beside.chain(stacked.map(|[south, north]| Contact::Stacked { south, north })).collect())
}

/// The maximal segments of one direction, the box's two sides included, by rising coordinate.
pub(crate) struct Segments {
    /// Each face's low and high segment.
    sides: Vec<[u32; 2]>,
    /// The faces sorted by their high side, and by their low side.
    sorted: [Vec<u32>; 2],
    /// Where each segment starts in those two lists, and where the last ends.
    starts: Vec<[u32; 2]>,
    /// The faces that touch across a segment, the lower one first.
    pub contacts: Vec<[u32; 2]>,
}

impl Segments {
    /// The vertical segments, then the horizontal ones.
    pub fn of(plan: &Floorplan) -> Result<[Self; 2], Error> {
        require_faces(plan.faces().len(), MAX_FACES, "a mosaic floorplan")?;
        let transposed = |face: &Rect| [face.y0(), face.x0(), face.y1(), face.x1()];
        Ok([
            Self::vertical(plan.faces(), Rect::corners)?,
            Self::vertical(plan.faces(), transposed)?,
        ])
    }

    fn vertical(faces: &[Rect], corners: impl Fn(&Rect) -> [i64; 4]) -> Result<Self, Error> {
        let at = |face: u32| corners(&faces[face as usize]);
        let sorted = [2, 0].map(|side| {
            let mut order: Vec<u32> = (0..faces.len() as u32).collect();
            order.sort_by_cached_key(|&face| (at(face)[side], at(face)[1]));
            order
        });
        let [before, after] = &sorted;
        let west_side = after.partition_point(|&face| at(face)[0] == at(after[0])[0]);
        let (mut i, mut j) = (0, west_side);
        let (mut starts, mut contacts) = (vec![[0, 0], [0, j as u32]], Vec::new());
        // Climb each inner segment on both sides at once. It ends where both sides do.
        while j < after.len() {
            contacts.push([before[i], after[j]]);
            let ([_, _, x, top_before], top_after) = (at(before[i]), at(after[j])[3]);
            i += usize::from(top_before <= top_after);
            j += usize::from(top_after <= top_before);
            if top_before == top_after {
                if after.get(j).is_some_and(|&face| at(face)[..2] == [x, top_after]) {
                    return Err(Error::Crossing(Point::new(x, top_after)));
                }
                starts.push([i as u32, j as u32]);
            }
        }
        starts.push([faces.len() as u32; 2]);
        let mut sides = vec![[0; 2]; faces.len()];
        for (segment, range) in starts.windows(2).enumerate() {
            for list in 0..2 {
                for &face in &sorted[list][range[0][list] as usize..range[1][list] as usize] {
                    sides[face as usize][1 - list] = segment as u32;
                }
            }
        }
        Ok(Self { sides, sorted, starts, contacts })
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The segment on a face's west or south side.
    pub fn low(&self, face: u32) -> usize {
        self.sides[face as usize][0] as usize
    }

    /// The segment on a face's east or north side.
    pub fn high(&self, face: u32) -> usize {
        self.sides[face as usize][1] as usize
    }

    /// The faces to the west or south of a segment, by rising coordinate along it.
    pub fn before(&self, segment: usize) -> &[u32] {
        self.along(segment, 0)
    }

    /// The faces to the east or north of a segment, by rising coordinate along it.
    pub fn after(&self, segment: usize) -> &[u32] {
        self.along(segment, 1)
    }

    fn along(&self, segment: usize, list: usize) -> &[u32] {
        let [start, end] = [segment, segment + 1].map(|at| self.starts[at][list] as usize);
        &self.sorted[list][start..end]
    }
}
