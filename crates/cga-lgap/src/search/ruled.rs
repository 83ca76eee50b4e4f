//! The standing under rules, beside that of the relaxation.

use layout_core::search::{Standing, row_rules};
use layout_core::{TrackArgument, TrackLayout};

use crate::Certificate;

/// Brings `standing` up to date with the best legal layout, and with the bounds on both problems.
/// At the first call, `relaxed` has only the bounds that need no search.
pub fn publish(
    standing: &mut Standing<TrackLayout, Certificate>,
    incumbent: &mut row_rules::Incumbent,
    relaxed: &Standing<TrackLayout, Certificate>,
) {
    let (theirs, own) = (relaxed.certificate(), standing.certificate_mut());
    let ((tracks, wire), limit) = (incumbent.best.score, incumbent.track_limit);
    incumbent.follow(relaxed.best().or(relaxed.nearest_miss()), theirs.track_bound);
    if theirs.track_bound > own.track_bound {
        (own.track_bound, own.track_argument) = (theirs.track_bound, theirs.track_argument.clone());
        (own.symmetries, own.clique) = (theirs.symmetries.clone(), theirs.clique.clone());
    }
    if incumbent.bound > own.track_bound {
        (own.track_bound, own.track_argument) = (incumbent.bound, TrackArgument::ConstrainedSearch);
        (own.symmetries, own.clique) = Default::default();
    }
    // A searched bound on the wire holds only within its tracks, and the rules may need more.
    if theirs.wire_bound > own.wire_bound && theirs.wire_tracks.is_none_or(|most| tracks <= most) {
        (own.wire_bound, own.wire_argument) = (theirs.wire_bound, theirs.wire_argument);
        (own.wire_groups, own.wire_tracks) = (theirs.wire_groups.clone(), theirs.wire_tracks);
    }
    own.wire_tracks = own.wire_tracks.and(Some(tracks));

    let (track_bound, wire_bound, layout) =
        (own.track_bound, own.wire_bound, incumbent.best.layout.clone());
    let bound = if limit.is_some() { wire_bound } else { track_bound };
    if bound > standing.lower_bound() {
        standing.raise_bound(bound, standing.certificate().clone());
    }
    match limit {
        None => standing.offer(tracks, wire, layout),
        Some(limit) if tracks <= limit => standing.offer(wire, tracks, layout),
        Some(limit) => standing.offer_miss(tracks - limit, layout),
    };
    if limit.is_none() && incumbent.minimises_wire {
        standing.raise_secondary_bound(wire_bound);
    }
    if limit.is_some_and(|limit| track_bound > limit) {
        standing.prove_infeasible(standing.certificate().clone());
    }
}
