//! Lower bounds on the width.

mod degree;
mod dense;
pub mod flow;
pub mod landmarks;
#[cfg(test)]
mod tests;

pub use degree::degree_bound;
