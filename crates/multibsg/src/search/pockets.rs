//! Gathers the free space of a chip where its cells are.
//!
//! Wire alone draws each macro towards the cells. That leaves pockets behind it, which are closed off
//! from the other cells or too narrow for any. So the macros slide outwards until they touch, and the
//! clusters that are still cut off move to the open room.

use std::collections::VecDeque;

use super::meter::Meter;
use super::occupied::Occupied;
use crate::model::{AxisRect, Model, Pair, Pose, Rules, pair};
use crate::tuning::analytic::macros::{
    LEAST_SHARE_IN_A_ROOM, MOST_TILES_IN_A_SIDE, SLIDE_REACH, SLIDES, SLIVER, TILE_SIDE,
};

/// `poses` with no cluster in a pocket. `None` if this is no chip, if a rule, a hint or a cost may
/// want the macros where they are, or if some cluster finds no other place.
pub async fn closed(
    model: &Model,
    rules: &Rules,
    poses: &[Pose],
    meter: &mut Meter<'_>,
) -> Option<Vec<Pose>> {
    let is_free = rules.relations.is_empty() && model.hint.is_empty() && model.cost.is_none();
    let is_inside = |pose: &Pose| rules.holds(model, pose, model.limit);
    if model.macros.is_empty() || !is_free || !poses.iter().all(is_inside) {
        return None;
    }
    let is_cluster = |item: &usize| model.macros.binary_search(item).is_err();
    let (mut poses, clusters) =
        (poses.to_vec(), Vec::from_iter((0..poses.len()).filter(is_cluster)));
    let mut occupied = Occupied::new(model, rules, &poses, meter).await;
    slide_macros((model, rules), &mut occupied, &mut poses, &clusters, meter).await;
    let rooms = Rooms::new(model, &occupied, &poses, &clusters, meter).await;
    let mut stranded = Vec::new();
    for item in clusters {
        if rooms.adjoin(&poses[item]) && occupied.blocker(&poses[item]).is_none() {
            occupied.add(poses[item].bounds());
        } else {
            stranded.push(item);
        }
        meter.spend(2 * occupied.try_work(&poses[item].bounds())).await;
    }
    for item in stranded {
        let (wanted, before) = (rooms.entered(poses[item])?, occupied.tries);
        let found = occupied.nearest_free(wanted, |pose| rooms.adjoin(pose));
        meter.spend((1 + occupied.tries - before) * occupied.try_work(&wanted.bounds())).await;
        poses[item] = match found {
            Some(pose) => pose,
            None => rooms.free_tile(model, rules, &occupied, wanted, meter).await?,
        };
        occupied.add(poses[item].bounds());
    }
    Some(poses)
}

/// Adds the macros to `occupied`. They slide away from the clusters' middle, which leaves a crack
/// where they part. So at last they all settle one way across any sliver.
async fn slide_macros(
    (model, rules): (&Model, &Rules),
    occupied: &mut Occupied<'_>,
    poses: &mut [Pose],
    clusters: &[usize],
    meter: &mut Meter<'_>,
) {
    let mean = |items: &[usize]| {
        let sum = |axis: usize| items.iter().map(|&item| middle(&poses[item])[axis]).sum::<i64>();
        pair(|axis| sum(axis) / items.len().max(1) as i64)
    };
    let (of_clusters, of_macros) = (mean(clusters), mean(&model.macros));
    let add = |&item: &usize| (item, occupied.add(poses[item].bounds()));
    let mut macros = Vec::from_iter(model.macros.iter().map(add));
    for (round, axis) in (0..=SLIDES).flat_map(|round| [(round, 0), (round, 1)]) {
        // Where a macro is heading, and how far it has come. Those in front move first.
        let ahead = |pose: &Pose| {
            let offset = middle(pose)[axis] - of_clusters[axis];
            let way = if round < SLIDES { offset } else { of_clusters[axis] - of_macros[axis] };
            (way.signum(), way.signum() * offset)
        };
        let reach = if round < SLIDES { SLIDE_REACH } else { SLIVER };
        macros.sort_by_key(|&(item, _)| -ahead(&poses[item]).1);
        for &(item, id) in &macros {
            let mut step = [0; 2];
            step[axis] = ahead(&poses[item]).0 * (reach * poses[item].size[axis] as f64) as i64;
            poses[item] = slid((model, rules), occupied, (id, poses[item]), step);
            occupied.relocate(id, poses[item].bounds());
            meter.spend(100 + 3 * occupied.try_work(&poses[item].bounds())).await;
        }
    }
}

/// Box `id` where it first meets another, or the side of the die or its region, within `step` along
/// one axis. If it meets nothing, it stays.
fn slid(
    (model, rules): (&Model, &Rules),
    occupied: &Occupied<'_>,
    (id, own): (usize, Pose),
    step: Pair,
) -> Pose {
    let axis = usize::from(step[0] == 0);
    let (way, reach) = (step[axis].signum(), step[axis].abs());
    let moved = |by: i64| Pose { at: pair(|it| own.at[it] + step[it].signum() * by), ..own };
    let farthest = rules.confined(model, moved(model.limit[axis]), model.limit, false).at[axis];
    let (mut free, mut swept) = (reach.min(way * (farthest - own.at[axis])), own.bounds());
    swept.low[axis] += step[axis].min(0);
    swept.high[axis] += step[axis].max(0);
    occupied.for_each_within(&swept, |other, AxisRect { low, high }| {
        let gap =
            if way > 0 { low[axis] - own.bounds().high[axis] } else { own.at[axis] - high[axis] };
        free = if other == id { free } else { free.min(gap) };
    });
    let whole_steps = free - free % rules.grid.map_or(1, |grid| grid.step[axis]);
    if 0 < free && free < reach { moved(whole_steps) } else { own }
}

