//! Global placement by electrostatics, after ePlace (Lu and others, 2015).
//!
//! Nesterov's method minimises a smoothed wire length plus a price on the energy of the items as
//! electric charges. The price rises and the smoothing falls, so the items first find their
//! neighbours and then spread. *Fillers* are charges without nets that take up the white space, so
//! that the items need not spread over all of it.

mod density;
mod poisson;
mod smooth;

use std::ops::Range;

use density::{Charge, Density};
use layout_core::Stream;
use layout_core::search::{Cooling, Lane};

use super::graph::{Graph, centre};
use crate::model::{AxisRect, Model, Pair, Pose, Position, Rules, pair};
use crate::search::board::Board;
use crate::tuning::analytic::global::{
    FEWEST_STEPS, FIELD_CURVATURE, FIRST_PRICES, FIRST_SMOOTHING, MOMENTUM,
    MOST_BINS_FOR_WHITE_SPACE, MOST_FILLERS_FOR_AN_ITEM, MOST_STEPS, STEPS_FOR_A_ROW,
    STEPS_FOR_ALL_BINS, WIRE_CURVATURE,
};

/// How a placement is made.
#[derive(Clone, Copy)]
pub struct Settings {
    /// Its steps, for each sweep of the anneal that follows.
    pub steps_for_a_sweep: f64,
    /// Items are charged this many times their area, if there is room. That leaves gaps between
    /// them for the legaliser.
    pub inflation: f64,
    /// The bins for each item.
    pub bins: f64,
    /// The price of the energy, in the mean item's net weight over the cube of a typical side.
    pub last_price: f64,
    /// In typical sides.
    pub last_smoothing: f64,
}

/// An item or a filler.
struct Particle {
    charge: Charge,
    area: f64,
    net_weight: f64,
    /// The least and the greatest position of its centre.
    range: [Position; 2],
    /// Where the last step has put it. `Placer::centres` has where its momentum carries it.
    settled: Position,
}

pub struct Placer<'a> {
    model: &'a Model,
    pub steps: u64,
    prices: Cooling,
    smoothings: Cooling,
    density: Density,
    /// The items, a place for the fixed pins' node, and the fillers.
    particles: Vec<Particle>,
    centres: Vec<Position>,
    gradients: Vec<Position>,
}

impl<'a> Placer<'a> {
    /// Items at `poses` in a box of `size`. The effort suits an
    /// anneal of `sweeps`.
    pub async fn new(
        model: &'a Model,
        rules: &Rules,
        size: Pair,
        poses: &[Pose],
        (settings, sweeps): (Settings, u64),
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) -> Self {
        let (items, box_size) = (poses.len() as f64, size.map(|side| side as f64));
        let emptiness = (box_size[0] * box_size[1] / model.area).min(MOST_BINS_FOR_WHITE_SPACE);
        let most_steps = (FEWEST_STEPS + STEPS_FOR_A_ROW * items.sqrt() as u64).min(MOST_STEPS);
        let steps =
            ((sweeps as f64 * settings.steps_for_a_sweep) as u64).clamp(FEWEST_STEPS, most_steps);
        let bins = settings.bins * (steps as f64 / STEPS_FOR_ALL_BINS).min(1.0);
        let mut density = Density::new(box_size, bins * items * emptiness);
        for AxisRect { low, high } in model.solid_obstacles() {
            lane.spend(density.block([low, high].map(|at| at.map(|at| at as f64)))).await;
        }
        let side = model.typical_side();
        let price_unit = model.nets.mean_weight().max(1.0 / items) / (side * side * side);
        let first_price = Cooling::new(FIRST_PRICES[0], FIRST_PRICES[1]).at(stream.unit()) / items;
        let first_smoothing = (FIRST_SMOOTHING * box_size[0].max(box_size[1])).max(side);
        let mut placer = Self {
            model,
            steps,
            prices: Cooling::new(price_unit * first_price, price_unit * settings.last_price),
            smoothings: Cooling::new(first_smoothing, settings.last_smoothing * side),
            density,
            particles: Vec::new(),
            centres: Vec::new(),
            gradients: Vec::new(),
        };
        // A die that is too small still needs charges.
        let free_area = placer.density.free_area().max(model.area / 2.0);
        let inflation = (free_area / model.area).min(settings.inflation);
        for (item, pose) in poses.iter().enumerate() {
            let reach = |far: i64| {
                centre(&rules.confined(model, Pose { at: [far; 2], ..*pose }, size, true))
            };
            let (area, range) =
                (inflation * model.items[item].area, [reach(0), reach(size[0].max(size[1]))]);
            let charge =
                placer.density.charge(pose.size.map(|side| side as f64 * inflation.sqrt()), area);
            placer.add(Particle {
                charge,
                area,
                net_weight: model.nets.weight_at[item],
                range,
                settled: centre(pose),
            });
            lane.spend(50).await;
        }
        placer.add_fillers(free_area - inflation * model.area, box_size, stream);
        placer
    }

