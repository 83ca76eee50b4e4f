use layout_core::{BlockId, PlacedBlock, Placement};

/// A cost of your own, such as timing, heat or congestion. [`Problem::with_cost`](crate::Problem::with_cost)
/// adds it to the objective, in that objective's units.
///
/// A cost is never negative, so the packer's bounds stay true. A run repeats exactly if equal
/// placements always get equal costs. The search also prices placements in which blocks overlap or
/// break rules, so a cost must take any placement that has an entry for each block.
///
/// ```
/// use multibsg::{Block, BlockDesign, Cost, Options, Placement, Problem, check, solve};
///
/// /// Block 1 should lie low.
/// struct Height;
///
/// impl Cost for Height {
///     fn cost(&self, placement: &Placement) -> u128 {
///         100 * placement.blocks()[1].position.y.unsigned_abs() as u128
///     }
/// }
///
/// let design = BlockDesign::new([Block::rectangle(4, 3)?, Block::rectangle(4, 1)?])?;
/// let problem = Problem::new(&design)?.with_cost(Height)?;
/// let outcome = solve(&problem, &Options::default())?;
/// let measures = check(&problem, outcome.best().expect("a free die has room"))?;
/// assert_eq!((measures.area, measures.own_cost), (16, Some(0)));
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// The crate's example `own_cost` keeps hot blocks apart, and prices moves incrementally.
pub trait Cost: Send + Sync {
    /// The cost of a whole placement.
    fn cost(&self, placement: &Placement) -> u128;

    /// How much the cost rises when `block` goes from where `placement` has it to `to`.
    ///
    /// With `None`, the default, the search calls [`cost`](Self::cost) for every move. The answer
    /// only guides the search: each packing that it returns is priced by `cost`.
    fn change(&self, placement: &Placement, block: BlockId, to: &PlacedBlock) -> Option<i128> {
        let _ = (placement, block, to);
        None
    }

    /// About how many nanoseconds pricing one move takes, in a design of so many blocks. It is
    /// counted against the budget, so it must not come from a clock. By default 10 for each block.
    fn work(&self, blocks: usize) -> u64 {
        (blocks as u64).saturating_mul(10)
    }
}
