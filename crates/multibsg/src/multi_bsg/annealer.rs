//! Section 5: simulated annealing with the four moves.

use layout_core::search::{Cooling, Lane, Rounds, accepts};
use layout_core::{Die, Stream};

use super::Parameters;
use super::state::{Frame, Layers, State};
use super::sweep::Length;
use crate::Error;
use crate::model::{Model, Spot, Wires};
use crate::search::{Board, Engine, Report};

const TEMPERATURES: u64 = 100;
/// The share of the moves of a block that set the junctions round it too.
const REFITS: f64 = 0.9;
/// The cost of leaving the die, relative to that of as much more area.
const OVERHANG_PRICE: f64 = 3.0;

pub struct Annealer<'a> {
    pub frame: Frame<'a>,
    cooling: Cooling,
}

/// A change to a state. Applying it leaves the change that undoes it.
enum Move {
    Interchange(usize, usize),
    Reshape(usize, Spot),
    Flip(Layers, [usize; 2]),
}

impl<'a> Annealer<'a> {
    pub fn new(model: &'a Model, parameters: &Parameters) -> Result<Self, Error> {
        if !model.constraints.fixed.is_empty() {
            return Err(Error::Unsupported("fixed blocks"));
        }
        if !model.obstacles.is_empty() {
            return Err(Error::Unsupported("keep-outs, or a die that is no rectangle"));
        }
        let items = model.items.len();
        // A notch can be entered only past empty rooms.
        let has_notches = model.variants.iter().any(|variant| !variant.pieces.is_empty());
        let rooms = items as f64 * if has_notches { 3.0 } else { 1.6 };
        let side = (rooms.sqrt().ceil() as usize).max(2);
        let (p, q) = parameters.grid.unwrap_or((side, side));
        if p.saturating_mul(q) < items.max(1) {
            return Err(Error::Parameter("at least as many rooms as blocks"));
        }
        let (hot, cold) = parameters.temperatures;
        if !(cold > 0.0 && hot >= cold && (hot / cold).is_finite()) {
            return Err(Error::Parameter("positive temperatures that fall"));
        }
        let frame = Frame::new(model, [p, q])?;
        if frame.longest_reach() > f64::EXACT {
            return Err(Error::Unsupported("blocks whose sides sum to more than 2^53"));
        }
        Ok(Self { frame, cooling: Cooling::new(hot, cold) })
    }

    pub async fn run(&self, lane: Lane<Board>) {
        if self.frame.longest_reach() <= f32::EXACT {
            self.rounds::<f32>(lane).await;
        } else {
            self.rounds::<f64>(lane).await;
        }
    }

    async fn rounds<T: Length>(&self, mut lane: Lane<Board>) {
        let (frame, model) = (&self.frame, self.frame.model);
        let (mut stream, items) = (lane.stream(), model.items.len());
        let mut cost = Cost::new(model, Wires::new(model, &mut lane).await);
        let quads = frame.layers.multiplicity().div_ceil(4);
        let work = 60 + (frame.room_count() * (4 + 4 * quads)) as u64 + cost.wires.work();
        let mut rooms: Vec<usize> = (0..frame.room_count()).collect();
        let mut refitted = Vec::new();
        // Few blocks are better served by many short rounds.
        let longest = (items as u64).saturating_pow(3).saturating_mul(10);
        let first = (items as u64 / 4 + 1) * [10, 13][lane.index() % 2] / 10;
        for moves in Rounds::new(first, 60).map(|moves| moves.min(longest)) {
            stream.shuffle(&mut rooms);
            let mut state = State::<T>::new(frame, &rooms[..items]);
            let (mut current, _) = cost.of(&mut state);
            let mut best = (f64::INFINITY, Vec::new());
            for step in 0..TEMPERATURES {
                let share = self.cooling.at(step as f64 / (TEMPERATURES - 1) as f64);
                let temperature = share * current / items as f64;
                let mut improved = false;
                for _ in 0..moves {
                    let mut change = self.propose(&state, &mut stream);
                    change.apply(&mut state);
                    refitted.clear();
                    if frame.layers.multiplicity() > 1 && stream.chance(REFITS) {
                        let rooms = change.rooms(&state);
                        rooms
                            .into_iter()
                            .flatten()
                            .for_each(|room| state.refit(room, &mut refitted));
                    }
                    let (next, outside) = cost.of(&mut state);
                    // Any packing in the die ranks before every one that is not.
                    let rank = if outside { next * 1e30 } else { next };
                    if rank < best.0 {
                        state.locate();
                        (best.0, improved) = (rank, true);
                        best.1.clone_from(&state.spots);
                    }
                    if accepts(next - current, temperature, &mut stream) {
                        current = next;
                    } else {
                        change.apply(&mut state);
                        refitted.iter().for_each(|&(layer, at)| state.flip(Layers::One(layer), at));
                    }
                    lane.spend(work).await;
                }
                lane.post(Report::Compactions(moves));
                if improved {
                    lane.post(Report::Found(Engine::MultiBsg, model.score(&best.1)));
                    lane.spend(200 + 10 * work).await;
                }
            }
        }
    }

