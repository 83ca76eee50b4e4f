//! Generated routing designs, and the yardsticks that the congestion map is set beside.

use layout_core::Stream;
use quadroute_bound::{
    Direction, EdgeMap, Grid, GridCell, GridEdge, LayeredBuilder, MetalLayer, RoutingDesign, Tracks,
};

use crate::data::Result;

/// The tracks on each edge of a generated design. The first routes overflow them.
const TRACKS: u32 = 9;

/// A square design with as many nets as cells, in no order of place. As in a real placement, most
/// nets are short and have two or three pins, and some regions are fuller than others.
pub fn generated(side: u32, seed: u64) -> Result<RoutingDesign> {
    let mut stream = Stream::new(seed, 0);
    let net = |_| {
        let mut below = |bound: u32| stream.below(bound as usize) as u32;
        // One net in eight starts in the middle of its square of 100 x 100 cells.
        let is_crowded = below(8) == 0;
        let centre = [below(side), below(side)]
            .map(|at| if is_crowded { at / 100 * 100 + 25 + at % 100 / 2 } else { at });
        let pins = match below(100) {
            0..55 => 2,
            55..75 => 3,
            75..95 => 4 + below(3),
            _ => 7 + below(10),
        };
        let reach = match below(100) {
            0..60 => 2,
            60..90 => 5,
            90..99 => 12,
            _ => 50,
        };
        let mut near = |at: u32| (at + below(2 * reach + 1)).abs_diff(reach);
        let mut on_grid = |at: u32| (side - 1).saturating_sub((side - 1).abs_diff(near(at)));
        (0..pins).map(|_| (on_grid(centre[0]), on_grid(centre[1]))).collect::<Vec<_>>()
    };
    let grid = Grid::new(side, side)?.with_capacities(TRACKS, TRACKS)?;
    Ok(RoutingDesign::new(grid, (0..side * side).map(net))?)
}

/// The same nets, with their pins on the lowest of six layers. The five above it share the tracks.
pub fn generated_on_layers(side: u32, seed: u64) -> Result<RoutingDesign> {
    use Direction::{Horizontal, Vertical};
    let flat = generated(side, seed)?;
    let tracks = [
        (Horizontal, 0),
        (Vertical, 4),
        (Horizontal, 5),
        (Vertical, 3),
        (Horizontal, 4),
        (Vertical, 2),
    ];
    let layers = (1..).zip(tracks).map(|(number, (direction, count))| {
        MetalLayer::new(format!("metal{number}")).with_tracks(Tracks::per_cell(direction, count))
    });
    let mut builder = LayeredBuilder::new(*flat.tiling(), layers)?;
    for net in flat.nets() {
        builder.add_net_in_cells(net.iter().map(|cell| [(cell.x, cell.y, 0)]))?;
    }
    Ok(builder.build()?)
}

fn bounding_box(pins: &[GridCell]) -> [u32; 4] {
    let first = pins.first().copied().unwrap_or_default();
    pins.iter().fold([first.x, first.y, first.x, first.y], |[x0, y0, x1, y1], pin| {
        [x0.min(pin.x), y0.min(pin.y), x1.max(pin.x), y1.max(pin.y)]
    })
}

/// The sum of the nets' half perimeters.
pub fn hpwl(design: &RoutingDesign) -> u64 {
    design.nets().map(bounding_box).map(|[x0, y0, x1, y1]| u64::from(x1 - x0 + y1 - y0)).sum()
}

/// RUDY on the edges. As usually given, a net spreads its half perimeter evenly over the cells of its
/// box, and an edge has the mean of its two cells. In the second form, by direction, a net spreads
/// its width over the box's horizontal edges and its height over the vertical ones.
pub fn rudy(design: &RoutingDesign) -> Result<[EdgeMap; 2]> {
    let grid = design.grid();
    let slot = |x: u32, y: u32| (y * grid.columns() + x) as usize;
    let (mut cells, mut edges) =
        (vec![0.0; grid.dense_cells()?], vec![[0.0; 2]; grid.dense_cells()?]);
    for [x0, y0, x1, y1] in design.nets().map(bounding_box) {
        let (width, height) = (f64::from(x1 - x0 + 1), f64::from(y1 - y0 + 1));
        for (x, y) in (y0..=y1).flat_map(|y| (x0..=x1).map(move |x| (x, y))) {
            cells[slot(x, y)] += (width + height - 2.0) / (width * height);
            edges[slot(x, y)][0] += f64::from(x < x1) / height;
            edges[slot(x, y)][1] += f64::from(y < y1) / width;
        }
    }
    let usual = |GridEdge { from: GridCell { x, y }, direction }| {
        let up = direction as u32;
        f64::midpoint(cells[slot(x, y)], cells[slot(x + 1 - up, y + up)])
    };
    let directed = |GridEdge { from, direction }| edges[slot(from.x, from.y)][direction as usize];
    Ok([EdgeMap::from_fn(grid, usual)?, EdgeMap::from_fn(grid, directed)?])
}

/// Spearman's rank correlation over the edges. Equal values share their mean rank.
pub fn rank_correlation(a: &EdgeMap, b: &EdgeMap) -> f64 {
    let centred_ranks = |map: &EdgeMap| -> Vec<f64> {
        let mut sorted: Vec<f64> = map.iter().map(|(_, value)| value).collect();
        sorted.sort_by(f64::total_cmp);
        let rank = |value: f64| {
            let below = sorted.partition_point(|&other| other < value);
            (below + sorted.partition_point(|&other| other <= value)) as f64 - sorted.len() as f64
        };
        map.iter().map(|(_, value)| rank(value)).collect()
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (a, b) = (centred_ranks(a), centred_ranks(b));
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}