    fn add(&mut self, particle: Particle) {
        self.centres.push(particle.settled);
        self.gradients.push([0.0; 2]);
        self.particles.push(particle);
    }

    /// Adds the fixed pins' node, which has no charge, and then fillers for `white_space`.
    fn add_fillers(&mut self, white_space: f64, size: Position, stream: &mut Stream) {
        let (model, items) = (self.model, self.model.items.len());
        let charge = self.density.charge([0.0; 2], 0.0);
        self.add(Particle {
            charge,
            area: 0.0,
            net_weight: 0.0,
            range: [[0.0; 2]; 2],
            settled: [0.0; 2],
        });
        let median_area = model.items[model.largest_first[items / 2]].area;
        let count =
            (white_space / median_area).min(MOST_FILLERS_FOR_AN_ITEM * items as f64) as usize;
        for _ in 0..count {
            let area = white_space / count as f64;
            let (charge, settled) = (
                self.density.charge([area.sqrt(); 2], area),
                size.map(|side| side * stream.unit()),
            );
            self.add(Particle { charge, area, net_weight: 0.0, range: [[0.0; 2], size], settled });
        }
    }

    /// Keeps `item` where it is.
    pub fn hold(&mut self, item: usize) {
        self.particles[item].range = [self.particles[item].settled; 2];
    }

    /// The items' centres.
    pub fn centres(&self) -> impl Iterator<Item = Position> {
        self.particles[..self.model.items.len()].iter().map(|particle| particle.settled)
    }

    /// Runs a part of the steps.
    pub async fn descend(&mut self, graph: &Graph<'_>, part: Range<u64>, lane: &mut Lane<Board>) {
        for step in part {
            let progress = (step + 1) as f64 / self.steps as f64;
            let momentum = (step as f64 / (step + 3) as f64).min(MOMENTUM);
            let sharpness = 1.0 / self.smoothings.at(progress);
            self.pull_by_nets(graph, sharpness, lane).await;
            self.solve_field(lane).await;
            self.step(self.prices.at(progress), sharpness, momentum, lane).await;
        }
    }

    async fn pull_by_nets(&mut self, graph: &Graph<'_>, sharpness: f64, lane: &mut Lane<Board>) {
        self.gradients.fill([0.0; 2]);
        for (ends, &weight) in graph.nets.iter().zip(graph.weights) {
            smooth::add_gradient(ends, weight, sharpness, &self.centres, &mut self.gradients);
            lane.spend(if ends.len() == 2 { 8 } else { 10 + 7 * ends.len() as u64 }).await;
        }
    }

    async fn solve_field(&mut self, lane: &mut Lane<Board>) {
        self.density.clear();
        for (particle, &centre) in self.particles.iter().zip(&self.centres) {
            self.density.add(&particle.charge, centre);
            lane.spend(Density::work(&particle.charge)).await;
        }
        self.density.solve(lane).await;
    }

    /// Each particle's step is its gradient over a bound on its curvature, so there is no line search.
    async fn step(&mut self, price: f64, sharpness: f64, momentum: f64, lane: &mut Lane<Board>) {
        let moving = self.particles.iter_mut().zip(&mut self.centres).zip(&self.gradients);
        for ((particle, centre), by_nets) in moving.filter(|((particle, _), _)| particle.area > 0.0)
        {
            let (slope, charge) =
                (self.density.slope(&particle.charge, *centre), price * particle.area);
            let curvature =
                WIRE_CURVATURE * sharpness * particle.net_weight + FIELD_CURVATURE * charge;
            let [low, high] = particle.range;
            let within = |axis: usize, at: f64| at.min(high[axis]).max(low[axis]);
            let settled = pair(|axis| {
                within(axis, centre[axis] - (by_nets[axis] + charge * slope[axis]) / curvature)
            });
            *centre = pair(|axis| {
                within(axis, settled[axis] + momentum * (settled[axis] - particle.settled[axis]))
            });
            particle.settled = settled;
            lane.spend(10 + Density::work(&particle.charge)).await;
        }
    }
}
