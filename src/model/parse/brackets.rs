//! Everything in an expression that opens and closes: groups, vectors, calls, indices and sums.

use super::expression::Next;
use super::mistakes::{DECIMAL_POINT, backward_relation};
use super::{CLOSE, COMMA, EQUALS, Parser, SEMICOLON};
use crate::model::builtin::{Arity, Builtin};
use crate::model::bytecode::{Comparison, Opcode, Role};
use crate::model::error::{ErrorKind, Fault, quoted};
use crate::model::lexer::{Kind, Token};
use crate::model::limits::Work;
use crate::model::place::Locator;

const COLON: Kind = Kind::Symbol(b':');
const CLOSE_SQUARE: Kind = Kind::Symbol(b']');
const CLOSE_ANGLE: Kind = Kind::Comparison(Comparison::Above);
pub(super) const IF_FORM: &str =
    "a choice looks like `if(a <= b, u, v)`, with `<`, `<=`, `>` or `>=`";
const SUM_FORM: &str = "a sum looks like `sum(i=1:10, x(i))`";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Group,
    /// A group at the start of a statement, which may hold the whole of it.
    Leading,
    Row,
    Column,
    Interval,
    Ball,
    Index,
    Offset,
    Builtin(Builtin),
    /// Of the function that has this symbol.
    Call(u32),
    SumRange,
    SumBody,
    /// Of an `if`, with its relation once that is read.
    Condition(Option<Comparison>),
    /// Of an `if`. The extra of the instruction before it is at this place in the code.
    Branch(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Bracket {
    purpose: Purpose,
    at: u32,
    /// How many operators were waiting outside it.
    pub(super) floor: usize,
    /// How many of the open brackets, up to this one, are also open loops.
    pub(super) sums: usize,
    /// How many items have ended.
    items: u32,
    /// Whether the current item has had its `:`.
    spans: bool,
    decimal_comma: bool,
    /// The counter of a sum.
    counter: Token,
    /// The cost of the innermost loop's body up to here.
    turn: Work,
}

impl Parser<'_> {
    pub(super) fn open(&mut self, purpose: Purpose, at: u32) -> Result<(), Fault> {
        self.brackets.push(Bracket {
            purpose,
            at,
            floor: self.pending.len(),
            sums: self.brackets.last().map_or(0, |outer| outer.sums),
            items: 0,
            spans: false,
            decimal_comma: false,
            counter: self.previous,
            turn: self.turn,
        });
        self.check_nesting(at)
    }

    /// Reads the `i=` of a sum.
    pub(super) fn open_sum(&mut self, at: u32) -> Result<(), Fault> {
        self.expect(Kind::Name, "the name of a counter").map_err(|fault| fault.fix(SUM_FORM))?;
        self.open(Purpose::SumRange, at)?;
        self.expect(EQUALS, "`=`").map(drop).map_err(|fault| fault.fix(SUM_FORM))
    }

    /// Whether the current `:` is an index by itself.
    pub(super) fn at_whole_index(&self) -> Result<bool, Fault> {
        let starts_index = self.brackets.last().is_some_and(|bracket| {
            matches!(bracket.purpose, Purpose::Index | Purpose::Offset)
                && matches!(self.previous.kind, Kind::Symbol(b'(' | b'[' | b','))
        });
        Ok(starts_index && matches!(self.peek()?, CLOSE | CLOSE_SQUARE | COMMA))
    }

    /// Handles the token after a complete item: a separator, a closing bracket, or the end.
    pub(super) fn end_item(&mut self) -> Result<Next, Fault> {
        use Purpose::*;
        let Some(&(mut bracket)) = self.brackets.last() else { return Ok(Next::Nothing) };
        let kind = self.token.kind;
        let goes_on = match (bracket.purpose, kind, bracket.items) {
            (Leading, Kind::Comparison(_) | Kind::In, _) if self.all_leading() => {
                return Ok(Next::Nothing);
            }
            (Index | Offset | SumRange, COLON, _) if !bracket.spans => {
                bracket.spans = true;
                return self.go_on(bracket);
            }
            (SumRange, COMMA, _) if bracket.spans => {
                self.open_loop(bracket.counter, bracket.at)?;
                let sums = bracket.sums + 1;
                return self.go_on(Bracket { purpose: SumBody, spans: false, sums, ..bracket });
            }
            (Condition(None), Kind::Comparison(relation), _) if kind != EQUALS => {
                return self.go_on(Bracket { purpose: Condition(Some(relation)), ..bracket });
            }
            (Condition(Some(relation)), COMMA, _) => {
                Some(self.open_branch(Opcode::If(relation), bracket.at)?)
            }
            (Branch(extra), COMMA, 1) => {
                let second = self.open_branch(Opcode::Else, bracket.at)?;
                self.lead_here(extra);
                Some(second)
            }
            (Branch(_), CLOSE, 2) => None,
            (Condition(_) | Branch(_), _, _) => return Err(self.misfit(bracket)),
            (Group | Leading | Row, COMMA, _) => Some(Row),
            (Group | Leading | Column, SEMICOLON, _) => Some(Column),
            (Interval | Ball | Index, COMMA, 0) | (Builtin(_) | Call(_), COMMA, _) => {
                Some(bracket.purpose)
            }
            (Interval, CLOSE_SQUARE, 1) | (Offset, CLOSE_SQUARE, _) | (Ball, CLOSE_ANGLE, 1) => {
                None
            }
            (Interval | Offset | Ball | SumRange, _, _) => return Err(self.misfit(bracket)),
            (_, CLOSE, _) => None,
            _ => return Err(self.misfit(bracket)),
        };
        if std::mem::take(&mut bracket.spans) {
            self.emit(Opcode::Span, bracket.at)?;
        }
        bracket.items += 1;
        if let Some(purpose) = goes_on {
            bracket.decimal_comma |= self.is_decimal_comma(self.token);
            // A list costs an operation for each item, so a long one meets the limit as it is read.
            let listed = matches!(purpose, Row | Column | Builtin(_)) && bracket.items > 2;
            self.written.add(listed.into(), 0, self.token.start)?;
            return self.go_on(Bracket { purpose, ..bracket });
        }
        self.brackets.pop();
        self.close(bracket)?;
        self.advance().map(|_| Next::Operator)
    }

    fn open_branch(&mut self, op: Opcode, at: u32) -> Result<Purpose, Fault> {
        let extra = self.bytecode.code.len();
        self.emit_with(op, 0, at).map(|()| Purpose::Branch(extra))
    }

    fn lead_here(&mut self, extra: usize) {
        self.bytecode.code[extra].argument = self.bytecode.code.len() as u32;
    }

    fn all_leading(&self) -> bool {
        self.brackets.iter().all(|bracket| bracket.purpose == Purpose::Leading)
    }

    fn go_on(&mut self, bracket: Bracket) -> Result<Next, Fault> {
        *self.brackets.last_mut().expect("a bracket is open") = bracket;
        self.advance().map(|_| Next::Operand)
    }

    fn close(&mut self, bracket: Bracket) -> Result<(), Fault> {
        let Bracket { at, items, .. } = bracket;
        match bracket.purpose {
            Purpose::Group | Purpose::Leading | Purpose::SumRange => Ok(()),
            Purpose::Row => self.emit_with(Opcode::Row, items, at),
            Purpose::Column => self.emit_with(Opcode::Column, items, at),
            Purpose::Interval => self.emit(Opcode::Interval, at),
            Purpose::Ball => self.emit(Opcode::Ball, at),
            Purpose::Index => self.emit(Opcode::Index(items as u8), at),
            Purpose::Offset => self.emit(Opcode::Offset, at),
            Purpose::SumBody => self.close_loop(Opcode::Accumulate),
            Purpose::Condition(_) => unreachable!("a branch follows it"),
            Purpose::Branch(extra) => {
                self.lead_here(extra);
                // A branch may be skipped, so it is no part of the least that a turn costs.
                self.turn = bracket.turn;
                self.emit(Opcode::Builtin(Builtin::If), at)
            }
            Purpose::Builtin(builtin) => {
                check_arity(builtin.name(), builtin.arity(), bracket)?;
                if builtin == Builtin::Diff && self.function.is_some() {
                    self.bytecode.functions.last_mut().expect("it is open").differentiates = true;
                }
                if let Arity::AtLeast(_) = builtin.arity() {
                    self.emit(Opcode::Extra, items)?;
                }
                self.emit(Opcode::Builtin(builtin), at)
            }
            Purpose::Call(symbol) => {
                let symbol = &self.bytecode.symbols[symbol as usize];
                let Role::Function(index) = symbol.role else { unreachable!("it was called") };
                let wanted = self.bytecode.functions[index as usize].parameters.len();
                check_arity(symbol.name, Arity::Exactly(wanted as u32), bracket)?;
                self.emit_with(Opcode::Call, index, at)
            }
        }
    }

    #[cold]
    pub(super) fn missing_operand(&self) -> Fault {
        match self.brackets.last() {
            // The `;` that was taken to continue a column was meant to end the statement.
            Some(bracket) if self.previous.kind == SEMICOLON && self.token.kind != CLOSE => {
                Fault::new(ErrorKind::Syntax, bracket.at, "this bracket is never closed")
            }
            _ => self.unexpected("a number, a name or `(`"),
        }
    }

    #[cold]
    fn misfit(&self, bracket: Bracket) -> Fault {
        let separator = matches!(self.token.kind, COMMA | SEMICOLON);
        match (bracket.purpose, bracket.items) {
            (Purpose::SumRange, _) => {
                self.unexpected(if bracket.spans { "`,`" } else { "`:`" }).fix(SUM_FORM)
            }
            (Purpose::Condition(None), _) => self.unexpected("an inequality").fix(IF_FORM),
            (Purpose::Condition(_), _) | (Purpose::Branch(_), 1) => {
                self.unexpected("`,`").fix(IF_FORM)
            }
            (Purpose::Branch(_), _) if separator => self.unexpected("`)`").fix(IF_FORM),
            (Purpose::Group, 0)
                if matches!(self.token.kind, Kind::Comparison(_)) && self.in_condition() =>
            {
                self.unexpected("`)`")
                    .fix("write the condition of `if` with no brackets of its own")
            }
            (Purpose::Interval, 0) if matches!(self.token.kind, SEMICOLON | CLOSE_SQUARE) => self
                .unexpected("`,`")
                .fix("`[a, b]` is an interval; groups and vectors take round brackets"),
            // Up to here it could have been `x = <centre, radius>`.
            (Purpose::Ball, 0) if self.bytecode.text[..bracket.at as usize].ends_with('=') => {
                backward_relation(bracket.at - 1, '<')
            }
            (Purpose::Interval | Purpose::Ball, 0) => self.unexpected_after_value("`,`"),
            (Purpose::Interval, _) if separator => {
                let vector = "write a vector as `(1; 2; 3)`, since `[a, b]` is an interval";
                let decimal = bracket.decimal_comma.then(|| format!("{DECIMAL_POINT}; or "));
                self.unexpected("`]`").fix(decimal.unwrap_or_default() + vector)
            }
            (Purpose::Offset, _) if self.token.kind == COMMA => {
                self.unexpected("`]`").fix("write an entry of a matrix as `m[0][1]` or `m(1, 2)`")
            }
            (Purpose::Row | Purpose::Column, _) if separator => self
                .unexpected("`)`")
                .fix("put each row of a matrix in brackets: `((1, 2); (3, 4))`"),
            (Purpose::Interval | Purpose::Offset, _) => self.unclosed(bracket.at, "`]`"),
            (Purpose::Ball, _) => self.unclosed(bracket.at, "`>`"),
            _ => self.unclosed(bracket.at, "`)`"),
        }
    }

    fn in_condition(&self) -> bool {
        self.brackets.iter().any(|bracket| bracket.purpose == Purpose::Condition(None))
    }

    #[cold]
    pub(super) fn unclosed(&self, opened: u32, closer: &str) -> Fault {
        let place = Locator::among(self.bytecode.text, self.arguments).place(opened);
        let (line, column) = (place.line, place.column);
        self.unexpected_after_value(&format!("{closer} to close what opens at {line}:{column}"))
    }
}

fn check_arity(name: &str, arity: Arity, call: Bracket) -> Result<(), Fault> {
    let (least, wanted) = match arity {
        Arity::Exactly(count) if call.items == count => return Ok(()),
        Arity::AtLeast(count) if call.items >= count => return Ok(()),
        Arity::Exactly(1) => (1, "1 argument".into()),
        Arity::Exactly(count) => (count, format!("{count} arguments")),
        Arity::AtLeast(count) => (count, format!("{count} arguments or more")),
    };
    let cause = format!("{} takes {wanted}, not {}", quoted(name), call.items);
    let fix = (call.decimal_comma && call.items > least).then_some(DECIMAL_POINT);
    Err(Fault::new(ErrorKind::Shape, call.at, cause).fix_if(fix))
}
