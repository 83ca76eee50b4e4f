//! Turns figures into rectangles on the routing layers, in the DEF's units.

use layout_core::{MAX_COORDINATE, Orientation, Point, Rect};
use rustc_hash::FxHashMap;

use super::outline::{cover, sides, wire};
use super::stack::Stack;
use crate::lef_def::def::Def;
use crate::lef_def::figure::Figure;
use crate::lef_def::shapes::{between, ends, placed};
use crate::{Cause, ReadError};

/// The most rectangles of a design's metal.
const MAX_RECTANGLES: usize = 1 << 25;
/// A slanted side is followed to within a micron divided by this.
const TOLERANCES_IN_A_MICRON: i64 = 20;

/// A rectangle on the layer with this place in the stack.
pub(super) type Shape = (u32, Rect);

/// The file that a figure is from, which sets its unit of length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Library,
    Design,
}

pub(super) struct Painter<'a> {
    def: &'a Def<'a>,
    stack: &'a Stack,
    /// The design's own vias, until they are painted.
    vias: FxHashMap<&'a str, Vec<Figure>>,
    painted_vias: FxHashMap<String, Vec<Shape>>,
    room: usize,
    /// The first via that was used and is not defined.
    pub unknown_via: Option<String>,
}

impl<'a> Painter<'a> {
    pub fn new(def: &'a Def<'a>, stack: &'a Stack, vias: FxHashMap<&'a str, Vec<Figure>>) -> Self {
        Self {
            def,
            stack,
            vias,
            painted_vias: FxHashMap::default(),
            room: MAX_RECTANGLES,
            unknown_via: None,
        }
    }

    /// Counts rectangles against the limit.
    pub fn spend(&mut self, count: usize) -> Result<(), ReadError> {
        let limit =
            Cause::Limit { what: "the rectangles of the metal", limit: MAX_RECTANGLES as u64 };
        self.room = self.room.checked_sub(count).ok_or(limit)?;
        Ok(())
    }

    /// A via's shapes, at the origin.
    fn via(&mut self, name: &str) -> Result<Vec<Shape>, ReadError> {
        if let Some(shapes) = self.painted_vias.get(name).cloned() {
            return self.spend(shapes.len()).map(|()| shapes);
        }
        let (mut shapes, own) = (Vec::new(), self.vias.remove(name));
        let source = if own.is_some() { Source::Design } else { Source::Library };
        match own.as_ref().or(self.def.lef.vias.get(name)) {
            Some(figures) => {
                figures.iter().try_for_each(|of| self.paint(of, source, &mut shapes))?
            }
            None => _ = self.unknown_via.get_or_insert_with(|| name.into()),
        }
        self.painted_vias.insert(name.into(), shapes.clone());
        Ok(shapes)
    }

    /// Adds a figure's rectangles to `shapes`. Those on a layer that is not in the stack are left out.
    pub fn paint(
        &mut self,
        figure: &Figure,
        source: Source,
        shapes: &mut Vec<Shape>,
    ) -> Result<(), ReadError> {
        let def = self.def;
        let length = |of: i64| if source == Source::Library { def.in_units(of) } else { of };
        let point = |at: Point| Point::new(length(at.x), length(at.y));
        self.spend(1)?;
        match *figure {
            Figure::Rect(layer, rect) => {
                let [a, b] = ends(rect).map(point);
                shapes.extend(self.stack.place_of(layer).map(|place| (place, between(a, b))));
            }
            Figure::Polygon(layer, ref corners) => {
                let corners: Vec<Point> = corners.iter().map(|&at| point(at)).collect();
                self.polygon(layer, &corners, shapes)?;
            }
            Figure::Path { layer, width, ref points, is_flush } => {
                let width =
                    width.map_or_else(|| def.in_units(def.lef.layers[layer].width), length).max(0);
                let end = |index: usize| {
                    let is_outer = index == 0 || index + 1 == points.len();
                    let usual = if is_flush && is_outer { 0 } else { width / 2 };
                    (point(points[index].0), points[index].1.map_or(usual, length))
                };
                // A lone point is a square.
                for last in usize::from(points.len() > 1)..points.len() {
                    self.polygon(
                        layer,
                        &wire([end(last.saturating_sub(1)), end(last)], width),
                        shapes,
                    )?;
                }
            }
            Figure::Via { ref name, at, turn } => {
                let pads = self.via(name)?;
                shapes.extend(
                    pads.into_iter().map(|pad| moved(pad, Point::default(), (point(at), turn))),
                );
            }
            Figure::Array { ref figure, counts: [columns, rows], step } => {
                let mut one = Vec::new();
                self.paint(figure, source, &mut one)?;
                self.spend(
                    (columns as usize)
                        .saturating_mul(rows as usize)
                        .saturating_mul(one.len().max(1)),
                )?;
                let reach = |count: u32, step: i64| {
                    length(step.saturating_mul(count.into()).clamp(-MAX_COORDINATE, MAX_COORDINATE))
                };
                for (column, row) in (0..columns).flat_map(|x| (0..rows).map(move |y| (x, y))) {
                    let place =
                        (Point::new(reach(column, step.x), reach(row, step.y)), Orientation::N);
                    shapes.extend(one.iter().map(|&shape| moved(shape, Point::default(), place)));
                }
            }
        }
        Ok(())
    }

    fn polygon(
        &mut self,
        layer: usize,
        corners: &[Point],
        shapes: &mut Vec<Shape>,
    ) -> Result<(), ReadError> {
        let Some(place) = self.stack.place_of(layer) else { return Ok(()) };
        self.cover(sides(corners), |rect| shapes.push((place, rect)))
    }

    /// As [`cover`], within the limit.
    pub fn cover(
        &mut self,
        sides: impl Iterator<Item = [Point; 2]>,
        emit: impl FnMut(Rect),
    ) -> Result<(), ReadError> {
        cover(sides, self.def.units / TOLERANCES_IN_A_MICRON, |count| self.spend(count), emit)
    }
}

/// Where a shape of something of this size lies, once that is placed.
pub(super) fn moved((layer, rect): Shape, size: Point, place: (Point, Orientation)) -> Shape {
    let [a, b] = ends(rect).map(|at| placed(at, size, place));
    (layer, between(a, b))
}
