//! A first look at a long text, which refuses one past a limit before its bytecode takes memory.

use std::ops::Range;

use super::builtin::Builtin;
use super::changes::Arguments;
use super::error::Fault;
use super::lexer::{Kind, Lexer, Token};
use super::limits::{NESTING, OPERATIONS, Work};
use super::{Limit, expand, parse};

/// An outline takes no statement past this size, unless it has a loop.
const OUTLINE_BYTES: usize = 1 << 20;

/// Counts what the tokens alone show. Any other fault is left to the parser, which says more.
pub(super) fn prescan(text: &str) -> Result<(), Fault> {
    if text.len() as u64 <= OPERATIONS {
        return Ok(());
    }
    let (mut lexer, mut work) = (Lexer::at(text, 0), Work::default());
    // For each open bracket, whether a separator in it makes a vector.
    let mut open = Vec::new();
    let mut previous = Token { kind: Kind::EndOfText, start: 0, end: 0 };
    let mut outline = Outline::default();
    while let Ok(token) = lexer.next() {
        let after_value = matches!(
            previous.kind,
            Kind::Name | Kind::Number | Kind::Superscript | Kind::Symbol(b')' | b']' | b'\'')
        );
        let (operations, steps) = match token.kind {
            Kind::EndOfText => break,
            Kind::Name | Kind::Number => (0, 1),
            Kind::Superscript | Kind::Symbol(b'-' | b'\'') => (1, 1),
            Kind::Comparison(_) | Kind::Symbol(b'+' | b'*' | b'/' | b'^') if after_value => (1, 1),
            Kind::Symbol(b'(' | b'[') => {
                open.push(token.kind == Kind::Symbol(b'(') && !after_value);
                if open.len() > NESTING {
                    return Err(Limit::Nesting.exceeded(token.start));
                }
                let name = &text[previous.start as usize..previous.end as usize];
                match previous.kind {
                    Kind::Name if Builtin::named(name).is_some() => (1, 0),
                    _ => (0, after_value.into()),
                }
            }
            Kind::Symbol(b')' | b']') => {
                open.pop();
                (0, 0)
            }
            Kind::Symbol(b',' | b';') if open.last() == Some(&true) => (1, 0),
            _ => (0, 0),
        };
        work.add(operations, steps, token.start)?;
        outline.read(token, open.len(), work);
        previous = token;
    }
    outline.check_limits(text)
}

/// The text without most of its plain constants and constraints, whose cost the tokens show. What
/// is left is quick to parse, and holds the loops that may expand too far.
#[derive(Default)]
struct Outline {
    /// The statements that are left out, and their size and cost.
    gaps: Vec<Range<usize>>,
    gap_bytes: usize,
    gap_work: Work,
    /// The start of the current statement, and the cost of the text before it.
    start: usize,
    work: Work,
    in_variables: bool,
    /// The loops and functions that are open.
    depth: usize,
    /// Whether the statement has a keyword or a range, as each loop does.
    is_needed: bool,
}

impl Outline {
    #[inline]
    fn read(&mut self, token: Token, brackets: usize, work: Work) {
        match token.kind {
            Kind::Symbol(b';') if brackets == 0 && self.depth == 0 => {
                return self.end_statement(token.end as usize, work);
            }
            Kind::Constants | Kind::Variables | Kind::Constraints => {
                self.in_variables = token.kind == Kind::Variables;
            }
            Kind::For | Kind::Function => self.depth += 1,
            Kind::End => self.depth = self.depth.saturating_sub(1),
            Kind::Symbol(b':') => {}
            _ => return,
        }
        self.is_needed = true;
        // These keywords stay, even if the first statement after them does not.
        if matches!(token.kind, Kind::Constants | Kind::Constraints) {
            self.end_statement(token.end as usize, work);
        }
    }

    fn end_statement(&mut self, end: usize, work: Work) {
        if !self.is_needed && !self.in_variables && end - self.gap_bytes > OUTLINE_BYTES {
            match self.gaps.last_mut() {
                Some(gap) if gap.end == self.start => gap.end = end,
                _ => self.gaps.push(self.start..end),
            }
            self.gap_bytes += end - self.start;
            self.gap_work.operations += work.operations - self.work.operations;
            self.gap_work.steps += work.steps - self.work.steps;
        }
        (self.start, self.work, self.is_needed) = (end, work, false);
    }

    fn check_limits(self, text: &str) -> Result<(), Fault> {
        if self.gap_bytes < text.len() / 2 {
            return Ok(());
        }
        // Blanks keep every place where it was.
        let mut bytes = text.as_bytes().to_vec();
        self.gaps.into_iter().for_each(|gap| bytes[gap].fill(b' '));
        let outline = String::from_utf8(bytes).expect("whole tokens were blanked");
        let arguments = Arguments::default();
        let Ok((bytecode, _)) = parse::parse(&outline, &arguments) else { return Ok(()) };
        expand::check_limits(&bytecode, self.gap_work)
    }
}
