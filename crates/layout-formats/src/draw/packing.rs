use layout_core::{
    BrokenRule, Die, PackingMeasures, PackingObjective, Placement, Point, Polygon, Rect,
};

use super::canvas::{ALARM, Anchor, Canvas, INK, dot, fill_colour, lines, rectangle, text_width};
use super::packing_rules::{AXIS, HALO, REGION, RuleMarks};
use crate::blocks::block_name;
use crate::{ScaledDesign, WriteError};

/// Dark, so that even a sliver shows between the pale blocks.
const DEAD: &str = "#7f1d1d";
const FIXED: &str = "#9ca3af";
const KEEP_OUT: &str = "#e5e7eb";
/// Clusters of standard cells, the macros among them, and the room that cells may spread into.
const CELLS: &str = "#99f6e4";
const CELLS_EDGE: &str = "#14b8a6";
const MACRO: &str = "#c7d2fe";
const FREE: &str = "#fefce8";
const LEGEND: f64 = 30.0;
const KEY_WIDTH: f64 = 110.0;

/// From database units to pixels.
pub(super) struct View {
    world: Rect,
    zoom: f64,
}

impl View {
    pub fn at(&self, x: i64, y: i64) -> (f64, f64) {
        (
            (x as f64 - self.world.x0() as f64) * self.zoom,
            (self.world.y1() as f64 - y as f64) * self.zoom,
        )
    }

    fn size(&self, rect: &Rect) -> (f64, f64) {
        (rect.width() as f64 * self.zoom, rect.height() as f64 * self.zoom)
    }

    /// The part of `rect` that lies in the picture, as a closed path.
    pub fn frame(&self, rect: &Rect) -> Vec<(f64, f64)> {
        let [x0, y0, x1, y1] = clipped(rect, &self.world).corners();
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(|(x, y)| self.at(x, y)).to_vec()
    }

    /// Once round, and along the first edge again so that the last corner is joined.
    pub fn ring(&self, outline: &Polygon) -> [Vec<(f64, f64)>; 1] {
        let corners = outline.corners();
        [corners.iter().chain(&corners[..2]).map(|corner| self.at(corner.x, corner.y)).collect()]
    }
}

fn clipped(rect: &Rect, within: &Rect) -> Rect {
    let x = |x: i64| x.clamp(within.x0(), within.x1());
    let y = |y: i64| y.clamp(within.y0(), within.y1());
    Rect::new(x(rect.x0()), y(rect.y0()), x(rect.x1()), y(rect.y1()))
}

/// Draws a packing: the blocks with their names, the dead space, the die, the keep-outs, and the
/// rules' regions, halos and axes of symmetry. Clusters of standard cells share one colour, and have
/// no label.
///
/// If `objective` counts wire, the picture also reaches to the pads. `measures` are the
/// placement's, from the packer's `check`.
///
/// ```
/// use layout_formats::{PackingMeasures, PackingObjective, Placement, ScaledDesign, draw_packing};
///
/// fn save(scaled: &ScaledDesign, best: &Placement, measures: &PackingMeasures) -> Option<()> {
///     let picture = draw_packing(scaled, PackingObjective::Area, best, measures).ok()?;
///     std::fs::write("packing.svg", picture).ok()
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The placement is not one of this design.
pub fn draw_packing(
    scaled: &ScaledDesign,
    objective: PackingObjective,
    placement: &Placement,
    measures: &PackingMeasures,
) -> Result<String, WriteError> {
    draw_packing_with_broken(scaled, objective, placement, measures, &[])
}

