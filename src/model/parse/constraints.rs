//! The `Constraints` block: relations, temporaries and loops.

use super::{CLOSE, EQUALS, OPEN, Parser, SEMICOLON};
use crate::model::Limit;
use crate::model::bytecode::{Opcode, Role};
use crate::model::error::{ErrorKind, Fault};
use crate::model::lexer::Kind;
use crate::model::limits::NESTING;

impl Parser<'_> {
    /// Reads from the `Constraints` keyword to the end of the text.
    pub(super) fn constraints(&mut self) -> Result<(), Fault> {
        self.advance()?;
        let scope = self.scope.mark();
        loop {
            match (self.token.kind, self.loops.last()) {
                (SEMICOLON, _) => drop(self.advance()?),
                (Kind::For, _) => self.loop_heading()?,
                (Kind::End, Some(_)) => {
                    self.advance()?;
                    self.close_loop(Opcode::Repeat)?;
                }
                (Kind::EndOfText, Some(open)) => {
                    return Err(Fault::new(ErrorKind::Syntax, open.at, "this `for` has no `end`"));
                }
                (Kind::End | Kind::EndOfText, None) => break,
                _ => self.statement()?,
            }
        }
        self.accept(Kind::End)?;
        while self.accept(SEMICOLON)? {}
        if self.token.kind != Kind::EndOfText {
            return Err(self
                .unexpected("nothing after the `end` of the constraints")
                .fix_if((self.token.kind != Kind::Minimize).then_some("remove one or the other")));
        }
        self.finish_arguments()?;
        self.warn_of_unused(scope);
        Ok(())
    }

    fn loop_heading(&mut self) -> Result<(), Fault> {
        let form = |fault: Fault| fault.fix("a loop looks like `for i=1:10; ... end`");
        let at = self.advance()?.start;
        let counter = self.expect(Kind::Name, "the name of a counter").map_err(form)?;
        self.expect(EQUALS, "`=`").map_err(form)?;
        self.expression()?;
        self.expect(Kind::Symbol(b':'), "`:`").map_err(form)?;
        self.expression()?;
        self.expect(SEMICOLON, "`;`").map_err(form)?;
        self.open_loop(counter, at)?;
        self.check_nesting(at)
    }

    fn statement(&mut self) -> Result<(), Fault> {
        // Each of these brackets holds either the whole statement or a part of its left side.
        let mut opened = Vec::new();
        while self.accept(OPEN)? {
            opened.push(self.previous.start);
            if opened.len() + self.loops.len() > NESTING {
                return Err(Limit::Nesting.exceeded(self.previous.start));
            }
        }
        let mut around = opened.len();
        let name = (self.token.kind == Kind::Name).then(|| self.name(self.token));
        match name.map(|name| (name, self.lookup(name))) {
            Some(("pi", None)) => around = self.relation(&opened)?,
            Some((_, None | Some((_, Role::Temporary | Role::Local))))
                if self.at_assignment()? =>
            {
                self.assignment(if self.loops.is_empty() { Role::Temporary } else { Role::Local })?;
            }
            Some(("integer", None)) => {
                let at = self.advance()?.start;
                self.expect(OPEN, "`(`")?;
                self.expression()?;
                self.expect(CLOSE, "`)`")?;
                self.emit(Opcode::Integral, at)?;
            }
            _ => around = self.relation(&opened)?,
        }
        for &at in opened[..around].iter().rev() {
            if !self.accept(CLOSE)? {
                return Err(self.unclosed(at, "`)`"));
            }
        }
        match self.token.kind {
            SEMICOLON | Kind::End | Kind::EndOfText => Ok(()),
            _ => Err(self.unexpected_after_value("`;`")),
        }
    }

    /// Whether a plain `=` follows the name; `==` always states an equation.
    fn at_assignment(&self) -> Result<bool, Fault> {
        let next = self.lexer.clone().next()?;
        Ok(next.kind == EQUALS && self.spelling(next) != "==")
    }

    /// `name = expression`.
    pub(super) fn assignment(&mut self, role: Role) -> Result<(), Fault> {
        let name = self.advance()?;
        self.expect(EQUALS, "`=`")?;
        let symbol = self.reserve(name, role)?;
        self.expression()?;
        self.reveal(symbol);
        self.emit_with(Opcode::Assign, symbol, name.start)
    }

    /// Returns how many of the `opened` brackets turn out to hold the whole relation.
    fn relation(&mut self, opened: &[u32]) -> Result<usize, Fault> {
        let around = self.left_side(opened)?;
        let op = match self.token.kind {
            Kind::Comparison(relation) => Opcode::Relate(relation),
            Kind::In => Opcode::Within,
            kind => {
                let ended = matches!(kind, SEMICOLON | Kind::End | Kind::EndOfText);
                return Err(self
                    .unexpected_after_value("an operator, or a relation such as `=` or `<=`")
                    .fix_if(ended.then_some("to set the expression to zero, add `= 0`")));
            }
        };
        let at = self.advance()?.start;
        self.expression()?;
        self.emit(op, at)?;
        Ok(around)
    }
}
