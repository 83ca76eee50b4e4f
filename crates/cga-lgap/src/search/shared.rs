use layout_core::search::{Board, Standing};
use layout_core::{TrackArgument, TrackLayout};

use crate::exact::DeadEnd;
use crate::incumbent::{Candidate, Incumbent};
use crate::{Certificate, Problem};

pub type Lane<'a> = layout_core::search::Lane<Shared<'a>>;

/// The counters of [`solve`](crate::solve).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The sets of finished nets that the exact and the beam searches expanded.
    pub net_sets: u64,
    /// The sets of gates that the search for the least wire expanded.
    pub gate_sets: u64,
    /// The annealers' moves.
    pub moves: u64,
    /// How often the best layout improved.
    pub improvements: u64,
}

/// What each lane does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Exact,
    Minors,
    Beam,
    NetOrders,
    GateOrders,
    Wire,
    MoreWire,
    GateSets,
}

impl Engine {
    pub const ALL: [Self; 8] = [
        Self::Exact,
        Self::Minors,
        Self::Beam,
        Self::NetOrders,
        Self::GateOrders,
        Self::Wire,
        Self::MoreWire,
        Self::GateSets,
    ];
}

#[derive(Debug)]
pub enum Report {
    Order(Candidate),
    TrackBound(u64, TrackArgument),
    WireBound(u64),
    /// Dead ends of this part, for the other exact search.
    DeadEnds(usize, Vec<DeadEnd>),
    NetSets(u64),
    GateSets(u64),
    Moves(u64),
}

/// What the lanes see of each other.
#[derive(Debug)]
pub struct Shared<'a> {
    pub best: Incumbent<'a>,
    /// The dead ends of the last epoch, each with its lane and its part.
    pub dead_ends: Vec<(usize, usize, Vec<DeadEnd>)>,
    pub epoch: u64,
    arriving: Vec<(usize, usize, Vec<DeadEnd>)>,
    stats: Stats,
}

impl<'a> Shared<'a> {
    pub fn new(best: Incumbent<'a>) -> Self {
        let (dead_ends, arriving) = (Vec::new(), Vec::new());
        Self { best, dead_ends, epoch: 0, arriving, stats: Stats::default() }
    }
}

/// Posts an order if it is better than the best.
pub async fn offer(lane: &mut Lane<'_>, problem: &Problem, order: &[u32]) {
    let score = problem.matrix.score(order).await;
    if lane.board().best.is_beaten_by(score) {
        let candidate = Candidate::new(problem, order).await;
        lane.post(Report::Order(candidate));
    }
    lane.spend(2 * problem.matrix.pass_work()).await;
}

impl Board for Shared<'_> {
    type Solution = TrackLayout;
    type Certificate = Certificate;
    type Stats = Stats;
    type Value = u64;
    type Report = Report;

    fn standing(&self) -> &Standing<TrackLayout, Certificate> {
        &self.best.standing
    }

    fn merge(&mut self, lane: usize, report: Report) {
        match report {
            Report::Order(candidate) => {
                self.stats.improvements += u64::from(self.best.offer(candidate));
            }
            Report::TrackBound(tracks, argument) => self.best.raise_track_bound(tracks, argument),
            Report::WireBound(wire) => self.best.raise_wire_bound(wire),
            Report::DeadEnds(part, dead_ends) => self.arriving.push((lane, part, dead_ends)),
            Report::NetSets(count) => self.stats.net_sets += count,
            Report::GateSets(count) => self.stats.gate_sets += count,
            Report::Moves(count) => self.stats.moves += count,
        }
    }

    fn end_epoch(&mut self, _work: &[u64]) {
        self.best.publish();
        self.dead_ends = std::mem::take(&mut self.arriving);
        self.epoch += 1;
    }

    fn stats(&self) -> Stats {
        self.stats
    }

    fn share(&self, lane: usize) -> u32 {
        let (tracks, wire) = (self.best.track_goal().is_some(), self.best.wants_less_wire());
        let is_within =
            |part| self.best.track_bound() >= self.best.tracks() - self.best.tracks() / part;
        let is_near = is_within(5);
        match Engine::ALL[lane] {
            // A proof is in reach only once the bound is near the best.
            Engine::Exact | Engine::Minors if tracks && is_near => 8,
            Engine::Exact | Engine::Minors if tracks => 1,
            // Where a small minor is nearly tight the matrix is sparse, and a beam's order is a poor
            // start for annealing the last track away.
            Engine::Beam if is_within(10) && self.best.is_bounded_by_small_minor() => 0,
            Engine::Beam if tracks && is_near => 4,
            Engine::Beam if tracks => 2,
            Engine::NetOrders if tracks => 2,
            Engine::GateOrders if tracks && self.best.is_one_track_short() => 24,
            Engine::GateOrders if tracks => 2,
            Engine::Wire | Engine::MoreWire | Engine::GateSets if wire => 2,
            _ => 0,
        }
    }
}
