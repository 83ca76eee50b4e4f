//! Beam search for a tiling: a packing of rectangles that fills a given box without dead space.
//!
//! The skyline's annealing leaves its waste along the top edge, and rarely gets rid of the last
//! row. Here no step may waste anything, so most partial packings can be refuted early. The few
//! cells that the box has to spare are packed as unit squares.
//!
//! Each round runs a wider beam than the last, and draws afresh what it favours and whether the
//! problem is transposed. A failure proves nothing.

mod beam;
mod partial;
mod stock;

use layout_core::Die;
use layout_core::search::{Lane, Rounds};

use self::beam::{Beam, Heuristic};
use self::stock::Stock;
use super::board::{Board, Report};
use super::stats::Engine;
use crate::model::{AxisRect, Model, Pair};
use crate::tuning::tiling::{BEAM_GROWTH, FIRST_BEAM, MOST_ITEMS, MOST_NODES, WIDEST_BEAM};

/// Areas within a box of at most this fit in an `i64`, and are exact in an `f64`.
const MOST_AREA: u128 = 1 << 52;

/// The box to tile, if the die fixes one and the problem is only of plain rectangles. It is the whole
/// outline, or the lowest strip that has the area, and has at most a cell to spare for each item.
pub fn target(model: &Model) -> Option<Pair> {
    let items = model.items.len();
    if model.rules.is_some()
        || !model.obstacles.is_empty()
        || model.has_soft
        || !(1..=MOST_ITEMS).contains(&items)
        || model.variants.iter().any(|variant| !variant.pieces.is_empty())
    {
        return None;
    }
    let (area, width) = (model.area as u128, model.limit[0]);
    let height = match model.constraints.die {
        Die::Outline(_) => model.limit[1],
        Die::Width(_) if model.counts_area() && width > 0 => {
            i64::try_from(area.div_ceil(width as u128)).ok()?
        }
        _ => return None,
    };
    let size = [width, height];
    let cells = AxisRect::sized(size).area();
    let holds_each = (0..2).all(|axis| model.least_box[axis] <= size[axis]);
    (holds_each && cells <= MOST_AREA && cells.checked_sub(area)? <= items as u128).then_some(size)
}

/// The most bytes that a search holds, beyond its poses.
pub fn bytes(model: &Model) -> u64 {
    target(model).map_or(0, |_| beam::bytes(widest_beam(model.items.len()), model.items.len()))
}

fn widest_beam(tiles: usize) -> usize {
    (MOST_NODES / tiles).min(WIDEST_BEAM)
}

/// Ends once any engine has packed the box of `size`.
pub async fn run(model: &Model, size: Pair, mut lane: Lane<Board>) {
    let Some(area) = model.area_at(size) else { return };
    let stocks = [false, true].map(|transposed| Stock::new(model, size, transposed));
    lane.spend(stock::ITEM_WORK * 2 * model.items.len() as u64).await;
    let (mut stream, mut beam) = (lane.stream(), Beam::default());
    for (round, width) in Rounds::new(FIRST_BEAM, BEAM_GROWTH).enumerate() {
        if lane.board().best_area().is_some_and(|best| best <= area) {
            return;
        }
        let stock = &stocks[round % 2];
        let width = width.min(widest_beam(stock.tiles) as u64) as usize;
        let heuristic = Heuristic::random(stock, &mut stream);
        if let Some(tiles) = beam.search(stock, &heuristic, width, &mut lane).await {
            lane.post(Report::Found(Engine::Tiling, model.score(&stock.poses(model, &tiles))));
            return lane.spend(model.score_work()).await;
        }
    }
}

#[cfg(test)]
mod tests {
    use layout_core::search::{Driver, unmonitored};

    use super::*;
    use crate::search::role::Role;
    use crate::search::start::standing;
    use crate::{Block, BlockDesign, Options, PackingConstraints, Problem, check};

    /// Four equal blocks, two of which must turn, round a square that may be a block or spare.
    #[test]
    fn alone_it_finds_a_pinwheel() {
        for (spacing, has_centre) in [(0, false), (0, true), (1, false), (1, true)] {
            let mut sizes = vec![(5 - spacing, 3 - spacing); 4];
            sizes.extend(has_centre.then_some((2 - spacing, 2 - spacing)));
            let blocks = sizes.into_iter().map(|(x, y)| Block::rectangle(x, y).unwrap());
            let strip = PackingConstraints::default().with_die(Die::Width(8 - spacing));
            let problem = Problem::new(&BlockDesign::new(blocks).unwrap()).unwrap();
            let problem = problem.with_constraints(strip.with_spacing(spacing)).unwrap();
            let (model, options) = (problem.model(), Options::default().with_work(1_000_000));
            let size = target(model).unwrap();
            let roles = vec![Role::Tiling { size, next_area: None }];
            let board = Board::new(model, standing(&problem, &options).unwrap(), roles);
            let mut driver = Driver::new(board, &options, model.items.len());
            driver.spawn(|lane| run(model, size, lane));
            let outcome = driver.run(unmonitored);
            assert_eq!(check(&problem, outcome.best().unwrap()).unwrap().height, 8 - spacing);
        }
    }
}
