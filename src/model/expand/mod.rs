//! Runs the bytecode, which expands its loops, calls and matrices into a graph of scalar expressions.

mod array;
mod builder;
mod choice;
mod complex;
mod declarations;
mod derivative;
mod enclosure;
mod formulas;
mod functions;
mod index;
mod range;
mod ratio;
pub(crate) mod recorded;
mod settings;
mod stack;
mod statements;

use hashbrown::HashMap;

use super::builtin::Builtin;
use super::bytecode::{Bytecode, Instruction, Opcode};
use super::error::{ErrorKind, Fault, WarningKind, Warnings};
use super::lexer::{Lexer, is_minus};
use super::limits::Work;
use crate::function::graph::{Constraints, NodeId};
use crate::function::{Binary, Unary};
use crate::halt::poll;
use crate::interval::Decimal;
use array::{Array, Layout};
use builder::{Builder, Pass, Scalar};
use choice::Condition;
use declarations::Entry;
use stack::Value;

#[derive(Clone, Debug, Default)]
pub(super) struct Expanded {
    pub(super) constraints: Constraints,
    pub(super) variables: Vec<String>,
    pub(super) bounds: Vec<[Option<NodeId>; 2]>,
    pub(super) temporaries: Vec<(String, NodeId)>,
    pub(super) shown: Vec<(String, NodeId)>,
    pub(super) has_interval_constants: bool,
    /// The first of those that have a name of their own.
    pub(super) interval_constants: Vec<(String, NodeId)>,
}

pub(super) fn expand(bytecode: &Bytecode) -> Result<(Expanded, Warnings), Fault> {
    check_limits(bytecode, Work::default())?;
    let Builder { model, warnings, .. } = Machine::run(bytecode, Pass::Building, Work::default())?;
    Ok((model, warnings))
}

/// Counts what the bytecode adds to the work `done`, which refuses a huge model quickly and in
/// little memory. Any other fault may come from what was not built, so it is passed over.
pub(super) fn check_limits(bytecode: &Bytecode, done: Work) -> Result<(), Fault> {
    for pass in [Pass::Sizing, Pass::Valuing] {
        match Machine::run(bytecode, pass, done) {
            Err(fault) if matches!(fault.kind(), ErrorKind::Limit(_)) => return Err(fault),
            Err(fault) if fault.kind() == ErrorKind::Value => {}
            _ => break,
        }
    }
    Ok(())
}

struct Machine<'a> {
    bytecode: &'a Bytecode<'a>,
    builder: Builder,
    /// The instruction to run next.
    next: usize,
    stack: Vec<Value>,
    /// One for each symbol.
    values: Vec<Array>,
    loops: Vec<RunningLoop>,
    calls: Vec<Call>,
    conditions: Vec<Condition>,
    /// The numbers in loops and functions, by place, so that each is read once.
    numbers: HashMap<u32, Scalar>,
    /// The constant or variable being declared.
    declaring: Option<u32>,
    /// Whether there were interval constants before it.
    was_uncertain: bool,
    /// What settings give to its entries, in place of the text.
    replaced: HashMap<usize, Entry>,
    name_bytes: u64,
}

struct RunningLoop {
    counter: usize,
    first: i64,
    current: i64,
    last: i64,
    body: usize,
}

#[derive(Clone, Copy)]
struct Call {
    at: u32,
    resume: usize,
    differentiates: bool,
}

impl<'a> Machine<'a> {
    fn run(bytecode: &'a Bytecode<'a>, pass: Pass, done: Work) -> Result<Builder, Fault> {
        let mut machine = Self {
            bytecode,
            builder: Builder::new(pass),
            next: 0,
            stack: Vec::new(),
            values: vec![Array::Number(Scalar::ZERO); bytecode.symbols.len()],
            loops: Vec::new(),
            calls: Vec::new(),
            conditions: Vec::new(),
            numbers: HashMap::new(),
            declaring: None,
            was_uncertain: false,
            replaced: HashMap::new(),
            name_bytes: 0,
        };
        machine.builder.work = done;
        let mut extra = 0;
        while let Some(&Instruction { op, argument }) = bytecode.code.get(machine.next) {
            poll(1);
            machine.next += 1;
            machine.builder.work.steps += 1;
            match op {
                Opcode::Extra => extra = argument,
                Opcode::Integer => machine.push(Scalar::whole(argument.into())),
                Opcode::Load => {
                    machine.stack.push(Value::Array(machine.values[argument as usize].clone()))
                }
                Opcode::Finish => machine.builder.is_showing = true,
                Opcode::Jump => machine.next = argument as usize,
                Opcode::Declare => {
                    machine.declaring = Some(argument);
                    machine.was_uncertain = machine.builder.model.has_interval_constants;
                }
                _ => {
                    machine.builder.at = argument;
                    machine.builder.charge(op.is_operation().into())?;
                    machine.execute(op, extra)?;
                }
            }
        }
        Ok(machine.builder)
    }

