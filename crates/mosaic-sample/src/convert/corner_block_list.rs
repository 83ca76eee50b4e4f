use super::baxter::inverse;
use crate::{Error, Label, Mosaic};

/// The corner block list (S, L, T) of Hong and others: the faces are pushed in at the north-east
/// corner, one after another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CornerBlockList {
    /// S: the faces, in the order of their insertion.
    pub blocks: Vec<usize>,
    /// L: for each face after the first, `false` if it comes from the north and `true` if from the
    /// east.
    pub orientations: Vec<bool>,
    /// T: for each face after the first, one `true` for each T-junction that it covers, then a
    /// `false`.
    pub junctions: Vec<bool>,
}

impl Mosaic {
    /// The corner block list, in O(f) time.
    ///
    /// ```
    /// use mosaic_sample::{Label, Mosaic};
    ///
    /// // One wide face, to the north of two.
    /// let mosaic = Mosaic::from_labels([Label::Up(2), Label::Left(1)])?;
    /// let list = mosaic.corner_block_list();
    /// assert_eq!(list.blocks, [1, 0, 2]);
    /// assert_eq!(list.orientations, [true, false]);
    /// assert_eq!(list.junctions, [false, true, false]);
    /// assert_eq!(Mosaic::from_corner_block_list(&list)?, mosaic);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    pub fn corner_block_list(&self) -> CornerBlockList {
        let mirrored = self.mirrored();
        let insertions = mirrored.labels().iter().rev();
        CornerBlockList {
            blocks: self.baxter_permutation(),
            orientations: insertions.clone().map(|label| !label.is_up()).collect(),
            junctions: insertions.flat_map(|&label| super::code::unary(label)).collect(),
        }
    }

    /// The floorplan that a corner block list builds, in O(f) time. The blocks' numbers do not
    /// affect it: `list.blocks[i]` becomes face `baxter_permutation()[i]`.
    ///
    /// # Errors
    /// The three parts differ in their number of blocks, or a block covers more junctions than there
    /// are. [`Error::BadLabel`] then counts from the last block.
    pub fn from_corner_block_list(list: &CornerBlockList) -> Result<Self, Error> {
        let covers = list.junctions.split_inclusive(|&junction| !junction);
        if list.blocks.len() != list.orientations.len() + 1
            || covers.clone().count() != list.orientations.len()
            || list.junctions.last() == Some(&true)
        {
            return Err(Error::UnevenCornerBlockList);
        }
        let labels = list.orientations.iter().rev().zip(covers.rev()).map(|(&from_east, cover)| {
            Label::new(!from_east, u32::try_from(cover.len()).unwrap_or(u32::MAX))
        });
        Ok(Self::from_labels(labels)?.mirrored())
    }

    /// The floorplan with east and west exchanged.
    fn mirrored(&self) -> Self {
        inverse(&self.baxter_permutation())
            .and_then(|values| Self::from_baxter_permutation(&values))
            .expect("the inverse of a Baxter permutation is a Baxter permutation")
    }
}
