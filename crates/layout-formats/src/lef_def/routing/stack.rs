//! The routing layers, their tracks, and the grid over them.

use std::ops::Range;

use layout_core::{Direction, MetalLayer, Rect, Tiling, Tracks};

use crate::lef_def::def::{Def, GridLines, TrackSet};
use crate::{GridSettings, LayerSettings, ReadError, Scale, Warning};

/// Without `GCELLGRID`, a cell is this many tracks wide.
const TRACKS_PER_CELL: i64 = 15;

struct StackLayer {
    name: String,
    direction: Direction,
    /// Its number in the library, unless it only stands in for a direction that has no layer.
    id: Option<usize>,
}

/// The routing layers, from the bottom.
pub(super) struct Stack {
    layers: Vec<StackLayer>,
    /// For each layer of the library, its place here.
    places: Vec<Option<u32>>,
    /// The places of those that are routed on.
    pub routed: Range<usize>,
}

impl Stack {
    pub fn new(
        def: &Def<'_>,
        grid: &GridSettings,
        settings: &LayerSettings,
    ) -> Result<Self, ReadError> {
        let library = &def.lef.layers;
        let mut ids: Vec<usize> = (0..library.len()).collect();
        ids.sort_by_key(|&id| library[id].rank);
        let layer = |id: usize| {
            Some(StackLayer {
                name: library.name(id).into(),
                direction: library[id].direction?,
                id: Some(id),
            })
        };
        let mut layers: Vec<StackLayer> = ids.into_iter().filter_map(layer).collect();
        // Tracks that the caller gives need a layer, and so do pins.
        if layers.is_empty() || (grid.capacity.is_some() && settings.range.is_none()) {
            for direction in Direction::ALL {
                if layers.iter().all(|layer| layer.direction != direction) {
                    layers.push(StackLayer { name: direction.to_string(), direction, id: None });
                }
            }
        }
        let mut places = vec![None; library.len()];
        for (place, layer) in (0..).zip(&layers) {
            layer.id.into_iter().for_each(|id| places[id] = Some(place));
        }
        let names: Vec<&str> = layers.iter().map(|layer| &*layer.name).collect();
        Ok(Self { routed: settings.routed(&names)?, layers, places })
    }

    pub fn len(&self) -> usize {
        self.layers.len()
    }

    pub fn place_of(&self, layer: usize) -> Option<u32> {
        self.places[layer]
    }

    /// For each place, the layer's number in the library.
    pub fn ids(&self) -> Vec<Option<usize>> {
        self.layers.iter().map(|layer| layer.id).collect()
    }

    /// The finest pitch of a layer's tracks.
    pub fn pitch(&self, place: usize, tracks: &[TrackSet]) -> Option<i64> {
        tracks
            .iter()
            .filter(|set| Some(set.layer) == self.layers[place].id)
            .map(|set| set.pitch)
            .min()
    }

    /// The layers with their tracks: the design's, or a share of `capacity` for each that runs in a
    /// direction.
    pub fn metal(
        &self,
        def: &Def<'_>,
        tracks: &[TrackSet],
        capacity: Option<[u32; 2]>,
    ) -> Result<Vec<MetalLayer>, ReadError> {
        let mut metal = Vec::new();
        for (place, &StackLayer { ref name, direction, id }) in self.layers.iter().enumerate() {
            let width = id.map_or(0, |id| def.in_units(def.lef.layers[id].width).max(0));
            let mut layer = MetalLayer::new(name).with_wire_width(width as u64);
            if let (true, Some(capacity)) = (self.routed.contains(&place), capacity) {
                let alike =
                    self.routed.clone().filter(|&at| self.layers[at].direction == direction);
                let (count, below) =
                    (alike.clone().count(), alike.filter(|&at| at < place).count());
                let share = (capacity[direction as usize] as usize + below) / count;
                layer = layer.with_tracks(Tracks::per_cell(direction, share as u32));
            } else if self.routed.contains(&place) {
                for set in tracks.iter().filter(|set| Some(set.layer) == id) {
                    layer = layer
                        .with_tracks(Tracks::pitched(direction, set.first, set.pitch, set.count)?);
                }
            }
            metal.push(layer);
        }
        Ok(metal)
    }

