//! The figures of quadroute-bound.

use super::Table;

/// The tables.
pub const TABLES: &[Table] = &[];
