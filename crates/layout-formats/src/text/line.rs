use super::lines::Class;
use super::scan::is_same;
use super::{Decimal, Syntax};
use crate::error::quoted;
use crate::{Cause, ReadError};

/// A cursor over the words of one line. Copy it to look ahead.
#[derive(Clone, Debug)]
pub(crate) struct Line<'a> {
    /// Starts at a word, or is empty.
    rest: &'a str,
    number: usize,
    syntax: &'static Syntax,
}

/// Spaces beyond ASCII, and the invisible marks that editors leave.
pub(crate) fn is_wide_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

impl<'a> Line<'a> {
    #[inline]
    pub(super) fn new(text: &'a str, number: usize, syntax: &'static Syntax) -> Self {
        let mut line = Self { rest: text, number, syntax };
        line.take_run(Class::Space);
        line
    }

    /// Takes the longest run of spaces, or of a word's characters.
    #[inline(always)]
    fn take_run(&mut self, wanted: Class) -> &'a str {
        let class = |byte: u8| self.syntax.classes[usize::from(byte)];
        let mut end = self.rest.bytes().take_while(|&byte| class(byte) == wanted).count();
        if self.rest.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
            end = self.end_of_wide_run(end, wanted);
        }
        let (run, rest) = self.rest.split_at(end);
        self.rest = rest;
        run
    }

    #[cold]
    fn end_of_wide_run(&self, mut end: usize, wanted: Class) -> usize {
        while let Some(&byte) = self.rest.as_bytes().get(end) {
            match self.syntax.classes[usize::from(byte)] {
                class if class == wanted => end += 1,
                Class::Wide => match self.rest[end..].chars().next() {
                    Some(wide) if is_wide_space(wide) == (wanted == Class::Space) => {
                        end += wide.len_utf8();
                    }
                    _ => break,
                },
                _ => break,
            }
        }
        end
    }

    /// The rest of the line under another syntax.
    #[inline]
    pub fn under(&self, syntax: &'static Syntax) -> Self {
        Self::new(self.rest, self.number, syntax)
    }

    /// The line's number, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    #[inline]
    pub fn starts_with(&self, first: char) -> bool {
        self.rest.starts_with(first)
    }

    pub fn is_at_number(&self) -> bool {
        let digits = self.rest.trim_start_matches(['+', '-', '.']);
        digits.starts_with(|first: char| first.is_ascii_digit())
            && self.peek().is_some_and(|word| {
                word.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
            })
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.clone().next()
    }

    /// Takes the next word if it is `word`, in any case.
    #[inline(always)]
    pub fn eat(&mut self, word: &str) -> bool {
        self.starts_like(word) && self.eat_of_length(word.len())
    }

    /// Whether the rest starts with the letters of `word`, in any case.
    #[inline(always)]
    pub fn starts_like(&self, word: &str) -> bool {
        self.rest.as_bytes().get(..word.len()).is_some_and(|start| is_same(start, word))
    }

    fn eat_of_length(&mut self, length: usize) -> bool {
        let mut ahead = self.clone();
        let found = ahead.next().is_some_and(|next| next.len() == length);
        if found {
            *self = ahead;
        }
        found
    }

    /// Takes `word`, in any case.
    #[inline]
    pub fn expect(&mut self, word: &str) -> Result<(), ReadError> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("{word:?}"))) }
    }

    /// Takes a word that is no punctuation.
    #[inline(always)]
    pub fn name(&mut self, what: &str) -> Result<&'a str, ReadError> {
        let name = self.take_run(Class::Word);
        if name.is_empty() {
            return Err(self.expected(what));
        }
        self.take_run(Class::Space);
        Ok(name)
    }

    /// Takes a whole number, which may be written as `3.0` or `1e2`.
    #[inline]
    pub fn integer<T: TryFrom<i128>>(&mut self, what: &str) -> Result<T, ReadError> {
        self.parse(what, |word| {
            let plain = word.parse::<i64>().ok().map(i128::from);
            T::try_from(plain.or_else(|| word.parse::<Decimal>().ok()?.to_integer())?).ok()
        })
    }

    /// Takes a count of at most `limit`.
    pub fn count_up_to(&mut self, what: &'static str, limit: usize) -> Result<usize, ReadError> {
        let count: u128 = self.integer(what)?;
        let within = usize::try_from(count).ok().filter(|&count| count <= limit);
        within.ok_or_else(|| self.error(Cause::Limit { what, limit: limit as u64 }))
    }

    /// Takes the next word as whatever `read` makes of it.
    #[inline]
    pub fn parse<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, ReadError> {
        let before = self.rest;
        self.next().and_then(read).ok_or_else(|| {
            self.rest = before;
            self.expected(what)
        })
    }

    /// Demands that no word is left.
    #[inline]
    pub fn end(&self) -> Result<(), ReadError> {
        if self.is_done() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// The error for a line whose next word is not `what`.
    #[cold]
    pub fn expected(&self, what: &str) -> ReadError {
        let found = self.peek().map_or_else(|| "the end of the line".into(), quoted);
        self.error(Cause::Expected { what: what.into(), found })
    }

    pub fn error(&self, cause: impl Into<Cause>) -> ReadError {
        ReadError::at(self.number, cause)
    }
}

impl<'a> Iterator for Line<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let mut word = self.take_run(Class::Word);
        if word.is_empty() {
            (word, self.rest) = self.rest.split_at_checked(1)?;
        }
        self.take_run(Class::Space);
        Some(word)
    }
}
