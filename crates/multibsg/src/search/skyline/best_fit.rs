//! Best fit: which profile goes into the lowest gap.

use layout_core::collections::bits;

use super::contour::{Contour, Gap};
use super::order::{Masks, Order};
use super::profile::Profile;
use crate::model::{Model, Pair, Soft};
use crate::tuning::skyline::MOST_WORDS_FOR_A_GAP;

/// Once polygons have cost this much in one gap, no more are tried there, so that the lane can pause.
const MOST_WORK_FOR_A_GAP: u64 = 1 << 20;

/// How well a profile fits a gap, best first. Ranks break ties. A profile is *level* with a neighbour
/// of the gap if its edge on that side is as long as the neighbour rises.
#[derive(Clone, Copy, Debug)]
pub enum Fit {
    /// So early in the order that it goes wherever it can. Bulky items would find no place later.
    /// Soft blocks never have priority.
    Priority,
    /// As wide as the gap, and level with both neighbours.
    WideAndBothLevel,
    /// As wide as the gap, and level with a neighbour or with the top of the box.
    WideAndLevel,
    /// As wide as the gap.
    Wide,
    /// Level with a neighbour or with the top of the box.
    Level,
    /// It leaves a gap that something may still fit.
    LeavesRoom,
    Any,
}

const FITS: [Fit; 7] = [
    Fit::Priority,
    Fit::WideAndBothLevel,
    Fit::WideAndLevel,
    Fit::Wide,
    Fit::Level,
    Fit::LeavesRoom,
    Fit::Any,
];

/// What was done with one gap: a profile put at `at`, or none, if the gap was wasted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    pub profile: Option<u32>,
    pub at: Pair,
    pub size: Pair,
}

/// A box, partly filled.
#[derive(Clone, Debug, Default)]
pub struct PartialPacking {
    pub contour: Contour,
    /// The ranks of the profiles whose items are not placed yet.
    pub unplaced: Vec<u64>,
    pub unplaced_items: usize,
    pub unplaced_area: f64,
    /// The largest cavity that a step may make.
    pub cavity_limit: f64,
    /// The words of `unplaced` before this one are empty.
    pub first_word: usize,
    /// The work that is not yet counted to the lane, without the contour's extra work.
    pub work: u64,
}

impl PartialPacking {
    /// `clone_from` without allocation, which keeps the uncounted work.
    pub fn copy(&mut self, other: &Self) {
        self.contour.copy(&other.contour);
        self.unplaced.clone_from(&other.unplaced);
        (self.unplaced_items, self.unplaced_area) = (other.unplaced_items, other.unplaced_area);
        (self.cavity_limit, self.first_word) = (other.cavity_limit, other.first_word);
    }

