//! A placed DEF as nets on a grid.

mod centres;
mod items;
mod metal;
mod nets;
mod outline;
mod painter;
mod stack;
mod touching;

use layout_core::{LayeredBuilder, Rect, RoutingLayer};

use super::def::Def;
use super::shapes::bounding;
use crate::error::quoted;
use crate::{Cause, GridSettings, LayerSettings, Parsed, ReadError, RoutingFile, Scale, Warning};
use metal::Metal;
use nets::Nets;
use stack::{Stack, flat_cell_size, track_sets};

impl Def<'_> {
    /// The signal nets on a grid, in two dimensions: [`layered_routing`](Self::layered_routing) with
    /// the tracks of all layers summed.
    ///
    /// ```
    /// use layout_formats::{GridSettings, Lef, read_def};
    ///
    /// let text = "DESIGN chip ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 900 600 ) ;
    ///     PINS 2 ; - a + NET n + FIXED ( 0 0 ) N ; - z + NET n + FIXED ( 900 0 ) N ; END PINS
    ///     NETS 1 ; - n ( PIN a ) ( PIN z ) ; END NETS END DESIGN";
    /// let settings = GridSettings::default().with_cell_size(300, 300).with_capacity(4, 4);
    /// let design = read_def(text, &Lef::default())?.value.routing(&settings)?.value.design;
    /// assert_eq!((design.grid().columns(), design.net_count()), (3, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`layered_routing`](Self::layered_routing).
    pub fn routing(&self, settings: &GridSettings) -> Result<Parsed<RoutingFile>, ReadError> {
        self.layered_routing(settings, &LayerSettings::default())
    }

    /// The signal nets on a grid, with the layers that `layers` chooses.
    ///
    /// An edge's capacity is the tracks in their layer's own direction that no obstruction, blockage,
    /// fill, supply pin or special wire touches; see [`MetalLayer`](layout_core::MetalLayer). A pin
    /// has all its shapes; see [`MetalPin`](layout_core::MetalPin). A net takes the tracks of its
    /// non-default rule, and its weight is its priority.
    ///
    /// ```
    /// use layout_formats::{GridSettings, LayerRange, LayerSettings, Lef, read_def};
    ///
    /// let mut lef = Lef::default();
    /// lef.read("LAYER m1 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.1 ; END m1
    ///     LAYER m2 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.2 ; END m2")?;
    /// let text = "DESIGN chip ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 9000 6000 ) ; END DESIGN";
    /// let layers = LayerSettings::default().with_range(LayerRange::Auto);
    /// let file = read_def(text, &lef)?.value.layered_routing(&GridSettings::default(), &layers)?.value;
    /// assert_eq!((file.design.grid().columns(), file.design.layers()[1].name()), (3, "m2"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// There is no die; something on a net is not placed; a layer is unknown; layers are
    /// asked for, and none has tracks; or the grid or the metal is past a limit.
    pub fn layered_routing(
        &self,
        grid: &GridSettings,
        layers: &LayerSettings,
    ) -> Result<Parsed<RoutingFile>, ReadError> {
        let (die, mut warnings) = (self.die_box()?, Vec::new());
        let (tracks, stack) =
            (track_sets(self, die, &mut warnings), Stack::new(self, grid, layers)?);
        let tiling = match layers.range {
            Some(_) => stack.tiling((self, die, &tracks), grid, &mut warnings)?,
            None => grid.tiling(die, flat_cell_size(self, &tracks), Scale::ONE)?,
        };
        let mut metal = Metal::new(self, &stack, die)?;
        let obstructed = stack.metal(self, &tracks, grid.capacity)?.into_iter();
        let obstructed = obstructed.zip(std::mem::take(&mut metal.obstructions));
        let builder =
            LayeredBuilder::new(tiling, obstructed.map(|(of, on)| of.with_obstructions(on)))?;
        let mut nets = Nets::new(self, metal, builder, die);
        nets.add_all(&mut warnings)?;
        self.warn_of_the_rest(nets.outside, &mut warnings);
        let has_lowest_pins = nets.has_lowest_pins;
        let (design, names) = nets.build(&stack, &tracks, &mut warnings)?;
        if layers.range.is_some() && !design.grid().has_capacities() {
            return Err(Cause::Invalid("no layer of the range has tracks".into()).into());
        }
        let has_tracks = |layer: &&RoutingLayer| layer.has_tracks();
        let mut file =
            RoutingFile { names, has_pin_shapes: true, ..RoutingFile::new(design.clone()) };
        if layers.range.is_some() {
            file.routed_layers = stack.routed;
        } else if grid.capacity.is_none() {
            file.layers = design.layers().iter().filter(has_tracks).count().max(1) as u32;
            let lowest = design.layers().first().filter(has_tracks);
            let lowest = lowest.filter(|_| has_lowest_pins && file.layers > 1);
            file.counted_pin_layer = lowest.map(|layer| layer.name().into());
        }
        file.design = layers.apply(design, &mut warnings)?;
        Ok(Parsed::new(file, warnings))
    }

    pub(super) fn die_box(&self) -> Result<Rect, Cause> {
        bounding(self.die.iter().copied()).ok_or(Cause::Invalid("there is no DIEAREA".into()))
    }

    /// `outside` pins lie beside the die.
    fn warn_of_the_rest(&self, outside: usize, warnings: &mut Vec<Warning>) {
        let beside = format!("{outside} pins beside the die go to the nearest cell");
        warnings.extend((outside > 0).then(|| Warning::new(None, beside)));
        for (line, text) in [
            (self.unread.routes, "signals' routes are ignored: each net is routed anew"),
            (
                self.unread.unknown_layer,
                "no LEF file has this layer, so what lies on it is ignored",
            ),
        ] {
            warnings.extend(line.map(|line| Warning::new(line, text)));
        }
    }
}

pub(super) fn not_placed(owner: &str, net: &str, line: usize) -> ReadError {
    let why = format!("{} on the net {} is not placed", quoted(owner), quoted(net));
    ReadError::at(line, Cause::Invalid(why))
}
