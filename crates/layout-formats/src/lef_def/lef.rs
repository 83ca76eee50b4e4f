//! LEF: layers, vias, rules, sites and macros.

use std::collections::BTreeMap;

use layout_core::Point;
use layout_core::collections::NameTable;

use super::definitions::{Definition, WireRule};
use super::figure::Figure;
use super::lef_layer::Layers;
use super::lef_macro::Macro;
use super::lef_words::length;
use super::spelling::Spelling;
use super::statements::{skip_section, skip_statement, words_of};
use crate::ReadError;
use crate::text::Words;

const FIRST_WORDS: &[&str] = &[
    "VERSION",
    "BUSBITCHARS",
    "DIVIDERCHAR",
    "NAMESCASESENSITIVE",
    "UNITS",
    "MANUFACTURINGGRID",
    "PROPERTYDEFINITIONS",
    "LAYER",
    "SITE",
    "MACRO",
];
/// Sections that end with their own name, and those that end with their keyword.
const NAMED: &[&str] = &["VIA", "VIARULE", "SITE", "NONDEFAULTRULE", "ARRAY"];
const UNNAMED: &[&str] =
    &["UNITS", "PROPERTYDEFINITIONS", "SPACING", "IRDROP", "NOISETABLE", "CORRECTIONTABLE"];
/// The sections within a rule and within an array, each with whether it has a name.
const IN_A_RULE: &[(&str, bool)] = &[("LAYER", true), ("VIA", true), ("SPACING", false)];
const IN_AN_ARRAY: &[(&str, bool)] = &[("FLOORPLAN", true), ("DEFAULTCAP", false)];
/// A macro with a fault is read again to find its end. So that the time stays linear, that may
/// happen to this many times the text.
const MOST_REREADINGS: usize = 8;

/// The layers and macros of one or more LEF files. [`read_def`](crate::read_def) has an example.
#[derive(Clone, Debug, Default)]
pub struct Lef {
    pub(super) layers: Layers,
    pub(super) macros: Vec<Macro>,
    pub(super) vias: BTreeMap<String, Vec<Figure>>,
    pub(super) rules: BTreeMap<String, Vec<WireRule>>,
    /// In steps, or 0 if there is none.
    pub(super) manufacturing_grid: i64,
    /// One for each file, in order.
    pub(super) spellings: Vec<Spelling>,
    /// Whether any file's names ignore case.
    pub(super) ignores_case: bool,
    macro_ids: NameTable,
    /// By their names in capitals, and then as they are written.
    sites: BTreeMap<String, BTreeMap<String, Site>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    /// In steps, or 0 if it has none.
    pub size: Point,
    pub is_for_pads: bool,
}

impl Site {
    /// What the statements from `start` up to `end` say, as far as they can be read.
    fn between(mut start: Words<'_>, end: &Words<'_>) -> Self {
        let mut site = Self::default();
        while start.span().start < end.span().start {
            if start.eat("CLASS") {
                site.is_for_pads = start.is("PAD");
            } else if start.eat("SIZE") {
                site.size.x = length(&mut start, "a width").unwrap_or(0);
                start.eat("BY");
                site.size.y = length(&mut start, "a height").unwrap_or(0);
            } else {
                start.advance();
            }
        }
        site
    }
}

impl Lef {
    /// Adds what a LEF file defines, in time linear in the text. A later macro or layer replaces an
    /// earlier one of the same name. A fault within a macro is an error only once that macro is used.
    ///
    /// # Errors
    /// The text is no LEF, is cut short, or is past a limit. A part of it may then have been added.
    pub fn read(&mut self, text: &str) -> Result<(), ReadError> {
        let (mut words, file) = (words_of(text, FIRST_WORDS), self.spellings.len());
        let mut spare_bytes = MOST_REREADINGS * text.len();
        self.spellings.push(Spelling::default());
        while !words.is_done() {
            self.layers.ignores_case = self.ignores_case || self.spellings[file].ignores_case();
            if words.eat("END") {
                words.expect("LIBRARY")?;
                break;
            } else if words.eat("LAYER") {
                self.layers.read(&mut words)?;
            } else if words.eat("MACRO") {
                self.read_macro(&mut words, file, &mut spare_bytes)?;
            } else if words.eat("MANUFACTURINGGRID") {
                self.manufacturing_grid = length(&mut words, "a length")?;
                words.expect(";")?;
            } else if words.is_any(NAMED) || words.is_any(UNNAMED) {
                let in_other = if words.is("ARRAY") { IN_AN_ARRAY } else { &[] };
                let inner = if words.is("NONDEFAULTRULE") { IN_A_RULE } else { in_other };
                let (is_named, keyword) = (words.is_any(NAMED), words.advance());
                let name = if is_named { words.name("a name")? } else { keyword };
                let body = words.clone();
                skip_section(&mut words, name, inner)?;
                if keyword.eq_ignore_ascii_case("SITE") {
                    let spellings = self.sites.entry(name.to_ascii_uppercase()).or_default();
                    spellings.insert(name.into(), Site::between(body, &words));
                } else {
                    let layer = |name: &str| Some(self.layers.id(name));
                    let body = Definition { words: body, end: words.span().start, length, layer };
                    if keyword.eq_ignore_ascii_case("VIA") {
                        self.vias.extend(body.via().map(|figures| (name.into(), figures)));
                    } else if keyword.eq_ignore_ascii_case("NONDEFAULTRULE") {
                        self.rules.insert(name.into(), body.rule());
                    }
                }
            } else {
                self.spellings[file].note(&words);
                skip_statement(&mut words)?;
            }
        }
        self.ignores_case |= self.spellings[file].ignores_case();
        Ok(())
    }

    /// Reads from a macro's name to its end. `spare_bytes` may yet be read a second time.
    fn read_macro(
        &mut self,
        words: &mut Words<'_>,
        file: usize,
        spare_bytes: &mut usize,
    ) -> Result<(), ReadError> {
        let mut read = Macro::new(words.line(), words.name("a macro's name")?, file);
        let body = words.clone();
        if let Err(fault) = read.read(words, &mut self.layers) {
            let spare = spare_bytes.checked_sub(words.span().start - body.span().start);
            *words = body;
            match spare.filter(|_| read.skip(words)) {
                Some(spare) => (*spare_bytes, read.fault) = (spare, Some(fault)),
                None => return Err(fault),
            }
        }
        match self.macro_ids.insert(&read.name) {
            (index, false) => self.macros[index] = read,
            (_, true) => self.macros.push(read),
        }
        Ok(())
    }

    pub(super) fn find_site(&self, name: &str, ignores_case: bool) -> Option<&Site> {
        let spellings = self.sites.get(&name.to_ascii_uppercase())?;
        spellings.get(name).or_else(|| spellings.values().next().filter(|_| ignores_case))
    }

    pub(super) fn find_macro(&self, name: &str) -> Option<usize> {
        self.macro_ids.find(name)
    }
}
