//! The search for the headroom, by bisection on whole percents of derating.

use layout_core::{Derating, Routes};

use super::board::Report;
use super::stages::Stages;
use super::worker::Worker;
use crate::Problem;
use crate::bounds::windows::{self, Findings};

/// The steps of derating an edge with a capacity of its own.
const OVERRIDE_STEPS: usize = 20;

/// Posts the lowest derating that windows refute, and then ever higher ones that route, until the
/// two meet. `findings` and `routing` are those of the problem as it stands.
pub async fn run(problem: &Problem, findings: Findings, routing: &mut Stages, worker: &mut Worker) {
    let refuted = lowest_refuted(problem, findings, worker).await;
    if refuted == 0 {
        return;
    }
    while routing.router.best.0 > 0 {
        routing.round(0, worker).await;
        worker.announce(|| Report::WantsWeights);
        if worker.agreed(|board| board.lower_bound()).await > 0 {
            return;
        }
    }
    let mut routes = post_routable(0, routing, worker).await;
    let (mut routed, mut missed, mut rounds) = (0, refuted, 0);
    while routed + 1 < refuted {
        // Once the bisection has closed, the next percent gets a round more with each try.
        let percent = routed.midpoint(missed).max(routed + 1);
        let derated = derated(problem, percent, worker).await;
        let mut trial = Stages::new(&derated, routes.as_ref(), false, worker).await;
        trial.hurry(worker).await;
        for _ in 0..rounds {
            if trial.router.best.0 > 0 {
                trial.round(0, worker).await;
            }
        }
        if trial.router.best.0 == 0 {
            (routed, routes) = (percent, post_routable(percent, &mut trial, worker).await);
        } else {
            (missed, rounds) = (percent, rounds + usize::from(percent == routed + 1));
        }
    }
}

/// The lowest percent that is refuted, or 101 if none is.
async fn lowest_refuted(problem: &Problem, findings: Findings, worker: &mut Worker) -> u32 {
    let (mut percent, mut findings, mut open, mut refuted) = (0, findings, 0, 101);
    loop {
        if findings.bound == 0 {
            open = percent + 1;
        } else {
            refuted = percent;
            worker.announce(|| Report::Unroutable(Derating::percent(percent), findings));
        }
        if open >= refuted {
            return refuted;
        }
        percent = open.midpoint(refuted);
        findings = windows::run(&derated(problem, percent, worker).await, false, worker).await;
    }
}

async fn derated(problem: &Problem, percent: u32, worker: &mut Worker) -> Problem {
    let derated = problem.derated(Derating::percent(percent));
    let layers = problem.design().layers().len().max(1);
    worker.spend(OVERRIDE_STEPS * layers * problem.design().grid().overrides().len()).await;
    derated
}

/// Posts the best routes, and hands them to all lanes.
async fn post_routable(percent: u32, routing: &mut Stages, worker: &mut Worker) -> Option<Routes> {
    let own = routing.router.best_routes(worker).await;
    if let Some(routes) = &own {
        worker.lane.post(Report::Routable(Derating::percent(percent), routes.clone()));
    }
    (*worker.all_gather(|team| &team.routes, own).await[0]).clone()
}
