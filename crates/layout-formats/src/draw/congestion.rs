use std::collections::BTreeMap;

use layout_core::{Cut, Direction, EdgeMap, HotSpot, Window};
use svg::node::element::Path;

use super::canvas::{ALARM, Anchor, Canvas, INK, lines, rectangle};

/// Ten equal steps up to a full edge.
const SHADES: [&str; 10] = [
    "#f8fafc", "#e0f2fe", "#bae6fd", "#8fd3e8", "#86d9b5", "#b5e48c", "#e9ed7a", "#fde047",
    "#fbbf24", "#f98a2b",
];
const NO_TRACKS: &str = "#6b7280";
const PANEL: f64 = 480.0;
const GAP: f64 = 28.0;
/// Larger grids are drawn in squares of several cells, each as its fullest edge.
const MOST_SQUARES: u32 = 160;
const MOST_MARKS: usize = 5;

/// Draws the horizontal and the vertical edges in two panels, with a legend.
///
/// Colour shows the nets over the capacity, or over the peak if the grid has no capacities. The
/// first five of `cuts` are outlined and listed.
///
/// ```
/// use layout_core::{EdgeMap, Grid};
///
/// let map = EdgeMap::from_fn(&Grid::new(8, 8)?.with_capacities(9, 9)?, |edge| edge.from.x.into())?;
/// assert!(layout_formats::draw_congestion(&map, &[], "A ramp").contains("overflow"));
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
pub fn draw_congestion(map: &EdgeMap, cuts: &[Cut], heading: &str) -> String {
    let room = if map.grid().has_capacities() { "tracks" } else { "edges" };
    let mark = |&Cut { window, nets, capacity }| {
        (window, format!("{nets} nets cross the {capacity} {room} round {window}"))
    };
    draw(map, &Vec::from_iter(cuts.iter().take(MOST_MARKS).map(mark)), heading)
}

/// As [`draw_congestion`], with the first five hot spots in place of cuts.
pub fn draw_hot_spots(map: &EdgeMap, spots: &[HotSpot], heading: &str) -> String {
    let mark = |spot: &HotSpot| (spot.window, spot.to_string());
    draw(map, &Vec::from_iter(spots.iter().take(MOST_MARKS).map(mark)), heading)
}

/// `marks` are windows to outline, each with its line of the legend.
fn draw(map: &EdgeMap, marks: &[(Window, String)], heading: &str) -> String {
    let grid = map.grid();
    let longer = grid.columns().max(grid.rows());
    // A wide grid has its panels one above the other, and twice as long.
    let stacked = grid.columns() >= 2 * grid.rows();
    let pooled = longer.div_ceil(MOST_SQUARES << u32::from(stacked));
    let (columns, rows) = (grid.columns().div_ceil(pooled), grid.rows().div_ceil(pooled));
    let side = (PANEL * if stacked { 2.0 } else { 1.0 } / f64::from(columns.max(rows))).floor();
    let (width, height) = (side * f64::from(columns), side * f64::from(rows));
    let second = if stacked { (0.0, height + GAP) } else { (width.max(130.0) + GAP, 0.0) };
    let legend = second.1 + height + 1.5 * GAP;
    let bottom = legend + 44.0 + 18.0 * marks.len() as f64;
    let mut canvas = Canvas::new((second.0 + width).max(560.0), bottom, heading);

    let peak = map.iter().map(|(_, nets)| nets).fold(0.0, f64::max);
    for (direction, (left, top)) in Direction::ALL.into_iter().zip([(0.0, 0.0), second]) {
        canvas.text((left, top + 8.0), 12.0, Anchor::Start, &format!("{direction} edges"));
        let top = top + 18.0;
        let mut squares = vec![None; (columns * rows) as usize];
        for (edge, nets) in map.iter().filter(|(edge, _)| edge.direction == direction) {
            let square = (edge.from.y / pooled * columns + edge.from.x / pooled) as usize;
            let full = grid.capacity(edge).map_or(peak.max(1.0), f64::from);
            squares[square] = squares[square].max(Some(Shade::new(nets, full)));
        }
        // One path for each shade keeps the file small.
        let mut paths = BTreeMap::<Shade, String>::new();
        for (y, row) in squares.chunks(columns as usize).rev().enumerate() {
            let (mut x, y) = (left, top + side * y as f64);
            for run in row.chunk_by(|a, b| a == b) {
                let length = side * run.len() as f64;
                if let Some(shade) = run[0] {
                    *paths.entry(shade).or_default() += &format!("M{x} {y}h{length}v{side}H{x}z");
                }
                x += length;
            }
        }
        for (shade, outline) in paths {
            canvas.add(Path::new().set("d", outline).set("fill", shade.colour()));
        }
        canvas.add(rectangle((left, top), (width, height), "none").set("stroke", "#9ca3af"));
        for (rank, (window, _)) in marks.iter().enumerate() {
            let cell = side / f64::from(pooled);
            let [x0, y0, x1, y1] = window.corners().map(|at| cell * f64::from(at));
            let (x0, x1) = (left + x0, left + x1 + cell);
            let (y0, y1) = (top + height - y0, top + height - y1 - cell);
            canvas.add(lines([[(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]], INK, 1.5));
            canvas.text((x0 + 3.0, y1 + 8.0), 11.0, Anchor::Start, &(rank + 1).to_string());
        }
    }
    draw_legend(&mut canvas, legend, (!grid.has_capacities()).then_some(peak));
    for (rank, (_, text)) in marks.iter().enumerate() {
        let text = format!("{}: {text}", rank + 1);
        canvas.text((0.0, legend + 48.0 + 18.0 * rank as f64), 12.0, Anchor::Start, &text);
    }
    canvas.finish()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shade {
    NoTracks,
    Tenths(usize),
    Overflow,
}

impl Shade {
    fn new(nets: f64, full: f64) -> Self {
        if nets > full {
            Self::Overflow
        } else if full == 0.0 {
            Self::NoTracks
        } else {
            Self::Tenths(((10.0 * nets / full) as usize).min(SHADES.len() - 1))
        }
    }

    fn colour(self) -> &'static str {
        match self {
            Self::NoTracks => NO_TRACKS,
            Self::Tenths(tenths) => SHADES[tenths],
            Self::Overflow => ALARM,
        }
    }
}

fn draw_legend(canvas: &mut Canvas, top: f64, peak: Option<f64>) {
    let swatch = |x: f64, colour| rectangle((x, top), (28.0, 12.0), colour);
    for (tenths, colour) in SHADES.into_iter().enumerate() {
        canvas.add(swatch(28.0 * tenths as f64, colour));
    }
    let full = peak.map_or("100% of capacity".into(), |peak| format!("{} nets", peak.ceil()));
    canvas.text((0.0, top + 23.0), 11.0, Anchor::Start, "0");
    canvas.text((280.0, top + 23.0), 11.0, Anchor::End, &full);
    if peak.is_none() {
        for (x, colour, label) in [(330.0, ALARM, "overflow"), (400.0, NO_TRACKS, "no tracks")] {
            canvas.add(swatch(x, colour));
            canvas.text((x + 14.0, top + 23.0), 11.0, Anchor::Middle, label);
        }
    }
}
