//! Routing designs from layers of metal and the shapes of pins.

use layout_core::Direction::{Horizontal, Vertical};
use layout_core::*;

#[test]
fn capacities_equal_a_count_of_the_tracks_that_are_free_from_middle_to_middle() {
    let mut stream = Stream::new(1, 0);
    let mut between = |low: i64, high: i64| low + stream.below((high - low) as usize) as i64;
    for round in 0..400 {
        let die = Rect::new(between(-30, 0), between(-30, 0), between(5, 40), between(5, 40));
        let tiling = Tiling::new(die, between(3, 15), between(3, 15)).unwrap();
        let tiling = tiling.with_borders((between(-40, 0), between(-40, 0)), (30, 30)).unwrap();
        let rects: [Rect; 4] = std::array::from_fn(|_| {
            let (x, y) = (between(-40, 40), between(-40, 40));
            Rect::new(x, y, x + between(1, 20), y + between(1, 20))
        });
        let sets = [(); 2].map(|()| (between(-40, -10), between(1, 5), between(10, 80)));
        let (sets, margin, way) =
            (&sets[..1 + round / 2 % 2], between(0, 3), Direction::ALL[round % 2]);
        let layer =
            MetalLayer::new("metal").with_obstructions(rects).with_wire_width(2 * margin as u64);
        let tracks =
            sets.iter().map(|set| Tracks::pitched(way, set.0, set.1, set.2 as u32).unwrap());
        let layer = tracks.fold(layer, MetalLayer::with_tracks);
        // With a free layer above, nothing is a wall.
        let above = MetalLayer::new("above").with_tracks(Tracks::per_cell(way, 1));
        let design = LayeredBuilder::new(tiling, [layer, above]).unwrap().build().unwrap();
        let (along, across) = (way as usize, 1 - way as usize);
        for edge in design.grid().edges().filter(|edge| edge.direction == way) {
            let GridCell { x, y } = edge.from;
            let [own, next] = [(x, y), (x + across as u32, y + along as u32)]
                .map(|(x, y)| tiling.area_of(Window::new(x, y, x, y)).corners());
            let (rim, middle) = (die.corners(), |of: [i64; 4]| of[along].midpoint(of[along + 2]));
            let start = if own[along] == rim[along] { rim[along] } else { middle(own) };
            let end = if next[along + 2] == rim[along + 2] { rim[along + 2] } else { middle(next) };
            let is_free = |at: &i64| {
                let top = own[across + 2] - i64::from(own[across + 2] < rim[across + 2]);
                let blocks = |of: [i64; 4]| {
                    let lies_across = (of[across] - margin..=of[across + 2] + margin).contains(at);
                    lies_across && of[along] < end && start < of[along + 2]
                };
                let is_track = |&(first, pitch, count): &(i64, i64, i64)| {
                    (0..count).any(|track| first + track * pitch == *at)
                };
                (own[across]..=top).contains(at)
                    && sets.iter().any(is_track)
                    && !rects.iter().map(Rect::corners).any(blocks)
            };
            let free = (-50..50).filter(is_free).count() as u32;
            assert_eq!(
                design.layers()[0].grid().capacity(edge),
                Some(free),
                "{edge} of {tiling:?}"
            );
        }
    }
}

/// The columns from which a pin on the lower of two horizontal layers is reached, in a row of cells
/// that are 100 wide.
fn columns(
    obstructions: [&[(i64, i64)]; 2],
    shape: (i64, i64),
    is_reached_by_via: bool,
) -> Vec<u32> {
    let layers = obstructions.map(|spans| {
        let layer = MetalLayer::new("metal").with_tracks(Tracks::per_cell(Horizontal, 10));
        layer.with_obstructions(spans.iter().map(|&(from, to)| Rect::new(from, 0, to, 100)))
    });
    let tiling = Tiling::new(Rect::new(0, 0, 500, 100), 100, 100).unwrap();
    let mut builder = LayeredBuilder::new(tiling, layers).unwrap();
    let pin = MetalPin::new([(0, Rect::new(shape.0, 40, shape.1, 50))]);
    let net =
        builder.add_net([if is_reached_by_via { pin.reached_by_via() } else { pin }]).unwrap();
    builder.build().unwrap().pins(net).flatten().map(|at| at.cell.x).collect()
}

#[test]
fn a_pin_is_reached_in_its_cells_and_along_the_free_end_of_its_track() {
    let (body, thin): (&[_], &[_]) = (&[(220, 400)], &[(245, 255)]);
    for (obstructions, shape, is_reached_by_via, expected) in [
        ([&[][..], &[]], (90, 300), false, &[0, 1, 2][..]),
        ([&[], &[]], (700, 700), false, &[4]),
        // At the side of a macro that leaves the upper layer free, or that does not.
        ([body, &[]], (210, 220), false, &[1, 2]),
        ([body, &[]], (210, 220), true, &[2]),
        ([body, body], (210, 220), true, &[1]),
        ([body, body], (220, 230), false, &[1]),
        ([body, body], (210, 380), false, &[1, 2, 3]),
        ([body, body], (310, 320), false, &[3]),
        // On either side of a wall through the middle of one cell.
        ([thin, thin], (210, 220), false, &[1]),
        ([thin, thin], (280, 290), false, &[3]),
    ] {
        assert_eq!(columns(obstructions, shape, is_reached_by_via), expected, "{shape:?}");
    }
}

