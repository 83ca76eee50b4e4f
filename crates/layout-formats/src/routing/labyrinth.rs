//! Labyrinth: `grid`, two capacities, `num net`, then each net and the cells of its pins.

use layout_core::{Direction, GridCell, MAX_CAPACITY, Rect, RoutingBuilder, Tracks};

use super::RoutingFile;
use super::shared::{Nets, grid_line, grid_size, keyed, missing, outside};
use crate::text::Line;
use crate::{Parsed, ReadError};

pub(super) fn read(text: &str) -> Result<Parsed<RoutingFile>, ReadError> {
    let (mut header, mut lines) = grid_line(text)?;
    let size @ [columns, rows] = grid_size(&mut header)?;
    header.end()?;
    let mut builder = RoutingBuilder::new(Rect::new(0, 0, columns, rows), 1, 1)?;

    // Both capacities in either order, or neither.
    let mut wanted = vec![("vertical", Direction::Vertical), ("horizontal", Direction::Horizontal)];
    while let Some((at, mut line)) =
        (0..wanted.len()).find_map(|at| Some((at, keyed(&mut lines, [wanted[at].0, "capacity"])?)))
    {
        let tracks = line.count_up_to("a capacity", MAX_CAPACITY as usize)?;
        line.end()?;
        builder.add_tracks(Tracks::per_cell(wanted.remove(at).1, tracks as u32), []);
    }
    if let [(word, _)] = wanted[..] {
        return Err(missing(&lines, &format!("\"{word} capacity\"")));
    }

    let pin = |line: &mut Line<'_>| {
        let (x, y) = (line.integer("a pin's column")?, line.integer("a pin's row")?);
        match (0..columns).contains(&x) && (0..rows).contains(&y) {
            true => Ok(GridCell::new(x as u32, y as u32)),
            false => Err(outside(line, size)),
        }
    };
    let nets = Nets::read(
        &mut lines,
        |_| Ok(()),
        pin,
        |pins| builder.add_net_in_cells(pins.iter().copied()).map(drop),
    )?;
    match lines.next() {
        Some(line) => Err(line.expected("a net's name, number and count of pins")),
        None => Ok(nets.finish(builder.build()?)),
    }
}
