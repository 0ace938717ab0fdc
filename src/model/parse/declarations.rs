//! The blocks before the constraints: constants, variables and functions.

use super::mistakes::DECIMAL_POINT;
use super::{CLOSE, COMMA, EQUALS, OPEN, Parser, SEMICOLON};
use crate::model::Limit;
use crate::model::bytecode::{Definition, Opcode, Role};
use crate::model::error::{ErrorKind, Fault, WarningKind, quoted};
use crate::model::lexer::{Kind, Token};
use crate::model::limits::VARIABLES;

impl Parser<'_> {
    /// Reads up to the `Constraints` keyword.
    pub(super) fn declarations(&mut self) -> Result<(), Fault> {
        if self.token.kind == Kind::EndOfText {
            return Err(Fault::new(ErrorKind::Empty, 0, "the model is empty")
                .fix("a model looks like `Variables x in [0, 2]; Constraints x^2 = 2; end`"));
        }
        let mut variables = 0;
        loop {
            match self.token.kind {
                Kind::Constants => self.constants()?,
                Kind::Variables => self.variables(&mut variables)?,
                Kind::Function => self.function()?,
                Kind::Constraints if variables > 0 => return Ok(()),
                kind => {
                    let expected = if variables > 0 { "`Constraints`" } else { "`Variables`" };
                    let mistaken = (kind == Kind::Name).then(|| self.mistaken_keyword(self.token));
                    return Err(mistaken.flatten().unwrap_or_else(|| self.unexpected(expected)));
                }
            }
        }
    }

    fn constants(&mut self) -> Result<(), Fault> {
        self.advance()?;
        // IBEX marks with `*` a constant that a program may change later.
        while self.accept(Kind::Symbol(b'*'))? || self.token.kind == Kind::Name {
            let (name, symbol, dimensions) = self.heading(Role::Constant, &mut false)?;
            if !self.accept(EQUALS)? && !self.accept(Kind::In)? {
                let mistaken = self.mistaken_keyword(name);
                return Err(mistaken.unwrap_or_else(|| self.unexpected("`=` or `in`")));
            }
            let start = self.bytecode.code.len();
            self.expression()?;
            let at = self.apply_settings(name, dimensions, start)?;
            self.emit(Opcode::Constant(dimensions), at)?;
            self.reveal(symbol);
            self.end_declaration()?;
        }
        Ok(())
    }

    fn variables(&mut self, count: &mut u64) -> Result<(), Fault> {
        self.advance()?;
        // The names since the last `;` or domain.
        let mut unbounded = Vec::new();
        let mut is_complex = false;
        loop {
            let (name, symbol, dimensions) = self.heading(Role::Variable, &mut is_complex)?;
            *count += 1;
            if *count > VARIABLES {
                return Err(Limit::Variables.exceeded(name.start));
            }
            let start = self.bytecode.code.len();
            if self.accept(Kind::In)? {
                self.expression()?;
                unbounded.drain(..).for_each(|bare| self.warn_of_unbounded(bare, name));
            } else {
                self.check_bare_variable(name)?;
                unbounded.extend((!self.is_set(name)).then_some(name));
                for op in [Opcode::Infinity, Opcode::Negate, Opcode::Infinity, Opcode::Interval] {
                    self.emit(op, name.start)?;
                }
                if is_complex {
                    // All of the line, plus `i` times that.
                    self.bytecode.code.extend_from_within(start..);
                    for op in [Opcode::Imaginary, Opcode::Multiply, Opcode::Add] {
                        self.emit(op, name.start)?;
                    }
                }
            }
            let at = self.apply_settings(name, dimensions, start)?;
            self.emit(Opcode::Variable(dimensions), at)?;
            self.reveal(symbol);
            if self.is_decimal_comma(self.token) {
                return Err(self.unexpected("`;`").fix(DECIMAL_POINT));
            }
            if !self.accept(COMMA)? {
                self.end_declaration()?;
                unbounded.clear();
                is_complex = false;
            }
            if self.token.kind != Kind::Name {
                return Ok(());
            }
        }
    }

    fn check_bare_variable(&self, name: Token) -> Result<(), Fault> {
        if matches!(self.token.kind, COMMA | SEMICOLON) || self.at_block() {
            return Ok(());
        }
        Err(self.mistaken_keyword(name).unwrap_or_else(|| {
            self.unexpected("`in`, `,` or `;`").fix(match self.token.kind {
                OPEN => {
                    "give a vector's size in square brackets, as in `x[3]`; \
                         or define a function as `function f(x) return x^2; end`"
                }
                _ => "declare a variable as `x in [0, 1];`, and put equations after `Constraints`",
            })
        }))
    }

    fn warn_of_unbounded(&mut self, bare: Token, bounded: Token) {
        let (bare_name, bounded) = (self.spelling(bare), self.spelling(bounded));
        self.warnings.add(WarningKind::UnboundedVariable, bare.start, || {
            let (bare, bounded) = (quoted(bare_name), quoted(bounded));
            let cause = format!("{bare} is unbounded: the domain applies to {bounded} alone");
            (cause, format!("give {bare} a domain of its own, or end it with `;`"))
        });
    }

    fn at_block(&self) -> bool {
        use Kind::*;
        matches!(self.token.kind, Constants | Variables | Function | Minimize | Constraints)
    }

    fn end_declaration(&mut self) -> Result<(), Fault> {
        if self.token.kind != SEMICOLON && !self.at_block() {
            return Err(self.unexpected_after_value("`;`"));
        }
        while self.accept(SEMICOLON)? {}
        Ok(())
    }

    /// A new name with its dimensions: the token, the symbol, and how many dimensions. A `complex`
    /// before it holds for the rest of a list.
    fn heading(&mut self, role: Role, is_complex: &mut bool) -> Result<(Token, u32, u8), Fault> {
        if matches!(self.spelling(self.token), "complex" | "Complex" | "COMPLEX")
            && self.peek()? == Kind::Name
        {
            self.advance()?;
            (*is_complex, self.has_complex) = (true, true);
        }
        let name = self.expect(Kind::Name, "a name")?;
        let symbol = self.reserve(name, role)?;
        self.bytecode.symbols[symbol as usize].is_complex = *is_complex;
        if role != Role::Parameter {
            self.emit(Opcode::Declare, symbol)?;
        }
        let mut dimensions = 0;
        while self.accept(Kind::Symbol(b'['))? {
            if dimensions == 2 {
                let cause = "an array has two dimensions at most";
                return Err(Fault::new(ErrorKind::Unsupported, self.previous.start, cause)
                    .fix("declare several matrices"));
            }
            self.expression()?;
            if !self.accept(Kind::Symbol(b']'))? {
                let fix = "write a matrix as `m[2][3]`, and a domain as `x in [2, 3]`";
                return Err(self
                    .unexpected("`]`")
                    .fix_if((self.token.kind == COMMA).then_some(fix)));
            }
            dimensions += 1;
        }
        Ok((name, symbol, dimensions))
    }

    fn function(&mut self) -> Result<(), Fault> {
        self.advance()?;
        let name = self.expect(Kind::Name, "the name of the function")?;
        let index = self.bytecode.functions.len();
        let symbol = self.reserve(name, Role::Function(index as u32))?;
        let (jump, scope) = (self.bytecode.code.len(), self.scope.mark());
        self.emit(Opcode::Jump, 0)?;
        let start = jump as u32 + 1;
        self.bytecode.functions.push(Definition {
            start,
            parameters: vec![],
            differentiates: false,
        });
        self.function = Some(self.name(name));

        self.expect(OPEN, "`(`")?;
        loop {
            let (name, parameter, dimensions) = self.heading(Role::Parameter, &mut false)?;
            self.emit_with(Opcode::Parameter(dimensions), parameter, name.start)?;
            self.reveal(parameter);
            self.bytecode.functions[index].parameters.push(parameter);
            if !self.accept(COMMA)? {
                break;
            }
        }
        self.expect(CLOSE, "`,` or `)`")?;
        while self.token.kind == Kind::Name {
            self.assignment(Role::Local)?;
            if !self.accept(SEMICOLON)? {
                return Err(self.unexpected_after_value("`;`"));
            }
        }
        self.expect(Kind::Return, "an assignment or `return`")?;
        self.expression()?;
        if !self.accept(SEMICOLON)? && self.token.kind != Kind::End {
            return Err(self.unexpected_after_value("`;`"));
        }
        self.expect(Kind::End, "`end`")?;
        self.accept(SEMICOLON)?;
        self.emit(Opcode::Return, name.start)?;

        self.bytecode.code[jump].argument = self.bytecode.code.len() as u32;
        self.leave_scope(scope);
        self.function = None;
        self.reveal(symbol);
        Ok(())
    }
}
