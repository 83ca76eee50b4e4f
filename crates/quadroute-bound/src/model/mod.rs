//! The grid, a net's pins and its route, as the router and the bounds see them.

mod changing_nets;
mod numbering;
mod region;
mod scan_nets;
mod terminals;
mod tree;

pub use changing_nets::ChangingNets;
pub use numbering::Numbering;
pub use region::Region;
pub use scan_nets::ScanNets;
pub use terminals::{Access, Terminals, each_terminal};
pub use tree::{Node, Tree};