    #[inline]
    fn execute(&mut self, op: Opcode, extra: u32) -> Result<(), Fault> {
        let result = match op {
            Opcode::Number => Value::Array(Array::Number(self.number()?)),
            Opcode::Pi => Value::Array(Array::Number(self.builder.pi())),
            Opcode::Imaginary => {
                Value::Array(Array::Number(self.builder.complex([Scalar::ZERO, Scalar::ONE])))
            }
            Opcode::Infinity => Value::Infinity { negative: false },
            Opcode::Negate => self.negate()?,
            Opcode::Add => return self.arithmetic(Binary::Add),
            Opcode::Subtract => return self.arithmetic(Binary::Sub),
            Opcode::Multiply => return self.arithmetic(Binary::Mul),
            Opcode::Divide => return self.arithmetic(Binary::Div),
            Opcode::Power => Value::Array(Array::Number(self.power()?)),
            Opcode::Transpose => Value::Array(self.transpose()?),
            Opcode::If(relation) => return self.start_if(relation, extra),
            Opcode::Else => {
                self.end_first_branch(extra);
                return Ok(());
            }
            Opcode::Builtin(Builtin::If) => self.end_if()?,
            Opcode::Builtin(builtin) => Value::Array(self.apply(builtin, extra)?),
            Opcode::Interval => Value::Interval(Box::new(self.interval()?)),
            Opcode::Ball => self.ball()?,
            Opcode::Row | Opcode::Column => {
                let parts = self.pop_arrays(extra)?;
                let layout = if op == Opcode::Row { Layout::SideBySide } else { Layout::Stacked };
                Value::Array(self.builder.join(&parts, layout)?)
            }
            Opcode::Span => {
                let last = self.pop_integer("the end of a range")?;
                Value::Span(Some((self.pop_integer("the start of a range")?, last)))
            }
            Opcode::Whole => Value::Span(None),
            Opcode::Index(indices) => Value::Array(self.index(indices, 1)?),
            Opcode::Offset => Value::Array(self.index(1, 0)?),
            Opcode::Loop => return self.start_loop(extra),
            Opcode::Repeat | Opcode::Accumulate => return self.end_turn(op),
            Opcode::Call => return self.call(extra),
            Opcode::Return => {
                self.next = self.calls.pop().expect("a function was called").resume;
                self.pop()
            }
            Opcode::Setting => return self.check_setting(),
            Opcode::Entries(dimensions) => Value::Array(self.entry_numbers(dimensions)?),
            Opcode::Replace => return self.replace(),
            Opcode::Show => return self.show(extra),
            Opcode::Constant(dimensions) => return self.constant(dimensions),
            Opcode::Variable(dimensions) => return self.variable(dimensions),
            Opcode::Parameter(dimensions) => return self.parameter(extra, dimensions),
            Opcode::Assign => return self.assign(extra),
            Opcode::Relate(relation) => return self.relate(relation),
            Opcode::Within => return self.within(),
            Opcode::Integral => return self.integral(),
            Opcode::Extra
            | Opcode::Integer
            | Opcode::Load
            | Opcode::Jump
            | Opcode::Declare
            | Opcode::Finish => {
                unreachable!("`run` takes those that have no place")
            }
        };
        self.stack.push(result);
        Ok(())
    }

