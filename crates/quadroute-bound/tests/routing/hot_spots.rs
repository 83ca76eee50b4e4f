//! Hot spots against a count of every window.

use std::collections::BTreeSet;

use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

/// The overflow, the tracks taken, the capacity and the nets.
type Figures = (u64, u64, u64, Vec<NetId>);

fn recount(design: &RoutingDesign, routes: &Routes, window: Window) -> Figures {
    let touches = |edge: &GridEdge| {
        let up = u32::from(edge.direction == Direction::Vertical);
        window.contains(edge.from)
            || window.contains(GridCell::new(edge.from.x + 1 - up, edge.from.y + up))
    };
    let (mut figures, mut nets) = (Figures::default(), BTreeSet::new());
    for (layer, of) in (0..).zip(design.layers()) {
        for edge in of.grid().edges().filter(touches) {
            let takes = |net: &NetId| {
                let runs = routes.layered().unwrap().net(*net).iter();
                runs.filter(|run| run.from.layer == layer)
                    .any(|run| run.edges().any(|other| other == edge))
            };
            let users: Vec<NetId> = (0..design.net_count()).map(NetId::new).filter(takes).collect();
            let used: u64 = users.iter().map(|&net| u64::from(design.tracks(net))).sum();
            let capacity = u64::from(of.grid().capacity(edge).unwrap());
            figures = (
                figures.0 + used.saturating_sub(capacity),
                figures.1 + used,
                figures.2 + capacity,
                Vec::new(),
            );
            nets.extend(users);
        }
    }
    (figures.0, figures.1, figures.2, nets.into_iter().collect())
}

fn overlap(a: Window, b: Window) -> bool {
    let (a, b) = (a.corners(), b.corners());
    (0..2).all(|axis| a[axis] <= b[axis + 2] && b[axis] <= a[axis + 2])
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn each_spot_is_the_worst_window_that_is_clear_of_those_before(
        design in layered_designs(&[[6, 5, 1], [5, 5, 3], [1, 6, 2]], 12, 4),
        size in prop::array::uniform2(prop_oneof![9 => 1..4_u32, 1 => Just(u32::MAX)]),
    ) {
        let (problem, grid) = (Problem::new(&design).unwrap(), design.grid());
        let routes = solve(&problem, &work(2)).unwrap().best().unwrap().clone();
        let spots = hot_spots(&problem, &routes, size, usize::MAX).unwrap();
        prop_assert_eq!(&hot_spots(&problem, &routes, size, 2).unwrap()[..], &spots[..spots.len().min(2)]);
        let [width, height] = [size[0].min(grid.columns()), size[1].min(grid.rows())];
        let column = |x| (0..=grid.rows() - height).map(move |y| Window::new(x, y, x + width - 1, y + height - 1));
        let mut free: Vec<Window> = (0..=grid.columns() - width).flat_map(column).collect();
        for spot in spots {
            prop_assert!(free.contains(&spot.window));
            prop_assert!(free.iter().all(|&window| recount(&design, &routes, window).0 <= spot.overflow));
            prop_assert_eq!(recount(&design, &routes, spot.window), (spot.overflow, spot.used, spot.capacity, spot.nets));
            free.retain(|&window| !overlap(window, spot.window));
        }
        prop_assert!(free.iter().all(|&window| recount(&design, &routes, window).1 == 0));
    }
}

#[test]
fn full_edges_rank_above_more_wire_with_room_and_bad_input_is_refused() {
    let mut nets = vec![vec![(0, 0), (1, 0)]; 2];
    nets.extend([vec![(4, 4), (8, 4)], vec![(4, 5), (8, 5)], vec![(5, 3), (5, 7)]]);
    let problem = problem(grid(9, 9, 2), nets);
    let routes = solve(&problem, &work(2)).unwrap().best().unwrap().clone();
    let spots = hot_spots(&problem, &routes, [2, 2], 2).unwrap();
    assert_eq!(
        Vec::from_iter(spots.iter().map(|spot| (spot.used, spot.nets.len()))),
        [(2, 2), (9, 3)]
    );
    assert_eq!(hot_spots(&problem, &routes, [0, 2], 1), Err(Error::EmptyHotSpot));
    assert!(matches!(
        hot_spots(&problem, &Routes::default(), [2, 2], 1),
        Err(Error::NetCount { .. })
    ));
}
