//! Random small problems, and their least widths by trying everything.

use cutwidth_gs::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config(cases: u32) -> ProptestConfig {
    let seeded = ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() };
    ProptestConfig { cases, failure_persistence: None, ..seeded }
}

pub fn work(millions: u64) -> Options {
    Options::default().with_work(millions * 1_000_000)
}

/// Nets of up to four cells; some are heavy or weightless, and some have terminals.
pub fn netlists(most_cells: usize) -> impl Strategy<Value = Netlist> {
    (1..=most_cells, any::<[bool; 2]>()).prop_flat_map(|(cells, [weighted, sided])| {
        let size = prop_oneof![4 => Just(2), 2 => 0..=4_usize];
        let ends = size.prop_flat_map(move |size| prop::collection::vec(0..cells, size));
        prop::collection::vec((ends, 0..5_u32, 0..16), 0..=3 * cells).prop_map(move |nets| {
            let sides = |(net, &(_, _, draw)): (usize, &(_, _, i32))| {
                let left = matches!(draw, 0 | 1 | 4).then_some((net, Side::Left));
                let right = matches!(draw, 2..=4).then_some((net, Side::Right));
                [left, right, (draw == 5).then_some((net, Side::Vertical))].into_iter().flatten()
            };
            Netlist::new(cells, nets.iter().map(|net| net.0.clone()))
                .and_then(|n| n.with_weights(nets.iter().map(|n| if weighted { n.1 } else { 1 })))
                .and_then(|n| {
                    n.with_terminals(nets.iter().enumerate().flat_map(sides).filter(|_| sided))
                })
                .unwrap()
        })
    })
}

/// The least width at cell level, over all sets of placed cells.
pub fn least_width(problem: &Problem) -> u64 {
    let (netlist, cells) = (problem.netlist(), problem.netlist().cell_count());
    let has = |set: usize, cell: CellId| set >> cell.index() & 1 == 1;
    let mut best = vec![0; 1 << cells];
    for set in 0..best.len() {
        let is_cut = |&net: &NetId| {
            let ends = netlist.cells_of(net).iter();
            (netlist.reaches(net, Side::Left) || ends.clone().any(|&cell| has(set, cell)))
                && (netlist.reaches(net, Side::Right) || ends.clone().any(|&cell| !has(set, cell)))
        };
        let cut = netlist.nets().filter(is_cut).map(|net| u64::from(netlist.weight(net))).sum();
        let may_end = |&last: &CellId| {
            let place = set.count_ones() as usize - 1;
            problem.fixed().iter().all(|&(cell, at)| (cell == last) == (at == place))
        };
        let lasts = netlist.cells().filter(|&cell| has(set, cell)).filter(may_end);
        let before = lasts.map(|last| best[set ^ 1 << last.index()]).min();
        best[set] = before.unwrap_or(if set == 0 { 0 } else { u64::MAX }).max(cut);
    }
    best[best.len() - 1]
}

fn permutations<T: Copy>(items: &[T]) -> Vec<Vec<T>> {
    let starting_with = |first: usize| {
        let rest = [&items[..first], &items[first + 1..]].concat();
        permutations(&rest).into_iter().map(move |rest| [vec![items[first]], rest].concat())
    };
    if items.is_empty() { vec![vec![]] } else { (0..items.len()).flat_map(starting_with).collect() }
}

/// The least width in the pin-level model, over all orders, mirrorings and trades.
pub fn least_pin_width(netlist: &Netlist) -> u64 {
    let arrangements = |cell: CellId| {
        let pins = netlist.pins(cell).unwrap();
        let mut all = permutations(&(0..pins.nets().len()).collect::<Vec<_>>());
        all.retain(|from| from.iter().enumerate().all(|(a, &b)| pins.group(a) == pins.group(b)));
        let nets = all.iter().map(|from| from.iter().map(|&pin| pins.nets()[pin]).collect());
        let mut nets: Vec<Vec<NetId>> = nets.collect();
        if pins.is_mirrorable() {
            nets.extend(nets.clone().into_iter().map(|nets| nets.into_iter().rev().collect()));
        }
        nets
    };
    let width = |row: &Vec<NetId>| {
        let load = |gap: usize| {
            let is_cut = |net: &NetId| {
                (netlist.reaches(*net, Side::Left) || row[..gap].contains(net))
                    && (netlist.reaches(*net, Side::Right) || row[gap..].contains(net))
            };
            netlist.nets().filter(is_cut).map(|net| u64::from(netlist.weight(net))).sum::<u64>()
        };
        (0..=row.len()).map(load).max().unwrap()
    };
    let rows = permutations(&netlist.cells().collect::<Vec<_>>()).into_iter().flat_map(|order| {
        order.into_iter().fold(vec![vec![]], |rows: Vec<Vec<NetId>>, cell| {
            let ways = arrangements(cell);
            rows.iter().flat_map(|row| ways.iter().map(|way| [&row[..], way].concat())).collect()
        })
    });
    rows.map(|row| width(&row)).min().unwrap()
}

/// Up to four cells with up to three pins each, on five nets.
pub fn pinned_netlists() -> impl Strategy<Value = Netlist> {
    let cell = (prop::collection::vec(0..5_usize, 0..=3), 0..4_usize, any::<bool>());
    (prop::collection::vec(cell, 1..=4), 0..8_usize, 0..8_usize, 1..3_u32).prop_map(
        |(cells, left, right, weight)| {
            let ends = |net| (0..cells.len()).filter(|&c| cells[c].0.contains(&net)).collect();
            let pins = cells.iter().enumerate().map(|(cell, (nets, trade, mirrorable))| {
                let trade = [&[][..], &[0, 1], &[0, 2], &[0, 1, 2]][*trade].iter().copied();
                let pins = CellPins::new(nets.clone()).with_commutative(trade);
                (cell, pins.with_mirroring(*mirrorable))
            });
            let sides = [(left, Side::Left), (right, Side::Right)];
            Netlist::new(cells.len(), (0..5).map::<Vec<usize>, _>(ends))
                .and_then(|n| n.with_weights([1, 1, weight, 1, 1]))
                .and_then(|n| n.with_terminals(sides.into_iter().filter(|&(net, _)| net < 5)))
                .and_then(|n| n.with_pins(pins))
                .unwrap()
        },
    )
}

/// The width and bound of an outcome, once both have passed their checks.
pub fn verified<T>(problem: &Problem, outcome: &Outcome<T>) -> (u64, u64) {
    let width = check(problem, outcome.best().unwrap()).unwrap().width;
    assert_eq!(outcome.value(), Some(width));
    let _evidence = check_bound(problem, outcome.lower_bound(), outcome.certificate()).unwrap();
    assert_eq!(outcome.status() == Status::Optimal, width == outcome.lower_bound());
    (width, outcome.lower_bound())
}

/// A grid with its cells numbered out of order. Its width is `rows + 1`.
pub fn grid(rows: usize, columns: usize) -> Netlist {
    let cells = rows * columns;
    let along = (0..cells).filter(|i| (i + 1) % columns > 0).map(|i| [i, i + 1]);
    let edges = along.chain((columns..cells).map(|i| [i - columns, i]));
    Netlist::new(cells, edges.map(|ends| ends.map(|cell| cell * 7919 % cells))).unwrap()
}

/// A netlist with no structure, which no bound closes quickly.
pub fn tangle(cells: usize) -> Netlist {
    let net = |i: usize| [i % cells, (i * i + 1) % cells, i * i * i % 1009 % cells];
    Netlist::new(cells, (0..2 * cells).map(net)).unwrap()
}
