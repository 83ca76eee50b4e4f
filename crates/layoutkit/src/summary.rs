use std::fmt::{self, Display};

use layout_core::DEFAULT_LANES;
use layout_formats::{Run, printable};

/// The short report for a person: labelled lines.
#[derive(Debug, Default)]
pub struct Summary(Vec<(&'static str, String)>);

impl Summary {
    #[must_use]
    pub fn line(mut self, label: &'static str, text: impl Display) -> Self {
        self.0.push((label, text.to_string()));
        self
    }

    /// Adds a list of names, shortened if it is long.
    #[must_use]
    pub fn names(self, label: &'static str, names: &[String]) -> Self {
        const SHOWN: usize = 24;
        match names.split_at_checked(SHOWN) {
            Some((first, rest)) if !rest.is_empty() => {
                let (first, more) = (first.join(" "), rest.len());
                self.line(label, format_args!("{first} and {more} more (--output has them all)"))
            }
            _ => self.line(label, names.join(" ")),
        }
    }

    /// Adds the status, why the run ended, and the work that replays it.
    #[must_use]
    pub fn run(self, run: Option<&Run>) -> Self {
        let Some(Run { status, stop, work, lanes, .. }) = run else { return self };
        let lanes =
            if *lanes == DEFAULT_LANES { String::new() } else { format!(" --lanes {lanes}") };
        self.line("status", format_args!("{status} ({stop}; replay with --work {work}{lanes})"))
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.0.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
        self.0
            .iter()
            .try_for_each(|(label, text)| writeln!(f, "{label:width$}  {}", printable(text)))
    }
}