#[test]
fn a_derating_rounds_down_on_each_layer_before_they_are_summed() {
    let layers = [19, 19, 3]
        .map(|count| MetalLayer::new("metal").with_tracks(Tracks::per_cell(Vertical, count)));
    let tiling = Tiling::new(Rect::new(0, 0, 2, 2), 1, 1).unwrap();
    let design = LayeredBuilder::new(tiling, layers).unwrap().build().unwrap().without_layers();
    let tracks = |shares: [f64; 3]| {
        let derated = design.derated(|layer| Derating::new(shares[layer as usize]).unwrap());
        derated.grid().default_capacity(Vertical)
    };
    assert_eq!([[0.9; 3], [0.0, 0.5, 1.0], [1.0; 3]].map(tracks), [3, 28, 0].map(Some));
    // In floats, 10 x (1 - 0.9) is below 1, and 100 x (1 - 0.55) below 45.
    assert_eq!(
        [(0.9, 20), (0.55, 100)].map(|(share, of)| Derating::new(share).unwrap().kept(of)),
        [2, 45]
    );
    assert!([-0.1, 1.1, f64::NAN].iter().all(|&share| Derating::new(share).is_err()));
}

#[test]
fn a_placement_can_keep_its_weights_as_tracks() {
    let placed = |weight| {
        let nets =
            [BlockNet::new([0, 1]).with_weight(weight), BlockNet::new([0, 1]).with_weight(0)];
        let blocks = [Block::rectangle(2, 2).unwrap(), Block::rectangle(2, 2).unwrap()];
        BlockDesign::new(blocks).unwrap().with_nets([], nets).unwrap()
    };
    let (die, placement) =
        (Rect::new(0, 0, 8, 8), Placement::new([(0, 0), (4, 4)].map(PlacedBlock::at)));
    let mut flat = RoutingBuilder::new(die, 1, 1).unwrap();
    flat.add_placement(&placed(7), &placement).unwrap();
    flat.add_weighted_placement(&placed(7), &placement).unwrap();
    let refused = flat.add_weighted_placement(&placed(1025), &placement);
    assert_eq!(refused, Err(RoutingError::NetWeight { net: NetId::new(0), weight: 1025 }));
    let mut layered = LayeredBuilder::new(*flat.tiling(), [MetalLayer::new("metal")]).unwrap();
    layered.add_placement(&placed(7), &placement, 0).unwrap();
    assert_eq!(layered.add_placement(&placed(7), &placement, 1), Err(RoutingError::Layer(1)));
    let tracks = |of: RoutingDesign| {
        (0..of.net_count()).map(|net| of.tracks(NetId::new(net))).collect::<Vec<_>>()
    };
    assert_eq!(
        [flat.build(), layered.build()].map(|of| tracks(of.unwrap())),
        [vec![1, 1, 7, 1], vec![7, 1]]
    );
}

#[test]
fn impossible_layers_and_weights_are_refused() {
    let start = |side: i64, layers: Vec<MetalLayer>| {
        LayeredBuilder::new(Tiling::new(Rect::new(0, 0, side, side), 1, 1).unwrap(), layers)
    };
    let layer = MetalLayer::new("metal").with_tracks(Tracks::per_cell(Vertical, 1));
    let everywhere = Rect::new(i64::MIN, i64::MIN, i64::MAX, i64::MAX);
    let covered = layer.clone().with_obstructions([everywhere; 200]).with_wire_width(u64::MAX);
    assert_eq!(start(4, vec![]).err(), Some(RoutingError::Layer(0)));
    assert!(matches!(start(4, vec![layer.clone(); 33]), Err(RoutingError::TooMany { .. })));
    assert!(matches!(start(1000, vec![covered.clone()]), Err(RoutingError::TooMany { .. })));
    assert!(matches!(start(1 << 20, vec![covered]), Err(RoutingError::GridTooLarge { .. })));
    let mut vast = start(1 << 20, vec![layer]).unwrap();
    let refused = vast.add_net([MetalPin::new([(0, everywhere)])]);
    assert!(matches!(refused, Err(RoutingError::TooMany { .. })));
    let net = vast.add_net_in_cells([[(0, 0, 0)]]).unwrap();
    let design = vast.build().unwrap();
    assert!(matches!(design.clone().with_tracks([(net, 0)]), Err(RoutingError::NetWeight { .. })));
    assert!(matches!(
        design.with_priorities([(NetId::new(1), 2)]),
        Err(RoutingError::UnknownNet(_))
    ));
}
