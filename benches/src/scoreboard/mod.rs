//! The tables of figures in docs/, one module a crate.

pub mod cutwidth;
pub mod formats;
pub mod gates;
pub mod lanes;
pub mod mosaic;
pub mod packing;
pub mod routing;
pub mod routing_layers;
pub mod routing_loop;
pub mod stopping;

use std::time::Duration;

use layout_core::Options;

use crate::data::{Data, Result};

/// A table's name, and the function that measures and prints it.
pub type Table = (&'static str, fn(&Setting) -> Result<()>);

/// Every area's tables.
pub const AREAS: &[(&str, &[Table])] = &[
    ("cutwidth", cutwidth::TABLES),
    ("gates", gates::TABLES),
    ("packing", packing::TABLES),
    ("routing", routing::TABLES),
    ("mosaic", mosaic::TABLES),
    ("formats", formats::TABLES),
    ("lanes", lanes::TABLES),
    ("stopping", stopping::TABLES),
];

/// How the tables are to be measured.
#[derive(Clone, Debug)]
pub struct Setting {
    /// The public benchmark files.
    pub data: Data,
    /// Work in place of each time limit, which makes a run repeatable on a noisy machine.
    pub work: Option<u64>,
    /// The seed.
    pub seed: u64,
    /// Run only the instances whose name contains one of these, if there are any.
    pub only: Vec<String>,
}

impl Setting {
    /// The options of a run that the docs give `seconds`.
    pub fn options<S, V: Copy>(&self, seconds: f64) -> Options<S, V> {
        let options = Options::default().with_seed(self.seed);
        match self.work {
            Some(work) => options.with_work(work),
            None => options.with_time_limit(Duration::from_secs_f64(seconds)),
        }
    }

    /// Whether this instance is to be run.
    pub fn wants(&self, instance: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|part| instance.contains(part))
    }
}

/// Prints the head of a Markdown table.
pub fn head(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
