//! ISPD 2007 and 2008 `.gr`: layers with capacities as lengths, nets in die coordinates, and
//! adjustments to single edges.

use layout_core::collections::Lists;
use layout_core::{
    Direction, GridEdge, LayerCell, LayeredBuilder, MAX_CAPACITY, MetalLayer, NetId, Point, Rect,
    RoutingBuilder, RoutingDesign, RoutingError, Tiling, Tracks,
};

use super::shared::{Nets, grid_line, grid_size, keyed, missing, outside};
use super::{LayerSettings, RoutingFile};
use crate::text::{Line, Lines, gcd};
use crate::{Cause, Decimal, Parsed, ReadError, Scale, Warning};

/// The most layers that are summed.
const MAX_LAYERS: usize = 256;
/// The contests leave out the nets that have more pins than this.
const CONTEST_PINS: usize = 1000;
/// Lengths are held in these parts of the file's unit.
const FINE: i128 = 1_000_000_000;
const KEYS: [[&str; 2]; 5] = [
    ["horizontal", "capacity"],
    ["vertical", "capacity"],
    ["minimum", "width"],
    ["minimum", "spacing"],
    ["via", "spacing"],
];

struct Layer {
    /// Horizontal, then vertical.
    tracks: [u64; 2],
    width: i128,
    pitch: i128,
}

/// The new tracks of an edge on one layer.
struct Adjustment {
    edge: GridEdge,
    layer: usize,
    tracks: u64,
}

/// Reads an ISPD `.gr` file, with the layers that `settings` chooses. They are named "1", "2" and so
/// on. Time and memory are linear in the text. [`write_guides`](super::write_guides) has an example.
///
/// # Errors
/// The text is not in this format, is cut short or is past a limit; a pin is outside the grid; or the
/// settings name a layer that it lacks.
pub fn read_gr(text: &str, settings: &LayerSettings) -> Result<Parsed<RoutingFile>, ReadError> {
    let (mut header, mut lines) = grid_line(text)?;
    let size = grid_size(&mut header)?;
    let layer_count = header.count_up_to("the number of layers", MAX_LAYERS)?;
    header.end()?;
    if layer_count == 0 {
        return Err(header.error(Cause::Invalid("the grid has no layer".into())));
    }
    let layers = layers(&mut lines, layer_count)?;

    let mut line = lines.expect("the origin and the tile size")?;
    let origin = [coordinate(&mut line, "the origin's x")?, coordinate(&mut line, "its y")?];
    let tile = [length(&mut line, "the tile's width")?, length(&mut line, "its height")?];
    line.end()?;
    if tile.contains(&0) {
        return Err(line.error(RoutingError::Step(0)));
    }
    let (tiling, scale) =
        tiling(size, origin, tile, settings.range.is_some()).map_err(|error| line.error(error))?;
    let names: Vec<String> = (1..=layer_count).map(|number| number.to_string()).collect();
    let routed = settings.routed(&names.iter().map(String::as_str).collect::<Vec<_>>())?;

    let routing = layers[routed.clone()].iter().filter(|layer| layer.tracks != [0, 0]);
    let (mut nets, mut wide) = (Lists::default(), Vec::new());
    let mut count = 0;
    let net_width = |line: &mut Line<'_>| {
        let width = if line.is_done() { 0 } else { length(line, "the net's minimum width")? };
        let wider = routing.clone().filter(|layer| width > layer.width);
        let tracks = wider.map(|layer| 2 + (width - layer.width - 1) / layer.pitch).max();
        wide.extend(
            tracks.map(|tracks| (NetId::new(count), tracks.try_into().unwrap_or(u32::MAX))),
        );
        count += 1;
        Ok(())
    };
    let pin = |line: &mut Line<'_>| {
        let at = [coordinate(line, "a pin's x")?, coordinate(line, "a pin's y")?];
        let layer = layer(line, layer_count)? as u32;
        let index = |axis: usize| {
            let (offset, cells) = (at[axis] - origin[axis], i128::from(size[axis]));
            let inside = (0..=cells * tile[axis]).contains(&offset);
            inside.then(|| (offset / tile[axis]).min(cells - 1) as u32)
        };
        index(0)
            .zip(index(1))
            .map(|(x, y)| LayerCell::new(x, y, layer))
            .ok_or_else(|| outside(line, size))
    };
    let mut named = Nets::read(&mut lines, net_width, pin, |pins| {
        nets.push(pins.iter().copied());
        Ok(())
    })?;
    let adjusted = adjustments(&mut lines, size, &layers, &mut named.warnings)?;
    let large = nets.iter().filter(|pins| pins.len() > CONTEST_PINS).count();
    let text = format!(
        "{large} nets have over 1,000 pins; they are routed and counted, which the contests do not ask"
    );
    named.warnings.extend((large > 0).then(|| Warning::new(None, text)));

    let design = if *settings == LayerSettings::default() {
        summed(tiling, &layers, &adjusted, &nets)?
    } else {
        let metal = names.into_iter().zip(&layers).enumerate().map(|(index, (name, layer))| {
            let metal = MetalLayer::new(name);
            if routed.contains(&index) {
                with_tracks(metal, index, layer, &adjusted)
            } else {
                metal
            }
        });
        let mut builder = LayeredBuilder::new(tiling, metal)?;
        for pins in nets.iter() {
            builder.add_net_in_cells(pins.iter().map(|&pin| [pin]))?;
        }
        settings.apply(builder.build()?, &mut named.warnings)?
    };
    let mut parsed = named.finish(design.with_tracks(wide)?);
    parsed.value.scale = scale;
    if settings.range.is_none() {
        let has_pins = nets.items().iter().any(|pin| pin.layer == 0);
        // With two layers, as in the contests' two-dimensional files, routers need them both.
        let is_counted = has_pins && layer_count > 2 && layers[0].tracks != [0, 0];
        parsed.value.counted_pin_layer = is_counted.then(|| "1".into());
        parsed.value.layers = layer_count as u32;
    } else {
        parsed.value.routed_layers = routed;
    }
    Ok(parsed)
}

