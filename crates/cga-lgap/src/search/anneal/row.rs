//! An order of items with the load of each column, and the heat-bath insertion that changes it.
//!
//! Each net is a *span*, which runs from the first of the items that can start it to the last of
//! those that can end it. In an order of gates, both are the net's gates. In an order of nets, any
//! net of its closed neighbourhood starts a net's span, and only the net itself ends it.

use layout_core::collections::{Lists, paced};
use layout_core::search::row_anneal::{self, HeatBath};

use crate::model::{Matrix, Net};
use crate::tuning::anneal::MAX_SCAN;

/// The work of a move: a fixed part, a part for each span and place that it visits, and a part for
/// each item that it reads to find a span's new end. Each such search is charged `ITEMS_PER_SPAN`
/// more items.
const MOVE_WORK: usize = 100;
const VISIT_WORK: usize = 4;
const ITEM_WORK: usize = 1;
const ITEMS_PER_SPAN: usize = 8;

/// Which items can start, or which can end, which spans.
#[derive(Clone, Copy, Debug)]
pub struct Incidence<'a> {
    pub spans_of: &'a Lists<u32>,
    pub items_of: &'a Lists<u32>,
}

impl<'a> Incidence<'a> {
    /// The pins of a matrix, for an order of its gates.
    pub fn pins(matrix: &'a Matrix) -> Self {
        Self { spans_of: &matrix.nets_of, items_of: &matrix.gates_of }
    }

    pub fn symmetric(lists: &'a Lists<u32>) -> Self {
        Self { spans_of: lists, items_of: lists }
    }
}

/// Places count from 1. The two edges are items too, at the places before and after the others.
#[derive(Debug)]
pub struct Row<'a> {
    nets: &'a [Net],
    starts: Incidence<'a>,
    ends: Incidence<'a>,
    items: Vec<u32>,
    places: Vec<u32>,
    /// The item that starts and the item that ends each span.
    first: Vec<u32>,
    last: Vec<u32>,
    loads: Vec<i32>,
    /// The weight that crosses the gap after each place.
    cuts: Vec<i32>,
    limit: i32,
    /// The columns above the limit.
    pub overfull: usize,
    /// The sum of the loads.
    pub wire: i64,
    /// The weight of the moving item's spans that the other items start, and end, at each place.
    /// All are 0 between moves.
    events: Vec<(i32, i32)>,
}

impl<'a> Row<'a> {
    pub async fn new(
        nets: &'a [Net],
        starts: Incidence<'a>,
        ends: Incidence<'a>,
        order: &[u32],
    ) -> Self {
        let count = order.len();
        let items = [&[count as u32], order, &[count as u32 + 1]].concat();
        let mut places = vec![0; count + 2];
        (0..).zip(&items).for_each(|(place, &item)| places[item as usize] = place);
        let mut row = Self {
            nets,
            starts,
            ends,
            items,
            places,
            first: Vec::new(),
            last: Vec::new(),
            loads: vec![0; count + 2],
            cuts: vec![0; count + 2],
            limit: i32::MAX,
            overfull: 0,
            wire: 0,
            events: vec![(0, 0); count + 2],
        };
        paced::each(nets.iter().enumerate(), |(span, net)| {
            let start = if net.left { 0 } else { row.start_without(span, u32::MAX) };
            let end = if net.right { count + 1 } else { row.end_without(span, u32::MAX) };
            row.first.push(row.items[start]);
            row.last.push(row.items[end]);
            row.events[start].0 += net.weight as i32;
            row.events[end].1 += net.weight as i32;
        })
        .await;
        let mut open = 0;
        for (place, event) in row.events.iter_mut().enumerate() {
            let (started, ended) = std::mem::take(event);
            row.loads[place] = open + started;
            open += started - ended;
            row.cuts[place] = open;
        }
        row.wire = row.column_loads().iter().map(|&load| i64::from(load)).sum();
        row
    }

    pub fn limit(&self) -> i32 {
        self.limit
    }

    fn column_loads(&self) -> &[i32] {
        &self.loads[1..self.loads.len() - 1]
    }

    pub fn set_limit(&mut self, limit: i32) {
        self.limit = limit;
        self.overfull = self.column_loads().iter().filter(|&&load| load > limit).count();
    }

