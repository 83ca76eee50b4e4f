//! Asking again: the session, and the hint.

use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

type Pins = Vec<Vec<(u32, u32, u32)>>;

#[derive(Clone, Debug)]
enum Step {
    Move(usize, Pins),
    Add(Pins),
    Remove(usize),
    Demand(usize, u32, u32),
    Freeze(usize, bool),
    /// With this much work.
    Ask(u64),
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    use prop::collection::vec;
    let (net, pins) = (0..14_usize, vec(vec((0..6_u32, 0..5_u32, 0..3_u32), 0..3), 0..4));
    let step = prop_oneof![
        3 => (net.clone(), pins.clone()).prop_map(|(net, pins)| Step::Move(net, pins)),
        2 => pins.prop_map(Step::Add),
        1 => net.clone().prop_map(Step::Remove),
        1 => (net.clone(), 0..4_u32, 1..4_u32).prop_map(|(net, tracks, priority)| Step::Demand(net, tracks, priority)),
        2 => (net, prop::bool::weighted(0.8)).prop_map(|(net, is_frozen)| Step::Freeze(net, is_frozen)),
        4 => prop_oneof![0..150_000_u64, Just(2_000_000)].prop_map(Step::Ask),
    ];
    vec(step, 0..25)
}

fn routes_of(session: &Session) -> Vec<Option<Vec<LayerSegment>>> {
    (0..session.design().net_count()).map(|net| session.route(NetId::new(net))).collect()
}

/// Asks, and has the checkers confirm the answer.
fn ask(session: &mut Session, options: &Options) -> Assessment {
    let (answer, problem) =
        (session.verdict(options).unwrap(), Problem::new(&session.design()).unwrap());
    assert_eq!(
        check_bound(&problem, answer.lower_bound, &answer.certificate),
        Ok(Evidence::Verified)
    );
    let measures = session.routes().map(|routes| check(&problem, &routes).unwrap());
    assert_eq!(
        measures.map(|it| (it.overflow.unwrap(), it.score)),
        answer.overflow.zip(answer.score)
    );
    assert_eq!(answer.verdict, Verdict::new(answer.lower_bound, answer.overflow));
    answer
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn every_answer_is_true_of_the_design_as_it_is_now(
        design in layered_designs(&[[6, 5, 3]], 12, 4),
        is_flat: bool,
        steps in steps(),
    ) {
        let design = if is_flat { design.without_layers() } else { design };
        let pins = |pins: Pins| pins.into_iter().map(move |pin| {
            pin.into_iter().map(|(x, y, layer)| LayerCell::new(x, y, if is_flat { 0 } else { layer })).collect::<RoutingPin>()
        });
        let mut session = Session::new(&Problem::new(&design).unwrap()).unwrap();
        let mut frozen = std::collections::BTreeSet::new();
        for step in steps.into_iter().chain([Step::Ask(5_000_000)]) {
            let (before, routes) = (session.design(), routes_of(&session));
            let result = match step {
                Step::Move(net, new) => session.move_net(NetId::new(net), pins(new)),
                Step::Add(new) => session.add_net(pins(new)).map(|net| assert_eq!(net.index(), before.net_count())),
                Step::Remove(net) => session.remove_net(NetId::new(net)),
                Step::Demand(net, tracks, priority) => session.set_demand(NetId::new(net), tracks, priority),
                Step::Freeze(net, true) => session.freeze(NetId::new(net)).map(|()| frozen.extend([net])),
                Step::Freeze(net, false) => session.unfreeze(NetId::new(net)).map(|()| frozen.retain(|&other| other != net)),
                Step::Ask(work) => {
                    let answer = ask(&mut session, &Options::default().with_work(work));
                    for (net, (old, new)) in routes.iter().zip(routes_of(&session)).enumerate().filter(|(_, (old, _))| old.is_some()) {
                        prop_assert_eq!(*old != new, answer.rerouted.contains(&NetId::new(net)));
                        prop_assert!(*old == new || !frozen.contains(&net));
                    }
                    Ok(())
                }
            };
            prop_assert!(result.is_ok() || (session.design(), routes_of(&session)) == (before, routes));
        }
        prop_assert!(session.routes().is_some());
    }
}

fn tight() -> (Problem, Vec<Net>) {
    let grid = grid(24, 20, 12);
    let nets = local_nets(&grid, 600, 7, 3);
    (problem(grid, nets.clone()), nets)
}

