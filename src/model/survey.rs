//! A first look at a long text, which refuses one past a limit before its program takes memory.

use super::Limit;
use super::builtin::Builtin;
use super::error::Fault;
use super::lexer::{Kind, Lexer, Token};
use super::limits::{NESTING, OPERATIONS, Work};

/// Counts what the tokens alone show. Any other fault is left to the parser, which says more.
pub(super) fn survey(text: &str) -> Result<(), Fault> {
    if text.len() as u64 <= OPERATIONS {
        return Ok(());
    }
    let (mut lexer, mut work) = (Lexer::at(text, 0), Work::default());
    // For each open bracket, whether a separator in it makes a vector.
    let mut open = Vec::new();
    let mut previous = Token { kind: Kind::EndOfText, start: 0, end: 0 };
    while let Ok(token) = lexer.next() {
        let after_value = matches!(
            previous.kind,
            Kind::Name | Kind::Number | Kind::Superscript | Kind::Symbol(b')' | b']' | b'\'')
        );
        let (operations, steps) = match token.kind {
            Kind::EndOfText => break,
            Kind::Name | Kind::Number => (0, 1),
            Kind::Superscript | Kind::Symbol(b'-' | b'\'') => (1, 1),
            Kind::Relation(_) | Kind::Symbol(b'+' | b'*' | b'/' | b'^') if after_value => (1, 1),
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
        previous = token;
    }
    Ok(())
}
