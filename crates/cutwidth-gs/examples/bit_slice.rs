//! Lays out one bit of a datapath: from a netlist with pins, widths and terminals to coordinates
//! and tracks.

use cutwidth_gs::{CellPins, Netlist, Options, Problem, RowRules, Side, check, solve, verify};

const NETS: [&str; 9] = ["a", "b", "cin", "p", "g", "t", "sum", "cout", "q"];

/// Each cell's name, its width in sites, and the net on each of its pins: the inputs, which
/// commute, and then the output.
const CELLS: [(&str, u32, &[usize]); 6] = [
    ("propagate", 5, &[0, 1, 3]),
    ("generate", 3, &[0, 1, 4]),
    ("sum", 5, &[3, 2, 6]),
    ("transfer", 3, &[3, 2, 5]),
    ("carry", 3, &[4, 5, 7]),
    ("latch", 9, &[6, 8]),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cells_of = |net| (0..CELLS.len()).filter(move |&cell| CELLS[cell].2.contains(&net));
    let pins = CELLS
        .map(|(.., nets)| CellPins::new(nets.iter().copied()).with_commutative(0..nets.len() - 1));
    let netlist = Netlist::new(CELLS.len(), (0..NETS.len()).map(cells_of))?
        .with_terminals([(0, Side::Left), (1, Side::Left), (8, Side::Right)])?
        .with_terminals([(2, Side::Vertical), (7, Side::Vertical)])?
        .with_pins(pins.into_iter().enumerate())?;

    // The carry chain stays short, and the latch comes after the sum.
    let rules = RowRules::default().with_adjacent([3, 4]).with_before(2, 5);
    let widths = CELLS.iter().map(|cell| cell.1).enumerate();
    let problem = Problem::new(&netlist)?.with_widths(widths)?.with_rules(rules)?;

    let options = Options::default();
    let outcome = solve(&problem, &options)?;
    let layout = outcome.best().ok_or("no layout")?;
    let (tracks, bound) = (check(&problem, layout)?.width, outcome.lower_bound());
    let is_confirmed = verify(&problem, bound, outcome.certificate(), &options).is_confirmed();
    println!("{tracks} tracks, and at least {bound} (confirmed: {is_confirmed})");

    let coordinates = problem.coordinates(layout)?;
    for (cell, x) in layout.order().iter().zip(&coordinates.x) {
        let mirrored = if layout.pin_orders()[cell.index()].mirrored { ", mirrored" } else { "" };
        println!("{:10} at x = {x}{mirrored}", CELLS[cell.index()].0);
    }
    for (net, span) in netlist.nets().zip(&coordinates.spans) {
        if let (Some(track), Some((from, to))) = (layout.track(net), span) {
            println!("{:10} on track {track}, from {from} to {to}", NETS[net.index()]);
        }
    }
    println!("{} sites of wire", coordinates.wire_length);
    Ok(())
}
