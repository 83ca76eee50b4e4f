//! Branch and bound on how pairs of rectangles are kept apart.
//!
//! A node holds difference constraints on each axis, and puts every item as low and as far left as
//! they allow. If two pieces then overlap, one must lie left of, right of, below or above the
//! other, and the node has a child for each. If none do, the next largest item is added, with a
//! child for each of its outlines. Every packing meets the constraints of some leaf, and pushing
//! it down and left does not grow its box, so the search is complete for any outlines and
//! obstacles, notches included.
//!
//! A node is pruned when its box has no less area than the best packing, since further
//! constraints only grow the box.
//!
//! Rules would make both the pushing and the ordering of equal items unsound: a block may have to
//! stay at the right side, or be the left one of a pair. So the search runs on the problem without
//! its rules. What it proves of that holds with them too, and the checker judges what it finds.
//! [`enumeration`] is complete under rules, but only for tiny coordinates.
//!
//! With more than the default lanes, they divide the tree; see [`Frontier`].

mod distances;
pub mod enumeration;
mod frontier;

use layout_core::search::Lane;

use self::distances::{Distances, FAR, MOST_ITEMS, ORIGIN};
pub use self::frontier::Frontier;
use self::frontier::Part;
use crate::constraint::Constraint;
use crate::model::{AxisRect, Model, Pair, Pose, Scored};
use crate::search::board::{Board, Report};
use crate::search::stats::Engine;
use crate::tuning::exact::{MOST_PIECES, NODES_BETWEEN_LOOKS};

/// Whether the problem is small enough, and has only hard blocks.
pub fn applies(model: &Model) -> bool {
    let pieces = |item: &crate::model::Item| model.variants[item.shapes.start].pieces.len().max(1);
    model.items.len() <= MOST_ITEMS
        && !model.has_soft
        && model.items.iter().map(pieces).sum::<usize>() + model.obstacles.len() <= MOST_PIECES
}

#[derive(Clone)]
struct Node {
    axes: [Distances; 2],
    /// The variants of the items placed so far, by rank. The largest item has rank 0.
    variants: [usize; MOST_ITEMS],
    placed: usize,
}

/// `to` lies at least `distance` beyond `from` on `axis`.
#[derive(Clone, Copy)]
struct Separation {
    axis: usize,
    from: usize,
    to: usize,
    distance: i64,
}

struct Search<'a> {
    model: &'a Model,
    /// The lane's open nodes, while it expands one.
    open: Vec<Node>,
    /// Each piece of the current node where it lies, with its owner.
    pieces: Vec<(usize, AxisRect)>,
}

/// Whether the search must leave the constraint out, as opposed to honouring it.
fn is_relaxed(constraint: &Constraint) -> bool {
    match constraint {
        Constraint::PlainDie
        | Constraint::Obstacles
        | Constraint::FixedBlocks
        | Constraint::Spacing
        | Constraint::Aspect => false,
        Constraint::Grid { .. }
        | Constraint::Halo { .. }
        | Constraint::Region { .. }
        | Constraint::Relation(_)
        | Constraint::Penalty
        | Constraint::Hint
        | Constraint::OwnCost => true,
    }
}

/// Runs the lane that has this `rank` in the frontier.
pub async fn run(real: &Model, (frontier, rank): (&Frontier, usize), mut lane: Lane<Board>) {
    let relaxed = real.list.iter().any(is_relaxed).then(|| real.relaxed());
    let model = relaxed.as_ref().unwrap_or(real);
    let mut root = Node { axes: [Distances::new(); 2], variants: [0; MOST_ITEMS], placed: 0 };
    for axis in 0..2 {
        root.axes[axis].require(ORIGIN, FAR, model.least_box[axis]);
    }
    frontier.part(rank).open.extend((rank == 0).then_some(root));
    let mut search = Search { model, open: Vec::new(), pieces: Vec::new() };
    // Where wire counts, the search only settles whether anything fits.
    let for_area = !model.counts_wire() && (relaxed.is_none() || model.counts_area());
    let mut incumbent = u128::MAX;
    for nodes in 0.. {
        if nodes % NODES_BETWEEN_LOOKS == 0 {
            // Under a penalty or an own cost a better packing may have more area, but what was
            // pruned stays pruned.
            incumbent = incumbent.min(lane.board().best_area().unwrap_or(u128::MAX));
        }
        if !for_area && incumbent < u128::MAX {
            return;
        }
        let Some(found) = search.expand_next(&mut frontier.part(rank), incumbent) else {
            if frontier.is_exhausted() {
                break;
            }
            lane.next_epoch().await;
            continue;
        };
        if let Some(poses) = found {
            let scored = match (model.score(&poses), &relaxed) {
                (scored, None) => scored,
                // A packing that ignores the hint must not replace those that keep to it.
                (Some(Scored::Legal { placement, .. }), _) if real.hint.is_empty() => {
                    real.judge(placement, 0).await
                }
                _ => None,
            };
            lane.post(Report::Found(Engine::Exact, scored));
        }
        lane.spend(250 + 2 * search.pieces.len().pow(2) as u64).await;
    }
    let least = Some(frontier.part(rank).least).filter(|&area| area < u128::MAX);
    lane.post(Report::Exhausted(
        least.map(|area| real.penalised(real.objective.value(area, 0), 0)),
    ));
}

