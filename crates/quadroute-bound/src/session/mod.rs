//! A router that a placer asks again and again.

mod edits;

use std::fmt;

use layout_core::search::{Driver, unmonitored};
use layout_core::{LayerSegment, NetId, Routes, RoutingDesign, Stop, Verdict};

use crate::model::ChangingNets;
use crate::search::router::repair::Repair;
use crate::search::{Board, Worker, spawn_team};
use crate::tuning::repair::NETS_FOR_A_KEPT_ONE;
use crate::{Certificate, Error, Objective, Options, Problem, solve};

/// A design that changes, with its routes and the prices of its congested edges.
///
/// The first [`verdict`](Self::verdict) is a run of [`solve`]. Each later one routes the nets that
/// have changed, and moves others only to make room, so its cost follows the size of the change.
/// Only where that finds no room does it route everything again.
///
/// ```
/// use quadroute_bound::{Grid, NetId, Options, Problem, RoutingDesign, Session, Verdict};
///
/// let grid = Grid::new(8, 2)?.with_capacities(1, 1)?;
/// let design = RoutingDesign::new(grid, [[(0, 0), (3, 0)], [(4, 0), (7, 0)]])?;
/// let mut session = Session::new(&Problem::new(&design)?)?;
/// let options = Options::default();
/// assert_eq!(session.verdict(&options)?.verdict, Verdict::Routable);
///
/// // The second net now overlaps the first, which must stay where it is.
/// session.freeze(NetId::new(0))?;
/// session.move_net(NetId::new(1), [(2, 0), (7, 0)])?;
/// let answer = session.verdict(&options)?;
/// assert_eq!((answer.verdict, answer.rerouted), (Verdict::Routable, vec![NetId::new(1)]));
///
/// // Three nets cannot pass between two columns that have two tracks.
/// session.add_net([(0, 1), (7, 1)])?;
/// let answer = session.verdict(&options)?;
/// assert_eq!(answer.verdict, Verdict::Unroutable);
///
/// let now = Problem::new(&session.design())?;
/// quadroute_bound::check_bound(&now, answer.lower_bound, &answer.certificate)?;
/// let routes = session.routes().expect("every net has a route");
/// assert_eq!(quadroute_bound::check(&now, &routes)?.overflow, answer.overflow);
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
pub struct Session {
    nets: ChangingNets,
    /// The cells of all pins, each counted for every track of its net.
    pin_tracks: u64,
    /// The problem's hint, until there are routes.
    hint: Option<Routes>,
    repair: Option<Repair>,
    /// The proof for the nets as they are now, and its bound on the overflow.
    proof: Certificate,
    lower_bound: u64,
}

/// What a [`Session`] says of its design as it is now.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assessment {
    /// Whether it routes. Frozen nets can leave it undecided, but play no part in a proof.
    pub verdict: Verdict,
    /// The overflow of the session's routes. `None` if the budget ended before every net had one.
    pub overflow: Option<u64>,
    /// Their [score](crate::Measures::score).
    pub score: Option<u64>,
    /// No routing has less overflow.
    pub lower_bound: u64,
    /// The proof of that, for [`verify`](crate::verify). It has no bound on length.
    pub certificate: Certificate,
    /// The nets whose routes have changed in this call, in order. The first routes are not listed.
    pub rerouted: Vec<NetId>,
    /// Why the last of the call's searches ended.
    pub stop: Stop,
}

