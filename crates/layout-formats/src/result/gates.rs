//! The stored order of a gate matrix.
