//! Finds what a DEF's names refer to: by the same name, or else by one that is only spelled otherwise.

use rustc_hash::FxHashMap;

use super::def::Def;
use super::spelling::PlainIndex;
use crate::Cause;
use crate::error::quoted;

/// The indices of plain names, each made when a name is first missed.
#[derive(Clone, Debug, Default)]
pub(super) struct Fallbacks<'a> {
    macros: Option<PlainIndex<usize>>,
    macro_pins: FxHashMap<usize, PlainIndex<u32>>,
    /// The design's own items. These are made once it has them all.
    components: Option<PlainIndex<usize>>,
    pins: Option<PlainIndex<&'a str>>,
}

impl<'a> Def<'a> {
    pub(super) fn ignores_case(&self) -> bool {
        self.spelling.ignores_case() || self.lef.ignores_case
    }

    pub(super) fn plain(&self, name: &str) -> String {
        self.spelling.plain(name, self.ignores_case())
    }

    /// The index of a macro that can be used.
    #[inline]
    pub(super) fn find_macro(&mut self, name: &str) -> Result<usize, Cause> {
        let (lef, ignores_case) = (self.lef, self.ignores_case());
        let found = lef.find_macro(name).or_else(|| {
            let plain = self.plain(name);
            let all = lef.macros.iter().zip(0..).map(|(master, index)| {
                (lef.spellings[master.file].plain(&master.name, ignores_case), index)
            });
            self.fallbacks.macros.get_or_insert_with(|| all.collect()).find(&plain)
        });
        let missing = || Cause::Invalid(format!("no LEF file has the macro {}", quoted(name)));
        let index = found.ok_or_else(missing)?;
        let Some(fault) = &lef.macros[index].fault else { return Ok(index) };
        let file = match lef.spellings.len() {
            1 => "the LEF file".into(),
            files => format!("LEF file {} of {files}", lef.macros[index].file + 1),
        };
        Err(Cause::Invalid(format!("the macro {} has a fault in {file}, at {fault}", quoted(name))))
    }

    /// The number of a macro's pin.
    #[inline]
    pub(super) fn find_macro_pin(&mut self, index: usize, name: &str) -> Result<u32, Cause> {
        let master = &self.lef.macros[index];
        let theirs = &self.lef.spellings[master.file];
        let respelled = self.spelling.respell(name, theirs).and_then(|name| master.pin(&name));
        let found = respelled.or_else(|| master.pin(name)).or_else(|| {
            let (plain, ignores_case) = (self.plain(name), self.ignores_case());
            let all = master.pins().map(|(name, at)| (theirs.plain(name, ignores_case), at));
            self.fallbacks.macro_pins.entry(index).or_insert_with(|| all.collect()).find(&plain)
        });
        found.ok_or_else(|| Cause::unknown("pin", &format!("{}/{name}", master.name)))
    }

    /// Lets the design's components and pins be found by their plain names.
    pub(super) fn index_plain_names(&mut self) {
        let components = self.components.iter().zip(0..);
        self.fallbacks.components = Some(
            components.map(|(component, index)| (self.plain(component.name), index)).collect(),
        );
        self.fallbacks.pins =
            Some(self.pins.keys().map(|&name| (self.plain(name), name)).collect());
    }

    /// A component whose name is not exactly this.
    pub(super) fn find_similar_component(&self, name: &str) -> Result<usize, Cause> {
        let found = self.fallbacks.components.as_ref().and_then(|all| all.find(&self.plain(name)));
        found.ok_or_else(|| Cause::unknown("component", name))
    }

    /// The name under which the design has a pin.
    pub(super) fn find_pin(&self, name: &'a str) -> Result<&'a str, Cause> {
        let similar = || self.fallbacks.pins.as_ref()?.find(&self.plain(name));
        let found = self.pins.contains_key(name).then_some(name).or_else(similar);
        found.ok_or_else(|| Cause::unknown("pin", name))
    }
}
