//! Declarations and constraints: the instructions that add to the model.

use super::Machine;
use super::array::{Array, ROW_OR_COLUMN, Shape};
use super::builder::{Builder, Nature, Range, Scalar};
use super::range::Ends;
use super::stack::Value;
use crate::function::graph::{Inequality, Node, NodeId, Relation};
use crate::function::{Binary, Unary};
use crate::halt::poll;
use crate::model::Limit;
use crate::model::bytecode::{Comparison, Role};
use crate::model::error::{ErrorKind, Fault, WarningKind, quoted};
use crate::model::limits::{TEXT_BYTES, VARIABLES};

const LOWER_FIRST: &str = "write the lower end first";

/// What a declaration gives to its entries.
pub(super) enum Given {
    Same(Range),
    Each(Array),
}

#[derive(Clone, Copy)]
pub(super) enum Entry {
    Within(Range),
    Is(Scalar),
}

impl Given {
    pub(super) fn entry(&self, index: usize) -> Entry {
        match self {
            Self::Same(range) => Entry::Within(*range),
            Self::Each(array) => Entry::Is(array.entries()[index]),
        }
    }
}

impl<'a> Machine<'a> {
    pub(super) fn name(&self, symbol: u32) -> &'a str {
        self.bytecode.symbols[symbol as usize].name
    }

    /// `[lo, hi]`, from the two ends on the stack.
    pub(super) fn interval(&mut self) -> Result<Range, Fault> {
        let mut range = [None; 2];
        for side in [1, 0] {
            if let Some(&Value::Infinity { negative }) = self.stack.last() {
                self.pop();
                if negative != (side == 0) {
                    return Err(self.empty_interval("is empty").fix(LOWER_FIRST));
                }
            } else {
                range[side] = Some(self.pop_number("an end of an interval")?);
            }
        }
        self.check_range(range)
    }

    fn check_range(&mut self, written: Range) -> Result<Range, Fault> {
        let range = self.builder.hull(written)?;
        let undefined = range.into_iter().flatten().any(|end| self.builder.is_undefined(end));
        match range {
            _ if undefined => Err(self.empty_interval("has an undefined end")),
            [Some(lo), Some(hi)] if self.builder.exceeds(lo, hi) => {
                Err(self.empty_interval("is empty").fix(LOWER_FIRST))
            }
            _ => Ok(written),
        }
    }

    fn empty_interval(&self, problem: &str) -> Fault {
        let cause = match self.declaring {
            Some(symbol) => format!("the interval of {} {problem}", quoted(self.name(symbol))),
            None => format!("this interval {problem}"),
        };
        self.builder.fault(ErrorKind::EmptyInterval, cause)
    }

    /// `<centre, radius>`.
    pub(super) fn ball(&mut self) -> Result<Value, Fault> {
        let radius = self.pop_number("a radius")?;
        let [_, greatest] = self.builder.range(radius, Ends::Outer, "a radius")?;
        if greatest.is_some_and(|radius| self.builder.exceeds(Scalar::ZERO, radius)) {
            return Err(self.builder.fault(ErrorKind::EmptyInterval, "this radius is negative"));
        }
        let centre = self.pop_array()?;
        let ball = self.builder.map(&centre, |builder, centre| {
            builder.range(centre, Ends::Outer, "a centre")?;
            let shifts = [Binary::Sub, Binary::Add];
            let range = shifts.map(|shift| Some(builder.binary(shift, centre, radius)));
            builder.between(range)
        });
        ball.map(Value::Array)
    }

    fn pop_declaration(&mut self, dimensions: u8) -> Result<(u32, Shape, Given), Fault> {
        let symbol = self.declaring.expect("a declaration has begun");
        let value = self.pop();
        let shape = self.pop_shape(dimensions)?;
        Ok((symbol, shape, self.given(value, shape, "is declared as")?))
    }

    pub(super) fn given(&mut self, value: Value, shape: Shape, is: &str) -> Result<Given, Fault> {
        let symbol = self.declaring.expect("a declaration has begun");
        Ok(match value {
            Value::Interval(range) => Given::Same(*range),
            value => match self.as_array(value)? {
                array if array.shape() == shape => Given::Each(array),
                Array::Number(scalar) => {
                    Given::Same(self.builder.range(scalar, Ends::Written, "this value")?)
                }
                array => {
                    let (name, found) = (quoted(self.name(symbol)), array.shape());
                    let cause = format!("{name} {is} {shape}, but is given {found}");
                    let fix = match shape {
                        Shape::NUMBER => {
                            Some("write an interval as `[a, b]`, and a size as `x[2]`")
                        }
                        _ => (shape == found.transposed()).then_some(ROW_OR_COLUMN),
                    };
                    return Err(self.builder.fault(ErrorKind::Shape, cause).fix_if(fix));
                }
            },
        })
    }

    pub(super) fn constant(&mut self, dimensions: u8) -> Result<(), Fault> {
        let (symbol, shape, given) = self.pop_declaration(dimensions)?;
        let (name, builder) = (self.name(symbol), &mut self.builder);
        let replaced = std::mem::take(&mut self.replaced);
        let array = match given {
            Given::Each(array) if replaced.is_empty() => array,
            _ => builder.tabulate(shape, |this, row, column| {
                let index = row * shape.columns + column;
                match replaced.get(&index).copied().unwrap_or_else(|| given.entry(index)) {
                    Entry::Within(range) => this.between(range),
                    Entry::Is(scalar) => Ok(scalar),
                }
            })?,
        };
        builder.work.add(0, shape.size(), builder.at)?;
        for &entry in array.entries() {
            poll(1);
            if builder.nature(entry) == Nature::Varying {
                let cause = format!("the constant {} depends on a variable", quoted(name));
                return Err(builder.fault(ErrorKind::Value, cause));
            }
            if builder.is_undefined(entry) {
                builder.warnings.add(WarningKind::UndefinedConstant, builder.at, || {
                    let cause =
                        format!("{} is undefined, so what uses it has no solution", quoted(name));
                    (cause, "look for a division by zero, or a function outside its domain".into())
                });
            }
        }
        let is_uncertain =
            array.entries().iter().any(|&entry| builder.nature(entry) == Nature::Uncertain);
        for (name, &entry) in entry_names(name, shape).zip(array.entries()).take(if is_uncertain {
            MOST_NAMED
        } else {
            0
        }) {
            let node =
                (builder.nature(entry) == Nature::Uncertain).then(|| builder.node(entry)).flatten();
            let is_own = |id: &NodeId| {
                id.index() >= builder.ranges.named
                    && matches!(builder.graph().node(*id), Node::Between { .. })
            };
            let node = node.filter(is_own).filter(|_| {
                builder.model.interval_constants.len() < MOST_NAMED && name.len() < MOST_NAMED
            });
            builder.model.interval_constants.extend(node.map(|node| (name, node)));
        }
        builder.ranges.named = builder.graph().nodes().len();
        self.values[symbol as usize] = array;
        self.declaring = None;
        Ok(())
    }

    pub(super) fn variable(&mut self, dimensions: u8) -> Result<(), Fault> {
        let (symbol, shape, given) = self.pop_declaration(dimensions)?;
        let first = self.builder.model.bounds.len();
        if shape.size() > VARIABLES - first as u64 {
            return Err(Limit::Variables.exceeded(self.builder.at));
        }
        if !self.reserve_names(self.name(symbol), shape) {
            let cause = "the names of the variables are past the limit of 64 MiB of text";
            return Err(self.builder.fault(ErrorKind::Limit(Limit::Text), cause));
        }
        for entry in 0..shape.size() as usize {
            let range = match self.replaced.remove(&entry).unwrap_or_else(|| given.entry(entry)) {
                Entry::Within(range) => range,
                Entry::Is(scalar) => {
                    let range = self.builder.range(scalar, Ends::Written, "a domain")?;
                    self.check_range(range)?
                }
            };
            self.warn_of_uncertain_end(symbol, range);
            let bounds = range.map(|end| self.builder.node(end?));
            self.builder.model.bounds.push(bounds);
        }
        if self.builder.builds(Nature::Varying) {
            self.builder.model.variables.extend(entry_names(self.name(symbol), shape));
        }
        self.builder.model.constraints.variables = self.builder.model.bounds.len();
        self.values[symbol as usize] = self.builder.tabulate(shape, |builder, row, column| {
            Ok(builder.variable(first + row * shape.columns + column))
        })?;
        self.declaring = None;
        Ok(())
    }

    fn warn_of_uncertain_end(&mut self, symbol: u32, domain: Range) {
        let (name, builder) = (self.name(symbol), &mut self.builder);
        if domain.into_iter().flatten().any(|end| builder.nature(end) == Nature::Uncertain) {
            builder.warnings.add(WarningKind::UncertainEnd, builder.at, || {
                let cause = format!(
                    "the domain of {} ends at an interval constant: the widest domain is searched, \
                     and only the narrowest counts as inside",
                    quoted(name)
                );
                (cause, "to fix the end, write `inf(c)` or `sup(c)`".into())
            });
        }
    }

    /// Whether there is room for a name for each entry, which a long name would multiply.
    pub(super) fn reserve_names(&mut self, name: &str, shape: Shape) -> bool {
        let bytes = shape.size().saturating_mul(name.len() as u64 + 64);
        let fits = bytes <= TEXT_BYTES as u64 - self.name_bytes;
        self.name_bytes += if fits { bytes } else { 0 };
        fits
    }

    /// Checks the argument that a call has stored, against the declared shape.
    pub(super) fn parameter(&mut self, symbol: u32, dimensions: u8) -> Result<(), Fault> {
        let shape = self.pop_shape(dimensions)?;
        let call = *self.calls.last().expect("parameters are in a function");
        let mut argument = self.values[symbol as usize].clone();
        self.builder.at = call.at;
        if shape.is_vector() && argument.shape() == shape.transposed() {
            argument = self.builder.transpose(&argument)?;
        }
        if argument.shape() != shape {
            let (name, found) = (quoted(self.name(symbol)), argument.shape());
            let cause = format!("the argument {name} must be {shape}, not {found}");
            return Err(self.builder.fault(ErrorKind::Shape, cause));
        }
        if call.differentiates {
            argument = self.builder.map(&argument, |builder, entry| Ok(builder.alias(entry)))?;
        }
        self.values[symbol as usize] = argument;
        Ok(())
    }

    pub(super) fn assign(&mut self, symbol: u32) -> Result<(), Fault> {
        let array = self.pop_array()?;
        if self.calls.is_empty() {
            self.builder.ranges.named = self.builder.graph().nodes().len();
        }
        if self.bytecode.symbols[symbol as usize].role == Role::Temporary
            && self.builder.builds(Nature::Varying)
            && self.reserve_names(self.name(symbol), array.shape())
        {
            for (name, &entry) in entry_names(self.name(symbol), array.shape()).zip(array.entries())
            {
                let node = self.builder.node(entry).expect("this pass builds everything");
                self.builder.model.temporaries.push((name, node));
            }
        }
        self.values[symbol as usize] = array;
        Ok(())
    }

    pub(super) fn relate(&mut self, relation: Comparison) -> Result<(), Fault> {
        let (right, left) = (self.pop_array()?, self.pop_array()?);
        let shape = match (&left, &right) {
            (Array::Number(Scalar::ZERO), other) | (other, Array::Number(Scalar::ZERO)) => {
                other.shape()
            }
            _ if left.shape() == right.shape() => left.shape(),
            _ => return Err(self.builder.mismatch("compare", left.shape(), "with", right.shape())),
        };
        self.builder.charge(shape.size() - 1)?;
        for row in 0..shape.rows {
            for column in 0..shape.columns {
                self.builder.constrain(
                    left.spread(row, column),
                    relation,
                    right.spread(row, column),
                );
            }
        }
        Ok(())
    }

    /// `expression in interval`.
    pub(super) fn within(&mut self) -> Result<(), Fault> {
        let range = self.pop_range(Ends::Written, "what follows `in`")?;
        let array = self.pop_array()?;
        self.builder.charge(2 * array.shape().size() - 1)?;
        let is_certain = self.builder.hull(range)? == range;
        let relations = match range {
            [lo, hi] if lo == hi && is_certain => {
                [(lo, Comparison::Equal), (None, Comparison::Equal)]
            }
            [lo, hi] => [(lo, Comparison::AtLeast), (hi, Comparison::AtMost)],
        };
        for &entry in array.entries() {
            for (end, relation) in relations {
                if let Some(end) = end {
                    self.builder.constrain(entry, relation, end);
                }
            }
        }
        Ok(())
    }

    /// `integer(x)` is `x = floor(x + 1/2)`, which is smooth around each of its solutions.
    pub(super) fn integral(&mut self) -> Result<(), Fault> {
        let (x, builder) = (self.pop_scalar("integer")?, &mut self.builder);
        builder.charge(2)?;
        let half = builder.binary(Binary::Div, Scalar::ONE, Scalar::whole(2));
        let shifted = builder.binary(Binary::Add, x, half);
        let nearest = builder.unary(Unary::Floor, shifted);
        builder.constrain(x, Comparison::Equal, nearest);
        Ok(())
    }
}

impl Builder {
    fn constrain(&mut self, left: Scalar, relation: Comparison, right: Scalar) {
        if !self.builds(Nature::Varying) {
            return;
        }
        poll(1);
        let difference = match relation {
            Comparison::Above | Comparison::AtLeast => self.difference(right, left),
            _ => self.difference(left, right),
        };
        let expression = self.node(difference).expect("this pass builds everything");
        let strict = matches!(relation, Comparison::Below | Comparison::Above);
        match relation {
            Comparison::Equal => self.model.constraints.equations.push(expression),
            _ => self.model.constraints.inequalities.push(Inequality {
                expression,
                relation: if strict { Relation::BelowZero } else { Relation::AtMostZero },
            }),
        }
    }
}

/// The most interval constants whose names are kept, and the longest name.
const MOST_NAMED: usize = 1000;

pub(super) fn entry_names(name: &str, shape: Shape) -> impl Iterator<Item = String> {
    (0..shape.size() as usize).map(move |entry| match shape {
        Shape::NUMBER => name.to_owned(),
        _ if shape.is_vector() => format!("{name}({})", entry + 1),
        _ => format!("{name}({},{})", entry / shape.columns + 1, entry % shape.columns + 1),
    })
}
