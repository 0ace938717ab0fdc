//! Expressions exactly as written, at no precision yet, with equal subexpressions stored once.

use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashSet, HashTable};

use super::custom::Kept;
use super::listen::listen;
use super::operation::{Arithmetic, Binary, Unary};
use super::rules;
use super::traits::{Regularity, Truth};
use crate::halt::poll;
use crate::interval::{Decimal, Interval};

/// A node's place in its graph. Operands come before their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(u32);

impl NodeId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Variable(u32),
    /// An index for [`Graph::literal`].
    Number(u32),
    Pi,
    /// One unknown constant between two constant expressions; `None` is an infinite bound. The
    /// serial number keeps two such constants apart, since they need not be equal.
    Between {
        lo: Option<NodeId>,
        hi: Option<NodeId>,
        serial: u32,
    },
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    /// The second operand where the first is at most zero, and the third elsewhere. It is defined
    /// only where all three are.
    Select(NodeId, NodeId, NodeId),
}

impl Node {
    pub(crate) fn operands(self) -> impl Iterator<Item = NodeId> {
        let operands = match self {
            Self::Variable(_) | Self::Number(_) | Self::Pi => [None; 3],
            Self::Between { lo, hi, .. } => [lo, hi, None],
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::Select(a, b, c) => [Some(a), Some(b), Some(c)],
        };
        operands.into_iter().flatten()
    }

    /// Its name, if it needs the elementary functions.
    pub(super) fn elementary_name(self) -> Option<String> {
        match self {
            Self::Unary(name, _) if name.is_elementary() => {
                Some(format!("{name:?}").to_lowercase())
            }
            Self::Binary(name, ..) if name.is_elementary() => {
                Some(format!("{name:?}").to_lowercase())
            }
            _ => (self == Self::Pi).then(|| "pi".to_owned()),
        }
    }
}

/// A set of expressions. Nothing is simplified here, so each keeps its domain and its exact value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// For each node, the first one whose latest operand it is. Most nodes are found, or known to
    /// be new, through this list, which unlike a hash table is read near its end.
    first_users: Vec<Option<NonZeroU32>>,
    /// For each node, whether some operation in it may be undefined.
    is_partial: Vec<bool>,
    /// The other nodes, but for the numbers.
    known: Index,
    literals: Vec<Decimal>,
    /// The node of each literal.
    known_literals: Index,
    kept: Kept,
}

/// A hash table of nodes that are stored elsewhere. It keeps their hashes, to grow without them.
#[derive(Clone, Debug, Default)]
struct Index {
    table: HashTable<(NodeId, u32)>,
    hasher: DefaultHashBuilder,
}

impl Index {
    /// The node under `key` that `is_it`; or else `new`, which is added.
    fn find_or_add(
        &mut self,
        key: &impl Hash,
        is_it: impl Fn(NodeId) -> bool,
        new: NodeId,
    ) -> NodeId {
        // The table reads both ends of a 64-bit hash.
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = self.hasher.hash_one(key) as u32;
        let same = |&(id, other): &(NodeId, u32)| other == hash && is_it(id);
        let entry = self.table.entry(widened(hash), same, |&(_, hash)| widened(hash));
        entry.or_insert((new, hash)).get().0
    }
}

impl Graph {
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub(crate) fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    pub(crate) fn literal(&self, index: u32) -> &Decimal {
        &self.literals[index as usize]
    }

    /// False only if the node is defined at every point.
    pub(crate) fn may_be_undefined(&self, id: NodeId) -> bool {
        self.is_partial[id.index()]
    }

    /// Numbers go in through [`number`](Self::number).
    pub(crate) fn insert(&mut self, node: Node) -> NodeId {
        poll(1);
        let new = NodeId(self.nodes.len() as u32);
        let first_user = node.operands().max().map(|latest| &mut self.first_users[latest.index()]);
        let is_it = |id: NodeId| self.nodes[id.index()] == node;
        let id = match first_user {
            Some(first @ None) => {
                *first = NonZeroU32::new(new.0);
                new
            }
            Some(Some(first)) if is_it(NodeId(first.get())) => NodeId(first.get()),
            _ => self.known.find_or_add(&node, is_it, new),
        };
        if id == new { self.insert_unshared(node) } else { id }
    }

    /// A new node even if an equal one exists, which no later insertion returns.
    pub(crate) fn insert_unshared(&mut self, node: Node) -> NodeId {
        if let Node::Unary(Unary::Custom(handle), _) = node {
            self.kept.add(handle);
        }
        let has_hole = node.operands().any(|operand| self.may_be_undefined(operand));
        self.is_partial.push(has_hole || self.least_regularity(node) == Regularity::Partial);
        self.nodes.push(node);
        self.first_users.push(None);
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub(crate) fn variable(&mut self, index: usize) -> NodeId {
        self.insert(Node::Variable(index as u32))
    }

    pub(crate) fn number(&mut self, value: Decimal) -> NodeId {
        poll(1 + value.digits().len() / 64);
        let new = NodeId(self.nodes.len() as u32);
        let is_it = |id: NodeId| matches!(self.nodes[id.index()], Node::Number(i) if self.literals[i as usize] == value);
        let id = self.known_literals.find_or_add(&value, is_it, new);
        if id == new {
            self.insert_unshared(Node::Number(self.literals.len() as u32));
            self.literals.push(value);
        }
        id
    }

    pub(crate) fn between(&mut self, lo: Option<NodeId>, hi: Option<NodeId>) -> NodeId {
        self.insert(Node::Between { lo, hi, serial: self.nodes().len() as u32 })
    }

    pub(crate) fn unary(&mut self, operation: Unary, a: NodeId) -> NodeId {
        self.insert(Node::Unary(operation, a))
    }

    pub(crate) fn binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> NodeId {
        self.insert(Node::Binary(operation, a, b))
    }

    /// The nodes that `root` is made of, operands first, as far down as they are `wanted`.
    pub(crate) fn parts(&self, root: NodeId, wanted: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let (mut seen, mut waiting) = (HashSet::new(), vec![root]);
        while let Some(id) = waiting.pop() {
            poll(1);
            if wanted(id) && seen.insert(id) {
                waiting.extend(self.node(id).operands());
            }
        }
        let mut parts: Vec<_> = seen.into_iter().collect();
        parts.sort_unstable();
        parts
    }

    /// For each node, how often `rows` and their parts use it.
    pub(crate) fn users(&self, rows: impl Iterator<Item = NodeId>) -> Vec<u32> {
        let mut users = vec![0; self.nodes.len()];
        rows.for_each(|row| users[row.index()] += 1);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if users[index] > 0 {
                node.operands().for_each(|operand| users[operand.index()] += 1);
            }
        }
        users
    }

