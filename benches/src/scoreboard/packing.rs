//! The figures of multibsg.

use super::Table;

/// The tables.
pub const TABLES: &[Table] = &[];
