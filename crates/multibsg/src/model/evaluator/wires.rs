//! Wire length in floating point, kept up to date as items move.

use layout_core::PinOffset;

use crate::model::nets::{Nets, Pin};
use crate::model::{Model, Pose};

pub type Position = [f64; 2];

/// `[0, 1].map`, which is not always inlined.
#[inline(always)]
pub fn pair<T>(along: impl Fn(usize) -> T) -> [T; 2] {
    [along(0), along(1)]
}

/// Where each pin of the model's [`Nets`] is.
#[derive(Clone, Debug)]
pub struct Wires<'a> {
    model: &'a Model,
    nets: &'a Nets,
    /// The model's units in half a database unit.
    half: f64,
    positions: Vec<Position>,
}

impl<'a> Wires<'a> {
    /// Each item is still to be [put](Self::put).
    pub fn new(model: &'a Model) -> Self {
        let position = |pin| model.position_if_fixed(pin).unwrap_or_default();
        let positions = model.nets.pins.iter().map(position).collect();
        Self { model, nets: &model.nets, half: 0.5 / model.unit as f64, positions }
    }

    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    /// Puts the pins of `item` where `pose` has them.
    #[inline]
    pub fn put(&mut self, item: usize, pose: &Pose) {
        let (at, size) = match self.model.rules {
            None => (pose.at, pair(|axis| pose.size[axis] - self.model.spacing)),
            Some(_) => (self.model.body(pose).low, self.model.body(pose).size()),
        };
        let centre = pair(|axis| (2 * at[axis] + size[axis]) as f64 * 0.5);
        for pin in self.nets.pins_of[item].clone() {
            self.positions[pin] = match self.nets.pins[pin] {
                Pin::OnItem(_, offset) if offset != PinOffset::Centre => {
                    let orientation = self.model.variants[pose.variant].orientation;
                    let (axis, unit) = (usize::from(orientation.swaps_axes()), self.model.unit);
                    let (width, height) = (size[axis] * unit, size[1 - axis] * unit);
                    let off = offset.twice_from_centre(width, height, orientation);
                    [centre[0] + off.x as f64 * self.half, centre[1] + off.y as f64 * self.half]
                }
                _ => centre,
            };
        }
    }

    pub fn put_all(&mut self, poses: &[Pose]) {
        poses.iter().enumerate().for_each(|(item, pose)| self.put(item, pose));
    }

    /// Whether every pin is where `poses` have it.
    pub fn agree_with(&self, poses: &[Pose]) -> bool {
        let mut fresh = self.clone();
        fresh.put_all(poses);
        fresh.positions == self.positions
    }

    /// The weighted length of the nets at `item`.
    #[inline]
    pub fn length_at(&self, item: usize) -> f64 {
        let mut sum = [0.0; 2];
        for net in &self.nets.two_pin_nets_of[item] {
            let (a, b) = (self.positions[net.own as usize], self.positions[net.other as usize]);
            sum = pair(|axis| sum[axis] + net.weight * (a[axis] - b[axis]).abs());
        }
        let others = self.nets.other_nets_of[item].iter();
        sum[0] + sum[1] + others.map(|&net| self.net_length(net as usize)).sum::<f64>()
    }

    #[inline]
    fn net_length(&self, net: usize) -> f64 {
        let pins = self.nets.members[net].iter().map(|&pin| self.positions[pin as usize]);
        let [low, high] = bounds(pins);
        self.nets.weights[net] * (high[0] - low[0] + (high[1] - low[1]))
    }

    /// The weighted length of all nets.
    pub fn length(&self) -> f64 {
        (0..self.nets.members.len()).map(|net| self.net_length(net)).sum()
    }

    /// The work of one [`length`](Self::length), with every item put first.
    pub fn work(&self) -> u64 {
        2 * (self.positions.len() + self.nets.members.items().len()) as u64
    }

    /// The work of moving the mean item, and measuring its nets before and after.
    pub fn shift_work(&self) -> u64 {
        let nets = self.nets;
        let pins = |&net: &u32| 4 + nets.members[net as usize].len();
        let work = 4 * nets.pins_of.iter().map(|pins| pins.len()).sum::<usize>()
            + 2 * nets.two_pin_nets_of.items().len()
            + 2 * nets.other_nets_of.items().iter().map(pins).sum::<usize>();
        (work / nets.weight_at.len().max(1)) as u64
    }
}

/// The lower left and upper right corners of the box round `points`.
#[inline(always)]
pub fn bounds(points: impl Iterator<Item = Position>) -> [Position; 2] {
    let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
    for at in points {
        low = pair(|axis| if at[axis] < low[axis] { at[axis] } else { low[axis] });
        high = pair(|axis| if at[axis] > high[axis] { at[axis] } else { high[axis] });
    }
    [low, high]
}
