use layout_core::{Floorplan, Rect};

use crate::geometry::Segments;
use crate::{Error, Label, Mosaic};

impl Mosaic {
    /// The paper's canonical floorplan, in O(f) time: its south-west corner is the origin, and each
    /// segment has an integer coordinate of its own. [`Fit`](crate::Fit) gives better proportions.
    ///
    /// ```
    /// use mosaic_sample::{Label, Mosaic};
    ///
    /// let mosaic = Mosaic::from_labels([Label::Up(2), Label::Left(1)])?;
    /// let plan = mosaic.floorplan();
    /// assert_eq!(plan.bounding_box().corners(), [0, 0, 2, 2]);
    /// assert_eq!(Mosaic::from_floorplan(&plan)?, mosaic);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    pub fn floorplan(&self) -> Floorplan {
        let mut faces = Vec::with_capacity(self.faces());
        self.write_faces(&mut faces, &mut Default::default());
        Floorplan::from_known_tiling(faces)
    }

    /// The same, into vectors that are reused. `north` and `west` are working space.
    #[inline]
    pub(crate) fn write_faces(&self, faces: &mut Vec<Rect>, [north, west]: &mut [Vec<u32>; 2]) {
        let width = self.vertical_segments() as i64 + 1;
        let height = self.faces() as i64 + 1 - width;
        faces.clear();
        faces.push(Rect::new(0, 0, width, height));
        // The faces along each side, with the north-west one on top.
        for side in [&mut *north, &mut *west] {
            side.clear();
            side.push(0);
        }
        let (mut x, mut y) = (width, 0);
        for label in self.labels().iter().rev() {
            let mut reach = 0;
            let new = if label.is_up() {
                y += 1;
                for index in north.drain(north.len() - label.covered() as usize..).rev() {
                    let face = &mut faces[index as usize];
                    (*face, reach) = (Rect::new(face.x0(), face.y0(), face.x1(), y), face.x1());
                }
                Rect::new(0, y, reach, height)
            } else {
                x -= 1;
                for index in west.drain(west.len() - label.covered() as usize..).rev() {
                    let face = &mut faces[index as usize];
                    (*face, reach) = (Rect::new(x, face.y0(), face.x1(), face.y1()), face.y0());
                }
                Rect::new(0, reach, x, height)
            };
            north.push(faces.len() as u32);
            west.push(faces.len() as u32);
            faces.push(new);
        }
    }

    /// The structure of any floorplan, whatever the order of its faces. Takes O(f log f) time.
    ///
    /// # Errors
    /// Four faces meet at a point, or there are over [`MAX_FACES`](crate::MAX_FACES) faces.
    pub fn from_floorplan(plan: &Floorplan) -> Result<Self, Error> {
        let [vertical, horizontal] = Segments::of(plan)?;
        let mut labels = Vec::with_capacity(plan.faces().len() - 1);
        let mut next = vertical.after(0).last();
        while let Some(&face) = next {
            let (south, east) = (horizontal.low(face), vertical.high(face));
            // A face goes upward when its south segment ends at its south-east corner.
            let (below, beside) = (horizontal.before(south), vertical.after(east));
            if !below.is_empty() && horizontal.after(south).last() == Some(&face) {
                labels.push(Label::Up(below.len() as u32));
                next = below.first();
            } else {
                next = beside.last();
                labels.extend(next.map(|_| Label::Left(beside.len() as u32)));
            }
        }
        Ok(Self::from_valid_labels(labels))
    }
}
