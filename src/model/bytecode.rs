//! A parsed model: instructions for a stack machine, with loops and calls not yet expanded.
//!
//! Flat bytecode needs no recursion to build, run or drop, and it can be run once just to count
//! its operations, before any memory is spent on them.

use super::builtin::Builtin;
use super::limits::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Below,
    AtMost,
    Above,
    AtLeast,
}

/// Unless it says otherwise, an instruction's argument is its place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opcode {
    /// The argument is a second one for the next instruction, called its *extra* below.
    Extra,
    /// Pushes the argument.
    Integer,
    /// Pushes the number that is written at the place.
    Number,
    /// Pushes the value of the symbol that the argument numbers.
    Load,
    Pi,
    /// The imaginary unit.
    Imaginary,
    Infinity,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Transpose,
    /// The extra counts the arguments, where their number can vary.
    Builtin(Builtin),
    /// `[lo, hi]`.
    Interval,
    /// `<centre, radius>`.
    Ball,
    /// `(a, b, ...)`, of as many parts as the extra says.
    Row,
    /// `(a; b; ...)`, likewise.
    Column,
    /// `first:last`.
    Span,
    /// `:` alone.
    Whole,
    /// `x(i)` or `x(i, j)`, with this many indices.
    Index(u8),
    /// `x[i]`.
    Offset,
    /// Starts the loop that the extra numbers, over the span on the stack.
    Loop,
    /// Ends a turn of the innermost `for`.
    Repeat,
    /// Ends a turn of the innermost `sum`.
    Accumulate,
    /// Ends the condition of an `if`, whose second branch starts at the extra.
    If(Comparison),
    /// Ends the first branch of an `if`, which ends at the extra.
    Else,
    /// Calls the function that the extra numbers.
    Call,
    Return,
    /// Goes on at the instruction that the argument numbers.
    Jump,
    /// Starts to declare the symbol that the argument numbers.
    Declare,
    /// Checks that the value on the stack can be set for what is being declared.
    Setting,
    /// Pushes an array that numbers the entries of a declaration, whose dimensions and value are on
    /// the stack.
    Entries(u8),
    /// Gives a value to some of those entries.
    Replace,
    /// Ends a declaration that has this many dimensions, and then a value, on the stack.
    Constant(u8),
    /// Likewise, with a domain.
    Variable(u8),
    /// Checks the argument that the extra numbers against this many dimensions.
    Parameter(u8),
    /// Assigns to the symbol that the extra numbers.
    Assign,
    Relate(Comparison),
    /// `expression in interval`.
    Within,
    /// `integer(expression)`.
    Integral,
    /// Ends the model.
    Finish,
    /// Shows the expression that is written from the place up to the extra.
    Show,
}

impl Opcode {
    /// Whether it counts toward the limit on operations even for plain numbers.
    #[inline]
    pub(super) fn is_operation(self) -> bool {
        use Opcode::*;
        matches!(self, Negate | Add | Subtract | Multiply | Divide | Power | Builtin(_))
            || matches!(self, Interval | Ball | Accumulate | Relate(_) | Within | Integral)
            || matches!(self, Transpose | Loop | Assign | Constant(_))
    }
}

/// Packed, since the longest texts have tens of millions.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
pub(super) struct Instruction {
    pub(super) op: Opcode,
    pub(super) argument: u32,
}

const _: () = assert!(size_of::<Instruction>() == 6);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Constant,
    Variable,
    Function(u32),
    /// A temporary of the constraints, outside any loop.
    Temporary,
    /// A temporary in a loop or a function.
    Local,
    Parameter,
    Counter,
}

/// One declaration. No function can call itself, so each symbol needs only one value at a time.
pub(super) struct Symbol<'a> {
    pub(super) name: &'a str,
    pub(super) at: u32,
    pub(super) role: Role,
    pub(super) used: bool,
    /// Whether it is declared as `complex`.
    pub(super) is_complex: bool,
}

pub(super) struct Definition {
    pub(super) start: u32,
    pub(super) parameters: Vec<u32>,
    /// Whether `diff` occurs in it.
    pub(super) differentiates: bool,
}

pub(super) struct Loop {
    pub(super) counter: u32,
    /// The instruction after its last.
    pub(super) exit: u32,
    /// The least that one turn costs.
    pub(super) turn: Work,
}

#[derive(Default)]
pub(super) struct Bytecode<'a> {
    pub(super) text: &'a str,
    pub(super) code: Vec<Instruction>,
    pub(super) symbols: Vec<Symbol<'a>>,
    pub(super) functions: Vec<Definition>,
    pub(super) loops: Vec<Loop>,
}
