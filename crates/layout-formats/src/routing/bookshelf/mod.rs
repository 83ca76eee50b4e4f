//! Placements in the Bookshelf form: `.aux`, `.nodes`, `.pl`, `.nets`, `.scl` and `.wts`.

mod blocks;
mod cells;
mod files;

use layout_core::collections::{Lists, NameTable, Names};
use layout_core::{MAX_COORDINATE, Orientation, Point, Rect};

pub use files::aux_files;
pub(crate) use files::recognises;

use crate::blocks::chip::Row;
use crate::blocks::draft::Corner;
use crate::placed::unplaced;
use crate::{Cause, Decimal, GridSettings, Parsed, ReadError, RoutingFile, Scale, Warning};

/// Lengths are held in half millionths, so that the centre of any length of six places is whole.
const STEPS: i64 = 2_000_000;
/// The most that a length may be, in the file's units.
const MAX_LENGTH: i64 = MAX_COORDINATE / 16;
/// A cell of the grid is this many rows high, and as wide.
const ROWS_PER_CELL: i64 = 4;

/// A Bookshelf design of nodes and rows, as far as it has been read. Route it or move its
/// cells once it is [`placed`](Self::placed), or place its macros from its [`blocks`](Self::blocks).
///
/// ```
/// use layout_formats::{GridSettings, PlacedBookshelf};
///
/// let mut design = PlacedBookshelf::from_nodes("a 2 1\nb 2 1\n")?.value;
/// design.read_positions("a 0 0 : N\nb 38 9 : N\n")?;
/// design.read_nets("NetDegree : 2 clock\na O\nb I : 0.5 0\n")?;
/// let file = design.routing(&GridSettings::default().with_cell_size(10, 5).with_capacity(3, 3))?;
/// assert_eq!((file.value.design.grid().columns(), file.value.design.grid().rows()), (4, 2));
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PlacedBookshelf {
    nodes: Vec<Node>,
    ids: NameTable,
    names: Names,
    /// Each net's nodes, with the offsets of its pins.
    pins: Lists<(u32, Point)>,
    /// One for each net, or none.
    weights: Vec<Decimal>,
    rows: Vec<Rect>,
    /// The rows that have sites.
    sites: Vec<Row>,
    /// For each of those, its `Siteorient`, unless that is a number.
    site_orientations: Vec<Option<Orientation>>,
    /// The greatest width of a vertical row, and the greatest height of a horizontal one.
    row_thickness: Point,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    size: Point,
    place: Option<(Point, Orientation)>,
    mobility: Mobility,
    /// Its line in the `.nodes` file.
    line: usize,
}

/// Of two marks on one node, the later variant counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Mobility {
    Movable,
    Fixed,
    /// It is fixed, and other nodes may lie over it.
    Coverable,
}

fn corner(steps: Point) -> Corner {
    let scale = Scale::new(STEPS as u64).unwrap_or(Scale::ONE);
    [scale.to_file(steps.x), scale.to_file(steps.y)]
}

impl Node {
    fn outline(&self) -> Option<Rect> {
        let (Point { x, y }, turn) = self.place?;
        let (width, height) =
            if turn.swaps_axes() { (self.size.y, self.size.x) } else { (self.size.x, self.size.y) };
        Some(Rect::new(x, y, x + width, y + height))
    }

    /// Where a point of its unturned box lies, if it is placed.
    fn on_die(&self, inside: Point) -> Option<Point> {
        let (at, turn) = self.place?;
        let Point { x, y } = turn.apply(inside, self.size.x, self.size.y);
        Some(Point::new(at.x + x, at.y + y))
    }

    fn holds(&self, offset: Point) -> bool {
        (0..=self.size.x).contains(&offset.x) && (0..=self.size.y).contains(&offset.y)
    }

    fn beside_centre(&self, offset: Point) -> Point {
        Point::new(self.size.x / 2 + offset.x, self.size.y / 2 + offset.y)
    }
}

impl PlacedBookshelf {
    /// The nets on a grid over the rows and the nodes. The format has no capacities, so they are the
    /// settings' or none.
    ///
    /// # Errors
    /// A node has no position, all have the same one, or the grid is past a limit.
    pub fn routing(&self, settings: &GridSettings) -> Result<Parsed<RoutingFile>, ReadError> {
        let (die, mut warnings) = (self.die()?, Vec::new());
        let usual = self.rows.first().map(|row| row.height() as i64 * ROWS_PER_CELL);
        // The coarsest units in which every border of a cell is whole.
        let sizes = settings.cell_size.into_iter().flatten().map(|size| size.places());
        let places = |length: i64| {
            (0..6).find(|&places| length % (STEPS / 10_i64.pow(places)) == 0).unwrap_or(6)
        };
        let places = die.corners().into_iter().chain(usual).map(places).chain(sizes).max();
        let per_unit = 10_i64.pow(places.unwrap_or(0).min(6));
        // A constant divisor, for the usual whole units, is many times faster.
        let coarse = |length: i64| match per_unit {
            1 => length.div_euclid(STEPS),
            _ => length.div_euclid(STEPS / per_unit),
        };
        let ([x0, y0, x1, y1], scale) =
            (die.corners().map(coarse), Scale::new(per_unit as u64).unwrap_or(Scale::ONE));
        let mut builder =
            settings.builder(Rect::new(x0, y0, x1, y1), [usual.map(coarse); 2], scale)?;

        let in_box = self.pins_in_boxes(&mut warnings);
        let tiling = *builder.tiling();
        for net in self.pins.iter() {
            builder.add_net_in_cells(net.iter().filter_map(|&(node, offset)| {
                let node = &self.nodes[node as usize];
                let Point { x, y } = node.on_die(in_box(node, offset))?;
                Some(tiling.nearest_cell(Point::new(coarse(x), coarse(y))))
            }))?;
        }
        let names = self.names.iter().map(String::from).collect();
        let file = RoutingFile { names, scale, ..RoutingFile::new(builder.build()?) };
        Ok(Parsed::new(file, warnings))
    }

    /// How to get from a pin's offset to its place in its node's unturned box.
    fn pins_in_boxes(&self, warnings: &mut Vec<Warning>) -> impl Fn(&Node, Point) -> Point + use<> {
        let pins =
            self.pins.items().iter().map(|&(node, offset)| (&self.nodes[node as usize], offset));
        let from_corner = pins.clone().all(|(node, offset)| node.holds(offset))
            && pins.clone().any(|(node, offset)| !node.holds(node.beside_centre(offset)));
        let note = "pin offsets are taken from the lower left corner, since from the centre some leave their node";
        warnings.extend(from_corner.then(|| Warning::new(None, note)));
        move |node, offset| if from_corner { offset } else { node.beside_centre(offset) }
    }

    fn die(&self) -> Result<Rect, Cause> {
        let mut named = self.ids.names().iter().zip(&self.nodes);
        if let Some((name, _)) = named.find(|(_, node)| node.place.is_none()) {
            return Err(unplaced("node", name));
        }
        let at_origin = self
            .nodes
            .iter()
            .filter(|node| node.place.is_some_and(|(at, _)| at == Point::new(0, 0)));
        if at_origin.count() > 1 + self.nodes.len() / 2 {
            return Err(Cause::Invalid(
                "most nodes are at (0, 0), so this .pl file is not placed".into(),
            ));
        }
        let die = self
            .nodes
            .iter()
            .filter_map(Node::outline)
            .chain(self.rows.iter().copied())
            .reduce(Rect::hull);
        die.ok_or(Cause::CutShort("its first node".into()))
    }
}
