//! From a graph to a tape: constants are enclosed and folded, sums flattened, factors pulled out.
//!
//! No rewrite drops an operand that may be undefined, so every expression keeps its domain. Two
//! slots are merged only if they are the same operation on the same slots: equal enclosures do not
//! make equal constants.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Code, Op, Provenance, Slot, Tape, Term};
use crate::error::Error;
use crate::function::graph::{Constraints, Graph, Node, NodeId};
use crate::function::listen::{listen, spend};
use crate::function::operation::{Arithmetic, Binary, Unary};
use crate::interval::Interval;

/// A longer sum is not negated term by term, which keeps the work linear.
const LONG_SUM: usize = 64;

/// `constant + Σ coefficient·slot`, not yet on the tape.
#[derive(Clone)]
struct Linear<I> {
    constant: I,
    terms: Vec<(I, Slot)>,
}

impl<I: Interval> Linear<I> {
    fn constant(constant: I) -> Self {
        Self { constant, terms: Vec::new() }
    }

    fn term(coefficient: I, slot: Slot) -> Self {
        Self { constant: I::zero(), terms: vec![(coefficient, slot)] }
    }

    fn slot(slot: Slot) -> Self {
        Self::term(I::one(), slot)
    }

    fn as_constant(&self) -> Option<&I> {
        self.terms.is_empty().then_some(&self.constant)
    }

    fn is_sum(&self) -> bool {
        self.terms.len() + usize::from(!self.constant.is_zero()) > 1
    }

    fn plus(self, other: Self) -> Self {
        let (mut long, short) =
            if self.terms.len() >= other.terms.len() { (self, other) } else { (other, self) };
        long.terms.extend(short.terms);
        Self { constant: long.constant + short.constant, terms: long.terms }
    }
}

struct Compiler<'a, I> {
    graph: &'a Graph,
    code: Code<I>,
    /// How many users of each node are still to come.
    users: Vec<u32>,
    forms: Vec<Option<Linear<I>>>,
    /// The slots that hold nodes.
    slots: HashMap<NodeId, Slot>,
    known: HashMap<Op, Slot>,
}

impl<I: Interval> Tape<I> {
    pub(crate) fn build(
        constraints: &Arc<Constraints>,
        arithmetic: Arithmetic<I>,
    ) -> Result<Self, Error> {
        let relations =
            constraints.inequalities.iter().map(|inequality| inequality.relation).collect();
        let (nodes, users) = (constraints.graph.nodes(), constraints.users());
        let mut builder = Compiler {
            graph: &constraints.graph,
            code: Code::new(arithmetic, constraints.variables),
            users,
            forms: vec![None; nodes.len()],
            slots: HashMap::new(),
            known: HashMap::new(),
        };
        for (index, &node) in nodes.iter().enumerate() {
            listen::<I>(index);
            builder.visit(index, node)?;
        }
        let rows: Vec<Slot> = constraints.rows().map(|root| builder.slot_of(root)).collect();
        let tape = Self::assemble(&builder.code, &rows, relations)?;
        Ok(Self { source: Some(Provenance::new(constraints.clone())), ..tape })
    }
}

