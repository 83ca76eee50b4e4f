//! The stored routing.
