//! The figures of cga-lgap.

use super::Table;

/// The tables.
pub const TABLES: &[Table] = &[];
