//! Routing on many layers, in two stages.
//!
//! The first *pools* the tracks of each direction on its lowest layer. That graph is small, it
//! still prices each bend, and nets of one track that fit in it can be given layers without overflow.
//! The second stage does that, and goes on with all the layers. A design with one plane in each
//! direction has only the second.

use layout_core::Routes;

use super::router::{Router, Source};
use super::worker::Worker;
use crate::Problem;
use crate::bounds::length::NetBound;
use crate::model::Numbering;
use crate::tuning::layers::POOLED_ROUNDS_ALONE;

pub struct Stages {
    problem: Problem,
    /// While it may yet lower the overflow.
    pooled: Option<Router>,
    pooled_rounds: usize,
    /// The overflow of the pooled routing that last went on to the second stage and was settled there.
    assigned_overflow: u64,
    pub router: Router,
    posts: bool,
}

impl Stages {
    /// Gives every net a route. If it `posts`, the board gets each better routing.
    pub async fn new(
        problem: &Problem,
        given: Option<&Routes>,
        posts: bool,
        worker: &mut Worker,
    ) -> Self {
        let all = (problem, Numbering::new(problem.design()));
        let pool = (problem, Numbering::pooled(problem.design()));
        let (pooled, router);
        if !all.1.has_choice() {
            (pooled, router) = (None, Router::new(all, Source::Given(given), posts, worker).await);
        } else if given.is_some_and(|routes| routes.layered().is_some()) {
            let mut layered = Router::new(all, Source::Given(given), posts, worker).await;
            pooled = match layered.best.0 {
                0 => None,
                _ => Some(Router::new(pool, Source::Best(&mut layered), false, worker).await),
            };
            router = layered;
        } else {
            let mut first = Router::new(pool, Source::Given(given), false, worker).await;
            router = Router::new(all, Source::Best(&mut first), posts, worker).await;
            pooled = Some(first);
        }
        Self {
            problem: problem.clone(),
            pooled,
            pooled_rounds: 0,
            assigned_overflow: u64::MAX,
            router,
            posts,
        }
    }

    /// As [`Router::hurry`].
    pub async fn hurry(&mut self, worker: &mut Worker) {
        self.pooled.as_mut().unwrap_or(&mut self.router).hurry(worker).await;
        if self.pooled.as_ref().is_some_and(|pooled| pooled.best.0 == 0) {
            self.assign_layers(worker).await;
            self.pooled = None;
        }
    }

    /// Runs the next round. `lower_bound` is on the objective.
    pub async fn round(&mut self, lower_bound: u64, worker: &mut Worker) {
        let Some(pooled) = &mut self.pooled else {
            return self.router.round(lower_bound, worker).await;
        };
        pooled.round(lower_bound, worker).await;
        self.pooled_rounds += 1;
        let overflow = pooled.best.0;
        if overflow < self.assigned_overflow.min(self.router.best.0) {
            self.assign_layers(worker).await;
        }
        if overflow <= lower_bound {
            self.pooled = None;
        } else if self.pooled_rounds > POOLED_ROUNDS_ALONE {
            self.router.round(lower_bound, worker).await;
        }
    }

    /// Starts the second stage afresh, from the best routing of the first.
    async fn assign_layers(&mut self, worker: &mut Worker) {
        let Some(pooled) = &mut self.pooled else { return };
        let all = (&self.problem, Numbering::new(self.problem.design()));
        self.assigned_overflow = pooled.best.0;
        self.router.free_nets();
        self.router = Router::new(all, Source::Best(pooled), self.posts, worker).await;
        self.router.settle(worker).await;
    }

    /// As [`Router::set_length_bounds`].
    pub fn set_length_bounds(&mut self, bounds: &[NetBound]) {
        self.pooled
            .iter_mut()
            .chain([&mut self.router])
            .for_each(|of| of.set_length_bounds(bounds));
    }
}
