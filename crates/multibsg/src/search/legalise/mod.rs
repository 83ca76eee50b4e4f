//! The legaliser: from poses that nearly meet the constraints to whole ones that meet them exactly.
//!
//! Once it is known which block lies left of or below which, and which touch, every constraint is
//! linear in the positions and sides. So it works in four steps.
//!
//! 1. [`shapes`] makes equal what relations want equal, and [`links`] turns the rest into linear form.
//! 2. The [`relaxation`] minimises wire, area and displacement over real positions and soft shapes.
//!    It chooses the order of neighbours again as they slide, and gives up preferences that resist.
//! 3. Soft shapes are rounded, and the relaxation settles once more.
//! 4. [`rounding`] finds whole positions, and keeps each demand that can hold exactly.

mod links;
mod mirror;
mod program;
mod relaxation;
mod rounding;
mod shapes;
mod tidy;

use layout_core::collections::paced;
use layout_core::search::{Cooling, Lane};
use links::{Demand, Edge, Edges, Kind, Link, Need};
use relaxation::{FAR, Relaxation};
use rounding::Rounding;
use shapes::Shapes;

use super::scale::Scale;
use crate::model::{Bodies, Evaluator, Model, Pair, Pose, Rules};
use crate::search::board::Board;
use crate::tuning::legaliser::{
    FIRST_GIVE, GIVE_UP_DISTANCE, KEEP_DISTANCE, LAST_GIVE, PREFERENCE_REACH, SEPARATIONS,
};

/// Whether soft items may change their shapes. If they do, each needs some room to be rounded in,
/// which a packing that is already tight may not have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SoftShapes {
    Change,
    Stay,
}

/// Poses near these, at which `evaluator` must stand, and whether they lie in the die and their
/// regions. They always do once the board has a packing. They may break relations, and items that
/// rounding has pushed far may overlap. `None` if the order cannot be kept.
pub async fn run(
    model: &Model,
    rules: &Rules,
    evaluator: &Evaluator<'_>,
    scale: &Scale,
    annealed: Vec<Pose>,
    (iterations, soft_shapes): (u64, SoftShapes),
    lane: &mut Lane<Board>,
) -> Option<(Vec<Pose>, bool)> {
    let (shapes, mut poses, side) =
        (Shapes { model, rules }, annealed.clone(), model.typical_side());
    let mut classes = shapes.unify(&mut poses);
    classes.retain(|_| soft_shapes == SoftShapes::Change);
    shapes.mirror(&mut poses);
    let bodies = Bodies::of(model, &poses);
    let edges = Edges { model, rules, poses: &poses, bodies: &bodies };
    let mut demands = edges.demands();
    demands.extend(tidy::demands(model, rules, &poses));
    paced::pause().await;
    let mut relaxation = Relaxation::new(&edges, model, rules, scale, &classes);
    relaxation.add_costs(evaluator, &annealed, lane).await;
    // What one broken preference costs, spread over the distance within which it is worth pulling.
    let objective = evaluator.wires.length() + scale.area_price * model.area + scale.force * side;
    let penalty = model.constraints.penalty.map_or(1.0, |millionths| millionths as f64 / 1e6);
    relaxation.add_demands(&demands, penalty * objective / (PREFERENCE_REACH * side) + scale.force);
    lane.spend(500 * poses.len() as u64 + 2 * evaluator.wires.work()).await;

    let gives = Cooling::new(FIRST_GIVE * side, LAST_GIVE * side);
    for step in 0..SEPARATIONS {
        if step == 2 * SEPARATIONS / 3 {
            relaxation
                .give_up_preferences(&demands, GIVE_UP_DISTANCE * side + relaxation.allowance);
        }
        settle(
            &mut relaxation,
            scale,
            gives.at(step as f64 / (SEPARATIONS - 1) as f64),
            iterations / SEPARATIONS as u64,
            lane,
        )
        .await?;
    }
    if !classes.is_empty() {
        let rooms = relaxation.rooms();
        for class in &classes {
            let least = |axis: usize| {
                class.items.iter().fold(FAR, |least, &item| rooms[item][axis].min(least))
            };
            shapes.round(class, relaxation.size(class.items[0]), [0, 1].map(least), &mut poses);
        }
        relaxation.fix_shapes(&poses);
        settle(&mut relaxation, scale, gives.at(1.0), iterations / SEPARATIONS as u64, lane)
            .await?;
    }
    relaxation.separate(lane).await?;
    let mut rounded = round(model, rules, &relaxation, &demands, &poses, true, lane).await;
    let is_confined = rounded.is_some();
    if !is_confined && lane.board().best().is_none() {
        rounded = round(model, rules, &relaxation, &demands, &poses, false, lane).await;
    }
    Some((rounded?, is_confined))
}

