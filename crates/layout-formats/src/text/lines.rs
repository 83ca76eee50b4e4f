use super::Line;
use super::scan::line_length;
use crate::{Cause, ReadError};

/// What each byte means to a format's tokenizer.
#[derive(Debug)]
pub(crate) struct Syntax {
    pub(super) classes: [Class; 256],
    /// What starts a comment, filled up with line ends.
    comments: [u8; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    Space,
    Punctuation,
    /// Part of a character beyond ASCII, which may be a space.
    Wide,
}

const NO_COMMENTS: [u8; 2] = *b"\n\n";

impl Syntax {
    /// Words apart by white space, and nothing else.
    pub const WORDS: Self = {
        let mut classes = [Class::Wide; 256];
        let mut byte = 0;
        while byte < 128 {
            classes[byte] = Class::Word;
            byte += 1;
        }
        Self { classes, comments: NO_COMMENTS }.with(b" \t\x0b\x0c\x1a", Class::Space)
    };

    /// Each of these, one or two, starts a comment that runs to the end of the line.
    pub const fn comments(self, bytes: &[u8]) -> Self {
        assert!(bytes.len() <= 2);
        Self { comments: [bytes[0], bytes[bytes.len() - 1]], ..self }
    }

    /// Each of these is a word of its own, with or without spaces round it.
    pub const fn punctuation(self, bytes: &[u8]) -> Self {
        self.with(bytes, Class::Punctuation)
    }

    /// Each of these counts as a space.
    pub const fn separators(self, bytes: &[u8]) -> Self {
        self.with(bytes, Class::Space)
    }

    const fn with(mut self, mut bytes: &[u8], class: Class) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.classes[*byte as usize] = class;
            bytes = rest;
        }
        self
    }
}

/// The lines of a text that hold a word, without their comments. A line ends at LF, CRLF or CR.
#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    rest: &'a str,
    number: usize,
    syntax: &'static Syntax,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, syntax: &'static Syntax) -> Self {
        Self { rest: text, number: 0, syntax }
    }

    /// The next line, which must be there and hold `what`.
    pub fn expect(&mut self, what: impl std::fmt::Display) -> Result<Line<'a>, ReadError> {
        self.next().ok_or_else(|| self.cut_short(what))
    }

    /// Whether the very next byte is `first`, which tells without scanning a line.
    pub fn is_at(&self, first: char) -> bool {
        self.rest.starts_with(first)
    }

    /// The error for a file that ends before `what`.
    pub fn cut_short(&self, what: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.number.max(1), Cause::CutShort(what.to_string()))
    }

    /// Skips the lines of a title: those at the start whose first word is no number.
    pub fn skip_title(&mut self) {
        let mut ahead = self.clone();
        while ahead.next().is_some_and(|line| !line.is_at_number()) {
            *self = ahead.clone();
        }
    }
}

/// Whether a LEF or DEF statement with this keyword and a name starts one of the first `within` lines.
pub(crate) fn has_line(text: &str, keyword: &str, within: usize) -> bool {
    static SYNTAX: Syntax = Syntax::WORDS.comments(b"#").punctuation(b";");
    let is_statement = |mut line: Line<'_>| {
        line.eat(keyword)
            && line.name("").is_ok()
            && (line.is_done() || line.any(|word| word == ";"))
    };
    Lines::new(text, &SYNTAX).take(within).any(is_statement) && text.contains(';')
}

fn after_line_end(text: &str) -> &str {
    let end = &text[line_length(text.as_bytes(), NO_COMMENTS)..];
    end.strip_prefix("\r\n").or_else(|| end.get(1..)).unwrap_or("")
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let length = line_length(self.rest.as_bytes(), self.syntax.comments);
            let (text, tail) = self.rest.split_at(length);
            self.rest = tail.strip_prefix('\n').unwrap_or_else(|| after_line_end(tail));
            self.number += 1;
            let line = Line::new(text, self.number, self.syntax);
            if !line.is_done() {
                return Some(line);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    static SYNTAX: Syntax = Syntax::WORDS.comments(b"#").punctuation(b"()").separators(b",");

    #[test]
    fn lines_and_words_are_found_however_they_are_saved() {
        let text = "\u{feff}a(é,\u{a0}c)# no\r\n\r  # nothing\n\td\u{200b}";
        let lines: Vec<(usize, Vec<&str>)> =
            Lines::new(text, &SYNTAX).map(|line| (line.number(), line.collect())).collect();
        assert_eq!(lines, [(1, vec!["a", "(", "é", "c", ")"]), (4, vec!["d"])]);
    }

    #[test]
    fn errors_name_the_line_and_what_stands_there() {
        let mut lines = Lines::new("Title\n3.0 1e2 x\n", &SYNTAX);
        lines.skip_title();
        let mut line = lines.expect("a row").unwrap();
        assert_eq!((line.integer::<u8>("a size"), line.integer::<u8>("a size")), (Ok(3), Ok(100)));
        let error = line.integer::<u8>("a size").unwrap_err();
        assert_eq!(error.to_string(), "line 2: expected a size, found \"x\"");
        let error = lines.expect("a row").unwrap_err();
        assert_eq!(error.to_string(), "line 2: the file ends before a row");
    }
}
