//! Replays the bounds that rest on search. A certificate has no log: a replay visits every state
//! that a better layout could pass through, and finds that none leads to one.
//!
//! Each lemma is proved where it is used: in [`tracks`], in [`wire`], and for minors in
//! [`minor`](super::minor).

mod aids;
pub mod ruled;
#[cfg(test)]
mod tests;
pub mod tracks;
pub mod wire;
