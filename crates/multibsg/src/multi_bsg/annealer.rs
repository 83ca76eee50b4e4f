//! Section 5: simulated annealing, in rounds that grow and each start at random.

use std::sync::Arc;

use layout_core::Stream;
use layout_core::search::{Cooling, Lane, Rounds, accepts};

use super::change::Change;
use super::moves::Move;
use super::parameters::Parameters;
use super::state::{LayerSet, State};
use super::structure::Structure;
use super::sweep::Length;
use crate::constraint::Constraint;
use crate::model::{Evaluator, Model, Pose};
use crate::search::{Board, Engine, Report};
use crate::tuning::multi_bsg as tuning;
use crate::{Error, compact};

/// A state outside the die ranks as if it cost this many times more, so behind all that are inside.
const OUTSIDE_RANK: f64 = 1e30;

pub struct Annealer<'a> {
    pub structure: Arc<Structure<'a>>,
    cooling: Cooling,
    as_printed: bool,
}

/// One round's Markov chain.
struct Chain<'a, T> {
    structure: &'a Structure<'a>,
    as_printed: bool,
    state: State<'a, T>,
    cost: f64,
    /// The best state so far.
    best_rank: f64,
    best: Vec<Pose>,
    /// The layers and junctions that the last move flipped to open notches.
    opened: Vec<(usize, [usize; 2])>,
}

impl<'a> Annealer<'a> {
    /// The annealer with default parameters, on the problems where it can beat the other engines.
    pub fn if_competitive(model: &'a Model) -> Option<Self> {
        let is_small = model.items.len() <= tuning::MOST_ITEMS
            && model.variants.iter().all(|variant| variant.pieces.len() <= tuning::MOST_PIECES);
        is_small.then(|| Self::new(model, &Parameters::default()).ok()).flatten()
    }

    pub fn new(model: &'a Model, parameters: &Parameters) -> Result<Self, Error> {
        if let Some(what) = model.list.iter().find_map(|constraint| unsupported(model, constraint))
        {
            return Err(Error::Unsupported(what));
        }
        if parameters.as_printed && model.has_soft {
            return Err(Error::Unsupported("soft blocks with the paper's moves alone"));
        }
        let (hot, cold) = parameters.temperatures;
        if !(cold > 0.0 && hot >= cold && (hot / cold).is_finite()) {
            return Err(Error::Parameter("positive temperatures that fall"));
        }
        let structure = Arc::new(Structure::new(model, parameters)?);
        Ok(Self { structure, cooling: Cooling::new(hot, cold), as_printed: parameters.as_printed })
    }

    /// The first round is `first_tenths` tenths of the usual length.
    pub async fn run(&self, first_tenths: u64, lane: Lane<Board>) {
        if self.structure.longest_extent() <= f32::EXACT {
            self.rounds::<f32>(first_tenths, lane).await;
        } else {
            self.rounds::<f64>(first_tenths, lane).await;
        }
    }

    async fn rounds<T: Length>(&self, first_tenths: u64, mut lane: Lane<Board>) {
        let (structure, model) = (&self.structure, self.structure.model);
        let (mut stream, items) = (lane.stream(), model.items.len());
        let mut evaluator = Evaluator::new(model);
        let quads = structure.layers.multiplicity().div_ceil(4);
        let work = 60 + (structure.room_count() * (4 + 4 * quads)) as u64 + evaluator.wires.work();
        let mut rooms: Vec<usize> = (0..structure.room_count()).collect();
        let longest = (items as u64).saturating_pow(3).saturating_mul(tuning::MOST_MOVES_FACTOR);
        let first = (items as u64 / tuning::ITEMS_FOR_A_FIRST_MOVE + 1) * first_tenths / 10;
        for moves in Rounds::new(first, tuning::ROUND_GROWTH).map(|moves| moves.min(longest)) {
            stream.shuffle(&mut rooms);
            let mut chain = Chain::<T>::new(self, &rooms[..items], &mut evaluator);
            for stage in 0..tuning::STAGES {
                let share = self.cooling.at(stage as f64 / (tuning::STAGES - 1) as f64);
                let temperature = share * chain.cost / items as f64;
                let rank_before = chain.best_rank;
                for _ in 0..moves {
                    chain.step(temperature, &mut evaluator, &mut stream);
                    lane.spend(work).await;
                }
                lane.post(Report::Compactions(moves));
                if chain.best_rank < rank_before {
                    lane.post(Report::Found(Engine::MultiBsg, model.score(&chain.best)));
                    lane.spend(200 + 10 * work).await;
                }
            }
            debug_assert!(chain.state.is_consistent());
            debug_assert_eq!(
                chain.cost,
                cost(&mut evaluator, &mut chain.state, model).0,
                "a move was not undone"
            );
        }
    }
}

impl<'a, T: Length> Chain<'a, T> {
    fn new(annealer: &'a Annealer<'a>, rooms: &[usize], evaluator: &mut Evaluator<'_>) -> Self {
        let structure = &annealer.structure;
        let mut state = State::new(structure, rooms);
        let (cost, _) = cost(evaluator, &mut state, structure.model);
        Self {
            structure,
            as_printed: annealer.as_printed,
            state,
            cost,
            best_rank: f64::INFINITY,
            best: Vec::new(),
            opened: Vec::new(),
        }
    }

    /// Makes a random move, and undoes it unless the Metropolis rule accepts it.
    #[inline]
    fn step(&mut self, temperature: f64, evaluator: &mut Evaluator<'_>, stream: &mut Stream) {
        let Self { structure, as_printed, state, opened, .. } = self;
        let mut change = match as_printed {
            true => Move::random(state, stream).change(state).expect("a random move is valid"),
            false => Change::random(structure, state, stream),
        };
        change.apply(state);
        opened.clear();
        if !*as_printed
            && structure.layers.multiplicity() > 1
            && stream.chance(tuning::OPEN_NOTCHES)
        {
            for room in change.rooms(state).into_iter().flatten() {
                state.open_notches(room, opened);
            }
        }
        let (next, is_outside) = cost(evaluator, state, structure.model);
        let rank = if is_outside { next * OUTSIDE_RANK } else { next };
        if rank < self.best_rank {
            state.locate();
            self.best_rank = rank;
            self.best.clone_from(&state.poses);
        }
        if accepts(next - self.cost, temperature, stream) {
            self.cost = next;
        } else {
            change.apply(state);
            opened.iter().for_each(|&(layer, at)| state.flip(LayerSet::One(layer), at));
        }
    }
}

/// The cost of `state`, and whether it leaves the die.
#[inline]
fn cost<T: Length>(
    evaluator: &mut Evaluator<'_>,
    state: &mut State<'_, T>,
    model: &Model,
) -> (f64, bool) {
    let extent = state.compact();
    if model.counts_wire() {
        state.locate();
        evaluator.reset(&state.poses);
    }
    evaluator.objective(extent)
}

/// What to call a constraint that the annealer cannot honour.
fn unsupported(model: &Model, constraint: &Constraint) -> Option<&'static str> {
    match constraint {
        Constraint::Hint => Some("a hint"),
        Constraint::OwnCost => Some("a cost of your own"),
        _ => compact::unsupported(model, constraint),
    }
}
