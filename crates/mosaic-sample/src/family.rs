//! The tree of all floorplans, in which removing the north-west face gives the parent.

use crate::error::require_faces;
use crate::{Error, Label, MAX_FACES, Mosaic};

impl Mosaic {
    /// Becomes its parent, the paper's P(C), by removing its north-west face, and returns that
    /// face's label. The other faces keep their numbers. A single face is the root of the tree, and
    /// stays as it is. Takes O(f) time.
    ///
    /// ```
    /// use mosaic_sample::{Label, Mosaic};
    ///
    /// let mut mosaic = Mosaic::from_labels([Label::Up(2), Label::Left(1)])?;
    /// assert_eq!(mosaic.go_to_parent(), Some(Label::Up(2)));
    /// assert_eq!(mosaic.to_string(), "L1");
    ///
    /// // Its three children, in one value that is reused.
    /// let mut children = Vec::new();
    /// for label in mosaic.child_labels() {
    ///     mosaic.go_to_child(label)?;
    ///     children.push(mosaic.to_string());
    ///     mosaic.go_to_parent();
    /// }
    /// assert_eq!(children, ["L1 L1", "U1 L1", "U2 L1"]);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    #[doc(alias = "parent")]
    pub fn go_to_parent(&mut self) -> Option<Label> {
        (!self.labels.is_empty()).then(|| self.labels.remove(0))
    }

    /// The label of each child, in rising order: one for each face on the west side, and one for
    /// each on the north side. Takes O(f) time. [`go_to_parent`](Self::go_to_parent) has an example.
    #[doc(alias = "children")]
    pub fn child_labels(&self) -> impl Iterator<Item = Label> + use<> {
        (1..=self.west() as u32).map(Label::Left).chain((1..=self.north() as u32).map(Label::Up))
    }

    /// Becomes a child, by adding a north-west face with this label. That face has the highest
    /// number. Takes O(f) time, and allocates only to grow beyond its largest size so far.
    ///
    /// # Errors
    /// The label is none of the [`child_labels`](Self::child_labels), or the child would have over
    /// [`MAX_FACES`] faces.
    pub fn go_to_child(&mut self, label: Label) -> Result<(), Error> {
        require_faces(self.faces() + 1, MAX_FACES, "a mosaic floorplan")?;
        let side = if label.is_up() { self.north() } else { self.west() };
        if !(1..=side).contains(&(label.covered() as usize)) {
            return Err(Error::BadLabel(0));
        }
        self.labels.insert(0, label);
        Ok(())
    }
}
