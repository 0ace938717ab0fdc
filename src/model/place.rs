//! From a byte offset to a line, a column and an excerpt.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::changes::Arguments;

/// How many characters an excerpt shows on each side of the mark.
const CONTEXT: usize = 60;

pub(super) fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) line: usize,
    pub(super) column: usize,
    /// The text that the line is in, if that is not the model's.
    pub(super) argument: Option<String>,
    before: String,
    after: String,
}

impl Place {
    pub(super) fn write_excerpt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line, before, after, .. } = self;
        if before.trim().is_empty() && after.is_empty() {
            return Ok(());
        }
        let (margin, indent) = (line.to_string().len(), before.width());
        write!(f, "\n  {line} | {before}{after}\n  {:margin$} | {:indent$}^", "", "")
    }
}

/// Finds places in rising order, in one pass over the text.
pub(super) struct Locator<'a> {
    text: &'a str,
    /// Those that lie ahead, last first.
    arguments: Vec<Range<usize>>,
    /// The model or the argument that holds the offset.
    part: Range<usize>,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self::among(text, &Arguments::default())
    }

    pub(super) fn among(text: &'a str, arguments: &Arguments) -> Self {
        let part = 0..arguments.model_length(text);
        let mut arguments: Vec<_> = arguments.all().collect();
        arguments.reverse();
        Self { text, arguments, part, offset: 0, line: 1, column: 1 }
    }

    pub(super) fn place(&mut self, at: u32) -> Place {
        while let Some(part) = self.arguments.pop_if(|next| next.start <= at as usize) {
            (self.offset, self.line, self.column) = (part.start, 1, 1);
            self.part = part;
        }
        let (head, tail) = self.text.split_at(at as usize);
        let mut previous = '\0';
        for c in head[self.offset..].chars() {
            if ends_line(c) {
                self.line += usize::from((previous, c) != ('\r', '\n'));
                self.column = 1;
            } else {
                self.column += 1;
            }
            previous = c;
        }
        self.offset = head.len();
        Place {
            line: self.line,
            column: self.column,
            argument: (self.part.start > 0).then(|| self.text[self.part.clone()].to_owned()),
            before: excerpt(head.chars().rev()).chars().rev().collect(),
            after: excerpt(tail.chars()).trim_end().to_owned(),
        }
    }
}

/// The start of a line, with nothing in it that would steer a terminal.
fn excerpt(characters: impl Iterator<Item = char>) -> String {
    let mut line = characters.take_while(|&c| !ends_line(c)).map(|c| match c {
        '\t' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    });
    let shown: String = line.by_ref().take(CONTEXT).collect();
    if line.next().is_some() { shown + "..." } else { shown }
}
