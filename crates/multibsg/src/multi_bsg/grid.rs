//! Sections 2.3 to 3.3, for a caller: one multi-BSG with its blocks.

use std::sync::Arc;

use layout_core::{BlockId, PackingError, Placement, Stream};

use super::junctions::{canonical, inner_junctions};
use super::state::State;
use super::structure::Structure;
use super::{JunctionMatrix, LayerAssignment, Move, Parameters};
use crate::{Error, Problem, compact};

/// A multi-BSG with a problem's blocks in its rooms: one member of the paper's solution space.
///
/// | In the paper | Here |
/// |---|---|
/// | The parametric BSG of a layer, and its matrix T | [`junctions`](Self::junctions), [`set_junctions`](Self::set_junctions) |
/// | The room assignment | [`room_of`](Self::room_of), [`block_in`](Self::block_in), [`assign_rooms`](Self::assign_rooms) |
/// | The layer assignment | [`layers`](Self::layers) |
/// | The four moves | [`apply`](Self::apply), [`random_move`](Self::random_move) |
/// | The constraint graphs | [`constraint_graph`](Self::constraint_graph) |
/// | Compaction | [`compact`](Self::compact) |
///
/// Room (i, j) is in column i and row j, counted from the lower left; the paper counts from the top.
/// Every state compacts without overlap, and keeps the spacing. Whether it also lies within the
/// die and the aspect range is for [`check`](crate::check) to say. A soft block keeps its squarest
/// shape. Only [`new`](Self::new) allocates.
///
/// ```
/// use multibsg::multi_bsg::{Move, MultiBsg, Parameters};
/// use multibsg::{Block, BlockDesign, Problem, check};
///
/// let l = Block::polygon([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)])?;
/// let problem = Problem::new(&BlockDesign::new([l, Block::rectangle(1, 1)?])?)?;
/// let mut bsg = MultiBsg::new(&problem, &Parameters::default().with_grid(2, 2))?;
/// assert_eq!(check(&problem, bsg.compact()?)?.area, 6);
///
/// // The square enters the notch once it is beside the upright element, and above the other.
/// bsg.apply(Move::Interchange((1, 0), (1, 1)))?;
/// let flip = Move::Flip { layer: 1, junction: (1, 1) };
/// bsg.apply(flip)?;
/// assert_eq!(check(&problem, bsg.compact()?)?.area, 4);
///
/// bsg.apply(flip.inverse())?;
/// assert_eq!(check(&problem, bsg.compact()?)?.area, 6);
/// # Ok::<(), multibsg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MultiBsg<'a> {
    pub(super) state: State<'a, f64>,
    /// By layer. The state has the same, in the form that its sweeps need.
    pub(super) matrices: Vec<JunctionMatrix>,
    /// By block. The structure's is by item.
    layers: LayerAssignment,
    placement: Placement,
    /// By room: whether the assignment that is being checked has used it.
    taken: Vec<bool>,
}

impl<'a> MultiBsg<'a> {
    /// The canonical BSG on every layer, with the blocks in the first rooms, row by row, each in
    /// its first allowed orientation. `parameters` choose the grid and the layer assignment. Takes
    /// time about linear in the rooms and the blocks, times the layers.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for fixed blocks, keep-outs, a die that is no rectangle, rules, or a
    /// block with over 64 corners. [`Error::Parameter`] for too few rooms or too many.
    pub fn new(problem: &'a Problem, parameters: &Parameters) -> Result<Self, Error> {
        let model = problem.model_with_every_orientation();
        if let Some(what) = model.list.iter().find_map(|it| compact::unsupported(model, it)) {
            return Err(Error::Unsupported(what));
        }
        let structure = Arc::new(Structure::new(model, parameters)?);
        let state = State::new(&structure, &Vec::from_iter(structure.item_blocks()));
        let matrix = JunctionMatrix::from_fn(structure.rooms.into(), canonical)?;
        Ok(Self {
            matrices: vec![matrix; structure.layers.multiplicity()],
            layers: structure.layers.reordered(structure.item_of.iter().flatten().copied()),
            placement: model.placement(&state.poses),
            taken: vec![false; structure.room_count()],
            state,
        })
    }

