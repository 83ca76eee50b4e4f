//! A Bookshelf design as cells to move, and their places written back.

use layout_core::{CellId, Orientation, Point, Rect};

use super::{MAX_LENGTH, Mobility, PlacedBookshelf, STEPS, corner};
use crate::blocks::draft::Corner;
use crate::placed::{Frame, moved_though_fixed};
use crate::text::gcd;
use crate::{Parsed, PlacedCell, PlacedDesign, ReadError, Scale, SiteRow, WriteError};

impl PlacedBookshelf {
    /// Its nodes as cells that can be moved, with their pins and the rows, in time about linear in
    /// those. Terminals and nodes marked `/FIXED` are fixed. [`PlacedDesign`] has an example.
    ///
    /// # Errors
    /// A node has no position, most lie at (0, 0), or the netlist is past a limit.
    pub fn placed(&self) -> Result<Parsed<PlacedDesign>, ReadError> {
        let (die, mut warnings) = (self.die()?, Vec::new());
        let in_box = self.pins_in_boxes(&mut warnings);
        let inside = |&(node, offset): &(u32, Point)| in_box(&self.nodes[node as usize], offset);
        let rows = self.sites.iter().zip(&self.site_orientations);
        let rows = rows.map(|(row, &orientation)| SiteRow::new(row, orientation));

        let points = (self.nodes.iter().flat_map(|it| [it.size, it.place.unwrap_or_default().0]))
            .chain(self.pins.items().iter().map(inside))
            .chain(rows.clone().map(|row| row.step));
        let boxes = rows.clone().map(|row| row.outline).chain([die]);
        let lengths = points.flat_map(|at| [at.x, at.y]).chain(boxes.flat_map(|it| it.corners()));
        let unit = lengths.fold(STEPS, |unit, length| match length % unit {
            0 => unit,
            rest => gcd(unit as u128, rest.unsigned_abs().into()) as i64,
        });
        let point = |Point { x, y }| Point::new(x / unit, y / unit);
        let rect =
            |it: Rect| Rect::new(it.x0() / unit, it.y0() / unit, it.x1() / unit, it.y1() / unit);

        let cells = self.nodes.iter().map(|node| {
            let ((at, orientation), size) = (node.place.unwrap_or_default(), point(node.size));
            let is_fixed = node.mobility != Mobility::Movable;
            PlacedCell { size, position: point(at), orientation, is_fixed }
        });
        let pin = |pin: &(u32, Point)| (Some(CellId::new(pin.0 as usize)), point(inside(pin)));
        let pins = self.pins.iter().map(|net| net.iter().map(pin)).collect();
        let rows =
            rows.map(|row| SiteRow { outline: rect(row.outline), step: point(row.step), ..row });
        let scale = Scale::new((STEPS / unit) as u64).unwrap_or(Scale::ONE);
        let frame = Frame { die: rect(die), scale, limit: MAX_LENGTH * (STEPS / unit) };
        let (cells, nets) = ((cells.collect(), self.ids.names()), (pins, self.names.iter()));
        Ok(Parsed::new(PlacedDesign::new(cells, nets, rows.collect(), frame)?, warnings))
    }

    /// A `.pl` file with each node where `design` has it, in linear time. To route the new
    /// placement, give the text to [`read_positions`](Self::read_positions).
    ///
    /// # Errors
    /// The design has other cells than this one, or has a fixed node elsewhere.
    pub fn write_cells(&self, design: &PlacedDesign) -> Result<String, WriteError> {
        design.require_cells(self.ids.names())?;
        self.write_positions(design.cells().iter().map(|cell| {
            let Point { x, y } = cell.position;
            Some(([x, y].map(|length| design.scale().to_file(length)), cell.orientation))
        }))
    }

    /// A `.pl` file with each node in its place, or else as it was read.
    pub(super) fn write_positions(
        &self,
        places: impl Iterator<Item = Option<(Corner, Orientation)>>,
    ) -> Result<String, WriteError> {
        let mut text = String::from("UCLA pl 1.0\n\n");
        for ((name, node), own) in self.ids.names().iter().zip(&self.nodes).zip(places) {
            let as_read = node.place.map(|(at, turn)| (corner(at), turn));
            let (place, mark) = match node.mobility {
                Mobility::Movable => (Some(own.or(as_read).unwrap_or_default()), ""),
                _ if own.is_some() && own != as_read => return Err(moved_though_fixed(name)),
                Mobility::Fixed => (as_read, " /FIXED"),
                Mobility::Coverable => (as_read, " /FIXED_NI"),
            };
            text.extend(place.map(|([x, y], turn)| format!("{name} {x} {y} : {turn}{mark}\n")));
        }
        Ok(text)
    }
}
