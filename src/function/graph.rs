//! Expressions exactly as written, at no precision yet, with equal subexpressions stored once.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Binary, Unary};
use crate::interval::Decimal;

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
}

/// A set of expressions. Nothing is simplified here, so each keeps its domain and its exact value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    nodes: Interner<Node>,
    literals: Interner<Decimal>,
}

/// A list that finds an item's place again.
#[derive(Clone, Debug)]
struct Interner<T> {
    items: Vec<T>,
    /// Each place with its item's hash, so that growing the table need not visit the items.
    places: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), places: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    fn place(&mut self, item: T) -> u32 {
        // The table reads both ends of a 64-bit hash.
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = self.hasher.hash_one(&item) as u32;
        let same =
            |&(place, other): &(u32, u32)| other == hash && self.items[place as usize] == item;
        let entry = self.places.entry(widened(hash), same, |&(_, hash)| widened(hash));
        let entry = entry.or_insert_with(|| {
            self.items.push(item);
            (self.items.len() as u32 - 1, hash)
        });
        entry.get().0
    }
}

impl Graph {
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes.items
    }

    pub(crate) fn node(&self, id: NodeId) -> Node {
        self.nodes.items[id.index()]
    }

    pub(crate) fn literal(&self, index: u32) -> &Decimal {
        &self.literals.items[index as usize]
    }

    pub(crate) fn insert(&mut self, node: Node) -> NodeId {
        NodeId(self.nodes.place(node))
    }

    /// A new node even if an equal one exists, which no later insertion returns.
    pub(crate) fn insert_unshared(&mut self, node: Node) -> NodeId {
        self.nodes.items.push(node);
        NodeId(self.nodes.items.len() as u32 - 1)
    }

    pub(crate) fn variable(&mut self, index: usize) -> NodeId {
        self.insert(Node::Variable(index as u32))
    }

    pub(crate) fn number(&mut self, value: Decimal) -> NodeId {
        let index = self.literals.place(value);
        self.insert(Node::Number(index))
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
}

/// `expression ≤ 0`, or `< 0` if strict.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inequality {
    pub(crate) expression: NodeId,
    pub(crate) strict: bool,
}

/// Equations `expression = 0` and inequalities over numbered variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    pub(crate) graph: Graph,
    pub(crate) variables: usize,
    pub(crate) equations: Vec<NodeId>,
    pub(crate) inequalities: Vec<Inequality>,
}