    /// The rooms across and up, p and q.
    pub fn grid(&self) -> (usize, usize) {
        self.state.structure.rooms.into()
    }

    /// The number of layers, and which of a block's [elements](super::element_rectangles) lies on
    /// each. An element keeps its index when its block turns.
    pub fn layers(&self) -> &LayerAssignment {
        &self.layers
    }

    /// The junction matrix of `layer`, if there is such a layer.
    pub fn junctions(&self, layer: usize) -> Option<&JunctionMatrix> {
        self.matrices.get(layer)
    }

    /// Gives `layer` these junctions, in O(pq) time.
    ///
    /// # Errors
    /// [`Error::Parameter`] if there is no such layer, or the matrix is for another grid.
    pub fn set_junctions(&mut self, layer: usize, matrix: &JunctionMatrix) -> Result<(), Error> {
        if self.junctions(layer).map(JunctionMatrix::grid) != Some(matrix.grid()) {
            return Err(Error::Parameter("one of its layers, and a matrix for its grid"));
        }
        for junction in inner_junctions(matrix.grid()) {
            if self.matrices[layer].get(junction) != matrix.get(junction) {
                self.apply(Move::Flip { layer, junction })?;
            }
        }
        Ok(())
    }

    /// The multi-room of `block`, if there is such a block.
    pub fn room_of(&self, block: impl Into<BlockId>) -> Option<(usize, usize)> {
        let structure = &self.state.structure;
        Some(structure.address(self.state.room_of[structure.item(block.into()).ok()?]))
    }

    /// The block in this multi-room, if it holds one.
    pub fn block_in(&self, room: (usize, usize)) -> Option<BlockId> {
        let structure = &self.state.structure;
        let item = self.state.item_in(structure.room(room).ok()?)?;
        Some(structure.model.items[item].block.into())
    }

    /// Puts each block into the multi-room that `rooms` has at its index, in O(pq) time.
    ///
    /// # Errors
    /// There is not one room for each block, or a room is repeated or outside the grid. Nothing
    /// has then changed.
    pub fn assign_rooms(&mut self, rooms: &[(usize, usize)]) -> Result<(), Error> {
        let structure = self.state.structure.clone();
        let (placed, expected) = (rooms.len(), self.state.room_of.len());
        if placed != expected {
            return Err(PackingError::BlockCount { placed, expected }.into());
        }
        self.taken.fill(false);
        for &room in rooms {
            if std::mem::replace(&mut self.taken[structure.room(room)?], true) {
                return Err(Error::Parameter("another room for each block"));
            }
        }
        for (item, block) in structure.item_blocks().enumerate() {
            self.state.interchange(self.state.room_of[item], structure.room(rooms[block])?);
        }
        Ok(())
    }

    /// Makes a move, in O(k) time for k layers. Its [`inverse`](Move::inverse) takes it back.
    ///
    /// # Errors
    /// The move names a room, a junction, a layer or a block that does not exist, or
    /// [`Error::Orientation`] if the block may not lie that way. Nothing has then changed.
    pub fn apply(&mut self, step: Move) -> Result<(), Error> {
        step.change(&self.state)?.apply(&mut self.state);
        if let Move::Flip { layer, junction } = step {
            self.matrices[layer].flip(junction);
        }
        Ok(())
    }

    /// A move that [`apply`](Self::apply) accepts, as the annealer [as printed](Parameters::as_printed)
    /// draws it, in constant time. The four kinds are equally likely, and so are the moves of a kind.
    /// An interchange starts from a room with a block, and replaces any move that is not allowed.
    pub fn random_move(&self, stream: &mut Stream) -> Move {
        Move::random(&self.state, stream)
    }

    /// Pushes every block left and down, to the [origin](crate::PackingConstraints::origin), as far
    /// as the constraint graphs allow. Takes O(pqk) time.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] if the packing reaches beyond the coordinate limit.
    pub fn compact(&mut self) -> Result<&Placement, Error> {
        let model = self.state.structure.model;
        compact::size_in_range(model, self.state.compact().map(|side| side * model.unit))?;
        self.state.locate();
        for (item, pose) in model.items.iter().zip(&self.state.poses) {
            self.placement.blocks_mut()[item.block] = model.placed(pose);
        }
        Ok(&self.placement)
    }
}
