//! Bound routing density and wire length from both sides.
