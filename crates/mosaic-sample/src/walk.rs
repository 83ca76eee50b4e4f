//! The walk that sampling, ranking and listing share: a floorplan as a series of yes-or-no answers,
//! each with the exact share of the remaining floorplans that answer yes.

use std::hint::select_unpredictable;

use crate::Label;
use crate::random::Odds;

/// The floorplans with `p` horizontal and `q` vertical segments, `a + 1` faces on the north side
/// and `b + 1` on the west side. It is never an empty set.
///
/// Each number is at most `MAX_FACES + 1`, so a product of five stays below 2^127.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub p: u64,
    pub q: u64,
    pub a: u64,
    pub b: u64,
}

/// What is asked about the label with index `label`, in removal order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Question {
    /// Is the face removed upward?
    IsUp { label: usize },
    /// Does it cover more than `faces` faces?
    CoversMore { label: usize, faces: u32 },
}

fn wide(x: u64, y: u64) -> u128 {
    u128::from(x) * u128::from(y)
}

impl State {
    /// The factor D of the count: see `docs/mosaic-sample.md`.
    pub const fn d(self) -> u64 {
        self.a * (self.p - self.b) + self.b * self.q
    }

    /// The factor G of the count of those floorplans whose first face is removed upward.
    #[inline]
    fn g(self) -> u128 {
        let Self { p, q, a, b } = self;
        wide((b + 1) * (q - a), a * p + p + q) + wide(a * (a + 1), p * (p + 1))
    }

    /// The count with one horizontal segment made vertical, over this count.
    pub fn growth(self) -> Odds {
        let Self { p, q, a, b } = self;
        let next = Self { p: p - 1, q: q + 1, a, b };
        Odds {
            yes: wide(next.d(), p * (p + 1)) * u128::from(p - b),
            all: wide(self.d(), (q + 1) * (q + 2)) * u128::from(q + 1 - a),
        }
    }

    /// The same floorplans mirrored in the diagonal, unless `keep`. Which it is, is a coin toss.
    #[inline]
    fn transposed_unless(self, keep: bool) -> Self {
        let Self { p, q, a, b } = self;
        let pick = |x, y| select_unpredictable(keep, x, y);
        Self { p: pick(p, q), q: pick(q, p), a: pick(a, b), b: pick(b, a) }
    }

    /// The labels, in removal order, of the floorplan that `answer` describes. It must never give
    /// an answer that has probability 0.
    #[inline]
    pub fn walk(mut self, mut answer: impl FnMut(Question, Odds) -> bool) -> Vec<Label> {
        let segments = self.p + self.q;
        let mut labels = Vec::with_capacity(segments as usize);
        for (label, m) in (1..=segments).rev().enumerate() {
            let Self { p, q, a, b } = self;
            let up = if p == 0 || q == 0 {
                q == 0
            } else {
                let all = wide((a + 1) * (b + 1), self.d()) * u128::from(m);
                answer(Question::IsUp { label }, Odds { yes: self.g() * u128::from(b), all })
            };
            // A leftward removal is an upward one in the mirror.
            let mut state = self.transposed_unless(up);
            let (mut faces, mut g) = (1, state.g());
            while state.a < state.q {
                let wider = Self { a: state.a + 1, ..state };
                let wider_g = wider.g();
                let odds = Odds {
                    yes: wider_g * u128::from(state.q - state.a),
                    all: g * u128::from(m - state.a - 1),
                };
                if !answer(Question::CoversMore { label, faces }, odds) {
                    break;
                }
                (state, g, faces) = (wider, wider_g, faces + 1);
            }
            labels.push(select_unpredictable(up, Label::Up(faces), Label::Left(faces)));
            self = Self { p: state.p - 1, b: state.b - 1, ..state }.transposed_unless(up);
        }
        labels
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::yamanaka_nakano::count_by_sides;

    /// The count by the paper's lemma, which shares no formula with the walk.
    fn count(State { p, q, a, b }: State) -> BigUint {
        count_by_sides((p + q + 1) as usize, a as usize + 1, b as usize + 1, q as usize).unwrap()
    }

    fn states(most: u64) -> impl Iterator<Item = State> {
        let segments = (1..=most).flat_map(move |p| (1..=most).map(move |q| (p, q)));
        segments
            .flat_map(|(p, q)| {
                (0..=q).flat_map(move |a| (0..=p).map(move |b| State { p, q, a, b }))
            })
            .filter(|state| state.a + state.b > 0)
    }

    #[test]
    fn every_step_has_the_exact_share_of_the_counts() {
        for state in states(8) {
            let State { p, q, a, b } = state;
            for up in [true, false] {
                // How many floorplans have this kind of first label, covering over `faces` faces.
                let covering_over = |faces: u32| -> BigUint {
                    let (faces, mut total) = (u64::from(faces), BigUint::ZERO);
                    if up && b > 0 {
                        (a + faces..=q)
                            .for_each(|a| total += count(State { p: p - 1, q, a, b: b - 1 }));
                    } else if !up && a > 0 {
                        (b + faces..=p)
                            .for_each(|b| total += count(State { p, q: q - 1, a: a - 1, b }));
                    }
                    total
                };
                if covering_over(0) == BigUint::ZERO {
                    continue;
                }
                state.walk(|question, odds| {
                    let (part, whole, reply) = match question {
                        Question::IsUp { label: 0 } if up => (covering_over(0), count(state), up),
                        Question::IsUp { label: 0 } => {
                            (count(state) - covering_over(0), count(state), up)
                        }
                        Question::CoversMore { label: 0, faces } => {
                            (covering_over(faces), covering_over(faces - 1), odds.yes > 0)
                        }
                        _ => return odds.yes > 0,
                    };
                    assert_eq!(part * odds.all, whole * odds.yes, "{state:?} {question:?}");
                    reply
                });
            }
        }
    }

    #[test]
    fn growth_is_the_exact_ratio_of_the_counts_and_falls() {
        let can_grow = |state: State| state.p > state.b.max(1);
        for state in states(9).filter(|&state| can_grow(state)) {
            let (odds, next) = (state.growth(), State { p: state.p - 1, q: state.q + 1, ..state });
            assert_eq!(count(next) * odds.all, count(state) * odds.yes, "{state:?}");
            if can_grow(next) {
                assert!(next.growth().yes * odds.all < odds.yes * next.growth().all, "{state:?}");
            }
        }
    }

    #[test]
    fn the_largest_states_leave_a_spare_bit() {
        let m = crate::MAX_FACES as u128 + 3;
        assert!(m.pow(5) < 1 << 126);
    }
}
