//! Clusters of standard cells.

use layout_core::Stream;
use multibsg::cluster::{Parameters, cluster};
use multibsg::*;
use proptest::prelude::*;

use crate::support::*;

/// Cells of 10 x 10 with these nets.
fn cells(count: usize, nets: impl IntoIterator<Item = Vec<usize>>) -> BlockDesign {
    let design = BlockDesign::new(vec![rectangle(10, 10); count]).unwrap();
    design.with_nets([], nets.into_iter().map(BlockNet::new)).unwrap()
}

fn of_all(flat: &BlockDesign, constraints: &PackingConstraints, count: usize) -> Clustering {
    let parameters = Parameters::default().with_count(count).with_density(0.5);
    cluster(flat, constraints, 0..flat.blocks().len(), &parameters).unwrap()
}

fn total_weight(design: &BlockDesign) -> u64 {
    design.nets().iter().map(BlockNet::weight).sum()
}

#[test]
fn a_shuffled_mesh_falls_into_compact_clusters() {
    let (side, mut label) = (80, Vec::from_iter(0..6400));
    Stream::new(1, 0).shuffle(&mut label);
    let across =
        (0..6400).filter(|at| (at + 1) % side > 0).map(|at| vec![label[at], label[at + 1]]);
    let up = (side..6400).map(|at| vec![label[at], label[at - side]]);
    let clock = Vec::from_iter(0..6400);
    let clustering = of_all(&cells(6400, across.chain(up).chain([clock])), &free(), 64);
    // Squares of 10 by 10 cut 1,120 nets, and clusters drawn by lot cut about 12,400.
    assert!(total_weight(clustering.design()) < 2000, "{}", total_weight(clustering.design()));
    assert_balanced(&clustering, 64);
}

fn assert_balanced(clustering: &Clustering, count: usize) {
    let sizes = Vec::from_iter(clustering.clusters().iter().map(|cluster| cluster.cells.len()));
    let mean = sizes.iter().sum::<usize>() / count;
    assert!((count * 2 / 3..=count * 3 / 2).contains(&sizes.len()), "{sizes:?}");
    assert!(sizes.iter().all(|&size| size <= 2 * mean), "{sizes:?}");
    assert!(sizes.iter().filter(|&&size| 4 * size < mean).count() <= 1, "{sizes:?}");
}

#[test]
fn cells_without_useful_nets_are_gathered_too() {
    let star = (1..3000).map(|leaf| vec![0, leaf]).collect();
    let pairs = (0..1500).map(|pair| vec![pair, pair + 1500]).collect();
    for nets in [vec![], vec![Vec::from_iter(0..3000)], star, pairs] {
        assert_balanced(&of_all(&cells(3000, nets), &free(), 30), 30);
    }
}

#[test]
fn clusters_keep_room_but_still_fit_their_die_and_region() {
    let flat = cells(400, (1..400).map(|cell| vec![cell - 1, cell]));
    let area = |constraints| of_all(&flat, &constraints, 20).design().block_area();
    assert_eq!(area(die(1000, 1000)), 80_000);
    let half_kept_out = die(400, 200).with_keep_out(Rect::new(200, -50, 900, 900));
    let mut in_a_region = die(1000, 1000);
    let region = Rect::new(0, 0, 1000, 40);
    in_a_region
        .rules
        .extend((0..400).map(|cell| PackingRule::Region { block: cell.into(), region }));
    for constraints in [die(200, 200), half_kept_out, in_a_region] {
        assert!((20_000..40_000).contains(&area(constraints)));
    }
}

