//! Best fit on a skyline, which favours the items that want to be near each gap. It fills a die
//! with too little white space for any method that only shifts items.
//!
//! The items wait in the order of their wanted heights. The lowest gap takes the one of the first
//! few rows' worth that costs least: its distance from where it wants to be, and the room that it
//! wastes. If some are left over, the upper part is packed again with noise on the costs.

use layout_core::Stream;
use layout_core::search::{exp, ln};

use crate::model::{AxisRect, Item, Model, Pair, Pose, Rigid, pair};
use crate::search::analytic::graph::centre;
use crate::search::meter::Meter;
use crate::search::shelves::shelve;
use crate::search::skyline::contour::{Contour, Gap};
use crate::tuning::analytic::guided::{
    ACROSS, CLOSE_BONUS, CREDIT, EARLINESS, FEEDBACK, FEEDBACK_RANGE, FIT_EARLINESS, FIT_NOISE,
    FIT_WEIGHT, LEVEL_BONUS, LEVEL_TOLERANCE, MOST_WASTE, NEARLY_LEVEL, NOISE, RAISE_COST,
    SECOND_LEVEL, SHALLOW, SHORTEST_SUFFIX, SUFFIX_ROWS, TEMPERATURE, TOP_RESERVE,
    TRIES_FOR_A_PREFIX, WASTE_ABOVE, WASTE_BESIDE, WASTE_SHARE, WINDOW_LENGTHS, WINDOW_ROWS,
};

/// A box, partly filled.
#[derive(Clone, Default)]
struct Partial {
    contour: Contour,
    /// The items that may be placed next. Those from `next` on in the order come after them.
    window: Vec<usize>,
    next: usize,
    unplaced_area: f64,
}

/// What was done with a gap: an item of the window put there, by its place in it, or else nothing.
type Step = Option<(usize, Pose)>;

struct Packer<'a> {
    model: &'a Model,
    /// Each item's wanted centre.
    wanted: Vec<[f64; 2]>,
    order: Vec<usize>,
    window_length: usize,
    /// Each item's least width, and the root of its area.
    sides: Vec<(i64, f64)>,
    side: f64,
    /// The area that may be wasted for each unit that is placed.
    waste_rate: f64,
}

/// Poses without overlap, and whether they lie in the box of `size`. Whatever is left over after
/// packing `repacks` items again goes on shelves above it.
///
/// It honours a grid and halos, but no other rule. `None` if a soft block has no shape on the grid.
pub async fn legalise(
    model: &Model,
    size: Pair,
    wanted: &[Pose],
    repacks: u64,
    stream: &mut Stream,
    meter: &mut Meter<'_>,
) -> Option<(Vec<Pose>, bool)> {
    if model.rules.is_none() {
        return Some(pack(model, size, wanted, repacks, stream, meter).await);
    }
    let rigid = Rigid::without_relations(model)?;
    let size = pair(|axis| size[axis].min(rigid.model.limit[axis]));
    let (poses, fits) = pack(&rigid.model, size, wanted, repacks, stream, meter).await;
    Some((rigid.real_poses(&poses), fits))
}

async fn pack(
    model: &Model,
    size: Pair,
    wanted: &[Pose],
    repacks: u64,
    stream: &mut Stream,
    meter: &mut Meter<'_>,
) -> (Vec<Pose>, bool) {
    let packer = Packer::new(model, size, wanted);
    let mut empty = Partial { unplaced_area: model.area, ..Partial::default() };
    empty.contour.reset(size, &Vec::from_iter(model.solid_obstacles()));
    let (mut steps, mut packed) = (Vec::new(), 0);
    let mut left = packer.fill(empty.clone(), &mut steps, None, f64::MAX, meter).await;
    let slack = size[0] as f64 * size[1] as f64 - model.area;
    while left > 0.0 && slack >= 0.0 && packed < repacks && !steps.is_empty() {
        // The part that is packed again has a log-uniform length, up to a limit that grows.
        let longest = (packed as f64)
            .sqrt()
            .max(SUFFIX_ROWS * size[0] as f64 / packer.side)
            .min(steps.len() as f64);
        let shortest = SHORTEST_SUFFIX.min(longest);
        let kept = steps.len() - (shortest * exp(stream.unit() * ln(longest / shortest))) as usize;
        let mut prefix = empty.clone();
        for step in &steps[..kept] {
            let Some(gap) = packer.next_gap(&mut prefix) else { break };
            packer.apply(&mut prefix, &gap, step);
            meter.spend(20 + prefix.contour.work()).await;
        }
        for _ in 0..TRIES_FOR_A_PREFIX {
            let threshold = left - TEMPERATURE * packer.side * packer.side * ln(stream.unit());
            let mut suffix = Vec::new();
            let own = packer
                .fill(prefix.clone(), &mut suffix, Some(stream), slack + threshold, meter)
                .await;
            packed += 1 + suffix.len() as u64;
            if own <= threshold && left > 0.0 {
                steps.truncate(kept);
                steps.append(&mut suffix);
                left = own;
            }
        }
    }
    (poses(model, size, &steps), left == 0.0)
}

