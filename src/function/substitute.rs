//! Copies of expressions in another graph, in which some nodes may be replaced.

use hashbrown::HashMap;

use super::graph::{Constraints, Graph, Inequality, Node, NodeId};

impl Constraints {
    /// A copy over so many `variables`, and where each node is in it. `replace` gets each node's old
    /// place and its copy, and may give another node for it.
    pub(crate) fn substituted(
        &self,
        variables: usize,
        mut replace: impl FnMut(&mut Graph, NodeId, Node) -> Option<NodeId>,
    ) -> (Self, Vec<NodeId>) {
        let (mut graph, mut places) = (Graph::default(), Vec::<NodeId>::new());
        for (id, node) in self.graph.ids().zip(self.graph.nodes()) {
            let copy = node.with_operands(|id| places[id.index()]);
            let replaced = replace(&mut graph, id, copy);
            places.push(replaced.unwrap_or_else(|| graph.insert_copy(copy, &self.graph)));
        }
        let moved =
            |it: &Inequality| Inequality { expression: places[it.expression.index()], ..*it };
        let inequalities = self.inequalities.iter().map(moved).collect();
        let equations = self.equations.iter().map(|row| places[row.index()]).collect();
        (Self { graph, variables, equations, inequalities }, places)
    }
}

impl Node {
    pub(crate) fn with_operands(self, at: impl Fn(NodeId) -> NodeId) -> Self {
        match self {
            Self::Variable(_) | Self::Number(_) | Self::Pi => self,
            Self::Between { lo, hi, serial } => {
                Self::Between { lo: lo.map(&at), hi: hi.map(&at), serial }
            }
            Self::Unary(operation, u) => Self::Unary(operation, at(u)),
            Self::Binary(operation, u, v) => Self::Binary(operation, at(u), at(v)),
            Self::Select(test, low, high) => Self::Select(at(test), at(low), at(high)),
        }
    }
}

impl Graph {
    /// A copy of an expression of `other`, unless it has a variable. `copies` holds the nodes that
    /// came from there before, so that an interval constant stays one constant.
    pub(crate) fn import_constant(
        &mut self,
        (other, root): (&Self, NodeId),
        copies: &mut HashMap<NodeId, NodeId>,
    ) -> Option<NodeId> {
        for id in other.parts(root, |id| !copies.contains_key(&id)) {
            let node = Some(other.node(id)).filter(|node| !matches!(node, Node::Variable(_)))?;
            copies.insert(id, self.insert_copy(node.with_operands(|id| copies[&id]), other));
        }
        Some(copies[&root])
    }

    /// For a node of `other` whose operands are already those of this graph.
    pub(crate) fn insert_copy(&mut self, node: Node, other: &Self) -> NodeId {
        match node {
            Node::Number(index) => self.number(other.literal(index).clone()),
            Node::Between { lo, hi, .. } => self.between(lo, hi),
            _ => self.insert(node),
        }
    }
}
