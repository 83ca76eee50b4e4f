//! The names of nets in files of routes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::RoutingFile;
use crate::{Cause, printable};

/// A net's name as one word. One without a name is called by its number, from 1.
pub(super) fn word_for(file: &RoutingFile, net: usize) -> String {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    match file.names.get(net).filter(|name| !name.is_empty()) {
        Some(name) => printable(name).replace(is_gap, "_"),
        None => (net + 1).to_string(),
    }
}

/// The nets that a file of routes has yet to name. Those that share a name come in order.
pub(super) struct UnnamedNets(FxHashMap<String, Vec<usize>>);

impl UnnamedNets {
    pub fn new(file: &RoutingFile, nets: impl DoubleEndedIterator<Item = usize>) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for net in nets.rev() {
            by_name.entry(unescaped(&word_for(file, net)).into_owned()).or_default().push(net);
        }
        Self(by_name)
    }

    pub fn take(&mut self, name: &str) -> Result<usize, Cause> {
        let nets = self.0.get_mut(&*unescaped(name)).ok_or_else(|| Cause::unknown("net", name))?;
        nets.pop().ok_or_else(|| Cause::repeated("net", name))
    }
}

/// Tools differ in whether they escape a bus's brackets.
fn unescaped(name: &str) -> Cow<'_, str> {
    if name.contains('\\') { name.replace('\\', "").into() } else { name.into() }
}
