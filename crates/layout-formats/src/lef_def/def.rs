//! DEF: the design's statements, and its sections in turn.

use std::ops::Range;

use layout_core::collections::{Lists, NameTable};
use layout_core::{Direction, MAX_COORDINATE, Orientation, Point, Rect};
use rustc_hash::{FxHashMap, FxHashSet};

use super::def_floorplan::Floorplan;
use super::def_names::Fallbacks;
use super::def_sections::next_option;
use super::lef::Lef;
use super::lef_words::STEPS_PER_MICRON;
use super::spelling::Spelling;
use super::statements::{eat_end, skip_section, skip_statement, words_of};
use crate::text::Words;
use crate::{Cause, Decimal, Parsed, ReadError, Warning};

const FIRST_WORDS: &[&str] =
    &["VERSION", "DIVIDERCHAR", "BUSBITCHARS", "NAMESCASESENSITIVE", "DESIGN"];
const SKIPPED: &[&str] = &[
    "PROPERTYDEFINITIONS",
    "VIAS",
    "STYLES",
    "NONDEFAULTRULES",
    "PINPROPERTIES",
    "SLOTS",
    "SCANCHAINS",
    "GROUPS",
    "REGIONS",
    "IOTIMINGS",
    "CONSTRAINTS",
    "ASSERTIONS",
    "DEFAULTCAP",
    "FLOORPLANCONSTRAINTS",
    "PARTITIONS",
    "TIMINGDISABLES",
];
/// The database units in a micron, in a design without `UNITS`.
const DEFAULT_UNITS: i64 = 100;

/// A DEF design with its library. Its lengths are in the DEF's own database units.
#[derive(Clone, Debug)]
pub struct Def<'a> {
    pub(super) text: &'a str,
    pub(super) lef: &'a Lef,
    pub(super) spelling: Spelling,
    pub(super) fallbacks: Fallbacks<'a>,
    pub(super) units: i64,
    pub(super) die: Vec<Point>,
    pub(super) components: Vec<Component<'a>>,
    pub(super) component_ids: NameTable,
    pub(super) pins: FxHashMap<&'a str, Option<Point>>,
    /// The signal nets, and the ends of each.
    pub(super) nets: Vec<Net<'a>>,
    pub(super) ends: Lists<End<'a>>,
    /// The nets to read at the end: the first that names something unknown so far, and all after it.
    waiting_nets: Vec<Words<'a>>,
    pub(super) tracks: Vec<TrackSet>,
    pub(super) grid_lines: Vec<GridLines>,
    pub(super) noted: Noted<'a>,
    /// The boxes of wiring, fill and blockages, by layer, for the coarse model of routing.
    pub(super) obstructions: Vec<(usize, Rect)>,
    /// Where nothing may be placed, and the component that this moves with.
    pub(super) keep_outs: Vec<(Rect, Option<&'a str>)>,
    pub(super) floorplan: Floorplan<'a>,
    /// The first line with each thing that is not read.
    pub(super) unread: Unread,
}

/// Where the items start whose shapes only routing needs, and reads.
#[derive(Clone, Debug, Default)]
pub(super) struct Noted<'a> {
    pub pins: Vec<Words<'a>>,
    pub special_nets: Vec<Words<'a>>,
    pub blockages: Vec<Words<'a>>,
    /// The headings of the sections.
    pub vias: Vec<Words<'a>>,
    pub rules: Vec<Words<'a>>,
    /// The names in `NETS` that are no signals.
    pub unrouted_nets: FxHashSet<&'a str>,
}

/// The lines of one `GCELLGRID` statement.
#[derive(Clone, Copy, Debug)]
pub(super) struct GridLines {
    pub axis: usize,
    pub first: i64,
    pub count: u32,
    pub step: i64,
}

