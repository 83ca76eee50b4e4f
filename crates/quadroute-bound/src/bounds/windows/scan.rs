//! Scans windows, and keeps the candidates for a proof.

use layout_core::{Cut, Window};

use super::binned::Binned;
use super::borders::Borders;
use super::corner::CornerBest;
use super::select;
use super::strip::Strip;
use crate::search::{Report, Stats, Worker};
use crate::tuning::windows::{CANDIDATE_SHARE, SHORTLIST};
use crate::{Objective, Problem};

/// The steps of scanning straight cuts: for each net, each pin and each cut.
const NET_STEPS: usize = 10;
const PIN_STEPS: usize = 2;
const CUT_STEPS: usize = 30;
/// The windows of a strip take this many quarters of a step for each pair of its bins,
const PAIR_QUARTER_STEPS: usize = 3;
/// and each bin costs as much as this many more pairs.
const PAIRS_FOR_A_BIN: usize = 20;

pub struct Scanner<'a> {
    problem: &'a Problem,
    borders: Borders,
    /// The highest utilisation so far.
    fullest: f64,
    pub found: Vec<Cut>,
    /// How many of them it keeps in each of two rankings.
    shortlist: usize,
    /// Whether the board is to get the cuts.
    pub posts: bool,
}

impl<'a> Scanner<'a> {
    pub async fn new(problem: &'a Problem, posts: bool, worker: &mut Worker) -> Self {
        let borders = Borders::new(problem, worker).await;
        Self {
            problem,
            borders,
            fullest: 0.0,
            found: Vec::new(),
            shortlist: worker.part_of(SHORTLIST),
            posts,
        }
    }

    /// Drops all but the most promising windows found.
    pub fn shortlist(&mut self) -> &[Cut] {
        select::shortlist(&mut self.found, self.shortlist);
        &self.found
    }

    /// The utilisation above which a window is worth keeping.
    fn threshold(&self) -> f64 {
        match self.problem.objective() {
            Objective::Overflow => (CANDIDATE_SHARE * self.fullest).min(1.0),
            _ => CANDIDATE_SHARE * self.fullest,
        }
    }

    fn keep(&mut self, cut: Cut) {
        self.fullest = self.fullest.max(select::utilisation(&cut));
        self.found.push(cut);
        if self.found.len() > 4 * self.shortlist {
            self.shortlist();
        }
    }

    /// Every line across the whole grid, on one axis.
    pub async fn straight_cuts(&mut self, axis: usize, worker: &mut Worker) {
        let design = self.problem.design();
        let sides = [design.grid().columns(), design.grid().rows()];
        let mut differences = vec![0_i32; sides[axis] as usize];
        for (pins, weight) in self.problem.scan_nets().map(|net| self.problem.scan_net(net)) {
            let along = pins.iter().map(|pin| [pin.x, pin.y][axis] as usize);
            differences[along.clone().min().unwrap_or(0)] += i32::from(weight);
            differences[along.max().unwrap_or(0)] -= i32::from(weight);
            worker.spend(NET_STEPS + PIN_STEPS * pins.len()).await;
        }
        let mut nets = 0;
        for (cell, change) in (0..).zip(differences) {
            nets += change;
            let capacity = self.borders.up_to(axis, cell + 1, sides[1 - axis]);
            if f64::from(nets) > self.threshold() * capacity as f64 {
                let [x, y] = [0, 1].map(|at| if at == axis { cell } else { sides[at] - 1 });
                self.keep(Cut { window: Window::new(0, 0, x, y), nets: nets as u64, capacity });
            }
            worker.spend(CUT_STEPS).await;
        }
    }

    /// Keeps the fullest and the most overfull window at each corner, and returns the fullest that
    /// it kept. `nets` must hold all with a pin between the lines. If `shared`, the lanes divide the
    /// work.
    pub async fn scan(
        &mut self,
        lines: [Vec<u32>; 2],
        nets: impl Iterator<Item = u32>,
        shared: bool,
        worker: &mut Worker,
    ) -> Option<Window> {
        let mut strip = Strip::new(&lines, &self.borders);
        let (width, height) = (strip.width(), strip.height());
        let mut binned = Binned::new(self.problem, &lines, strip.axis, nets, worker).await;
        let (mut fullest, mut windows) = (None::<Cut>, 0);
        for low in 0..height {
            if shared && !worker.owns(low) {
                continue;
            }
            strip.start(low);
            let mut corners = vec![CornerBest::new(self.threshold()); width];
            for high in low..height {
                strip.add_row(high, &mut binned, worker).await;
                strip.offer_windows(high, &mut corners, self.problem.objective());
                windows += (width * (width + 1) / 2) as u64;
                let pairs = width * (width + PAIRS_FOR_A_BIN);
                worker.spend(pairs * PAIR_QUARTER_STEPS / 4 + binned.spans[high].len()).await;
            }
            for cut in corners.iter().flat_map(CornerBest::cuts) {
                fullest = fullest.into_iter().chain([cut]).min_by(select::by_utilisation);
                self.keep(cut);
            }
        }
        worker.lane.post(Report::Counted(Stats { windows, ..Stats::default() }));
        fullest.map(|cut| cut.window)
    }
}
