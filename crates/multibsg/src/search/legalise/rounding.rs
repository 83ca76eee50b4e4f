//! Whole positions that meet the links exactly, near the real-valued ones.
//!
//! With the sizes fixed, a link bounds the difference of two positions, or fixes their sum. Each
//! position has an interval, and a change to one is passed on along its links. For differences that
//! leaves only values that are part of some solution, so the positions can be fixed one by one.

use std::collections::VecDeque;

use layout_core::collections::paced;
use layout_core::search::Lane;

use super::links::{Demand, Edge, Kind, Link};
use crate::model::{Pair, Rules};
use crate::search::board::Board;

/// Passing a change on gives up after this many steps for each position and link. Only a cycle of
/// links that cannot hold takes so long.
const MOST_STEPS: usize = 64;

/// The most items whose positions are fixed one by one.
const MOST_FIXED_IN_TURN: usize = 256;

/// Changes are passed on by a sweep once one position in this many has one.
const SWEEP_DIVISOR: usize = 16;

/// The work of adding a link, and of one step.
const LINK_WORK: u64 = 100;
const STEP_WORK: u64 = 5;

#[derive(Clone, Copy)]
enum Tie {
    /// The other position is at least this one plus the length.
    Before,
    /// It is at most this one less the length.
    After,
    /// The two add up to the length.
    Sum,
}

/// Position 2 n + axis is the low edge of node n.
pub struct Rounding<'a> {
    rules: &'a Rules,
    sizes: &'a [Pair],
    wanted: &'a [f64],
    intervals: Vec<[i64; 2]>,
    ties: Vec<Vec<(Tie, usize, i64)>>,
    /// The changes so far, to take back those of a demand that cannot hold.
    old_intervals: Vec<(usize, [i64; 2])>,
    tied: Vec<usize>,
    queue: VecDeque<usize>,
    /// Whether a position has a change to pass on. The queue may still list one that has none.
    is_queued: Vec<bool>,
    /// The positions, by where they are wanted.
    rising: Vec<(i64, usize)>,
    steps: usize,
    lane: &'a mut Lane<Board>,
}

impl<'a> Rounding<'a> {
    /// `None` if the separations cannot hold within the intervals.
    pub async fn new(
        rules: &'a Rules,
        sizes: &'a [Pair],
        wanted: &'a [f64],
        intervals: &[[i64; 2]],
        separations: impl Iterator<Item = Link>,
        lane: &'a mut Lane<Board>,
    ) -> Option<Self> {
        let (old_intervals, tied, queue) = Default::default();
        let mut rising = Vec::from_iter(wanted.iter().map(|&at| at.round() as i64).zip(0..));
        paced::sort(&mut rising).await;
        let mut rounding = Self {
            rising,
            rules,
            sizes,
            wanted,
            intervals: vec![[i64::MIN, i64::MAX]; wanted.len()],
            ties: vec![Vec::new(); wanted.len()],
            old_intervals,
            tied,
            queue,
            is_queued: vec![false; wanted.len()],
            steps: 0,
            lane,
        };
        let has_room = intervals
            .iter()
            .enumerate()
            .all(|(position, &interval)| rounding.narrow(position, interval));
        has_room.then_some(())?;
        for link in separations {
            rounding.lane.spend(LINK_WORK).await;
            rounding.tie(link, 0).then_some(())?;
        }
        rounding.propagate().await.then_some(rounding)
    }

    /// Passes the bounds on from low to high, and back. In the queue's order a bound would creep along
    /// a chain of blocks once for each block.
    async fn sweep(&mut self) -> bool {
        let count = self.rising.len();
        for index in (0..count).chain((0..count).rev()) {
            if !self.pass_on(self.rising[index].1).await {
                return false;
            }
        }
        true
    }

