//! Lower bounds on overflow, density and wire length.

pub mod length;
pub mod weighted;
pub mod windows;
