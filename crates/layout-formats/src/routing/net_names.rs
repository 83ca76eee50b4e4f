//! The names of nets in files of routes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::RoutingFile;
use crate::{Cause, printable};

/// A net's name as one word. One without a name is called by its number, from 1.
pub(super) fn word_for(file: &RoutingFile, net: usize) -> String {
    word(file.names.get(net), net)
}

pub(super) fn word(name: Option<&String>, net: usize) -> String {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    match name.filter(|name| !name.is_empty()) {
        Some(name) => printable(name).replace(is_gap, "_"),
        None => (net + 1).to_string(),
    }
}

/// The nets that a file of routes has yet to name. Those that share a name come in order.
pub(super) struct UnnamedNets(FxHashMap<String, Vec<usize>>);

/// What becomes of the route of a net that the design lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OtherNets {
    Refused,
    Skipped,
}

impl UnnamedNets {
    pub fn new(file: &RoutingFile, nets: impl DoubleEndedIterator<Item = usize>) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for net in nets.rev() {
            by_name.entry(unescaped(&word_for(file, net)).into_owned()).or_default().push(net);
        }
        Self(by_name)
    }

    /// The next net of this name. `None` if there is none, and such routes are skipped.
    pub fn take(&mut self, name: &str, others: OtherNets) -> Result<Option<usize>, Cause> {
        match self.0.get_mut(&*unescaped(name)).map(Vec::pop) {
            Some(Some(net)) => Ok(Some(net)),
            _ if others == OtherNets::Skipped => Ok(None),
            Some(None) => Err(Cause::repeated("net", name)),
            None => Err(Cause::unknown("net", name)),
        }
    }
}

/// Tools differ in whether they escape a bus's brackets.
fn unescaped(name: &str) -> Cow<'_, str> {
    if name.contains('\\') { name.replace('\\', "").into() } else { name.into() }
}