    /// All the work that is not yet counted to the lane.
    #[inline]
    pub fn pending_work(&self) -> u64 {
        self.work + self.contour.extra_work
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.contour.extra_work)
    }

    /// Takes `step` in `gap`.
    #[inline]
    pub fn apply(&mut self, model: &Model, order: &Order<'_>, gap: &Gap, step: &Step) {
        self.work += 20 + self.contour.work();
        let Some(profile) = step.profile else { return self.contour.raise(gap) };
        let profile = &order.profiles[profile as usize];
        self.contour.place(profile, gap, step.at[0], step.size);
        let item = &model.items[profile.item];
        // An item's profiles are as many as its shapes, and lie together.
        let first = step.profile.map_or(0, |e| e as usize) - (profile.variant - item.shapes.start);
        for &rank in &order.rank_of[first..first + item.shapes.len()] {
            bits::remove(&mut self.unplaced, rank as usize);
        }
        self.unplaced_items -= 1;
        self.unplaced_area -= item.area;
    }

    /// The best step for `gap`. No profile has a base narrower than `narrowest`.
    ///
    /// Most of a run is spent here. Its small arrays are written out, since how well `map` and `fold`
    /// compile depends on the code round them.
    #[inline]
    pub fn choose(&mut self, order: &Order<'_>, gap: &Gap, narrowest: i64) -> Step {
        while self.unplaced.get(self.first_word) == Some(&0) {
            self.first_word += 1;
        }
        let (class, key) = (|length| order.class(length), |length| order.key(length));
        let classes = [class(gap.width), class(gap.headroom), class(gap.width - narrowest)];
        let keys = [key(gap.width), key(gap.rises[0]), key(gap.rises[1]), key(gap.headroom)];
        let (mut best, mut step, mut work) = (FITS.len(), Step::default(), 12);
        // A test costs more where the profiles do not fit in the cache.
        let test_work = 3 * u64::from(order.profiles.len().max(32).ilog2());
        for word in self.first_word..order.masks.len().min(self.first_word + MOST_WORDS_FOR_A_GAP) {
            let (unplaced, masks) = (self.unplaced[word], &order.masks[word]);
            work += 2;
            let fits = unplaced & masks.within[0][classes[0]] & masks.within[1][classes[1]];
            if fits == 0 {
                continue;
            }
            let priority = match order.priority_ranks.saturating_sub(64 * word) {
                64.. => !0,
                ranks => (1 << ranks) - 1,
            };
            let by_fit = candidates_by_fit(masks, fits, priority, keys, classes[2]);
            // A bit for each grade of fit that has a candidate, and is better than the best so far.
            let bit = |grade: usize| u32::from(by_fit[grade] != 0) << grade;
            let grades = bit(0) | bit(1) | bit(2) | bit(3) | bit(4) | bit(5) | bit(6);
            let mut grades = grades & ((1 << best) - 1);
            'word: while grades != 0 {
                let grade = grades.trailing_zeros() as usize;
                grades &= grades - 1;
                let mut candidates = by_fit[grade];
                while candidates != 0 {
                    let profile = order.by_rank[64 * word + candidates.trailing_zeros() as usize];
                    candidates &= candidates - 1;
                    work += test_work;
                    if let Some(found) =
                        self.step_if_fit(order, profile, gap, FITS[grade], narrowest)
                    {
                        (best, step) = (grade, found);
                        break 'word;
                    }
                }
            }
            // Later ranks can do no better than this.
            if best == Fit::Priority as usize
                || (best == Fit::WideAndBothLevel as usize && priority != !0)
            {
                break;
            }
        }
        self.work += 3 * work / 2;
        step
    }

    /// The step that puts profile `index` in `gap`, if it suits it as well as `fit` says.
    #[inline(always)]
    fn step_if_fit(
        &mut self,
        order: &Order<'_>,
        index: u32,
        gap: &Gap,
        fit: Fit,
        narrowest: i64,
    ) -> Option<Step> {
        let profile = &order.profiles[index as usize];
        let taller = usize::from(gap.rises[1] > gap.rises[0]);
        if let Some(soft) = profile.soft {
            let (size, side) = soft_size(soft, gap, fit, taller, narrowest)?;
            return self.put(profile, index, gap, side, size);
        }
        let level = |side: usize| order.same(profile.edges[side], gap.rises[side]);
        let any_level = || level(0) || level(1) || order.same(profile.edges[0], gap.headroom);
        let suits = match fit {
            Fit::WideAndBothLevel => {
                order.same(profile.base_width, gap.width) && level(0) && level(1)
            }
            Fit::WideAndLevel => order.same(profile.base_width, gap.width) && any_level(),
            Fit::Wide => order.same(profile.base_width, gap.width),
            Fit::Level => any_level(),
            Fit::LeavesRoom => profile.base_width + narrowest <= gap.width,
            Fit::Priority | Fit::Any => true,
        };
        if !suits {
            return None;
        }
        let side = match profile.overhangs {
            [true, false] => 0,
            [false, true] => 1,
            _ if level(1 - taller) && !level(taller) => 1 - taller,
            _ => taller,
        };
        if profile.columns.is_empty() && self.contour.is_open() {
            let [width, height] = profile.size;
            let at = [gap.x + (gap.width - width) * side as i64, gap.y];
            let fits = width <= gap.width && height <= gap.headroom;
            return fits.then_some(Step { profile: Some(index), at, size: profile.size });
        }
        if self.contour.extra_work > MOST_WORK_FOR_A_GAP {
            return None;
        }
        let mut put = |side| self.put(profile, index, gap, side, profile.size);
        put(side).or_else(|| put(1 - side))
    }

    /// The step that puts the profile's base against one `side` of the gap, if it can lie there.
    ///
    /// It is kept out of line, since rectangles under an open sky never come here, and inlined it
    /// takes registers from their loop.
    #[inline(never)]
    pub fn put(
        &mut self,
        profile: &Profile<'_>,
        index: u32,
        gap: &Gap,
        side: usize,
        size: Pair,
    ) -> Option<Step> {
        let spare = gap.width - (profile.base_width + size[0] - profile.size[0]);
        let at = [gap.x + spare * side as i64 - profile.base_x, gap.y];
        let fits = spare >= 0
            && size[1] <= gap.headroom
            && self
                .contour
                .cavity(profile, gap, at[0])
                .is_some_and(|area| area <= self.cavity_limit)
            && self.contour.is_clear(profile, at, size);
        fits.then_some(Step { profile: Some(index), at, size })
    }
}

