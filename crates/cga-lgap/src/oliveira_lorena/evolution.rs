//! One trial: a population from its first schemata until it dies out.

use layout_core::Stream;
use layout_core::search::Lane;

use super::operators::{Filling, Fitness, OPEN, defined, rank, recombine, sort_key};
use super::run::{Report, Trials};
use super::two_opt::Neighbours;
use super::{Parameters, Stats};
use crate::Problem;
use crate::model::{Matrix, Score};

struct Individual {
    genes: Vec<u32>,
    cost: u128,
    key: f64,
    rank: f64,
}

pub(super) struct Trial<'a, 'b> {
    matrix: &'a Matrix,
    fitness: Fitness<'a>,
    parameters: Parameters,
    lane: &'b mut Lane<Trials<'a>>,
    stream: Stream,
    /// In rising order of the key.
    population: Vec<Individual>,
    cap: usize,
    same: bool,
    mode: u32,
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
            matrix: &problem.matrix,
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
            same: crate::knob("SAME", 0.) > 0.,
            mode: crate::knob("MODE", 0.) as u32,
            alpha: 0.0,
            least_cost: u128::MAX,
            stats: Stats::default(),
        }
    }

    pub async fn run(mut self) {
        let gates = self.matrix.gate_count();
        let random = self.shuffled();
        self.gmax = self.keep_if_best(self.matrix.score(&random), &random);
        self.lane.spend(2 * self.matrix.pass_work()).await;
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
        let mut order: Vec<u32> = (0..self.matrix.gate_count() as u32).collect();
        self.stream.shuffle(&mut order);
        order
    }

    async fn breed(&mut self) {
        let size = self.population.len();
        let bases = ((size as f64 * self.parameters.base_share) as usize).max(1);
        let mut base = self.population[self.stream.below(bases)].genes.clone();
        if base.contains(&OPEN) {
            let mut child = recombine(&base, &self.population[self.stream.below(size)].genes);
            self.stats.recombinations += 1;
            if !child.contains(&OPEN) {
                child = self.mutated(child).await;
            }
            self.admit(child).await;
            let mut filling = Filling::new(self.matrix, base);
            while let Some(work) = filling.step() {
                self.lane.spend(work).await;
            }
            base = filling.genes;
        }
        let mutant = self.mutated(base).await;
        self.admit(mutant).await;
    }

    /// Draws the reference points for an order of `length` gates, and gives the moves between them.
    fn window(&mut self, length: usize) -> Vec<(usize, usize)> {
        let width = self.parameters.neighbourhood_width.min(length);
        let mode = self.mode;
        let mut points: Vec<usize> = (0..length).collect();
        if mode == 3 {
            let a = self.stream.below(length - width + 1);
            return (a..a + width)
                .flat_map(|f| {
                    (0..length).filter(move |&l| l < a || l > f).map(move |l| (f.min(l), f.max(l)))
                })
                .collect();
        }
        if mode == 0 {
            self.stream.shuffle(&mut points);
            points.truncate(width);
            points.sort_unstable();
        } else if mode == 1 {
            let half = width / 2;
            let a = self.stream.below(length - width + 1);
            let b = self.stream.below(length - width + 1);
            points = (a.min(b)..a.min(b) + half).chain(a.max(b) + half..a.max(b) + width).collect();
        } else {
            let w = width + self.stream.below(length - width + 1);
            let a = self.stream.below(length - w + 1);
            points = (a..a + w).collect();
            self.stream.shuffle(&mut points);
            points.truncate(width);
            points.sort_unstable();
        }
        let mut moves = Vec::new();
        for (at, &first) in points.iter().enumerate() {
            for &last in &points[at + 1..] {
                moves.push((first, last));
            }
        }
        moves
    }

    async fn mutated(&mut self, order: Vec<u32>) -> Vec<u32> {
        if !self.stream.chance(self.parameters.mutation_rate) {
            return order;
        }
        self.stats.mutations += 1;
        let window = self.window(order.len());
        let (mut near, mut improved) = (Neighbours::new(self.matrix, order), true);
        while std::mem::take(&mut improved) {
            for (first, last) in window.clone() {
                let score = near.price(first, last);
                self.lane.spend(20 + std::mem::take(&mut near.work)).await;
                if self.fitness.of(score) < self.fitness.of(near.score) {
                    (near, improved) =
                        (Neighbours::new(self.matrix, near.moved(first, last)), true);
                }
            }
        }
        near.order
    }

    /// Returns the structure's g.
    fn keep_if_best(&mut self, score: Score, order: &[u32]) -> u128 {
        let cost = self.fitness.of(score);
        if cost < self.least_cost {
            self.least_cost = cost;
            self.lane.post(Report::Order(score, order.to_vec()));
        }
        cost
    }

    /// Evaluates a newcomer, and lets it in if its rank is above the threshold.
    async fn admit(&mut self, genes: Vec<u32>) {
        let mut near = Neighbours::new(self.matrix, defined(&genes));
        let (cost, length) = (self.fitness.of(near.score), near.order.len());
        if length == genes.len() {
            self.keep_if_best(near.score, &genes);
        }
        self.lane.spend(std::mem::take(&mut near.work) + 2 * self.population.len() as u64).await;
        if self.population.iter().any(|other| other.cost == cost && other.genes == genes) {
            return;
        }
        let mut trained = cost;
        for (first, last) in
            if self.same && length == genes.len() { Vec::new() } else { self.window(length) }
        {
            trained = trained.min(self.fitness.of(near.price(first, last)));
            self.lane.spend(20 + std::mem::take(&mut near.work)).await;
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
