//! Shifts, turns, jumps and swaps, each taken or refused by the Metropolis rule.

use layout_core::Stream;
use layout_core::search::ln;

use super::floor::Floor;
use crate::model::{Model, Pair, Piece, Spot, Wires};

/// Moves in a row of one item, which share the sums over where it is now.
pub const BURST: u64 = 4;
/// The share of a troubled item's moves that are jumps.
const JUMPS: f64 = 0.1;
/// How many typical sides away a partner for a swap is looked for.
const SWAP_REACH: f64 = 1.8;
/// A swap is not worked out unless shedding this share of the item's overlap would pay for it.
const SHED: f64 = 0.5;

/// How many quantiles stand for the exponential distribution.
const ALLOWANCES: usize = 256;

pub struct Mover<'a, 'b> {
    pub model: &'a Model,
    pub floor: Floor<'a>,
    pub wires: &'b mut Wires<'a>,
    pub stream: &'b mut Stream,
    /// The typical side.
    pub side: f64,
    pub temperature: f64,
    /// The cost of a unit of overlap.
    pub price: f64,
    /// How far a shift may go.
    pub reach: f64,
    /// The items that overlapped when last looked at, and the share of the moves that they get.
    pub troubled: Vec<usize>,
    pub attention: f64,
    /// How many shifts were refused, and how many taken.
    pub shifts: [u32; 2],
    allowances: [f64; ALLOWANCES],
}

/// An item, with what it costs where it is.
struct Held {
    item: usize,
    spot: Spot,
    penalty: f64,
    length: f64,
}

impl<'a, 'b> Mover<'a, 'b> {
    pub fn new(
        model: &'a Model,
        floor: Floor<'a>,
        wires: &'b mut Wires<'a>,
        stream: &'b mut Stream,
    ) -> Self {
        let side = model.typical_side();
        let (temperature, price, troubled, attention, shifts) = Default::default();
        Self {
            model,
            floor,
            wires,
            stream,
            side,
            temperature,
            price,
            reach: side,
            troubled,
            attention,
            shifts,
            allowances: std::array::from_fn(|i| -ln((i as f64 + 0.5) / ALLOWANCES as f64)),
        }
    }

    pub fn burst(&mut self) {
        let troubled = !self.troubled.is_empty() && self.stream.chance(self.attention);
        let item = match troubled {
            true => self.troubled[self.stream.below(self.troubled.len())],
            false => self.stream.below(self.floor.spots.len()),
        };
        let mut held = self.hold(item);
        for _ in 0..BURST {
            if troubled && self.stream.chance(JUMPS) {
                let across = self.floor.size[0].max(self.floor.size[1]) as f64;
                let reach = across.min(self.side * [2.0, 4.0, 8.0, 1e3][self.stream.below(4)]);
                let turned = self.turned(item, held.spot);
                let moved = self.shifted(turned, reach, [true; 2]);
                self.try_move(&mut held, self.settled(item, moved));
                continue;
            }
            let kind = self.stream.below(21);
            let axes = [kind % 3 != 1, kind % 3 != 2];
            match kind {
                0..9 => {
                    let moved = self.shifted(held.spot, self.reach, axes);
                    let taken = self.try_move(&mut held, moved);
                    self.shifts[usize::from(taken)] += 1;
                }
                9..12 => {
                    let moved = self.shifted(held.spot, 2.0 * self.reach, axes);
                    self.try_move(&mut held, self.settled(item, moved));
                }
                12..14 => {
                    let turned = self.turned(item, held.spot);
                    self.try_move(&mut held, turned);
                }
                _ => self.try_swap(&mut held),
            }
        }
    }

    fn hold(&self, item: usize) -> Held {
        let spot = self.floor.spots[item];
        let penalty = self.floor.penalty(item, &spot, item);
        Held { item, spot, penalty, length: self.wires.length_at(item) }
    }

    /// At least one unit either way.
    #[inline]
    fn offset(&mut self, reach: f64) -> i64 {
        let offset = (2.0 * self.stream.unit() - 1.0) * reach;
        (offset + 1_f64.copysign(offset)) as i64
    }

    #[inline]
    fn shifted(&mut self, mut spot: Spot, reach: f64, axes: [bool; 2]) -> Spot {
        spot.at[0] += self.offset(reach) * i64::from(axes[0]);
        spot.at[1] += self.offset(reach) * i64::from(axes[1]);
        self.inside(spot)
    }

    /// Backs out of the boxes that it overlaps, each by the shortest way.
    fn settled(&self, item: usize, mut spot: Spot) -> Spot {
        for (_, other) in self.floor.near(&spot.bounds()).filter(|&(id, _)| id != item).take(8) {
            let Piece { low, high } = spot.bounds();
            let way_out = |axis: usize| {
                let (forth, back) = (other.high[axis] - low[axis], high[axis] - other.low[axis]);
                if forth < back { forth.max(0) } else { -back.max(0) }
            };
            let ways = [way_out(0), way_out(1)];
            let axis = usize::from(ways[1].abs() <= ways[0].abs());
            spot.at[axis] += ways[axis];
        }
        self.inside(spot)
    }

