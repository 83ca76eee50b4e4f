//! The nets as the engines see them.
//!
//! Equal nets are merged, and the pins of a net that cannot move are replaced by two opposite
//! corners of their bounding box. Neither changes the wire length.

use std::ops::Range;

use layout_core::collections::{Lists, paced};
use layout_core::{Block, BlockNet, BlockPin, PinOffset, PlacedBlock, Placement};

use super::{Model, Pair, half_perimeter, span};

/// Pins sort by their item, and the fixed ones come last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pin {
    OnItem(usize, PinOffset),
    /// At half this position, in database units.
    Fixed(Pair),
}

impl Pin {
    pub fn item(&self) -> Option<usize> {
        if let Self::OnItem(item, _) = *self { Some(item) } else { None }
    }
}

/// A net of two pins, seen from the item that owns the first. These are most nets, and need no
/// bounding box.
#[derive(Clone, Copy, Debug)]
pub struct TwoPinNet {
    pub own: u32,
    pub other: u32,
    pub weight: f64,
}

/// Empty where wire does not count.
#[derive(Clone, Debug, Default)]
pub struct Nets {
    /// Every distinct pin, in order.
    pub pins: Vec<Pin>,
    /// Each net's pins, by their index, and its weight.
    pub members: Lists<u32>,
    pub weights: Vec<f64>,
    pub exact_weights: Vec<u128>,
    /// For each item: its stretch of `pins`, its two-pin nets, and its other nets.
    pub pins_of: Vec<Range<usize>>,
    pub two_pin_nets_of: Lists<TwoPinNet>,
    pub other_nets_of: Lists<u32>,
    /// The weight of all an item's nets: moving it one unit saves no more than this.
    pub weight_at: Vec<f64>,
}

impl Nets {
    pub fn new(model: &Model, counts_wire: bool) -> Self {
        let counts = |net: &&BlockNet| counts_wire && net.weight() > 0;
        let given = Vec::from_iter(model.design.nets().iter().filter(counts));
        let item_of = model.items_by_block();
        let (pins, members) =
            numbered(&given.iter().map(|net| pins_that_count(model, &item_of, net)).collect());
        let mut order = Vec::from_iter((0..given.len()).filter(|&net| members[net].len() > 1));
        order.sort_unstable_by_key(|&net| &members[net]);
        let mut nets = Self { pins, ..Self::default() };
        for equal in order.chunk_by(|&a, &b| members[a] == members[b]) {
            nets.members.push(members[equal[0]].iter().copied());
            nets.exact_weights.push(equal.iter().map(|&net| u128::from(given[net].weight())).sum());
        }
        nets.weights = nets.exact_weights.iter().map(|&weight| weight as f64).collect();
        nets.attach(model.items.len());
        nets
    }

    /// Fills in what is kept for each item.
    fn attach(&mut self, items: usize) {
        self.pins_of = vec![0..0; items];
        for (at, item) in self.pins.iter().map_while(Pin::item).enumerate() {
            let own = &mut self.pins_of[item];
            *own = if own.end == 0 { at } else { own.start }..at + 1;
        }
        self.weight_at = vec![0.0; items];
        let (mut two_pin_nets, mut other_nets) = (Vec::new(), Vec::new());
        for (net, (pins, &weight)) in self.members.iter().zip(&self.weights).enumerate() {
            let item = |pin: u32| self.pins[pin as usize].item();
            let owners = pins.chunk_by(|&a, &b| item(a) == item(b));
            for (own, owner) in owners.filter_map(|own| Some((own, item(own[0])?))) {
                self.weight_at[owner] += weight;
                match (pins, own) {
                    (&[a, b], &[own]) => {
                        let other = if own == a { b } else { a };
                        two_pin_nets.push((owner, TwoPinNet { own, other, weight }));
                    }
                    _ => other_nets.push((owner, net as u32)),
                }
            }
        }
        self.two_pin_nets_of = Lists::grouped(items, two_pin_nets.iter().copied());
        self.other_nets_of = Lists::grouped(items, other_nets.iter().copied());
    }

    /// Whether some pin is off its item's centre.
    pub fn has_offsets(&self) -> bool {
        self.pins.iter().any(|pin| matches!(pin, Pin::OnItem(_, at) if *at != PinOffset::Centre))
    }

    /// The mean of `weight_at`.
    pub fn mean_weight(&self) -> f64 {
        self.weight_at.iter().sum::<f64>() / self.weight_at.len().max(1) as f64
    }
}

