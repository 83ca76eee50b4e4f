//! The best order and bounds of a run, and what is left to do.

use layout_core::search::Standing;
use layout_core::{TrackArgument, TrackLayout, WireArgument, WireGroup};

use crate::model::{Candidate, Instance, Score};
use crate::tuning::last_track::SMALL_MINOR_DIVISOR;
use crate::{Certificate, Objective};

/// Searches see only the matrix of movable gates, so every figure that goes in or out here leaves
/// out the fixed part. The standing has the whole layout's.
#[derive(Debug)]
pub struct Incumbent<'a> {
    instance: &'a Instance,
    pub standing: Standing<TrackLayout, Certificate>,
    /// The best order, with the components side by side.
    pub order: Vec<u32>,
    score: Score,
    certificate: Certificate,
    /// Whether the certificate is newer than the standing's.
    unpublished: bool,
}

impl<'a> Incumbent<'a> {
    /// The bounds that need no search, and no order yet.
    pub fn new(instance: &'a Instance) -> Self {
        let mut certificate = Certificate::default();
        Score { tracks: certificate.track_bound, wire: certificate.wire_bound } =
            instance.fixed_part.total(instance.trivial_bounds);
        Self {
            instance,
            standing: Standing::new(0, certificate.clone()),
            score: Score { tracks: u64::MAX, wire: u64::MAX },
            order: Vec::new(),
            certificate,
            unpublished: true,
        }
    }

    /// The tracks that cost nothing: the caller's limit, or what the fixed part takes anyway.
    fn free_tracks(&self) -> u64 {
        let fixed_part = &self.instance.fixed_part;
        self.instance.track_limit().unwrap_or(0).max(fixed_part.score.tracks) - fixed_part.through
    }

    /// The score by which orders are compared: all tracks that cost nothing count as taken.
    fn rank(&self, score: Score) -> Score {
        Score { tracks: score.tracks.max(self.free_tracks()), ..score }
    }

    pub fn is_beaten_by(&self, score: Score) -> bool {
        self.rank(score) < self.rank(self.score)
    }

    /// The tracks within which less wire is an improvement.
    pub fn tracks(&self) -> u64 {
        self.rank(self.score).tracks
    }

    pub fn track_bound(&self) -> u64 {
        self.certificate.track_bound - self.instance.fixed_part.through
    }

    /// Whether the track bound comes from the search of a minor that is much smaller than the
    /// matrix.
    pub fn is_bounded_by_small_minor(&self) -> bool {
        let nets = self.instance.matrix.nets.len();
        matches!(&self.certificate.track_argument,
            TrackArgument::MinorSearch(groups) if SMALL_MINOR_DIVISOR * groups.len() <= nets)
    }

    /// Whether the bound comes from a small minor, and is one track below the best order. The
    /// search then takes it that the bound is right, and works on the order. See
    /// [`crate::tuning::last_track`].
    pub fn is_one_above_minor_bound(&self) -> bool {
        self.track_bound() + 1 == self.tracks() && self.is_bounded_by_small_minor()
    }

    /// One track fewer than the best, while that is wanted and not ruled out.
    pub fn track_goal(&self) -> Option<u64> {
        (self.tracks() > self.track_bound().max(self.free_tracks())).then(|| self.tracks() - 1)
    }

    /// Whether less wire is wanted and not ruled out.
    pub fn wants_less_wire(&self) -> bool {
        self.instance.objective != Objective::Tracks
            && self.standing.best().is_some()
            && self.instance.fixed_part.total(self.score).wire > self.certificate.wire_bound
    }

    /// Keeps the candidate if it is better, and says whether it was.
    pub fn offer(&mut self, Candidate { order, score, layout }: Candidate) -> bool {
        let better = self.is_beaten_by(score);
        if better {
            (self.order, self.score) = (order, score);
            let Score { tracks, wire } = self.instance.fixed_part.total(score);
            match self.instance.track_limit() {
                None => self.standing.offer(tracks, wire, layout),
                Some(limit) if tracks <= limit => self.standing.offer(wire, tracks, layout),
                Some(limit) => self.standing.offer_miss(tracks - limit, layout),
            };
        }
        better
    }

    pub fn raise_track_bound(&mut self, tracks: u64, argument: TrackArgument) {
        if tracks > self.track_bound() {
            self.certificate.track_bound = tracks + self.instance.fixed_part.through;
            self.certificate.track_argument = argument;
            self.unpublished = true;
        }
    }

    pub fn raise_wire_bound(&mut self, groups: Vec<WireGroup>) {
        let pins = self.instance.fixed_part.total(self.instance.trivial_bounds).wire;
        let wire = pins + groups.iter().map(|group| group.crossings).sum::<u64>();
        if wire > self.certificate.wire_bound {
            self.certificate.wire_bound = wire;
            self.certificate.wire_argument = WireArgument::Search;
            self.certificate.wire_groups = groups;
            self.unpublished = true;
        }
    }

    /// Brings the standing's bounds up to date. A certificate may be long, so it is done once an
    /// epoch.
    pub fn publish(&mut self) {
        let (instance, standing) = (self.instance, &mut self.standing);
        if self.certificate.wire_argument == WireArgument::Search
            && instance.track_limit().is_none()
        {
            self.unpublished |= self.certificate.wire_tracks != standing.value();
            self.certificate.wire_tracks = standing.value();
        }
        if std::mem::take(&mut self.unpublished) {
            let Certificate { track_bound, wire_bound, .. } = self.certificate;
            let bound = if instance.track_limit().is_some() { wire_bound } else { track_bound };
            standing.raise_bound(bound, Certificate::default());
            *standing.certificate_mut() = self.certificate.clone();
            if instance.objective == Objective::TracksThenWire {
                standing.raise_secondary_bound(wire_bound);
            }
            if instance.track_limit().is_some_and(|limit| track_bound > limit) {
                standing.prove_infeasible(self.certificate.clone());
            }
        }
    }
}
