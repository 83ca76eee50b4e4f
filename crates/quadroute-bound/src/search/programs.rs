//! What the lanes of each team do, from start to end.

use layout_core::Routes;

use super::router::repair;
use super::stages::Stages;
use super::{Report, Stage, Worker, headroom};
use crate::bounds::{length, weighted, windows};
use crate::{Objective, Problem};

/// Routes the design, and then improves the routes for as long as the board lets it.
pub async fn route(
    problem: &Problem,
    start: Option<&Routes>,
    seeks_headroom: bool,
    mut worker: Worker,
) {
    let worker = &mut worker;
    worker.announce(|| Report::SeeksHeadroom(seeks_headroom));
    let repaired = match problem.hint().filter(|_| start.is_none()) {
        Some(hint) => repair::keep_hint(problem, hint, worker).await,
        None => None,
    };
    let given = start.or(repaired.as_ref()).or(problem.hint());
    let mut routing = Stages::new(problem, given, true, worker).await;
    // The first round needs no bound, unless that is the density to aim for.
    if problem.objective() == Objective::Density {
        worker.wait_for(Stage::Windows).await;
        let density = worker.lane.board().findings.bound;
        routing.round(density, worker).await;
    } else if problem.design().layers().is_empty() {
        routing.round(0, worker).await;
    } else {
        routing.hurry(worker).await;
    }
    worker.wait_for(Stage::Lengths).await;
    let lengths = worker.lane.board().lengths(worker.rank);
    routing.set_length_bounds(&lengths);
    if seeks_headroom {
        let findings = worker.lane.board().findings.clone();
        headroom::run(problem, findings, &mut routing, worker).await;
        worker.announce(|| Report::SeeksHeadroom(false));
    }
    loop {
        let lower_bound = worker.agreed(|board| board.lower_bound()).await;
        routing.round(lower_bound, worker).await;
        worker.announce(|| Report::WantsWeights);
    }
}

/// Finds the bounds from windows and from Steiner trees, and then each weighted cut that the board
/// asks for.
pub async fn bound(problem: &Problem, mut worker: Worker) {
    let worker = &mut worker;
    windows::run(problem, true, worker).await;
    let lengths = length::run(problem, worker).await;
    worker.lane.post(Report::Lengths(worker.rank, lengths.clone()));
    let mut done = None;
    loop {
        worker.sum(0).await;
        worker.announce(|| Report::Rests(done));
        worker.lane.next_epoch().await;
        done = worker.agreed(|board| board.wanted_weights()).await;
        if let Some(form) = done.filter(|_| weighted::applies(problem)) {
            weighted::run(problem, form, &lengths, worker).await;
        }
    }
}
