//! What the tests share.

use layout_core::Stream;
use layout_testkit::oracle::least_routing;
use layout_testkit::strategy::{Grids, RoutingDesigns};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quadroute_bound::*;

pub type Net = Vec<(u32, u32)>;

pub fn config(cases: u32) -> ProptestConfig {
    let (rng_seed, max_shrink_iters) = (RngSeed::Fixed(1), 10_000);
    let usual = ProptestConfig::default();
    ProptestConfig { cases, rng_seed, max_shrink_iters, failure_persistence: None, ..usual }
}

pub fn work(millions: u64) -> Options {
    Options::default().with_work(millions * 1_000_000)
}

pub fn grid(columns: u32, rows: u32, tracks: u32) -> Grid {
    Grid::new(columns, rows).unwrap().with_capacities(tracks, tracks).unwrap()
}

pub fn problem(grid: Grid, nets: impl IntoIterator<Item = Net>) -> Problem {
    Problem::new(&RoutingDesign::new(grid, nets).unwrap()).unwrap()
}

/// Nets of two to six pins, each within a square of side `span`.
pub fn local_nets(grid: &Grid, count: usize, span: u32, seed: u64) -> Vec<Net> {
    let mut stream = Stream::new(seed, 0);
    let mut below = |bound: u32| stream.below(bound as usize) as u32;
    let net = |index: usize| {
        let (x, y) = (below(grid.columns() - span + 1), below(grid.rows() - span + 1));
        (0..2 + index % 5).map(|_| (x + below(span), y + below(span))).collect()
    };
    (0..count).map(net).collect()
}

/// Up to `nets` nets of up to `pins` pins, on a grid where some edges have capacities of their own.
pub fn designs(side: u32, nets: usize, pins: usize) -> impl Strategy<Value = Problem> {
    let designs = RoutingDesigns::default().with_grids(Grids::default().with_max_side(side));
    designs.with_max_nets(nets).with_max_net_size(pins).prop_map(|it| Problem::new(&it).unwrap())
}

pub fn both_objectives(problem: &Problem) -> [Problem; 2] {
    [Objective::Overflow, Objective::Density].map(|it| problem.clone().with_objective(it).unwrap())
}

/// The objective and the score, once the routes and the certificate have passed their checks.
pub fn verified<T>(problem: &Problem, outcome: &Outcome<T>) -> (u64, u64) {
    assert_eq!(
        check_bound(problem, outcome.lower_bound(), outcome.certificate()),
        Ok(Evidence::Verified)
    );
    let measures = check(problem, outcome.best().unwrap()).unwrap();
    let value = match problem.objective() {
        Objective::Overflow => measures.overflow.unwrap(),
        _ => measures.density,
    };
    assert_eq!(outcome.value(), Some(value));
    assert_eq!(outcome.secondary().unwrap().value, Some(measures.score));
    (value, measures.score)
}

/// The least objective, and then the least score.
pub fn optimum(problem: &Problem) -> (u64, u64) {
    let best = least_routing(problem.design(), problem.objective()).unwrap();
    (best.value, best.score)
}

/// Unit cells, with each layer's horizontal and vertical tracks.
pub fn stack(columns: u32, rows: u32, tracks: &[[u32; 2]]) -> LayeredBuilder {
    let tiling = Tiling::new(Rect::new(0, 0, columns.into(), rows.into()), 1, 1).unwrap();
    let layer = |tracks: &[u32; 2]| {
        let sets = Direction::ALL.map(|way| Tracks::per_cell(way, tracks[way as usize]));
        sets.into_iter().fold(MetalLayer::new("metal"), MetalLayer::with_tracks)
    };
    LayeredBuilder::new(tiling, tracks.iter().map(layer)).unwrap()
}

/// Designs of these columns, rows and layers, with up to `nets` nets of up to `pins` pins. Some pins
/// have several cells, some nets several tracks or a priority, and some layers no tracks.
pub fn layered_designs(
    sizes: &'static [[u32; 3]],
    nets: usize,
    pins: usize,
) -> impl Strategy<Value = RoutingDesign> {
    use prop::collection::vec;
    prop::sample::select(sizes).prop_flat_map(move |[columns, rows, layers]| {
        let cell = (0..columns, 0..rows, prop_oneof![Just(0), 0..layers]);
        let pin = prop_oneof![3 => vec(cell.clone(), 1), 1 => vec(cell, 0..4)];
        let weight = || prop_oneof![3 => Just(1), 1 => 1..4_u32];
        let tracks = prop::array::uniform2(prop_oneof![Just(0), 1..4_u32]);
        let nets = vec((vec(pin, 0..=pins), weight(), weight()), 0..=nets);
        (vec(tracks, layers as usize), nets).prop_map(move |(tracks, nets)| {
            let mut builder = stack(columns, rows, &tracks);
            let ids: Vec<_> =
                nets.iter().map(|net| builder.add_net_in_cells(net.0.clone()).unwrap()).collect();
            let design = builder.build().unwrap();
            let design = design.with_tracks(ids.iter().zip(&nets).map(|(&id, net)| (id, net.1)));
            design
                .unwrap()
                .with_priorities(ids.iter().zip(&nets).map(|(&id, net)| (id, net.2)))
                .unwrap()
        })
    })
}

/// Pins on the lowest of five layers, and too many nets for the first routes.
pub fn tight_stack(tracks: u32) -> Problem {
    let mut builder = stack(24, 20, &[[0, 0], [0, tracks], [tracks, 0], [0, 4], [4, 0]]);
    for net in local_nets(&grid(24, 20, 0), 600, 7, 3) {
        builder.add_net_in_cells(net.into_iter().map(|(x, y)| [(x, y, 0)])).unwrap();
    }
    Problem::new(&builder.build().unwrap()).unwrap()
}
