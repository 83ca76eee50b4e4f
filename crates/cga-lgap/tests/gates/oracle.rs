//! The solver and its bounds against brute force.

use cga_lgap::oliveira_lorena::{self, Parameters};
use cga_lgap::*;
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn each_objective_is_solved_to_its_optimum(problem in small_problems()) {
        let best = optimum(&problem, Objective::TracksThenWire).unwrap();
        let solved = |objective| {
            let problem = problem.clone().with_objective(objective).unwrap();
            let outcome = solve(&problem, &work(100)).unwrap();
            let evidence = check_bound(&problem, outcome.lower_bound(), outcome.certificate());
            assert_eq!(evidence, Ok(expected_evidence(outcome.certificate())));
            if outcome.status() == Status::Optimal {
                let mut raised = outcome.certificate().clone();
                match objective {
                    Objective::Tracks => raised.track_bound += 1,
                    _ => raised.wire_bound += 1,
                }
                let answer = verify(&problem, 0, &raised, &work(100));
                assert!(matches!(answer, Verification::Refuted(_)));
            } else {
                let answer = verify(&problem, u64::MAX, outcome.certificate(), &work(100));
                assert!(answer.is_confirmed());
            }
            (outcome.status(), outcome.best().map(|_| verified(&problem, &outcome)))
        };
        prop_assert_eq!(solved(Objective::TracksThenWire), (Status::Optimal, Some(best)));
        let (status, found) = solved(Objective::Tracks);
        prop_assert_eq!((status, found.unwrap().0), (Status::Optimal, best.0));
        for limit in best.0.saturating_sub(1)..best.0 + 2 {
            let least = optimum(&problem, Objective::WireWithin(limit)).map(|order| order.1);
            let expected = if least.is_some() { Status::Optimal } else { Status::Infeasible };
            let (status, found) = solved(Objective::WireWithin(limit));
            prop_assert_eq!((status, found.map(|found| found.1)), (expected, least));
        }
    }

    #[test]
    fn the_genetic_algorithm_gives_legal_layouts_and_true_bounds(problem in small_problems()) {
        let best = optimum(&problem, Objective::TracksThenWire).unwrap();
        let outcome = oliveira_lorena::solve(&problem, &Parameters::default(), &work(1)).unwrap();
        let found = verified(&problem, &outcome);
        prop_assert_eq!(found, measure(problem.netlist(), outcome.best().unwrap().order()));
        prop_assert!(outcome.lower_bound() <= best.0 && outcome.certificate().wire_bound <= best.1);
    }
}

#[test]
fn relabelling_changes_no_proved_answer_and_early_bounds_stay_below_it() {
    for seed in 0..12 {
        let netlist = sparse(14, 22, seed);
        let turned = |net| netlist.cells_of(net).iter().map(|gate| gate.index() * 5 % 14);
        let mut nets: Vec<NetId> = netlist.nets().collect();
        nets.reverse();
        let other = Netlist::new(14, nets.into_iter().map(turned)).unwrap();
        let [problem, other] = [&netlist, &other].map(|netlist| Problem::new(netlist).unwrap());
        let proved = |problem| {
            let outcome = solve(problem, &work(1000)).unwrap();
            assert_eq!(outcome.status(), Status::Optimal);
            verified(problem, &outcome)
        };
        let best = proved(&problem);
        assert_eq!(best, proved(&other));
        // A narrow beam leaves the wire bound to the groups of nets.
        let early = solve(&problem, &work(4).with_memory_cap(1 << 18)).unwrap();
        assert!(early.lower_bound() <= best.0 && early.certificate().wire_bound <= best.1);
    }
}
