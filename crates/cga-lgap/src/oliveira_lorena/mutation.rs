//! Section 3.3: 2-opt local search in a window, which gives both the mutation and f.

use std::ops::Range;

use layout_core::Stream;
use layout_core::collections::paced;
use layout_core::search::Lane;

use super::board::Trials;
use super::operators::{Fitness, OPEN};
use super::run::supported;
use super::two_opt::Neighbourhood;
use super::{Parameters, Schema};
use crate::model::Instance;
use crate::{Error, Problem};

/// The work of one search for a best move, beside its loops.
const BEST_MOVE_WORK: u64 = 100;

/// The lane that pays for the work, if the search is part of a run.
type Payer<'a, 'b> = Option<&'b mut Lane<Trials<'a>>>;

/// The paper's mutation: local search by [2-opt moves](Schema::two_opt), in a window of
/// [`neighbourhood_width`](Parameters::neighbourhood_width) positions at a random place.
///
/// [As printed](Parameters::as_printed), it takes the best move with both points in the window, if
/// that improves. By default only the first point must lie there, and it takes the best move from
/// each such point in turn, until none improves. Only [`new`](Self::new) allocates.
///
/// ```
/// use cga_lgap::oliveira_lorena::{Mutation, Parameters, Schema};
/// use cga_lgap::{Netlist, Problem, Stream};
///
/// let problem = Problem::new(&Netlist::new(4, [[0, 1], [1, 2], [2, 3]])?)?;
/// let mut order = Schema::new(&problem, [0, 3, 2, 1].map(Some))?;
/// assert_eq!(order.cost(), 12 * 3 + 8);
/// let mut mutation = Mutation::new(&problem, &Parameters::as_printed())?;
/// assert_eq!(mutation.apply(&mut order, &mut Stream::new(1, 0))?, 12 * 2 + 6);
/// let layout = problem.layout(order.genes().flatten())?;
/// assert_eq!(cga_lgap::check(&problem, &layout)?.tracks, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mutation<'a> {
    fitness: Fitness<'a>,
    instance: &'a Instance,
    width: usize,
    as_printed: bool,
    pub(super) neighbourhood: Neighbourhood<'a>,
}

/// A move, and the g that it leads to.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub cost: u128,
    first: usize,
    last: usize,
}

impl<'a> Mutation<'a> {
    /// The mutation for the schemata of `problem`. Takes time linear in the gates and nets.
    ///
    /// # Errors
    /// A parameter is out of its range, or [`Error::Unsupported`] for a problem with rules.
    pub fn new(problem: &'a Problem, parameters: &Parameters) -> Result<Self, Error> {
        Ok(Self::of(supported(problem, parameters)?, parameters))
    }

    /// Mutates `schema`, and returns its new [g](Schema::cost), which is never higher. Open
    /// positions are skipped, and stay where they are.
    ///
    /// For each first point that it tries, it takes one pass over the pins to bound all the moves,
    /// and at most one more for each move that may improve.
    ///
    /// # Errors
    /// The schema does not borrow the same problem as the mutation.
    pub fn apply(&mut self, schema: &mut Schema<'_>, stream: &mut Stream) -> Result<u128, Error> {
        let window = self.window(self.length(schema)?, stream);
        paced::complete(self.descend(&mut schema.genes, window, None));
        Ok(self.cost())
    }

    /// The paper's f, as the algorithm samples it: the least g of `schema` and of its neighbours by
    /// one move from a random window. It takes the time of one pass of [`apply`](Self::apply).
    ///
    /// # Errors
    /// As [`apply`](Self::apply).
    pub fn trained_cost(
        &mut self,
        schema: &Schema<'_>,
        stream: &mut Stream,
    ) -> Result<u128, Error> {
        let window = self.window(self.length(schema)?, stream);
        paced::complete(self.neighbourhood.load(&schema.genes));
        let best = paced::complete(self.best_neighbour(window, None));
        Ok(best.map_or(self.cost(), |best| best.cost))
    }

    pub(super) fn of(instance: &'a Instance, parameters: &Parameters) -> Self {
        Self {
            fitness: Fitness::new(instance),
            instance,
            width: parameters.neighbourhood_width,
            as_printed: parameters.as_printed,
            neighbourhood: Neighbourhood::new(&instance.matrix),
        }
    }

    /// The positions of `schema` that are not open.
    fn length(&self, schema: &Schema<'_>) -> Result<usize, Error> {
        if !std::ptr::eq(&schema.problem.instance, self.instance) {
            return Err(Error::ForeignSchema);
        }
        Ok(schema.genes.iter().filter(|&&gene| gene != OPEN).count())
    }

    /// The g of the order that is loaded.
    fn cost(&self) -> u128 {
        self.fitness.of(self.neighbourhood.score)
    }

    /// Draws the window, in an order of `length` gates.
    pub(super) fn window(&self, length: usize, stream: &mut Stream) -> Range<usize> {
        let width = self.width.min(length);
        let start = stream.below(length - width + 1);
        start..start + width
    }

    pub(super) async fn descend(
        &mut self,
        genes: &mut [u32],
        window: Range<usize>,
        mut lane: Payer<'a, '_>,
    ) {
        self.neighbourhood.load(genes).await;
        if self.as_printed {
            let best = self.best_neighbour(window, lane).await;
            self.take(best).await;
        } else {
            let mut improved = true;
            while std::mem::take(&mut improved) {
                for first in window.clone() {
                    let best = self.best_neighbour(first..first + 1, lane.as_deref_mut()).await;
                    improved |= self.take(best).await;
                }
            }
        }
        let filled = genes.iter_mut().filter(|gene| **gene != OPEN);
        filled.zip(&self.neighbourhood.order).for_each(|(gene, &gate)| *gene = gate);
    }

    /// Goes to `neighbour`, and says whether there is one.
    async fn take(&mut self, neighbour: Option<Neighbour>) -> bool {
        let Some(Neighbour { cost, first, last }) = neighbour else { return false };
        self.neighbourhood.take(first, last).await;
        // The move was scored incrementally, and its result from scratch.
        debug_assert_eq!(cost, self.cost());
        true
    }

    /// The best move from `window`, if it improves the order that is loaded.
    pub(super) async fn best_neighbour(
        &mut self,
        window: Range<usize>,
        mut lane: Payer<'a, '_>,
    ) -> Option<Neighbour> {
        let (mut best, mut least) = (None, self.cost());
        let Self { fitness, neighbourhood, .. } = self;
        let end = if self.as_printed { window.end } else { neighbourhood.order.len() };
        for first in window {
            neighbourhood.list_moves(first, end, fitness);
            for index in 0..neighbourhood.candidates.len() {
                let (lower_bound, last) = neighbourhood.candidates[index];
                if lower_bound >= least {
                    break;
                }
                let cost = fitness.of(neighbourhood.score_move(first, last));
                if cost < least {
                    (least, best) = (cost, Some(Neighbour { cost, first, last }));
                }
                if let Some(lane) = &mut lane {
                    lane.spend(std::mem::take(&mut neighbourhood.work)).await;
                }
            }
            if let Some(lane) = &mut lane {
                lane.spend(BEST_MOVE_WORK + std::mem::take(&mut neighbourhood.work)).await;
            }
        }
        best
    }
}
