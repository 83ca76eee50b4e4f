//! `.nets` and `.wts`.

use rustc_hash::FxHashMap;

use super::{after, content, declares, miscount, require_count, split};
use crate::blocks::draft::{self, BlockDraft, DraftNet, Offset, Owner};
use crate::text::{Line, Syntax};
use crate::{Cause, Decimal, ReadError, Warning};

pub fn read(draft: &mut BlockDraft, text: &str) -> Result<Vec<Warning>, ReadError> {
    let (mut nets, mut net_count, mut pin_count) = (Vec::<DraftNet>::new(), None, None);
    let (mut degree, mut warnings) = (None, Vec::new());
    let pins_of_last = |nets: &[DraftNet]| nets.last().map_or(0, |net| net.pins.len());
    for line in content(text) {
        if declares(&line, "NumNets", &mut net_count)?
            || declares(&line, "NumPins", &mut pin_count)?
        {
            continue;
        }
        if let Some(mut rest) = after(&line, "NetDegree") {
            warnings.extend(require_count(degree, pins_of_last(&nets), "pins of this net")?);
            degree = Some((line.number(), rest.integer("the net's degree")?));
            let name = rest.under(&Syntax::WORDS).peek().filter(|_| !draft::is_over(&rest));
            nets.push(DraftNet {
                name: name.map(String::from),
                pins: Vec::new(),
                weight: 1.into(),
            });
            continue;
        }
        let net = nets.last_mut().ok_or_else(|| line.expected("NetDegree"))?;
        let (name, mut rest) = split(line);
        let owner = draft
            .find(name)
            .ok_or_else(|| rest.error(Cause::unknown("block or terminal", name)))?;
        let offset = offset(&mut rest)?;
        if let (Owner::Pad(_), Offset::Length(_)) = (owner, offset) {
            warnings.push(Warning::new(
                rest.number(),
                "a terminal is a point, so its offset is ignored",
            ));
        }
        net.pins.push((owner, offset));
    }
    warnings.extend(require_count(degree, pins_of_last(&nets), "pins of this net")?);
    warnings.extend(require_count(net_count, nets.len(), "nets")?);
    warnings.extend(miscount(pin_count, nets.iter().map(|net| net.pins.len()).sum(), "pins"));
    warnings.truncate(20);
    draft.nets = nets;
    Ok(warnings)
}

/// The direction, which does not matter, and the offset.
fn offset(line: &mut Line<'_>) -> Result<Offset, ReadError> {
    let _ = line.eat("B") || line.eat("I") || line.eat("O");
    line.eat(":");
    if draft::is_over(line) {
        return Ok(Offset::Centre);
    }
    let mut part = || Ok::<_, ReadError>((line.eat("%"), draft::length(line, "a pin's offset")?));
    let ((x_in_percent, x), (y_in_percent, y)) = (part()?, part()?);
    draft::end(line)?;
    let zero = Decimal::default();
    match (x_in_percent && x != zero, y_in_percent && y != zero) {
        _ if x == zero && y == zero => Ok(Offset::Centre),
        (false, false) => Ok(Offset::Length([x, y])),
        _ if (x_in_percent || x == zero) && (y_in_percent || y == zero) => {
            Ok(Offset::Percent([x, y]))
        }
        _ => Err(line.error(Cause::Unsupported(
            "an offset must be in percent on both axes, or on neither".into(),
        ))),
    }
}

pub fn read_weights(draft: &mut BlockDraft, text: &str) -> Result<Vec<Warning>, ReadError> {
    let mut weights = Weights::read(text)?;
    for net in &mut draft.nets {
        net.weight = net.name.as_deref().and_then(|name| weights.take(name)).unwrap_or(net.weight);
    }
    Ok(weights.warn_of_the_rest(|name| draft.find(name).is_some()))
}

/// A `.wts` file: each name's weight, and its line until that weight is taken.
pub(crate) struct Weights<'a>(FxHashMap<&'a str, (Decimal, Option<usize>)>);

impl<'a> Weights<'a> {
    pub fn read(text: &'a str) -> Result<Self, ReadError> {
        let mut weights = FxHashMap::default();
        for line in content(text) {
            let (name, mut rest) = split(line);
            let positive =
                |word: &str| word.parse().ok().filter(|weight: &Decimal| weight.digits() >= 0);
            let weight = rest.parse("a weight of 0 or more", positive)?;
            if weights
                .insert(name, (weight, Some(rest.number())))
                .is_some_and(|(old, _)| old != weight)
            {
                return Err(rest.error(Cause::repeated("weight of", name)));
            }
        }
        Ok(Self(weights))
    }

    pub fn take(&mut self, name: &str) -> Option<Decimal> {
        let (weight, line) = self.0.get_mut(name)?;
        *line = None;
        Some(*weight)
    }

    /// The format also weighs blocks, which means nothing to a packer and needs no warning.
    pub fn warn_of_the_rest(self, is_block: impl Fn(&str) -> bool) -> Vec<Warning> {
        let unused = self.0.iter().filter(|(name, _)| !is_block(name));
        let lines: Vec<usize> = unused.filter_map(|(_, &(_, line))| line).collect();
        let message =
            format!("{} weights, from this line on, are of no net, and are ignored", lines.len());
        lines.into_iter().min().map(|line| Warning::new(line, message)).into_iter().collect()
    }
}
