//! Tokens to bytecode. Open brackets and loops wait on explicit stacks, so nothing recurses.

mod arguments;
mod brackets;
mod constraints;
mod declarations;
mod expression;
mod mistakes;
mod scope;

use super::Limit;
use super::bytecode::{Bytecode, Comparison, Instruction, Loop, Opcode, Role};
use super::changes::Arguments;
use super::error::{Fault, Warnings};
use super::lexer::{Kind, Lexer, Token};
use super::limits::{NESTING, Work};

const EQUALS: Kind = Kind::Comparison(Comparison::Equal);
const SEMICOLON: Kind = Kind::Symbol(b';');
const COMMA: Kind = Kind::Symbol(b',');
const OPEN: Kind = Kind::Symbol(b'(');
const CLOSE: Kind = Kind::Symbol(b')');

pub(super) fn parse<'a>(
    text: &'a str,
    arguments: &'a Arguments,
) -> Result<(Bytecode<'a>, Warnings), Fault> {
    let mut lexer = Lexer::at(&text[..arguments.model_length(text)], 0);
    let token = lexer.next()?;
    let mut parser = Parser {
        lexer,
        token,
        previous: Token { kind: Kind::EndOfText, start: 0, end: 0 },
        bytecode: Bytecode { text, ..Bytecode::default() },
        scope: scope::Scope::default(),
        pending: Vec::new(),
        brackets: Vec::new(),
        loops: Vec::new(),
        function: None,
        written: Work::default(),
        turn: Work::default(),
        warnings: Warnings::default(),
        arguments,
        settings: Vec::new(),
        is_declaring: true,
        has_complex: false,
        early_unit: None,
    };
    parser.read_setting_names()?;
    parser.declarations()?;
    parser.is_declaring = false;
    if let Some(fault) = parser.early_unit.take().filter(|_| !parser.has_complex) {
        return Err(fault);
    }
    parser.constraints()?;
    Ok((parser.bytecode, parser.warnings))
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    previous: Token,
    bytecode: Bytecode<'a>,
    scope: scope::Scope<'a>,
    /// Operators that wait for their right operand.
    pending: Vec<expression::Pending>,
    brackets: Vec<brackets::Bracket>,
    loops: Vec<OpenLoop>,
    /// The name of the function being defined.
    function: Option<&'a str>,
    /// The cost of the text so far, with nothing expanded.
    written: Work,
    /// The cost of the innermost loop's body so far, without the loops inside it.
    turn: Work,
    warnings: Warnings,
    arguments: &'a Arguments,
    /// Those that no declaration has taken yet.
    settings: Vec<arguments::Setting<'a>>,
    is_declaring: bool,
    has_complex: bool,
    /// What to say of the first `i`, if nothing turns out to be declared as `complex`.
    early_unit: Option<Fault>,
}

struct OpenLoop {
    index: usize,
    at: u32,
    scope: usize,
    outer_turn: Work,
}

impl<'a> Parser<'a> {
    #[inline]
    fn advance(&mut self) -> Result<Token, Fault> {
        self.previous = std::mem::replace(&mut self.token, self.lexer.next()?);
        Ok(self.previous)
    }

    fn peek(&self) -> Result<Kind, Fault> {
        Ok(self.lexer.clone().next()?.kind)
    }

    fn accept(&mut self, kind: Kind) -> Result<bool, Fault> {
        let found = self.token.kind == kind;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, kind: Kind, expected: &str) -> Result<Token, Fault> {
        if self.token.kind == kind { self.advance() } else { Err(self.unexpected(expected)) }
    }

    #[inline]
    fn spelling(&self, token: Token) -> &'a str {
        &self.bytecode.text[token.start as usize..token.end as usize]
    }

    #[inline]
    fn emit(&mut self, op: Opcode, argument: u32) -> Result<(), Fault> {
        let operations = u64::from(op.is_operation());
        self.turn.operations += operations;
        self.turn.steps += 1;
        self.bytecode.code.push(Instruction { op, argument });
        self.written.add(operations, 1, self.previous.start)
    }

    fn emit_with(&mut self, op: Opcode, extra: u32, at: u32) -> Result<(), Fault> {
        self.emit(Opcode::Extra, extra)?;
        self.emit(op, at)
    }

    fn check_nesting(&self, at: u32) -> Result<(), Fault> {
        let sums = self.brackets.last().map_or(0, |bracket| bracket.sums);
        if self.brackets.len() + self.loops.len() - sums > NESTING {
            return Err(Limit::Nesting.exceeded(at));
        }
        Ok(())
    }

    /// Starts the body of a `for` or a `sum`, whose first and last value have been emitted.
    fn open_loop(&mut self, counter: Token, at: u32) -> Result<(), Fault> {
        let (index, scope) = (self.bytecode.loops.len(), self.scope.mark());
        self.emit(Opcode::Span, at)?;
        self.emit_with(Opcode::Loop, index as u32, at)?;
        let counter = self.declare(counter, Role::Counter)?;
        self.bytecode.loops.push(Loop { counter, exit: 0, turn: Work::default() });
        self.loops.push(OpenLoop { index, at, scope, outer_turn: std::mem::take(&mut self.turn) });
        Ok(())
    }

    fn close_loop(&mut self, last: Opcode) -> Result<(), Fault> {
        let open = self.loops.pop().expect("a loop is open");
        self.emit(last, open.at)?;
        self.leave_scope(open.scope);
        let closed = &mut self.bytecode.loops[open.index];
        closed.exit = self.bytecode.code.len() as u32;
        closed.turn = std::mem::replace(&mut self.turn, open.outer_turn);
        Ok(())
    }
}
