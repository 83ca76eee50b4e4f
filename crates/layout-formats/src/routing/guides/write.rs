use std::fmt::Write;

use layout_core::collections::DisjointSets;
use layout_core::{
    LayerCell, LayerSegment, LayeredRoutes, NetId, PinLead, RoutingDesign, RoutingError, Window,
};
use rustc_hash::FxHashSet;

use super::Joints;
use crate::routing::RoutingFile;
use crate::routing::net_names::word_for;
use crate::{WriteError, printable};

/// For each net with a pin: its name, `(`, a line `x0 y0 x1 y1 layer` for each rectangle, and `)`.
///
/// A rectangle is a run of whole cells in the file's units, and a via is an overlap on neighbouring
/// layers. Every pin is covered in a cell that one of its shapes overlaps, on that shape's layer.
/// Where pins meet in a cell without a wire, the guides reach up to the lowest layer with tracks.
///
/// ```
/// use layout_core::{LayerSegment, LayeredRoutes};
/// use layout_formats::{LayerRange, LayerSettings, read_gr, read_guides, write_guides};
///
/// let gr = "grid 3 1 1\nvertical capacity 0\nhorizontal capacity 4\nminimum width 1\n\
///     minimum spacing 1\n0 0 10 10\nnum net 1\nclk 7 2\n1 1 1\n29 9 1\n0\n";
/// let file = read_gr(gr, &LayerSettings::default().with_range(LayerRange::All))?.value;
/// let routes = LayeredRoutes::from_iter([[LayerSegment::new((0, 0, 0), (2, 0, 0))]]);
/// let text = write_guides(&file, &routes)?;
/// assert_eq!(text, "clk\n(\n0 0 30 10 1\n)\n");
/// assert_eq!(read_guides(&text, &file)?, routes);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The design has no layers, or a segment is slanted or leaves them.
pub fn write_guides(file: &RoutingFile, routes: &LayeredRoutes) -> Result<String, WriteError> {
    let (design, mut text) = (&file.design, String::new());
    if design.layers().is_empty() {
        return Err(WriteError::Unsupported("guides need a design with layers".into()));
    }
    for net in (0..design.net_count()).map(NetId::new).filter(|&net| !design.net(net).is_empty()) {
        let is_inside = |at: LayerCell| {
            design.grid().contains(at.cell) && (at.layer as usize) < design.layers().len()
        };
        let is_valid = |run: &&LayerSegment| run.is_straight() && is_inside(run.from.max(run.to));
        if let Some(&segment) = routes.net(net).iter().find(|run| !is_valid(run)) {
            return Err(WriteError::Unsupported(
                RoutingError::LayerSegment { net, segment }.to_string(),
            ));
        }
        // Writing to a string cannot fail.
        let _ = writeln!(text, "{}\n(", word_for(file, net.index()));
        for LayerSegment { from, to } in rectangles(design, net, routes.net(net)) {
            let area = design.tiling().area_of(Window::new(
                from.cell.x,
                from.cell.y,
                to.cell.x,
                to.cell.y,
            ));
            let [x0, y0, x1, y1] = area.corners().map(|at| file.scale.to_file(at));
            let layer = printable(design.layers()[from.layer as usize].name());
            let _ = writeln!(text, "{x0} {y0} {x1} {y1} {layer}");
        }
        text += ")\n";
    }
    Ok(text)
}

/// The wires, and then each other cell that must be covered.
fn rectangles(design: &RoutingDesign, net: NetId, segments: &[LayerSegment]) -> Vec<LayerSegment> {
    let is_wire = |run: &LayerSegment| run.from.cell != run.to.cell;
    let mut rectangles: Vec<LayerSegment> = segments.iter().copied().filter(is_wire).collect();
    let mut covered: FxHashSet<LayerCell> = rectangles.iter().flat_map(|run| run.cells()).collect();
    let mut cover = |covered: &mut FxHashSet<_>, at: LayerCell| {
        rectangles.extend(covered.insert(at).then_some(LayerSegment::new(at, at)));
    };
    segments.iter().flat_map(|run| run.cells()).for_each(|at| cover(&mut covered, at));
    for at in meetings(design, net, segments, &covered) {
        let top = (at.layer as usize..design.layers().len())
            .find(|&layer| design.layers()[layer].has_tracks());
        let top = LayerCell { layer: top.map_or(at.layer, |layer| layer as u32), ..at };
        LayerSegment::new(at, top).cells().for_each(|at| cover(&mut covered, at));
    }
    for lead in leads_of(design, net) {
        if covered.contains(&lead.access) {
            cover(&mut covered, lead.shape);
        }
    }
    rectangles
}

/// The cells in which pins that the route leaves apart meet each other, or the cell of a lone pin.
fn meetings(
    design: &RoutingDesign,
    net: NetId,
    segments: &[LayerSegment],
    covered: &FxHashSet<LayerCell>,
) -> Vec<LayerCell> {
    let numbered = design.pins(net).enumerate();
    let mut cells: Vec<_> =
        numbered.flat_map(|(pin, cells)| cells.map(move |at| (at, pin))).collect();
    cells.sort_unstable();
    // The items are the pins, and then the sets of `route`.
    let (mut route, pins) = (Joints::default(), design.pins(net).count());
    segments.iter().for_each(|run| _ = route.join(run.cells()));
    let mut joined = DisjointSets::new(pins + route.items.len());
    for &(at, pin) in cells.iter().filter(|(at, _)| covered.contains(at)) {
        joined.join(pin, pins + route.set_of(at));
    }
    let shared = cells.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    let mut meetings: Vec<_> =
        shared.filter(|pair| joined.join(pair[0].1, pair[1].1)).map(|pair| pair[0].0).collect();
    if meetings.is_empty() && covered.is_empty() {
        meetings.extend(cells.first().map(|&(at, _)| at));
    }
    meetings
}

fn leads_of(design: &RoutingDesign, net: NetId) -> &[PinLead] {
    let from = &design.leads()[design.leads().partition_point(|lead| lead.net < net)..];
    &from[..from.partition_point(|lead| lead.net == net)]
}
