//! A DEF as cells to move, and their places written back.

use layout_core::collections::Lists;
use layout_core::{CellId, MAX_COORDINATE, Orientation, Point};
use rustc_hash::{FxHashMap, FxHashSet};

use super::def::{Component, Def, End};
use super::def_sections::next_option;
use super::routing::not_placed;
use crate::placed::{Frame, Pin, moved_though_fixed, unplaced};
use crate::{Parsed, PlacedCell, PlacedDesign, ReadError, Scale, SiteRow, WriteError};

impl Def<'_> {
    /// Its components as cells that can be moved, with the signal nets of `NETS` and the rows for
    /// standard cells, in time about linear in those. `FIXED` and `COVER` components are fixed.
    ///
    /// ```
    /// use layout_formats::{CellId, Lef, Orientation, Point, read_def};
    ///
    /// let mut lef = Lef::default();
    /// lef.read("SITE core SIZE 0.5 BY 2 ; END core MACRO inv SIZE 1 BY 2 ; END inv")?;
    /// let text = "DESIGN chip ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 900 400 ) ;
    ///     ROW top core 0 200 FS DO 18 BY 1 STEP 50 0 ;
    ///     COMPONENTS 1 ; - u1 inv + PLACED ( 0 0 ) N ; END COMPONENTS END DESIGN";
    /// let def = read_def(text, &lef)?.value;
    /// let mut design = def.placed()?.value;
    ///
    /// let row = design.rows()[0];
    /// let fourth_site = Point::new(row.outline.x0() + 3 * row.step.x, row.outline.y0());
    /// design.move_cell(CellId::new(0), fourth_site, row.orientation.unwrap_or(Orientation::N))?;
    /// assert!(def.write_cells(&design)?.contains("- u1 inv + PLACED ( 150 200 ) FS ;"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// There is no die; a component, or a pin that a net lists, is not placed; or the netlist is
    /// past a limit.
    pub fn placed(&self) -> Result<Parsed<PlacedDesign>, ReadError> {
        let frame = Frame { die: self.die_box()?, scale: Scale::ONE, limit: MAX_COORDINATE / 4 };
        let cell = |own: &Component<'_>| {
            let missing = || ReadError::at(own.line, unplaced("component", own.name));
            let (position, orientation) = own.place.ok_or_else(missing)?;
            Ok(PlacedCell { size: self.size(own), position, orientation, is_fixed: own.is_fixed })
        };
        let cells = self.components.iter().map(cell).collect::<Result<_, ReadError>>()?;
        let mut warnings = self.floorplan.faults.clone();
        let rows = self.rows(&mut warnings);
        let rows = rows.iter().map(|(row, turn)| SiteRow::new(row, Some(*turn))).collect();
        let nets = (self.net_pins()?, self.nets.iter().map(|net| net.name));
        let design = PlacedDesign::new((cells, self.component_ids.names()), nets, rows, frame)?;
        Ok(Parsed::new(design, warnings))
    }

    fn net_pins(&self) -> Result<Lists<Pin>, ReadError> {
        let (mut unlisted, mut nets, mut pins) = (self.unlisted_pins()?, Lists::default(), vec![]);
        for (net, ends) in self.nets.iter().zip(self.ends.iter()) {
            for end in ends {
                pins.push(match *end {
                    End::Component(cell, at, _) => {
                        (Some(CellId::new(cell)), self.point_in_units(at))
                    }
                    End::Pin(name) => {
                        (None, self.pins[name].ok_or_else(|| not_placed(name, net.name, net.line))?)
                    }
                });
            }
            if !unlisted.is_empty() {
                pins.extend(unlisted.remove(&self.plain(net.name)).unwrap_or_default());
            }
            nets.push(pins.drain(..));
        }
        Ok(nets)
    }

    /// The placed pins that only their own `+ NET` puts on a net, by its plain name.
    fn unlisted_pins(&self) -> Result<FxHashMap<String, Vec<Pin>>, ReadError> {
        let listed = self.ends.items().iter().filter_map(End::pin_name);
        let (listed, mut unlisted) =
            (FxHashSet::from_iter(listed), FxHashMap::<_, Vec<_>>::default());
        for mut words in self.noted.pins.iter().cloned() {
            let (name, mut net, mut is_supply) = (words.name("a pin's name")?, None, false);
            while next_option(&mut words)? {
                if words.eat("NET") {
                    net = Some(words.name("a net")?);
                } else if words.eat("USE") {
                    is_supply = words.is_any(&["POWER", "GROUND"]);
                }
            }
            let net = net.filter(|_| !is_supply && !listed.contains(name));
            if let Some((net, at)) = net.zip(self.pins[name]) {
                unlisted.entry(self.plain(net)).or_default().push((None, at));
            }
        }
        Ok(unlisted)
    }

    /// The DEF's text with each component where `design` has it, in linear time. All else is as it
    /// was, also the wiring and the blockages of a cell that has moved. To route the new placement,
    /// give the text to [`read_def`](crate::read_def).
    ///
    /// # Errors
    /// The design has other cells or units than this one, or has a fixed component elsewhere.
    pub fn write_cells(&self, design: &PlacedDesign) -> Result<String, WriteError> {
        design.require_cells(self.component_ids.names())?;
        if design.scale() != Scale::ONE {
            return Err(WriteError::Unsupported("the design is not in a DEF's units".into()));
        }
        let places = design.cells().iter().map(|cell| (cell.position, cell.orientation));
        let all = self.components.iter().zip(places);
        self.write_places(all.filter(|(component, place)| component.place != Some(*place)))
    }

    /// The text with these components `PLACED` anew. They come in the file's order.
    pub(super) fn write_places<'c>(
        &self,
        places: impl IntoIterator<Item = (&'c Component<'c>, (Point, Orientation))>,
    ) -> Result<String, WriteError> {
        let (mut text, mut copied) = (String::new(), 0);
        for (component, place @ (at, orientation)) in places {
            if component.is_fixed {
                let stays = component.place == Some(place);
                stays.then_some(()).ok_or_else(|| moved_though_fixed(component.name))?;
                continue;
            }
            let clause = format!("PLACED ( {} {} ) {orientation}", at.x, at.y);
            text += &self.text[copied..component.span.start];
            text += &match (component.span.is_empty(), text.ends_with(char::is_whitespace)) {
                (true, spaced) => format!("{}+ {clause} ", if spaced { "" } else { " " }),
                (false, _) => clause,
            };
            copied = component.span.end;
        }
        Ok(text + &self.text[copied..])
    }
}
