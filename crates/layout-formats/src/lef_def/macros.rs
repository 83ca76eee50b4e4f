//! A DEF's macros: their outlines, where the file has them, and their places written back.

use layout_core::{Orientation, Placement, Point, Rect, Shape};
use rustc_hash::FxHashMap;

use super::def::{Component, Def};
use super::lef_macro::{Class, Macro};
use super::lef_words::STEPS_PER_MICRON;
use super::shapes::{between, bounding, corner, ends, placed};
use crate::blocks::chip::Lines;
use crate::blocks::chip::core::{Core, MacroBox};
use crate::blocks::hint::Hinted;
use crate::error::quoted;
use crate::text::gcd;
use crate::{PackHint, ScaledDesign, Warning, WriteError};

/// The components that are packed one by one.
pub(super) struct Macros {
    /// Their indices.
    pub components: Vec<usize>,
    /// For each macro of the library that is used, its outline when it is movable and when fixed.
    outlines: FxHashMap<usize, [Vec<Point>; 2]>,
}

impl Macros {
    pub fn outline(&self, component: &Component<'_>) -> &[Point] {
        &self.outlines[&component.master][usize::from(component.is_fixed)]
    }
}

impl Def<'_> {
    pub(super) fn master(&self, component: &Component<'_>) -> &Macro {
        &self.lef.macros[component.master]
    }

    pub(super) fn size(&self, component: &Component<'_>) -> Point {
        self.point_in_units(self.master(component).size)
    }

    /// Where a point of a component's macro, in the library's steps, lies once it is placed.
    pub(super) fn on_die(
        &self,
        component: &Component<'_>,
        steps: Point,
        place: (Point, Orientation),
    ) -> Point {
        placed(self.point_in_units(steps), self.size(component), place)
    }

    /// The box round some of a component's points, once it is placed.
    pub(super) fn covered(
        &self,
        component: &Component<'_>,
        points: &[Point],
        place: (Point, Orientation),
    ) -> Rect {
        let all = points.iter().map(|&point| placed(point, self.size(component), place));
        bounding(all).unwrap_or(between(place.0, place.0))
    }

    /// A fixed ring lies round other components, so it is none. A plain reading has no rings.
    fn macro_indices(&self, is_plain: bool) -> Vec<usize> {
        let is_macro = |component: &Component<'_>| match self.master(component).class {
            Class::Block => true,
            Class::Ring => !is_plain && !component.is_fixed,
            Class::Cell | Class::Pad | Class::Cover => false,
        };
        (0..self.components.len()).filter(|&index| is_macro(&self.components[index])).collect()
    }

    /// The macros, with their outlines as the library draws them.
    pub(super) fn macros(&self, is_plain: bool, warnings: &mut Vec<Warning>) -> Macros {
        let (components, mut outlines) = (self.macro_indices(is_plain), FxHashMap::default());
        for component in components.iter().map(|&index| &self.components[index]) {
            outlines.entry(component.master).or_insert_with(|| {
                let master = self.master(component);
                let Point { x, y } = master.size;
                let whole = || [(0, 0), (x, 0), (x, y), (0, y)].map(Point::from).into();
                let steps: Vec<Point> =
                    master.overlap(&self.lef.layers, warnings).unwrap_or_else(whole);
                let mut lengths = steps.iter().flat_map(|at| [at.x, at.y]);
                if lengths.any(|at| at * self.units % STEPS_PER_MICRON != 0) {
                    let text = format!("{} is rounded to the DEF's units", quoted(&master.name));
                    warnings.push(Warning::new(component.line, text));
                }
                let outline: Vec<_> = steps.into_iter().map(|at| self.point_in_units(at)).collect();
                [outline.clone(), outline]
            });
        }
        Macros { components, outlines }
    }

    pub(super) fn macro_box(&self, macros: &Macros, component: &Component<'_>) -> MacroBox {
        let outline = macros.outline(component);
        let size = |turn| {
            let bounds = self.covered(component, outline, (Point::default(), turn));
            [bounds.width() as i64, bounds.height() as i64]
        };
        let mut sizes: Vec<_> = self.master(component).orientations.iter().map(size).collect();
        sizes.sort_unstable();
        sizes.dedup();
        MacroBox { sizes, placed: component.place.map(|at| self.covered(component, outline, at)) }
    }

    /// The macros with outlines that suit their grid, then the core, and that grid.
    pub(super) fn macros_on_grid(
        &self,
        warnings: &mut Vec<Warning>,
    ) -> (Macros, Option<Core>, [Lines; 2]) {
        let mut macros = self.macros(false, warnings);
        let all = macros.components.iter().map(|&index| &self.components[index]);
        let movable: Vec<_> = all.filter(|component| !component.is_fixed).collect();
        let boxes: Vec<_> = movable.iter().map(|own| self.macro_box(&macros, own)).collect();
        let core = self.core(&boxes, warnings);
        let grid = core.as_ref().map_or_else(|| self.manufacturing_grid(), |core| core.grid);
        for component in movable {
            let master = self.master(component);
            let outline = macros.outlines.get_mut(&component.master).map(|both| &mut both[0]);
            if outline.is_some_and(|own| widen(own, master, self.size(component), grid)) {
                let name = quoted(&master.name);
                let text =
                    format!("the OVERLAP of {name} is widened, so that its box lies on the grid");
                warnings.push(Warning::new(component.line, text));
            }
        }
        (macros, core, grid)
    }

    /// Where its macros and cells lie, as a hint for packing a design that has changed since.
    pub fn to_hint(&self) -> PackHint {
        let (macros, mut hint) = (self.macros_on_grid(&mut Vec::new()).0, PackHint::default());
        for (index, component) in self.components.iter().enumerate() {
            let Some(place @ (at, orientation)) = component.place else { continue };
            let (named, at) = match macros.components.binary_search(&index) {
                Ok(_) => {
                    let bounds = self.covered(component, macros.outline(component), place);
                    (&mut hint.blocks, ends(bounds)[0])
                }
                Err(_) => (&mut hint.cells, at),
            };
            let hinted = Hinted { position: corner(at), orientation, size: None };
            named.insert(component.name.into(), hinted);
        }
        hint
    }

    /// The DEF's text with each movable macro `PLACED` as `placement` has it, and all else as it was.
    ///
    /// # Errors
    /// The placement is not one of these [`blocks`](Self::blocks), moves a fixed macro, or has a
    /// position that is not whole in the DEF's units.
    pub fn write_placement(
        &self,
        scaled: &ScaledDesign,
        placement: &Placement,
    ) -> Result<String, WriteError> {
        let (macros, blocks) = (self.macro_indices(!scaled.is_chip), scaled.design.blocks());
        if placement.blocks().len() != blocks.len() || scaled.macro_count() != macros.len() {
            return Err(WriteError::Unsupported(
                "the placement is not one of this DEF's macros".into(),
            ));
        }
        let mut places = Vec::new();
        for ((&index, block), placed) in macros.iter().zip(blocks).zip(placement.blocks()) {
            let component = &self.components[index];
            let fault = |why| WriteError::Unsupported(format!("{} {why}", quoted(component.name)));
            let whole = |Point { x, y }| {
                let [x, y] = [x, y].map(|length| scaled.units.length(length).to_integer());
                let (x, y) = x.zip(y).ok_or_else(|| fault("lies between two units"))?;
                Ok::<_, WriteError>(Point::new(x as i64, y as i64))
            };
            let Shape::Hard(outline) = block.shape() else { return Err(fault("is not soft")) };
            // DEF places the macro's box, which its outline need not fill.
            let [low, high] = ends(outline.bounding_box()).map(whole);
            let unmoved = (Point::default(), placed.orientation);
            let (inset, at) =
                (self.covered(component, &[low?, high?], unmoved), whole(placed.position)?);
            let at = Point::new(at.x.saturating_sub(inset.x0()), at.y.saturating_sub(inset.y0()));
            places.push((component, (at, placed.orientation)));
        }
        self.write_places(places)
    }
}