    /// Adds the demand if it can hold with all that was added before.
    pub async fn try_demand(&mut self, demand: &Demand) -> bool {
        // A centred block decides whether the axis lies on a whole or a half unit, and a fixed one
        // where it lies.
        let mirrored = demand.links.iter().filter(|link| link.kind == Kind::Mirrored);
        let freedom = |link: &&Link| {
            let [low, high] = self.intervals[2 * link.edges[0].node + link.axis];
            (
                low < high || link.edges[0].node != link.edges[1].node,
                link.edges[0].node != link.edges[1].node,
            )
        };
        let Some(first) = mirrored.min_by_key(freedom) else {
            return self.try_links(demand.links.iter().copied(), 0).await;
        };
        let twice = |edge: Edge| {
            2 * self.nearest(2 * edge.node + first.axis) + self.twice_offset(edge, first.axis)
        };
        let step = self.rules.grid.map_or(1, |grid| grid.step[first.axis]);
        let (sum, step) = (
            twice(first.edges[0]) + twice(first.edges[1]),
            if first.edges[0].node == first.edges[1].node { 4 * step } else { 2 * step },
        );
        for steps in [0, 1, -1, 2, -2, 3, 4] {
            if self.try_links(demand.links.iter().copied(), sum + steps * step).await {
                return true;
            }
        }
        false
    }

    /// Fixes every position, the box's first. `None` if sums have led it astray.
    pub async fn finish(&mut self) -> Option<Vec<i64>> {
        let items = 2 * self.rules.windows.len();
        let has_sums = self.ties.iter().flatten().any(|(tie, ..)| matches!(tie, Tie::Sum));
        for position in (0..self.wanted.len()).rev() {
            // Fixing one at a time takes quadratic time. Without sums the low ends of the intervals are
            // a solution, so a large design raises them all at once.
            if position < items && items > 2 * MOST_FIXED_IN_TURN && !has_sums {
                let raise = |position| self.narrow(position, [self.nearest(position), i64::MAX]);
                ((0..items).all(raise) && self.propagate().await).then_some(())?;
                break;
            }
            let [low, high] = self.intervals[position];
            let nearest = self.nearest(position);
            let mut places = [nearest, low, high].into_iter();
            while !self.fix(position, places.next()?).await {}
        }
        Some(self.intervals.iter().map(|&[at, _]| at).collect())
    }

    async fn fix(&mut self, position: usize, at: i64) -> bool {
        self.attempt(|own| own.narrow(position, [at; 2])).await
    }

    /// The value in its interval that is nearest to the one wanted.
    fn nearest(&self, position: usize) -> i64 {
        let ([low, high], axis, wanted) =
            (self.intervals[position], position % 2, self.wanted[position].round() as i64);
        let grid = self.rules.grid.filter(|_| position / 2 < self.rules.windows.len());
        grid.map_or(wanted, |grid| grid.down(axis, wanted.clamp(low, high) + grid.step[axis] / 2))
            .clamp(low, high)
    }

    /// Twice the distance of an edge from its node's low edge.
    fn twice_offset(&self, edge: Edge, axis: usize) -> i64 {
        edge.halves * self.sizes[edge.node][axis] + edge.twice_offset
    }

    /// `mirror_sum` is twice the sum of two mirrored edges.
    async fn try_links(&mut self, mut links: impl Iterator<Item = Link>, mirror_sum: i64) -> bool {
        self.attempt(|own| links.all(|link| own.tie(link, mirror_sum))).await
    }

    /// Makes a change and passes it on, or else leaves all as it was.
    async fn attempt(&mut self, change: impl FnOnce(&mut Self) -> bool) -> bool {
        self.old_intervals.clear();
        let tied = self.tied.len();
        if change(self) && self.propagate().await {
            return true;
        }
        self.old_intervals
            .drain(..)
            .rev()
            .for_each(|(position, old)| self.intervals[position] = old);
        for position in self.tied.drain(tied..) {
            self.ties[position].pop();
        }
        self.queue.drain(..).for_each(|position| self.is_queued[position] = false);
        false
    }