impl<I: Interval> Compiler<'_, I> {
    fn visit(&mut self, index: usize, node: Node) -> Result<(), Error> {
        if self.users[index] == 0 {
            return Ok(());
        }
        let arithmetic = &self.code.arithmetic;
        if !arithmetic.is_elementary
            && let Some(function) = node.elementary_name()
        {
            return Err(Error::NeedsElementary { function });
        }
        // A constant is folded only if it is proved to be defined.
        let constant = |id: NodeId| self.forms[id.index()].as_ref().and_then(Linear::as_constant);
        let mut form = match self.graph.value(node, arithmetic, constant) {
            Some((value, true)) if !value.is_empty() => Linear::constant(value),
            _ => self.translate(node),
        };
        if form.is_sum() && self.users[index] > 1 {
            form = Linear::slot(self.emit(form));
        }
        self.forms[index] = Some(form);
        Ok(())
    }

    fn translate(&mut self, node: Node) -> Linear<I> {
        let constant =
            |id: NodeId| self.forms[id.index()].as_ref().and_then(Linear::as_constant).cloned();
        let op = match node {
            Node::Variable(index) => return Linear::slot(index),
            Node::Number(_) | Node::Pi | Node::Between { .. } => {
                return Linear::slot(self.code.push_constant(I::empty()));
            }
            Node::Unary(Unary::Neg, u) => return self.negated(u),
            Node::Unary(Unary::Powi(1), u) => return self.take(u),
            Node::Binary(Binary::Add, u, v) => return self.take(u).plus(self.take(v)),
            Node::Binary(Binary::Sub, u, v) => return self.take(u).plus(self.negated(v)),
            Node::Unary(Unary::Powi(exponent), u) => {
                let (factor, base) = self.factored(u);
                return Linear::term(factor.powi(exponent), self.power(base, exponent));
            }
            Node::Binary(Binary::Mul, u, v) => {
                return match (constant(u), constant(v)) {
                    (Some(factor), _) => self.scaled(v, &factor),
                    (_, Some(factor)) => self.scaled(u, &factor),
                    _ => {
                        let ((a, u), (b, v)) = (self.factored(u), self.factored(v));
                        Linear::term(a * b, self.product(u, v))
                    }
                };
            }
            Node::Binary(Binary::Div, u, v) => match (constant(u), constant(v)) {
                (_, Some(divisor)) if !divisor.contains_zero() => {
                    let (factor, slot) = self.factored(u);
                    return Linear::term(factor / divisor, slot);
                }
                (Some(numerator), None) => {
                    let (factor, slot) = self.factored(v);
                    return Linear::term(numerator / factor, self.power(slot, -1));
                }
                _ => {
                    let ((a, u), (b, v)) = (self.factored(u), self.factored(v));
                    return Linear::term(a / b, self.shared(Op::Binary(Binary::Div, u, v)));
                }
            },
            Node::Unary(operation, u) => Op::Unary(operation, self.slot_of(u)),
            Node::Binary(operation, u, v) => match (self.slot_of(u), self.slot_of(v)) {
                // It would look like a kink at every point.
                (u, v) if u == v && matches!(operation, Binary::Min | Binary::Max) => {
                    return Linear::slot(u);
                }
                (u, v) => Op::Binary(operation, u, v),
            },
            Node::Select(test, low, high) => {
                Op::Select(self.slot_of(test), self.slot_of(low), self.slot_of(high))
            }
        };
        Linear::slot(self.shared(op))
    }

    /// The form of a node, for one of its users.
    fn take(&mut self, id: NodeId) -> Linear<I> {
        self.users[id.index()] -= 1;
        let form = &mut self.forms[id.index()];
        let form = if self.users[id.index()] == 0 { form.take() } else { form.clone() };
        form.expect("operands come first, and each user takes once")
    }

    fn slot_of(&mut self, id: NodeId) -> Slot {
        let form = self.take(id);
        self.emit_node(id, form)
    }

    fn emit_node(&mut self, id: NodeId, form: Linear<I>) -> Slot {
        if let Some(&slot) = self.slots.get(&id) {
            return slot;
        }
        let slot = self.emit(form);
        if self.users[id.index()] > 0 {
            self.slots.insert(id, slot);
        }
        slot
    }

    /// A node as a factor that is free of zero, times a slot.
    fn factored(&mut self, id: NodeId) -> (I, Slot) {
        let form = self.take(id);
        match form.terms.as_slice() {
            [(factor, slot)] if !form.is_sum() && Term::new(factor, *slot).is_some() => {
                (factor.clone(), *slot)
            }
            _ => (I::one(), self.emit_node(id, form)),
        }
    }

    fn scaled(&mut self, id: NodeId, factor: &I) -> Linear<I> {
        let (inner, slot) = self.factored(id);
        Linear::term(inner.times(factor), slot)
    }

    fn negated(&mut self, id: NodeId) -> Linear<I> {
        let form = self.take(id);
        if form.terms.len() > LONG_SUM {
            return Linear::term(-I::one(), self.emit(form));
        }
        let terms =
            form.terms.into_iter().map(|(coefficient, slot)| (-coefficient, slot)).collect();
        Linear { constant: -form.constant, terms }
    }

    fn shared(&mut self, op: Op) -> Slot {
        *self.known.entry(op).or_insert_with(|| self.code.push(op))
    }

    fn power(&mut self, base: Slot, exponent: i32) -> Slot {
        self.shared(if exponent == 2 {
            Op::Sqr(base)
        } else {
            Op::Unary(Unary::Powi(exponent), base)
        })
    }

    /// Positive powers of one base become one power, which is tighter and has the same domain.
    fn product(&mut self, u: Slot, v: Slot) -> Slot {
        let as_power = |slot: Slot| match self.code.op_at(slot) {
            Some(Op::Sqr(base)) => (base, 2),
            Some(Op::Unary(Unary::Powi(exponent @ 1..=1000), base)) => (base, exponent),
            _ => (slot, 1),
        };
        match (as_power(u), as_power(v)) {
            ((base, m), (other, n)) if base == other => self.power(base, m + n),
            _ => self.shared(Op::Mul(u.min(v), u.max(v))),
        }
    }

    fn emit(&mut self, mut form: Linear<I>) -> Slot {
        spend::<I>(1);
        form.terms.sort_by_key(|&(_, slot)| slot);
        form.terms.dedup_by(|later, earlier| {
            let is_same = later.1 == earlier.1;
            if is_same {
                earlier.0 = earlier.0.plus(&later.0);
            }
            is_same
        });
        let mut terms = Vec::with_capacity(form.terms.len());
        for (coefficient, slot) in form.terms {
            spend::<I>(1);
            if coefficient.is_zero() && self.code.op_at(slot).is_none() {
                continue;
            }
            terms.extend(self.code.term(coefficient, slot));
        }
        match terms.as_slice() {
            [term] if term.is_unit && !term.is_negative && form.constant.is_zero() => term.slot,
            _ => self.code.push_sum(form.constant, terms),
        }
    }
}
