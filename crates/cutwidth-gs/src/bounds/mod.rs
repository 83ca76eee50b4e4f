//! Lower bounds on the width. Each holds at cell level, and so also with pins or fixed cells.

mod degree;
mod dense;
pub mod eigenvalue;
pub mod flow;
pub mod landmarks;
#[cfg(test)]
mod tests;

pub use degree::degree_bound;
