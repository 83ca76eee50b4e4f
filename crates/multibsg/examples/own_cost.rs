//! Keeps hot blocks apart with a cost of your own: `cargo run -p multibsg --example own_cost`.

use multibsg::{
    Block, BlockDesign, BlockId, Cost, Die, Error, Options, PackingConstraints, PlacedBlock,
    Placement, Problem, check, solve,
};

/// The first blocks are hot. They are equal squares, so their corners are as far apart as their
/// centres.
const HOT_BLOCKS: usize = 4;
/// Hot blocks that are further apart than this do not warm each other.
const REACH: u64 = 70;

struct Heat;

/// What two hot blocks cost, in units of area.
fn warmth(a: &PlacedBlock, b: &PlacedBlock) -> u128 {
    let distance = a.position.x.abs_diff(b.position.x) + a.position.y.abs_diff(b.position.y);
    u128::from(REACH.saturating_sub(distance)).pow(2)
}

impl Cost for Heat {
    fn cost(&self, placement: &Placement) -> u128 {
        let hot = &placement.blocks()[..HOT_BLOCKS];
        let pairs = (0..HOT_BLOCKS).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.map(|(a, b)| warmth(&hot[a], &hot[b])).sum()
    }

    /// Only the pairs that have the moved block change.
    fn change(&self, placement: &Placement, block: BlockId, to: &PlacedBlock) -> Option<i128> {
        let hot = &placement.blocks()[..HOT_BLOCKS];
        let Some(from) = hot.get(block.index()) else { return Some(0) };
        let others = (0..HOT_BLOCKS).filter(|&other| other != block.index()).map(|it| &hot[it]);
        Some(others.map(|other| warmth(to, other) as i128 - warmth(from, other) as i128).sum())
    }
}

/// The area and the heat of the best packing, without the cost and with it.
fn compare() -> Result<[(u128, u128); 2], Error> {
    let cool = (0..12).map(|index| (12 + 7 * index % 19, 10 + 5 * index % 17));
    let sizes = [(16, 16); HOT_BLOCKS].into_iter().chain(cool);
    let blocks = sizes.map(|(width, height)| Block::rectangle(width, height));
    let design = BlockDesign::new(blocks.collect::<Result<Vec<_>, _>>()?)?;
    let die = PackingConstraints::default().with_die(Die::rectangle(90, 90)?);
    let plain = Problem::new(&design)?.with_constraints(die)?;
    let aware = plain.clone().with_cost(Heat)?;

    let pack = |problem: &Problem| -> Result<_, Error> {
        let outcome = solve(problem, &Options::default().with_work(200_000_000))?;
        let measures = check(&aware, outcome.best().expect("the die has room to spare"))?;
        Ok((measures.area, measures.own_cost.unwrap_or(0)))
    };
    Ok([pack(&plain)?, pack(&aware)?])
}

fn main() -> Result<(), Error> {
    for (name, (area, heat)) in ["without the cost", "with the cost"].into_iter().zip(compare()?) {
        println!("{name}: area {area}, heat {heat}");
    }
    Ok(())
}

#[test]
fn the_cost_lowers_the_heat() -> Result<(), Error> {
    let [(_, without), (_, with)] = compare()?;
    assert!(2 * with < without, "{with} against {without}");
    Ok(())
}
