use std::ops::ControlFlow;

use layout_core::replay::{Halt, Meter, metered};
use layout_core::{
    Monitor, NetId, Stop, TrackArgument, TrackLayout, Verification, WireArgument, WireGroup,
};

use super::bound::{recount, wire_track_limit};
use super::invariants::Invariants;
use super::minor::Minor;
use super::replay::{ruled, tracks, wire};
use crate::{Certificate, Error, Options, Problem, Progress};

/// The most that a replay's copy of the matrix takes for each gate, net and pin.
const ITEM_BYTES: u64 = 96;

/// Confirms or refutes both bounds of a certificate, and that it supports `bound` on the problem's
/// first objective, unless the [budget](Verification#budget) of `options` ends first.
///
/// A bound from a search is replayed by a checker that shares no code with the engines. That takes
/// exponential time at worst, and usually less than the search took. Its sets stay under the
/// options' memory cap.
///
/// The bound on the wire is confirmed for the layouts within the problem's track limit or, without
/// one, within the certificate's [`wire_tracks`](Certificate::wire_tracks). If the certificate
/// comes from someone else, see that those are no fewer than its layout's tracks. If it
/// lists no [`wire_groups`](Certificate::wire_groups) and the matrix has over 64 different gates,
/// there is nothing to replay, and the answer is `Unfinished(Stop::Finished)`.
///
/// ```
/// use cga_lgap::{Netlist, Options, Problem, Verification, solve, verify};
///
/// let nets = (0..12).flat_map(|gate| [[gate, (gate + 1) % 12], [gate, (gate + 5) % 12]]);
/// let (problem, options) = (Problem::new(&Netlist::new(12, nets)?)?, Options::default());
/// let outcome = solve(&problem, &options)?;
/// let (bound, mut certificate) = (outcome.lower_bound(), outcome.certificate().clone());
/// assert_eq!(verify(&problem, bound, &certificate, &options), Verification::Confirmed);
///
/// certificate.track_bound += 1;
/// assert!(matches!(verify(&problem, bound, &certificate, &options), Verification::Refuted(_)));
/// # Ok::<(), cga_lgap::Error>(())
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
        let pins: usize = netlist.nets().map(|net| netlist.cells_of(net).len()).sum();
        meter.require_memory(
            ITEM_BYTES * (netlist.cell_count() + netlist.net_count() + pins) as u64,
        )?;
        let invariants = Invariants::new(problem);
        recount(problem, &invariants, bound, certificate, meter)?;
        replay_tracks(&invariants, certificate, meter)?;
        let claimed = certificate.track_bound;
        if certificate.track_argument == TrackArgument::ConstrainedSearch
            && let Some(allowed) = claimed.checked_sub(1)
            && ruled::fits(problem, allowed, meter)?
        {
            return Err(Halt::Refuted(Error::Overstated { measure: "tracks", claimed, allowed }));
        }
        let limit = wire_track_limit(problem, certificate).unwrap_or(u64::MAX);
        replay_wire(&invariants, certificate, limit, meter)
    })
}

fn replay_tracks(
    invariants: &Invariants<'_>,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let claimed = certificate.track_bound;
    let groups: &[Vec<NetId>] = match &certificate.track_argument {
        _ if claimed <= invariants.fullest_column() => return Ok(()),
        TrackArgument::MinorSearch(groups) => groups,
        TrackArgument::Search => &invariants.moving_nets().map(|net| vec![net]).collect::<Vec<_>>(),
        _ => return Ok(()),
    };
    let minor = Minor::new(invariants, groups).map_err(Halt::Refuted)?;
    let components = tracks::split(&minor);
    let (searched, too_large): (Vec<_>, Vec<_>) = components
        .iter()
        .filter(|nets| !nets.is_empty())
        .partition(|nets| nets.len() <= tracks::MAX_NETS);
    let limit = (claimed - 1).saturating_sub(invariants.through);
    if !tracks::fit(&minor, searched, certificate, limit, meter)? {
        return Ok(());
    }
    Err(Halt::Refuted(match too_large.is_empty() {
        true => Error::Overstated { measure: "tracks", claimed, allowed: claimed - 1 },
        false => Error::Certificate("rests on a search of over 1,024 connected nets"),
    }))
}

fn replay_wire(
    invariants: &Invariants<'_>,
    certificate: &Certificate,
    tracks: u64,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let crossings = certificate.wire_bound.saturating_sub(invariants.pin_wire());
    if certificate.wire_argument != WireArgument::Search
        || crossings == 0
        || tracks < certificate.track_bound
    {
        return Ok(());
    }
    let is_listed = !certificate.wire_groups.is_empty();
    let groups = match is_listed {
        true => &certificate.wire_groups[..],
        false => &[WireGroup { nets: invariants.moving_nets().collect(), crossings }],
    };
    let movable_gates = invariants.movable.iter().filter(|&&is_movable| is_movable).count();
    let limit = tracks.saturating_sub(invariants.through);
    for WireGroup { nets, crossings: claimed } in groups {
        let fault = match wire::Group::new(invariants, nets, movable_gates) {
            Some(group) => match group.crossings_below(*claimed, limit, meter)? {
                Some(allowed) => {
                    Error::Overstated { measure: "crossings", claimed: *claimed, allowed }
                }
                None => continue,
            },
            None if is_listed => Error::Certificate("has a wire group of over 64 different gates"),
            None => return Err(Stop::Finished.into()),
        };
        return Err(Halt::Refuted(fault));
    }
    Ok(())
}
