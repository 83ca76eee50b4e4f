//! Each file of a placed Bookshelf design.

use layout_core::{Orientation, Point, Rect};

use super::{MAX_LENGTH, Mobility, Node, PlacedBookshelf, STEPS};
use crate::blocks::bookshelf::{Weights, after, content, declares, miscount, require_count, split};
use crate::blocks::chip::Row;
use crate::blocks::draft::{end, is_over};
use crate::blocks::units::rounded;
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Decimal, Parsed, ReadError, Warning};

/// The files that a Bookshelf `.aux` file names, if the text is one.
///
/// ```
/// let named = layout_formats::aux_files("RowBasedPlacement : chip.nodes chip.pl\n");
/// assert_eq!(named, Some(vec!["chip.nodes", "chip.pl"]));
/// ```
pub fn aux_files(text: &str) -> Option<Vec<&str>> {
    let rest = content(text).take(5).find_map(|line| after(&line, "RowBasedPlacement"))?;
    Some(rest.under(&Syntax::WORDS).take_while(|word| !word.starts_with('#')).collect())
}

pub(crate) fn recognises(text: &str) -> bool {
    let is_head = |mut line: Line<'_>| {
        after(&line, "NumNodes").is_some() || (line.eat("UCLA") && line.eat("nodes"))
    };
    aux_files(text).is_some() || Lines::new(text, &Syntax::WORDS).take(20).any(is_head)
}

/// Takes a length, to six places.
fn length(line: &mut Line<'_>, what: &str) -> Result<i64, ReadError> {
    let steps = |word: &str| {
        let number: Decimal = word.parse().ok()?;
        Some(rounded(number, 6).saturating_mul(2))
    };
    match line.parse(what, steps)? {
        steps if steps.unsigned_abs() <= (MAX_LENGTH * STEPS) as u64 => Ok(steps),
        _ => Err(line.error(Cause::Limit { what: "a coordinate", limit: MAX_LENGTH as u64 })),
    }
}

fn point(line: &mut Line<'_>, [x, y]: [&str; 2]) -> Result<Point, ReadError> {
    Ok(Point::new(length(line, x)?, length(line, y)?))
}

/// Takes the word for a fixed node, or that for a coverable one.
fn mark(line: &mut Line<'_>, [fixed, coverable]: [&str; 2]) -> Option<Mobility> {
    line.eat(fixed)
        .then_some(Mobility::Fixed)
        .or_else(|| line.eat(coverable).then_some(Mobility::Coverable))
}

impl PlacedBookshelf {
    /// Starts from the `.nodes` file. Each file is read in time linear in its text.
    ///
    /// # Errors
    /// The text is not in that format, is cut short, or repeats a name.
    pub fn from_nodes(text: &str) -> Result<Parsed<Self>, ReadError> {
        let (mut design, mut declared) = (Self::default(), None);
        for line in content(text) {
            if declares(&line, "NumNodes", &mut declared)?
                || declares(&line, "NumTerminals", &mut None)?
            {
                continue;
            }
            let (name, mut rest) = split(line);
            let has_size = rest.is_at_number();
            let size = if has_size {
                point(&mut rest, ["a width", "a height"])?
            } else {
                Point::new(0, 0)
            };
            let mark = mark(&mut rest, ["terminal", "terminal_NI"]);
            if !(mark.is_some() || has_size) || size.x.min(size.y) < 0 {
                return Err(rest.error(Cause::Invalid(
                    "a node needs a width and a height of 0 or more".into(),
                )));
            }
            end(&rest)?;
            if !design.ids.insert(name).1 {
                return Err(rest.error(Cause::repeated("node", name)));
            }
            let mobility = mark.unwrap_or(Mobility::Movable);
            design.nodes.push(Node { size, place: None, mobility, line: rest.number() });
        }
        let warnings = require_count(declared, design.nodes.len(), "nodes")?.into_iter().collect();
        Ok(Parsed::new(design, warnings))
    }

