//! Files of constraints, which people and scripts write less strictly than we write results.

use std::collections::BTreeSet;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::read_json;
use crate::{Cause, Decimal, ReadError};

/// Reads constraints from JSON, as people and scripts write it. Time is about linear in the text.
///
/// Unlike [`read_json`], it takes 4.0 for 4, 0.30000000000000004 for 0.3 and Python's bare
/// `Infinity` for `"inf"`, and it refuses a key that one object has twice.
///
/// ```
/// use layout_formats::{CutwidthConstraints, read_constraints};
///
/// let constraints: CutwidthConstraints = read_constraints(r#"{"fixed": {"a": 4.0}}"#)?;
/// assert_eq!(constraints.fixed["a"], 4);
/// assert!(read_constraints::<CutwidthConstraints>(r#"{"fixed": {"a": 1, "a": 2}}"#).is_err());
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
///
/// # Errors
/// The text is no JSON, is not of this shape, or repeats a key.
pub fn read_constraints<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    let (mut rest, mut strict) = (text, String::with_capacity(text.len()));
    // The keys so far of each object that is open.
    let mut objects: Vec<BTreeSet<String>> = Vec::new();
    while !rest.is_empty() {
        let token;
        (token, rest) = rest.split_at(token_length(rest));
        match token {
            "{" => objects.push(BTreeSet::new()),
            "}" => drop(objects.pop()),
            _ if token.starts_with('"') && rest.trim_start().starts_with(':') => {
                let key: String = serde_json::from_str(token).unwrap_or_else(|_| token.into());
                if objects.last_mut().is_some_and(|keys| !keys.insert(key.clone())) {
                    let line = 1 + strict.matches('\n').count();
                    return Err(ReadError::at(line, Cause::repeated("name", &key)));
                }
            }
            _ => {}
        }
        match plain_number(token) {
            // The padding keeps the columns in messages true.
            Some(number) => strict += &format!("{number:<0$}", token.len().min(100)),
            None => strict += token,
        }
    }
    read_json(&strict)
}

/// Reads a limit on a count. `"inf"` is none.
pub(super) fn count_limit<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u64>, D::Error> {
    match Value::deserialize(from)? {
        Value::Null => Ok(None),
        Value::String(text) if text.parse() == Ok(f64::INFINITY) => Ok(None),
        value => value
            .as_u64()
            .map(Some)
            .ok_or_else(|| Error::custom("expected a whole number from 0 up, or \"inf\"")),
    }
}

/// The length of the string, word or single character that `text` starts with.
fn token_length(text: &str) -> usize {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.');
    match text.chars().next() {
        Some('"') => {
            let mut bytes = text.bytes().enumerate().skip(1);
            while let Some((at, byte)) = bytes.next() {
                match byte {
                    b'"' => return at + 1,
                    b'\\' => drop(bytes.next()),
                    _ => {}
                }
            }
            text.len()
        }
        Some(first) if is_in_word(first) => text.find(|c| !is_in_word(c)).unwrap_or(text.len()),
        first => first.map_or(0, char::len_utf8),
    }
}

/// The usual spelling of the number that a word means.
fn plain_number(word: &str) -> Option<String> {
    if word == "Infinity" {
        return Some("\"inf\"".into());
    }
    word.parse::<Decimal>().ok().map(|number| number.without_float_error().to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::GatesConstraints;

    #[test]
    fn a_limit_on_the_tracks_may_be_a_float_or_infinite() {
        let limit = |value: &str| {
            let text = format!("{{\"max_tracks\": {value}}}");
            read_constraints::<GatesConstraints>(&text).ok().map(|read| read.max_tracks)
        };
        assert_eq!(["4", "4.0"].map(limit), [Some(Some(4)); 2]);
        assert_eq!(["null", "Infinity", "\"inf\"", "\"Inf\""].map(limit), [Some(None); 4]);
        assert_eq!(["4.5", "-1", "\"-inf\"", "\"4\""].map(limit), [None; 4]);
    }
}
