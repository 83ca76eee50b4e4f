use layout_core::{Evidence, NetId, Netlist, Side};

use crate::{Certificate, Error, Problem};

/// Verifies that `certificate` proves that no layout is narrower than `bound`.
///
/// A bound from an exhaustive search has no short certificate, and the answer says so. The degree
/// bound takes linear time, and a flow bound one shortest-path search for each of its steps.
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
    let proved = match certificate {
        Certificate::Degree => degree(problem.netlist()),
        Certificate::Search => return Ok(Evidence::Search),
        _ => return Err(Error::Certificate("is of an unknown kind")),
    };
    if proved < bound {
        Err(Error::Unproved { claimed: bound, proved })
    } else {
        Ok(Evidence::Verified)
    }
}

fn degree(netlist: &Netlist) -> u64 {
    let sides = |net| [Side::Left, Side::Right].map(|side| netlist.reaches(net, side));
    let weight = |net: NetId| u64::from(netlist.weight(net));
    let joins = |net: &NetId| match sides(*net) {
        [false, false] => netlist.cells_of(*net).len() > 1,
        [true, true] => false,
        _ => !netlist.cells_of(*net).is_empty(),
    };
    let through: u64 = netlist.nets().filter(|&net| sides(net) == [true; 2]).map(weight).sum();
    let edge =
        |side: usize| netlist.nets().filter(joins).filter(|&n| sides(n)[side]).map(weight).sum();
    let half = |cell| {
        netlist.nets_of(cell).iter().copied().filter(joins).map(weight).sum::<u64>().div_ceil(2)
    };
    through + netlist.cells().map(half).chain([edge(0), edge(1)]).max().unwrap_or(0)
}