impl Search<'_> {
    /// Expands the next node of a lane's part, if there is one, as [`expand`](Self::expand) does.
    fn expand_next(&mut self, part: &mut Part, incumbent: u128) -> Option<Option<Vec<Pose>>> {
        part.least = part.least.min(incumbent);
        let node = part.open.pop()?;
        // The test takes cubic time, so only some nodes get it.
        debug_assert!(
            !part.open.len().is_multiple_of(16) || node.axes.iter().all(Distances::is_closed)
        );
        std::mem::swap(&mut self.open, &mut part.open);
        let found = self.expand(&node, part.least);
        std::mem::swap(&mut self.open, &mut part.open);
        Some(found.map(|(area, poses)| {
            part.least = area;
            poses
        }))
    }

    /// Opens the children of `node` that may have less area than `incumbent`. A node without
    /// overlap in which every item is placed is returned, with its area.
    fn expand(&mut self, node: &Node, incumbent: u128) -> Option<(u128, Vec<Pose>)> {
        let model = self.model;
        let extent = node.axes.each_ref().map(|axis| axis.between(ORIGIN, FAR));
        let area = model.area_at(extent).filter(|&area| area < incumbent)?;
        // On each axis, a longer box than this has no less area than the incumbent.
        let max_extent = [0, 1].map(|axis| {
            let across = ((extent[1 - axis] - model.spacing) * model.unit).max(1) as u128;
            let side = ((incumbent - 1) / across).min(1 << 50) as i64 / model.unit + model.spacing;
            side.min(model.limit[axis])
        });
        self.pieces.clear();
        self.pieces.extend(model.obstacles.iter().map(|&piece| (ORIGIN, piece)));
        for rank in 0..node.placed {
            let pose = node.pose(model, rank);
            self.pieces.extend(model.variants[pose.variant].pieces_at(&pose).map(|p| (rank, p)));
        }
        if let Some(choices) = self.most_constrained_overlap(node, max_extent) {
            self.branch(node, choices, max_extent);
        } else if node.placed < model.items.len() {
            self.place_next(node);
        } else {
            let mut poses = vec![Pose::default(); node.placed];
            (0..node.placed)
                .for_each(|rank| poses[model.largest_first[rank]] = node.pose(model, rank));
            return Some((area, poses));
        }
        None
    }

    /// The four ways to separate a pair that overlaps. Of all such pairs it takes the one with the
    /// fewest ways still open, which keeps the tree narrow.
    fn most_constrained_overlap(&self, node: &Node, max_extent: Pair) -> Option<[Separation; 4]> {
        let mut tightest = (usize::MAX, None);
        for (index, &(b, second)) in self.pieces.iter().enumerate().skip(self.model.obstacles.len())
        {
            for &(a, first) in &self.pieces[..index] {
                if a == b || !first.overlaps(&second) {
                    continue;
                }
                let separation =
                    |axis: usize, (from, near): (usize, AxisRect), (to, far): (usize, AxisRect)| {
                        let at = |owner| node.axes[axis].between(ORIGIN, owner);
                        let distance = (near.high[axis] - at(from)) - (far.low[axis] - at(to));
                        Separation { axis, from, to, distance }
                    };
                let (a, b) = ((a, first), (b, second));
                let choices = [
                    separation(0, a, b),
                    separation(1, a, b),
                    separation(0, b, a),
                    separation(1, b, a),
                ];
                let left =
                    choices.iter().filter(|separation| node.allows(separation, max_extent)).count();
                if left < tightest.0 {
                    tightest = (left, Some(choices));
                }
            }
        }
        tightest.1
    }

    /// Opens a child for each separation. It also gets the negation of those before it, so that no
    /// arrangement is met twice.
    fn branch(&mut self, node: &Node, choices: [Separation; 4], max_extent: Pair) {
        let (first, mut rest) = (self.open.len(), node.clone());
        for separation in choices.iter().filter(|separation| node.allows(separation, max_extent)) {
            let mut child = rest.clone();
            if child.axes[separation.axis].require(
                separation.from,
                separation.to,
                separation.distance,
            ) {
                self.open.push(child);
            }
            if !rest.axes[separation.axis].require(
                separation.to,
                separation.from,
                1 - separation.distance,
            ) {
                break;
            }
        }
        self.open[first..].reverse();
    }

    /// Opens a child for each outline of the next item.
    fn place_next(&mut self, node: &Node) {
        let (model, rank) = (self.model, node.placed);
        let shapes = |rank: usize| model.items[model.largest_first[rank]].shapes.clone();
        let is_twin = |earlier: &usize| {
            let mut pairs = shapes(*earlier).zip(shapes(rank));
            shapes(*earlier).len() == shapes(rank).len()
                && pairs.all(|(a, b)| model.variants[a].repeats(&model.variants[b]))
        };
        let twin = (0..rank).rev().find(is_twin);
        for variant in shapes(rank).rev() {
            let mut child = Node { placed: rank + 1, ..node.clone() };
            child.variants[rank] = variant;
            for (axis, distances) in child.axes.iter_mut().enumerate() {
                distances.require(ORIGIN, rank, 0);
                distances.require(rank, FAR, model.variants[variant].size[axis]);
            }
            // Symmetry breaking: equal items can trade places, so the later one need never lie left
            // of the earlier.
            if let Some(twin) = twin {
                child.axes[0].require(twin, rank, 0);
            }
            self.open.push(child);
        }
    }
}

impl Node {
    fn pose(&self, model: &Model, rank: usize) -> Pose {
        let at = self.axes.each_ref().map(|axis| axis.between(ORIGIN, rank));
        Pose { at, ..model.pose(self.variants[rank]) }
    }

    fn allows(&self, separation: &Separation, max_extent: Pair) -> bool {
        self.axes[separation.axis].allows(
            separation.from,
            separation.to,
            separation.distance,
            max_extent[separation.axis],
        )
    }
}
