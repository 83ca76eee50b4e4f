//! Routing designs from dies, tracks, blockages and placements.

use layout_core::*;

#[test]
fn capacities_equal_a_count_of_the_free_tracks() {
    let mut stream = Stream::new(1, 0);
    let mut between = |low: i64, high: i64| low + stream.below((high - low) as usize) as i64;
    for _ in 0..300 {
        let die = Rect::new(between(-30, 0), between(-30, 0), between(5, 40), between(5, 40));
        let mut builder = RoutingBuilder::new(die, between(3, 15), between(3, 15)).unwrap();
        let rects: [Rect; 4] = std::array::from_fn(|_| {
            let (x, y) = (between(-40, 40), between(-40, 40));
            Rect::new(x, y, x + between(1, 30), y + between(1, 30))
        });
        let (first, pitch, count) = (between(-40, -10), between(1, 5), between(10, 80));
        for way in Direction::ALL {
            let tracks = Tracks::pitched(way, first, pitch, count as u32).unwrap();
            builder.add_tracks(tracks, [rects[way as usize]]);
        }
        rects[2..].iter().for_each(|&rect| builder.add_blockage(rect));
        let design = builder.build().unwrap();
        for edge @ GridEdge { from, direction } in design.grid().edges() {
            let area = design.tiling().area_of(Window::new(from.x, from.y, from.x, from.y));
            let is_free = |at: &i64| {
                let (x, y) = [(area.x1(), *at), (*at, area.y1())][direction as usize];
                let cell = design.tiling().cell_at(Point::new(x, y));
                let covers = |r: &Rect| r.x0() <= x && x <= r.x1() && r.y0() <= y && y <= r.y1();
                let in_line =
                    |cell: GridCell| [cell.y == from.y, cell.x == from.x][direction as usize];
                cell.is_some_and(in_line)
                    && !rects[2..].iter().chain([&rects[direction as usize]]).any(covers)
            };
            let free = (0..count).map(|track| first + track * pitch).filter(is_free).count();
            assert_eq!(design.grid().capacity(edge), Some(free as u32), "{edge} of {die:?}");
        }
    }
}

#[test]
fn pins_on_the_rim_of_an_uneven_die_have_cells_and_those_beyond_are_refused() {
    let mut builder = RoutingBuilder::new(Rect::new(-25, -25, 10, 10), 10, 10).unwrap();
    assert!(matches!(builder.add_net([(0, 0), (11, 0)]), Err(RoutingError::OutsideDie { .. })));
    assert!(matches!(builder.add_net([(i64::MIN, 0)]), Err(RoutingError::OutsideDie { .. })));
    let net = builder.add_net([(10, 10), (-25, -25), (-16, -16), (-15, -16)]).unwrap();
    let design = builder.build().unwrap();
    assert_eq!(design.net_count(), 1);
    assert_eq!(design.net(net), [(0, 0), (1, 0), (2, 2)].map(GridCell::from));
}

#[test]
fn impossible_grids_are_refused() {
    let start = |side: i64, step| RoutingBuilder::new(Rect::new(0, 0, side, side), step, step);
    assert_eq!(start(0, 1).err(), Some(RoutingError::Die));
    assert_eq!(start(i64::MAX, 1).err(), Some(RoutingError::Die));
    assert_eq!(start(9, 0).err(), Some(RoutingError::Step(0)));
    let mut blocked = start(1 << 20, 1).unwrap();
    blocked.add_blockage(Rect::new(0, 0, 5, 5));
    assert_eq!(blocked.clone().build().err(), Some(RoutingError::NoCapacities));
    blocked.add_tracks(Tracks::per_cell(Direction::Vertical, 1), []);
    assert!(matches!(blocked.build(), Err(RoutingError::GridTooLarge { .. })));
}

#[test]
fn a_placement_gives_each_pin_the_cell_that_it_lies_in() {
    // A pin 15 right of and 5 above the centre of a 40 x 20 block, whose corner is at (10, 30).
    let pin = BlockPin::Block(BlockId::new(0), PinOffset::FromCorner(Point::new(35, 15)));
    let blocks = [Block::rectangle(40, 20).unwrap(), Block::soft(200, 0.25, 4.0).unwrap()];
    let nets = [
        BlockNet::new([pin]).with_weight(3),
        BlockNet::new([1]),
        BlockNet::new([PadId::new(0)]),
        BlockNet::new([BlockPin::from(0), PadId::new(1).into()]),
    ];
    let pads = [Pad::new((-50, 500)), Pad::new((99, 7))];
    let design = BlockDesign::new(blocks).unwrap().with_nets(pads, nets).unwrap();
    let cells = |die: Rect, placed: &[PlacedBlock]| {
        let mut builder = RoutingBuilder::new(die, 1, 1)?;
        builder.add_placement(&design, &placed.iter().copied().collect())?;
        let routing = builder.build()?;
        let pins = routing.nets().map(|net| net.iter().map(|cell| (cell.x, cell.y)).collect());
        Ok::<Vec<Vec<_>>, RoutingError>(pins.collect())
    };
    let (die, hard) = (Rect::new(0, 0, 100, 100), PlacedBlock::at((10, 30)));
    let soft = PlacedBlock::at((60, 0)).with_soft_width(20);
    for (turn, pin, centre) in [
        (Orientation::N, (45, 45), (30, 40)),
        (Orientation::S, (15, 35), (30, 40)),
        (Orientation::W, (15, 65), (20, 50)),
        (Orientation::E, (25, 35), (20, 50)),
        (Orientation::FN, (15, 45), (30, 40)),
        (Orientation::FS, (45, 35), (30, 40)),
    ] {
        let expected = vec![vec![pin], vec![(70, 5)], vec![(0, 99)], vec![centre, (99, 7)]];
        assert_eq!(cells(die, &[hard.with_orientation(turn), soft]), Ok(expected), "{turn:?}");
    }
    assert!(matches!(cells(die, &[hard]), Err(RoutingError::Placement(_))));
    let outside = RoutingError::OutsideDie { net: NetId::new(1), point: Point::new(70, 5) };
    assert_eq!(cells(Rect::new(0, 0, 50, 100), &[hard, soft]), Err(outside));
}
