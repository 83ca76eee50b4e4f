use layout_core::{
    Block, BlockDesign, Floorplan, MAX_BLOCKS, Orientation, Orientations, PackingError,
    PlacedBlock, Placement, Point, Polygon,
};
use rand::Rng;

use super::outline::outline;
use crate::error::require_faces;
use crate::random::{shuffle, up_to};
use crate::{Error, contacts};

/// The most faces that a [`Jigsaw`] merges into one block.
pub const MAX_BLOCK_FACES: usize = 32;

/// Makes test data for packers: it merges neighbouring faces of a floorplan into L, T and other
/// rectilinear blocks, and shuffles them. The best packing of the blocks has no dead space.
///
/// ```
/// use mosaic_sample::{Class, Distribution, Fit, Jigsaw, Sampler, Sizes, Stream};
///
/// let mut rng = Stream::new(7, 0);
/// let mosaic = Sampler::new(&Class::new(30)?).sample(&mut rng);
/// let plan = Fit::new(400, 300)?.with_sizes(Sizes::Random).mosaic(&mosaic, &mut rng)?;
/// let puzzle = Jigsaw::default().with_merges(5).cut(&plan, &mut rng)?;
/// assert_eq!(puzzle.design.blocks().len(), 25);
/// assert_eq!(puzzle.design.block_area(), 400 * 300);
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Jigsaw {
    merges: usize,
    block_faces: usize,
    turns: bool,
}

/// A packing instance, with a packing of it that has no dead space.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Puzzle {
    /// The blocks, each drawn at the origin and named `b0`, `b1` and so on. A [`Jigsaw`] shuffles them.
    pub design: BlockDesign,
    /// Where each block lay in the floorplan.
    pub solution: Placement,
}

impl Puzzle {
    /// A block for each face, in the faces' order, so that [`contacts`] also says which blocks touch.
    /// Takes O(f) time.
    ///
    /// ```
    /// use mosaic_sample::{Floorplan, Puzzle};
    ///
    /// let puzzle = Puzzle::new(&Floorplan::new([[0, 0, 1, 2], [1, 0, 3, 2]])?)?;
    /// assert_eq!(puzzle.design.blocks()[1].area(), 4);
    /// assert_eq!(puzzle.solution.blocks()[1].position.x, 1);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    ///
    /// # Errors
    /// There are more than 2^20 faces, or a face is longer than 2^40.
    pub fn new(plan: &Floorplan) -> Result<Self, Error> {
        require_faces(plan.faces().len(), MAX_BLOCKS, "a packing instance")?;
        let blocks = plan.faces().iter().enumerate().map(|(index, face)| {
            let block = Block::rectangle(face.x1() - face.x0(), face.y1() - face.y0())?;
            Ok(block.with_name(format!("b{index}")))
        });
        let design = BlockDesign::new(blocks.collect::<Result<Vec<_>, PackingError>>()?)?;
        let corners = plan.faces().iter().map(|face| PlacedBlock::at((face.x0(), face.y0())));
        Ok(Self { design, solution: corners.collect() })
    }
}

/// No merges and no turns: each face is a block. Once there are merges, a block has up to two
/// faces, which makes L, T and Z shapes.
impl Default for Jigsaw {
    fn default() -> Self {
        Self { merges: 0, block_faces: 2, turns: false }
    }
}

impl Jigsaw {
    /// Merges two neighbours this many times, or until no pair is left. Each merge makes one block
    /// fewer, and never a rectangle or a hole.
    #[must_use]
    pub const fn with_merges(self, merges: usize) -> Self {
        Self { merges, ..self }
    }

    /// Lets a block have up to this many faces. From three on, U shapes occur.
    ///
    /// # Errors
    /// `faces` is 0 or above [`MAX_BLOCK_FACES`].
    pub fn with_block_faces(self, faces: usize) -> Result<Self, Error> {
        if !(1..=MAX_BLOCK_FACES).contains(&faces) {
            return Err(Error::BadBlockFaces(faces));
        }
        Ok(Self { block_faces: faces, ..self })
    }

    /// Whether each block is also given a random number of quarter turns. A packer must then be
    /// free to rotate blocks to reach the optimum.
    #[must_use]
    pub const fn with_turns(self, turns: bool) -> Self {
        Self { turns, ..self }
    }

    /// Cuts `plan` into blocks, in O(f log f) time.
    ///
    /// # Errors
    /// There are more than 2^20 faces, or four meet at a point.
    pub fn cut<R: Rng + ?Sized>(&self, plan: &Floorplan, rng: &mut R) -> Result<Puzzle, Error> {
        require_faces(plan.faces().len(), MAX_BLOCKS, "a packing instance")?;
        let mut outlines = self.merge(plan, rng)?;
        shuffle(&mut outlines, rng);
        let turns: Vec<Orientation> = Orientations::ROTATIONS.iter().collect();
        let (mut blocks, mut solution) = (Vec::new(), Vec::new());
        for (index, outline) in outlines.iter().enumerate() {
            let back =
                if self.turns { turns[up_to(3, rng) as usize] } else { Orientation::default() };
            // Three more of the same turn undo it.
            let shape = (0..3)
                .try_fold(outline.clone(), |shape, _| shape.placed(back, Point::default()))
                .map_err(PackingError::from)?;
            blocks.push(Block::from(shape).with_name(format!("b{index}")));
            let bounds = outline.bounding_box();
            solution.push(PlacedBlock::at((bounds.x0(), bounds.y0())).with_orientation(back));
        }
        Ok(Puzzle { design: BlockDesign::new(blocks)?, solution: Placement::new(solution) })
    }

    fn merge<R: Rng + ?Sized>(&self, plan: &Floorplan, rng: &mut R) -> Result<Vec<Polygon>, Error> {
        let union = |members: &[usize]| outline(members.iter().map(|&face| plan.faces()[face]));
        let mut block_of: Vec<usize> = (0..plan.faces().len()).collect();
        let mut members: Vec<Vec<usize>> = block_of.iter().map(|&face| vec![face]).collect();
        let mut pairs = contacts(plan)?;
        shuffle(&mut pairs, rng);
        let mut merges_left = self.merges;
        for pair in pairs {
            let [kept, gone] = pair.faces().map(|face| block_of[face]);
            let faces = members[kept].len() + members[gone].len();
            if merges_left == 0 || kept == gone || faces > self.block_faces {
                continue;
            }
            let both = [&members[kept][..], &members[gone]].concat();
            if union(&both).is_some_and(|polygon| !polygon.is_rectangle()) {
                members[gone].drain(..).for_each(|face| block_of[face] = kept);
                members[kept] = both;
                merges_left -= 1;
            }
        }
        Ok(members.iter().filter_map(|members| union(members)).collect())
    }
}
