//! The layers of a LEF library.

use std::ops::Deref;

use layout_core::Direction;
use layout_core::collections::NameTable;
use rustc_hash::FxHashMap;

use super::lef_words::length;
use super::statements::eat_end;
use crate::ReadError;
use crate::text::Words;

#[derive(Clone, Debug, Default)]
pub(super) struct Layer {
    pub is_overlap: bool,
    /// Only a routing layer has one.
    pub direction: Option<Direction>,
    pub pitch: i64,
    pub width: i64,
    /// Layers are defined from the bottom up, and this counts them.
    pub rank: usize,
}

/// Layers by number, in the order in which they were first named.
#[derive(Clone, Debug, Default)]
pub(super) struct Layers {
    layers: Vec<Layer>,
    ids: NameTable,
    defined: usize,
    /// The first layer with each name in capitals.
    capitals: FxHashMap<String, usize>,
    /// Whether the file that is being read ignores case.
    pub ignores_case: bool,
}

impl Deref for Layers {
    type Target = [Layer];

    fn deref(&self) -> &[Layer] {
        &self.layers
    }
}

impl Layers {
    pub fn find(&self, name: &str, ignores_case: bool) -> Option<usize> {
        let similar = || self.capitals.get(&name.to_ascii_uppercase()).copied();
        self.ids.find(name).or_else(|| ignores_case.then(similar)?)
    }

    pub fn name(&self, id: usize) -> &str {
        self.ids.names().get(id).unwrap_or_default()
    }

    /// A macro may name a layer that a later file defines.
    pub fn id(&mut self, name: &str) -> usize {
        self.find(name, self.ignores_case).unwrap_or_else(|| {
            self.capitals.entry(name.to_ascii_uppercase()).or_insert(self.layers.len());
            self.layers.push(Layer {
                is_overlap: name.eq_ignore_ascii_case("OVERLAP"),
                ..Layer::default()
            });
            self.ids.insert(name).0
        })
    }

    /// Reads from its name to the end of its section.
    pub fn read(&mut self, words: &mut Words<'_>) -> Result<(), ReadError> {
        let name = words.name("a layer's name")?;
        let (mut layer, mut pitches, mut routes) = (Layer::default(), [0; 2], false);
        while !eat_end(words, name)? {
            if words.eat("TYPE") {
                (routes, layer.is_overlap) = (words.is("ROUTING"), words.is("OVERLAP"));
            } else if words.eat("DIRECTION") {
                let named =
                    [("HORIZONTAL", Direction::Horizontal), ("VERTICAL", Direction::Vertical)];
                layer.direction =
                    named.into_iter().find(|(word, _)| words.is(word)).map(|named| named.1);
            } else if words.eat("PITCH") {
                pitches = [length(words, "a pitch")?; 2];
                if words.is_at_number() {
                    pitches[1] = length(words, "a pitch")?;
                }
            } else if words.eat("ACCURRENTDENSITY") {
                // Its table has a `WIDTH` statement that is not the layer's.
                words.name("a kind of current")?;
                while words.is_any(&["FREQUENCY", "WIDTH"]) {
                    words.skip_past(";")?;
                }
                if !words.is("TABLEENTRIES") && !words.is_at_number() {
                    continue;
                }
            } else if layer.width == 0 && words.eat("WIDTH") {
                layer.width = length(words, "a width")?;
            }
            words.skip_past(";")?;
        }
        layer.direction = layer.direction.filter(|_| routes);
        layer.pitch = pitches[usize::from(layer.direction == Some(Direction::Horizontal))];
        let id = self.id(name);
        self.defined += 1;
        // A layer that is defined again stays where it was.
        layer.rank = Some(self.layers[id].rank).filter(|&rank| rank > 0).unwrap_or(self.defined);
        self.layers[id] = layer;
        Ok(())
    }
}
