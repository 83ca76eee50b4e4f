use layout_core::{CellId, Netlist};

use crate::Error;

/// Verifies that `bags` are a path decomposition of `graph`, and returns its width: the size of the
/// largest bag less one, or 0 if there is no vertex. It takes linear time.
///
/// ```
/// use cga_lgap::{Netlist, pathwidth};
///
/// let path = Netlist::new(3, [[0, 1], [1, 2]])?;
/// assert_eq!(pathwidth::check(&path, [[0, 1], [1, 2]])?, 1);
/// assert!(pathwidth::check(&path, [[0, 1], [0, 2]]).is_err());
/// # Ok::<(), cga_lgap::Error>(())
/// ```
///
/// # Errors
/// A vertex is unknown, is in no bag, is twice in one, or is in bags that are not consecutive; or no
/// bag holds all of an edge.
pub fn check_decomposition(
    graph: &Netlist,
    bags: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<CellId>>>,
) -> Result<u64, Error> {
    let mut extents: Vec<Option<(usize, usize)>> = vec![None; graph.cell_count()];
    let mut largest = 1;
    for (index, bag) in bags.into_iter().enumerate() {
        for (vertex, size) in bag.into_iter().map(Into::into).zip(1..) {
            match extents.get_mut(vertex.index()).ok_or(Error::UnknownCell(vertex))? {
                Some((_, last)) if *last + 1 == index => *last = index,
                Some(_) => return Err(Error::VertexBags(vertex)),
                unseen => *unseen = Some((index, index)),
            }
            largest = largest.max(size);
        }
    }
    if let Some(vertex) = extents.iter().position(Option::is_none) {
        return Err(Error::VertexBags(vertex.into()));
    }
    for edge in graph.nets() {
        let ends = graph.cells_of(edge).iter().filter_map(|vertex| extents[vertex.index()]);
        if ends.clone().map(|bags| bags.0).max() > ends.map(|bags| bags.1).min() {
            return Err(Error::UncoveredEdge(edge));
        }
    }
    Ok(largest - 1)
}