impl<'a> Packer<'a> {
    fn new(model: &'a Model, size: Pair, wanted: &[Pose]) -> Self {
        let (mut order, side) = (model.largest_first.clone(), model.typical_side());
        order.sort_by_cached_key(|&item| {
            wanted[item].at[1] - (EARLINESS * model.items[item].area.sqrt()) as i64
        });
        let sides = |item: &Item| {
            let least = item.shapes.clone().map(|variant| model.variants[variant].least()[0]).min();
            (least.unwrap_or(0), item.area.sqrt())
        };
        let sides = model.items.iter().map(sides).collect();
        let whole = AxisRect::sized(size);
        let blocked = model.blocked_area([[0.0; 2], size.map(|side| side as f64)]);
        // Some room is kept for the ragged top.
        let slack =
            whole.area() as f64 - blocked - model.area - TOP_RESERVE * side * size[0] as f64;
        let waste_rate = (WASTE_SHARE * slack / model.area).clamp(0.0, MOST_WASTE);
        let window_length = (WINDOW_ROWS * size[0] as f64 / side) as usize;
        let window_length = window_length.clamp(WINDOW_LENGTHS[0], WINDOW_LENGTHS[1]);
        Self {
            model,
            wanted: wanted.iter().map(centre).collect(),
            order,
            window_length,
            sides,
            side,
            waste_rate,
        }
    }

    /// Fills gaps until all is placed, the box is full or more than `waste` is wasted. Returns the
    /// area that is left over.
    async fn fill(
        &self,
        mut partial: Partial,
        steps: &mut Vec<Step>,
        mut noise: Option<&mut Stream>,
        waste: f64,
        meter: &mut Meter<'_>,
    ) -> f64 {
        while let Some(gap) = self.next_gap(&mut partial).filter(|_| partial.contour.waste <= waste)
        {
            let step = self.choose(&partial, &gap, noise.as_deref_mut());
            self.apply(&mut partial, &gap, &step);
            steps.push(step);
            let contour = partial.contour.work() + std::mem::take(&mut partial.contour.extra_work);
            meter.spend(50 + contour + 10 * partial.window.len() as u64).await;
        }
        if partial.window.is_empty() { 0.0 } else { partial.unplaced_area.max(1.0) }
    }

    /// Tops up the window. `None` once it stays empty, or the box is full.
    fn next_gap(&self, partial: &mut Partial) -> Option<Gap> {
        let more =
            self.order[partial.next..].iter().take(self.window_length - partial.window.len());
        partial.next += more.len();
        partial.window.extend(more);
        partial.contour.gap().filter(|_| !partial.window.is_empty())
    }

    fn apply(&self, partial: &mut Partial, gap: &Gap, step: &Step) {
        let Some((place, pose)) = *step else { return partial.contour.raise(gap) };
        partial.contour.place_rectangle(gap, pose.at[0], pose.size);
        partial.unplaced_area -= self.model.items[partial.window.swap_remove(place)].area;
    }

    /// How much a good fit counts against distance. It rises while too much room has been wasted.
    fn fit_weight(&self, partial: &Partial) -> f64 {
        let excess =
            partial.contour.waste - self.waste_rate * (self.model.area - partial.unplaced_area);
        let row = self.side * self.side * self.window_length as f64 / WINDOW_ROWS;
        FIT_WEIGHT
            * exp((FEEDBACK * excess / row - CREDIT * self.waste_rate)
                .clamp(FEEDBACK_RANGE[0], FEEDBACK_RANGE[1]))
    }

