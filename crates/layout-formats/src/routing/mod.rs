//! Nets on routing grids, their routes, and congestion maps.

pub(crate) mod bookshelf;
mod congestion;
mod contest;
mod guides;
pub(crate) mod hint;
mod ispd;
mod labyrinth;
mod layers;
mod net_names;
mod routes;
mod settings;
mod shared;

pub use bookshelf::{PlacedBookshelf, aux_files};
pub use congestion::write_congestion;
pub use contest::{read_contest_routes, write_contest_routes};
pub use guides::{read_guides, write_guides};
pub use hint::{RouteForm, read_route_hint};
pub use ispd::read_gr;
pub use layers::{LayerRange, LayerSettings};
pub use routes::{read_routes, write_routes};
pub use settings::GridSettings;

use std::ops::Range;

use layout_core::RoutingDesign;

use crate::text::has_line;
use crate::{Cause, Format, Parsed, ReadError, Scale};

/// The formats that hold nets on a routing grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RoutingFormat {
    /// Labyrinth: one layer, with pins in cells.
    Labyrinth,
    /// The `.gr` files of the ISPD 2007 and 2008 contests.
    Ispd,
    /// A placed Bookshelf design's `.aux` or `.nodes`. [`PlacedBookshelf`] reads its several files.
    Bookshelf,
    /// A placed DEF design. It needs its library, so `read_def` reads it.
    Def,
}

impl Format for RoutingFormat {
    const ALL: &'static [Self] = &[Self::Ispd, Self::Labyrinth, Self::Bookshelf, Self::Def];

    fn name(self) -> &'static str {
        match self {
            Self::Labyrinth => "labyrinth",
            Self::Ispd => "gr",
            Self::Bookshelf => "bookshelf",
            Self::Def => "def",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            // Both go by this ending, and the header tells them apart.
            Self::Labyrinth | Self::Ispd => &["gr"],
            Self::Bookshelf => &["aux", "nodes"],
            Self::Def => &["def"],
        }
    }

    fn recognises(self, text: &str) -> bool {
        let sizes = shared::grid_line(text).map(|(line, _)| line.count());
        match self {
            Self::Labyrinth => sizes.is_ok_and(|sizes| sizes != 3),
            Self::Ispd => sizes == Ok(3),
            Self::Bookshelf => bookshelf::recognises(text),
            Self::Def => has_line(text, "DESIGN", 100),
        }
    }
}

/// A routing design, with what its file says beside.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoutingFile {
    /// The grid and the nets.
    pub design: RoutingDesign,
    /// Each net's name.
    pub names: Vec<String>,
    /// Each net's number, where the format has one.
    pub numbers: Vec<u64>,
    /// How many layers were summed into the grid. Above 1, routes on the grid may need more room
    /// once they are given layers and vias.
    pub layers: u32,
    /// The units of the design's tiling in one unit of the file.
    pub scale: Scale,
    /// The layers of the design that were chosen to route on. Empty in two dimensions.
    pub routed_layers: Range<usize>,
    /// The name of the lowest layer, if it holds pins and its tracks were summed with the others.
    /// Routers leave such a layer alone.
    pub counted_pin_layer: Option<String>,
    /// Whether it was read from a DEF with the true shapes of its pins and its metal.
    pub has_pin_shapes: bool,
}

impl RoutingFile {
    /// A design of one layer, whose nets are named "1", "2" and so on, and numbered from 0.
    pub const fn new(design: RoutingDesign) -> Self {
        Self {
            design,
            names: Vec::new(),
            numbers: Vec::new(),
            layers: 1,
            scale: Scale::ONE,
            routed_layers: 0..0,
            counted_pin_layer: None,
            has_pin_shapes: false,
        }
    }

    /// The design's layer with this name, or else with this number from 1.
    ///
    /// # Errors
    /// There is no such layer.
    pub fn find_layer(&self, name: &str) -> Result<u32, ReadError> {
        let names: Vec<&str> = self.design.layers().iter().map(|layer| layer.name()).collect();
        if names.is_empty() {
            return Err(Cause::Invalid("the design was read without layers".into()).into());
        }
        Ok(layers::find(&names, name)? as u32)
    }
}

/// Reads nets on a grid in two dimensions, in time linear in the text. The grid's size costs no memory.
///
/// ```
/// use layout_formats::{RoutingFormat, read_routing};
///
/// let text = "grid 4 4\nvertical capacity 1\nhorizontal capacity 2\nnum net 1\na 0 2\n0 0\n3 2\n";
/// let file = read_routing(text, RoutingFormat::Labyrinth)?.value;
/// assert_eq!((file.design.net_count(), file.names[0].as_str()), (1, "a"));
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
///
/// # Errors
/// The text is not in this format, is cut short or is past a limit, or a pin is outside the grid.
pub fn read_routing(text: &str, format: RoutingFormat) -> Result<Parsed<RoutingFile>, ReadError> {
    match format {
        RoutingFormat::Labyrinth => labyrinth::read(text),
        RoutingFormat::Ispd => read_gr(text, &LayerSettings::default()),
        RoutingFormat::Bookshelf | RoutingFormat::Def => Err(Cause::Unsupported(
            "a placement takes several files, and a reader of its own".into(),
        )
        .into()),
    }
}