/// The layer with this index, with its tracks and adjustments.
fn with_tracks(
    metal: MetalLayer,
    index: usize,
    layer: &Layer,
    adjusted: &[Adjustment],
) -> MetalLayer {
    let own = adjusted.iter().filter(|change| change.layer == index);
    let metal = metal.with_capacities(own.map(|change| (change.edge, change.tracks as u32)));
    let tracks = Direction::ALL.map(|way| Tracks::per_cell(way, layer.tracks[way as usize] as u32));
    tracks.into_iter().fold(metal, MetalLayer::with_tracks)
}

/// The design in two dimensions, made without the memory for each layer.
fn summed(
    tiling: Tiling,
    layers: &[Layer],
    adjusted: &[Adjustment],
    nets: &Lists<LayerCell>,
) -> Result<RoutingDesign, RoutingError> {
    let (width, height) = tiling.cell_size();
    let mut builder = RoutingBuilder::new(tiling.die(), width, height)?;
    let usual = [0, 1].map(|way| layers.iter().map(|layer| layer.tracks[way]).sum::<u64>());
    for (direction, tracks) in Direction::ALL.into_iter().zip(usual) {
        builder.add_tracks(Tracks::per_cell(direction, capacity(tracks)?), []);
    }
    for changes in adjusted.chunk_by(|a, b| a.edge == b.edge) {
        let (edge, way) = (changes[0].edge, changes[0].edge.direction as usize);
        let apply =
            |sum, change: &Adjustment| sum + change.tracks - layers[change.layer].tracks[way];
        builder.set_capacity(edge, capacity(changes.iter().fold(usual[way], apply))?);
    }
    for pins in nets.iter() {
        builder.add_net_in_cells(pins.iter().map(|pin| pin.cell))?;
    }
    builder.build()
}

/// The file's die, in units in which its numbers are whole. Routes without layers never speak of it,
/// so unless `is_needed`, a die with decimals gives way to unit cells.
fn tiling(
    size: [i64; 2],
    mut origin: [i128; 2],
    mut tile: [i128; 2],
    is_needed: bool,
) -> Result<(Tiling, Scale), RoutingError> {
    let mut unit =
        origin.iter().chain(&tile).fold(FINE as u128, |unit, of| gcd(unit, of.unsigned_abs()))
            as i128;
    if unit < FINE && !is_needed {
        (origin, tile, unit) = ([0; 2], [FINE; 2], FINE);
    }
    let whole = |length: i128| i64::try_from(length / unit).unwrap_or(i64::MAX);
    let [[x, y], [width, height]] = [origin, tile].map(|pair| pair.map(whole));
    let end = |start: i64, cells: i64, step| start.saturating_add(cells.saturating_mul(step));
    let die = Rect::new(x, y, end(x, size[0], width), end(y, size[1], height));
    Ok((Tiling::new(die, width, height)?, Scale::new((FINE / unit) as u64).unwrap_or(Scale::ONE)))
}

