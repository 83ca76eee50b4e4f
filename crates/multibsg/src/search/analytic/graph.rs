//! The nets as a hypergraph on the items' centres.

use layout_core::collections::{Lists, paced};

use crate::model::{Model, Pose, Position, Wires, bounds, pair};

/// A pin, by its node and its offset from that node's centre. Fixed pins belong to one further
/// node after the items, whose centre is the origin.
#[derive(Clone, Copy)]
pub struct End {
    pub node: usize,
    pub offset: Position,
}

pub struct Graph<'a> {
    model: &'a Model,
    pub nets: Lists<End>,
    pub weights: &'a [f64],
}

pub fn centre(pose: &Pose) -> Position {
    pair(|axis| pose.at[axis] as f64 + pose.size[axis] as f64 / 2.0)
}

/// `pose`, moved so that its centre is nearest to `at`.
pub fn centred(pose: Pose, at: Position) -> Pose {
    Pose { at: pair(|axis| (at[axis] - pose.size[axis] as f64 / 2.0).round() as i64), ..pose }
}

impl<'a> Graph<'a> {
    /// With every pin of an item at its centre, as suits items whose orientation is still open.
    pub async fn centred(model: &'a Model) -> Self {
        Self::new(model, |_, _| [0.0; 2]).await
    }

    /// With the pins where `poses` have them, at which `wires` must stand.
    pub async fn oriented(model: &'a Model, wires: &Wires<'_>, poses: &[Pose]) -> Self {
        Self::new(model, |pin, item| {
            pair(|axis| wires.positions()[pin][axis] - centre(&poses[item])[axis])
        })
        .await
    }

    async fn new(model: &'a Model, offset: impl Fn(usize, usize) -> Position) -> Self {
        let end = |&pin: &u32| {
            let (index, pin) = (pin as usize, &model.nets.pins[pin as usize]);
            match pin.item() {
                Some(node) => End { node, offset: offset(index, node) },
                None => End {
                    node: model.items.len(),
                    offset: model.position_if_fixed(pin).unwrap_or_default(),
                },
            }
        };
        let mut nets = Lists::default();
        paced::each(model.nets.members.iter(), |pins| nets.push(pins.iter().map(end))).await;
        Self { model, nets, weights: &model.nets.weights }
    }

    pub fn items(&self) -> usize {
        self.model.items.len()
    }

    /// The work of one pass over the nets.
    pub fn work(&self) -> u64 {
        4 * self.nets.items().len() as u64
    }

    /// The weighted length of one net, with each item's centre where `centre` says.
    pub fn length(&self, net: usize, centre: impl Fn(usize) -> Position) -> f64 {
        let position = |end: &End| {
            let at = if end.node < self.items() { centre(end.node) } else { [0.0; 2] };
            pair(|axis| at[axis] + end.offset[axis])
        };
        let [low, high] = bounds(self.nets[net].iter().map(position));
        self.weights[net] * (high[0] - low[0] + high[1] - low[1])
    }
}
