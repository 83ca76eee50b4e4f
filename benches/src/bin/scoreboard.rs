//! Makes the figures in docs/ again.

use std::path::PathBuf;

use clap::Parser;
use layoutkit_benches::data::{Data, Result};
use layoutkit_benches::scoreboard::{AREAS, Setting};

/// Measure the tables in docs/, and print them as Markdown.
#[derive(Parser)]
struct Flags {
    /// The folder of public benchmark files
    data: PathBuf,
    /// Areas or tables, such as cutwidth or cutwidth/iscas [default: all]
    tables: Vec<String>,
    /// Work in place of each time limit
    #[arg(long)]
    work: Option<f64>,
    /// The seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of threads
    #[arg(long, default_value_t = 2)]
    threads: usize,
    /// Only the instances whose name contains one of these
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
}

fn main() -> Result<()> {
    let Flags { data, tables: wanted, work, seed, threads, only } = Flags::parse();
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    let setting = Setting { data: Data(data), work: work.map(|work| work as u64), seed, only };
    let named = |(area, tables): &(&str, &'static [_])| {
        let area = area.to_string();
        tables.iter().map(move |(name, measure)| (format!("{area}/{name}"), measure))
    };
    let tables: Vec<_> = AREAS.iter().flat_map(named).collect();
    let selects = |word: &str, name: &str| name == word || name.starts_with(&format!("{word}/"));
    if let Some(word) = wanted.iter().find(|w| !tables.iter().any(|(name, _)| selects(w, name))) {
        let names: Vec<&str> = tables.iter().map(|(name, _)| name.as_str()).collect();
        return Err(format!("{word} is none of: {}", names.join(", ")).into());
    }
    for (name, measure) in tables {
        if wanted.is_empty() || wanted.iter().any(|word| selects(word, &name)) {
            println!("\n## {name}\n");
            measure(&setting)?;
        }
    }
    Ok(())
}
