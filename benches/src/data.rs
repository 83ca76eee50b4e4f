//! A folder of public benchmark files; docs/benchmarks.md says how to lay one out.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::File;
use std::path::PathBuf;

/// Any failure of a benchmark, as a message.
pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// One row of a table of reference values, by column name.
pub type Known = BTreeMap<String, String>;

/// The data folder.
#[derive(Clone, Debug)]
pub struct Data(pub PathBuf);

impl Data {
    /// The folder that `LAYOUTKIT_DATA` names.
    pub fn from_environment() -> Result<Self> {
        let folder = std::env::var_os("LAYOUTKIT_DATA").ok_or("LAYOUTKIT_DATA is not set")?;
        Ok(Self(folder.into()))
    }

    /// The text of a file, by its path in the folder.
    pub fn text(&self, name: &str) -> Result<String> {
        let path = self.0.join(name);
        let file = File::open(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(layout_formats::read_text(file)?)
    }

    /// The rows of `area`'s known.tsv whose `file` starts with `prefix`.
    pub fn known(&self, area: &str, prefix: &str) -> Result<Vec<Known>> {
        let text = self.text(&format!("{area}/known.tsv"))?;
        let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
        let columns: Vec<String> = lines.next().ok_or("known.tsv is empty")?.collect();
        let rows = lines.map(|cells| columns.iter().cloned().zip(cells).collect::<Known>());
        Ok(rows
            .filter(|row| row.get("file").is_some_and(|file| file.starts_with(prefix)))
            .collect())
    }
}
