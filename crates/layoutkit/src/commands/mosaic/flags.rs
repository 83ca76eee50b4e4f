use clap::{Args, ValueEnum};
use mosaic_sample::BigUint;

use crate::flags::OutputFlags;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit mosaic 40 --box 600x400 --least-side 10 --sizes random --svg plan.svg
  layoutkit mosaic 1000 --north 12 --samples 100 --json
  layoutkit mosaic 30 --class drawing --count
  layoutkit mosaic 40 --box 600x400 --sizes random --merges 8 --output puzzle.blocks

The structure is exactly uniform; the sizes are not. An --output that is neither JSON nor SVG is a
Bookshelf file of the faces as shuffled blocks, whose best packing has no dead space.")]
pub struct Flags {
    /// The number of rectangles
    pub faces: usize,
    /// When two floorplans are the same
    #[arg(long, default_value = "mosaic")]
    pub class: Kind,
    /// Exactly this many faces touch the north side
    #[arg(long, value_name = "N")]
    pub north: Option<usize>,
    /// Exactly this many faces touch the west side
    #[arg(long, value_name = "W")]
    pub west: Option<usize>,
    /// Exactly this many vertical segments lie inside the box
    #[arg(long, value_name = "R")]
    pub vertical_segments: Option<usize>,
    /// How to sample mosaic floorplans
    #[arg(long, default_value = "auto")]
    pub algorithm: Algorithm,
    /// Different seeds give independent samples
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many to draw; JSON has one line for each
    #[arg(long, value_name = "K", default_value_t = 1, group = "task")]
    pub samples: usize,
    /// Give the exact number of floorplans, and no sample
    #[arg(long, group = "task", conflicts_with_all = ["size", "svg"])]
    pub count: bool,
    /// List every floorplan of the class, in order
    #[arg(long, group = "task", conflicts_with = "algorithm")]
    pub all: bool,
    /// Give the floorplan at this place of that list, from 0
    #[arg(long, value_name = "INDEX", group = "task", conflicts_with = "algorithm")]
    pub rank: Option<BigUint>,
    #[command(flatten)]
    pub geometry: GeometryFlags,
    #[command(flatten)]
    pub blocks: BlockFlags,
    #[command(flatten)]
    pub output: OutputFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// If sliding segments turns one into the other
    Mosaic,
    /// Only if the same faces touch, too
    Drawing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Algorithm {
    /// In linear time
    Auto,
    /// By the paper's classification tree, for up to 128 faces
    Tree,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Geometry")]
pub struct GeometryFlags {
    /// Fit each floorplan into this box [default: small integers that keep the segments apart]
    #[arg(long = "box", value_name = "WxH", value_parser = width_and_height)]
    pub size: Option<(i64, i64)>,
    /// No face is narrower or lower than this
    #[arg(long, value_name = "LENGTH", default_value_t = 1, requires = "size")]
    pub least_side: i64,
    /// How the faces share the box
    #[arg(long, default_value = "even", requires = "size")]
    pub sizes: Sizes,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Sizes {
    /// The faces of a row are about equally long
    Even,
    /// They have random lengths
    Random,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Blocks, for a Bookshelf --output")]
pub struct BlockFlags {
    /// Merge two neighbours into an L, T or other block up to this many times
    #[arg(long, value_name = "K")]
    pub merges: Option<usize>,
    /// The most faces in one block; from 3 on, U shapes occur
    #[arg(long, value_name = "N", default_value_t = 2, requires = "merges")]
    pub block_faces: usize,
    /// Give each block a random number of quarter turns
    #[arg(long)]
    pub turn: bool,
}

fn width_and_height(text: &str) -> Result<(i64, i64), &'static str> {
    let sides = text.split_once(['x', 'X', '×']);
    let size = sides.and_then(|(w, h)| Some((w.trim().parse().ok()?, h.trim().parse().ok()?)));
    size.ok_or("expected two whole numbers, such as 600x400")
}
