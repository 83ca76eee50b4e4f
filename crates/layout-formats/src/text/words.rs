use super::Decimal;
use super::line::is_wide_space;
use crate::error::quoted;
use crate::{Cause, ReadError};

/// A cursor over the words of a format whose statements end with `;`, wherever its lines end.
///
/// A comment is `/* ... */`, or runs from a `#` that starts a word to the end of the line. A string
/// in quotes is one word.
#[derive(Clone, Debug)]
pub(crate) struct Words<'a> {
    text: &'a str,
    /// The current word, which is empty at the end.
    start: usize,
    end: usize,
    line: usize,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut words = Self { text, start: 0, end: 0, line: 1 };
        words.advance();
        words
    }

    pub fn peek(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// Where the current word lies in the text.
    #[cfg(feature = "lef-def")]
    pub fn span(&self) -> std::ops::Range<usize> {
        self.start..self.end
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn is_done(&self) -> bool {
        self.start == self.end
    }

    /// Moves on, and returns the word that it leaves.
    pub fn advance(&mut self) -> &'a str {
        let (left, mut rest) = (self.peek(), &self.text[self.end..]);
        let after = |rest: &'a str, at: Option<usize>| &rest[at.unwrap_or(rest.len())..];
        loop {
            rest = rest.trim_ascii_start();
            rest = match rest.as_bytes() {
                [b'#', ..] => after(rest, rest.find(['\n', '\r'])),
                [b'/', b'*', ..] => after(rest, rest[2..].find("*/").map(|at| at + 4)),
                [0x0b | 0x80.., ..] if rest.starts_with(is_wide_space) => {
                    rest.trim_start_matches(is_wide_space)
                }
                _ => break,
            };
        }
        let length = match rest.as_bytes() {
            [b';', ..] => Some(1),
            [b'"', ..] => (1..rest.len())
                .find(|&at| rest.as_bytes()[at] == b'"' && rest.as_bytes()[at - 1] != b'\\')
                .map(|at| at + 1),
            bytes => {
                let plain =
                    bytes.iter().take_while(|&&b| b.is_ascii_graphic() && b != b';').count();
                rest[plain..].find(|next| next == ';' || is_wide_space(next)).map(|at| plain + at)
            }
        };
        let (bytes, start) = (self.text.as_bytes(), self.text.len() - rest.len());
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        if !rest.is_empty() {
            self.line += (self.start..start).filter(ends_line).count();
        }
        (self.start, self.end) = (start, start + length.unwrap_or(rest.len()));
        left
    }

    /// Whether the current word is `word`, in any case.
    #[inline]
    pub fn is(&self, word: &str) -> bool {
        self.text.as_bytes()[self.start..self.end].eq_ignore_ascii_case(word.as_bytes())
    }

    pub fn is_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.is(word))
    }

    pub fn is_at_number(&self) -> bool {
        self.peek().parse::<Decimal>().is_ok()
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.is(word).then(|| self.advance()).is_some()
    }

    pub fn expect(&mut self, word: &str) -> Result<(), ReadError> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("{word:?}"))) }
    }

    /// Takes any word but `;`.
    pub fn name(&mut self, what: &str) -> Result<&'a str, ReadError> {
        self.parse(what, |word| (word != ";" && !word.is_empty()).then_some(word))
    }

    /// Takes the next word as whatever `read` makes of it.
    pub fn parse<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, ReadError> {
        let value = read(self.peek()).ok_or_else(|| self.expected(what))?;
        self.advance();
        Ok(value)
    }

    /// Skips all up to and including `word`.
    pub fn skip_past(&mut self, word: &str) -> Result<(), ReadError> {
        while !self.is(word) && !self.is_done() {
            self.advance();
        }
        self.expect(word)
    }

    /// Skips the lines of a title: those before the first that starts with one of `keywords`.
    pub fn skip_title(&mut self, keywords: &[&str]) {
        let (mut ahead, mut line) = (self.clone(), 0);
        while !ahead.is_done() && !ahead.is(";") {
            if std::mem::replace(&mut line, ahead.line) != ahead.line && ahead.is_any(keywords) {
                *self = ahead;
                return;
            }
            ahead.advance();
        }
    }

    /// The error for a next word that is not `what`.
    #[cold]
    pub fn expected(&self, what: &str) -> ReadError {
        self.error(match self.is_done() {
            true => Cause::CutShort(what.into()),
            false => Cause::Expected { what: what.into(), found: quoted(self.peek()) },
        })
    }

    pub fn error(&self, cause: impl Into<Cause>) -> ReadError {
        ReadError::at(self.line, cause)
    }
}
