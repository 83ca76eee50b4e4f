//! `verify` confirms what is true, refutes what is false, and keeps to its budget.

use std::ops::ControlFlow;

use cga_lgap::*;
use proptest::prelude::*;

use crate::support::*;

fn track_claim(tracks: u64, argument: TrackArgument) -> Certificate {
    let mut certificate = Certificate::default();
    (certificate.track_bound, certificate.track_argument) = (tracks, argument);
    certificate
}

fn wire_claim(wire: u64, tracks: u64, groups: Vec<WireGroup>) -> Certificate {
    let mut certificate = Certificate::default();
    (certificate.wire_bound, certificate.wire_argument) = (wire, WireArgument::Search);
    (certificate.wire_tracks, certificate.wire_groups) = (Some(tracks), groups);
    certificate
}

/// Whether the certificate is confirmed. It must be settled one way or the other.
fn holds(problem: &Problem, certificate: &Certificate) -> bool {
    let answer = verify(problem, 0, certificate, &work(1000));
    assert!(!matches!(answer, Verification::Unfinished(_)), "{answer}");
    assert!(check_bound(problem, 0, certificate).is_ok() || !answer.is_confirmed());
    answer.is_confirmed()
}

/// Lists of nets. Most are disjoint, and some are empty, repeat a net or name one that is not there.
fn hostile_groups() -> impl Strategy<Value = Vec<Vec<NetId>>> {
    let disjoint =
        (prop::collection::vec(0..10_usize, 0..12), 1..10_usize).prop_map(|(owners, count)| {
            let group = |group| {
                (0..owners.len()).filter(|&net| owners[net] == group).map(NetId::new).collect()
            };
            (0..count).map(group).filter(|nets: &Vec<NetId>| !nets.is_empty()).collect()
        });
    let net = prop_oneof![30 => 0..12_usize, 1 => Just(u32::MAX as usize)].prop_map(NetId::new);
    prop_oneof![4 => disjoint, 1 => prop::collection::vec(prop::collection::vec(net, 0..3), 0..5)]
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn a_search_is_confirmed_up_to_the_optimum_and_no_further(problem in small_problems()) {
        let tracks = optimum(&problem, Objective::Tracks).unwrap().0;
        prop_assert!(holds(&problem, &track_claim(tracks, TrackArgument::Search)));
        prop_assert!(!holds(&problem, &track_claim(tracks + 1, TrackArgument::Search)));
        for limit in [tracks, tracks + 1, u64::MAX] {
            let wire = optimum(&problem, Objective::WireWithin(limit)).unwrap().1;
            prop_assert!(holds(&problem, &wire_claim(wire, limit, Vec::new())));
            prop_assert!(!holds(&problem, &wire_claim(wire + 1, limit, Vec::new())));
        }
    }

    #[test]
    fn no_hostile_certificate_proves_more_than_the_optimum(
        problem in small_problems(),
        lists in prop::collection::vec(hostile_groups(), 20),
        crossings in prop::array::uniform10(prop_oneof![9 => 0..4_u64, 1 => Just(u64::MAX)]),
        excess in prop_oneof![9 => Just(1), 1 => Just(u64::MAX)],
    ) {
        let (tracks, wire) = optimum(&problem, Objective::TracksThenWire).unwrap();
        let [more_tracks, more_wire] = [tracks, wire].map(|least| least.saturating_add(excess));
        for groups in lists {
            for argument in [TrackArgument::MinorSearch, TrackArgument::MinorDegree, TrackArgument::Tree] {
                prop_assert!(!holds(&problem, &track_claim(more_tracks, argument(groups.clone()))));
            }
            let (rows, columns) = groups.split_at(groups.len() / 2);
            for mesh in [[rows.to_vec(), columns.to_vec()], [groups.clone(), groups.clone()]] {
                prop_assert!(!holds(&problem, &track_claim(more_tracks, TrackArgument::Mesh(mesh))));
            }
            // False aids must neither prove more nor lose the true bound.
            let mut aided = track_claim(more_tracks, TrackArgument::Search);
            let cycle = |nets: &Vec<NetId>| nets.iter().zip(nets.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]).collect();
            aided.symmetries = groups.iter().map(cycle).collect();
            aided.symmetries.push(rows.iter().flatten().zip(columns.iter().flatten()).map(|(&a, &b)| [a, b]).collect());
            aided.clique = groups.first().cloned().unwrap_or_default();
            prop_assert!(!holds(&problem, &aided));
            aided.track_bound = tracks;
            prop_assert!(holds(&problem, &aided));
            let groups = groups.into_iter().zip(crossings);
            let groups = groups.map(|(nets, crossings)| WireGroup { nets, crossings }).collect();
            prop_assert!(!holds(&problem, &wire_claim(more_wire, tracks, groups)));
        }
    }
}

#[test]
fn bounds_from_minors_and_groups_are_confirmed() {
    let (mut minors, mut grouped) = (0, 0);
    for seed in 0..6 {
        let problem = Problem::new(&sparse(80, 90, seed)).unwrap();
        let outcome = solve(&problem, &work(40)).unwrap();
        verified(&problem, &outcome);
        let mut certificate = outcome.certificate().clone();
        minors += usize::from(matches!(certificate.track_argument, TrackArgument::MinorSearch(_)));
        grouped += usize::from(certificate.wire_groups.len() > 1);
        // Without its groups, so large a matrix leaves nothing to replay.
        certificate.wire_groups.clear();
        let answer = verify(&problem, 0, &certificate, &work(1000));
        assert_eq!(answer, Verification::Unfinished(Stop::Finished));
    }
    assert!(minors > 0 && grouped > 0, "{minors} {grouped}");
}

#[test]
fn check_bound_refuses_what_is_plainly_absurd() {
    let problem = hard();
    let refusal = |certificate| check_bound(&problem, 0, &certificate).unwrap_err();
    let two_nets = TrackArgument::MinorSearch(vec![vec![0.into()], vec![1.into()]]);
    let twice = vec![WireGroup { nets: vec![0.into()], crossings: 9 }; 2];
    assert!(matches!(refusal(track_claim(20, two_nets)), Error::Overstated { claimed: 20, .. }));
    assert!(matches!(refusal(track_claim(110, TrackArgument::Search)), Error::Overstated { .. }));
    assert!(matches!(refusal(wire_claim(60 * 110 + 1, 0, vec![])), Error::Overstated { .. }));
    assert!(matches!(refusal(wire_claim(1000, 0, twice[..1].to_vec())), Error::Unproved { .. }));
    assert!(matches!(refusal(wire_claim(1, 0, twice)), Error::Certificate(_)));
}

#[test]
fn a_claim_that_is_too_hard_ends_with_its_limits() {
    let tracks =
        (Problem::new(&sparse(300, 400, 1)).unwrap(), track_claim(80, TrackArgument::Search));
    let wire = (hard(), wire_claim(1500, u64::MAX, Vec::new()));
    for (problem, certificate) in [&tracks, &wire] {
        let stopped =
            verify_with(problem, 0, certificate, &work(1000), |progress: &Progress<'_>| {
                if progress.work > 5_000_000 {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
        assert_eq!(stopped, Verification::Unfinished(Stop::Interrupted));
        for millions in [0, 10] {
            let answer = verify(problem, 0, certificate, &work(millions).with_memory_cap(0));
            assert_eq!(answer, Verification::Unfinished(Stop::WorkLimit));
        }
    }
    let capped = verify(&wire.0, 0, &wire.1, &work(10_000).with_memory_cap(0));
    assert_eq!(capped, Verification::Unfinished(Stop::MemoryLimit));
}
