//! The best order and bounds of a run, and what is left to do.

use layout_core::search::Standing;
use layout_core::{NetId, TrackArgument, TrackLayout, WireArgument, WireGroup};

use crate::model::{Candidate, Instance, Score};
use crate::{Certificate, Objective};

/// A lower bound on the tracks, with its part of a certificate.
#[derive(Debug)]
pub struct TrackBound {
    pub tracks: u64,
    pub argument: TrackArgument,
    pub symmetries: Vec<Vec<[NetId; 2]>>,
    pub clique: Vec<NetId>,
}

impl TrackBound {
    pub fn new(tracks: u64, argument: TrackArgument) -> Self {
        Self { tracks, argument, symmetries: Vec::new(), clique: Vec::new() }
    }
}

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

    pub fn net_count(&self) -> usize {
        self.instance.matrix.nets.len()
    }

    pub fn track_bound(&self) -> u64 {
        self.certificate.track_bound - self.instance.fixed_part.through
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

    pub fn raise_track_bound(
        &mut self,
        TrackBound { tracks, argument, symmetries, clique }: TrackBound,
    ) {
        if tracks > self.track_bound() {
            self.certificate.track_bound = tracks + self.instance.fixed_part.through;
            self.certificate.track_argument = argument;
            (self.certificate.symmetries, self.certificate.clique) = (symmetries, clique);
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
