//! Lower bounds on the width.

mod degree;

pub use degree::degree_bound;
