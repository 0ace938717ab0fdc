//! Scalar expressions: exact where they are small fractions, and nodes of the graph otherwise.

use hashbrown::{HashMap, HashSet};

use super::Expanded;
use super::choice::Choices;
use super::complex::Pairs;
use super::enclosure::{self, Enclosure};
use super::range::Ranges;
use super::ratio::Ratio;
use crate::function::graph::{Graph, Node, NodeId};
use crate::function::{Binary, Unary, rules};
use crate::halt::poll;
use crate::interval::{Decimal, Elementary, F64, Interval};
use crate::model::error::{ErrorKind, Fault, Warnings};
use crate::model::limits::{OPERATIONS, Work};

/// What an expression depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Nature {
    Number,
    /// On an interval constant.
    Uncertain,
    /// On a variable.
    Varying,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    Exact(Ratio),
    Symbolic(Symbolic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbolic {
    Built(NodeId),
    /// This pass only counts such expressions.
    Counted(Nature),
    /// A defined constant that has no node, but this place among the `values`.
    Valued(u32),
    /// Its place among the `pairs`. Only arithmetic takes one: all else is for real values.
    Complex(u32),
}

impl Scalar {
    pub(super) const ZERO: Self = Self::whole(0);
    pub(super) const ONE: Self = Self::whole(1);

    pub(super) const fn whole(integer: i64) -> Self {
        Self::Exact(Ratio::whole(integer))
    }

    pub(super) fn built(id: NodeId) -> Self {
        Self::Symbolic(Symbolic::Built(id))
    }
}

/// A lower and an upper end, both constant; `None` is infinite.
pub(super) type Range = [Option<Scalar>; 2];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Pass {
    /// Counts operations. It builds only the first constants, on which a size such as
    /// `floor(sqrt(10))` may depend.
    Sizing,
    /// As `Sizing`, but it also encloses the later constants.
    Valuing,
    #[default]
    Building,
}

/// As many nodes as take no time to build.
const SIZING_NODES: usize = OPERATIONS as usize / 50;

#[derive(Default)]
pub(super) struct Builder {
    pass: Pass,
    pub(super) model: Expanded,
    natures: Vec<Nature>,
    pub(super) enclosures: Vec<Enclosure>,
    pub(super) values: Vec<F64>,
    pub(super) ranges: Ranges,
    pub(super) pairs: Pairs,
    pub(super) choices: Choices,
    /// The open form of each test that `diff` has met, and the test of each open form.
    pub(super) open_forms: HashMap<NodeId, Scalar>,
    /// Each `0*y` that `diff` added for the domain of a `y` that may be steep, with the variable. By
    /// another variable, the derivative of `y` would take points from that domain.
    pub(super) steep_holes: HashMap<NodeId, Option<NodeId>>,
    pub(super) tests: HashMap<NodeId, NodeId>,
    /// The arguments of functions that `diff` may differentiate by.
    pub(super) aliases: HashSet<NodeId>,
    /// Whether the model is complete, and what follows is only shown.
    pub(super) is_showing: bool,
    pub(super) work: Work,
    /// The nodes that `diff` has visited.
    pub(super) differentiated: u64,
    /// The place of the current operation.
    pub(super) at: u32,
    pub(super) warnings: Warnings,
}

impl Builder {
    pub(super) fn new(pass: Pass) -> Self {
        Self { pass, ..Self::default() }
    }

    pub(super) fn graph(&self) -> &Graph {
        &self.model.constraints.graph
    }

    #[inline]
    pub(super) fn builds(&self, nature: Nature) -> bool {
        self.pass == Pass::Building
            || (nature != Nature::Varying && self.natures.len() < SIZING_NODES)
    }

    #[cold]
    pub(super) fn fault(&self, kind: ErrorKind, cause: impl Into<String>) -> Fault {
        Fault::new(kind, self.at, cause)
    }

    #[inline]
    pub(super) fn charge(&mut self, operations: u64) -> Result<(), Fault> {
        self.work.add(operations, 0, self.at)
    }

    #[inline]
    pub(super) fn nature(&self, scalar: Scalar) -> Nature {
        match scalar {
            Scalar::Exact(_) | Scalar::Symbolic(Symbolic::Valued(_)) => Nature::Number,
            Scalar::Symbolic(Symbolic::Built(id)) => self.natures[id.index()],
            Scalar::Symbolic(Symbolic::Counted(nature)) => nature,
            Scalar::Symbolic(Symbolic::Complex(_)) => self.complex_nature(scalar),
        }
    }

    #[cold]
    fn complex_nature(&self, scalar: Scalar) -> Nature {
        let [re, im] = self.both_parts(scalar);
        self.nature(re).max(self.nature(im))
    }

    /// For the nodes that were put straight into the graph.
    pub(super) fn note_natures(&mut self) {
        for node in &self.model.constraints.graph.nodes()[self.natures.len()..] {
            let most = node.operands().map(|operand| self.natures[operand.index()]).max();
            self.natures.push(match node {
                Node::Variable(_) => Nature::Varying,
                Node::Between { .. } => Nature::Uncertain,
                _ => most.unwrap_or(Nature::Number),
            });
        }
    }

    /// Builds a node from the nodes of its operands, unless this pass only counts it, or finds its
    /// `value` and whether that is defined.
    #[inline]
    fn build<const N: usize>(
        &mut self,
        least: Nature,
        operands: [Scalar; N],
        insert: impl FnOnce(&mut Graph, [NodeId; N]) -> NodeId,
        value: impl FnOnce([F64; N]) -> (F64, bool),
    ) -> Scalar {
        let nature = operands.iter().fold(least, |most, &operand| most.max(self.nature(operand)));
        if !self.builds(nature) {
            let is_valued = self.pass == Pass::Valuing && nature == Nature::Number;
            let valued = if is_valued { self.valued(operands, value) } else { None };
            return Scalar::Symbolic(valued.unwrap_or(Symbolic::Counted(nature)));
        }
        let operands = operands
            .map(|operand| self.node(operand).expect("what is only counted has no built user"));
        Scalar::built(self.insert(nature, |graph| insert(graph, operands)))
    }

    fn valued<const N: usize>(
        &mut self,
        operands: [Scalar; N],
        value: impl FnOnce([F64; N]) -> (F64, bool),
    ) -> Option<Symbolic> {
        let mut values = [F64::entire(); N];
        for (value, operand) in values.iter_mut().zip(operands) {
            *value = self.enclose(operand).filter(|operand| operand.defined)?.values;
        }
        let (value, true) = value(values) else { return None };
        self.values.push(value);
        Some(Symbolic::Valued(self.values.len() as u32 - 1))
    }

    fn insert(&mut self, nature: Nature, insert: impl FnOnce(&mut Graph) -> NodeId) -> NodeId {
        let id = insert(&mut self.model.constraints.graph);
        self.natures.resize(self.graph().nodes().len(), nature);
        id
    }

    /// `None` if this pass does not build it.
    pub(super) fn node(&mut self, scalar: Scalar) -> Option<NodeId> {
        match scalar {
            Scalar::Symbolic(Symbolic::Built(id)) => Some(id),
            Scalar::Exact(ratio) => {
                Some(self.insert(Nature::Number, |graph| fraction(graph, ratio)))
            }
            Scalar::Symbolic(_) => None,
        }
    }

    pub(super) fn number(&mut self, decimal: Decimal) -> Scalar {
        match Ratio::from_decimal(&decimal) {
            Some(ratio) => Scalar::Exact(ratio),
            None => {
                let value = |[]: [F64; 0]| (F64::from_decimal(&decimal), true);
                self.build(Nature::Number, [], |graph, []| graph.number(decimal.clone()), value)
            }
        }
    }

    pub(super) fn pi(&mut self) -> Scalar {
        self.build(Nature::Number, [], |graph, []| graph.insert(Node::Pi), |[]| (F64::pi(), true))
    }

    pub(super) fn variable(&mut self, index: usize) -> Scalar {
        self.build(
            Nature::Varying,
            [],
            |graph, []| graph.variable(index),
            |[]| (F64::entire(), true),
        )
    }

    /// A new unknown constant between two numbers, independent of every other.
    pub(super) fn unknown(&mut self, range: Range) -> Scalar {
        match range {
            [Some(lo), Some(hi)] if lo == hi => lo,
            _ if !self.builds(Nature::Uncertain) => {
                Scalar::Symbolic(Symbolic::Counted(Nature::Uncertain))
            }
            _ => {
                let [lo, hi] = range.map(|bound| self.node(bound?));
                Scalar::built(self.insert(Nature::Uncertain, |graph| graph.between(lo, hi)))
            }
        }
    }

    /// An equal expression with a node of its own, so that `diff` can tell an argument from the
    /// same expression elsewhere.
    pub(super) fn alias(&mut self, scalar: Scalar) -> Scalar {
        let alias = self.build(
            Nature::Number,
            [scalar, Scalar::ZERO],
            |graph, [a, zero]| graph.insert_unshared(Node::Binary(Binary::Add, a, zero)),
            |[a, _]| (a, true),
        );
        if let Scalar::Symbolic(Symbolic::Built(id)) = alias {
            self.aliases.insert(id);
        }
        alias
    }

    #[inline]
    pub(super) fn unary(&mut self, operation: Unary, a: Scalar) -> Scalar {
        if let Scalar::Exact(a) = a
            && let Some(exact) = a.unary(operation)
        {
            return Scalar::Exact(exact);
        }
        if a.is_complex() {
            return self.complex_unary(operation, a).expect("arithmetic has a complex form");
        }
        let value = |[a]: [F64; 1]| enclosure::unary(operation, a);
        self.build(Nature::Number, [a], |graph, [a]| graph.unary(operation, a), value)
    }

    #[inline]
    pub(super) fn binary(&mut self, operation: Binary, a: Scalar, b: Scalar) -> Scalar {
        if let (Scalar::Exact(a), Scalar::Exact(b)) = (a, b)
            && let Some(exact) = a.binary(operation, b)
        {
            return Scalar::Exact(exact);
        }
        if a.is_complex() || b.is_complex() {
            return self.complex_binary(operation, a, b);
        }
        let value = |[a, b]: [F64; 2]| enclosure::binary(operation, a, b);
        self.build(Nature::Number, [a, b], |graph, [a, b]| graph.binary(operation, a, b), value)
    }

    /// `b` where `a ≤ 0`, and `c` elsewhere.
    pub(super) fn select(&mut self, a: Scalar, b: Scalar, c: Scalar) -> Scalar {
        if let (Scalar::Exact(a), Scalar::Exact(_), Scalar::Exact(_)) = (a, b, c) {
            return if a <= Ratio::whole(0) { b } else { c };
        }
        self.build(
            Nature::Number,
            [a, b, c],
            |graph, [a, b, c]| graph.insert(Node::Select(a, b, c)),
            |[a, b, c]| (rules::select(&a, &b, &c), true),
        )
    }

    /// `a - b`, with no node for a zero.
    pub(super) fn difference(&mut self, a: Scalar, b: Scalar) -> Scalar {
        match (a, b) {
            (_, Scalar::ZERO) => a,
            (Scalar::ZERO, _) => self.unary(Unary::Neg, b),
            _ => self.binary(Binary::Sub, a, b),
        }
    }

    /// The nodes that `root` is made of, operands first, as far down as `wanted` holds. An open
    /// test counts as one operation, and an `if` has no guards.
    pub(super) fn parts(&self, root: NodeId, wanted: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let (mut seen, mut waiting) = (HashSet::new(), vec![root]);
        while let Some(id) = waiting.pop() {
            poll(1);
            if wanted(id) && seen.insert(id) {
                match self.tests.get(&id) {
                    Some(&test) => waiting.push(test),
                    None => waiting.extend(self.as_written(id).operands()),
                }
            }
        }
        let mut parts: Vec<_> = seen.into_iter().collect();
        parts.sort_unstable();
        parts
    }
}

fn fraction(graph: &mut Graph, ratio: Ratio) -> NodeId {
    if let Some(decimal) = ratio.to_decimal() {
        return graph.number(decimal);
    }
    let (numerator, denominator) = ratio.parts();
    let [a, b] = [numerator, denominator].map(|integer| graph.number(integer.into()));
    graph.binary(Binary::Div, a, b)
}
