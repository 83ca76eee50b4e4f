use layout_core::{Netlist, TrackLayout};

/// A layout's order as a list: the cells' names from left to right, one a line.
///
/// A control character in a name is written as an escape such as `\n`, so a name stays one line.
pub fn write_order(netlist: &Netlist, layout: &TrackLayout) -> String {
    let mut text = String::new();
    for &cell in layout.order() {
        text += &crate::printable(&netlist.cell_name(cell));
        text.push('\n');
    }
    text
}
