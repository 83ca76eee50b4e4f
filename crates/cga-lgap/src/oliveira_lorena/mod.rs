//! The constructive genetic algorithm of Oliveira and Lorena.
//!
//! The population starts as *schemata*: orders with half of their positions left open (#). Each
//! generation draws a base from the best individuals. A base with open positions is recombined with
//! a guide from the whole population, and also filled. The full order, a *structure*, is improved
//! by 2-opt moves. Each newcomer gets a [`rank`], and dies when a rising threshold reaches it.
//!
//! [`solve`] gives the best of all trials, and [`trial`] the result of one.
//! [`crate::solve`] finds better layouts sooner. The only bounds here are the paper's column bound
//! and the count of pins.
//!
//! ```
//! use cga_lgap::oliveira_lorena::{Parameters, solve};
//! use cga_lgap::{Netlist, Options, Problem};
//!
//! let ring = Netlist::new(6, (0..6).map(|gate| [gate, (gate + 1) % 6]))?;
//! let outcome = solve(&Problem::new(&ring)?, &Parameters::default(), &Options::default())?;
//! assert_eq!((outcome.value(), outcome.lower_bound()), (Some(3), 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where the paper is silent or wrong
//!
//! - Epsilon is 0.05 in its pseudo-code and 0.005 in its experiments. The default is 0.005.
//! - Among local optima the rank rises with the cost, so worse layouts live longer. The best layout
//!   is kept apart from the population.
//! - The rank has no value from g = gmax up. Such an individual is rejected, but a structure is
//!   first compared with the best layout, as is the random one that sets gmax.
//! - The [`selection_key`] has no value at g = 0, where (g - f) / g is taken as 0. A schema without
//!   genes comes last.
//! - Recombination can leave positions open, even with a structure as guide. The child is a schema.
//! - The neighbourhood width is a window of positions, at a random place. f is drawn once, from a
//!   new window.
//! - Filling goes from left to right, and of equal gates takes the one with the lowest id.
//! - A newcomer that is in the population already is dropped, and so is the last individual of a
//!   full population. [`Parameters`] has our choices for the sizes.
//! - With weights, I is their sum and the XOR is weighted. Boundary gates are no genes.
//!
//! # Our additions
//!
//! [`Parameters::as_printed()`] leaves all of these out.
//!
//! - Only a move's first point must lie in the window, and the [`Mutation`] goes on until no move
//!   improves. As printed, it looks at the moves within the window once, and takes the best.
//! - Three times in four, a base that is a structure gets two random reversals in the window before
//!   its descent. Without them a trial stalls once its bases are local optima.
//! - The population is held to one individual for each gate.
//! - A best layout has its unconnected parts put side by side, and is never worse than the gates in
//!   the order given.

mod board;
mod evolution;
mod mutation;
mod operators;
mod parameters;
mod profile;
mod run;
mod schema;
mod two_opt;

pub use board::Stats;
pub use mutation::Mutation;
pub use operators::{rank, selection_key};
pub use parameters::Parameters;
pub use run::{Outcome, solve, solve_with, trial};
pub use schema::Schema;
