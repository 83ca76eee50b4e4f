use std::sync::Arc;

use layout_core::PlacedBlock;
use layout_core::collections::Lists;

use crate::model::{Model, Nets, Pair, Pin, half_perimeter, twice_position};

/// Twice the weighted length of the nets, exactly.
///
/// A small net is priced as its pin moves. Any other is only marked, and measured at the next
/// [`update`](Self::update), so just once however many of its blocks move.
#[derive(Clone, Debug)]
pub struct Lengths {
    nets: Arc<Nets>,
    /// By pin.
    small_nets_of: Lists<SmallNet>,
    /// By item.
    large_nets_of: Lists<u32>,
    /// By pin: twice its position.
    positions: Vec<Pair>,
    /// By net, if it is large, and without its weight.
    lengths: Vec<u64>,
    /// The weighted sum, and what it was at the last commit.
    total: u128,
    committed_total: u128,
    /// The nets marked since the last commit, each once, with the length that it had then. The
    /// entry past them is written freely, which spares the marking a branch.
    marked: Vec<(u32, u64)>,
    marked_count: usize,
    is_marked: Vec<bool>,
}

/// A net of two or three pins, seen from one. These are most nets, and take no loop and no branch.
#[derive(Clone, Copy, Debug)]
struct SmallNet {
    /// The same pin twice, if there is only one.
    others: [u32; 2],
    weight: i64,
}

impl Lengths {
    /// The pins of all items lie at (0, 0).
    pub fn new(model: &Model) -> Self {
        // The model has no nets where its objective ignores them.
        let nets =
            if model.counts_wire() { model.nets.clone() } else { Arc::new(Nets::new(model, true)) };
        let position = |pin: &Pin| if let Pin::Fixed(twice) = *pin { twice } else { [0; 2] };
        let positions = Vec::from_iter(nets.pins.iter().map(position));
        let (mut small, mut large, mut lengths, mut total) = (vec![], vec![], vec![], 0);
        for (net, (pins, &weight)) in (0..).zip(nets.members.iter().zip(&nets.exact_weights)) {
            let length = half_perimeter(pins.iter().map(|&pin| positions[pin as usize]));
            lengths.push(length as u64);
            total += weight * length;
            for (index, &pin) in pins.iter().enumerate() {
                let Some(item) = nets.pins[pin as usize].item() else { continue };
                if let (count @ ..=3, Ok(weight)) = (pins.len(), i64::try_from(weight)) {
                    let others = [1, count - 1].map(|ahead| pins[(index + ahead) % count]);
                    small.push((pin as usize, SmallNet { others, weight }));
                } else {
                    large.push((item, net));
                }
            }
        }
        Self {
            small_nets_of: Lists::grouped(positions.len(), small.iter().copied()),
            large_nets_of: Lists::grouped(model.items.len(), large.iter().copied()),
            positions,
            total,
            committed_total: total,
            marked: vec![(0, 0); lengths.len() + 1],
            marked_count: 0,
            is_marked: vec![false; lengths.len()],
            lengths,
            nets,
        }
    }

    /// Moves the pins of `item`, which has this size before its turn.
    #[inline]
    pub fn move_pins(&mut self, item: usize, placed: &PlacedBlock, size: (i64, i64)) {
        for (pin, to) in pins_at(&self.nets, item, placed, size) {
            let (from, mut change) = (std::mem::replace(&mut self.positions[pin], to), 0);
            for &SmallNet { others, weight } in &self.small_nets_of[pin] {
                let [a, b] = others.map(|other| self.positions[other as usize]);
                let longer = |axis: usize| {
                    let (low, high) = (a[axis].min(b[axis]), a[axis].max(b[axis]));
                    let side = |at: Pair| high.max(at[axis]) - low.min(at[axis]);
                    side(to) - side(from)
                };
                change += i128::from(weight) * i128::from(longer(0) + longer(1));
            }
            self.total = self.total.wrapping_add_signed(change);
        }
        for &net in &self.large_nets_of[item] {
            self.marked[self.marked_count] = (net, self.lengths[net as usize]);
            let was_marked = std::mem::replace(&mut self.is_marked[net as usize], true);
            self.marked_count += usize::from(!was_marked);
        }
    }

    /// Puts them back without pricing anything, as part of an [`undo`](Self::undo).
    #[inline]
    pub fn restore_pins(&mut self, item: usize, placed: &PlacedBlock, size: (i64, i64)) {
        pins_at(&self.nets, item, placed, size).for_each(|(pin, at)| self.positions[pin] = at);
    }

    /// Measures the marked nets, and returns the weighted length of all. Call it once between
    /// two commits.
    pub fn update(&mut self) -> u128 {
        for &(net, before) in &self.marked[..self.marked_count] {
            let net = net as usize;
            let pins = self.nets.members[net].iter().map(|&pin| self.positions[pin as usize]);
            let (length, weight) = (half_perimeter(pins), self.nets.exact_weights[net]);
            self.lengths[net] = length as u64;
            self.total = self.total + weight * length - weight * u128::from(before);
        }
        self.total
    }

    /// Keeps the lengths as they are.
    pub fn commit(&mut self) {
        let marked = &self.marked[..std::mem::take(&mut self.marked_count)];
        marked.iter().for_each(|&(net, _)| self.is_marked[net as usize] = false);
        self.committed_total = self.total;
    }

    /// Goes back to the lengths of the last commit.
    pub fn undo(&mut self) {
        let marked = &self.marked[..self.marked_count];
        marked.iter().for_each(|&(net, before)| self.lengths[net as usize] = before);
        self.total = self.committed_total;
        self.commit();
    }
}

/// Each pin of `item`, and twice its position.
#[inline]
fn pins_at(
    nets: &Nets,
    item: usize,
    placed: &PlacedBlock,
    size: (i64, i64),
) -> impl Iterator<Item = (usize, Pair)> {
    nets.pins_of[item].clone().filter_map(move |pin| match nets.pins[pin] {
        Pin::OnItem(_, offset) => Some((pin, twice_position(size, placed, offset))),
        Pin::Fixed(_) => None,
    })
}