    fn node<'a>(&self, line: Line<'a>) -> Result<(u32, Line<'a>), ReadError> {
        let (name, rest) = split(line);
        Ok((
            self.ids.find(name).ok_or_else(|| rest.error(Cause::unknown("node", name)))? as u32,
            rest,
        ))
    }

    /// Adds the `.pl` file: each node's lower left corner and orientation.
    ///
    /// # Errors
    /// The text is not in that format, or names an unknown node.
    pub fn read_positions(&mut self, text: &str) -> Result<Parsed<()>, ReadError> {
        for line in content(text) {
            let (node, mut rest) = self.node(line)?;
            let (at, mut turn) = (point(&mut rest, ["x", "y"])?, Orientation::N);
            while !is_over(&rest) {
                if let Some(mark) = mark(&mut rest, ["/FIXED", "/FIXED_NI"]) {
                    let own = &mut self.nodes[node as usize].mobility;
                    *own = mark.max(*own);
                } else if !rest.eat(":") {
                    turn = rest.parse("an orientation or /FIXED", Orientation::from_name)?;
                }
            }
            self.nodes[node as usize].place = Some((at, turn));
        }
        Ok(Parsed::new((), Vec::new()))
    }

    /// Adds the `.nets` file. A net without a name is called by its number, from 1.
    ///
    /// # Errors
    /// The text is not in that format, is cut short, or names an unknown node.
    pub fn read_nets(&mut self, text: &str) -> Result<Parsed<()>, ReadError> {
        let (mut nets, mut pins, mut warnings, mut net) = (None, None, Vec::new(), Vec::new());
        let (mut lines, before) =
            (content(text).peekable(), (self.names.len(), self.pins.items().len()));
        lines.peek().ok_or(Cause::CutShort("its first net".into()))?;
        while let Some(line) = lines.next() {
            if declares(&line, "NumNets", &mut nets)? || declares(&line, "NumPins", &mut pins)? {
                continue;
            }
            let mut head = after(&line, "NetDegree").ok_or_else(|| line.expected("NetDegree"))?;
            let degree = Some((line.number(), head.integer("the net's degree")?));
            net.clear();
            while let Some(line) = lines.next_if(|line| after(line, "NetDegree").is_none()) {
                let (node, mut rest) = self.node(line)?;
                let _ = rest.eat("I") || rest.eat("O") || rest.eat("B");
                rest.eat(":");
                let offset = if is_over(&rest) {
                    Point::new(0, 0)
                } else {
                    point(&mut rest, ["a pin's offset"; 2])?
                };
                end(&rest)?;
                net.push((node, offset));
            }
            warnings.extend(require_count(degree, net.len(), "pins of this net")?);
            warnings.truncate(20);
            let name = head.under(&Syntax::WORDS).peek().filter(|_| !is_over(&head));
            match name {
                Some(name) => self.names.push(name),
                None => self.names.push(&(self.names.len() + 1).to_string()),
            }
            self.pins.push(net.iter().copied());
        }
        warnings.extend(require_count(nets, self.names.len() - before.0, "nets")?);
        warnings.extend(miscount(pins, self.pins.items().len() - before.1, "pins"));
        Ok(Parsed::new((), warnings))
    }

    /// Adds the `.wts` file, after the nets. Only packing heeds it, and only its weights of nets.
    ///
    /// # Errors
    /// The text is not in that format, or gives one name two weights.
    pub fn read_weights(&mut self, text: &str) -> Result<Parsed<()>, ReadError> {
        let mut weights = Weights::read(text)?;
        // A net without a name is called by a number, which may also be a node's name.
        let is_node = |name: &str| self.ids.find(name).is_some();
        let is_unnamed = |index: usize, name: &str| name.parse() == Ok(index + 1) && is_node(name);
        let nets = self.names.iter().enumerate();
        let given =
            nets.map(|(index, name)| weights.take(name).filter(|_| !is_unnamed(index, name)));
        self.weights = given.map(|weight| weight.unwrap_or(1.into())).collect();
        Ok(Parsed::new((), weights.warn_of_the_rest(is_node)))
    }

    /// Adds the `.scl` file. For routing, its rows widen the die and set the usual size of a cell.
    ///
    /// # Errors
    /// The text is not in that format, or is cut short.
    pub fn read_rows(&mut self, text: &str) -> Result<Parsed<()>, ReadError> {
        let (mut declared, mut count, mut warnings) = (None, 0, Vec::<Warning>::new());
        let (mut values, mut lines) = ([0; 4], content(text).peekable());
        lines.peek().ok_or(Cause::CutShort("its first row".into()))?;
        let (mut is_vertical, mut orientation) = (false, None);
        for line in lines {
            if let Some(mut rest) = after(&line, "CoreRow") {
                (is_vertical, orientation) = (rest.eat("Vertical"), None);
            } else if let Some(mut rest) = after(&line, "Siteorient") {
                orientation = rest.parse("an orientation", Orientation::from_name).ok();
            }
            let keywords = ["Coordinate", "Height", "Sitespacing", "Sitewidth"];
            for (value, mut rest) in
                values.iter_mut().zip(keywords).filter_map(|(v, k)| Some((v, after(&line, k)?)))
            {
                *value = length(&mut rest, "a length")?;
            }
            if let Some(mut rest) = after(&line, "SubrowOrigin") {
                let ([y, height, spacing, site], x) = (values, length(&mut rest, "x")?);
                rest.expect("NumSites")?;
                rest.eat(":");
                let sites: u32 = rest.integer("a number of sites")?;
                let width = spacing
                    .max(site)
                    .checked_mul(sites.into())
                    .filter(|&width| width <= MAX_LENGTH * STEPS);
                let width = width.filter(|_| height > 0).ok_or_else(|| {
                    line.error(Cause::Invalid("the row has no height, or is too long".into()))
                })?;
                self.rows.push(Rect::new(x, y, x + width, y + height));
                if width > 0 {
                    let site = [spacing.max(site), height];
                    self.add_sites(
                        Row { at: [x, y], count: [sites.into(), 1], step: site, site },
                        is_vertical,
                    );
                    self.site_orientations.push(orientation);
                }
            }
            declares(&line, "NumRows", &mut declared)?;
            count += usize::from(after(&line, "End").is_some());
        }
        warnings.extend(require_count(declared, count, "rows")?);
        Ok(Parsed::new((), warnings))
    }

    /// `row` is given as if it were horizontal.
    fn add_sites(&mut self, mut row: Row, is_vertical: bool) {
        let Point { x, y } = &mut self.row_thickness;
        let thickness = if is_vertical { x } else { y };
        *thickness = row.site[1].max(*thickness);
        for pair in [&mut row.at, &mut row.count, &mut row.step, &mut row.site] {
            pair.rotate_left(usize::from(is_vertical));
        }
        self.sites.push(row);
    }
}
