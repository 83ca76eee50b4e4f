//! The forms of a problem that the searches work on. Gates and nets are `u32`s here.
//!
//! Each gate is a column. A net *covers* the columns from its first gate to its last, or on to the
//! left or right *edge* of the layout if it has a terminal there. A column's *load* is the weight
//! of the nets that cover it. The tracks are the highest load, and the wire is the sum of the
//! loads.

mod components;
mod fixed_part;
mod instance;
mod matrix;
mod net_graph;
pub mod ruled;
mod submatrix;

pub use fixed_part::spans;
pub use instance::{Candidate, Instance};
pub use matrix::{Matrix, Net, Score};
pub use net_graph::{BreadthFirstTree, NetGraph};
pub use submatrix::Submatrix;