/// A grid holds the corner of a block's outline, and DEF wants the corner of its box there. So each
/// outermost edge that can come to lie left or at the bottom moves out, until it is a whole number
/// of steps from the box. Returns whether any has moved.
fn widen(outline: &mut [Point], master: &Macro, size: Point, grid: [Lines; 2]) -> bool {
    let Some(bounds) = bounding(outline.iter().copied()) else { return false };
    // For the left, bottom, right and top: what its distance from the box must be a multiple of.
    let mut multiples = [1_u128; 4];
    for (side, outwards) in [(-1, 0), (0, -1), (1, 0), (0, 1)].into_iter().enumerate() {
        for turn in master.orientations.iter() {
            let step = match turn.apply(outwards.into(), 0, 0) {
                Point { x: -1, .. } => grid[0].step as u128,
                Point { y: -1, .. } => grid[1].step as u128,
                _ => 1,
            };
            multiples[side] *= step / gcd(multiples[side], step);
        }
    }
    let [x0, y0, x1, y1] = bounds.corners();
    let insets = [x0, y0, size.x - x1, size.y - y1];
    let by: [i64; 4] = std::array::from_fn(|side| {
        i128::from(insets[side]).rem_euclid(multiples[side] as i128).min(1 << 41) as i64
    });
    let moved = |at: i64, [low, high]: [i64; 2], [down, up]: [i64; 2]| {
        at - i64::from(at == low) * down + i64::from(at == high) * up
    };
    for at in outline {
        *at = Point::new(
            moved(at.x, [x0, x1], [by[0], by[2]]),
            moved(at.y, [y0, y1], [by[1], by[3]]),
        );
    }
    by != [0; 4]
}
