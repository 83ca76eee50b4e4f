//! The solvers' errors count items from 0. These messages name them as the user's files do.

use cutwidth_gs::Error as WidthError;
use layout_core::{CellId, NetId, Netlist, RowError};

/// The items of a netlist, whose cells are called `noun`.
struct Items<'a> {
    netlist: &'a Netlist,
    noun: &'static str,
}

impl Items<'_> {
    fn cell(&self, cell: CellId) -> String {
        format!("the {} {:?}", self.noun, self.netlist.cell_name(cell))
    }

    fn net(&self, net: NetId) -> String {
        format!("the net {:?}", self.netlist.net_name(net))
    }

    fn moved(&self, cell: CellId) -> String {
        format!("the order moves the fixed {} {:?}", self.noun, self.netlist.cell_name(cell))
    }

    fn fixed_twice(&self, cell: CellId) -> String {
        format!("{} is fixed twice", self.cell(cell))
    }

    fn row_error(&self, error: &RowError) -> String {
        match *error {
            RowError::RepeatedCell(cell) => format!("the order has {} twice", self.cell(cell)),
            RowError::MissingCell(cell) => format!("the order lacks {}", self.cell(cell)),
            RowError::PinOrder(cell) => {
                format!("the pin order of {} is not one that it allows", self.cell(cell))
            }
            RowError::TrackCount { net, needed, found } => {
                format!("{} needs {needed} tracks and has {found}", self.net(net))
            }
            RowError::Overlap(a, b) => {
                format!("{} and {} overlap on one track", self.net(a), self.net(b))
            }
            RowError::Apart(a, b) => {
                format!("an outsider splits the group of {} and {}", self.cell(a), self.cell(b))
            }
            RowError::NotBefore(a, b) => {
                format!("{} must lie left of {}", self.cell(a), self.cell(b))
            }
            RowError::RuleCycle(cell) => {
                error.to_string().replacen(&cell.to_string(), &self.cell(cell), 1)
            }
            _ => error.to_string(),
        }
    }
}

/// An error of cutwidth-gs, for a problem with these `fixed` cells.
pub fn cutwidth(netlist: &Netlist, fixed: &[(CellId, usize)], error: &WidthError) -> String {
    let items = Items { netlist, noun: "cell" };
    let fixed_at = |position: usize| {
        let cells = fixed.iter().filter(|&&(_, at)| at == position).take(2);
        cells.map(|&(cell, _)| items.cell(cell)).collect::<Vec<_>>().join(" and ")
    };
    match *error {
        WidthError::PastTheEnd { position, cells } => format!(
            "{} cannot lie at position {position}: the row has only positions below {cells}",
            fixed_at(position)
        ),
        WidthError::SharedPosition(position) => {
            format!("{} are both fixed at position {position}", fixed_at(position))
        }
        WidthError::FixedTwice(cell) => items.fixed_twice(cell),
        WidthError::PinArrangements(cell) | WidthError::Width(cell) => {
            error.to_string().replacen(&cell.to_string(), &items.cell(cell), 1)
        }
        WidthError::Moved { cell, .. } => items.moved(cell),
        WidthError::Layout(ref error) => items.row_error(error),
        _ => error.to_string(),
    }
}

/// An error of cga-lgap.
pub fn gates(netlist: &Netlist, error: &cga_lgap::Error) -> String {
    let items = Items { netlist, noun: "gate" };
    match *error {
        cga_lgap::Error::FixedTwice(gate) => items.fixed_twice(gate),
        cga_lgap::Error::Moved { cell, .. } => items.moved(cell),
        cga_lgap::Error::Layout(ref error) => items.row_error(error),
        cga_lgap::Error::Minor(net) => {
            format!("the certificate's minor cannot have {} in its group", items.net(net))
        }
        _ => error.to_string(),
    }
}
