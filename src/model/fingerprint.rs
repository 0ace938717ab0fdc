//! What tells one model from another, whatever their comments, layout and encoding.

use super::Model;
use crate::digest::Digest;
use crate::function::graph::{Node, NodeId};

impl Model {
    /// A hash of the variables, their ranges and the constraints. Saved reports hold it, so it must
    /// not change: it reads the names of the operations, and not the order of the graph's nodes.
    pub(crate) fn fingerprint(&self) -> Digest {
        let constraints = self.constraints();
        let mut hashes: Vec<Digest> = Vec::with_capacity(constraints.graph.nodes().len());
        for &node in constraints.graph.nodes() {
            let name = match node {
                Node::Variable(index) => format!("variable {index}"),
                Node::Number(index) => constraints.graph.literal(index).to_string(),
                Node::Pi => "pi".to_owned(),
                Node::Between { lo, serial, .. } => format!("between {serial} {}", lo.is_some()),
                Node::Unary(operation, _) => format!("{operation:?}"),
                Node::Binary(operation, ..) => format!("{operation:?}"),
                Node::Select(..) => "select".to_owned(),
            };
            let join = |hash: Digest, operand: NodeId| hash.join(hashes[operand.index()]);
            hashes.push(node.operands().fold(Digest::new().text(&name), join));
        }
        let mut hash = Digest::new();
        for (name, bounds) in self.variables().iter().zip(self.bounds()) {
            let ends = bounds.map(|end| end.map_or(Digest::new(), |end| hashes[end.index()]));
            hash = ends.into_iter().fold(hash.text(name), Digest::join);
        }
        for equation in &constraints.equations {
            hash = hash.text("=").join(hashes[equation.index()]);
        }
        for inequality in &constraints.inequalities {
            let relation = if inequality.strict { "<" } else { "<=" };
            hash = hash.text(relation).join(hashes[inequality.expression.index()]);
        }
        hash
    }
}