    /// The place at which a span would start without `item`.
    fn start_without(&self, span: usize, item: u32) -> usize {
        let others = self.starts.items_of[span].iter().filter(|&&other| other != item);
        others.fold(self.items.len() - 1, |at, &other| at.min(self.places[other as usize] as usize))
    }

    /// The place at which a span would end without `item`.
    fn end_without(&self, span: usize, item: u32) -> usize {
        let others = self.ends.items_of[span].iter().filter(|&&other| other != item);
        others.fold(0, |at, &other| at.max(self.places[other as usize] as usize))
    }

    /// Moves `item` to a place that is drawn with its Boltzmann probability, and returns the work.
    /// `cost` prices a column's load. The other arguments are those of
    /// [`heat_bath_move`](row_anneal::Row::heat_bath_move).
    #[inline]
    pub fn move_by_cost(
        &mut self,
        item: u32,
        cost: impl Fn(i32) -> f64,
        heat_bath: &HeatBath,
        min_scan: usize,
        noise_seed: usize,
    ) -> u64 {
        let from = self.places[item as usize] as usize;
        let (own, read) = self.detach(item);
        let (to, scanned) = self.draw_place(from, own, cost, heat_bath, min_scan, noise_seed);
        // The events are indexed by the old places, so the items are shifted last.
        self.shift_loads(from, to, own);
        self.attach(item, from, to);
        self.shift_items(from, to);
        let spans =
            self.starts.spans_of[item as usize].len() + self.ends.spans_of[item as usize].len();
        (MOVE_WORK + VISIT_WORK * (spans + scanned + from.abs_diff(to)) + ITEM_WORK * read) as u64
    }

    /// The place with the least cost plus noise, and the number of places scanned.
    ///
    /// `own` is the weight that the moving item starts and ends at `from`. As it passes other
    /// items, it hands spans to them and takes spans over. `passed` sums the change in their
    /// columns. Once the item closes more than it opens, it only adds to the columns on its right,
    /// so the scan ends at the cutoff, and likewise to the left.
    #[inline]
    fn draw_place(
        &self,
        from: usize,
        own: (i32, i32),
        cost: impl Fn(i32) -> f64,
        heat_bath: &HeatBath,
        min_scan: usize,
        noise_seed: usize,
    ) -> (usize, usize) {
        let (cutoff, mut noise) = (heat_bath.cutoff(), heat_bath.noise(noise_seed));
        let (mut to, mut least, mut scanned) = (from, noise(), 0);
        let mut is_within_cutoff = |at, rise: f64| {
            scanned += 1;
            if rise < cutoff {
                let drawn = rise + noise();
                if drawn < least {
                    (to, least) = (at, drawn);
                }
            }
            rise < cutoff
        };
        let ((mut opens, mut closes), mut passed) = (own, -cost(self.loads[from]));
        for at in from + 1..(self.items.len() - 1).min(from + MAX_SCAN) {
            let ((started, ended), load) = (self.events[at], self.loads[at]);
            opens -= started;
            passed += cost(load - opens + closes) - cost(load);
            closes += ended;
            if !is_within_cutoff(at, passed + cost(self.cuts[at] + closes))
                && (closes > opens || at >= from + min_scan)
            {
                break;
            }
        }
        ((opens, closes), passed) = (own, -cost(self.loads[from]));
        for at in (from.saturating_sub(MAX_SCAN).max(1)..from).rev() {
            let ((started, ended), load) = (self.events[at], self.loads[at]);
            closes -= ended;
            passed += cost(load + opens - closes) - cost(load);
            opens += started;
            if !is_within_cutoff(at, passed + cost(self.cuts[at - 1] + opens))
                && (opens > closes || at + min_scan <= from)
            {
                break;
            }
        }
        (to, scanned)
    }