impl GridLines {
    pub fn last(self) -> i64 {
        self.first.saturating_add(self.step.saturating_mul(self.count.saturating_sub(1).into()))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Unread {
    pub soft_blockage: Option<usize>,
    pub routes: Option<usize>,
    pub unknown_layer: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Component<'a> {
    pub name: &'a str,
    pub line: usize,
    pub master: usize,
    pub place: Option<(Point, Orientation)>,
    pub is_fixed: bool,
    /// Its placement in the text, from the keyword on; or an empty range where one would go.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Net<'a> {
    pub name: &'a str,
    pub line: usize,
    pub weight: Decimal,
    /// The name of its non-default rule.
    pub rule: Option<&'a str>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum End<'a> {
    Pin(&'a str),
    /// A component; the centre of the pin in its unturned box, in the library's steps; and the pin's
    /// number in the macro.
    Component(usize, Point, u32),
}

impl<'a> End<'a> {
    /// Its name, if it is one of the design's own pins.
    pub fn pin_name(&self) -> Option<&'a str> {
        if let Self::Pin(name) = *self { Some(name) } else { None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TrackSet {
    pub layer: usize,
    pub direction: Direction,
    pub first: i64,
    pub count: u32,
    pub pitch: i64,
}

pub(super) fn length(words: &mut Words<'_>, what: &str) -> Result<i64, ReadError> {
    // Nearly every length is a plain integer, which parses faster.
    let whole = |word: &str| {
        word.parse::<i32>()
            .map(i128::from)
            .ok()
            .or_else(|| word.parse::<Decimal>().ok()?.to_integer())
    };
    match words.parse(what, whole)? {
        length if length.unsigned_abs() <= MAX_COORDINATE as u128 / 4 => Ok(length as i64),
        _ => {
            Err(words
                .error(Cause::Limit { what: "a coordinate", limit: MAX_COORDINATE as u64 / 4 }))
        }
    }
}

/// Takes `( x y )`. A `*` repeats the point before, `last`.
pub(super) fn point(words: &mut Words<'_>, mut last: Point) -> Result<Point, ReadError> {
    words.expect("(")?;
    for (axis, what) in [(&mut last.x, "a whole x"), (&mut last.y, "a whole y")] {
        *axis = if words.eat("*") { *axis } else { length(words, what)? };
    }
    if !words.eat(")") {
        length(words, "\")\"")?;
        words.expect(")")?;
    }
    Ok(last)
}

/// Takes as many points as there are, and at least one.
pub(super) fn points(words: &mut Words<'_>, mut last: Point) -> Result<Vec<Point>, ReadError> {
    let mut points = Vec::new();
    while points.is_empty() || words.is("(") {
        last = point(words, last)?;
        points.push(last);
    }
    Ok(points)
}

/// Reads a DEF design, in time linear in the text.
///
/// ```
/// use layout_formats::{Lef, read_def};
///
/// let mut lef = Lef::default();
/// lef.read("MACRO ram CLASS BLOCK ; SIZE 4 BY 2.5 ; END ram")?;
/// let text = "DESIGN chip ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 9000 9000 ) ;
///     COMPONENTS 1 ; - cache ram ; END COMPONENTS END DESIGN";
/// let def = read_def(text, &lef)?.value;
/// let scaled = def.blocks()?.value.scale([])?.value;
///
/// // A packer such as multibsg would find this.
/// let placement = layout_core::Placement::new([layout_core::PlacedBlock::at((500, 0))]);
/// assert!(def.write_placement(&scaled, &placement)?.contains("- cache ram + PLACED ( 500 0 ) N ;"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The text is no DEF, is cut short or is past a limit; or it names a macro, a component or a pin
/// that does not exist, or a macro that has a fault.
pub fn read_def<'a>(text: &'a str, lef: &'a Lef) -> Result<Parsed<Def<'a>>, ReadError> {
    let mut def = Def {
        text,
        lef,
        spelling: Spelling::default(),
        fallbacks: Fallbacks::default(),
        units: 0,
        die: Vec::new(),
        components: Vec::new(),
        component_ids: NameTable::default(),
        pins: FxHashMap::default(),
        nets: Vec::new(),
        ends: Lists::default(),
        waiting_nets: Vec::new(),
        tracks: Vec::new(),
        grid_lines: Vec::new(),
        noted: Noted::default(),
        obstructions: Vec::new(),
        keep_outs: Vec::new(),
        floorplan: Floorplan::default(),
        unread: Unread::default(),
    };
    let (mut words, mut warnings) = (words_of(text, FIRST_WORDS), Vec::new());
    while !words.eat("END") {
        if words.is_done() {
            return Err(words.expected("END DESIGN"));
        } else if words.is_any(SKIPPED) {
            if words.is_any(&["REGIONS", "GROUPS"]) {
                def.floorplan.note_section(&words);
            } else if words.is("VIAS") {
                def.noted.vias.push(words.clone());
            } else if words.is("NONDEFAULTRULES") {
                def.noted.rules.push(words.clone());
            }
            let section = words.advance();
            skip_section(&mut words, section, &[])?;
        } else if !def.section(&mut words, &mut warnings)? {
            def.statement(&mut words)?;
        }
    }
    words.expect("DESIGN")?;
    if !def.waiting_nets.is_empty() {
        def.index_plain_names();
    }
    for mut words in std::mem::take(&mut def.waiting_nets) {
        def.net(&mut words)?;
    }
    def.fallbacks = Fallbacks::default();
    warnings.truncate(20);
    if def.units == 0 {
        def.units = DEFAULT_UNITS;
        let text = format!("there is no UNITS statement, so a micron has {DEFAULT_UNITS} units");
        warnings.push(Warning::new(None, text));
    }
    Ok(Parsed::new(def, warnings))
}

impl<'a> Def<'a> {
    /// A length of the library, to the nearest database unit.
    pub(super) fn in_units(&self, steps: i64) -> i64 {
        (steps * self.units + STEPS_PER_MICRON / 2).div_euclid(STEPS_PER_MICRON)
    }

    pub(super) fn point_in_units(&self, steps: Point) -> Point {
        Point::new(self.in_units(steps.x), self.in_units(steps.y))
    }

    /// Takes a layer's name. A layer that the library lacks is noted, and has no id.
    pub(super) fn layer(&mut self, words: &mut Words<'a>) -> Result<Option<usize>, ReadError> {
        let (line, layer) =
            (words.line(), self.lef.layers.find(words.name("a layer")?, self.ignores_case()));
        self.unread.unknown_layer = self.unread.unknown_layer.or(layer.is_none().then_some(line));
        Ok(layer)
    }

    fn statement(&mut self, words: &mut Words<'a>) -> Result<(), ReadError> {
        if words.eat("UNITS") {
            words.expect("DISTANCE").and_then(|()| words.expect("MICRONS"))?;
            self.units = length(words, "the units in a micron")?;
            if !(1..=STEPS_PER_MICRON).contains(&self.units) {
                let cause = format!("a micron must have from 1 to {STEPS_PER_MICRON} units");
                return Err(words.error(Cause::Invalid(cause)));
            }
        } else if words.eat("DIEAREA") {
            self.die = points(words, Point::new(0, 0))?;
            if let [a, b] = self.die[..] {
                self.die = vec![a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)];
            }
        } else if words.is_any(&["TRACKS", "GCELLGRID"]) {
            let is_grid = words.advance().eq_ignore_ascii_case("GCELLGRID");
            let axis = words.parse("X or Y", |word| {
                ["X", "Y"].iter().position(|a| a.eq_ignore_ascii_case(word))
            })?;
            let first = length(words, "a start")?;
            let count = words
                .expect("DO")
                .and_then(|()| length(words, "a count"))?
                .clamp(0, u32::MAX.into()) as u32;
            let pitch = words.expect("STEP").and_then(|()| length(words, "a step"))?;
            if is_grid {
                self.grid_lines.push(GridLines { axis, first, count, step: pitch });
            }
            while !is_grid && !words.is_any(&["LAYER", ";", ""]) {
                words.advance();
            }
            let (direction, has_layers) =
                ([Direction::Vertical, Direction::Horizontal][axis], words.eat("LAYER"));
            while has_layers && !words.is(";") {
                let set = |layer| TrackSet { layer, direction, first, count, pitch: pitch.max(1) };
                let layer = self.layer(words)?;
                self.tracks.extend(layer.map(set));
            }
        } else {
            if words.is("ROW") {
                self.floorplan.note_row(words);
            }
            self.spelling.note(words);
            return skip_statement(words);
        }
        words.skip_past(";")
    }

    /// Reads a net, or keeps it until the design has all its components and pins.
    fn net_now_or_later(&mut self, words: &mut Words<'a>) -> Result<(), ReadError> {
        let start = words.clone();
        if self.waiting_nets.is_empty() {
            match self.net(words) {
                Err(error) if matches!(error.cause(), Cause::Unknown { .. }) => {}
                read => return read,
            }
        }
        self.waiting_nets.push(start);
        while next_option(words)? {}
        Ok(())
    }

    /// Reads a section of items, if one starts here.
    fn section(
        &mut self,
        words: &mut Words<'a>,
        warnings: &mut Vec<Warning>,
    ) -> Result<bool, ReadError> {
        let name = words.peek();
        let item = match name.to_ascii_uppercase().as_str() {
            "COMPONENTS" => Self::component,
            "PINS" => Self::pin,
            "NETS" => Self::net_now_or_later,
            "SPECIALNETS" => Self::special_net,
            "BLOCKAGES" | "FILLS" => Self::blockage,
            _ => return Ok(false),
        };
        words.advance();
        let (line, mut found) = (words.line(), 0);
        let declared = if words.is(";") { None } else { Some(length(words, "a count")?) };
        words.expect(";")?;
        while !eat_end(words, name)? {
            if words.is("BEGINEXT") {
                skip_statement(words)?;
            } else if !words.eat(";") {
                words.expect("-")?;
                item(self, words)?;
                words.expect(";")?;
                found += 1;
            }
        }
        warnings.extend(declared.filter(|&declared| declared != found).map(|declared| {
            Warning::new(line, format!("{declared} {name} are declared, and the file has {found}"))
        }));
        Ok(true)
    }
}
