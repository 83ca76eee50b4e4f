//! What the exact search and the beam search have in common.

/// The work of one call of [`Decider::advance`].
pub const SLICE_WORK: u64 = 16_000;

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Finishing these nets in turn, and then the rest in any order, keeps within the limit.
    Fits(Vec<u32>),
    /// No order does.
    Refuted,
    /// The search was not exhaustive, and found nothing.
    Missed,
}

/// Asks whether a graph fits in so many tracks, a few microseconds at a time.
pub trait Decider: Send {
    /// Begins to ask about `limit` tracks.
    fn start(&mut self, limit: u32);

    /// Searches on for one slice, and adds to the counts of work and of states.
    fn advance(&mut self, work: &mut u64, states: &mut u64) -> Option<Verdict>;
}