impl Session {
    /// A session for the problem's design, without routes. The first verdict takes its hint.
    ///
    /// # Errors
    /// The objective is not overflow, or the grid is too large for [`solve`].
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        if problem.objective() != Objective::Overflow {
            return Err(Error::SessionWithoutOverflow);
        }
        problem.dense_nodes()?;
        let design = problem.design();
        let nets = (0..design.net_count()).map(NetId::new);
        Ok(Self {
            nets: ChangingNets::new(design),
            pin_tracks: nets.map(|net| edits::pin_tracks((design, net))).sum(),
            hint: problem.hint().cloned(),
            repair: None,
            proof: Certificate::default(),
            lower_bound: 0,
        })
    }

    /// Brings the routes up to date, and says whether the design routes.
    ///
    /// It stops at the verdict, or at the options' [target](Options::with_target) for the overflow.
    /// It has up to three searches. A time limit holds for all of them, and a budget of work for each.
    ///
    /// 1. [`solve`], if there are no routes yet, most nets have changed, or the options hold a start.
    ///    Taking its routes in cannot be stopped, and takes about a second for a million nets.
    /// 2. The repair, on one lane. If it is stopped, the next call goes on from its best routing.
    /// 3. `solve` again, if overflow remains and no cut from an earlier call is overfull. Its routes
    ///    replace the session's only if they overflow less and no net is frozen.
    ///
    /// The same calls give the same answers, unless a time limit or a stop has cut one short.
    ///
    /// # Errors
    /// As [`solve`]. The session keeps its changes, and can be asked again.
    pub fn verdict(&mut self, options: &Options) -> Result<Assessment, Error> {
        let target = options.target().unwrap_or(0);
        let options = options.clone().with_target(target).with_time_running();
        let waiting = self.repair.as_ref().map(|repair| repair.waiting.len());
        let is_fresh = options.start().is_some()
            || waiting.is_none_or(|waiting| {
                (self.nets.count() - waiting) * NETS_FOR_A_KEPT_ONE < self.nets.count()
            });
        let mut stop = if is_fresh { self.solve(&options, u64::MAX)? } else { Stop::Finished };
        // Frozen nets have kept their own routes, and others may have to make room for them.
        if let Some(repair) =
            self.repair.as_mut().filter(|_| !is_fresh || !self.nets.frozen.is_empty())
        {
            let (nets, enough) =
                (&self.nets, if self.lower_bound > target { u64::MAX } else { target });
            stop = on_one_lane(&options, nets.count(), async |mut worker| {
                repair.run(nets, enough, &mut worker).await
            })
            .0;
            repair.recover(stop != Stop::Finished);
        }
        if let Some((overflow, _)) = self.measures()
            && (self.lower_bound..overflow).contains(&target)
            && !is_fresh
            && matches!(stop, Stop::Finished | Stop::WorkLimit)
        {
            stop = self.solve(&options, if self.nets.frozen.is_empty() { overflow } else { 0 })?;
        }
        let measures = self.measures();
        let overflow = measures.map(|(overflow, _)| overflow);
        Ok(Assessment {
            verdict: Verdict::new(self.lower_bound, overflow),
            overflow,
            score: measures.map(|(_, score)| score),
            lower_bound: self.lower_bound,
            certificate: self.proof.clone(),
            rerouted: self.repair.as_mut().map_or_else(Vec::new, Repair::take_rerouted),
            stop,
        })
    }

    fn measures(&self) -> Option<(u64, u64)> {
        self.repair.as_ref()?.measures()
    }

    /// Takes the proof of a whole new run, and its routes if their overflow is below `to_beat`.
    fn solve(&mut self, options: &Options, to_beat: u64) -> Result<Stop, Error> {
        let mut problem = Problem::new(&self.design())?;
        if let Some(hint) = &self.hint {
            problem = problem.with_hint(hint.clone());
        }
        let outcome = solve(&problem, options)?;
        if let Some(routes) = outcome.best().filter(|_| outcome.value() < Some(to_beat)) {
            let (nets, old) = (&self.nets, self.repair.take());
            self.hint = None;
            self.repair = on_one_lane(&unlimited(), 0, async |mut worker| {
                let mut repair = match old {
                    Some(repair) => repair,
                    None => Repair::new(nets.base(), &mut worker).await,
                };
                repair.load(nets, routes, &mut worker).await;
                repair
            })
            .1;
        }
        if outcome.lower_bound() > self.lower_bound {
            self.lower_bound = outcome.lower_bound();
            self.proof.cuts.clone_from(&outcome.certificate().cuts);
            self.proof.weights.clone_from(&outcome.certificate().weights);
        }
        Ok(outcome.stop())
    }

    /// The design as it is now, in time linear in its pins. Nets keep their ids.
    pub fn design(&self) -> RoutingDesign {
        self.nets.design()
    }

    /// The routes of all nets, in time linear in the wire. `None` until a verdict has routed every
    /// net as it is now.
    pub fn routes(&self) -> Option<Routes> {
        let repair = self.repair.as_ref().filter(|repair| repair.waiting.is_empty())?;
        on_one_lane(&unlimited(), 0, async |mut worker| {
            repair.routes(self.nets.base(), &mut worker).await
        })
        .1
    }

    /// The route of one net. Without layers, it lies on layer 0. `None` if there is no such net, or
    /// no verdict has routed it as it is now.
    pub fn route(&self, net: NetId) -> Option<Vec<LayerSegment>> {
        let repair = self.repair.as_ref().filter(|repair| !repair.waiting.contains(&net))?;
        (net.index() < self.nets.count()).then(|| repair.route(net))
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("nets", &self.nets.count()).finish_non_exhaustive()
    }
}

fn unlimited() -> Options {
    Options::default().with_work(u64::MAX)
}

/// Runs a job within the options' budget for so many `items`. Only a job that ends has a value, and
/// its stop is `Finished`.
fn on_one_lane<T: Send, F: Future<Output = T> + Send>(
    options: &Options,
    items: usize,
    job: impl FnOnce(Worker) -> F + Send,
) -> (Stop, Option<T>) {
    let mut value = None;
    let mut driver = Driver::new(Board::for_repair(), options, items);
    let mut once = Some((job, &mut value));
    spawn_team(&mut driver, 1, |worker| {
        let once = once.take();
        async move {
            if let Some((job, value)) = once {
                *value = Some(job(worker).await);
            }
        }
    });
    let stop = driver.run(unmonitored).stop();
    (if value.is_some() { Stop::Finished } else { stop }, value)
}