/// The net's pins, mirrored from left to right.
fn mirrored(net: &Net) -> Net {
    net.iter().map(|&(x, y)| (23 - x, y)).collect()
}

#[test]
fn few_nets_give_way_to_those_that_move_and_the_same_calls_give_the_same_answers() {
    let (problem, nets) = tight();
    let run = || {
        let mut session = Session::new(&problem).unwrap();
        assert_eq!(ask(&mut session, &work(200)).verdict, Verdict::Routable);
        assert_eq!(ask(&mut session, &work(200)).rerouted, []);
        (0..20).for_each(|net| session.move_net(NetId::new(net), mirrored(&nets[net])).unwrap());
        assert_eq!((session.routes(), session.route(NetId::new(0))), (None, None));
        (ask(&mut session, &work(200)), session.routes())
    };
    let (answer, routes) = run();
    assert!(
        answer.verdict == Verdict::Routable && (20..=40).contains(&answer.rerouted.len()),
        "{answer:?}"
    );
    assert_eq!(run(), (answer, routes));
}

#[test]
fn a_repair_that_is_stopped_at_any_point_goes_on_in_the_next_call() {
    let (problem, nets) = tight();
    let mut session = Session::new(&problem).unwrap();
    ask(&mut session, &work(200));
    for (net, pins) in nets.iter().enumerate().take(60) {
        session.move_net(NetId::new(net), mirrored(pins)).unwrap();
        session.set_demand(NetId::new(net), 1 + u32::from(net % 20 == 0), 1).unwrap();
    }
    assert_eq!(ask(&mut session, &work(0)).overflow, None);
    (1..20).for_each(|step| drop(ask(&mut session, &Options::default().with_work(30_000 * step))));
    assert_eq!(ask(&mut session, &work(400)).verdict, Verdict::Routable);
}

#[test]
fn a_cut_is_kept_while_it_is_overfull_and_needs_no_new_search() {
    let mut session = Session::new(&problem(grid(4, 1, 2), vec![vec![(0, 0), (1, 0)]; 4])).unwrap();
    assert_eq!(ask(&mut session, &work(9)).lower_bound, 2);
    session.remove_net(NetId::new(0)).unwrap();
    assert_eq!(ask(&mut session, &work(0)).lower_bound, 1);
    session.move_net(NetId::new(1), [(2, 0), (3, 0)]).unwrap();
    assert_eq!(ask(&mut session, &work(9)).verdict, Verdict::Routable);
}

#[test]
fn a_bad_change_names_its_net() {
    let problem = problem(grid(4, 4, 1), [vec![], vec![(0, 0), (3, 0)]]);
    let (mut session, net, cell) =
        (Session::new(&problem).unwrap(), NetId::new(1), GridCell::new(4, 0));
    assert_eq!(session.move_net(net, [cell]), Err(RoutingError::OutsideGrid { net, cell }.into()));
    assert_eq!(session.move_net(net, [(0, 0, 1)]), Err(RoutingError::Layer(1).into()));
    assert_eq!(
        session.set_demand(net, 0, 1),
        Err(RoutingError::NetWeight { net, weight: 0 }.into())
    );
    assert_eq!(session.freeze(NetId::new(2)), Err(Error::UnknownNet(NetId::new(2))));
    let by_density = problem.with_objective(Objective::Density).unwrap();
    assert_eq!(Session::new(&by_density).err(), Some(Error::SessionWithoutOverflow));
}

#[test]
fn a_hint_is_kept_however_long_the_run_may_be() {
    let (before, mut nets) = tight();
    let hint = solve(&before, &work(200).with_target(0)).unwrap().best().unwrap().clone();
    nets[..20].iter_mut().for_each(|net| *net = mirrored(net));
    let after = problem(before.design().grid().clone(), nets).with_hint(hint.clone());
    for lanes in [1, 2, 5] {
        let outcome = solve(&after, &work(2000).with_lanes(lanes)).unwrap();
        let changed =
            outcome.best().unwrap().nets().zip(hint.nets()).filter(|(new, old)| new != old);
        assert_eq!((verified(&after, &outcome).0, outcome.stop()), (0, Stop::Finished));
        assert!((20..=40).contains(&changed.count()));
    }
}
