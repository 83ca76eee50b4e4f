use layout_formats::{
    HeadroomRecord, LayerRecord, RouteRecord, RoutingFile, Saved, draw_congestion, draw_hot_spots,
    write_congestion, write_contest_routes, write_guides, write_routes,
};
use quadroute_bound::{CongestionMap, Cut, EdgeMap, HotSpot, NetId, Objective, Problem, Window};

use crate::failure::Failure;
use crate::output::{Answer, no_solution_text};
use crate::summary::Summary;

const WINDOWS_SHOWN: usize = 3;
const NETS_SHOWN: usize = 5;
pub const NO_ROUTES: &str = "the run ended before every net had a route";

pub struct Routed {
    pub file: RoutingFile,
    pub problem: Problem,
    pub saved: Saved<RouteRecord>,
    /// The layer to draw, and to list the edges of.
    pub shown_layer: Option<u32>,
}

/// Whether a file with this ending holds the routes as text.
pub fn needs_routes(ending: &str) -> bool {
    !matches!(ending, "json" | "jsonl" | "svg" | "csv")
}

/// The verdict, with a warning if it comes from summed layers.
pub fn verdict(record: &RouteRecord) -> Option<String> {
    let verdict = record.verdict?;
    Some(match record.summed_layers {
        Some(layers) => format!("{verdict} (two-dimensional: {layers} layers summed, no vias)"),
        None => verdict.to_string(),
    })
}

pub fn headroom(found: &HeadroomRecord) -> String {
    match (found.routable, found.unroutable) {
        (Some(routes), Some(refuted)) => {
            format!("routes with {routes} of the tracks held back, and provably not with {refuted}")
        }
        (Some(routes), None) => format!("routes with {routes} of the tracks held back"),
        (None, Some(refuted)) => {
            format!("provably does not route with {refuted} of the tracks held back")
        }
        (None, None) => "not found".into(),
    }
}

/// The table of use by layer: its heading, and a line for each.
fn layer_table(layers: &[LayerRecord]) -> impl Iterator<Item = String> {
    let width = layers.iter().map(|layer| layer.name.chars().count()).max();
    let row = move |[name, tracks, used, share, overflow]: [String; 5]| {
        format!("{name:0$} {tracks:>10} {used:>10} {share:>6} {overflow:>9}", width.unwrap_or(0))
    };
    let rows = layers.iter().map(move |LayerRecord { name, figures, .. }| {
        let share = format!("{:.1}%", 100.0 * figures.used as f64 / figures.capacity as f64);
        let [tracks, used, overflow] =
            [figures.capacity, figures.used, figures.overflow].map(|count| count.to_string());
        row([
            name.clone(),
            tracks,
            used,
            if figures.capacity > 0 { share } else { "-".into() },
            overflow,
        ])
    });
    width
        .map(|_| row(["", "tracks", "used", "share", "overflow"].map(String::from)))
        .into_iter()
        .chain(rows)
}

/// An estimate as a whole number or, if that is too long to read, with an exponent.
fn rounded(estimate: f64) -> String {
    if estimate < 1e12 { format!("{estimate:.0}") } else { format!("{estimate:.3e}") }
}

impl Routed {
    /// The nets on each edge: those of the routes if there are any, or else the expected ones.
    fn map(&self) -> Result<EdgeMap, Failure> {
        let map = match self.saved.record.witness() {
            Some(routes) => {
                EdgeMap::of_layer(&self.file.design, &routes, self.shown_layer).map_err(Into::into)
            }
            None => CongestionMap::new(&self.problem).map(|map| map.to_edge_map()),
        };
        map.map_err(Failure::refused)
    }

    fn worst(&self) -> &[Cut] {
        let worst = self.saved.record.certificate.as_ref().map_or(&[][..], |proof| &proof.worst);
        &worst[..worst.len().min(WINDOWS_SHOWN)]
    }

    fn describe(&self, Cut { window, nets, capacity }: &Cut) -> String {
        let room = if self.problem.objective() == Objective::Overflow { "tracks" } else { "edges" };
        let design = &self.file.design;
        let has_bus = (0..design.net_count()).any(|net| design.tracks(NetId::new(net)) > 1);
        let unit = if has_bus { "tracks' worth of nets" } else { "nets" };
        format!("{nets} {unit} cross the {capacity} {room} round {window}{}", self.on_die(*window))
    }

    fn describe_spot(&self, spot: &HotSpot) -> String {
        let name = |net: &NetId| {
            self.file
                .names
                .get(net.index())
                .map_or_else(|| (net.index() + 1).to_string(), String::clone)
        };
        let names: Vec<String> = spot.nets.iter().take(NETS_SHOWN).map(name).collect();
        let more = if spot.nets.len() > NETS_SHOWN { " ..." } else { "" };
        format!("{spot}{}: {}{more}", self.on_die(spot.window), names.join(" "))
    }

    /// Where a window lies, unless the cells are the file's own units.
    fn on_die(&self, window: Window) -> String {
        let tiling = self.file.design.tiling();
        if tiling.cell_size() == (1, 1) {
            return String::new();
        }
        let [x0, y0, x1, y1] =
            tiling.area_of(window).corners().map(|at| self.file.scale.to_file(at));
        format!(", from ({x0}, {y0}) to ({x1}, {y1}) on the die")
    }
}

