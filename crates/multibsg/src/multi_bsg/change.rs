//! A change to a state, and our own mix of them, in which rotation and mirroring are one.

use layout_core::Stream;

use super::state::{LayerSet, State};
use super::structure::Structure;
use super::sweep::Length;
use crate::model::Pose;
use crate::tuning::multi_bsg::{FAR_INTERCHANGES, FLIPS, NEAR_INTERCHANGES, NEAR_ROOMS, RESHAPES};

const FLIPS_END: usize = RESHAPES + FLIPS;
const NEAR_END: usize = FLIPS_END + NEAR_INTERCHANGES;

/// A change to a state. Applying it leaves the change that undoes it.
pub enum Change {
    Interchange(usize, usize),
    Reshape(usize, Pose),
    Flip(LayerSet, [usize; 2]),
}

impl Change {
    pub fn random<T: Length>(
        structure: &Structure<'_>,
        state: &State<'_, T>,
        stream: &mut Stream,
    ) -> Self {
        let model = structure.model;
        let (item, [p, q], layers) =
            (stream.below(model.items.len()), structure.rooms, structure.layers.multiplicity());
        let (variants, old) = (&model.items[item].variants, state.poses[item]);
        match stream.below(NEAR_END + FAR_INTERCHANGES) {
            0..RESHAPES if variants.len() > 1 || model.variants[old.variant].soft.is_some() => {
                Self::Reshape(item, model.reshaped(item, &old, stream))
            }
            RESHAPES..FLIPS_END if p > 1 && q > 1 => {
                // Two elements slide past each other only once every layer that they share lets them.
                let layer = stream.below(layers);
                let changed =
                    [LayerSet::One(layer), LayerSet::All, LayerSet::Alike { item, layer }];
                let (room, corner) = (state.room_of[item], stream.below(4));
                let junction = [
                    (room % p + corner % 2).clamp(1, p - 1),
                    (room / p + corner / 2).clamp(1, q - 1),
                ];
                Self::Flip(changed[stream.below(3)], junction)
            }
            FLIPS_END..NEAR_END => {
                let room = state.room_of[item];
                let mut near = |at: usize, rooms: usize| {
                    (at + stream.below(2 * NEAR_ROOMS + 1))
                        .saturating_sub(NEAR_ROOMS)
                        .min(rooms - 1)
                };
                Self::Interchange(room, near(room % p, p) + p * near(room / p, q))
            }
            _ => Self::Interchange(state.room_of[item], stream.below(p * q)),
        }
    }

    /// The rooms whose contents it changes.
    pub fn rooms<T>(&self, state: &State<'_, T>) -> [Option<usize>; 2] {
        match *self {
            Self::Interchange(a, b) => [Some(a), Some(b)],
            Self::Reshape(item, _) => [Some(state.room_of[item]), None],
            Self::Flip(..) => [None; 2],
        }
    }

    pub fn apply<T: Length>(&mut self, state: &mut State<'_, T>) {
        match self {
            Self::Interchange(a, b) => state.interchange(*a, *b),
            Self::Reshape(item, pose) => {
                state.reshape(*item, std::mem::replace(pose, state.poses[*item]))
            }
            Self::Flip(layers, junction) => state.flip(*layers, *junction),
        }
    }
}
