use layout_core::search::{self, Standing};
use layout_core::{Cut, Routes};

use super::partner::{LANES, Letter};
use crate::{Certificate, Error, Objective, Problem, check};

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

pub enum Report {
    Letter(u64, Letter),
    /// The bound on the objective, its cuts and the worst windows, and whether these are the last.
    Cuts {
        bound: u64,
        cuts: Vec<Cut>,
        worst: Vec<Cut>,
        last: bool,
    },
    /// Some nets are longer than their half perimeters by this much.
    Longer(u64),
    Routes((u64, u64), Routes),
    Counted(Stats),
}

pub struct Board {
    standing: Standing<Routes, Certificate>,
    /// Each lane's last two letters, by the parity of their numbers.
    letters: [[Option<(u64, Letter)>; 2]; LANES],
    ranked: bool,
    stats: Stats,
}

impl Board {
    pub fn new(problem: &Problem, start: Option<&Routes>) -> Result<Self, Error> {
        let mut certificate = Certificate::default();
        certificate.wire_bound = problem.least_wire;
        let mut standing = Standing::new(0, certificate);
        standing.raise_secondary_bound(standing.certificate().wire_bound);
        if let Some(routes) = start {
            let measures = check(problem, routes)?;
            let value = match problem.objective() {
                Objective::Overflow => measures.overflow.unwrap_or(0),
                _ => measures.density,
            };
            standing.offer(value, measures.wire_length, routes.clone());
        }
        Ok(Self { standing, letters: Default::default(), ranked: false, stats: Stats::default() })
    }

    pub(super) fn letter(&self, lane: usize, number: u64) -> Option<Letter> {
        let (last, letter) = self.letters[lane][number as usize % 2].as_ref()?;
        (*last == number).then(|| letter.clone())
    }
}

impl search::Board for Board {
    type Solution = Routes;
    type Certificate = Certificate;
    type Stats = Stats;
    type Value = u64;
    type Report = Report;

    fn standing(&self) -> &Standing<Routes, Certificate> {
        &self.standing
    }

    fn merge(&mut self, lane: usize, report: Report) {
        match report {
            Report::Letter(number, letter) => {
                self.letters[lane][number as usize % 2] = Some((number, letter));
            }
            Report::Cuts { bound, cuts, worst, last } => {
                let mut certificate = self.standing.certificate().clone();
                certificate.cuts = cuts;
                self.standing.raise_bound(bound, certificate);
                (self.standing.certificate_mut().worst, self.ranked) = (worst, last);
            }
            Report::Longer(length) => {
                self.standing.certificate_mut().wire_bound += length;
                self.standing.raise_secondary_bound(self.standing.certificate().wire_bound);
            }
            Report::Routes((value, length), routes) => {
                self.standing.offer(value, length, routes);
            }
            Report::Counted(more) => {
                self.stats.windows += more.windows;
                self.stats.passes += more.passes;
                self.stats.reroutes += more.reroutes;
            }
        }
    }

    fn stats(&self) -> Stats {
        self.stats
    }

    /// A placer wants the worst windows even when the first routes are optimal.
    fn is_polishing(&self) -> bool {
        !self.ranked
    }
}
