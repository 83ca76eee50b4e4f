//! What the lanes share: the best routes, the bounds, and their messages to each other.

use std::any::Any;
use std::sync::Arc;

use layout_core::search::{self, Standing};
use layout_core::{Derating, Headroom, Routes};

use super::role::LANES;
use super::start::raise_score_bound;
use crate::Certificate;
use crate::bounds::windows::Findings;

/// A value that one lane hands to the other.
pub type Message = Arc<dyn Any + Send + Sync>;

/// The counters of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The windows whose nets were counted.
    pub windows: u64,
    /// The passes of rerouting over all nets.
    pub passes: u64,
    /// How often a net got a new tree.
    pub reroutes: u64,
}

/// What a lane tells the board.
pub enum Report {
    /// The lane's part in the exchange with this number.
    Message(u64, Message),
    /// The bound on the objective, its cuts and the worst windows, and whether these are the last.
    Cuts { findings: Findings, last: bool },
    /// Some nets are longer than their quick bounds by this much.
    LengthBoundRaisedBy { wire: u64, score: u64 },
    /// These routes do not overflow under a derating.
    Routable(Derating, Routes),
    /// These cuts are overfull under a derating.
    Unroutable(Derating, Findings),
    /// Whether the search for the headroom is under way.
    SeeksHeadroom(bool),
    /// Routes, with their objective and their score.
    Routes((u64, u64), Routes),
    /// Additions to the counters.
    Counted(Stats),
}

pub struct Board {
    standing: Standing<Routes, Certificate>,
    /// Each lane's last two messages with their numbers. A lane is at most one exchange ahead of the
    /// other, so two slots, used in turn, are enough.
    messages: [[Option<(u64, Message)>; 2]; LANES],
    /// Whether the scan of windows has ended.
    has_last_cuts: bool,
    stats: Stats,
    headroom: Headroom,
    seeks_headroom: bool,
}

impl Board {
    pub fn new(standing: Standing<Routes, Certificate>) -> Self {
        Self {
            standing,
            messages: Default::default(),
            has_last_cuts: false,
            stats: Stats::default(),
            headroom: Headroom::default(),
            seeks_headroom: false,
        }
    }

    /// The message that a lane posted for exchange `number`, if it has arrived.
    pub(super) fn message(&self, lane: usize, number: u64) -> Option<Message> {
        let (last, message) = self.messages[lane][number as usize % 2].as_ref()?;
        (*last == number).then(|| message.clone())
    }
}

impl search::Board for Board {
    type Solution = Routes;
    type Certificate = Certificate;
    type Stats = (Stats, Headroom);
    type Value = u64;
    type Report = Report;

    fn standing(&self) -> &Standing<Routes, Certificate> {
        &self.standing
    }

    fn merge(&mut self, lane: usize, report: Report) {
        match report {
            Report::Message(number, message) => {
                self.messages[lane][number as usize % 2] = Some((number, message));
            }
            Report::Cuts { findings: Findings { bound, cuts, worst }, last } => {
                let mut certificate = self.standing.certificate().clone();
                certificate.cuts = cuts;
                self.standing.raise_bound(bound, certificate);
                (self.standing.certificate_mut().worst, self.has_last_cuts) = (worst, last);
            }
            Report::LengthBoundRaisedBy { wire, score } => {
                let certificate = self.standing.certificate_mut();
                certificate.wire_bound += wire;
                certificate.score_bound = certificate.score_bound.map(|bound| bound + score);
                raise_score_bound(&mut self.standing);
            }
            Report::Routes((value, score), routes) => {
                self.standing.offer(value, score, routes);
                raise_score_bound(&mut self.standing);
            }
            Report::Routable(derating, routes) => self.headroom.routable = Some((derating, routes)),
            Report::Unroutable(derating, Findings { cuts, worst, .. }) => {
                let mut certificate = Certificate::default();
                (certificate.cuts, certificate.worst) = (cuts, worst);
                self.headroom.unroutable = Some((derating, certificate));
            }
            Report::SeeksHeadroom(seeks) => self.seeks_headroom = seeks,
            Report::Counted(more) => {
                self.stats.windows += more.windows;
                self.stats.passes += more.passes;
                self.stats.reroutes += more.reroutes;
            }
        }
    }

    fn stats(&self) -> (Stats, Headroom) {
        (self.stats, self.headroom.clone())
    }

    /// Even with optimal routes the run goes on until the scan has ended, since a placer wants the
    /// worst windows, and until the headroom is known.
    fn is_polishing(&self) -> bool {
        !self.has_last_cuts || self.seeks_headroom
    }
}
