//! Routing problems and their results.