    fn number(&mut self) -> Result<Scalar, Fault> {
        let at = self.builder.at;
        if let Some(&known) = self.numbers.get(&at) {
            return Ok(known);
        }
        let end = Lexer::at(self.bytecode.text, at).next()?.end;
        let decimal = exact_number(&self.bytecode.text[at as usize..end as usize])
            .map_err(|cause| self.builder.fault(ErrorKind::Value, cause))?;
        let scalar = self.builder.number(decimal);
        if !self.loops.is_empty() || !self.calls.is_empty() {
            self.numbers.insert(at, scalar);
        }
        Ok(scalar)
    }

    fn transpose(&mut self) -> Result<Array, Fault> {
        let array = self.pop_array()?;
        if let Array::Number(_) = array {
            self.builder.warnings.add(WarningKind::TransposedNumber, self.builder.at, || {
                let cause = "`'` is a transpose, which leaves a number as it is";
                (cause.into(), "remove it; or, for a derivative, write `diff(f, x)`".into())
            });
        }
        self.builder.transpose(&array)
    }

    fn negate(&mut self) -> Result<Value, Fault> {
        let array = match self.pop() {
            Value::Infinity { negative } => return Ok(Value::Infinity { negative: !negative }),
            value => self.as_array(value)?,
        };
        self.builder.map(&array, |builder, x| Ok(builder.unary(Unary::Neg, x))).map(Value::Array)
    }

    #[inline]
    fn arithmetic(&mut self, operation: Binary) -> Result<(), Fault> {
        if let [.., Value::Array(Array::Number(a)), Value::Array(Array::Number(b))] =
            &mut self.stack[..]
        {
            *a = self.builder.binary(operation, *a, *b);
            self.stack.pop();
            return Ok(());
        }
        let (b, a) = (self.pop_array()?, self.pop_array()?);
        let result = self.builder.algebra(operation, &a, &b)?;
        self.stack.push(Value::Array(result));
        Ok(())
    }

    fn start_loop(&mut self, index: u32) -> Result<(), Fault> {
        let Value::Span(Some((first, last))) = self.pop() else { unreachable!("a range precedes") };
        let shape = &self.bytecode.loops[index as usize];
        if first > last {
            self.next = shape.exit as usize;
            if { self.bytecode.code[self.next - 1].op } == Opcode::Accumulate {
                self.push(Scalar::ZERO);
            }
            return Ok(());
        }
        let least = |cost: u64| cost.saturating_mul(last.abs_diff(first).saturating_add(1));
        let mut foreseen = self.builder.work;
        foreseen.add(least(shape.turn.operations), least(shape.turn.steps), self.builder.at)?;
        let counter = shape.counter as usize;
        self.values[counter] = Array::Number(Scalar::whole(first));
        self.loops.push(RunningLoop { counter, first, current: first, last, body: self.next });
        Ok(())
    }

    #[inline]
    fn end_turn(&mut self, op: Opcode) -> Result<(), Fault> {
        let running = self.loops.last_mut().expect("a loop is running");
        let adds = op == Opcode::Accumulate && running.current != running.first;
        if running.current == running.last {
            self.loops.pop();
        } else {
            running.current += 1;
            self.values[running.counter] = Array::Number(Scalar::whole(running.current));
            self.next = running.body;
        }
        if adds { self.arithmetic(Binary::Add) } else { Ok(()) }
    }

    fn call(&mut self, index: u32) -> Result<(), Fault> {
        let function = &self.bytecode.functions[index as usize];
        for &parameter in function.parameters.iter().rev() {
            self.values[parameter as usize] = self.pop_array()?;
        }
        let resume = std::mem::replace(&mut self.next, function.start as usize);
        let differentiates = function.differentiates;
        self.calls.push(Call { at: self.builder.at, resume, differentiates });
        Ok(())
    }
}

fn exact_number(spelling: &str) -> Result<Decimal, &'static str> {
    if let Some(digits) = spelling.strip_prefix('#') {
        let bits = u64::from_str_radix(digits, 16).expect("the lexer checked the digits");
        return Decimal::exact(f64::from_bits(bits)).ok_or("these bits are not a finite number");
    }
    let parsed = match spelling.is_ascii() {
        true => spelling.parse(),
        false => spelling.replace(is_minus, "-").parse(),
    };
    parsed.map_err(|_| "the exponent of a number must be below a billion")
}
