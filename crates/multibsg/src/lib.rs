//! Pack rectilinear blocks for area or wire length.
