//! One trial: a population from its first schemata until it dies out.

use layout_core::Stream;
use layout_core::search::Lane;

use super::board::{Report, Stats, Trials};
use super::operators::{Filling, Fitness, OPEN, rank, recombine, selection_key};
use super::{Mutation, Parameters};
use crate::model::{Candidate, Instance, Score};
use crate::tuning::genetic::{PERTURBATION_CHANCE, PERTURBATION_REVERSALS};

/// The work of ending a generation, beside its loops.
const GENERATION_WORK: u64 = 100;

struct Individual {
    genes: Vec<u32>,
    /// The paper's g.
    cost: u128,
    /// Its place in the population's order.
    key: f64,
    /// The threshold at which it dies.
    rank: f64,
}

pub(super) struct Trial<'a, 'b> {
    instance: &'a Instance,
    fitness: Fitness<'a>,
    mutation: Mutation<'a>,
    parameters: Parameters,
    lane: &'b mut Lane<Trials<'a>>,
    stream: Stream,
    /// In rising order of the key.
    population: Vec<Individual>,
    /// The most individuals.
    cap: usize,
    /// The g of a random structure, which no individual may reach.
    gmax: u128,
    /// The rejection threshold.
    alpha: f64,
    least_cost: u128,
    stats: Stats,
}

impl<'a, 'b> Trial<'a, 'b> {
    pub fn new(
        instance: &'a Instance,
        parameters: Parameters,
        memory: usize,
        stream: Stream,
        lane: &'b mut Lane<Trials<'a>>,
    ) -> Self {
        let gates = instance.matrix.gate_count();
        Self {
            instance,
            fitness: Fitness::new(instance),
            mutation: Mutation::of(instance, &parameters),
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

    /// Sets gmax, and makes the first population of schemata.
    async fn populate(&mut self) {
        let gates = self.instance.matrix.gate_count();
        let random = self.shuffled();
        self.gmax = self.keep_if_best(self.instance.matrix.score(&random).await, &random).await;
        self.lane.spend(2 * self.instance.matrix.pass_work()).await;
        for _ in 0..self.parameters.first_population.saturating_mul(gates).min(self.cap) {
            let (mut genes, open) = (self.shuffled(), self.shuffled());
            let count = (gates as f64 * self.parameters.open_share) as usize;
            open[..count].iter().for_each(|&position| genes[position as usize] = OPEN);
            self.admit(genes).await;
        }
    }

    pub async fn run(mut self) {
        self.populate().await;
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
            self.lane.spend(GENERATION_WORK + self.population.len() as u64).await;
        }
        self.lane.post(Report::Counts(Stats { trials: 1, ..self.stats }));
    }

    fn shuffled(&mut self) -> Vec<u32> {
        random_order(self.instance, &mut self.stream)
    }

    /// Draws a base. A schema is recombined with a guide, and also filled. The structure is
    /// mutated.
    async fn breed(&mut self) {
        let size = self.population.len();
        let bases = ((size as f64 * self.parameters.base_share) as usize).max(1);
        let mut base = self.population[self.stream.below(bases)].genes.clone();
        let is_structure = !base.contains(&OPEN);
        let perturb = !self.parameters.as_printed && self.stream.chance(PERTURBATION_CHANCE);
        if !is_structure {
            let mut child = recombine(&base, &self.population[self.stream.below(size)].genes);
            self.stats.recombinations += 1;
            if !child.contains(&OPEN) {
                child = self.mutated(child, false).await;
            }
            self.admit(child).await;
            let mut filling = Filling::new(&self.instance.matrix, base);
            while let Some(work) = filling.step() {
                self.lane.spend(work).await;
            }
            base = filling.genes;
        }
        let mutant = self.mutated(base, is_structure && perturb).await;
        self.admit(mutant).await;
    }

    async fn mutated(&mut self, mut order: Vec<u32>, perturb: bool) -> Vec<u32> {
        if !self.stream.chance(self.parameters.mutation_rate) {
            return order;
        }
        self.stats.mutations += 1;
        let window = self.mutation.window(order.len(), &mut self.stream);
        // A base that is a structure is mostly a local optimum, which a descent would give back.
        if perturb && window.len() > 1 {
            for _ in 0..PERTURBATION_REVERSALS {
                let first = window.start + self.stream.below(window.len() - 1);
                let last = first + 1 + self.stream.below(window.end - first - 1);
                order[first..=last].reverse();
            }
        }
        self.mutation.descend(&mut order, window, Some(self.lane)).await;
        order
    }

    /// Posts a structure if it is the best so far, and returns its g.
    async fn keep_if_best(&mut self, score: Score, order: &[u32]) -> u128 {
        let cost = self.fitness.of(score);
        if cost < self.least_cost {
            self.least_cost = cost;
            if self.lane.board().best.is_beaten_by(score) {
                let candidate = candidate(self.instance, order, &self.parameters).await;
                self.lane.post(Report::Order(candidate));
            }
        }
        cost
    }

    /// Evaluates a newcomer, and lets it in if its rank is above the threshold.
    async fn admit(&mut self, genes: Vec<u32>) {
        let loaded = &mut self.mutation.neighbourhood;
        loaded.load(&genes).await;
        let (score, length, work) =
            (loaded.score, loaded.order.len(), std::mem::take(&mut loaded.work));
        let cost = self.fitness.of(score);
        if length == genes.len() {
            self.keep_if_best(score, &genes).await;
        }
        self.lane.spend(work + 2 * self.population.len() as u64).await;
        if self.population.iter().any(|other| other.cost == cost && other.genes == genes) {
            return;
        }
        let window = self.mutation.window(length, &mut self.stream);
        let best = self.mutation.best_neighbour(window, Some(self.lane)).await;
        let trained = best.map_or(cost, |best| best.cost);
        self.stats.evaluations += 1;
        let rank = rank(cost, trained, self.gmax, self.parameters.deviation);
        let Some(rank) = rank.filter(|&rank| rank > self.alpha) else { return };
        let key = selection_key(cost, trained, length);
        let at = self.population.partition_point(|other| (other.key, other.cost) < (key, cost));
        self.population.insert(at, Individual { genes, cost, key, rank });
        self.population.truncate(self.cap);
    }
}

/// A random order. The first that a trial draws is the structure that sets its gmax.
pub(super) fn random_order(instance: &Instance, stream: &mut Stream) -> Vec<u32> {
    let mut order: Vec<u32> = (0..instance.matrix.gate_count() as u32).collect();
    stream.shuffle(&mut order);
    order
}

/// A structure with its layout. As printed, its components are not put side by side first.
pub(super) async fn candidate(
    instance: &Instance,
    order: &[u32],
    parameters: &Parameters,
) -> Candidate {
    if !parameters.as_printed {
        return instance.candidate(order).await;
    }
    let (score, layout) = (instance.matrix.score(order).await, instance.layout(order).await);
    Candidate { order: order.to_vec(), score, layout }
}
