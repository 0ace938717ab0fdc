//! Operands and operators, put in postfix order by Dijkstra's shunting yard.

use super::brackets::{IF_FORM, Purpose};
use super::mistakes::{COMMENT, DIVIDE};
use super::{OPEN, Parser};
use crate::model::builtin::Builtin;
use crate::model::bytecode::{Comparison, Opcode, Role};
use crate::model::error::{ErrorKind, Fault, WarningKind, quoted};
use crate::model::lexer::{Kind, Token, lowered};

/// An operator that waits for its right operand.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    op: Opcode,
    at: u32,
    /// Whether that operand starts with a sign.
    signed: bool,
}

/// What must come next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Operand,
    Operator,
    Nothing,
}

fn precedence(op: Opcode) -> u8 {
    match op {
        Opcode::Add | Opcode::Subtract => 1,
        Opcode::Multiply | Opcode::Divide => 2,
        Opcode::Negate => 3,
        _ => 4,
    }
}

impl Parser<'_> {
    /// Reads an expression, up to the first token that cannot continue it.
    pub(super) fn expression(&mut self) -> Result<(), Fault> {
        self.left_side(&[]).map(drop)
    }

    /// Reads an expression whose first brackets have been read. A relation may end it while some
    /// of those are still open, and the result says how many.
    pub(super) fn left_side(&mut self, opened: &[u32]) -> Result<usize, Fault> {
        for &at in opened {
            self.open(Purpose::Leading, at)?;
        }
        let mut next = Next::Operand;
        while next != Next::Nothing {
            next = self.go(next)?;
        }
        Ok(self.brackets.drain(..).len())
    }

    #[inline]
    pub(super) fn go(&mut self, next: Next) -> Result<Next, Fault> {
        if next == Next::Operand { self.operand() } else { self.operator() }
    }

    fn operand(&mut self) -> Result<Next, Fault> {
        let token = self.token;
        let at = token.start;
        match token.kind {
            Kind::Name => return self.named_operand(),
            Kind::Number => self.number(token)?,
            Kind::Infinity => self.emit(Opcode::Infinity, at)?,
            Kind::Symbol(b':') if self.at_whole_index()? => {
                self.advance()?;
                return self.emit(Opcode::Whole, at).and_then(|()| self.end_item());
            }
            prefix => {
                if let (Kind::Symbol(b'+' | b'-'), Kind::Symbol(b'/' | b'^')) =
                    (prefix, self.previous.kind)
                {
                    self.pending.last_mut().expect("that operator waits").signed = true;
                }
                match prefix {
                    Kind::Symbol(b'+') => {}
                    Kind::Symbol(b'-') => self.negate(at)?,
                    OPEN => self.open(Purpose::Group, at)?,
                    Kind::Symbol(b'[') => self.open(Purpose::Interval, at)?,
                    Kind::Comparison(Comparison::Below) => self.open(Purpose::Ball, at)?,
                    _ => return Err(self.missing_operand()),
                }
                return self.advance().map(|_| Next::Operand);
            }
        }
        self.advance().map(|_| Next::Operator)
    }

    fn negate(&mut self, at: u32) -> Result<(), Fault> {
        self.pending.push(Pending { op: Opcode::Negate, at, signed: false });
        // Only signs can pile up without a bracket, so they meet the limit before they are emitted.
        self.written.clone().add(self.pending.len() as u64, 0, at)
    }

    fn number(&mut self, token: Token) -> Result<(), Fault> {
        match self.spelling(token).parse() {
            Ok(integer) => self.emit(Opcode::Integer, integer),
            Err(_) => self.emit(Opcode::Number, token.start),
        }
    }

    fn named_operand(&mut self) -> Result<Next, Fault> {
        let token = self.advance()?;
        let name = self.name(token);
        let purpose = match self.lookup(name) {
            Some((symbol, Role::Function(_))) => Purpose::Call(symbol),
            Some((symbol, _)) => {
                self.bytecode.symbols[symbol as usize].used = true;
                return self.emit(Opcode::Load, symbol).map(|()| Next::Operator);
            }
            None if name == "pi" => {
                return self.emit(Opcode::Pi, token.start).map(|()| Next::Operator);
            }
            None if self.is_unit(token) => {
                return self.emit(Opcode::Imaginary, token.start).map(|()| Next::Operator);
            }
            None => Purpose::Builtin(Builtin::named(name).ok_or_else(|| self.unknown(token))?),
        };
        if !self.accept(OPEN)? {
            let cause = format!("the function {} needs arguments in brackets", quoted(name));
            return Err(Fault::new(ErrorKind::Syntax, token.start, cause).fix(match name {
                "if" => IF_FORM.into(),
                "inf" => "for infinity, write `oo`".into(),
                _ => format!("write {}, with any power after it", quoted(&format!("{name}(x)"))),
            }));
        }
        match purpose {
            Purpose::Builtin(Builtin::Sum) => self.open_sum(token.start)?,
            Purpose::Builtin(Builtin::If) => self.open(Purpose::Condition(None), token.start)?,
            _ => self.open(purpose, token.start)?,
        }
        Ok(Next::Operand)
    }

    fn operator(&mut self) -> Result<Next, Fault> {
        let at = self.token.start;
        if let Some(at) = self.comment_as_division() {
            self.warnings
                .add(WarningKind::CommentAsDivision, at, || (COMMENT.into(), DIVIDE.into()));
        }
        match self.token.kind {
            Kind::Symbol(b'+') => self.infix(Opcode::Add, at)?,
            Kind::Symbol(b'-') => self.infix(Opcode::Subtract, at)?,
            Kind::Symbol(b'*') => self.infix(Opcode::Multiply, at)?,
            Kind::Symbol(b'/') => self.infix(Opcode::Divide, at)?,
            Kind::Symbol(b'^') => self.infix(Opcode::Power, at)?,
            OPEN if self.previous.kind != Kind::Number => self.open(Purpose::Index, at)?,
            Kind::Symbol(b'[') => self.open(Purpose::Offset, at)?,
            Kind::Symbol(b'\'') => {
                self.emit(Opcode::Transpose, at)?;
                return self.advance().map(|_| Next::Operator);
            }
            Kind::Superscript => return self.superscript(),
            _ => {
                self.flush(0)?;
                return self.end_item();
            }
        }
        self.advance().map(|_| Next::Operand)
    }

    fn superscript(&mut self) -> Result<Next, Fault> {
        let at = self.token.start;
        let digits: String = self.spelling(self.token).chars().filter_map(lowered).collect();
        let Ok(exponent) = digits.parse::<i32>() else {
            return Err(Fault::new(ErrorKind::Syntax, at, "cannot read this raised exponent")
                .fix("write it after a `^`"));
        };
        self.emit(Opcode::Integer, exponent.unsigned_abs())?;
        if exponent < 0 {
            self.emit(Opcode::Negate, at)?;
        }
        self.emit(Opcode::Power, at)?;
        self.advance().map(|_| Next::Operator)
    }

    /// The operators that wait inside the innermost bracket.
    #[inline]
    fn waiting(&self) -> &[Pending] {
        &self.pending[self.brackets.last().map_or(0, |bracket| bracket.floor)..]
    }

    #[inline]
    fn infix(&mut self, op: Opcode, at: u32) -> Result<(), Fault> {
        if precedence(op) > 1 {
            self.warn_of_grouping(op, at);
        }
        self.flush(precedence(op))?;
        self.pending.push(Pending { op, at, signed: false });
        Ok(())
    }

    /// Emits the waiting operators that bind at least this tightly.
    #[inline]
    fn flush(&mut self, least: u8) -> Result<(), Fault> {
        while let Some(&Pending { op, at, .. }) = self.waiting().last()
            && precedence(op) >= least
        {
            self.pending.pop();
            self.emit(op, at)?;
        }
        Ok(())
    }

    /// In IBEX a sign binds as loosely as a sum, so it takes in every product and power after it.
    fn warn_of_grouping(&mut self, op: Opcode, at: u32) {
        let mut ending =
            self.waiting().iter().rev().take_while(|p| precedence(p.op) >= precedence(op));
        let (kind, cause, fix) = if ending.clone().any(|pending| pending.signed) {
            (
                WarningKind::SignedOperand,
                "the signed exponent or divisor ends here, but IBEX would take the next factor in",
                "add brackets, as in `a^(-b)*c`, so that both read it alike",
            )
        } else if op == Opcode::Power && ending.next().is_some() {
            (
                WarningKind::ChainedPower,
                "`a^b^c` groups to the left, as `(a^b)^c`",
                "add brackets: `(a^b)^c` or `a^(b^c)`",
            )
        } else {
            return;
        };
        self.warnings.add(kind, at, || (cause.into(), fix.into()));
    }
}
