//! `layoutkit gates`.