    fn propose<T: Length>(&self, state: &State<'_, T>, stream: &mut Stream) -> Move {
        let (frame, model) = (&self.frame, self.frame.model);
        let (item, [p, q], layers) =
            (stream.below(model.items.len()), frame.rooms, frame.layers.multiplicity());
        let (variants, old) = (&model.items[item].variants, state.spots[item]);
        match stream.below(10) {
            0..2 if variants.len() > 1 || model.variants[old.variant].soft.is_some() => {
                Move::Reshape(item, model.reshaped(item, &old, stream))
            }
            2..5 if p > 1 && q > 1 => {
                // Two elements slide past each other only once every layer that they share lets them.
                let layer = stream.below(layers);
                let changed = [Layers::One(layer), Layers::All, Layers::Alike { item, layer }];
                let (room, corner) = (state.room_of[item], stream.below(4));
                let junction = [
                    (room % p + corner % 2).clamp(1, p - 1),
                    (room / p + corner / 2).clamp(1, q - 1),
                ];
                Move::Flip(changed[stream.below(3)], junction)
            }
            5..7 => {
                let room = state.room_of[item];
                let mut near = |at: usize, rooms: usize| {
                    (at + stream.below(5)).saturating_sub(2).min(rooms - 1)
                };
                Move::Interchange(room, near(room % p, p) + p * near(room / p, q))
            }
            _ => Move::Interchange(state.room_of[item], stream.below(p * q)),
        }
    }
}

impl Move {
    /// The rooms whose contents it changes.
    fn rooms<T>(&self, state: &State<'_, T>) -> [Option<usize>; 2] {
        match *self {
            Self::Interchange(a, b) => [Some(a), Some(b)],
            Self::Reshape(item, _) => [Some(state.room_of[item]), None],
            Self::Flip(..) => [None; 2],
        }
    }

    fn apply<T: Length>(&mut self, state: &mut State<'_, T>) {
        match self {
            Self::Interchange(a, b) => state.interchange(*a, *b),
            Self::Reshape(item, spot) => {
                state.reshape(*item, std::mem::replace(spot, state.spots[*item]))
            }
            Self::Flip(layers, junction) => state.flip(*layers, *junction),
        }
    }
}

/// The objective in floating point, with a price on leaving the die.
struct Cost<'a> {
    model: &'a Model,
    wires: Wires<'a>,
    weights: [f64; 2],
}

impl<'a> Cost<'a> {
    fn new(model: &'a Model, wires: Wires<'a>) -> Self {
        let (area, wire) = if model.is_wired() { model.objective.weights() } else { (1, 0) };
        Self { model, wires, weights: [area as f64 * model.unit as f64, 2.0 * wire as f64] }
    }

    /// The cost of `state`, and whether it leaves the die.
    fn of<T: Length>(&mut self, state: &mut State<'_, T>) -> (f64, bool) {
        let model = self.model;
        let reach = state.compact();
        let [mut width, mut height] = reach.map(|side| (side - model.spacing) as f64);
        if let Some(range) = model.constraints.aspect {
            (width, height) = (width.max(range.min() * height), height.max(width / range.max()));
        }
        if let Die::Width(_) = model.constraints.die {
            width = width.max(model.limit[0] as f64);
        }
        let mut cost = self.weights[0] * width * height;
        if self.weights[1] > 0.0 {
            state.locate();
            state.spots.iter().enumerate().for_each(|(item, spot)| self.wires.put(item, spot));
            cost += self.weights[1] * (self.wires.length() + 1.0);
        }
        let over = |axis: usize| {
            (reach[axis] - model.limit[axis]).max(0) as f64 / model.limit[axis].max(1) as f64
        };
        let overhang = over(0) + over(1);
        (cost * (1.0 + OVERHANG_PRICE * overhang), overhang > 0.0)
    }
}
