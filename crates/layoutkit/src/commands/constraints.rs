//! The constraints that `layoutkit check` holds a result to: its own, and the caller's.

use layout_formats::read_constraints;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::claims::wrong;
use crate::failure::Failure;
use crate::input::Input;
use crate::summary::Summary;

/// A constraint's value is cut short after this many characters.
const SHOWN: usize = 160;

/// The file of `--constraints`, with what it holds.
pub fn given<C: DeserializeOwned>(file: Option<&Input>) -> Result<Option<(&Input, C)>, Failure> {
    file.map(|file| Ok((file, file.or_refuse(read_constraints(&file.text))?))).transpose()
}

/// The failure of a result that breaks the constraints in `file`.
pub fn broken(file: &Input, cause: impl std::fmt::Display) -> Failure {
    wrong(format_args!("under {}, {cause}", file.name()))
}

/// If the caller's file lists nets to ignore, the result may ignore no others.
pub fn hold_ignored(file: &Input, allowed: &[String], ignored: &[String]) -> Result<(), Failure> {
    match ignored.iter().find(|net| !allowed.is_empty() && !allowed.contains(net)) {
        Some(net) => Err(broken(file, format_args!("the net {net:?} may not be ignored"))),
        None => Ok(()),
    }
}

/// Adds the lines that list the result's own constraints, and any of the caller's.
pub fn list<C: Serialize>(summary: Summary, own: &C, given: Option<&C>) -> Summary {
    let summary = summary.line("constraints", describe(own));
    given.into_iter().fold(summary, |summary, given| summary.line("also held to", describe(given)))
}

/// Each key that is set, with its value as JSON.
pub fn describe(constraints: &impl Serialize) -> String {
    let Ok(Value::Object(keys)) = serde_json::to_value(constraints) else {
        return "unknown".into();
    };
    let entry = |(key, value): (&String, &Value)| {
        let text = value.to_string();
        match text.char_indices().nth(SHOWN) {
            _ if matches!(text.as_str(), "null" | "[]" | "{}") => None,
            Some((end, _)) => Some(format!("{key} {}...", &text[..end])),
            None => Some(format!("{key} {text}")),
        }
    };
    let entries: Vec<String> = keys.iter().filter_map(entry).collect();
    if entries.is_empty() { "none".into() } else { entries.join("; ") }
}