impl Model {
    /// Twice the weighted wire length, exactly, in database units.
    pub async fn twice_wire_length(&self, placement: &Placement) -> u128 {
        let position = |pin: &Pin| match *pin {
            Pin::Fixed(twice) => twice,
            Pin::OnItem(item, offset) => {
                let block = self.items[item].block;
                twice_position_on(&self.design.blocks()[block], &placement.blocks()[block], offset)
            }
        };
        let positions = paced::collect(self.nets.pins.iter().map(position)).await;
        let length = |(pins, weight): (&[u32], &u128)| {
            weight * half_perimeter(pins.iter().map(|&pin| positions[pin as usize]))
        };
        let (lengths, mut sum) =
            (self.nets.members.iter().zip(&self.nets.exact_weights).map(length), 0);
        paced::each(lengths, |length| sum += length).await;
        sum
    }

    /// Twice the position of `pin`, if it is a pad or on a fixed block.
    pub fn twice_fixed_position(&self, pin: BlockPin) -> Option<Pair> {
        match pin {
            BlockPin::Block(id, offset) => {
                Some(twice_position_on(self.design.block(id)?, self.fixed(id.index())?, offset))
            }
            BlockPin::Pad(pad) => {
                self.design.pad(pad).map(|pad| [2 * pad.position().x, 2 * pad.position().y])
            }
        }
    }

    /// Where the pins that cannot move are.
    pub fn pad_positions(&self) -> impl Iterator<Item = [f64; 2]> {
        self.nets.pins.iter().rev().map_while(|pin| self.position_if_fixed(pin))
    }

    /// The far corner of the pins that cannot move, or the origin.
    pub fn pad_extent(&self) -> [f64; 2] {
        self.pad_positions().fold([0.0; 2], |far, at| [far[0].max(at[0]), far[1].max(at[1])])
    }

    /// In the model's units.
    pub fn position_if_fixed(&self, pin: &Pin) -> Option<[f64; 2]> {
        let Pin::Fixed([x, y]) = *pin else { return None };
        let twice = [x - 2 * self.origin.x, y - 2 * self.origin.y];
        Some(twice.map(|twice| twice as f64 * 0.5 / self.unit as f64))
    }
}

fn twice_position_on(block: &Block, placed: &PlacedBlock, offset: PinOffset) -> Pair {
    twice_position(block.placed_size(placed).unwrap_or_default(), placed, offset)
}

/// Twice the position of a pin, on a block that has this size before it is turned.
#[inline]
pub fn twice_position(
    (width, height): (i64, i64),
    placed: &PlacedBlock,
    offset: PinOffset,
) -> Pair {
    let off = offset.twice_from_centre(width, height, placed.orientation);
    let size = if placed.orientation.swaps_axes() { [height, width] } else { [width, height] };
    [2 * placed.position.x + size[0] + off.x, 2 * placed.position.y + size[1] + off.y]
}

/// The net's distinct pins on items, and two corners that stand for all its fixed pins, in order.
fn pins_that_count(model: &Model, item_of: &[Option<usize>], net: &BlockNet) -> Vec<Pin> {
    let on_item = |pin: &BlockPin| match *pin {
        BlockPin::Block(id, offset) => Some(Pin::OnItem(item_of[id.index()]?, offset)),
        BlockPin::Pad(_) => None,
    };
    let mut pins = Vec::from_iter(net.pins().iter().filter_map(on_item));
    let fixed = span(net.pins().iter().filter_map(|&pin| model.twice_fixed_position(pin)));
    pins.extend(fixed.iter().flat_map(|span| [span.low, span.high]).map(Pin::Fixed));
    pins.sort_unstable();
    pins.dedup();
    pins
}

/// The distinct pins in order, and each net by indices into them.
fn numbered(nets: &Lists<Pin>) -> (Vec<Pin>, Lists<u32>) {
    let mut sorted = Vec::from_iter(nets.items().iter().copied().zip(0_u32..));
    sorted.sort_unstable_by_key(|&(pin, _)| pin);
    let (mut pins, mut numbers) = (Vec::new(), vec![0; sorted.len()]);
    for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
        equal.iter().for_each(|&(_, place)| numbers[place as usize] = pins.len() as u32);
        pins.push(equal[0].0);
    }
    let (mut numbers, mut members) = (numbers.into_iter(), Lists::default());
    nets.iter().for_each(|net| members.push(numbers.by_ref().take(net.len())));
    (pins, members)
}
