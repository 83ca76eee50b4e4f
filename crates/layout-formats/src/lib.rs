//! Read and write netlists, blocks, routing grids and layoutkit results.
//!
//! Readers turn the text of an EDA file into the model that the layoutkit solvers take. Writers turn
//! a solution into text for the next tool, a JSON result to resume from, or an SVG picture like this
//! one. Nothing here opens a file.
//!
#![doc = include_str!("../docs/half-adder.svg")]
//!
//! ```
//! use layout_formats::{Format, NetlistFormat, Terminals, read_circuit, read_text};
//!
//! let file = b"INPUT(a)\nINPUT(b)\nOUTPUT(sum)\nsum = XOR(a, b)\ncarry = AND(a, b)\n";
//! let text = read_text(&file[..])?; // or any other `std::io::Read`
//! let format = NetlistFormat::detect("half_adder.bench", &text).ok_or("unknown format")?;
//!
//! let parsed = read_circuit(&text, format)?;
//! for warning in &parsed.warnings {
//!     eprintln!("warning: {warning}");
//! }
//! // Ready for `cutwidth_gs::Problem::new` or `cga_lgap::Problem::new`.
//! let netlist = parsed.value.netlist(Terminals::Sides)?;
//! assert_eq!(netlist.cell_count(), 2);
//!
//! let error = read_circuit("INPUT(a)\nsum = XOR(a,\nOUTPUT", format).unwrap_err();
//! assert!(error.line().is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What it reads
//!
//! | Data | Formats | Start with |
//! |---|---|---|
//! | Netlists and graphs | `.bench`, BLIF, gate-level Verilog, Yosys JSON, hMETIS, METIS, DIMACS, PACE, Matrix Market, CMPLIB, edge lists | [`read_circuit`] |
//! | The order of each cell's pins | A [small format](CellLibrary) of our own | [`read_cell_library`] |
//! | Gate matrices | 0/1 text, CSV, MiniZinc data | [`read_matrix`] |
//! | Blocks, with their nets | Bookshelf, `.block`, YAL, corner lists, LEF | [`read_blocks`] |
//! | Nets on a routing grid | Labyrinth, ISPD `.gr` | [`read_routing`], or with layers [`read_gr`] |
//! | Another router's result | Route guides, ISPD routes | [`read_guides`], [`read_contest_routes`] |
//! | Routes from before the design changed | Those two, or routes as text | [`read_route_hint`], [`RouteRecord::hint_for`] |
//! | A design to pack or to route | LEF with DEF | [`read_def`] |
//! | A placement to route, or a mixed-size design to pack | Bookshelf | [`PlacedBookshelf`] |
//! | Cells to move, with their pins and rows | Placed Bookshelf or DEF | [`PlacedDesign`] |
//!
//! # What it writes
//!
//! | Result | For the next tool | As JSON, in a [`Saved`] | As a picture |
//! |---|---|---|---|
//! | A row | [`write_order`] | [`CutwidthRecord`] | [`draw_row`] |
//! | A gate matrix | [`write_order`] | [`GatesRecord`] | [`draw_gate_matrix`] |
//! | A packing | [`write_pl`], [`Def::write_placement`], [`PlacedBookshelf::write_placement`] | [`PackRecord`] | [`draw_packing`] |
//! | Moved cells | [`PlacedBookshelf::write_cells`], [`Def::write_cells`] | | |
//! | A routing | [`write_guides`], [`write_contest_routes`], [`write_routes`], [`write_congestion`] | [`RouteRecord`] | [`draw_congestion`], [`draw_hot_spots`] |
//! | A floorplan | [`write_blocks`] | [`FloorplanRecord`] | [`draw_floorplan`] |
//!
//! # Features
//!
//! All are off by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `gzip` | Unzipping in [`read_text`] |
//! | `json` | [`Saved`] results and their records, constraints by name, and Yosys netlists |
//! | `lef-def` | [`Lef`], [`Def`] and [`read_def`], and LEF in [`read_blocks`] |
//! | `svg` | The `draw_` functions |
//!
//! # Guarantees
//!
//! - Bad input gives a [`ReadError`] with its cause and, where one line is at fault, that line. What
//!   is odd but readable gives a [`Warning`] beside the value.
//! - [`read_text`] takes UTF-8, UTF-16 and Latin-1, with or without a byte-order mark.
//! - Lengths are read as exact [`Decimal`]s. A design comes with its [`Scale`], and writers apply
//!   that exactly.
//! - A JSON result of any version up to [`FORMAT_VERSION`] opens in every later release.
//! - A name from a file stays text in JSON and SVG. Pass it through [`printable`] for a terminal.
//!
//! # Limits
//!
//! - A file is read whole, up to [`MAX_TEXT_BYTES`] after unzipping.
//! - Each reader takes the part of its format that the solvers need. Verilog must be structural.
//! - Opening a result does not verify it. Pass its solution to the solver's `check`, and its
//!   certificate to `check_bound`.
//!
//! The model's types, listed under re-exports, are the same ones that the solver crates export.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod blocks;
mod blocks_writer;
#[cfg(feature = "svg")]
mod draw;
mod error;
mod format;
#[cfg(feature = "lef-def")]
mod lef_def;
mod matrix;
mod netlist;
mod placed;
mod printable;
#[cfg(feature = "json")]
mod result;
mod routing;
mod text;
mod write_error;

