//! Verilog's words. Comments, attributes and escaped names span or ignore lines, so the shared
//! tokenizer cannot read them.

use crate::error::quoted;
use crate::text::is_wide_space;
use crate::{Cause, ReadError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword or a plain name.
    Word,
    /// A name that began with a backslash, which is never a keyword.
    Escaped,
    Number,
    Directive,
    /// Punctuation, or a string.
    Symbol,
    End,
}

/// A cursor over the text. Copy it to come back.
#[derive(Clone, Debug)]
pub(super) struct Tokens<'a> {
    rest: &'a str,
    pub line: usize,
    pub kind: Kind,
    pub text: &'a str,
}

fn is_in_word(character: char) -> bool {
    matches!(character, '_' | '$') || character.is_alphanumeric()
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self { rest: text, line: 1, kind: Kind::End, text: "" };
        tokens.advance();
        tokens
    }

    #[inline(always)]
    fn run(&self, from: usize, wanted: impl Fn(char) -> bool) -> usize {
        let bytes = self.rest.as_bytes();
        let plain = |&&byte: &&u8| byte.is_ascii() && wanted(byte.into());
        let end = from + bytes[from..].iter().take_while(plain).count();
        match bytes.get(end) {
            Some(0x80..) => {
                self.rest[end..].find(|wide| !wanted(wide)).map_or(bytes.len(), |n| end + n)
            }
            _ => end,
        }
    }

    fn until(&self, from: usize, end: &str) -> usize {
        self.rest[from..].find(end).map_or(self.rest.len(), |at| from + at + end.len())
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn skip_blanks(&mut self) {
        loop {
            let length = match self.rest.as_bytes() {
                [b'/', b'/', ..] => self.run(2, |character| !matches!(character, '\n' | '\r')),
                [b'/', b'*', ..] => self.until(2, "*/"),
                [b'(', b'*', next, ..] if *next != b')' => self.until(2, "*)"),
                _ => self.run(0, is_wide_space),
            };
            if length == 0 {
                return;
            }
            let bytes = self.take(length).as_bytes();
            let ends_line = |at: &usize| {
                bytes[*at] == b'\n' || (bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
            };
            self.line += (0..length).filter(ends_line).count();
        }
    }

    /// Moves on, and returns the token that it leaves.
    pub fn advance(&mut self) -> &'a str {
        let (left, line) = (self.text, self.line);
        // Most of a netlist's tokens are these, with no blank before them.
        if let [b')' | b'.' | b',' | b';', ..] | [b'(', b'+'..=b'~', ..] = self.rest.as_bytes() {
            (self.kind, self.text) = (Kind::Symbol, self.take(1));
            return left;
        } else if !self.rest.starts_with(|first: char| first.is_ascii_alphanumeric()) {
            self.skip_blanks();
        }
        let (kind, length) = match self.rest.chars().next() {
            None => (Kind::End, 0),
            Some('\\') => (Kind::Escaped, self.run(1, |character| !is_wide_space(character))),
            Some('`') => (Kind::Directive, self.run(1, is_in_word)),
            Some('"') => (Kind::Symbol, self.string()),
            Some('0'..='9' | '\'') => (Kind::Number, self.number()),
            Some(first) if is_in_word(first) => (Kind::Word, self.run(0, is_in_word)),
            Some(first) => (Kind::Symbol, first.len_utf8()),
        };
        (self.kind, self.text) = (kind, &self.take(length)[usize::from(kind == Kind::Escaped)..]);
        if kind == Kind::End {
            self.line = line;
        }
        left
    }

    fn string(&self) -> usize {
        let mut escaped = true;
        let end = self.rest.bytes().position(|byte| {
            let ends = matches!(byte, b'\n' | b'\r') || (byte == b'"' && !escaped);
            escaped = byte == b'\\' && !escaped;
            ends
        });
        end.map_or(self.rest.len(), |at| at + usize::from(self.rest[at..].starts_with('"')))
    }

    /// A size, then perhaps a base and digits, which a space may part.
    fn number(&self) -> usize {
        let size = self.run(0, |character| is_in_word(character) || character == '.');
        if !self.rest[size..].starts_with('\'') {
            return size;
        }
        let is_digit = |character| is_in_word(character) || character == '?';
        let end = self.run(size + 1, is_digit);
        match self.rest[size + 1..end].trim_start_matches(['s', 'S']) {
            "b" | "o" | "d" | "h" | "B" | "O" | "D" | "H" => {
                self.run(self.run(end, |c| c == ' '), is_digit)
            }
            _ => end,
        }
    }

    /// Drops what follows the current token on its line.
    pub fn skip_line(&mut self) {
        self.take(self.run(0, |character| !matches!(character, '\n' | '\r')));
        self.advance();
    }

    /// Whether the current token is this keyword or symbol.
    #[inline(always)]
    pub fn is(&self, text: &str) -> bool {
        self.text == text && self.kind != Kind::Escaped
    }

    #[inline(always)]
    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Escaped)
    }

    #[inline(always)]
    pub fn eat(&mut self, text: &str) -> bool {
        self.is(text).then(|| self.advance()).is_some()
    }

    #[inline]
    pub fn expect(&mut self, text: &str) -> Result<(), ReadError> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("{text:?}"))) }
    }

    pub fn name(&mut self, what: &str) -> Result<&'a str, ReadError> {
        if self.is_name() { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// Skips all up to and including `end`.
    pub fn skip_past(&mut self, end: &str) -> Result<(), ReadError> {
        while !self.is(end) && self.kind != Kind::End {
            self.advance();
        }
        self.expect(end)
    }

    /// Skips a delay or a list of parameters, if one is here.
    pub fn skip_parameters(&mut self) -> Result<(), ReadError> {
        let mut depth = 0_usize;
        let mut open = self.eat("#");
        while open {
            if self.kind == Kind::End {
                return Err(self.expected("\")\""));
            }
            depth = (depth + usize::from(self.is("("))).saturating_sub(usize::from(self.is(")")));
            self.advance();
            open = depth > 0;
        }
        Ok(())
    }

    #[cold]
    pub fn expected(&self, what: &str) -> ReadError {
        match self.kind {
            Kind::End => self.error(Cause::CutShort(what.into())),
            Kind::Directive => self.not_gates(&quoted(self.text)),
            _ => self.error(Cause::Expected { what: what.into(), found: quoted(self.text) }),
        }
    }

    /// The error for valid Verilog that is no gate-level netlist.
    #[cold]
    pub fn not_gates(&self, what: &str) -> ReadError {
        self.error(Cause::Unsupported(format!(
            "{what} is not gate-level Verilog; synthesise it first"
        )))
    }

    pub fn error(&self, cause: Cause) -> ReadError {
        ReadError::at(self.line, cause)
    }
}
