//! The one search that the checkers of rows and gate matrices share. It knows no pruning rule.

use super::Meter;
use crate::Stop;
use crate::collections::Memo;

/// The work of setting up a search, and of looking a set up: in all, and for each of its words.
const SET_UP_WORK: u64 = 1000;
const LOOK_UP_WORK: u64 = 60;
const WORD_WORK: u64 = 3;
/// The work that each part gets in the first round, and the factor from each round to the next.
const FIRST_QUOTA: u64 = 1 << 16;
const QUOTA_GROWTH: u64 = 4;

/// The sets that a search has reached and not yet expanded, each of the same number of words.
#[derive(Debug)]
pub struct Pending(Vec<u64>);

impl Pending {
    /// Adds a set, and returns the copy. The last to be added is expanded first.
    #[inline]
    pub fn push(&mut self, set: &[u64]) -> &mut [u64] {
        let start = self.0.len();
        self.0.extend_from_slice(set);
        &mut self.0[start..]
    }
}

/// Whether a goal can be reached from the empty bit set of `words` words.
///
/// `expand` says whether a set is a goal, and otherwise pushes the larger sets that follow it. The
/// sets seen are kept in up to half of the meter's memory cap. One that is forgotten is expanded
/// again, which costs only time.
///
/// # Errors
/// The meter said to stop.
pub fn reaches_goal(
    words: usize,
    meter: &mut Meter<'_>,
    mut expand: impl FnMut(&[u64], &mut Pending, &mut Meter<'_>) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    meter.spend(SET_UP_WORK)?;
    let mut set = vec![0; words.max(1)];
    let (mut seen, mut pending) =
        (Memo::new(set.len(), meter.memory_cap() / 2), Pending(set.clone()));
    while let Some(start) = pending.0.len().checked_sub(set.len()) {
        set.copy_from_slice(&pending.0[start..]);
        pending.0.truncate(start);
        meter.spend(LOOK_UP_WORK + WORD_WORK * words as u64)?;
        if seen.get(&set).is_none() {
            seen.insert(&set, 0);
            if expand(&set[..words], &mut pending, meter)? {
                return Ok(true);
            }
            // The list may double before the next look at it.
            meter.require_memory(16 * pending.0.len() as u64)?;
        }
    }
    Ok(false)
}

/// Whether `fits` holds for every part.
///
/// One part may take very long to fit while another fails at once. So they take turns, and each
/// round starts the unsettled ones afresh with more work.
///
/// # Errors
/// The meter said to stop.
pub fn all_fit<P>(
    mut parts: Vec<P>,
    meter: &mut Meter<'_>,
    mut fits: impl FnMut(&P, &mut Meter<'_>) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    let mut quota = FIRST_QUOTA;
    while parts.len() > 1 {
        for part in std::mem::take(&mut parts) {
            match meter.within(quota, |meter| fits(&part, meter))? {
                Some(true) => {}
                Some(false) => return Ok(false),
                None => parts.push(part),
            }
        }
        quota = quota.saturating_mul(QUOTA_GROWTH);
    }
    parts.first().map_or(Ok(true), |last| fits(last, meter))
}

/// For each of `count` nodes, the least node that `links` connect it to.
pub fn components(count: usize, links: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut parents: Vec<usize> = (0..count).collect();
    for (a, b) in links {
        let [a, b] = [a, b].map(|mut node| {
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        });
        parents[a.max(b)] = a.min(b);
    }
    // A parent is never above its child, so it already points at the root.
    (0..count).for_each(|node| parents[node] = parents[parents[node]]);
    parents
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reachable_set_is_expanded_once() {
        let mut expanded = 0;
        let reached = reaches_goal(1, &mut Meter::unlimited(), |set, pending, _| {
            expanded += 1;
            (0..10).for_each(|member| pending.push(set)[0] |= 1 << member);
            Ok(set[0] >= 1 << 10)
        });
        assert_eq!((reached, expanded), (Ok(false), 1 << 10));
    }

    #[test]
    fn a_part_that_never_ends_does_not_hide_one_that_fails() {
        let fits = |&(work, fits): &(u64, bool), meter: &mut Meter<'_>| {
            (0..work).try_for_each(|_| meter.spend(1000)).map(|()| fits)
        };
        let all = |parts| all_fit(parts, &mut Meter::unlimited(), fits);
        assert_eq!(all(vec![(u64::MAX, true), (1, true), (5000, false)]), Ok(false));
        assert_eq!(all(vec![(9000, true), (1, true), (5000, true)]), Ok(true));
    }

    #[test]
    fn components_are_named_by_their_least_node() {
        assert_eq!(components(6, [(5, 3), (4, 2), (3, 1)].into_iter()), [0, 1, 2, 1, 2, 1]);
    }
}
