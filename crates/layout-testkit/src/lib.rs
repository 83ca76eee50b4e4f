//! Property-test layout code: random problems that shrink well, their optima by brute force, and
//! the tests that every solver must pass.
//!
//! Add it as a dev-dependency. Here a placer that leaves the cells in the order given is compared
//! with the optimum, and the failure shrinks to three cells and two nets.
//!
//! ```
//! use layout_testkit::oracle::{OrderConstraints, least_cutwidth};
//! use layout_testkit::proptest::prelude::*;
//! use layout_testkit::proptest::test_runner::{TestError, TestRunner};
//! use layout_testkit::strategy::Netlists;
//!
//! let netlists = Netlists::default().with_max_cells(8).with_terminals(false);
//! let result = TestRunner::deterministic().run(&netlists, |netlist| {
//!     let as_given = OrderConstraints::default().with_left(netlist.cells());
//!     let least = least_cutwidth(&netlist, &OrderConstraints::default())?;
//!     prop_assert_eq!(least_cutwidth(&netlist, &as_given)?, least);
//!     Ok(())
//! });
//! let Err(TestError::Fail(_, netlist)) = result else { panic!("the order matters") };
//! assert_eq!((netlist.cell_count(), netlist.net_count()), (3, 2));
//! ```
//!
//! # What to choose
//!
//! | Your code | Inputs, in [`strategy`] | Answers, in [`oracle`] |
//! |---|---|---|
//! | Orders cells in a row | [`Netlists`](strategy::Netlists) | [`least_cutwidth`](oracle::least_cutwidth) |
//! | Orders a gate matrix | [`Netlists`](strategy::Netlists) | [`least_gate_matrix`](oracle::least_gate_matrix) |
//! | Packs blocks | [`Polygons`](strategy::Polygons), [`BlockDesigns`](strategy::BlockDesigns), [`PackingProblems`](strategy::PackingProblems) | [`least_packing`](oracle::least_packing), [`packing_value`](oracle::packing_value), [`broken_rule_counts`](oracle::broken_rule_counts) |
//! | Legalises a placement | [`PackingProblems`](strategy::PackingProblems) | [`least_displacement`](oracle::least_displacement), [`displacement_value`](oracle::displacement_value) |
//! | Routes nets | [`Grids`](strategy::Grids), [`RoutingDesigns`](strategy::RoutingDesigns) | [`least_routing`](oracle::least_routing), [`least_steiner_length`](oracle::least_steiner_length) |
//! | Handles floorplans | [`Floorplans`](strategy::Floorplans) | [`mosaic_floorplans`](oracle::mosaic_floorplans) |
//!
//! A solver that takes [`Options`](layout_core::Options) and returns an
//! [`Outcome`](layout_core::Outcome) plugs into the [`contract`] suite.
//!
//! # Guarantees
//! - The oracles use layout-core's data model, and no code of any solver.
//! - An oracle's answer is exact. Given too large an input, or a constraint that it does not know,
//!   it returns an [`Error`].
//! - Every value of a strategy is valid and within its parameters, while it shrinks too.
//!
//! # Limits
//! - The oracles take exponential time. Each states the size that it reaches.
//! - The values that a seed gives may change in any release. To keep a failing case, write it out
//!   as a test.
//! - This crate turns on layout-core's `parallel` feature. As a dev-dependency, it does so only in
//!   builds of tests, examples and benchmarks, under Cargo's resolver 2 or later.

pub mod contract;
mod corner_insertion;
mod error;
#[doc(hidden)]
pub mod independence;
#[doc(hidden)]
pub mod mesh;
pub mod oracle;
mod room;
#[doc(hidden)]
pub mod ruled_rows;
pub mod strategy;

pub use error::Error;
pub use {layout_core, proptest};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