    /// In another orientation or soft shape, in the place of `old`.
    fn turned(&mut self, item: usize, old: Spot) -> Spot {
        let spot = self.model.reshaped(item, &old, self.stream);
        self.in_place_of(spot, &old)
    }

    /// Flush with one side of `old` or centred on it, on each axis.
    #[inline]
    fn in_place_of(&mut self, mut spot: Spot, old: &Spot) -> Spot {
        let choice = self.stream.below(9) as i64;
        let at = |axis: usize, halves: i64| {
            old.at[axis] + (old.size[axis] - spot.size[axis]) * halves / 2
        };
        spot.at = [at(0, choice % 3), at(1, choice / 3)];
        self.inside(spot)
    }

    #[inline]
    fn inside(&self, spot: Spot) -> Spot {
        let at = |axis: usize| spot.at[axis].min(self.floor.size[axis] - spot.size[axis]).max(0);
        Spot { at: [at(0), at(1)], ..spot }
    }

    #[inline]
    fn fits(&self, spot: &Spot) -> bool {
        spot.size[0] <= self.floor.size[0] && spot.size[1] <= self.floor.size[1]
    }

    /// The most that a move may cost and be taken. Drawn first, it lets most moves be refused early.
    #[inline]
    fn allowance(&mut self) -> f64 {
        self.temperature * self.allowances[self.stream.below(ALLOWANCES)]
    }

    fn try_move(&mut self, held: &mut Held, spot: Spot) -> bool {
        let item = held.item;
        if spot == held.spot || !self.fits(&spot) {
            return false;
        }
        self.wires.put(item, &spot);
        let length = self.wires.length_at(item);
        let most = held.penalty + (self.allowance() + held.length - length) / self.price;
        if most >= 0.0 {
            let penalty = self.floor.penalty(item, &spot, item);
            if penalty <= most {
                self.floor.put(item, spot);
                *held = Held { item, spot, penalty, length };
                return true;
            }
        }
        self.wires.put(item, &held.spot);
        false
    }

    /// The item most like `held` in area, of those at some place nearby.
    fn partner(&mut self, held: &Held) -> Option<usize> {
        let (Spot { at, size, .. }, probe) = (held.spot, (0.5 * self.side) as i64 + 1);
        let mut near =
            |axis: usize| at[axis] + (size[axis] - probe) / 2 + self.offset(SWAP_REACH * self.side);
        let place: Pair = [near(0), near(1)];
        let items = &self.model.items;
        let ids = self.floor.near(&Piece::sized([probe; 2]).moved(place)).map(|(id, _)| id);
        let unlike = |&id: &usize| (items[id].area - items[held.item].area).abs().to_bits();
        ids.filter(|&id| id != held.item && id < items.len()).min_by_key(unlike)
    }

    /// `own` in the place of `other`, usually turned to lie as that does.
    #[inline]
    fn traded(&mut self, item: usize, own: &Spot, other: &Spot) -> Spot {
        let crosswise = (own.size[0] > own.size[1]) != (other.size[0] > other.size[1]);
        let turns = crosswise != self.stream.chance(0.1);
        let spot = if turns { self.model.reshaped(item, own, self.stream) } else { *own };
        self.in_place_of(spot, other)
    }

    fn try_swap(&mut self, held: &mut Held) {
        let Some(b) = self.partner(held) else { return };
        let (a, old_a, old_b) = (held.item, held.spot, self.floor.spots[b]);
        let (new_a, new_b) = (self.traded(a, &old_a, &old_b), self.traded(b, &old_b, &old_a));
        if !self.fits(&new_a) || !self.fits(&new_b) {
            return;
        }
        self.wires.put(a, &new_a);
        let wire = self.wires.length_at(a) - held.length + self.wires.shift(b, &new_b);
        let spare = (self.allowance() - wire) / self.price;
        let floor = &self.floor;
        let is_taken = || {
            let mut left = spare + held.penalty + floor.penalty(b, &old_b, a);
            left -= floor.penalty(a, &new_a, b);
            left >= 0.0
                && left
                    >= floor.penalty(b, &new_b, a) + floor.mutual_penalty((a, &new_a), (b, &new_b))
        };
        if spare + SHED * held.penalty >= 0.0 && is_taken() {
            self.floor.put(a, new_a);
            self.floor.put(b, new_b);
            *held = self.hold(a);
        } else {
            self.wires.put(a, &old_a);
            self.wires.put(b, &old_b);
        }
    }
}