    /// Encloses a node, and says whether it is proved to be defined on its operands. `None` for a
    /// variable, or if an operand has no value `at` it.
    pub(crate) fn value<'a, I: Interval>(
        &self,
        node: Node,
        arithmetic: &Arithmetic<I>,
        at: impl Fn(NodeId) -> Option<&'a I>,
    ) -> Option<(I, bool)> {
        let (value, regularity) = match node {
            Node::Variable(_) => return None,
            Node::Number(index) => (I::from_decimal(self.literal(index)), Regularity::Smooth),
            Node::Pi => (arithmetic.pi(), Regularity::Smooth),
            Node::Between { lo, hi, .. } => {
                (rules::between(lo.and_then(&at), hi.and_then(&at)), Regularity::Smooth)
            }
            Node::Unary(operation, u) => {
                let w = arithmetic.unary(operation, at(u)?);
                let regularity = operation.regularity(at(u)?, &w);
                (w, regularity)
            }
            Node::Binary(operation, u, v) => {
                let w = arithmetic.binary(operation, at(u)?, at(v)?);
                let regularity = operation.regularity(at(u)?, at(v)?, &w);
                (w, regularity)
            }
            Node::Select(test, low, high) => {
                (rules::select(at(test)?, at(low)?, at(high)?), Regularity::Defined)
            }
        };
        Some((value, regularity >= Regularity::Defined))
    }

    /// Enclosures of the first `count` nodes over the box `variables`. A variable that it lacks is
    /// unbounded.
    pub(crate) fn enclose<I: Interval>(
        &self,
        count: usize,
        arithmetic: &Arithmetic<I>,
        variables: &[I],
    ) -> Vec<I> {
        let mut values: Vec<I> = Vec::with_capacity(count);
        for &node in &self.nodes[..count] {
            listen::<I>(values.len());
            let value = match node {
                Node::Variable(index) => variables.get(index as usize).cloned(),
                _ => self
                    .value(node, arithmetic, |id| values.get(id.index()))
                    .map(|(value, _)| value),
            };
            values.push(value.unwrap_or_else(I::entire));
        }
        values
    }
}

/// What an expression must be at a solution, besides defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    AtMostZero,
    BelowZero,
    /// An equation beyond those that make the system square.
    Zero,
    /// It is zero wherever all the other rows hold, so it needs no proof.
    Implied,
}

impl Relation {
    /// Where it holds of an expression that is defined, and lies in `value`.
    pub(crate) fn truth<I: Interval>(self, value: &I) -> Truth {
        let (holds, fails) = match self {
            Self::BelowZero => (value.is_negative(), value.is_subset(&I::nonnegative())),
            Self::AtMostZero => {
                (value.is_subset(&-I::nonnegative()), value.is_empty() || value.is_positive())
            }
            Self::Zero => (value.is_zero(), !value.contains_zero()),
            Self::Implied => (true, !value.contains_zero()),
        };
        match (fails, holds) {
            (true, _) => Truth::Nowhere,
            (_, true) => Truth::Everywhere,
            _ => Truth::Unknown,
        }
    }

    pub(crate) fn is_equation(self) -> bool {
        matches!(self, Self::Zero | Self::Implied)
    }
}

/// A row that no proof of a root rests on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inequality {
    pub(crate) expression: NodeId,
    pub(crate) relation: Relation,
}

/// Equations `expression = 0` and inequalities over numbered variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    pub(crate) graph: Graph,
    pub(crate) variables: usize,
    pub(crate) equations: Vec<NodeId>,
    pub(crate) inequalities: Vec<Inequality>,
}

impl Constraints {
    /// The equations, and then the inequalities.
    pub(super) fn rows(&self) -> impl Iterator<Item = NodeId> {
        let inequalities = self.inequalities.iter().map(|inequality| inequality.expression);
        self.equations.iter().copied().chain(inequalities)
    }

    /// For each node, how often the rows and their parts use it.
    pub(crate) fn users(&self) -> Vec<u32> {
        self.graph.users(self.rows())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_expressions_share_a_node() {
        let mut graph = Graph::default();
        let mut build = || {
            let (x, two) = (graph.variable(0), graph.number(2.into()));
            let unaries = [Unary::Sin, Unary::Cos, Unary::Exp].map(|f| graph.unary(f, two));
            let binaries = [(x, two), (two, x)].map(|(a, b)| graph.binary(Binary::Sub, a, b));
            (unaries, binaries, graph.number(3.into()))
        };
        assert_eq!(build(), build());
        assert_eq!(graph.nodes().len(), 8);
    }
}