pub use blocks::{
    BlockDraft, BlockFormat, Companion, PackHint, PackingUnits, ScaledDesign, read_blocks, write_pl,
};
pub use blocks_writer::write_blocks;
#[cfg(feature = "svg")]
pub use draw::{
    draw_congestion, draw_floorplan, draw_gate_matrix, draw_hot_spots, draw_packing,
    draw_packing_with_broken, draw_row,
};
pub use error::{Cause, Parsed, ReadError, Warning};
pub use format::Format;
#[cfg(feature = "lef-def")]
pub use lef_def::{Def, Lef, read_def};
pub use matrix::{GateMatrix, MatrixFormat, MatrixRows, read_matrix};
pub use netlist::{
    CellLibrary, Circuit, NetlistFormat, Terminals, read_cell_library, read_circuit, write_order,
};
pub use placed::{MoveError, PlacedCell, PlacedDesign, PlacedPin, SiteRow};
pub use printable::printable;
#[cfg(feature = "json")]
pub use result::{
    CutwidthConstraints, CutwidthRecord, FORMAT_VERSION, FloorplanCountRecord, FloorplanRecord,
    GatesBoundRecord, GatesConstraints, GatesRecord, HeadroomRecord, LayerRecord, NamedAlignment,
    NamedBrokenRule, NamedSymmetry, PackConstraints, PackRecord, PackedBlock, PackedCluster,
    QuadtreeRecord, Record, RouteRecord, RoutingModel, Run, Saved, read_constraints, read_json,
    result_kind,
};
pub use routing::{
    GridSettings, LayerRange, LayerSettings, PlacedBookshelf, RouteForm, RoutingFile,
    RoutingFormat, aux_files, read_contest_routes, read_gr, read_guides, read_route_hint,
    read_routes, read_routing, write_congestion, write_contest_routes, write_guides, write_routes,
};
pub use text::{Decimal, DecimalError, MAX_TEXT_BYTES, Scale, read_text};
pub use write_error::WriteError;

pub use layout_core;

// The model's types in the signatures above. They are documented once, in layout-core.
#[doc(no_inline)]
pub use layout_core::{
    AlignedEdge, BlockDesign, BlockId, BoxSide, BrokenRule, CellId, Cut, Derating, EdgeMap,
    Floorplan, GateCertificate, GateObjective, GridCell, Headroom, LayerUse, LayeredRoutes, NetId,
    Netlist, NetlistError, Options, Orientation, Orientations, Outcome, PackingCertificate,
    PackingConstraints, PackingError, PackingMeasures, PackingObjective, PinOrder, PlacedBlock,
    Placement, Point, PolygonError, Rect, Routes, RoutingCertificate, RoutingDesign, RoutingError,
    RoutingMeasures, RoutingObjective, RowError, RowRules, Status, Stop, SymmetryAxis, TrackLayout,
    Verdict, WidthCertificate,
};
