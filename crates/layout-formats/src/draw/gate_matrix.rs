use layout_core::{NetId, Netlist, Side, TrackLayout};

use super::canvas::{ALARM, Anchor, Canvas, dot, lines, rectangle, stroke_colour, text_width};
use crate::WriteError;

const COLUMN_PITCH: f64 = 22.0;
const FONT: f64 = 9.0;
/// Past this height the tracks are drawn closer together.
const MATRIX_HEIGHT: f64 = 1400.0;
/// Polysilicon is red in a stick diagram.
const POLY: &str = "#fca5a5";

/// Draws a gate matrix as a stick diagram: a line for each gate, each net on its tracks with a dot
/// at each of its gates, and each column's load on top.
///
/// The fullest columns are marked.
///
/// ```
/// use layout_formats::{Netlist, TrackLayout, draw_gate_matrix};
///
/// let netlist = Netlist::new(2, [[0, 1]])?;
/// # let layout = TrackLayout::unrouted([1, 0]);
/// // `layout` is a solver's best.
/// assert!(draw_gate_matrix(&netlist, &layout)?.contains("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The layout's order is not the netlist's cells.
pub fn draw_gate_matrix(netlist: &Netlist, layout: &TrackLayout) -> Result<String, WriteError> {
    let positions = layout.positions(netlist)?;
    let (count, tracks) = (positions.len(), f64::from(layout.track_count()));
    // Slots count the left edge as 0 and the first gate as 1.
    let extents = layout.extents(netlist);
    let mut steps = vec![0_i64; count + 3];
    for (net, (first, last)) in netlist.nets().filter_map(|net| Some(net).zip(extents[net.index()]))
    {
        steps[first] += i64::from(netlist.weight(net));
        steps[last + 1] -= i64::from(netlist.weight(net));
    }
    (1..steps.len()).for_each(|slot| steps[slot] += steps[slot - 1]);
    let loads = &steps[1..=count];

    let margin = |side| {
        let nets = netlist.nets().filter(|&net| netlist.reaches(net, side));
        nets.map(|net| 4.0 + FONT * text_width(&netlist.net_name(net))).fold(0.0, f64::max)
    };
    let left = margin(Side::Left);
    let x = |slot: usize| left + COLUMN_PITCH * slot as f64;
    let pitch = (MATRIX_HEIGHT / tracks.max(1.0)).min(20.0);
    let (top, bottom) = (14.0, 26.0 + pitch * tracks);
    let longest =
        netlist.cells().map(|gate| text_width(&netlist.cell_name(gate))).fold(0.0, f64::max);
    let wire: i64 = loads.iter().sum();
    let heading = format!("{count} gates, {tracks} tracks, wire length {wire}");
    let mut canvas =
        Canvas::new(x(count + 1) + margin(Side::Right), bottom + 6.0 + FONT * longest, &heading);

    for ((slot, &gate), &load) in (1..).zip(layout.order()).zip(loads) {
        if load > 0 && load == i64::from(layout.track_count()) {
            let band =
                rectangle((x(slot) - COLUMN_PITCH / 2.0, 0.0), (COLUMN_PITCH, bottom), ALARM);
            canvas.add_named(band.set("fill-opacity", 0.07), "every track is in use");
        }
        let name = netlist.cell_name(gate);
        canvas.add_named(lines([[(x(slot), top), (x(slot), bottom)]], POLY, 3.0), &name);
        canvas.text((x(slot), 6.0), FONT, Anchor::Middle, &load.to_string());
        canvas.text((x(slot), bottom + 4.0), FONT, Anchor::Below, &name);
    }
    let draw_net = |net: NetId| {
        let Some((first, last)) = extents[net.index()] else { return };
        let (name, colour) = (netlist.net_name(net), stroke_colour(net.index()));
        for range in layout.tracks(net) {
            let wires = range.len() as f64;
            let y = bottom - 4.0 - pitch * (f64::from(range.start) + wires / 2.0);
            let ends = [(x(first) - 5.0, y), (x(last) + 5.0, y)];
            canvas.add_named(lines([ends], colour, pitch * (wires - 0.85)), &name);
            for gate in netlist.cells_of(net) {
                let at = (x(positions[gate.index()] + 1), y);
                canvas.add(dot(at, (0.2 * pitch).max(1.0), colour).set("stroke", "white"));
            }
            let size = FONT.min(pitch * wires);
            if netlist.reaches(net, Side::Left) {
                canvas.text((left - 7.0, y), size, Anchor::End, &name);
            }
            if netlist.reaches(net, Side::Right) {
                canvas.text((x(count + 1) + 7.0, y), size, Anchor::Start, &name);
            }
            // Inside the matrix a name has only the room over its own net.
            let size = (0.4 * pitch).min((x(last) - x(first) + 12.0) / text_width(&name).max(1.0));
            if size >= 5.0 && (first, last) == (first.max(1), last.min(count)) {
                canvas.text(
                    (x(first) + 3.0, y - pitch * (wires / 2.0 - 0.1)),
                    size,
                    Anchor::Start,
                    &name,
                );
            }
        }
    };
    netlist.nets().for_each(draw_net);
    Ok(canvas.finish())
}
