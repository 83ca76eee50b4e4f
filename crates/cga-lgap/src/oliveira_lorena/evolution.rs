//! One trial: a population from its first schemata until it dies out.

use std::ops::Range;

use layout_core::Stream;
use layout_core::search::Lane;

use super::operators::{Filling, Fitness, OPEN, defined, rank, recombine, sort_key};
use super::run::{Report, Trials};
use super::two_opt::Neighbours;
use super::{Parameters, Stats};
use crate::Problem;
use crate::incumbent::Candidate;
use crate::model::Score;

struct Individual {
    genes: Vec<u32>,
    cost: u128,
    key: f64,
    rank: f64,
}

pub(super) struct Trial<'a, 'b> {
    problem: &'a Problem,
    fitness: Fitness<'a>,
    parameters: Parameters,
    lane: &'b mut Lane<Trials<'a>>,
    stream: Stream,
    /// In rising order of the key.
    population: Vec<Individual>,
    cap: usize,
    gmax: u128,
    alpha: f64,
    least_cost: u128,
    stats: Stats,
}

impl<'a, 'b> Trial<'a, 'b> {
    pub fn new(
        problem: &'a Problem,
        parameters: Parameters,
        memory: usize,
        stream: Stream,
        lane: &'b mut Lane<Trials<'a>>,
    ) -> Self {
        let gates = problem.matrix.gate_count();
        Self {
            problem,
            fitness: Fitness::new(problem),
            parameters,
            lane,
            stream,
            population: Vec::new(),
            cap: parameters
                .population_cap
                .saturating_mul(gates)
                .min(memory / (4 * gates + 64))
                .max(2),
            gmax: 0,
            alpha: 0.0,
            least_cost: u128::MAX,
            stats: Stats::default(),
        }
    }

    pub async fn run(mut self) {
        let gates = self.problem.matrix.gate_count();
        let random = self.shuffled();
        self.gmax = self.keep_if_best(self.problem.matrix.score(&random).await, &random).await;
        self.lane.spend(2 * self.problem.matrix.pass_work()).await;
        for _ in 0..self.parameters.first_population.saturating_mul(gates).min(self.cap) {
            let (mut genes, open) = (self.shuffled(), self.shuffled());
            let count = (gates as f64 * self.parameters.open_share) as usize;
            open[..count].iter().for_each(|&position| genes[position as usize] = OPEN);
            self.admit(genes).await;
        }
        for _ in 0..self.parameters.generations {
            if self.population.is_empty() {
                break;
            }
            for _ in 0..self.parameters.recombinations {
                self.breed().await;
            }
            self.alpha += self.parameters.epsilon;
            self.stats.generations += 1;
            self.stats.largest_population = self.population.len() as u64;
            self.population.retain(|individual| individual.rank > self.alpha);
            self.lane.post(Report::Counts(std::mem::take(&mut self.stats)));
            self.lane.spend(100 + self.population.len() as u64).await;
        }
        self.lane.post(Report::Counts(Stats { trials: 1, ..self.stats }));
    }

    fn shuffled(&mut self) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.problem.matrix.gate_count() as u32).collect();
        self.stream.shuffle(&mut order);
        order
    }

    async fn breed(&mut self) {
        let size = self.population.len();
        let bases = ((size as f64 * self.parameters.base_share) as usize).max(1);
        let mut base = self.population[self.stream.below(bases)].genes.clone();
        let (is_structure, shake) = (!base.contains(&OPEN), self.stream.chance(0.75));
        if !is_structure {
            let mut child = recombine(&base, &self.population[self.stream.below(size)].genes);
            self.stats.recombinations += 1;
            if !child.contains(&OPEN) {
                child = self.mutated(child, false).await;
            }
            self.admit(child).await;
            let mut filling = Filling::new(&self.problem.matrix, base);
            while let Some(work) = filling.step() {
                self.lane.spend(work).await;
            }
            base = filling.genes;
        }
        let mutant = self.mutated(base, is_structure && shake).await;
        self.admit(mutant).await;
    }

    /// Draws the positions of the first reference point, in an order of `length` gates.
    fn window(&mut self, length: usize) -> Range<usize> {
        let width = self.parameters.neighbourhood_width.min(length);
        let start = self.stream.below(length - width + 1);
        start..start + width
    }

    /// The cost and the second point of the best move from `first`, if it costs less than `bar`.
    async fn best_move(
        &mut self,
        near: &mut Neighbours<'_>,
        first: usize,
        mut bar: u128,
    ) -> Option<(u128, usize)> {
        let mut best = None;
        for (floor, last) in near.promising(first, &self.fitness) {
            if floor >= bar {
                break;
            }
            let cost = self.fitness.of(near.price(first, last));
            if cost < bar {
                (bar, best) = (cost, Some((cost, last)));
            }
            self.lane.spend(std::mem::take(&mut near.work)).await;
        }
        self.lane.spend(100 + std::mem::take(&mut near.work)).await;
        best
    }

    async fn mutated(&mut self, mut order: Vec<u32>, shake: bool) -> Vec<u32> {
        if !self.stream.chance(self.parameters.mutation_rate) {
            return order;
        }
        self.stats.mutations += 1;
        let window = self.window(order.len());
        // A base that is a structure is mostly a local optimum, which a descent would give back.
        for _ in 0..if shake && window.len() > 1 { 2 } else { 0 } {
            let first = window.start + self.stream.below(window.len() - 1);
            let last = first + 1 + self.stream.below(window.end - first - 1);
            order[first..=last].reverse();
        }
        let (mut near, mut improved) = (Neighbours::new(&self.problem.matrix, order).await, true);
        while std::mem::take(&mut improved) {
            for first in window.clone() {
                let cost = self.fitness.of(near.score);
                if let Some((_, last)) = self.best_move(&mut near, first, cost).await {
                    (near, improved) = (
                        Neighbours::new(&self.problem.matrix, near.moved(first, last)).await,
                        true,
                    );
                }
            }
        }
        near.order
    }

    /// Returns the structure's g.
    async fn keep_if_best(&mut self, score: Score, order: &[u32]) -> u128 {
        let cost = self.fitness.of(score);
        if cost < self.least_cost {
            self.least_cost = cost;
            if self.lane.board().best.is_beaten_by(score) {
                let candidate = Candidate::new(self.problem, order).await;
                self.lane.post(Report::Order(candidate));
            }
        }
        cost
    }

    /// Evaluates a newcomer, and lets it in if its rank is above the threshold.
    async fn admit(&mut self, genes: Vec<u32>) {
        let mut near = Neighbours::new(&self.problem.matrix, defined(&genes)).await;
        let (cost, length) = (self.fitness.of(near.score), near.order.len());
        if length == genes.len() {
            self.keep_if_best(near.score, &genes).await;
        }
        self.lane.spend(std::mem::take(&mut near.work) + 2 * self.population.len() as u64).await;
        if self.population.iter().any(|other| other.cost == cost && other.genes == genes) {
            return;
        }
        let mut trained = cost;
        for first in self.window(length) {
            trained =
                self.best_move(&mut near, first, trained).await.map_or(trained, |best| best.0);
        }
        self.stats.evaluations += 1;
        let rank = rank(cost, trained, self.gmax, self.parameters.deviation);
        let Some(rank) = rank.filter(|&rank| rank > self.alpha) else { return };
        let key = sort_key(cost, trained, length);
        let at = self.population.partition_point(|other| (other.key, other.cost) < (key, cost));
        self.population.insert(at, Individual { genes, cost, key, rank });
        self.population.truncate(self.cap);
    }
}
