//! `if`, which needs only the branch that it takes, and `chi`, which needs both.

use std::cell::Cell;

use hashbrown::HashMap;

use super::Machine;
use super::builder::{Builder, Nature, Scalar};
use super::stack::Value;
use crate::function::Regularity;
use crate::function::graph::{Node, NodeId};
use crate::interval::Interval;
use crate::model::bytecode::Comparison;
use crate::model::error::{ErrorKind, Fault, WarningKind};

/// The condition of an `if` whose branches are being run.
pub(super) enum Condition {
    /// It is a constant. The other branch is skipped, so an index there may be out of range.
    Decided,
    /// It is `test ≤ 0`; or, if it is strict, the opposite.
    Open { test: Scalar, is_strict: bool },
}

#[derive(Default)]
pub(super) struct Choices {
    /// How many branches of an open condition are being run.
    pub(super) depth: usize,
    /// For each selection that stands for an `if`, its operands as written. `diff` reads those: a
    /// guard would make a whole branch seem to move with the test.
    written: HashMap<NodeId, [NodeId; 3]>,
    /// For the first nodes, whether some operation in them jumps or may be undefined.
    breaks: Vec<bool>,
}

impl Machine<'_> {
    /// `second` is where the second branch starts.
    pub(super) fn start_if(&mut self, relation: Comparison, second: u32) -> Result<(), Fault> {
        let what = "a side of the condition of `if`";
        let (right, left) = (self.pop_number(what)?, self.pop_number(what)?);
        let is_strict = matches!(relation, Comparison::Below | Comparison::Above);
        let test = match relation {
            Comparison::AtMost | Comparison::Above => self.builder.difference(left, right),
            _ => self.builder.difference(right, left),
        };
        let Some(is_low) = self.builder.is_at_most_zero(test) else {
            self.builder.choices.depth += 1;
            self.conditions.push(Condition::Open { test, is_strict });
            return Ok(());
        };
        self.conditions.push(Condition::Decided);
        if is_low == is_strict {
            self.next = second as usize;
        }
        Ok(())
    }

    /// `last` is the instruction that ends the `if`.
    pub(super) fn end_first_branch(&mut self, last: u32) {
        if let Some(Condition::Decided) = self.conditions.last() {
            self.next = last as usize;
        }
    }

    pub(super) fn end_if(&mut self) -> Result<Value, Fault> {
        let Some(Condition::Open { test, is_strict }) = self.conditions.pop() else {
            return Ok(self.pop());
        };
        self.builder.choices.depth -= 1;
        let (second, first) = (self.pop_array()?, self.pop_array()?);
        let Some(shape) = first.common_shape(&second) else {
            let (first, second) = (first.shape(), second.shape());
            let cause = format!("the branches of `if` differ: {first}, and {second}");
            return Err(self.builder.fault(ErrorKind::Shape, cause));
        };
        let [low, high] = if is_strict { [second, first] } else { [first, second] };
        let chosen = self.builder.tabulate(shape, |builder, row, column| {
            let branches = [low.spread(row, column), high.spread(row, column)];
            builder.part_by_part(branches, |builder, [low, high]| builder.branch(test, low, high))
        });
        chosen.map(Value::Array)
    }

    pub(super) fn chi(&mut self) -> Result<Scalar, Fault> {
        let (high, low) = (self.pop_complex("chi")?, self.pop_complex("chi")?);
        let test = self.pop_number("the first argument of `chi`")?;
        self.builder.part_by_part([low, high], |builder, branches| {
            if builder.choices.depth == 0 && branches.iter().any(|&it| builder.has_hole(it)) {
                builder.warnings.add(WarningKind::UnguardedBranch, builder.at, || {
                    let cause = "a branch of `chi` may be undefined, and such a point is no solution \
                                 even if the other branch is taken";
                    (cause.into(), "write `chi(a, u, v)` as `if(a <= 0, u, v)`".into())
                });
            }
            Ok(builder.select(test, branches[0], branches[1]))
        })
    }
}

impl Builder {
    /// Whether it may be undefined within the domains of the variables.
    fn has_hole(&mut self, real: Scalar) -> bool {
        self.may_be_undefined(real) && self.enclose(real).is_some_and(|it| !it.defined)
    }

    /// `None` unless it is a constant with a known sign. A zero must be exact, since `diff` may
    /// move any other constant that is a function's argument.
    fn is_at_most_zero(&mut self, test: Scalar) -> Option<bool> {
        match test {
            Scalar::Exact(_) => Some(!self.exceeds(test, Scalar::ZERO)),
            _ if self.nature(test) == Nature::Varying => None,
            _ => {
                let values = self.enclose(test).filter(|it| it.defined)?.values;
                (!values.contains_zero()).then(|| values.is_negative())
            }
        }
    }

    /// `low` where `test ≤ 0`, and `high` elsewhere. Only the one that is taken must be defined.
    pub(super) fn branch(
        &mut self,
        test: Scalar,
        low: Scalar,
        high: Scalar,
    ) -> Result<Scalar, Fault> {
        let operands = [test, low, high];
        if !operands.iter().all(|&operand| self.builds(self.nature(operand))) {
            return Ok(self.select(test, low, high));
        }
        let nodes = operands.map(|operand| self.node(operand).expect("this pass builds it"));
        let (graph, breaks) = (&self.model.constraints.graph, &mut self.choices.breaks);
        for index in breaks.len()..graph.nodes().len() {
            let node = graph.nodes()[index];
            let own = graph.least_regularity(node) < Regularity::Continuous;
            breaks.push(own || node.operands().any(|operand| breaks[operand.index()]));
        }
        let (before, visits) = (graph.nodes().len(), Cell::new(0));
        let is_harmless = |id: NodeId| {
            visits.set(visits.get() + 1);
            !breaks[id.index()]
        };
        let graph = &mut self.model.constraints.graph;
        let mut id = graph.branch(nodes, &is_harmless);
        // Two arguments of a function may differ only by their places, which their copies lose.
        let is_taken = self.choices.written.get(&id).is_some_and(|&other| other != nodes);
        if is_taken || nodes.iter().any(|&operand| operand > id) {
            id = graph.insert_unshared(graph.node(id));
        }
        self.choices.written.insert(id, nodes);
        self.note_natures();
        self.work.add((self.graph().nodes().len() - before) as u64, visits.get(), self.at)?;
        Ok(Scalar::built(id))
    }

    pub(super) fn is_if(&self, id: NodeId) -> bool {
        self.choices.written.contains_key(&id)
    }

    /// The node, or for an `if`, one without the guards in its branches.
    pub(super) fn as_written(&self, id: NodeId) -> Node {
        let written = self.choices.written.get(&id);
        written.map_or(self.graph().node(id), |&[test, low, high]| Node::Select(test, low, high))
    }

    /// A selection of the same kind as the one at `id`.
    pub(super) fn select_like(
        &mut self,
        id: NodeId,
        [test, low, high]: [Scalar; 3],
    ) -> Result<Scalar, Fault> {
        match self.is_if(id) {
            true => self.branch(test, low, high),
            false => Ok(self.select(test, low, high)),
        }
    }
}
