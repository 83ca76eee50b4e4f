//! The genetic algorithm's building blocks, and its printed form.

use cga_lgap::oliveira_lorena::{self, Mutation, Parameters, Schema, selection_key, trial};
use cga_lgap::*;
use proptest::prelude::*;

use crate::support::*;

fn random_schema<'a>(problem: &'a Problem, open_share: f64, stream: &mut Stream) -> Schema<'a> {
    let is_free = |gate: &_| !problem.left().contains(gate) && !problem.right().contains(gate);
    let mut gates = Vec::from_iter(problem.netlist().cells().filter(is_free));
    stream.shuffle(&mut gates);
    let genes = gates.into_iter().map(|gate| (!stream.chance(open_share)).then_some(gate));
    Schema::new(problem, genes).unwrap()
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn the_printed_mutation_takes_the_best_move_within_a_window(
        problem in small_problems(), width in 2..8_usize, seed: u64,
    ) {
        let mut stream = Stream::new(seed, 0);
        let parameters = Parameters::as_printed().with_neighbourhood_width(width);
        let mut mutation = Mutation::new(&problem, &parameters)?;
        for _ in 0..3 {
            let mut schema = random_schema(&problem, 0.0, &mut stream);
            let length = schema.genes().len();
            let start = stream.clone().below(length.saturating_sub(width) + 1);
            let pairs = (start..start + width).flat_map(|last| (start..last).map(move |first| (first, last)));
            let near = pairs.filter_map(|(first, last)| schema.two_opt(first, last));
            let least = near.map(|near| near.cost()).fold(schema.cost(), u128::min);
            prop_assert_eq!(mutation.trained_cost(&schema, &mut stream.clone())?, least);
            prop_assert_eq!(mutation.apply(&mut schema, &mut stream)?, least);
            prop_assert_eq!(schema.cost(), least);
        }
    }

    #[test]
    fn our_mutation_ends_in_a_local_optimum_of_the_same_genes(problem in small_problems(), seed: u64) {
        let mut stream = Stream::new(seed, 0);
        let before = random_schema(&problem, 0.2, &mut stream);
        let mut after = before.clone();
        let cost = Mutation::new(&problem, &Parameters::default())?.apply(&mut after, &mut stream)?;
        prop_assert!(cost <= before.cost());
        prop_assert_eq!((after.cost(), after.trained_cost()), (cost, cost));
        prop_assert!(after.genes().zip(before.genes()).all(|(a, b)| a.is_some() == b.is_some()));
        prop_assert!(before.genes().all(|gene| after.genes().any(|other| other == gene)));
    }

    #[test]
    fn the_key_favours_full_and_well_trained_individuals(f in 1..1000_u128, gap in 0..1000_u128, genes in 1..99_usize) {
        let key = selection_key(f + gap, f, genes);
        prop_assert!(selection_key(f + gap, f, genes + 1) < key && key < selection_key(f + gap, f - 1, genes));
        prop_assert_eq!(selection_key(f, f + gap, genes), 1.0 / genes as f64);
    }

    #[test]
    fn single_trials_add_up_to_the_run(as_printed: bool, seed: u64) {
        // A ring under the random nets keeps the gates in one piece, and above the column bound.
        let mut stream = Stream::new(seed, 0);
        let nets = (0..32).map(|net| [net % 20, if net < 20 { (net + 7) % 20 } else { stream.below(20) }]);
        let problem = Problem::new(&Netlist::new(20, nets)?)?;
        let parameters = if as_printed { Parameters::as_printed() } else { Parameters::default() };
        let parameters = parameters.with_trials(3).with_generations(2).with_recombinations(3);
        let options = work(1000).with_seed(seed);
        let measured = |outcome: oliveira_lorena::Outcome| {
            let found = check(&problem, outcome.best().unwrap()).unwrap();
            assert_eq!(outcome.stop(), Stop::Finished);
            ((found.tracks, found.wire_length), outcome.stats().evaluations)
        };
        let trials = [0, 1, 2].map(|number| measured(trial(&problem, &parameters, &options, number).unwrap()));
        let (best, evaluations) = measured(oliveira_lorena::solve(&problem, &parameters, &options)?);
        prop_assert_eq!(trials.iter().map(|trial| trial.0).min(), Some(best));
        prop_assert_eq!(trials.iter().map(|trial| trial.1).sum::<u64>(), evaluations);
    }
}

#[test]
fn a_trial_owes_nothing_to_the_order_given() {
    let path =
        Problem::new(&Netlist::new(40, (0..39).map(|gate| [gate, gate + 1])).unwrap()).unwrap();
    let idle = |parameters: Parameters| parameters.with_generations(0);
    let tracks =
        |outcome: Result<oliveira_lorena::Outcome, Error>| outcome.unwrap().value().unwrap();
    assert_eq!(tracks(oliveira_lorena::solve(&path, &idle(Parameters::default()), &work(50))), 2);
    assert!(tracks(oliveira_lorena::solve(&path, &idle(Parameters::as_printed()), &work(50))) > 2);
    assert!(tracks(trial(&path, &idle(Parameters::default()), &work(50), u64::MAX)) > 2);
}

#[test]
fn a_schema_of_another_problem_is_refused() {
    let [own, other] = [0, 1].map(|seed| Problem::new(&sparse(6, 3, seed)).unwrap());
    let (mut stream, usual) = (Stream::new(0, 0), Parameters::default());
    let mut schema = random_schema(&other, 0.0, &mut stream);
    let refused = Mutation::new(&own, &usual).unwrap().apply(&mut schema, &mut stream);
    assert_eq!(refused, Err(Error::ForeignSchema));
    let [left, right] = [0, 5].map(|gate| own.clone().with_boundary([gate], [0; 0]).unwrap());
    let [base, guide] = [&left, &right].map(|it| Schema::new(it, [None::<usize>; 5]).unwrap());
    assert_eq!(base.recombined(&guide).err(), Some(Error::ForeignSchema));
    assert!(Mutation::new(&own, &usual.with_neighbourhood_width(1)).is_err());
}
