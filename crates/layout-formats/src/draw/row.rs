use layout_core::{NetId, Netlist, Side, TrackLayout};

use super::canvas::{
    ALARM, Anchor, Canvas, FAINT, INK, dot, fill_colour, lines, rectangle, stroke_colour,
    text_width,
};
use crate::WriteError;

const PIN_PITCH: f64 = 7.0;
const CELL_GAP: f64 = 7.0;
const CELL_HEIGHT: f64 = 24.0;
const FONT: f64 = 9.0;
/// Past this height the tracks are drawn closer together.
const CHANNEL_HEIGHT: f64 = 1400.0;

/// Draws a row of cells under its channel, with each net on its tracks and the widest gaps marked.
///
/// ```
/// use layout_formats::{Netlist, TrackLayout, draw_row};
///
/// let netlist = Netlist::new(2, [[0, 1]])?;
/// # let layout = TrackLayout::unrouted([1, 0]);
/// // `layout` is a solver's best.
/// assert!(draw_row(&netlist, &layout)?.contains("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The layout's order is not the netlist's cells.
pub fn draw_row(netlist: &Netlist, layout: &TrackLayout) -> Result<String, WriteError> {
    layout.positions(netlist)?;
    let row = Row::new(netlist, layout);
    let longest_name = netlist.cells().map(|cell| text_width(&netlist.cell_name(cell)));
    let height = row.top + CELL_HEIGHT + 6.0 + FONT * longest_name.fold(0.0, f64::max);
    let heading = format!("{} cells, width {}", netlist.cell_count(), layout.track_count());
    let mut canvas = Canvas::new(row.right + row.margin(Side::Right), height, &heading);
    row.draw_cells(&mut canvas);
    row.draw_wires(&mut canvas);
    Ok(canvas.finish())
}

struct Row<'a> {
    netlist: &'a Netlist,
    layout: &'a TrackLayout,
    pitch: f64,
    /// The top of the cells, and the row's two edges.
    top: f64,
    left: f64,
    right: f64,
    /// The two sides of each cell, from left to right.
    cells: Vec<(f64, f64)>,
    /// The x of each pin of each net.
    pins: Vec<Vec<f64>>,
}

impl<'a> Row<'a> {
    fn new(netlist: &'a Netlist, layout: &'a TrackLayout) -> Self {
        let tracks = f64::from(layout.track_count());
        let pitch = (CHANNEL_HEIGHT / tracks.max(1.0)).min(11.0);
        let (top, pins) = (pitch * tracks + 8.0, vec![Vec::new(); netlist.net_count()]);
        let mut row =
            Self { netlist, layout, pitch, top, left: 0.0, right: 0.0, cells: vec![], pins };
        row.left = row.margin(Side::Left);
        let extents = layout.extents(netlist);
        let mut x = row.left + 2.0 * CELL_GAP;
        for (position, &cell) in layout.order().iter().enumerate() {
            let mut nets = netlist.nets_of(cell).to_vec();
            // Nets that end here go on the left, so two that meet at a cell on one track stay apart.
            let slot = position + 1;
            nets.sort_by_key(|net| extents[net.index()].map(|(a, b)| (a == slot, b != slot)));
            let nets = layout.pin_orders().get(cell.index()).map_or(&nets, |pins| &pins.nets);
            for (pin, net) in nets.iter().enumerate() {
                if let Some(pins) = row.pins.get_mut(net.index()) {
                    pins.push(x + PIN_PITCH * (pin + 1) as f64);
                }
            }
            let end = x + PIN_PITCH * (nets.len().max(1) + 1) as f64;
            row.cells.push((x, end));
            x = end + CELL_GAP;
        }
        row.right = x + CELL_GAP;
        row
    }

    /// The room for the names of the terminals on one side.
    fn margin(&self, side: Side) -> f64 {
        let nets = self.netlist.nets().filter(|&net| self.netlist.reaches(net, side));
        nets.map(|net| 4.0 + FONT * text_width(&self.netlist.net_name(net))).fold(0.0, f64::max)
    }

    fn ends(&self, net: NetId) -> Option<(f64, f64)> {
        let edge = |side, x| self.netlist.reaches(net, side).then_some(x);
        let pins = self.pins[net.index()].iter().copied();
        let mut all = edge(Side::Left, self.left).into_iter().chain(pins);
        let first = all.next()?;
        Some((first, edge(Side::Right, self.right).or(all.last()).unwrap_or(first)))
    }

    fn draw_cells(&self, canvas: &mut Canvas) {
        let edges = [self.left, self.right].map(|x| [(x, 0.0), (x, self.top + CELL_HEIGHT)]);
        canvas.add(lines(edges, FAINT, 1.0));
        for (&cell, &(start, end)) in self.layout.order().iter().zip(&self.cells) {
            let name = self.netlist.cell_name(cell);
            let body = rectangle((start, self.top), (end - start, CELL_HEIGHT), fill_colour(0));
            canvas.add_named(body.set("stroke", INK), &name);
            let under = ((start + end) / 2.0, self.top + CELL_HEIGHT + 4.0);
            canvas.text(under, FONT, Anchor::Below, &name);
        }
        for x in self.widest_gaps() {
            let band = rectangle((x, 0.0), (CELL_GAP, self.top + CELL_HEIGHT), ALARM);
            canvas.add_named(band.set("fill-opacity", 0.12), "every track is in use");
        }
    }

    /// Where each gap starts that the nets fill.
    fn widest_gaps(&self) -> Vec<f64> {
        let mut gaps = vec![self.left + CELL_GAP];
        gaps.extend(self.cells.iter().map(|&(_, end)| end));
        let mut steps = vec![0_i64; gaps.len() + 1];
        for net in self.netlist.nets() {
            let Some((start, end)) = self.ends(net) else { continue };
            let weight = i64::from(self.netlist.weight(net));
            steps[gaps.partition_point(|&x| x < start)] += weight;
            steps[gaps.partition_point(|&x| x < end)] -= weight;
        }
        let (width, mut load) = (i64::from(self.layout.track_count()), 0);
        let full = |&(_, step): &(f64, i64)| {
            load += step;
            load == width && width > 0
        };
        gaps.into_iter().zip(steps).filter(full).map(|(x, _)| x).collect()
    }

    fn draw_wires(&self, canvas: &mut Canvas) {
        for net in self.netlist.nets() {
            let Some((start, end)) = self.ends(net) else { continue };
            let (name, colour) = (self.netlist.net_name(net), stroke_colour(net.index()));
            for tracks in self.layout.tracks(net) {
                let count = tracks.len() as f64;
                let y = self.top - 4.0 - self.pitch * (f64::from(tracks.start) + count / 2.0);
                let pins = self.pins[net.index()].iter();
                canvas.add(lines(pins.clone().map(|&x| [(x, y), (x, self.top)]), colour, 0.7));
                let trunk = lines([[(start, y), (end, y)]], colour, self.pitch * (count - 0.8));
                canvas.add_named(trunk, &name);
                pins.for_each(|&x| canvas.add(dot((x, y), 2.0, colour)));
                let size = FONT.min(self.pitch * count);
                if self.netlist.reaches(net, Side::Left) {
                    canvas.text((self.left - 3.0, y), size, Anchor::End, &name);
                }
                if self.netlist.reaches(net, Side::Right) {
                    canvas.text((self.right + 3.0, y), size, Anchor::Start, &name);
                }
            }
        }
    }
}