    /// Hands the spans that `item` starts or ends to the next items in line, and fills `events`.
    /// Returns the weight that it started and the weight that it ended, and the items read.
    #[inline]
    fn detach(&mut self, item: u32) -> ((i32, i32), usize) {
        let (started, ended) =
            (&self.starts.spans_of[item as usize], &self.ends.spans_of[item as usize]);
        let (mut opens, mut closes, mut scanned) = (0, 0, 0);
        for span in started.iter().map(|&span| span as usize) {
            let weight = self.nets[span].weight as i32;
            if self.first[span] == item {
                self.first[span] = self.items[self.start_without(span, item)];
                opens += weight;
                scanned += ITEMS_PER_SPAN + self.starts.items_of[span].len();
            }
            self.events[self.places[self.first[span] as usize] as usize].0 += weight;
        }
        for span in ended.iter().map(|&span| span as usize) {
            let weight = self.nets[span].weight as i32;
            if self.last[span] == item {
                self.last[span] = self.items[self.end_without(span, item)];
                closes += weight;
                scanned += ITEMS_PER_SPAN + self.ends.items_of[span].len();
            }
            self.events[self.places[self.last[span] as usize] as usize].1 += weight;
        }
        ((opens, closes), scanned)
    }

    /// Gives `item` the spans that it starts or ends at its new place, and clears `events`.
    #[inline]
    fn attach(&mut self, item: u32, from: usize, to: usize) {
        let (started, ended) =
            (&self.starts.spans_of[item as usize], &self.ends.spans_of[item as usize]);
        for &span in started {
            let start = self.places[self.first[span as usize] as usize] as usize;
            self.events[start].0 = 0;
            if start > to || (start == to && to < from) {
                self.first[span as usize] = item;
            }
        }
        for &span in ended {
            let end = self.places[self.last[span as usize] as usize] as usize;
            self.events[end].1 = 0;
            if end < to || (end == to && to > from) {
                self.last[span as usize] = item;
            }
        }
    }

    #[inline]
    fn shift_items(&mut self, from: usize, to: usize) {
        let moved = from.min(to)..from.max(to) + 1;
        match to > from {
            true => self.items[moved.clone()].rotate_left(1),
            false => self.items[moved.clone()].rotate_right(1),
        }
        moved.for_each(|place| self.places[self.items[place] as usize] = place as u32);
    }

    /// Updates the loads and cuts between the two places, as [`Self::draw_place`] foresaw them.
    fn shift_loads(&mut self, from: usize, to: usize, (mut opens, mut closes): (i32, i32)) {
        if to > from {
            for place in from + 1..=to {
                opens -= self.events[place].0;
                self.set_load(place - 1, self.loads[place] - opens + closes);
                closes += self.events[place].1;
                self.cuts[place - 1] = self.cuts[place] - opens + closes;
            }
            self.set_load(to, self.cuts[to] + closes);
        } else if to < from {
            for place in (to..from).rev() {
                closes -= self.events[place].1;
                self.set_load(place + 1, self.loads[place] + opens - closes);
                opens += self.events[place].0;
                self.cuts[place] = self.cuts[place - 1] + opens - closes;
            }
            self.set_load(to, self.cuts[to - 1] + opens);
        }
    }

    #[inline]
    fn set_load(&mut self, place: usize, load: i32) {
        let old = std::mem::replace(&mut self.loads[place], load);
        self.wire += i64::from(load - old);
        self.overfull =
            self.overfull + usize::from(load > self.limit) - usize::from(old > self.limit);
    }
}

impl row_anneal::Row for Row<'_> {
    fn order(&self) -> &[u32] {
        &self.items[1..self.items.len() - 1]
    }

    fn profile(&self) -> &[i32] {
        self.column_loads()
    }

    #[inline]
    fn heat_bath_move(
        &mut self,
        item: u32,
        heat_bath: &HeatBath,
        min_scan: usize,
        noise_seed: usize,
    ) -> u64 {
        self.move_by_cost(item, |load| heat_bath.cost.of(load), heat_bath, min_scan, noise_seed)
    }

    async fn matches_recount(&self) -> bool {
        let mut fresh = Self::new(self.nets, self.starts, self.ends, self.order()).await;
        fresh.set_limit(self.limit);
        (&self.places, &self.first, &self.last) == (&fresh.places, &fresh.first, &fresh.last)
            && (&self.loads, &self.cuts, &self.events) == (&fresh.loads, &fresh.cuts, &fresh.events)
            && (self.wire, self.overfull) == (fresh.wire, fresh.overfull)
    }
}
