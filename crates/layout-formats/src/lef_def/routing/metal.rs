//! All the metal of a design: what obstructs, and the shapes of its pins.

use layout_core::{Point, Rect};
use rustc_hash::FxHashMap;

use super::items::{DesignPin, Reader, definitions};
use super::outline::sides;
use super::painter::{Painter, Shape, Source, moved};
use super::stack::Stack;
use crate::ReadError;
use crate::lef_def::def::{Component, Def};
use crate::lef_def::figure::Figure;

/// Few pins have more shapes than this.
const USUAL_PIN_SHAPES: usize = 16;

pub(super) struct Metal<'a> {
    def: &'a Def<'a>,
    pub painter: Painter<'a>,
    /// For each layer of the stack. Those that are not routed on have none.
    pub obstructions: Vec<Vec<Rect>>,
    pub pins: Vec<DesignPin<'a>>,
    /// The pieces of each special net's wiring, by its plain name.
    pub wiring: FxHashMap<String, Vec<Vec<Shape>>>,
    /// The shapes of a macro's pin, or with `None` its obstructions, within the macro's box.
    painted: FxHashMap<(usize, Option<u32>), Vec<Shape>>,
    lowest_routed: u32,
}

impl<'a> Metal<'a> {
    pub fn new(def: &'a Def<'a>, stack: &'a Stack, die: Rect) -> Result<Self, ReadError> {
        let vias = definitions(def, &def.noted.vias, |definition| definition.via());
        let (mut painter, ids) = (Painter::new(def, stack, vias), stack.ids());
        let (mut reader, lowest_routed) =
            (Reader { def, painter: &mut painter, ids: &ids }, stack.routed.start as u32);
        let mut obstructions = vec![Vec::new(); stack.len()];
        let mut obstruct = |(layer, rect): Shape| {
            if stack.routed.contains(&(layer as usize)) {
                obstructions[layer as usize].push(rect);
            }
        };
        let (mut pins, mut wiring) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for words in &def.noted.pins {
            let pin = reader.pin(words.clone(), lowest_routed)?;
            pin.shapes.iter().filter(|_| pin.is_supply).for_each(|&shape| obstruct(shape));
            pins.push(pin);
        }
        for words in &def.noted.blockages {
            reader.blockage(words.clone())?.into_iter().for_each(&mut obstruct);
        }
        for words in &def.noted.special_nets {
            let (name, pieces) = reader.special_net(words.clone())?;
            pieces.iter().flatten().for_each(|&shape| obstruct(shape));
            wiring.entry(def.plain(name)).or_default().extend(pieces);
        }
        // What lies within the die's box and outside the die obstructs every layer.
        let [x0, y0, x1, y1] = die.corners();
        let rim = [x0, x1].map(|x| [Point::new(x, y0), Point::new(x, y1)]);
        painter.cover(sides(&def.die).chain(rim), |rect| {
            (0..stack.len() as u32).for_each(|layer| obstruct((layer, rect)));
        })?;
        let painted = FxHashMap::default();
        let mut metal =
            Self { def, painter, obstructions: Vec::new(), pins, wiring, painted, lowest_routed };
        for component in &def.components {
            metal.for_each_shape(component, None, &mut obstruct)?;
        }
        Ok(Self { obstructions, ..metal })
    }

    /// The shapes of a component's pin on the die. One that has none on a routing layer is a point.
    pub fn pin(
        &mut self,
        component: &Component<'_>,
        pin: u32,
        centre: Point,
    ) -> Result<Vec<Shape>, ReadError> {
        let mut shapes = Vec::new();
        self.for_each_shape(component, Some(pin), |shape| shapes.push(shape))?;
        if let Some(place) = component.place.filter(|_| shapes.is_empty()) {
            let Point { x, y } = self.def.on_die(component, centre, place);
            shapes.push((self.lowest_routed, Rect::new(x, y, x, y)));
        }
        Ok(shapes)
    }

    /// Visits the shapes of a placed component's pin, or with `None` its obstructions.
    fn for_each_shape(
        &mut self,
        component: &Component<'_>,
        pin: Option<u32>,
        visit: impl FnMut(Shape),
    ) -> Result<(), ReadError> {
        let Some(place) = component.place else { return Ok(()) };
        let (master, key) = (self.def.master(component), (component.master, pin));
        if !self.painted.contains_key(&key) {
            let figures: &[Figure] = pin.map_or(&master.metal, |pin| master.pin_figures(pin));
            let mut shapes = Vec::new();
            figures
                .iter()
                .try_for_each(|of| self.painter.paint(of, Source::Library, &mut shapes))?;
            let origin = (self.def.point_in_units(master.origin), layout_core::Orientation::N);
            shapes.iter_mut().for_each(|shape| *shape = moved(*shape, Point::default(), origin));
            shapes.retain(|shape| pin.is_some() || shape.0 >= self.lowest_routed);
            self.painted.insert(key, shapes);
        }
        let (shapes, size) = (&self.painted[&key], self.def.size(component));
        // Pins are not kept, so only those of unusual size count against the limit.
        self.painter.spend(if pin.is_some() {
            shapes.len() / USUAL_PIN_SHAPES
        } else {
            shapes.len()
        })?;
        shapes.iter().map(|&shape| moved(shape, size, place)).for_each(visit);
        Ok(())
    }
}
