use layout_core::{Direction, LayerCell, LayerSegment, LayeredRoutes, NetId, Rect, RoutingDesign};
use rustc_hash::FxHashMap;

use super::Joints;
use crate::routing::net_names::{OtherNets, UnnamedNets};
use crate::routing::{RoutingFile, layers};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Decimal, ReadError};

static SYNTAX: Syntax = Syntax::WORDS;
/// The most cells under one net's rectangles, and under all, each counted for every rectangle.
const MAX_NET_CELLS: u64 = 1 << 24;
const MAX_CELLS: u64 = 1 << 28;

/// Reads the guides of any router as routes for the design in `file`, in time about linear in the
/// cells that they cover. [`write_guides`](super::write_guides) has the form, and an example.
///
/// Each rectangle is a wire through the cells that it overlaps, or one in each of its lines along the
/// layer's direction if it is wider than a cell. The fewest vias that join these and the pins are
/// added. Rectangles that are still apart and abut on a layer are joined by a step of wire.
///
/// Nets are found by name, and may come in any order. One that is left out has no route.
///
/// # Errors
/// The text is not of this form, is cut short or is past a limit; or it has an unknown layer, or an
/// unknown or repeated net.
pub fn read_guides(text: &str, file: &RoutingFile) -> Result<LayeredRoutes, ReadError> {
    read(text, file, OtherNets::Refused)
}

pub(in crate::routing) fn read(
    text: &str,
    file: &RoutingFile,
    others: OtherNets,
) -> Result<LayeredRoutes, ReadError> {
    let design = &file.design;
    let names: Vec<&str> = design.layers().iter().map(|layer| layer.name()).collect();
    let (with_pins, without): (Vec<_>, _) =
        (0..design.net_count()).partition(|&net| !design.net(NetId::new(net)).is_empty());
    let mut unnamed = UnnamedNets::new(file, with_pins.into_iter().chain(without));
    let (mut lines, mut nets) = (Lines::new(text, &SYNTAX), vec![Vec::new(); design.net_count()]);
    let mut cells = 0;
    while let Some(mut line) = lines.next() {
        let net =
            unnamed.take(line.name("a net's name")?, others).map_err(|cause| line.error(cause))?;
        if line.is_done() {
            line = lines.expect("the \"(\" that starts a net")?;
        }
        line.expect("(").and_then(|()| line.end())?;
        let (mut runs, before) = (Vec::new(), cells);
        loop {
            let mut line = lines.expect("the \")\" that ends a net")?;
            if line.eat(")") {
                line.end()?;
                break;
            }
            let [columns, rows] = design.tiling().cells_under(&rectangle(&mut line, file)?);
            let layer =
                layers::find(&names, line.name("a layer")?).map_err(|cause| line.error(cause))?;
            line.end()?;
            cells += columns.len() as u64 * rows.len() as u64;
            for (count, limit) in [(cells - before, MAX_NET_CELLS), (cells, MAX_CELLS)] {
                if count > limit {
                    return Err(line.error(Cause::Limit { what: "the cells under guides", limit }));
                }
            }
            let is_upright = design.layers()[layer].runs(Direction::Vertical) && rows.len() > 1;
            let (layer, right, top) = (layer as u32, columns.end - 1, rows.end - 1);
            if columns.len() == 1 || is_upright {
                runs.extend(
                    columns.map(|x| LayerSegment::new((x, rows.start, layer), (x, top, layer))),
                );
            } else {
                runs.extend(
                    rows.map(|y| LayerSegment::new((columns.start, y, layer), (right, y, layer))),
                );
            }
        }
        if let Some(net) = net {
            nets[net] = route(design, NetId::new(net), runs);
        }
    }
    Ok(nets.into_iter().collect())
}

fn rectangle(line: &mut Line<'_>, file: &RoutingFile) -> Result<Rect, ReadError> {
    let mut coordinate = || {
        line.parse("a coordinate", |word| {
            file.scale.floor_to_database(word.parse::<Decimal>().ok()?)
        })
    };
    Ok(Rect::new(coordinate()?, coordinate()?, coordinate()?, coordinate()?))
}

/// The runs that are wires, and the steps that join all runs.
fn route(design: &RoutingDesign, net: NetId, mut runs: Vec<LayerSegment>) -> Vec<LayerSegment> {
    let mut covered: Vec<LayerCell> = runs.iter().flat_map(|run| run.cells()).collect();
    covered.sort_unstable();
    covered.dedup();
    runs.retain(|run| run.from != run.to);
    let mut joints = Joints::default();
    runs.iter().for_each(|run| _ = joints.join(run.cells()));
    design.pins(net).for_each(|pin| _ = joints.join(pin));
    // Each cell that has neither a wire nor a pin, with the steps that end in it.
    let bare = covered.iter().filter(|at| !joints.items.contains_key(at));
    let mut bare: FxHashMap<LayerCell, Vec<usize>> = bare.map(|&at| (at, Vec::new())).collect();
    let mut steps = Vec::new();
    for [dx, dy, up] in [[0, 0, 1], [1, 0, 0], [0, 1, 0]] {
        for &at in &covered {
            let next = LayerCell::new(at.cell.x + dx, at.cell.y + dy, at.layer + up);
            if covered.binary_search(&next).is_ok() && joints.join([at, next]) {
                for end in [at, next] {
                    bare.get_mut(&end).into_iter().for_each(|own| own.push(steps.len()));
                }
                steps.push(Some(LayerSegment::new(at, next)));
            }
        }
    }
    // A bare cell that leads nowhere only gives a detailed router room.
    while let Some(at) = covered.pop() {
        let mut own = bare.get(&at).into_iter().flatten().filter(|&&step| steps[step].is_some());
        if let (Some(&only), None) = (own.next(), own.next()) {
            covered.extend(steps[only].take().into_iter().flat_map(|step| [step.from, step.to]));
        }
    }
    runs.extend(steps.into_iter().flatten());
    runs
}
