//! A plain model whose packings meet the grid, halos and symmetries by construction.
//!
//! The skyline and the shelves know nothing of rules. Here each block is padded to whole steps of
//! the grid, and each symmetric group is one item whose variants are its islands. That loses some
//! packings, so it serves to find them and never to prove anything.

use layout_core::{Orientation, Stream};

use super::island::islands;
use super::rect::{AxisRect, Pair};
use super::rules::Grid;
use super::{Item, Model, Pose, Rules, Scored, Variant};
use crate::constraint::{Constraint, Relation};
use crate::tuning::islands::SOFT_SHAPES_ON_A_GRID;

pub struct Rigid<'a> {
    real: &'a Model,
    pub model: Model,
    /// For each variant, the poses of its real items, from its own corner.
    members: Vec<Vec<Pose>>,
    /// Where its origin lies in the real model.
    offset: Pair,
}

/// Whether every constraint can be built in.
fn can_honour(model: &Model, rules: &Rules) -> bool {
    let is_free = |&block: &usize| {
        rules.item_of[block].is_some_and(|item| rules.relations_of[item].len() == 1)
            && rules.halo(block) == [0; 4]
    };
    model.list.iter().all(|constraint| match constraint {
        Constraint::Relation(relation) => match relation {
            Relation::Symmetry { pairs, .. } => {
                rules.grid.is_none() && pairs.as_flattened().iter().all(is_free)
            }
            Relation::Boundary { .. }
            | Relation::Abut(_)
            | Relation::SameShape(_)
            | Relation::Align { .. } => false,
        },
        Constraint::Region { .. } | Constraint::Hint => false,
        Constraint::Grid { .. }
        | Constraint::Halo { .. }
        | Constraint::PlainDie
        | Constraint::Obstacles
        | Constraint::FixedBlocks
        | Constraint::Spacing
        | Constraint::Aspect
        | Constraint::Penalty
        | Constraint::OwnCost => true,
    })
}

impl<'a> Rigid<'a> {
    /// `None` for a plain problem, and for rules that cannot be built in.
    pub fn new(real: &'a Model, stream: &mut Stream) -> Option<Self> {
        let rules = real.rules.as_deref().filter(|rules| can_honour(real, rules))?;
        Self::of(real, rules, Some(stream))
    }

    /// With only the grid and the halos built in, whatever other rules there are. `None` for a plain
    /// problem.
    pub fn without_relations(real: &'a Model) -> Option<Self> {
        Self::of(real, real.rules.as_deref()?, None)
    }

    /// Symmetric groups become islands only if there is a stream to draw them from.
    fn of(real: &'a Model, rules: &Rules, mut stream: Option<&mut Stream>) -> Option<Self> {
        let grid = rules.grid.unwrap_or(Grid { step: [1; 2], first: [0; 2] });
        let mut rigid =
            Self { real, model: empty_model(real, &grid), members: Vec::new(), offset: grid.first };
        for relation in &rules.relations {
            let (Relation::Symmetry { pairs, axes }, Some(stream)) = (relation, &mut stream) else {
                continue;
            };
            let mut variants = Vec::new();
            for island in islands(real, rules, pairs, *axes, stream) {
                let pieces = if island.rows.len() > 1 { island.rows } else { Vec::new() };
                variants.push((
                    Variant { pieces: pieces.into(), ..rectangle(island.size) },
                    island.members,
                ));
            }
            if !pairs.is_empty() {
                let area = variants.first()?.1.iter().map(|pose| pose.bounds().area() as f64).sum();
                rigid.add_item(area, variants);
            }
        }
        for (index, item) in real
            .items
            .iter()
            .enumerate()
            .filter(|&(index, _)| stream.is_none() || rules.relations_of[index].is_empty())
        {
            let variants: Vec<_> = match &rules.grid {
                Some(grid) => {
                    item.shapes.clone().flat_map(|variant| on_grid(real, variant, grid)).collect()
                }
                None => item
                    .shapes
                    .clone()
                    .map(|variant| (real.variants[variant].clone(), vec![real.pose(variant)]))
                    .collect(),
            };
            let padded =
                variants.iter().map(|(variant, _)| AxisRect::sized(variant.size).area()).min();
            rigid.add_item(
                if rules.grid.is_some() { padded? as f64 } else { real.items[index].area },
                variants,
            );
        }
        rigid.model.sort_items();
        Some(rigid)
    }

