//! Count, list and uniformly sample floorplans.
//!
//! A floorplan cuts a box into rectangles, called faces, with no four meeting at a point. This crate
//! draws one with exactly the number of faces that you ask for, so that every such floorplan,
//! slicing or not, is exactly as likely as every other.
//!
//! <div>
#![doc = include_str!("../docs/floorplan.svg")]
//! </div>
//!
//! ```
//! use mosaic_sample::{Class, Distribution, Fit, Sampler, Sizes, Stream};
//!
//! // 50 faces, 6 of them along the north side.
//! let class = Class::new(50)?.with_north(6)?;
//! let mut rng = Stream::new(7, 0); // or any other `rand::Rng`
//! let mosaic = Sampler::new(&class).sample(&mut rng);
//!
//! // Integer rectangles in a box of 1200 x 800, with no side below 10.
//! let fit = Fit::new(1200, 800)?.with_least_side(10)?.with_sizes(Sizes::Random);
//! let plan = fit.mosaic(&mosaic, &mut rng)?;
//! assert_eq!(plan.faces().iter().filter(|face| face.y1() == 800).count(), 6);
//! # Ok::<(), mosaic_sample::Error>(())
//! ```
//!
//! # What to choose
//!
//! | You want | Use | Time for f faces |
//! |---|---|---|
//! | A random structure, where sliding a segment changes nothing | [`Sampler`], for a [`Class`] | O(f) expected |
//! | A random slicing structure | [`SlicingSampler`] | O(f) expected |
//! | A random drawing, where it matters which faces touch | [`DrawingSampler`] | O(f³) once |
//! | The paper's algorithm | [`yamanaka_nakano::TreeSampler`] | O(f⁴) once |
//! | How many there are | [`Class::count`], [`count_drawings`] | O(f²), O(f⁴) |
//! | All of them, or the k-th | [`Class::iter`], [`Class::unrank`], [`Class::rank`] | O(f) each, O(f²) |
//! | Rectangles | [`Mosaic::floorplan`], or a [`Fit`] for a box of your own | O(f), O(f log f) |
//! | Rectangles with the areas that you ask for | [`AreaFit`] | O(f^1.5) typically, or less |
//! | A floorplan's parent and children in the paper's tree | [`Mosaic::go_to_parent`], [`Mosaic::child_labels`], [`Mosaic::go_to_child`] | O(f) |
//! | Local moves, for an annealer | [`FlipWalk`], or [`Mosaic::neighbours`] for all of them | O(1) a flip, O(f) each |
//! | A start for a packer | [`Mosaic::sequence_pair`], and `into` a [`layout_core::SequencePair`] | O(f) |
//! | Blocks that pack with no dead space | [`Puzzle::new`], or a [`Jigsaw`] for L and T shapes | O(f log f) |
//!
//! A [`Mosaic`] converts to and from rectangles, removing labels, a Baxter permutation, a corner
//! block list and a code of about 3f bits. It also gives its sequence pair and says whether it is
//! slicing, and [`contacts`] says which faces touch.
//!
//! The feature `serde` serialises the model.
//!
//! # Guarantees
//! - Given uniform random words, each sampler is exactly uniform. It uses no floating point and no
//!   biased range.
//! - The same generator, seed and crate version give the same samples on every platform.
//! - A [`Class`] is never empty. An impossible one, or a size past a limit, is an [`Error`] at once.
//!
//! # Limits
//! - **The structure is uniform; the sizes are not.** No function here draws uniformly from the ways
//!   to cut a given box. A uniform floorplan also has many long, thin faces.
//! - Mosaic floorplans have up to [`MAX_FACES`] faces, and are counted and ranked up to
//!   [`MAX_COUNTED_FACES`].
//! - Drawings have up to [`MAX_DRAWING_FACES`] faces, and are counted up to
//!   [`MAX_COUNTED_DRAWING_FACES`]. Their sides cannot be given.
//!
//! # The paper
//! K. Yamanaka and S. Nakano, "Uniformly random generation of floorplans". [`yamanaka_nakano`] has
//! its counts and its three samplers, and lists our two corrections. [`Sampler`] replaces its
//! O(f⁵) descent by one with closed-form odds, and [`DrawingSampler`] answers its closing question.

mod class;
mod convert;
mod count;
mod drawing;
mod error;
mod family;
mod flips;
mod geometry;
mod mosaic;
mod order;
mod random;
mod sampler;
mod slicing;
mod walk;
pub mod yamanaka_nakano;

pub use class::{Class, MAX_FACES};
pub use convert::{CornerBlockList, SequencePair};
pub use count::MAX_COUNTED_FACES;
pub use drawing::{DrawingSampler, MAX_COUNTED_DRAWING_FACES, MAX_DRAWING_FACES, count_drawings};
pub use error::Error;
pub use flips::{Flip, FlipWalk};
pub use geometry::{
    AreaFit, Contact, Fit, Jigsaw, MAX_AREA_FIT_FACES, MAX_BLOCK_FACES, Puzzle, Sizes, contacts,
};
pub use layout_core;
pub use layout_core::{
    Block, BlockDesign, BlockId, Floorplan, FloorplanError, MAX_COORDINATE, PackingError,
    PlacedBlock, Placement, Point, Rect, Stream,
};
pub use mosaic::{Label, Mosaic};
pub use num_bigint::BigUint;
pub use order::Mosaics;
pub use rand::Rng;
pub use rand::distr::Distribution;
pub use sampler::Sampler;
pub use slicing::SlicingSampler;
