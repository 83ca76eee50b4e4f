//! Gate matrices.