    fn add_item(&mut self, area: f64, variants: Vec<(Variant, Vec<Pose>)>) {
        let (model, first) = (&mut self.model, self.members.len());
        for (variant, members) in variants {
            model.variants.push(Variant { item: model.items.len(), ..variant });
            self.members.push(members);
        }
        let shapes = first..self.members.len();
        for axis in 0..2 {
            let least =
                model.variants[shapes.clone()].iter().map(|variant| variant.least()[axis]).min();
            model.least_box[axis] = model.least_box[axis].max(least.unwrap_or(0));
        }
        model.area += area;
        model.items.push(Item { block: 0, variants: shapes.clone(), shapes, area });
    }

    /// Scores the real packing that these poses of the rigid model stand for.
    pub async fn score(&self, poses: &[Pose]) -> Option<Scored> {
        self.real.score_paced(&self.real_poses(poses)).await
    }

    pub fn real_poses(&self, poses: &[Pose]) -> Vec<Pose> {
        let mut real = vec![Pose::default(); self.real.items.len()];
        for pose in poses {
            let is_soft = self.model.variants[pose.variant].soft.is_some();
            for member in &self.members[pose.variant] {
                let at = [0, 1].map(|axis| self.offset[axis] + pose.at[axis] + member.at[axis]);
                let size = if is_soft { pose.size } else { member.size };
                real[self.real.variants[member.variant].item] =
                    Pose { variant: member.variant, at, size };
            }
        }
        real
    }
}

/// The real model without items, seen from the grid's first lines, with obstacles on whole steps.
fn empty_model(real: &Model, grid: &Grid) -> Model {
    let down = |at: Pair| [0, 1].map(|axis| grid.down(axis, at[axis]) - grid.first[axis]);
    let up = |at: Pair| [0, 1].map(|axis| grid.up(axis, at[axis]) - grid.first[axis]);
    let obstacles =
        real.solid_obstacles().map(|rect| AxisRect { low: down(rect.low), high: up(rect.high) });
    let limit = [0, 1].map(|axis| (real.limit[axis] - grid.first[axis]).max(1));
    let (rules, items, variants) = Default::default();
    Model {
        rules,
        items,
        variants,
        area: 0.0,
        obstacles: obstacles.collect(),
        limit,
        least_box: real.fixed_extent,
        ..real.clone()
    }
}

fn rectangle(size: Pair) -> Variant {
    Variant {
        item: 0,
        orientation: Orientation::N,
        size,
        margins: [[0; 2]; 2],
        pieces: [].into(),
        soft: None,
    }
}

/// A variant's bounding box, padded so that its body is on the grid when its corner is. A soft
/// block gives a few of its shapes.
fn on_grid(real: &Model, index: usize, grid: &Grid) -> Vec<(Variant, Vec<Pose>)> {
    let variant = &real.variants[index];
    let mut sizes = vec![variant.size];
    if let Some(soft) = &variant.soft {
        let width = |shape: i64| {
            soft.least[0] + (soft.most[0] - soft.least[0]) * shape / (SOFT_SHAPES_ON_A_GRID - 1)
        };
        sizes = (0..SOFT_SHAPES_ON_A_GRID).map(|shape| soft.filling(0, width(shape))).collect();
        sizes.dedup();
    }
    let whole_steps = |axis: usize, length: i64| {
        (length + grid.step[axis] - 1) / grid.step[axis] * grid.step[axis]
    };
    let at =
        [0, 1].map(|axis| whole_steps(axis, variant.margins[0][axis]) - variant.margins[0][axis]);
    let padded =
        |size: Pair| rectangle([0, 1].map(|axis| whole_steps(axis, at[axis] + size[axis])));
    sizes.into_iter().map(|size| (padded(size), vec![Pose { variant: index, at, size }])).collect()
}
