//! Real-valued positions and soft shapes of least cost, for blocks that keep their order.

mod costs;
mod demands;
mod separations;

use super::links::{Edge, Edges, Kind, Link, Piece};
use super::program::{Program, Row, Shape};
use super::shapes::Class;
use crate::model::{AxisRect, Model, Pair, Pose, Rules};
use crate::search::scale::Scale;
use crate::tuning::legaliser::ROUNDING_ALLOWANCE;

/// Beyond any position, and far from overflow.
pub const FAR: i64 = 1 << 50;
const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Tells a separation from the others, so that it keeps its force when they are chosen again.
type Key = (usize, usize, usize);

/// The variables are each node's centre along x and y, and then the soft classes' sides.
pub struct Relaxation<'a> {
    model: &'a Model,
    rules: &'a Rules,
    scale: &'a Scale,
    pub program: Program,
    /// For each node, its size, and the variables for that if it is soft.
    sizes: Vec<(Pair, Option<[usize; 2]>)>,
    /// For each item, the rectangle in which its body and halo meet the die and its regions.
    pub windows: Vec<AxisRect>,
    pieces: Vec<Piece>,
    /// The first rows are those of the demands, each with its demand's index.
    demand_of: Vec<usize>,
    /// The rest keep neighbours apart, and items within their windows and the box.
    pub separations: Vec<(Key, Link)>,
    /// What is left between a soft block and its neighbours, for its sides to be rounded.
    pub allowance: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(
        edges: &Edges<'_>,
        model: &'a Model,
        rules: &'a Rules,
        scale: &'a Scale,
        classes: &[Class],
    ) -> Self {
        let (mut program, mut sizes) = (Program::default(), Vec::new());
        for pose in edges.poses {
            let body = model.body(pose);
            for axis in 0..2 {
                program.add_variable((body.low[axis] + body.high[axis]) as f64 / 2.0, ANY);
            }
            sizes.push((body.size(), None));
        }
        for axis in 0..2 {
            let far = |fixed_only: bool| {
                let blocks = edges.bodies.bounds.iter().zip(&rules.item_of);
                blocks
                    .filter(|(_, item)| item.is_none() || !fixed_only)
                    .fold(0, |far, (body, _)| body.high[axis].max(far)) as f64
            };
            program
                .add_variable(far(false), [far(true), (model.limit[axis] - model.spacing) as f64]);
        }
        for _ in 0..2 {
            program.add_variable(0.0, [0.0; 2]);
        }
        sizes.extend([([0; 2], None); 2]);
        for class in classes {
            let width = sizes[class.items[0]].0[0] as f64;
            let sides = [
                program.add_variable(width, class.widths.map(|side| side as f64)),
                program.add_variable(class.area / width, ANY),
            ];
            program.shapes.push(Shape { sides, area: class.area });
            class.items.iter().for_each(|&item| sizes[item].1 = Some(sides));
        }
        let step = rules.grid.map_or(1, |grid| grid.step[0].max(grid.step[1]));
        let allowance = step as f64 + ROUNDING_ALLOWANCE * model.typical_side();
        let (demand_of, separations) = Default::default();
        Self {
            model,
            rules,
            scale,
            program,
            sizes,
            windows: windows(model, rules, edges.poses),
            pieces: edges.pieces(),
            demand_of,
            separations,
            allowance,
        }
    }

    fn corner_node(&self) -> usize {
        self.windows.len()
    }

    fn origin_node(&self) -> usize {
        self.windows.len() + 1
    }

    /// The first edge less the second or, if they are mirrored, plus it.
    fn row(&self, link: &Link, range: [f64; 2]) -> Row {
        let mut row =
            Row { terms: [(2 * self.origin_node(), 0.0); 4], constant: 0.0, range, force: 0.0 };
        for (at, edge) in link.edges.iter().enumerate() {
            let sign = if at == 0 || link.kind == Kind::Mirrored { 1.0 } else { -1.0 };
            let (share, (size, sides)) =
                (sign * (edge.halves - 1) as f64 / 2.0, self.sizes[edge.node]);
            row.terms[2 * at] = (2 * edge.node + link.axis, sign);
            row.constant += sign * edge.twice_offset as f64 / 2.0;
            match sides {
                Some(sides) => row.terms[2 * at + 1] = (sides[link.axis], share),
                None => row.constant += share * size[link.axis] as f64,
            }
        }
        row
    }

    pub fn position(&self, edge: Edge, axis: usize) -> f64 {
        let centre = self.program.variables[2 * edge.node + axis].value;
        centre
            + (edge.halves - 1) as f64 / 2.0 * self.size(edge.node)[axis]
            + edge.twice_offset as f64 / 2.0
    }

    pub fn size(&self, node: usize) -> [f64; 2] {
        let (size, sides) = self.sizes[node];
        sides.map_or(size.map(|side| side as f64), |sides| {
            sides.map(|side| self.program.variables[side].value)
        })
    }

    /// Holds every soft item at its size in `poses`.
    pub fn fix_shapes(&mut self, poses: &[Pose]) {
        for (pose, (size, sides)) in poses.iter().zip(&mut self.sizes) {
            *size = self.model.body(pose).size();
            for (axis, side) in sides.iter().flatten().enumerate() {
                let own = &mut self.program.variables[*side];
                (own.value, own.range) = (size[axis] as f64, [size[axis] as f64; 2]);
            }
        }
        self.program.shapes.clear();
        self.allowance = 0.0;
    }
}

fn windows(model: &Model, rules: &Rules, poses: &[Pose]) -> Vec<AxisRect> {
    let window = |(pose, window): (&Pose, &AxisRect)| {
        let in_die = model.variants[pose.variant].body(AxisRect::sized(model.limit));
        let (low, high) = (
            [0, 1].map(|axis| window.low[axis].max(in_die.low[axis])),
            [0, 1].map(|axis| window.high[axis].min(in_die.high[axis])),
        );
        AxisRect { low, high }
    };
    poses.iter().zip(&rules.windows).map(window).collect()
}
