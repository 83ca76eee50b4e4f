//! The flags that the commands share.

use std::num::NonZeroU16;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use layout_core::MAX_LANES;
use layout_formats::Decimal;

#[derive(Debug, Args)]
pub struct InputFlags {
    /// The input, which may be gzipped, or - for standard input
    pub file: PathBuf,
    /// The input's format, if its name and content should not decide
    #[arg(long, value_name = "NAME")]
    pub format: Option<String>,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Search")]
pub struct SearchFlags {
    /// Different seeds give independent runs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop after this long, reading included; lifts the default work budget
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stop after this much work, about a nanosecond a unit; a result's `work` replays it
    #[arg(long, value_name = "N", value_parser = whole_number, conflicts_with = "effort")]
    pub work: Option<u64>,
    /// A work budget that scales with the input
    #[arg(long)]
    pub effort: Option<Effort>,
    /// The result is the same on any number [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroU16>,
    /// Divide the search into this many parts, best one for each core; the result depends on it [default: 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_LANES as i64))]
    pub lanes: Option<u16>,
    /// Cap the search's memory, and refuse a run that needs more [default: 1024 for tables alone]
    #[arg(long, value_name = "MIB")]
    pub memory: Option<usize>,
    /// Stop once the objective is at most this, or is proved never to be
    #[arg(long, value_name = "VALUE")]
    pub target: Option<Decimal>,
    /// Constraints, as JSON
    #[arg(long, value_name = "FILE.json")]
    pub constraints: Option<PathBuf>,
    /// Start from a saved result; a worse one never comes back
    #[arg(long, value_name = "RESULT.json")]
    pub start: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Effort {
    /// About a millisecond on 30 items
    Quick,
    /// A few seconds
    Default,
    /// Minutes
    Thorough,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// Print the result as JSON, and nothing else
    #[arg(long)]
    pub json: bool,
    /// Draw the result; - is standard output
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Save the result: as JSON or SVG if the name ends so, else in the form for your next tool;
    /// .gz is gzipped, and - is standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
}

/// A value's name on the command line.
pub fn value_name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
}

pub fn positive_length(text: &str) -> Result<Decimal, &'static str> {
    let length = text.trim().parse().ok().filter(|length: &Decimal| length.digits() > 0);
    length.ok_or("expected a positive length")
}

pub fn size(text: &str) -> Result<[Decimal; 2], &'static str> {
    let (width, height) =
        text.split_once(['x', 'X', '×']).ok_or("expected a size such as 400x300")?;
    Ok([positive_length(width)?, positive_length(height)?])
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn whole_number(text: &str) -> Result<u64, &'static str> {
    let number = text.parse::<Decimal>().ok().and_then(Decimal::to_integer);
    number.and_then(|number| number.try_into().ok()).ok_or("expected a whole number, such as 2e9")
}