impl Answer for Routed {
    fn summary(&self) -> Summary {
        let (design, record) = (&self.file.design, &self.saved.record);
        let (columns, rows) = (design.grid().columns(), design.grid().rows());
        let size = format!("{columns} x {rows} cells, {} nets", design.net_count());
        let bound_on =
            |objective| record.lower_bound.filter(|_| record.objective == Some(objective));
        let interval = |value: Option<u64>, bound: Option<u64>| match (value, bound) {
            (Some(value), Some(bound)) => Some(format!("{value}, lower bound {bound}")),
            (Some(value), None) => Some(value.to_string()),
            (None, bound) => bound.map(|bound| format!("at least {bound}")),
        };
        let overflow = record.overflow.filter(|_| record.verdict.is_some());
        let estimates = record.quadtree.map(|quadtree| {
            let [density, length] = [quadtree.density, quadtree.wirelength].map(rounded);
            let (d0, sigma) = (quadtree.d0, (quadtree.sigma * 1000.0).round() / 1000.0);
            format!("density {density}, wire length {length} (the paper's, with d0 {d0} and sigma {sigma})")
        });
        let proved = |density| format!("density at most {density}, by top-down routing");
        let counted = |layer| {
            format!(
                "the tracks of layer {layer} are counted, although it holds the pins; --layers auto leaves it out"
            )
        };
        let score_bound = record.score_bound();
        let lines = [
            ("design", Some(size)),
            ("verdict", verdict(record)),
            (
                "note",
                self.file
                    .counted_pin_layer
                    .as_ref()
                    .filter(|_| record.verdict.is_some())
                    .map(counted),
            ),
            ("headroom", record.headroom.as_ref().map(headroom)),
            ("overflow", interval(overflow, bound_on(Objective::Overflow))),
            ("density", interval(record.density, bound_on(Objective::Density))),
            ("wire length", interval(record.wirelength, record.wirelength_lower_bound)),
            ("vias", record.vias.map(|vias| vias.to_string())),
            ("score", interval(record.score, score_bound)),
            ("estimates", estimates),
            ("proved", record.quadtree.and_then(|quadtree| quadtree.proved_density).map(proved)),
        ];
        let windows = self.worst().iter().enumerate().map(|(rank, cut)| {
            (if rank == 0 { "worst windows" } else { "" }, Some(self.describe(cut)))
        });
        let spots = record.hot_spots.iter().take(WINDOWS_SHOWN).enumerate();
        let spots = spots.map(|(rank, spot)| {
            (if rank == 0 { "hot spots" } else { "" }, Some(self.describe_spot(spot)))
        });
        let layers = layer_table(&record.layers).enumerate();
        let layers = layers.map(|(row, text)| (if row == 0 { "layers" } else { "" }, Some(text)));
        let given = lines
            .into_iter()
            .chain(layers)
            .chain(windows)
            .chain(spots)
            .filter_map(|(label, text)| Some((label, text?)));
        let summary =
            given.fold(Summary::default(), |summary, (label, text)| summary.line(label, text));
        summary.run(self.saved.run.as_ref())
    }

    fn json(&self) -> Result<String, Failure> {
        self.saved.to_json().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        let (record, mut map) = (&self.saved.record, self.map()?);
        let mut heading = match (record.density, record.wirelength) {
            (Some(density), Some(length)) => {
                format!("Peak density {density}, wire length {length}")
            }
            _ => "Expected congestion".into(),
        };
        heading.extend(verdict(record).map(|verdict| format!(": {verdict}")));
        let shown = self.shown_layer.filter(|_| record.routes.is_some());
        if let Some(layer) = shown.and_then(|layer| self.file.design.layers().get(layer as usize)) {
            // The windows count the tracks of all layers, so they are not drawn on one.
            return Ok(draw_congestion(&map, &[], &format!("Layer {}. {heading}", layer.name())));
        } else if record.objective == Some(Objective::Density) {
            // The routes ignore the capacities, so the colours do too.
            let plain = quadroute_bound::Grid::new(map.grid().columns(), map.grid().rows());
            let copy = |grid| EdgeMap::from_fn(&grid, |edge| map.get(edge).unwrap_or(0.0));
            map = plain.and_then(copy).map_err(Failure::refused)?;
        }
        Ok(match &record.hot_spots[..] {
            [] => draw_congestion(&map, self.worst(), &heading),
            spots => draw_hot_spots(&map, spots, &heading),
        })
    }

    fn native(&self, extension: &str) -> Result<String, Failure> {
        match (&self.saved.record.layered_routes, &self.saved.record.routes) {
            _ if !needs_routes(extension) => Ok(write_congestion(&self.map()?)),
            (Some(routes), _) if extension == "guide" => {
                write_guides(&self.file, routes).map_err(Failure::refused)
            }
            (Some(routes), _) => Ok(write_contest_routes(&self.file, routes)),
            (None, Some(routes)) => Ok(write_routes(&self.file, routes)),
            (None, None) => Ok(no_solution_text(NO_ROUTES)),
        }
    }

    fn is_empty(&self, extension: &str) -> bool {
        needs_routes(extension) && self.saved.record.routes.is_none()
    }
}
