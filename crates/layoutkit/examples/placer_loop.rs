//! A detailed placer that mends congestion: `cargo run --release --example placer_loop`.
//!
//! It reads a Bookshelf placement that provably does not route. It swaps cells where that lowers the
//! congestion map's overflow and the Steiner length, writes the placement back, and asks again.

use layout_core::Stream;
use layout_formats::{CellId, GridSettings, NetId, PlacedBookshelf, PlacedDesign, RoutingFile};
use quadroute_bound::{CongestionMap, Options, Problem, Verdict, solve, steiner};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The design is a mesh of this many cells each way.
const SIDE: usize = 16;
/// One track of overflow costs as much as this length of wire.
const OVERFLOW_PRICE: f64 = 8.0;
const SWAPS_A_ROUND: usize = 20_000;
const MOST_ROUNDS: usize = 10;

fn main() -> Result<()> {
    let mut stream = Stream::new(1, 0);
    let mut files = disturbed_mesh(&mut stream)?;
    let grid = GridSettings::default().with_cell_size(8, 8).with_capacity(4, 4);
    let mut design = files.placed()?.value;
    for round in 0..MOST_ROUNDS {
        let routing = files.routing(&grid)?.value;
        let problem = Problem::new(&routing.design)?;
        // A target of no overflow ends the run at its verdict.
        let outcome = solve(&problem, &Options::default().with_target(0).with_work(100_000_000))?;
        let verdict = problem.verdict(&outcome).ok_or("the grid has no capacities")?;
        let mut map = CongestionMap::new(&problem)?;
        println!("round {round}: {verdict}, with an estimated overflow of {:.1}", map.overflow());
        if verdict == Verdict::Routable {
            return Ok(());
        }
        improve(&mut design, &mut map, &routing, &mut stream)?;
        // This text is the new `.pl` file.
        files.read_positions(&files.write_cells(&design)?)?;
    }
    Err("the placement still does not route".into())
}

#[test]
fn the_placement_comes_to_route() -> Result<()> {
    main()
}

/// Tries random swaps, and keeps those that cost nothing.
fn improve(
    design: &mut PlacedDesign,
    map: &mut CongestionMap,
    routing: &RoutingFile,
    stream: &mut Stream,
) -> Result<()> {
    let (mut nets, mut moves, mut points) = (Vec::new(), Vec::new(), Vec::new());
    let mut cost = |design: &PlacedDesign, map: &CongestionMap, nets: &[NetId]| -> Result<f64> {
        let mut wire = 0;
        for &net in nets {
            points.clear();
            points.extend(design.pins(net).map(|pin| pin.position));
            wire += steiner::length(&points)?;
        }
        Ok(wire as f64 + OVERFLOW_PRICE * map.overflow())
    };
    for _ in 0..SWAPS_A_ROUND {
        let pair = [(); 2].map(|()| CellId::new(stream.below(design.cells().len())));
        let [a, b] = pair.map(|cell| design.cells()[cell.index()]);
        if a.is_fixed || b.is_fixed || a.size != b.size {
            continue;
        }
        nets.clear();
        nets.extend(pair.iter().flat_map(|&cell| design.netlist().nets_of(cell)));
        nets.sort_unstable();
        nets.dedup();
        let before = cost(design, map, &nets)?;
        swap(design, pair)?;
        moves.clear();
        for &net in &nets {
            moves.push(map.move_net(net, design.pins_on_grid(net, routing))?);
        }
        if cost(design, map, &nets)? > before {
            swap(design, pair)?;
            moves.drain(..).try_for_each(|moved| map.undo(moved))?;
        }
    }
    Ok(())
}

/// Cells of one size trade places and orientations, so a legal placement stays legal.
fn swap(design: &mut PlacedDesign, pair: [CellId; 2]) -> Result<()> {
    let [a, b] = pair.map(|cell| design.cells()[cell.index()]);
    design.move_cell(pair[0], b.position, b.orientation)?;
    Ok(design.move_cell(pair[1], a.position, a.orientation)?)
}

/// A mesh in which each cell drives those to its right and above it, with some cells far from their
/// places. A real tool would read these three texts from files.
fn disturbed_mesh(stream: &mut Stream) -> Result<PlacedBookshelf> {
    let count = SIDE * SIDE;
    let mut slots = Vec::from_iter(0..count);
    (0..count / 8).for_each(|_| slots.swap(stream.below(count), stream.below(count)));
    let [mut nodes, mut positions, mut nets] = [const { String::new() }; 3];
    for (cell, slot) in slots.into_iter().enumerate() {
        nodes += &format!("c{cell} 4 4\n");
        positions += &format!("c{cell} {} {} : N\n", 4 * (slot % SIDE), 4 * (slot / SIDE));
        if cell % SIDE + 1 < SIDE && cell + SIDE < count {
            nets += &format!("NetDegree : 3\nc{cell} O\nc{} I\nc{} I\n", cell + 1, cell + SIDE);
        }
    }
    let mut files = PlacedBookshelf::from_nodes(&nodes)?.value;
    files.read_positions(&positions)?;
    files.read_nets(&nets)?;
    Ok(files)
}