fn middle(pose: &Pose) -> Pair {
    pair(|axis| pose.at[axis] + pose.size[axis] / 2)
}

/// The chip in square tiles. A *room* is a connected set of free tiles that holds a fair share of
/// the clusters.
struct Rooms {
    side: i64,
    counts: [usize; 2],
    /// For each tile, the nearest one of a room, if there is any room.
    nearest: Vec<Option<usize>>,
}

impl Rooms {
    async fn new(
        model: &Model,
        occupied: &Occupied<'_>,
        poses: &[Pose],
        clusters: &[usize],
        meter: &mut Meter<'_>,
    ) -> Self {
        let area: f64 = clusters.iter().map(|&item| model.items[item].area).sum();
        let (extent, cluster_side) = (model.extent(poses), (area / clusters.len() as f64).sqrt());
        let side = ((TILE_SIDE * cluster_side) as i64)
            .max(extent[0].max(extent[1]) / MOST_TILES_IN_A_SIDE)
            + 1;
        let counts = extent.map(|length| (length / side).max(1) as usize);
        let mut rooms = Self { side, counts, nearest: vec![None; counts[0] * counts[1]] };
        let (mut is_unseen, mut held) =
            (vec![true; rooms.nearest.len()], vec![0; rooms.nearest.len()]);
        for (tile, is_unseen) in is_unseen.iter_mut().enumerate() {
            let bounds = AxisRect::sized([side; 2]).moved(rooms.corner(tile));
            occupied.for_each_within(&bounds, |_, _| *is_unseen = false);
            meter.spend(40 + occupied.try_work(&bounds)).await;
        }
        clusters.iter().for_each(|&item| held[rooms.tile(&poses[item])] += 1);
        let mut queue = VecDeque::new();
        for first in 0..held.len() {
            let mut claim = |tile: &usize| std::mem::take(&mut is_unseen[*tile]);
            let (mut part, mut next) = (Vec::from_iter(Some(first).filter(&mut claim)), 0);
            while let Some(&tile) = part.get(next) {
                part.extend(rooms.neighbours(tile).filter(&mut claim));
                next += 1;
            }
            let count: usize = part.iter().map(|&tile| held[tile]).sum();
            if count as f64 >= LEAST_SHARE_IN_A_ROOM * clusters.len() as f64 {
                queue.extend(part);
            }
        }
        queue.iter().for_each(|&tile| rooms.nearest[tile] = Some(tile));
        while let Some(tile) = queue.pop_front() {
            for other in rooms.neighbours(tile) {
                if rooms.nearest[other].is_none() {
                    rooms.nearest[other] = rooms.nearest[tile];
                    queue.push_back(other);
                }
            }
        }
        rooms
    }

    fn corner(&self, tile: usize) -> Pair {
        [tile % self.counts[0], tile / self.counts[0]].map(|index| index as i64 * self.side)
    }

    /// The tile under the middle of `pose`.
    fn tile(&self, pose: &Pose) -> usize {
        let [x, y] =
            pair(|axis| ((middle(pose)[axis] / self.side) as usize).min(self.counts[axis] - 1));
        y * self.counts[0] + x
    }

    fn neighbours(&self, tile: usize) -> impl Iterator<Item = usize> + use<> {
        let ([columns, rows], x, y) = (self.counts, tile % self.counts[0], tile / self.counts[0]);
        let beside = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        beside
            .into_iter()
            .filter(move |&(x, y)| x < columns && y < rows)
            .map(move |(x, y)| y * columns + x)
    }

    /// Whether `pose` lies in a room, or on a tile beside one, which a macro may partly cover.
    fn adjoin(&self, pose: &Pose) -> bool {
        let tile = self.tile(pose);
        let is_beside = |room: usize| {
            (0..2)
                .all(|axis| (self.corner(room)[axis] - self.corner(tile)[axis]).abs() <= self.side)
        };
        self.nearest[tile].is_some_and(is_beside)
    }

    fn on_tile(&self, pose: Pose, tile: usize) -> Pose {
        Pose {
            at: pair(|axis| self.corner(tile)[axis] + (self.side - pose.size[axis]) / 2),
            ..pose
        }
    }

    /// `pose` on the nearest tile of a room.
    fn entered(&self, pose: Pose) -> Option<Pose> {
        Some(self.on_tile(pose, self.nearest[self.tile(&pose)]?))
    }

    /// The same where it is also free. This finds places beyond the reach of a search from box to box.
    async fn free_tile(
        &self,
        model: &Model,
        rules: &Rules,
        occupied: &Occupied<'_>,
        wanted: Pose,
        meter: &mut Meter<'_>,
    ) -> Option<Pose> {
        let mut best = (u64::MAX, None);
        for tile in (0..self.nearest.len()).filter(|&tile| self.nearest[tile] == Some(tile)) {
            let pose = rules.confined(model, self.on_tile(wanted, tile), model.limit, false);
            let distance = pose.at[0].abs_diff(wanted.at[0]) + pose.at[1].abs_diff(wanted.at[1]);
            if distance < best.0 && self.adjoin(&pose) && occupied.blocker(&pose).is_none() {
                best = (distance, Some(pose));
            }
            meter.spend(occupied.try_work(&pose.bounds())).await;
        }
        best.1
    }
}
