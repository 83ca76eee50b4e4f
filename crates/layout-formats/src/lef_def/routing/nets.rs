//! A design's signal nets, with the shapes of their pins, their tracks and their priorities.

use layout_core::{LayeredBuilder, MAX_NET_WEIGHT, MetalPin, NetId, Rect, RoutingDesign};
use rustc_hash::{FxHashMap, FxHashSet};

use super::items::definitions;
use super::metal::Metal;
use super::painter::Shape;
use super::stack::Stack;
use super::{not_placed, touching};
use crate::error::quoted;
use crate::lef_def::def::{Def, End, Net, TrackSet};
use crate::lef_def::definitions::WireRule;
use crate::lef_def::lef_macro::Class;
use crate::{ReadError, Warning};

/// No more pins and rules than this are named in warnings.
const MOST_WARNINGS: usize = 20;

/// The nets on their way into a design.
pub(super) struct Nets<'a> {
    def: &'a Def<'a>,
    metal: Metal<'a>,
    builder: LayeredBuilder,
    die: Rect,
    pub names: Vec<String>,
    /// How many pins lie wholly beside the die.
    pub outside: usize,
    /// Whether a pin has a shape on the lowest layer.
    pub has_lowest_pins: bool,
    compared_pairs: u64,
}

/// A pin's shapes, and whether it is a standard cell's.
type Pin = (Vec<Shape>, bool);

impl<'a> Nets<'a> {
    pub fn new(def: &'a Def<'a>, metal: Metal<'a>, builder: LayeredBuilder, die: Rect) -> Self {
        let (names, outside, has_lowest_pins, compared_pairs) = Default::default();
        Self { def, metal, builder, die, names, outside, has_lowest_pins, compared_pairs }
    }

    /// Adds those of `NETS`, and then those that only the `+ NET` of two or more pins speaks of.
    pub fn add_all(&mut self, warnings: &mut Vec<Warning>) -> Result<(), ReadError> {
        let (def, pins) = (self.def, std::mem::take(&mut self.metal.pins));
        let shapes: FxHashMap<&str, &[Shape]> =
            pins.iter().map(|pin| (pin.name, &pin.shapes[..])).collect();
        let listed: FxHashSet<&str> = def.ends.items().iter().filter_map(End::pin_name).collect();
        let (mut unlisted, mut order) = (FxHashMap::<String, Vec<Pin>>::default(), Vec::new());
        for pin in pins.iter().filter(|pin| !pin.is_supply && !listed.contains(pin.name)) {
            let Some(net) = pin.net else { continue };
            if pin.shapes.is_empty() {
                let text = format!("{} is not placed, and is left off its net", quoted(pin.name));
                warnings
                    .extend((warnings.len() < MOST_WARNINGS).then(|| Warning::new(pin.line, text)));
            } else {
                unlisted.entry(def.plain(net)).or_default().push((pin.shapes.clone(), false));
                order.extend((!pin.is_special).then_some(net));
            }
        }
        for (&Net { name, line, .. }, ends) in def.nets.iter().zip(def.ends.iter()) {
            let mut pins = Vec::with_capacity(ends.len());
            for end in ends {
                let (owner, pin) = match *end {
                    End::Pin(pin) => (pin, (shapes[pin].to_vec(), false)),
                    End::Component(index, centre, pin) => {
                        let component = &def.components[index];
                        let is_cell = def.master(component).class == Class::Cell;
                        (component.name, (self.metal.pin(component, pin, centre)?, is_cell))
                    }
                };
                if pin.0.is_empty() {
                    return Err(not_placed(owner, name, line));
                }
                pins.push(pin);
            }
            if !unlisted.is_empty() {
                pins.extend(unlisted.remove(&def.plain(name)).unwrap_or_default());
            }
            self.add(name, pins)?;
        }
        for name in order {
            let pins = unlisted.remove(&def.plain(name)).unwrap_or_default();
            let is_special = self.metal.wiring.contains_key(&def.plain(name));
            let is_supply = is_special || def.noted.unrouted_nets.contains(&name);
            if pins.len() > 1 && !is_supply {
                self.add(name, pins)?;
            }
        }
        let unknown = |name| {
            format!(
                "no via {} is defined, so it and what its path draws after it are ignored",
                quoted(name)
            )
        };
        warnings.extend(
            self.metal.painter.unknown_via.as_deref().map(|name| Warning::new(None, unknown(name))),
        );
        Ok(())
    }

