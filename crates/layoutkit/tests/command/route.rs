//! `layoutkit route`.
