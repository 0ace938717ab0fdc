//! Arguments, temporaries and constraints.

use super::Machine;
use super::array::Array;
use super::builder::{Builder, Nature, Scalar};
use super::declarations::entry_names;
use super::range::Ends;
use crate::function::graph::{Inequality, NodeId, Relation};
use crate::function::{Binary, Unary};
use crate::halt::poll;
use crate::model::bytecode::{Comparison, Role};
use crate::model::error::{ErrorKind, Fault, quoted};

impl Machine<'_> {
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
        if self.bytecode.symbols[symbol as usize].is_complex {
            argument = self.builder.map(&argument, |builder, entry| Ok(builder.promoted(entry)))?;
        }
        if call.differentiates {
            argument = self.builder.map(&argument, |builder, entry| {
                builder.part_by_part([entry], |builder, [part]| Ok(builder.alias(part)))
            })?;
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
            let named = self.builder.named_nodes(self.name(symbol), &array);
            self.builder.model.temporaries.extend(named);
        }
        self.values[symbol as usize] = array;
        Ok(())
    }

    pub(super) fn relate(&mut self, relation: Comparison) -> Result<(), Fault> {
        let (right, left) = (self.pop_array()?, self.pop_array()?);
        let Some(shape) = left.common_shape(&right) else {
            return Err(self.builder.mismatch("compare", left.shape(), "with", right.shape()));
        };
        if relation != Comparison::Equal && (left.is_complex() || right.is_complex()) {
            return Err(self.builder.not_real("complex numbers have no order, so no inequality"));
        }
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
        if array.is_complex() {
            return Err(self
                .builder
                .not_real("what stands before `in` must be real, but is complex"));
        }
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
    /// Each real entry or part of an entry, with its name.
    pub(super) fn named_nodes(&mut self, name: &str, array: &Array) -> Vec<(String, NodeId)> {
        let mut nodes = Vec::with_capacity(array.entries().len());
        for (name, &entry) in entry_names(name, array.shape()).zip(array.entries()) {
            for (name, part) in self.named_parts(name, entry) {
                nodes.push((name, self.node(part).expect("this pass builds everything")));
            }
        }
        nodes
    }

    fn constrain(&mut self, left: Scalar, relation: Comparison, right: Scalar) {
        if !self.builds(Nature::Varying) {
            return;
        }
        poll(1);
        if left.is_complex() || right.is_complex() {
            let [[a, b], [c, d]] = [left, right].map(|side| self.both_parts(side));
            // A `0 = 0` would only make the system look overdetermined.
            for (left, right) in [(a, c), (b, d)] {
                if left != right || !matches!(left, Scalar::Exact(_)) {
                    self.constrain(left, relation, right);
                }
            }
            return;
        }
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