/// As [`draw_packing`], with a red outline round the blocks of each `broken` rule, from the packer's
/// `broken_rules`. The rule's kind shows under the pointer.
///
/// # Errors
/// The placement is not one of this design.
pub fn draw_packing_with_broken(
    scaled: &ScaledDesign,
    objective: PackingObjective,
    placement: &Placement,
    measures: &PackingMeasures,
    broken: &[BrokenRule],
) -> Result<String, WriteError> {
    let (design, constraints) = (&scaled.design, &scaled.constraints);
    let outlines = design.outlines(placement)?;
    let Point { x, y } = measures.origin;
    let width = if let Die::Width(width) = constraints.die { width } else { measures.width };
    let used = Rect::new(x, y, x.saturating_add(width), y.saturating_add(measures.height));
    let die = if let Die::Outline(outline) = &constraints.die { Some(outline) } else { None };
    let pads = match objective {
        PackingObjective::Area | PackingObjective::Displacement => &[],
        _ => design.pads(),
    };
    let marks = RuleMarks::new(scaled, placement, &outlines, broken);
    let points = pads
        .iter()
        .map(|pad| pad.position())
        .chain(die.iter().flat_map(|die| die.corners()).copied());
    let world = points
        .map(|Point { x, y }| Rect::new(x, y, x, y))
        .chain(marks.halos())
        .chain(outlines.iter().map(Polygon::bounding_box))
        .fold(used, Rect::hull);
    let pixels = (48.0 * (outlines.len() as f64).sqrt()).clamp(560.0, 2400.0);
    let view = View { world, zoom: pixels / world.width().max(world.height()).max(1) as f64 };
    let (across, down) = view.size(&world);
    let first_cluster = scaled.first_cluster();
    let has_clusters = first_cluster < outlines.len();
    let ground = if has_clusters { FREE } else { DEAD };
    let keys = [
        (ground, if has_clusters { "free" } else { "dead space" }, true),
        (CELLS, "cells", has_clusters),
        (FIXED, "fixed", !constraints.fixed.is_empty()),
        (KEEP_OUT, "keep-out", !constraints.keep_outs.is_empty()),
        (HALO, "halo", !marks.halos.is_empty()),
        (REGION, "region", !marks.regions.is_empty()),
        (AXIS, "symmetry", !marks.axes.is_empty()),
        (ALARM, "broken rule", !broken.is_empty()),
    ];
    let keys: Vec<_> = keys.into_iter().filter(|key| key.2).collect();
    let across = across.max(KEY_WIDTH * keys.len().max(3) as f64);
    let mut canvas = Canvas::new(across, down + LEGEND, &heading(scaled, measures));

    let mut paint = |rect: &Rect, within: &Rect, colour| {
        let part = clipped(rect, within);
        canvas.add(
            rectangle(view.at(part.x0(), part.y1()), view.size(&part), colour)
                .set("shape-rendering", "crispEdges"),
        );
    };
    let painted = if has_clusters { world } else { used };
    die.map_or(vec![used], Polygon::rectangles)
        .iter()
        .for_each(|part| paint(part, &painted, ground));
    constraints.keep_outs.iter().for_each(|keep_out| paint(keep_out, &world, KEEP_OUT));
    marks.draw_under_blocks(&mut canvas, &view);
    for (index, (block, outline)) in design.blocks().iter().zip(&outlines).enumerate() {
        let name = block_name(index, block);
        if let Some(cluster) = index.checked_sub(first_cluster) {
            let text = format!("{name}, of {} cells", scaled.cells.clusters[cluster].len());
            canvas.add_named(lines(view.ring(outline), CELLS_EDGE, 0.3).set("fill", CELLS), &text);
            continue;
        }
        let own = if has_clusters { MACRO } else { fill_colour(index) };
        let colour = if constraints.fixed.contains_key(&index.into()) { FIXED } else { own };
        canvas.add_named(lines(view.ring(outline), INK, 0.6).set("fill", colour), &name);
        label(&mut canvas, &view, outline, &name);
    }
    if let Some(die) = die {
        let overflows = used.x1() > die.bounding_box().x1() || used.y1() > die.bounding_box().y1();
        canvas.add_named(lines(view.ring(die), if overflows { ALARM } else { INK }, 2.0), "die");
    }
    marks.draw_over_blocks(&mut canvas, &view);
    for pad in pads {
        canvas.add_named(
            dot(view.at(pad.position().x, pad.position().y), 2.0, INK),
            pad.name().unwrap_or("pad"),
        );
    }
    for (index, (colour, text, _)) in keys.into_iter().enumerate() {
        let (x, y) = (KEY_WIDTH * index as f64, down + LEGEND - 14.0);
        canvas.add(
            rectangle((x, y), (14.0, 14.0), colour).set("stroke", INK).set("stroke-width", 0.6),
        );
        canvas.text((x + 20.0, y + 7.0), 12.0, Anchor::Start, text);
    }
    Ok(canvas.finish())
}

fn heading(scaled: &ScaledDesign, measures: &PackingMeasures) -> String {
    let (units, blocks) = (scaled.units, scaled.first_cluster());
    let (width, height) = (units.length(measures.width), units.length(measures.height));
    let (plural, dead) = (if blocks == 1 { "" } else { "s" }, 100.0 * measures.dead_space());
    let heading = match scaled.cells.clusters.len() {
        0 => format!("{blocks} block{plural} in {width} × {height}, {dead:.2}% dead space"),
        clusters => format!("{blocks} macro{plural} and {clusters} clusters of cells"),
    };
    match scaled.design.nets() {
        [] => heading,
        _ => format!(
            "{heading}, HPWL {}",
            units.value(PackingObjective::WireLength, measures.twice_wire_length).significant(7)
        ),
    }
}

/// Writes `name` in whichever piece of the outline, and whichever way, lets it be largest.
fn label(canvas: &mut Canvas, view: &View, outline: &Polygon, name: &str) {
    let length = text_width(name).max(1.0);
    let ways = outline.rectangles().into_iter().flat_map(|piece| {
        let (width, height) = view.size(&piece);
        let size = |along: f64, across: f64| (0.9 * along / length).min(0.8 * across).min(13.0);
        [(0.8 * size(height, width), true, piece), (size(width, height), false, piece)]
    });
    let best = ways.max_by(|a, b| a.0.total_cmp(&b.0).then(a.2.area().cmp(&b.2.area())));
    let Some((size, upright, piece)) = best else { return };
    let ((x, y), (width, height)) = (view.at(piece.x0(), piece.y1()), view.size(&piece));
    let (x, y, size) = (x + width / 2.0, y + height / 2.0, size.max(0.01));
    if upright {
        canvas.text((x, y - size * length / 2.0), size, Anchor::Below, name);
    } else {
        canvas.text((x, y), size, Anchor::Middle, name);
    }
}
