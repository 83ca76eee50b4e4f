use std::ops::ControlFlow;

use layout_core::replay::{Halt, metered};
use layout_core::{Evidence, Monitor, RowRules, TrackLayout, Verification};

use super::bound::recount;
use super::replay::{cells, landmarks};
use crate::{Certificate, Error, Options, Problem, Progress};

/// The most that a replay's copy of the netlist takes for each cell, net and pin.
const ITEM_BYTES: u64 = 128;

/// Confirms or refutes that `certificate` proves that no layout is narrower than `bound`, unless
/// the [budget](Verification#budget) of `options` ends first.
///
/// A bound from a search is replayed by a checker that shares no code with the engines. That takes
/// exponential time at worst, and usually less than the search took. The sets that it has seen are
/// kept in a table under the options' memory cap.
///
/// ```
/// use cutwidth_gs::{Certificate, Netlist, Options, Problem, Verification, verify};
///
/// let pairs = (0..5).flat_map(|a| (0..a).map(move |b| [a, b]));
/// let clique = Problem::new(&Netlist::new(5, pairs)?)?;
/// let verified = |bound| verify(&clique, bound, &Certificate::Search, &Options::default());
/// assert_eq!(verified(6), Verification::Confirmed);
/// assert!(matches!(verified(7), Verification::Refuted(_)));
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
pub fn verify(
    problem: &Problem,
    bound: u64,
    certificate: &Certificate,
    options: &Options,
) -> Verification<Error> {
    verify_with(problem, bound, certificate, options, |_: &Progress<'_>| ControlFlow::Continue(()))
}

/// As [`verify`], with a monitor that sees the work done and can stop the check.
pub fn verify_with(
    problem: &Problem,
    bound: u64,
    certificate: &Certificate,
    options: &Options,
    monitor: impl Monitor<TrackLayout>,
) -> Verification<Error> {
    let netlist = problem.netlist();
    metered(options, netlist.cell_count(), bound, monitor, |meter| {
        if recount(problem, bound, certificate, meter)? == Evidence::Verified || bound == 0 {
            return Ok(());
        }
        let pins: usize = netlist.cells().map(|cell| netlist.nets_of(cell).len()).sum();
        meter.require_memory(
            ITEM_BYTES * (netlist.cell_count() + netlist.net_count() + pins) as u64,
        )?;
        // The recount has held the bound to the netlist's total weight.
        let limit = bound as i64 - 1;
        let fits = match certificate {
            Certificate::Landmarks { cells } => landmarks::fits(netlist, cells, limit, meter)?,
            Certificate::ConstrainedSearch => cells::fits(problem, problem.rules(), limit, meter)?,
            _ => cells::fits(problem, &RowRules::default(), limit, meter)?,
        };
        match fits {
            true => Err(Halt::Refuted(Error::Overstated { claimed: bound, allowed: bound - 1 })),
            false => Ok(()),
        }
    })
}
