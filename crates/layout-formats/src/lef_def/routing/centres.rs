//! The coarse model of a DEF, under which results without a `model` key were made.

use layout_core::{Point, Rect, RoutingBuilder, Tracks};

use super::not_placed;
use super::stack::{flat_cell_size, track_sets};
use crate::lef_def::def::{Def, End, Net, TrackSet};
use crate::lef_def::shapes::{between, ends, grown};
use crate::{Cause, GridSettings, Parsed, ReadError, RoutingFile, Scale};

/// The most obstructions, and the most cells, each counted once for every set of tracks.
const MAX_OBSTRUCTIONS: u64 = 1 << 25;
const MAX_CELLS_OF_TRACKS: u64 = 1 << 29;

impl Def<'_> {
    /// A coarser model than [`routing`](Self::routing). It suits a congestion map that follows
    /// [`pins_on_grid`](crate::PlacedDesign::pins_on_grid), and a saved result without a `model` key
    /// is checked against it. Each pin is the centre of its first port, an obstruction takes tracks only where it
    /// covers the border between two cells, and paths and polygons count as their boxes.
    ///
    /// # Errors
    /// There is no die, something on a net is not placed, or the grid is past a limit.
    pub fn routing_at_centres(
        &self,
        settings: &GridSettings,
    ) -> Result<Parsed<RoutingFile>, ReadError> {
        let (die, mut warnings) = (self.die_box()?, Vec::new());
        let tracks = track_sets(self, die, &mut warnings);
        let mut builder = settings.builder(die, flat_cell_size(self, &tracks), Scale::ONE)?;
        let mut layers: Vec<usize> = Vec::new();
        if settings.capacity.is_none() {
            layers.extend(tracks.iter().map(|set| set.layer));
            self.add_tracks(&tracks, &mut builder)?;
        }
        layers.sort_unstable();
        layers.dedup();
        let (tiling, mut outside, mut cells) = (*builder.tiling(), 0, Vec::new());
        for (&Net { name: net, line, .. }, ends) in self.nets.iter().zip(self.ends.iter()) {
            let mut cell = |end: &End<'_>| {
                let (name, at) = match *end {
                    End::Pin(name) => (name, self.pins[name]),
                    End::Component(index, at, _) => {
                        let component = &self.components[index];
                        (
                            component.name,
                            component.place.map(|place| self.on_die(component, at, place)),
                        )
                    }
                };
                let at = at.ok_or_else(|| not_placed(name, net, line))?;
                Ok::<_, ReadError>(tiling.cell_at(at).unwrap_or_else(|| {
                    outside += 1;
                    tiling.nearest_cell(at)
                }))
            };
            ends.iter().try_for_each(|end| cell(end).map(|cell| cells.push(cell)))?;
            builder.add_net_in_cells(cells.drain(..))?;
        }
        self.warn_of_the_rest(outside, &mut warnings);
        let mut file = RoutingFile::new(builder.build()?);
        file.names = self.nets.iter().map(|net| net.name.into()).collect();
        file.layers = layers.len().max(1) as u32;
        Ok(Parsed::new(file, warnings))
    }

    fn add_tracks(&self, sets: &[TrackSet], builder: &mut RoutingBuilder) -> Result<(), ReadError> {
        let mut uses = vec![0; self.lef.layers.len()];
        sets.iter().for_each(|set| uses[set.layer] += 1);
        let cost =
            |shapes: &[(usize, Rect)]| shapes.iter().map(|shape| uses[shape.0].max(1)).sum::<u64>();
        let costs: Vec<u64> =
            self.lef.macros.iter().map(|master| cost(&master.obstructions)).collect();
        let total = self
            .components
            .iter()
            .map(|c| costs[c.master])
            .fold(cost(&self.obstructions), u64::saturating_add);
        let cells = u64::from(builder.tiling().columns()) * u64::from(builder.tiling().rows());
        for (what, size, limit) in [
            ("the number of obstructions", total, MAX_OBSTRUCTIONS),
            (
                "the grid's cells times the sets of tracks",
                cells.saturating_mul(sets.len() as u64),
                MAX_CELLS_OF_TRACKS,
            ),
        ] {
            if size > limit {
                return Err(Cause::Limit { what, limit }.into());
            }
        }
        let mut by_layer = vec![Vec::new(); uses.len()];
        self.obstructions.iter().for_each(|&(layer, rect)| by_layer[layer].push(rect));
        for component in &self.components {
            let Some(place) = component.place else { continue };
            let put = |point: Point| self.on_die(component, point, place);
            for &(layer, rect) in &self.lef.macros[component.master].obstructions {
                let [a, b] = ends(rect).map(put);
                by_layer[layer].push(between(a, b));
            }
        }
        for set in sets {
            let margin = self.in_units(self.lef.layers[set.layer].width.max(0)) / 2;
            let tracks = Tracks::pitched(set.direction, set.first, set.pitch, set.count)?;
            builder.add_tracks(tracks, by_layer[set.layer].iter().map(|&rect| grown(rect, margin)));
        }
        Ok(())
    }
}
