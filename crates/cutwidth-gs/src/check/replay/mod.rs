//! Replays the bounds that rest on search. A certificate has no log: the replay visits every set of
//! cells that some row within the limit can begin with, and finds that the whole is not among them.
//!
//! The *cut* f(S) of a set of cells is the weight of the nets that have an end in S or at the left
//! edge, and another outside S or at the right edge. It is submodular: f(A ∪ B) + f(A ∩ B) is at
//! most f(A) + f(B). A set is *alive* if some order that keeps within the limit begins with it.
//!
//! **Commitment.** If S is alive and f(S + v) ≤ f(S), then S + v is alive, so no other cell need be
//! tried. Move v forward in an order from S. Each set X that it passes becomes X + v, and
//! f(X + v) ≤ f(X) + f(S + v) - f(S) ≤ f(X). With pins the same holds for sets of pins, provided
//! that v's own pins fit after S.
//!
//! The other lemmas are proved where they are used: in [`landmarks`], [`parts`], [`chains`],
//! [`twins`] and [`pins`].

pub mod cells;
mod chains;
pub mod landmarks;
mod network;
mod parts;
mod pins;
#[cfg(test)]
mod tests;
mod twins;

use layout_core::Stop;
use layout_core::collections::bits;
use layout_core::replay::{Meter, Pending};

/// The work of sorting and pushing a set: in all, and for each of its words.
const PUSH_WORK: u64 = 20;
const WORD_WORK: u64 = 2;

/// Pushes `set` with each of these items added, so that the one with the lowest cut is tried first.
fn push_each(
    set: &[u64],
    steps: &mut Vec<(i64, usize)>,
    pending: &mut Pending,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    meter.require_memory(16 * (steps.len() * set.len()) as u64)?;
    steps.sort_unstable();
    while let Some((_, item)) = steps.pop() {
        meter.spend(PUSH_WORK + WORD_WORK * set.len() as u64)?;
        bits::insert(pending.push(set), item);
    }
    Ok(())
}
