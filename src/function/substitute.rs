//! Copies of a system in which some nodes are replaced.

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
            let at = |id: NodeId| places[id.index()];
            let copy = match *node {
                Node::Variable(_) | Node::Number(_) | Node::Pi => *node,
                Node::Between { lo, hi, serial } => {
                    Node::Between { lo: lo.map(at), hi: hi.map(at), serial }
                }
                Node::Unary(operation, u) => Node::Unary(operation, at(u)),
                Node::Binary(operation, u, v) => Node::Binary(operation, at(u), at(v)),
                Node::Select(test, low, high) => Node::Select(at(test), at(low), at(high)),
            };
            places.push(replace(&mut graph, id, copy).unwrap_or_else(|| match copy {
                Node::Number(index) => graph.number(self.graph.literal(index).clone()),
                Node::Between { lo, hi, .. } => graph.between(lo, hi),
                _ => graph.insert(copy),
            }));
        }
        let moved =
            |it: &Inequality| Inequality { expression: places[it.expression.index()], ..*it };
        let inequalities = self.inequalities.iter().map(moved).collect();
        let equations = self.equations.iter().map(|row| places[row.index()]).collect();
        (Self { graph, variables, equations, inequalities }, places)
    }
}