/// For each of [`FITS`], the ranks among `fits` that may have it. The keys are those of the gap's
/// width, its two rises and its headroom. A base in `spare_class` leaves room for another.
#[inline(always)]
fn candidates_by_fit(
    masks: &Masks,
    fits: u64,
    priority: u64,
    keys: [usize; 4],
    spare_class: usize,
) -> [u64; FITS.len()] {
    let [width, left_rise, right_rise, headroom] = keys;
    let (left, right) = (masks.edges[0][left_rise], masks.edges[1][right_rise]);
    // An overhang must rest on the neighbour beneath it, or it would leave a cavity.
    let no_cavity = fits & (left | !masks.overhangs[0]) & (right | !masks.overhangs[1]);
    let (wide, level) = (no_cavity & masks.base[width], left | right | masks.edges[0][headroom]);
    let soft = fits & masks.soft;
    [
        fits & priority & !soft,
        wide & left & right,
        wide & level,
        wide | soft,
        no_cavity & level | soft,
        fits & masks.within[0][spare_class],
        fits,
    ]
}

/// The size that a soft block takes to fit `gap` as `fit` says, and the side that it lies on.
#[inline(never)]
fn soft_size(
    soft: &Soft,
    gap: &Gap,
    fit: Fit,
    taller: usize,
    narrowest: i64,
) -> Option<(Pair, usize)> {
    let spanning = |axis: usize, length: i64| {
        (soft.least[axis]..=soft.most[axis]).contains(&length).then(|| {
            let mut size = soft.filling(axis, length);
            size[axis] = length;
            size
        })
    };
    let leaves_room = |size: &Pair| size[0] + narrowest <= gap.width;
    let level = |side: usize| Some((spanning(1, gap.rises[side]).filter(leaves_room)?, side));
    match fit {
        Fit::Level => level(taller).or_else(|| level(1 - taller)),
        Fit::LeavesRoom => {
            let middle = ((soft.least[0] + soft.most[0]) / 2).min(gap.width - narrowest);
            let least_under_roof = soft.filling(1, gap.headroom)[0];
            Some((soft.filling(0, middle.max(least_under_roof)), taller))
                .filter(|(size, _)| leaves_room(size))
        }
        Fit::Any => Some((soft.filling(0, gap.width), taller)),
        _ => Some((spanning(0, gap.width)?, 0)),
    }
}
