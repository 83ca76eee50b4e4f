//! A gate matrix.
