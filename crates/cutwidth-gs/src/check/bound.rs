use std::collections::{BTreeMap, BTreeSet};

use layout_core::replay::{Halt, Meter};
use layout_core::{CellId, Evidence, NetId, Netlist, Side};

use super::solution::{peak_load, spans};
use super::{eigenvalue, flow};
use crate::{Certificate, Error, Problem};

/// Verifies that `certificate` proves that no layout is narrower than `bound`.
///
/// This is the quick form of [`verify`](crate::verify). It does not replay a search: it only refuses
/// a claim that a plain layout contradicts, and otherwise answers [`Evidence::Search`]. It takes
/// O(p log p) time for p pins, for a flow one shortest-path search for each of its steps, and for an
/// eigenvalue O(n³) on its n ≤ 1,024 cells.
///
/// ```
/// use cutwidth_gs::{Certificate, Evidence, Netlist, Problem, check_bound};
///
/// let star = Problem::new(&Netlist::new(4, [[0, 1], [0, 2], [0, 3]])?)?;
/// assert_eq!(check_bound(&star, 2, &Certificate::Degree)?, Evidence::Verified);
/// assert!(check_bound(&star, 3, &Certificate::Degree).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The certificate is malformed, or proves less.
pub fn check_bound(
    problem: &Problem,
    bound: u64,
    certificate: &Certificate,
) -> Result<Evidence, Error> {
    match recount(problem, bound, certificate, &mut Meter::unlimited()) {
        Ok(evidence) => Ok(evidence),
        Err(Halt::Refuted(error)) => Err(error),
        Err(Halt::Stopped(_)) => Err(Error::Certificate("is too large")),
    }
}

/// [`check_bound`], under a meter.
pub(super) fn recount(
    problem: &Problem,
    bound: u64,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<Evidence, Halt<Error>> {
    let netlist = problem.netlist();
    let searched = |allowed| match allowed < bound {
        true => Err(Halt::Refuted(Error::Overstated { claimed: bound, allowed })),
        false => Ok(Evidence::Search),
    };
    let proved = match certificate {
        Certificate::Degree => degree_bound(netlist),
        Certificate::DensePart { cells } => dense_part_bound(netlist, cells),
        Certificate::Flow(flow) => flow::proved_width(netlist, flow, meter)?,
        Certificate::Eigenvalue(matrix) => eigenvalue::proved_width(netlist, matrix, meter)?,
        Certificate::Landmarks { cells } => {
            require_distinct(netlist, cells).map_err(Halt::Refuted)?;
            return searched(plain_width(problem).min(cut_around(netlist, cells)));
        }
        Certificate::Search => return searched(plain_width(problem)),
        // The plain layout may break a rule, but no layout is wider than all nets together.
        Certificate::ConstrainedSearch => {
            return searched(netlist.nets().map(|net| u64::from(netlist.weight(net))).sum());
        }
        _ => return Err(malformed("is of an unknown kind")),
    };
    match proved.saturating_add(through_weight(netlist)) {
        proved if proved < bound => Err(Halt::Refuted(Error::Unproved { claimed: bound, proved })),
        _ => Ok(Evidence::Verified),
    }
}

pub(super) fn malformed(fault: &'static str) -> Halt<Error> {
    Halt::Refuted(Error::Certificate(fault))
}

pub(super) fn require_distinct(netlist: &Netlist, cells: &[CellId]) -> Result<(), Error> {
    let mut seen = BTreeSet::new();
    match cells.iter().all(|cell| cell.index() < netlist.cell_count() && seen.insert(cell)) {
        true => Ok(()),
        false => Err(Error::Certificate("has a cell twice, or one that does not exist")),
    }
}

/// The width of one plain layout: the free cells by rising id, and all pins as their library has
/// them.
fn plain_width(problem: &Problem) -> u64 {
    let netlist = problem.netlist();
    let (mut row, mut is_free) =
        (vec![None; netlist.cell_count()], vec![true; netlist.cell_count()]);
    for &(cell, position) in problem.fixed() {
        (row[position], is_free[cell.index()]) = (Some(cell), false);
    }
    let mut free = netlist.cells().filter(|cell| is_free[cell.index()]);
    let places =
        row.into_iter().filter_map(|fixed| fixed.or_else(|| free.next())).flat_map(|cell| {
            let nets = netlist.pins(cell).map_or(netlist.nets_of(cell), |pins| pins.nets());
            nets.chunks(if netlist.has_pins() { 1 } else { usize::MAX })
        });
    peak_load(&spans(netlist, places))
}

/// The weight of the nets on these landmarks and from the left edge. With all other cells on the
/// right, no other net is cut.
fn cut_around(netlist: &Netlist, landmarks: &[CellId]) -> u64 {
    let from_the_left = netlist.nets().filter(|&net| netlist.reaches(net, Side::Left));
    let own = landmarks.iter().flat_map(|&cell| netlist.nets_of(cell)).copied();
    let nets: BTreeSet<NetId> = own.chain(from_the_left).collect();
    nets.into_iter().map(|net| u64::from(netlist.weight(net))).sum()
}

pub(super) fn is_through(netlist: &Netlist, net: NetId) -> bool {
    netlist.reaches(net, Side::Left) && netlist.reaches(net, Side::Right)
}

/// The nets from edge to edge cross every gap.
fn through_weight(netlist: &Netlist) -> u64 {
    let crossing = netlist.nets().filter(|&net| is_through(netlist, net));
    crossing.map(|net| u64::from(netlist.weight(net))).sum()
}

/// The first s of these cells in a row have at most s - 1 neighbours each among themselves, so
/// their other links cross one gap. So do those of the last s, and one of the two groups has at
/// least half the links of the 2s cells of least degree.
fn dense_part_bound(netlist: &Netlist, cells: &[CellId]) -> u64 {
    let mut degrees: BTreeMap<CellId, i64> = cells.iter().map(|&cell| (cell, 0)).collect();
    let counted =
        netlist.nets().filter(|&net| netlist.weight(net) > 0 && !is_through(netlist, net));
    let pairs = counted.map(|net| netlist.cells_of(net));
    let pairs =
        pairs.filter(|ends| ends.len() == 2 && ends.iter().all(|c| degrees.contains_key(c)));
    for cell in pairs.collect::<BTreeSet<_>>().into_iter().flatten() {
        *degrees.entry(*cell).or_default() += 1;
    }
    let mut degrees: Vec<i64> = degrees.into_values().collect();
    degrees.sort_unstable();
    let (mut links, mut best) = (0, 0);
    for (pair, size) in degrees.chunks_exact(2).zip(1..) {
        links += pair[0] + pair[1];
        best = best.max((links + 1) / 2 - size * (size - 1));
    }
    best.unsigned_abs()
}

/// Half of a cell's nets cross one of the gaps beside it, and all of an edge's cross the outer gap.
fn degree_bound(netlist: &Netlist) -> u64 {
    let sides = |net| [Side::Left, Side::Right].map(|side| netlist.reaches(net, side));
    let weight = |net: NetId| u64::from(netlist.weight(net));
    let joins = |net: &NetId| match sides(*net) {
        [false, false] => netlist.cells_of(*net).len() > 1,
        [true, true] => false,
        _ => !netlist.cells_of(*net).is_empty(),
    };
    let edge =
        |side: usize| netlist.nets().filter(joins).filter(|&n| sides(n)[side]).map(weight).sum();
    let half = |cell| {
        netlist.nets_of(cell).iter().copied().filter(joins).map(weight).sum::<u64>().div_ceil(2)
    };
    netlist.cells().map(half).chain([edge(0), edge(1)]).max().unwrap_or(0)
}