fn layers(lines: &mut Lines<'_>, count: usize) -> Result<Vec<Layer>, ReadError> {
    let mut rows: [Option<(Line<'_>, Vec<i128>)>; 5] = Default::default();
    while let Some((at, mut line)) = (0..KEYS.len())
        .filter(|&at| rows[at].is_none())
        .find_map(|at| Some((at, keyed(lines, KEYS[at])?)))
    {
        let values = (0..count).map(|_| length(&mut line, "a length for each layer"));
        let values = values.collect::<Result<_, _>>()?;
        line.end()?;
        rows[at] = Some((line, values));
    }
    let row = |at: usize| {
        rows[at].as_ref().ok_or_else(|| missing(lines, &format!("\"{}\"", KEYS[at].join(" "))))
    };
    let (capacities, (width_line, widths), (_, spacings)) = ([row(0)?, row(1)?], row(2)?, row(3)?);
    let layer = |at: usize| {
        let (width, pitch) = (widths[at], widths[at] + spacings[at]);
        if pitch == 0 {
            let why = format!("layer {} has neither a width nor a spacing", at + 1);
            return Err(width_line.error(Cause::Invalid(why)));
        }
        let [across, up] = capacities.map(|(line, room)| tracks(line, room[at], pitch));
        Ok(Layer { tracks: [across?, up?], width, pitch })
    };
    (0..count).map(layer).collect()
}

/// In the order of their edges, and only the last for each edge and layer.
fn adjustments(
    lines: &mut Lines<'_>,
    size: [i64; 2],
    layers: &[Layer],
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Adjustment>, ReadError> {
    let mut count = lines.expect("the number of capacity adjustments, which may be 0")?;
    let declared: u64 = count.integer("the number of capacity adjustments")?;
    let (mut adjusted, mut found) = (Vec::new(), 0);
    for mut line in lines.by_ref() {
        let mut end = || -> Result<_, ReadError> {
            let cell = Point::new(line.integer("a column")?, line.integer("a row")?);
            Ok((cell, layer(&mut line, layers.len())?))
        };
        let ((a, layer), (b, other_layer)) = (end()?, end()?);
        let (low, high) = (a.min(b), a.max(b));
        let inside = |p: Point| (0..size[0]).contains(&p.x) && (0..size[1]).contains(&p.y);
        let joined = layer == other_layer && inside(a) && inside(b);
        let direction = match joined.then(|| (high.x - low.x, high.y - low.y)) {
            Some((1, 0)) => Direction::Horizontal,
            Some((0, 1)) => Direction::Vertical,
            _ => {
                let why = "an adjustment must name two neighbouring cells on one layer";
                return Err(line.error(Cause::Invalid(why.into())));
            }
        };
        let room = length(&mut line, "the new capacity")?;
        line.end()?;
        let edge = GridEdge::new(low.x as u32, low.y as u32, direction);
        adjusted.push(Adjustment {
            edge,
            layer,
            tracks: tracks(&line, room, layers[layer].pitch)?,
        });
        found += 1;
    }
    if found < declared {
        return Err(lines.cut_short(format_args!("adjustment {} of {declared}", found + 1)));
    }
    if found > declared {
        let message = format!("the file declares {declared} adjustments; all {found} were read");
        warnings.push(Warning::new(count.number(), message));
    }
    adjusted.reverse();
    adjusted.sort_by_key(|change| (change.edge, change.layer));
    adjusted.dedup_by_key(|change| (change.edge, change.layer));
    Ok(adjusted)
}

fn tracks(line: &Line<'_>, room: i128, pitch: i128) -> Result<u64, ReadError> {
    let tracks = u64::try_from(room / pitch).unwrap_or(u64::MAX);
    capacity(tracks).map(u64::from).map_err(|error| line.error(error))
}

fn capacity(tracks: u64) -> Result<u32, RoutingError> {
    if tracks > MAX_CAPACITY.into() {
        Err(RoutingError::Capacity(tracks))
    } else {
        Ok(tracks as u32)
    }
}

/// Takes a layer's number, and gives its index.
fn layer(line: &mut Line<'_>, count: usize) -> Result<usize, ReadError> {
    match line.integer::<usize>("a layer")? {
        number if (1..=count).contains(&number) => Ok(number - 1),
        number => Err(line.error(Cause::Invalid(format!(
            "there is no layer {number}: the header numbers them from 1 to {count}"
        )))),
    }
}

fn coordinate(line: &mut Line<'_>, what: &str) -> Result<i128, ReadError> {
    let number: Decimal = line.parse(what, |word| word.parse().ok())?;
    let limit = layout_core::MAX_COORDINATE as u64;
    if let Some(whole) = number.to_integer().filter(|whole| whole.unsigned_abs() <= limit.into()) {
        return Ok(whole * FINE);
    }
    let Some(missing_places) = FINE.ilog10().checked_sub(number.places()) else {
        let limit = FINE.ilog10().into();
        return Err(line.error(Cause::Limit { what: "the places after the point", limit }));
    };
    let fine = number.digits().checked_mul(10_i128.pow(missing_places));
    fine.filter(|fine| fine.unsigned_abs() <= u128::from(limit) * FINE as u128)
        .ok_or_else(|| line.error(Cause::Limit { what: "a length or coordinate", limit }))
}

fn length(line: &mut Line<'_>, what: &str) -> Result<i128, ReadError> {
    let before = line.clone();
    let length = coordinate(line, what)?;
    if length < 0 { Err(before.expected(&format!("{what}, 0 or more"))) } else { Ok(length) }
}
