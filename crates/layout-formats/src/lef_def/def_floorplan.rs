//! What only placing needs of a DEF: rows, regions, groups and halos.
//!
//! Routing has no use for these, so one that is not understood is noted and skipped.

use layout_core::{Orientation, Point, Rect};

use super::def::{length, point, points};
use super::def_sections::next_option;
use super::shapes::{between, rectangles};
use crate::text::Words;
use crate::{Cause, ReadError, Warning};

/// So many faults are reported.
const MOST_FAULTS: usize = 10;

#[derive(Clone, Debug, Default)]
pub(super) struct Floorplan<'a> {
    pub rows: Vec<DefRow<'a>>,
    pub regions: Vec<Region<'a>>,
    pub groups: Vec<Group<'a>>,
    /// The components that have a halo, with its left, bottom, right and top.
    pub halos: Vec<(usize, [i64; 4])>,
    /// The components that name a region themselves.
    pub assigned: Vec<(usize, RegionName<'a>)>,
    pub faults: Vec<Warning>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct DefRow<'a> {
    pub site: &'a str,
    pub at: [i64; 2],
    pub orientation: Orientation,
    pub count: [i64; 2],
    /// 0 where the row gives none.
    pub step: [i64; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Region<'a> {
    /// Empty for one that a component or a group gives by its corners.
    pub name: &'a str,
    pub rects: Vec<Rect>,
    pub kind: RegionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RegionKind {
    /// Its members lie inside, and others may.
    Inclusive,
    /// Its members lie inside, and no others.
    Fence,
    /// Its members should lie inside.
    Guide,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum RegionName<'a> {
    /// A name, and the line that has it.
    Named(&'a str, usize),
    /// Before DEF 5.5, two corners may stand in its place.
    Corners(Rect),
}

#[derive(Clone, Debug)]
pub(super) struct Group<'a> {
    pub line: usize,
    pub patterns: Vec<&'a str>,
    pub region: RegionName<'a>,
}

type Read<T> = Result<T, ReadError>;

impl<'a> Floorplan<'a> {
    /// Reads ahead with `read`, and leaves `words` where it is.
    fn attempt<T>(
        &mut self,
        what: &str,
        words: &Words<'a>,
        read: impl FnOnce(&mut Words<'a>) -> Read<T>,
    ) -> Option<T> {
        read(&mut words.clone()).map_err(|error| self.note(error.line(), what, error.cause())).ok()
    }

    fn note(&mut self, line: Option<usize>, what: &str, cause: &Cause) {
        if self.faults.len() < MOST_FAULTS {
            self.faults.push(Warning::new(line, format!("{what} is ignored: {cause}")));
        }
    }

    /// Notes the row whose keyword is the current word.
    pub fn note_row(&mut self, words: &Words<'a>) {
        let row = self.attempt("this row", words, row);
        self.rows.extend(row);
    }

    /// Notes the option of a component whose keyword is the current word, if it is one of ours.
    pub fn note_option(&mut self, component: usize, words: &Words<'a>) {
        if words.is("HALO") {
            let halo = self.attempt("this halo", words, halo);
            self.halos.extend(halo.map(|halo| (component, halo)));
        } else if words.is("REGION") {
            let region = self.attempt("this region", words, region_name);
            self.assigned.extend(region.map(|region| (component, region)));
        }
    }

    /// Notes the items of a `REGIONS` or `GROUPS` section whose keyword is the current word.
    pub fn note_section(&mut self, words: &Words<'a>) {
        let (is_regions, mut words) = (words.is("REGIONS"), words.clone());
        let section = words.advance();
        while !words.is_any(&[";", "-", "END", ""]) {
            words.advance();
        }
        while !words.is_any(&["END", ""]) {
            let is_item = words.eat("-");
            if is_item && is_regions {
                let region = self.attempt("this region", &words, region);
                self.regions.extend(region);
            } else if is_item
                && let Some((group, is_soft)) = self.attempt("this group", &words, group)
            {
                self.groups.extend(group);
                if is_soft {
                    let cause = Cause::Unsupported("only its region counts".into());
                    self.note(Some(words.line()), "a group's SOFT limit", &cause);
                }
            }
            if let Err(error) = words.skip_past(";") {
                return self.note(error.line(), section, error.cause());
            }
        }
    }
}

fn row<'a>(words: &mut Words<'a>) -> Read<DefRow<'a>> {
    words.advance();
    let (_, site) = (words.name("a row's name")?, words.name("a site")?);
    let at = [length(words, "a whole x")?, length(words, "a whole y")?];
    let orientation = words.parse("an orientation", Orientation::from_name)?;
    let (mut count, mut step) = ([1; 2], [0; 2]);
    if words.eat("DO") {
        count[0] = length(words, "a count")?;
        count[1] = words.expect("BY").and_then(|()| length(words, "a count"))?;
    }
    if words.eat("STEP") {
        step = [length(words, "a step")?, length(words, "a step")?];
    }
    if count[0].min(count[1]) < 1 || step[0].min(step[1]) < 0 {
        return Err(words.error(Cause::Invalid("it has no sites, or a negative step".into())));
    }
    Ok(DefRow { site, at, orientation, count, step })
}

/// A soft halo holds only while a design is first placed, which is what a packer does.
fn halo(words: &mut Words<'_>) -> Read<[i64; 4]> {
    words.advance();
    words.eat("SOFT");
    let mut margins = [0; 4];
    for margin in &mut margins {
        *margin = length(words, "a whole margin")?;
    }
    let negative = || words.error(Cause::Invalid("a margin is negative".into()));
    margins.iter().all(|&margin| margin >= 0).then_some(margins).ok_or_else(negative)
}

fn region_name<'a>(words: &mut Words<'a>) -> Read<RegionName<'a>> {
    words.advance();
    if !words.is("(") {
        let line = words.line();
        return Ok(RegionName::Named(words.name("a region")?, line));
    }
    let first = point(words, Point::default())?;
    Ok(RegionName::Corners(between(first, point(words, first)?)))
}

fn region<'a>(words: &mut Words<'a>) -> Read<Region<'a>> {
    let (name, corners) = (words.name("a region's name")?, points(words, Point::default())?);
    if corners.len() % 2 == 1 {
        return Err(words.expected("a rectangle's second corner"));
    }
    let mut kind = RegionKind::Inclusive;
    while next_option(words)? {
        if words.eat("TYPE") {
            kind = words.parse("FENCE or GUIDE", |word| match &*word.to_ascii_uppercase() {
                "FENCE" => Some(RegionKind::Fence),
                "GUIDE" => Some(RegionKind::Guide),
                _ => None,
            })?;
        }
    }
    Ok(Region { name, rects: corners.chunks(2).flat_map(rectangles).collect(), kind })
}

/// The group, if it has a region, and whether it has a `SOFT` limit on its extent.
fn group<'a>(words: &mut Words<'a>) -> Read<(Option<Group<'a>>, bool)> {
    let (line, _) = (words.line(), words.name("a group's name")?);
    let (mut patterns, mut region, mut is_soft) = (Vec::new(), None, false);
    while !words.is_any(&["+", ";", ""]) {
        patterns.push(words.advance());
    }
    while next_option(words)? {
        is_soft |= words.is("SOFT");
        if words.is("REGION") {
            region = Some(region_name(words)?);
        }
    }
    Ok((region.map(|region| Group { line, patterns, region }), is_soft))
}
