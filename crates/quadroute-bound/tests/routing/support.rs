//! Designs, and the exact answers on tiny ones.

use layout_core::Stream;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quadroute_bound::*;

pub type Net = Vec<(u32, u32)>;

pub fn cases(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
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
    (1..=side, 2..=side, any::<bool>()).prop_flat_map(move |(a, b, turned)| {
        let (columns, rows) = if turned { (a, b) } else { (b, a) };
        let net = prop::collection::vec((0..columns, 0..rows), 1..=pins);
        let own = prop::collection::vec((any::<prop::sample::Index>(), 0..4_u32), 0..5);
        (prop::collection::vec(net, 1..=nets), own, 1..3_u32, 1..3_u32).prop_map(
            move |(nets, own, across, up)| {
                let grid = Grid::new(columns, rows).unwrap().with_capacities(across, up).unwrap();
                let edges: Vec<GridEdge> = grid.edges().collect();
                let own = own.iter().map(|(edge, tracks)| (*edge.get(&edges), *tracks));
                problem(grid.with_overrides(own).unwrap(), nets)
            },
        )
    })
}

pub fn both_objectives(problem: &Problem) -> [Problem; 2] {
    [Objective::Overflow, Objective::Density].map(|it| problem.clone().with_objective(it).unwrap())
}

/// The objective and the length, once the routes and the certificate have passed their checks.
pub fn verified(problem: &Problem, outcome: &Outcome) -> (u64, u64) {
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
    assert_eq!(outcome.secondary().unwrap().value, Some(measures.wire_length));
    (value, measures.wire_length)
}

/// Every least set of edges that joins the pins, as bits in the order of `Grid::edges`.
fn trees(grid: &Grid, pins: &[GridCell]) -> Vec<u32> {
    let bit = |x: u32, y: u32| 1_u32 << (y * grid.columns() + x);
    let ends = |GridEdge { from: GridCell { x, y }, direction }| match direction {
        Direction::Horizontal => bit(x, y) | bit(x + 1, y),
        Direction::Vertical => bit(x, y) | bit(x, y + 1),
    };
    let edges: Vec<u32> = grid.edges().map(ends).collect();
    let wanted = pins.iter().fold(0, |all, pin| all | bit(pin.x, pin.y));
    let joins = |set: u32| {
        let (mut reached, mut before) = (wanted & wanted.wrapping_neg(), 0);
        while reached != std::mem::replace(&mut before, reached) {
            for (at, ends) in edges.iter().enumerate() {
                reached |= if set >> at & 1 == 1 && reached & ends != 0 { *ends } else { 0 };
            }
        }
        reached & wanted == wanted
    };
    let joined: Vec<bool> = (0..1 << edges.len()).map(joins).collect();
    let needs = |set: usize, at: usize| set >> at & 1 == 0 || !joined[set ^ 1 << at];
    let is_least = |&set: &usize| joined[set] && (0..edges.len()).all(|at| needs(set, at));
    (0..joined.len()).filter(is_least).map(|set| set as u32).collect()
}

/// The least objective and then the least length, over every choice of trees.
pub fn optimum(problem: &Problem) -> (u64, u64) {
    type Score<'a> = &'a dyn Fn(&[u64]) -> (u64, u64);
    fn choose(nets: &[Vec<u32>], uses: &[u64], score: Score<'_>, best: &mut (u64, u64)) {
        match nets {
            _ if score(uses) >= *best => {}
            [] => *best = score(uses),
            [trees, rest @ ..] => trees.iter().for_each(|tree| {
                let more = uses.iter().enumerate().map(|(at, n)| n + u64::from(tree >> at & 1));
                choose(rest, &more.collect::<Vec<_>>(), score, best);
            }),
        }
    }
    let grid = problem.design().grid();
    let tracks: Vec<u64> =
        grid.edges().map(|edge| grid.capacity(edge).unwrap_or(0).into()).collect();
    let score = |uses: &[u64]| {
        let value = match problem.objective() {
            Objective::Overflow => {
                uses.iter().zip(&tracks).map(|(n, t)| n.saturating_sub(*t)).sum()
            }
            _ => uses.iter().copied().max().unwrap_or(0),
        };
        (value, uses.iter().sum())
    };
    let nets: Vec<_> = problem.design().nets().map(|pins| trees(grid, pins)).collect();
    let mut best = (u64::MAX, u64::MAX);
    choose(&nets, &vec![0; tracks.len()], &score, &mut best);
    best
}
