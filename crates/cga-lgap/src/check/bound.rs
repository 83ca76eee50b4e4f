use layout_core::replay::{Halt, Meter};
use layout_core::{Evidence, TrackArgument, WireArgument};

use super::invariants::Invariants;
use super::minor::{Minor, group_of};
use super::shapes::{mesh_bound, tree_bound};
use super::solution::track_limit;
use crate::{Certificate, Error, Problem};

/// Verifies both bounds of a certificate, and that it supports `bound` on the problem's first
/// objective.
///
/// This is the quick form of [`verify`](crate::verify). It does not replay a search: it only refuses
/// a malformed minor or a claim that a plain layout contradicts, and otherwise answers
/// [`Evidence::Search`] if either bound rests on one. It takes linear time, and for the degrees of
/// a minor, a tree or a mesh the time to list the pairs of nets on each gate.
///
/// ```
/// use cga_lgap::{Certificate, Evidence, Netlist, Problem, TrackArgument, check_bound};
///
/// // Three nets that meet in pairs need three tracks, though no gate has more than two.
/// let triangle = Problem::new(&Netlist::new(3, [[0, 1], [1, 2], [2, 0]])?)?;
/// let mut certificate = Certificate::default();
/// certificate.track_bound = 3;
/// assert!(check_bound(&triangle, 3, &certificate).is_err());
/// let groups = triangle.netlist().nets().map(|net| vec![net]).collect();
/// certificate.track_argument = TrackArgument::MinorDegree(groups);
/// assert_eq!(check_bound(&triangle, 3, &certificate)?, Evidence::Verified);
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
    let invariants = Invariants::new(problem);
    match recount(problem, &invariants, bound, certificate, &mut Meter::unlimited()) {
        Ok(()) if rests_on_search(certificate) => Ok(Evidence::Search),
        Ok(()) => Ok(Evidence::Verified),
        Err(Halt::Refuted(error)) => Err(error),
        Err(Halt::Stopped(_)) => Err(Error::Certificate("is too large")),
    }
}

fn rests_on_search(certificate: &Certificate) -> bool {
    matches!(
        certificate.track_argument,
        TrackArgument::MinorSearch(_) | TrackArgument::Search | TrackArgument::ConstrainedSearch
    ) || certificate.wire_argument == WireArgument::Search
}

/// All of the check that needs no replay.
pub(super) fn recount(
    problem: &Problem,
    invariants: &Invariants<'_>,
    bound: u64,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    recount_tracks(invariants, certificate, meter)?;
    recount_wire(problem, invariants, certificate).map_err(Halt::Refuted)?;
    match track_limit(problem) {
        None => proves("tracks", bound, certificate.track_bound),
        // No layout is within the limit, so every bound on the wire holds.
        Some(limit) if certificate.track_bound > limit => Ok(()),
        Some(_) => proves("wire", bound, certificate.wire_bound),
    }
    .map_err(Halt::Refuted)
}

fn recount_tracks(
    invariants: &Invariants<'_>,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let (claimed, plain) = (certificate.track_bound, invariants.plain_order.0);
    let minor = |groups| Minor::new(invariants, groups).map_err(Halt::Refuted);
    match &certificate.track_argument {
        TrackArgument::Column => proves("tracks", claimed, invariants.fullest_column()),
        TrackArgument::MinorDegree(groups) => {
            proves("tracks", claimed, minor(groups)?.degree_bound(meter)?)
        }
        TrackArgument::Tree(groups) => {
            proves("tracks", claimed, tree_bound(&minor(groups)?, meter)?)
        }
        TrackArgument::Mesh([rows, columns]) => {
            proves("tracks", claimed, mesh_bound(&minor(rows)?, &minor(columns)?, meter)?)
        }
        TrackArgument::MinorSearch(groups) => {
            // The nets of a minor fit side by side.
            let all = invariants.through + minor(groups)?.weights.iter().sum::<u64>();
            allows("tracks", claimed, all.max(invariants.fullest_column()).min(plain))
        }
        TrackArgument::Search => allows("tracks", claimed, plain),
        // The plain order may break a rule, but no order needs more tracks than all nets together.
        TrackArgument::ConstrainedSearch => {
            let netlist = invariants.netlist;
            allows(
                "tracks",
                claimed,
                netlist.nets().map(|net| u64::from(netlist.weight(net))).sum(),
            )
        }
        _ => Err(UNKNOWN),
    }
    .map_err(Halt::Refuted)
}

fn recount_wire(
    problem: &Problem,
    invariants: &Invariants<'_>,
    certificate: &Certificate,
) -> Result<(), Error> {
    let (claimed, groups) = (certificate.wire_bound, &certificate.wire_groups);
    match certificate.wire_argument {
        WireArgument::Pins => return proves("wire", claimed, invariants.pin_wire()),
        WireArgument::Search => {}
        _ => return Err(UNKNOWN),
    }
    let netlist = invariants.netlist;
    let (tracks, wire) = invariants.plain_order;
    let limit = wire_track_limit(problem, certificate).unwrap_or(certificate.track_bound);
    let weight: u64 = netlist.nets().map(|net| u64::from(netlist.weight(net))).sum();
    allows(
        "wire",
        claimed,
        if tracks <= limit { wire } else { weight * netlist.cell_count() as u64 },
    )?;
    if groups.is_empty() {
        return Ok(());
    }
    group_of(invariants, groups.iter().map(|group| &group.nets[..]))
        .map_err(|_| Error::Certificate("has a net in two wire groups, or one that cannot move"))?;
    let crossings = groups.iter().map(|group| group.crossings);
    proves("wire", claimed, crossings.fold(invariants.pin_wire(), u64::saturating_add))
}

/// The tracks within which the bound on the wire is claimed.
pub(super) fn wire_track_limit(problem: &Problem, certificate: &Certificate) -> Option<u64> {
    track_limit(problem).or(certificate.wire_tracks)
}

const UNKNOWN: Error = Error::Certificate("is of an unknown kind");

fn proves(measure: &'static str, claimed: u64, proved: u64) -> Result<(), Error> {
    if proved < claimed { Err(Error::Unproved { measure, claimed, proved }) } else { Ok(()) }
}

fn allows(measure: &'static str, claimed: u64, allowed: u64) -> Result<(), Error> {
    if allowed < claimed { Err(Error::Overstated { measure, claimed, allowed }) } else { Ok(()) }
}