async fn settle(
    relaxation: &mut Relaxation<'_>,
    scale: &Scale,
    give: f64,
    iterations: u64,
    lane: &mut Lane<Board>,
) -> Option<()> {
    relaxation.separate(lane).await?;
    relaxation.program.prepare(scale.force, give);
    paced::pause().await;
    relaxation.program.iterate(iterations, lane).await;
    Some(())
}

/// The relaxation's poses on whole units. Unless `is_confined`, they may pass the
/// high sides of the die and of their regions.
async fn round(
    model: &Model,
    rules: &Rules,
    relaxation: &Relaxation<'_>,
    demands: &[Demand],
    poses: &[Pose],
    is_confined: bool,
    lane: &mut Lane<Board>,
) -> Option<Vec<Pose>> {
    let (items, corner) = (poses.len(), Edge { node: poses.len(), halves: 0, twice_offset: 0 });
    let sizes: Vec<Pair> =
        poses.iter().map(|pose| model.body(pose).size()).chain([[0; 2]; 2]).collect();
    let (mut wanted, mut intervals) = (Vec::new(), Vec::new());
    for (node, axis) in (0..items + 2).flat_map(|node| [(node, 0), (node, 1)]) {
        wanted.push(relaxation.position(Edge { node, ..corner }, axis));
        let [low, high] = match relaxation.windows.get(node) {
            Some(window) => [window.low[axis], window.high[axis] - sizes[node][axis]],
            None => relaxation.program.variables[2 * node + axis].range.map(|end| end as i64),
        };
        intervals.push([low, if is_confined || node > items { high } else { FAR }]);
    }
    let between_pieces = relaxation
        .separations
        .iter()
        .filter(|&&((first, ..), _)| first < usize::MAX - 2)
        .map(|&(_, link)| link);
    let in_box = (0..2 * items).map(|at| Link {
        kind: Kind::Before,
        axis: at % 2,
        edges: [Edge { node: at / 2, halves: 2, twice_offset: 0 }, corner],
    });
    let links = between_pieces.chain(in_box);
    let mut rounding = Rounding::new(rules, &sizes, &wanted, &intervals, links, lane).await?;
    // A demand that is far from holding would pull the packing apart.
    let tolerance = KEEP_DISTANCE * model.typical_side()
        + rules.grid.map_or(2, |grid| 2 * grid.step[0].max(grid.step[1])) as f64;
    let is_near = |link: &Link| {
        let [a, b] = link.edges.map(|edge| relaxation.position(edge, link.axis));
        match link.kind {
            Kind::Before | Kind::WellBefore => a - b <= tolerance,
            Kind::Level => (a - b).abs() <= tolerance,
            Kind::Mirrored => true,
        }
    };
    for demand in demands
        .iter()
        .filter(|demand| demand.need == Need::Required || demand.links.iter().all(is_near))
    {
        rounding.try_demand(demand).await;
    }
    let placed = |positions: Vec<i64>| {
        let pose = |(item, pose): (usize, &Pose)| {
            let margin = model.variants[pose.variant].margins[0];
            Pose { at: [0, 1].map(|axis| positions[2 * item + axis] - margin[axis]), ..*pose }
        };
        poses.iter().enumerate().map(pose).collect()
    };
    rounding.finish().await.map(placed)
}