    /// False if the link asks for half a unit, or puts a position beyond itself.
    fn tie(&mut self, Link { kind, axis, edges }: Link, mirror_sum: i64) -> bool {
        let ([a, b], [from_a, from_b]) = (
            edges.map(|edge| 2 * edge.node + axis),
            edges.map(|edge| self.twice_offset(edge, axis)),
        );
        let at_least = |twice: i64| (twice + 1).div_euclid(2);
        match kind {
            Kind::Before => self.order(a, b, at_least(from_a - from_b)),
            Kind::WellBefore => self.order(a, b, at_least(from_a - from_b) + 1),
            Kind::Level => {
                (from_a - from_b) % 2 == 0
                    && self.order(a, b, (from_a - from_b) / 2)
                    && self.order(b, a, (from_b - from_a) / 2)
            }
            Kind::Mirrored => {
                let twice = mirror_sum - from_a - from_b;
                if a == b {
                    return twice % 4 == 0 && self.narrow(a, [twice / 4; 2]);
                }
                self.join([(a, Tie::Sum), (b, Tie::Sum)], twice / 2);
                twice % 2 == 0
            }
        }
    }

    fn order(&mut self, a: usize, b: usize, length: i64) -> bool {
        if a != b {
            self.join([(a, Tie::Before), (b, Tie::After)], length);
        }
        a != b || length <= 0
    }

    fn join(&mut self, ends: [(usize, Tie); 2], length: i64) {
        for (at, (position, tie)) in ends.into_iter().enumerate() {
            self.ties[position].push((tie, ends[1 - at].0, length));
            self.tied.push(position);
            self.enqueue(position);
        }
    }

    fn enqueue(&mut self, position: usize) {
        if !std::mem::replace(&mut self.is_queued[position], true) {
            self.queue.push_back(position);
        }
    }

    /// Cuts a position's interval down to these bounds and the grid. False if nothing is left.
    fn narrow(&mut self, position: usize, [mut least, mut most]: [i64; 2]) -> bool {
        let [low, high] = self.intervals[position];
        if least <= low && most >= high {
            return true;
        }
        (least, most) = (least.max(low), most.min(high));
        if let Some(grid) = self.rules.grid.filter(|_| position / 2 < self.rules.windows.len()) {
            (least, most) = (grid.up(position % 2, least), grid.down(position % 2, most));
        }
        self.old_intervals.push((position, [low, high]));
        self.intervals[position] = [least, most];
        self.enqueue(position);
        least <= most
    }

    async fn propagate(&mut self) -> bool {
        let most_steps = self.steps + MOST_STEPS * (self.intervals.len() + self.tied.len());
        let mut has_swept = false;
        while let Some(&position) = self.queue.front() {
            // A sweep looks at every position, which pays once a fair share of them has changed.
            if !has_swept && SWEEP_DIVISOR * self.queue.len() >= self.rising.len() {
                has_swept = true;
                if !self.sweep().await {
                    return false;
                }
            }
            self.queue.pop_front();
            if !self.pass_on(position).await || self.steps > most_steps {
                return false;
            }
        }
        true
    }

    /// Narrows the positions that are tied to this one, if it has changed. False if one has nothing
    /// left.
    async fn pass_on(&mut self, position: usize) -> bool {
        if !std::mem::take(&mut self.is_queued[position]) {
            return true;
        }
        let steps = 1 + self.ties[position].len();
        self.steps += steps;
        self.lane.spend(STEP_WORK * steps as u64).await;
        (0..self.ties[position].len()).all(|index| {
            let ([low, high], (tie, other, length)) =
                (self.intervals[position], self.ties[position][index]);
            let bounds = match tie {
                Tie::Before => [low + length, i64::MAX],
                Tie::After => [i64::MIN, high - length],
                Tie::Sum => [length - high, length - low],
            };
            self.narrow(other, bounds)
        })
    }
}