    /// The grid for routing with layers: the caller's, that of `GCELLGRID`, or one of 15 times the
    /// median pitch of layers 2 to 4.
    pub fn tiling(
        &self,
        (def, die, tracks): (&Def<'_>, Rect, &[TrackSet]),
        settings: &GridSettings,
        warnings: &mut Vec<Warning>,
    ) -> Result<Tiling, ReadError> {
        let mut pitches: Vec<i64> =
            (1..self.len().min(4)).filter_map(|at| self.pitch(at, tracks)).collect();
        pitches.sort_unstable();
        let pitch =
            pitches.get(pitches.len() / 2).copied().or(tracks.iter().map(|set| set.pitch).min());
        let longest =
            [0, 1].map(|axis| longest_run(def, axis).filter(|_| settings.cell_size.is_none()));
        let usual =
            longest.map(|run| run.map(|run| run.step).or(pitch.map(|of| of * TRACKS_PER_CELL)));
        let tiling = settings.tiling(die, usual, Scale::ONE)?;
        let (width, height) = tiling.cell_size();
        let [x, y] = [(0, die.x0(), die.x1(), width), (1, die.y0(), die.y1(), height)].map(
            |(axis, low, high, step)| {
                let run = longest[axis].unwrap_or(GridLines { axis, first: low, count: 1, step });
                let borders = inner_borders(run, low, high);
                let is_stray = |at: i64| {
                    (borders[0]..=borders[1]).contains(&at) && (at - run.first) % step != 0
                };
                let others = def
                    .grid_lines
                    .iter()
                    .filter(|other| other.axis == axis && longest[axis].is_some());
                if others.flat_map(|other| [other.first, other.last()]).any(is_stray) {
                    let text = format!(
                        "GCELLGRID has cells of several sizes, and all are taken as {step}"
                    );
                    warnings.push(Warning::new(None, text));
                }
                borders
            },
        );
        Ok(tiling.with_borders((x[0], y[0]), (x[1], y[1]))?)
    }
}

fn longest_run(def: &Def<'_>, axis: usize) -> Option<GridLines> {
    let runs = def.grid_lines.iter().filter(|run| run.axis == axis && run.step > 0);
    runs.max_by_key(|run| (run.count, run.step)).copied()
}

/// The grid for routing in two dimensions, from the die's corner: the caller's, one with the step of
/// `GCELLGRID`, or one of 15 times the finest pitch.
pub(super) fn flat_cell_size(def: &Def<'_>, tracks: &[TrackSet]) -> [Option<i64>; 2] {
    let finest = tracks.iter().map(|set| set.pitch * TRACKS_PER_CELL).min();
    [0, 1].map(|axis| longest_run(def, axis).map(|run| run.step).or(finest))
}

/// The first and the last border within the die. What is left at a rim is a cell of its own if the
/// run has a line there, and it is at least half a cell wide.
fn inner_borders(run: GridLines, low: i64, high: i64) -> [i64; 2] {
    let first = low + 1 + (run.first - low - 1).rem_euclid(run.step);
    let last = high - 1 - (high - 1 - run.first).rem_euclid(run.step);
    let is_kept = |line: i64, rest: i64| {
        rest == run.step || (2 * rest >= run.step && (run.first..=run.last()).contains(&line))
    };
    [
        if is_kept(first, first - low) { first } else { first + run.step },
        if is_kept(last, high - last) { last } else { last - run.step },
    ]
}

/// The tracks that run in their layer's direction, or else tracks at the library's pitches.
pub(super) fn track_sets(def: &Def<'_>, die: Rect, warnings: &mut Vec<Warning>) -> Vec<TrackSet> {
    let is_preferred = |set: &TrackSet| def.lef.layers[set.layer].direction == Some(set.direction);
    let mut sets: Vec<TrackSet> = def.tracks.iter().copied().filter(is_preferred).collect();
    if def.tracks.is_empty() {
        sets.extend(def.lef.layers.iter().enumerate().filter_map(|(layer, rules)| {
            let (direction, pitch) = (rules.direction?, def.in_units(rules.pitch));
            let side = if direction == Direction::Horizontal { die.y0() } else { die.x0() };
            let first = side + pitch / 2;
            (pitch > 0).then_some(TrackSet { layer, direction, first, count: u32::MAX, pitch })
        }));
        let text = "there are no TRACKS, so the layers' pitches give them";
        warnings.extend((!sets.is_empty()).then(|| Warning::new(None, text)));
    }
    let text = "no routing layer of the LEF files has tracks";
    warnings.extend(sets.is_empty().then(|| Warning::new(None, text)));
    sets
}
