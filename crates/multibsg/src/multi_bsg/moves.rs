//! Section 5: the four moves.

use layout_core::{BlockId, Orientation, Point, Stream};

use super::change::Change;
use super::state::{LayerSet, State};
use super::sweep::Length;
use crate::Error;

/// One of the two coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// From left to right.
    X,
    /// From bottom to top.
    Y,
}

/// The paper's four moves, for [`MultiBsg::apply`](super::MultiBsg::apply).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// Interchanges the contents of two multi-rooms. Either may be empty.
    Interchange((usize, usize), (usize, usize)),
    /// Turns a block anticlockwise by this many quarters.
    Rotate(BlockId, u8),
    /// Mirrors a block, so that this coordinate runs the other way.
    Mirror(BlockId, Axis),
    /// Changes an inner junction of one layer from h to v, or back.
    Flip {
        /// The layer.
        layer: usize,
        /// The junction's address.
        junction: (usize, usize),
    },
}

impl Move {
    /// The move that takes this one back.
    #[must_use]
    pub const fn inverse(self) -> Self {
        match self {
            Self::Rotate(block, quarters) => Self::Rotate(block, quarters.wrapping_neg() % 4),
            _ => self,
        }
    }

    /// See [`MultiBsg::random_move`](super::MultiBsg::random_move).
    pub(super) fn random<T: Length>(state: &State<'_, T>, stream: &mut Stream) -> Self {
        let structure = &*state.structure;
        let ([p, q], items) = (structure.rooms, &structure.model.items);
        let item = stream.below(items.len());
        let block = BlockId::new(items.get(item).map_or(0, |item| item.block));
        let drawn = match stream.below(4) {
            0 => None,
            1 => Some(Self::Rotate(block, 1 + stream.below(3) as u8)),
            2 => Some(Self::Mirror(block, [Axis::X, Axis::Y][stream.below(2)])),
            _ => Some(Self::Flip {
                layer: stream.below(structure.layers.multiplicity()),
                junction: (1 + stream.below(p - 1), 1 + stream.below(q - 1)),
            }),
        };
        drawn.filter(|drawn| drawn.change(state).is_ok()).unwrap_or_else(|| {
            let room = state.room_of.get(item).copied().unwrap_or(0);
            Self::Interchange(structure.address(room), structure.address(stream.below(p * q)))
        })
    }

    /// What it does to `state`, whose model must have every orientation.
    pub(super) fn change<T: Length>(self, state: &State<'_, T>) -> Result<Change, Error> {
        let (structure, model) = (&*state.structure, state.structure.model);
        let turn = |block: BlockId, turn: Orientation| {
            let item = structure.item(block)?;
            // No symmetry of the square keeps this point, so its image names an orientation.
            let image =
                |variant: usize| model.variants[variant].orientation.apply(Point::new(1, 2), 0, 0);
            let wanted = turn.apply(image(state.poses[item].variant), 0, 0);
            let variant = model.items[item].variants.clone().find(|&it| image(it) == wanted);
            Ok(Change::Reshape(item, model.pose(variant.ok_or(Error::Orientation(block))?)))
        };
        match self {
            Self::Interchange(a, b) => {
                Ok(Change::Interchange(structure.room(a)?, structure.room(b)?))
            }
            Self::Rotate(block, quarters) => {
                turn(block, Orientation::ALL[usize::from(quarters % 4)])
            }
            Self::Mirror(block, Axis::X) => turn(block, Orientation::FN),
            Self::Mirror(block, Axis::Y) => turn(block, Orientation::FS),
            Self::Flip { layer, junction: (i, j) } => {
                let [p, q] = structure.rooms;
                let exists = layer < structure.layers.multiplicity()
                    && (1..p).contains(&i)
                    && (1..q).contains(&j);
                let change = exists.then_some(Change::Flip(LayerSet::One(layer), [i, j]));
                change.ok_or(Error::Parameter("an inner junction on one of its layers"))
            }
        }
    }
}