#[test]
fn what_cannot_be_clustered_is_refused() {
    let (flat, usual) = (cells(3, []), Parameters::default());
    let refusal = |constraints: PackingConstraints, last: usize, parameters| {
        cluster(&flat, &constraints, 0..=last, &parameters).unwrap_err().to_string()
    };
    assert_eq!(refusal(free(), 3, usual), "there is no block 3");
    assert!(refusal(free(), 2, usual.with_count(0)).contains("a count"));
    assert!(refusal(free(), 2, usual.with_density(f64::NAN)).contains("a density"));
    assert!(refusal(free().with_fixed(1, PlacedBlock::at((0, 0))), 2, usual).contains("is fixed"));

    let shape = SoftShape::new(100, AspectRange::at_most(2.0).unwrap()).unwrap();
    let region =
        free().with_rule(PackingRule::Region { block: 0.into(), region: Rect::new(0, 0, 9, 9) });
    for (cells, cause) in
        [(Vec::<usize>::new(), "no cell"), (vec![1, 1], "twice"), (vec![0, 1], "regions")]
    {
        let error = Clustering::new(&flat, &region, [Cluster::new(cells, shape)]).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(config(200))]

    /// Each block is a macro or a cell, with a width and one of two regions or none.
    #[test]
    fn a_clustering_keeps_the_cells_the_rules_and_the_wire_length(
        blocks in prop::collection::vec((prop::bool::weighted(0.8), 1..9_i64, 0..3_i64), 1..40),
        nets in prop::collection::vec((prop::collection::vec(0..41_usize, 0..5), 0..4_u64), 0..60),
        count in 1..8_usize,
    ) {
        let pin = |pin: usize| if pin == 40 { PadId::new(0).into() } else { BlockPin::from(pin % blocks.len()) };
        let nets = nets.into_iter().map(|(pins, weight)| BlockNet::new(pins.into_iter().map(pin)).with_weight(weight));
        let flat = BlockDesign::new(blocks.iter().map(|block| rectangle(2 * block.1, 4)))?.with_nets([Pad::new((7, -3))], nets)?;
        let region_of = |block: usize| (blocks[block].2 > 0).then(|| Rect::new(0, 0, 500 * blocks[block].2, 500));
        let mut constraints = free();
        constraints.rules.extend((0..blocks.len()).filter_map(|it| Some(PackingRule::Region { block: it.into(), region: region_of(it)? })));
        let cells = Vec::from_iter((0..blocks.len()).filter(|&block| blocks[block].0));
        let clustering = cluster(&flat, &constraints, cells.clone(), &Parameters::default().with_count(count))?;

        let mut members = Vec::from_iter(clustering.clusters().iter().flat_map(|it| &it.cells).map(|id| id.index()));
        members.sort_unstable();
        prop_assert_eq!(members, cells);
        prop_assert_eq!(&Clustering::new(&flat, &constraints, clustering.clusters().to_vec())?, &clustering);
        let own = |block: usize| clustering.block_of(block.into()).unwrap();
        for block in 0..blocks.len() {
            let rules = clustering.constraints().rules.iter().filter(|rule| rule.blocks() == [own(block)]);
            let expected = region_of(block).map(|region| PackingRule::Region { block: own(block), region });
            prop_assert_eq!(Vec::from_iter(rules), Vec::from_iter(&expected));
        }

        // With each cell's centre on that of its cluster, the flat design has the same wire length.
        let centre = |id: BlockId| (id.index() as i64 * 37 % 101, id.index() as i64 * 11 % 17);
        let wire = |design: &BlockDesign, own: &dyn Fn(usize) -> BlockId| {
            let placed = design.blocks().iter().enumerate().map(|(index, block)| {
                let (x, y) = centre(own(index));
                match block.shape() {
                    Shape::Soft(soft) => {
                        let half = (soft.area().isqrt() + 1) as i64;
                        PlacedBlock::at((x - half, y - half)).with_soft_size(2 * half, 2 * half)
                    }
                    Shape::Hard(outline) => PlacedBlock::at((x - outline.bounding_box().x1() / 2, y - 2)),
                }
            });
            measure(&Problem::new(design).unwrap(), &placed.collect()).unwrap().twice_wire_length
        };
        prop_assert_eq!(wire(clustering.design(), &BlockId::new), wire(&flat, &own));
        let nets = clustering.design().nets();
        prop_assert!(nets.iter().all(|net| net.pins().len() > 1 && nets.iter().filter(|it| it.pins() == net.pins()).count() == 1));
    }
}
