use layout_core::{Netlist, TrackLayout};

/// A layout's order as a list: the cells' names from left to right, one a line.
///
/// A control character in a name is written as an escape such as `\n`, so a name stays one line.
///
/// ```
/// use layout_formats::{Netlist, TrackLayout, write_order};
///
/// let netlist = Netlist::new(2, [[0, 1]])?;
/// # let layout = TrackLayout::unrouted([1, 0]);
/// // `layout` is a solver's best.
/// assert_eq!(write_order(&netlist, &layout).lines().count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_order(netlist: &Netlist, layout: &TrackLayout) -> String {
    let mut text = String::new();
    for &cell in layout.order() {
        text += &crate::printable(&netlist.cell_name(cell));
        text.push('\n');
    }
    text
}