    /// Pins that touch, or that the net's special wires join, get one more pin that covers them all.
    fn add(&mut self, name: &str, pins: Vec<Pin>) -> Result<(), ReadError> {
        let wiring = self
            .metal
            .wiring
            .get(&self.def.plain(name))
            .into_iter()
            .flatten()
            .map(|piece| &piece[..]);
        let pieces: Vec<&[Shape]> =
            pins.iter().map(|(shapes, _)| &shapes[..]).chain(wiring).collect();
        let mut groups = touching::groups(&pieces, &mut self.compared_pairs)?;
        groups.retain(|group| group[0] < pins.len());
        groups.extend((0..pins.len()).map(|pin| vec![pin]));
        let pin = |group: Vec<usize>| {
            let pin = MetalPin::new(group.iter().flat_map(|&piece| pieces[piece]).copied());
            let is_cell = |&piece: &usize| pins.get(piece).is_some_and(|pin| pin.1);
            if group.iter().all(is_cell) { pin.reached_by_via() } else { pin }
        };
        self.builder.add_net(groups.into_iter().map(pin))?;
        let [x0, y0, x1, y1] = self.die.corners();
        let is_beside =
            |(_, at): &Shape| at.x1() < x0 || x1 < at.x0() || at.y1() < y0 || y1 < at.y0();
        self.outside += pins.iter().filter(|(shapes, _)| shapes.iter().all(is_beside)).count();
        self.has_lowest_pins |=
            pins.iter().flat_map(|(shapes, _)| shapes).any(|shape| shape.0 == 0);
        self.names.push(name.into());
        Ok(())
    }

    /// The design, with the tracks that the nets' rules ask for, and their weights as priorities.
    pub fn build(
        self,
        stack: &Stack,
        sets: &[TrackSet],
        warnings: &mut Vec<Warning>,
    ) -> Result<(RoutingDesign, Vec<String>), ReadError> {
        let def = self.def;
        let own_rules = definitions(def, &def.noted.rules, |definition| Some(definition.rule()));
        let tracks_for = |rule: WireRule| {
            let place = stack.place_of(rule.layer).map(|at| at as usize);
            let pitch = stack.pitch(place.filter(|at| stack.routed.contains(at))?, sets)?;
            let usual = def.in_units(def.lef.layers[rule.layer].width);
            let room = rule.width.max(usual) + rule.spacing.max(pitch - usual);
            Some(u32::try_from((room + pitch - 1) / pitch).unwrap_or(u32::MAX))
        };
        let in_units = |&WireRule { layer, width, spacing }: &WireRule| WireRule {
            layer,
            width: def.in_units(width),
            spacing: def.in_units(spacing),
        };
        let (mut known, mut tracks) = (FxHashMap::default(), Vec::new());
        for (index, net) in def.nets.iter().enumerate() {
            let Some(name) = net.rule.filter(|name| !name.eq_ignore_ascii_case("DEFAULT")) else {
                continue;
            };
            let widest = *known.entry(name).or_insert_with(|| {
                let library = || Some(def.lef.rules.get(name)?.iter().map(in_units).collect());
                let rules: Vec<WireRule> =
                    own_rules.get(name).cloned().or_else(library).unwrap_or_else(|| {
                        let text = format!(
                            "no rule {} is defined, so its nets take one track",
                            quoted(name)
                        );
                        warnings.extend(
                            (warnings.len() < MOST_WARNINGS).then(|| Warning::new(net.line, text)),
                        );
                        Vec::new()
                    });
                rules.into_iter().filter_map(tracks_for).fold(1, u32::max)
            });
            tracks.push((NetId::new(index), widest));
        }
        let priority =
            |net: &Net<'_>| net.weight.to_f64().round().clamp(1.0, MAX_NET_WEIGHT.into()) as u32;
        let is_changed = |net: &&Net<'_>| f64::from(priority(net)) != net.weight.to_f64();
        if let Some(net) = def.nets.iter().find(is_changed) {
            let text = format!(
                "each WEIGHT that is no whole number from 1 to {MAX_NET_WEIGHT} takes the nearest; this is the first"
            );
            warnings.push(Warning::new(net.line, text));
        }
        let priorities =
            def.nets.iter().enumerate().map(|(index, net)| (NetId::new(index), priority(net)));
        Ok((self.builder.build()?.with_tracks(tracks)?.with_priorities(priorities)?, self.names))
    }
}