    fn choose(&self, partial: &Partial, gap: &Gap, mut noise: Option<&mut Stream>) -> Step {
        let (taller, fit_weight) =
            (usize::from(gap.rises[1] > gap.rises[0]), self.fit_weight(partial));
        let edge = (gap.x + gap.width * taller as i64) as f64;
        let narrowest = partial.window.iter().map(|&item| self.sides[item].0).min().unwrap_or(0);
        let (spread, early) =
            (NOISE + FIT_NOISE * fit_weight, EARLINESS + FIT_EARLINESS * fit_weight);
        // An item that is overdue, or large, goes first.
        let distance = |item: usize| {
            let ([x, y], half) = (self.wanted[item], self.sides[item].1 / 2.0);
            y - half - 2.0 * early * half.min(self.side)
                + ACROSS * (x - edge + half * (2.0 * taller as f64 - 1.0)).abs()
        };
        let nearest = partial.window.iter().map(|&item| distance(item)).fold(f64::MAX, f64::min);
        // Leaving the gap empty is a choice too, unless that would close the box.
        let depth = gap.rises[0].min(gap.rises[1]);
        let waste = gap.width as f64 * depth as f64 / (self.side * self.side);
        let share = (depth as f64 / (SHALLOW * self.side)).min(1.0);
        let raising =
            nearest + self.side * (RAISE_COST * share + fit_weight * WASTE_BESIDE * waste);
        let (mut least, mut best) = (if depth < gap.headroom { raising } else { f64::MAX }, None);
        for (place, &item) in partial.window.iter().enumerate() {
            let distance = distance(item);
            if distance
                - self.side * fit_weight * (CLOSE_BONUS + (1.0 + SECOND_LEVEL) * LEVEL_BONUS)
                > least
            {
                continue;
            }
            for variant in self.model.items[item].shapes.clone() {
                let mut pose = self.model.pose(variant);
                if let Some(soft) = &self.model.variants[variant].soft
                    && gap.width < pose.size[0] + narrowest
                {
                    pose.size = soft.filling(0, gap.width);
                }
                let spare = gap.width - pose.size[0];
                if spare < 0 || pose.size[1] > gap.headroom {
                    continue;
                }
                pose.at = [gap.x + spare * taller as i64, gap.y];
                let jitter = noise.as_mut().map_or(0.0, |stream| spread * stream.unit());
                let cost = distance
                    + self.side
                        * (jitter + fit_weight * self.misfit(gap, taller, pose.size, narrowest));
                if cost < least && partial.contour.is_clear_of(&pose.bounds()) {
                    (least, best) = (cost, Some((place, pose)));
                }
            }
        }
        best
    }

    /// What an item of `size` wastes in the gap, less a bonus for leaving a simpler skyline.
    fn misfit(&self, gap: &Gap, side: usize, [width, height]: Pair, narrowest: i64) -> f64 {
        let (beside, above) = (gap.width - width, gap.headroom - height);
        let sliver = |room: i64, length: i64| {
            if room < narrowest { room as f64 * length as f64 } else { 0.0 }
        };
        // A sliver beside the item ends where the lower of its two walls does.
        let walled = height.min(gap.rises[1 - side]);
        let waste = (WASTE_BESIDE * sliver(beside, walled) + WASTE_ABOVE * sliver(above, width))
            / (self.side * self.side);
        // The next row can bridge a small step, and wastes little beneath it.
        let level = |rise: i64| match (height - rise).abs() {
            0 => 1.0,
            step => NEARLY_LEVEL * (1.0 - step as f64 / (LEVEL_TOLERANCE * self.side)).max(0.0),
        };
        let closes = f64::from(beside < narrowest);
        let [near, far] = [level(gap.rises[side]), closes * level(gap.rises[1 - side])];
        let levels = near.max(far).max(f64::from(above < narrowest)) + SECOND_LEVEL * near.min(far);
        waste - CLOSE_BONUS * closes - LEVEL_BONUS * levels
    }
}

fn poses(model: &Model, size: Pair, steps: &[Step]) -> Vec<Pose> {
    let mut poses = vec![Pose::default(); model.items.len()];
    for (_, pose) in steps.iter().flatten() {
        poses[model.variants[pose.variant].item] = *pose;
    }
    let is_unplaced = |variant: &usize| poses[model.variants[*variant].item].size[0] == 0;
    let unplaced = Vec::from_iter(model.tallest_first.iter().copied().filter(is_unplaced));
    let floor = model.obstacles.iter().fold(size[1], |floor, piece| floor.max(piece.high[1]));
    shelve(model, unplaced.into_iter(), size[0], floor, &mut poses);
    poses
}
