/// The counters of the paper's tables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The cells that the reduction removed.
    pub removed_cells: usize,
    /// The weight of the nets from edge to edge, which were set aside.
    pub through_weight: u64,
    /// Each finished decision search. Their number is the paper's "Loop".
    pub iterations: Vec<Iteration>,
}

/// One decision search, with its row of the paper's Tables 1 and 4.
///
/// Table 1 is about the paper's store of classes, which has one list for each number of placed cells
/// and each last cut. We count those lists as the classes come, in O(log n) time each.
///
/// ```
/// use cutwidth_gs::gurari_sudborough::{Method, solve};
/// use cutwidth_gs::{Netlist, Options, Problem};
///
/// let pairs = (0..4).flat_map(|a| (0..a).map(move |b| [a, b]));
/// let clique = Problem::new(&Netlist::new(4, pairs)?)?;
/// let outcome = solve(&clique, &Method::Decide(3).into(), &Options::default())?;
/// // Each cell fits alone, and no two do. The fifth class is that of the empty layout.
/// let last = outcome.stats().iterations[0];
/// assert_eq!((last.table_entries, last.memorized_classes, last.longest_list), (12, 5, 4));
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Iteration {
    /// The width that it asked about.
    pub width: u64,
    /// Whether any cell could extend a layout, or only a successor.
    pub exact: bool,
    /// The extensions whose cut it computed.
    pub computed_layouts: u64,
    /// The classes in the table at its end, those of earlier iterations included. Table 1 calls
    /// them "stocked".
    pub memorized_classes: u64,
    /// Table 1's "entries": the cells times the width, both after the reductions.
    pub table_entries: u64,
    /// Table 1's "max for a list": the most classes with one number of cells and one last cut.
    pub longest_list: u64,
}
