//! Which region each component of a DEF belongs to, by its own word or by that of a group.

use std::collections::BTreeMap;

use super::def::Def;
use super::def_floorplan::{Region, RegionKind, RegionName};
use crate::error::quoted;
use crate::{Cause, ReadError, Warning};

/// The most rectangles in all regions together.
const MAX_RECTANGLES: usize = 1 << 10;
/// The most characters that matching the groups' patterns may compare.
const MAX_COMPARISONS: u64 = 1 << 30;
/// So many faults are reported.
const MOST_FAULTS: usize = 10;

pub(super) struct Membership<'a> {
    pub regions: Vec<Region<'a>>,
    /// For each component, the index of its region.
    pub region_of: Vec<Option<usize>>,
}

impl<'a> Def<'a> {
    /// A component's own region goes before that of a group, and an earlier group before a later.
    pub(super) fn membership(
        &self,
        warnings: &mut Vec<Warning>,
    ) -> Result<Membership<'a>, ReadError> {
        let (mut regions, mut faults) = (self.floorplan.regions.clone(), Vec::new());
        let (mut named, mut unnamed) = (BTreeMap::new(), BTreeMap::new());
        for (index, region) in regions.iter().enumerate() {
            if *named.entry(self.plain(region.name)).or_insert(index) != index {
                let text = format!(
                    "the region {} is defined twice; the first counts",
                    quoted(region.name)
                );
                faults.push(Warning::new(None, text));
            }
        }
        let mut find = |name: RegionName<'_>, faults: &mut Vec<Warning>| match name {
            RegionName::Named(name, line) => named.get(&self.plain(name)).copied().or_else(|| {
                let text = format!("there is no region {}, so it is ignored", quoted(name));
                faults.push(Warning::new(line, text));
                None
            }),
            RegionName::Corners(rect) => Some(*unnamed.entry(rect).or_insert_with(|| {
                regions.push(Region { name: "", rects: vec![rect], kind: RegionKind::Inclusive });
                regions.len() - 1
            })),
        };
        let mut region_of = vec![None; self.components.len()];
        for &(component, name) in &self.floorplan.assigned {
            region_of[component] = find(name, &mut faults);
        }
        let mut names = None;
        for group in &self.floorplan.groups {
            let Some(region) = find(group.region, &mut faults) else { continue };
            for pattern in &group.patterns {
                let members = match self.component_ids.find(pattern) {
                    Some(component) => vec![component],
                    None => (names.get_or_insert_with(|| SortedNames::new(self)))
                        .matching(&self.plain(pattern))
                        .map_err(|cause| ReadError::at(group.line, cause))?,
                };
                let mut note = |text| faults.push(Warning::new(group.line, text));
                if members.is_empty() {
                    note(format!("no component matches {}", quoted(pattern)));
                }
                let taken = members
                    .into_iter()
                    .filter(|&it| *region_of[it].get_or_insert(region) != region);
                if let Some(component) = taken.max() {
                    let name = quoted(self.components[component].name);
                    note(format!(
                        "components such as {name} keep the region that they have already"
                    ));
                }
            }
        }
        if regions.iter().map(|region| region.rects.len()).sum::<usize>() > MAX_RECTANGLES {
            let (what, limit) = ("the rectangles of all regions", MAX_RECTANGLES as u64);
            return Err(Cause::Limit { what, limit }.into());
        }
        warnings.extend(faults.into_iter().take(MOST_FAULTS));
        Ok(Membership { regions, region_of })
    }
}

/// The components by their plain names, so that a pattern looks only at those that start like it.
struct SortedNames {
    names: Vec<(String, usize)>,
    comparisons: u64,
}

impl SortedNames {
    fn new(def: &Def<'_>) -> Self {
        let mut names: Vec<_> =
            def.components.iter().map(|it| def.plain(it.name)).zip(0..).collect();
        names.sort_unstable();
        Self { names, comparisons: 0 }
    }

    fn matching(&mut self, pattern: &str) -> Result<Vec<usize>, Cause> {
        let prefix = pattern.split(['*', '%', '?']).next().unwrap_or_default();
        let first = self.names.partition_point(|(name, _)| name.as_str() < prefix);
        let mut found = Vec::new();
        for (name, index) in self.names[first..].iter().take_while(|it| it.0.starts_with(prefix)) {
            let rest = [&pattern[prefix.len()..], &name[prefix.len()..]];
            found.extend(matches(rest, &mut self.comparisons).then_some(*index));
            if self.comparisons > MAX_COMPARISONS {
                let what = "the steps to match the patterns of groups";
                return Err(Cause::Limit { what, limit: MAX_COMPARISONS });
            }
        }
        Ok(found)
    }
}

/// In a pattern, `*` stands for any text, and `%` or `?` for one character.
fn matches([pattern, name]: [&str; 2], comparisons: &mut u64) -> bool {
    let (mut pattern, mut name) = (pattern.chars(), name.chars());
    // What follows the last `*`, and the text that it has not taken.
    let mut retry = None;
    while *comparisons <= MAX_COMPARISONS {
        *comparisons += 1;
        match pattern.next() {
            Some('*') if pattern.as_str().is_empty() => return true,
            Some('*') => retry = Some((pattern.clone(), name.clone())),
            wanted => match (wanted, name.next()) {
                (None, None) => return true,
                (Some(wanted), Some(found)) if wanted == found || "%?".contains(wanted) => {}
                _ => {
                    let Some((rest, untaken)) = &mut retry else { return false };
                    if untaken.next().is_none() {
                        return false;
                    }
                    (pattern, name) = (rest.clone(), untaken.clone());
                }
            },
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    fn by_definition(pattern: &[u8], name: &[u8]) -> bool {
        match pattern {
            [] => name.is_empty(),
            [b'*', rest @ ..] => (0..=name.len()).any(|taken| by_definition(rest, &name[taken..])),
            [first, rest @ ..] => name.split_first().is_some_and(|(own, others)| {
                (first == own || *first == b'%') && by_definition(rest, others)
            }),
        }
    }

    proptest! {
        #[test]
        fn a_pattern_matches_what_it_should(pattern in "[ab*%]{0,6}", name in "[ab]{0,6}") {
            let expected = by_definition(pattern.as_bytes(), name.as_bytes());
            prop_assert_eq!(super::matches([&pattern, &name], &mut 0), expected);
        }
    }
}
