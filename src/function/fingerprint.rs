//! What tells one set of constraints from another. Saved reports hold it, so it must not change: it
//! reads the names of the operations, and not the order of the graph's nodes.

use super::graph::{Constraints, Node, NodeId};
use crate::digest::Digest;
use crate::halt::poll;

impl Constraints {
    pub(super) fn fingerprint(&self) -> Digest {
        self.add_to(Digest::new(), &self.node_digests())
    }

    pub(crate) fn node_digests(&self) -> Vec<Digest> {
        let mut hashes: Vec<Digest> = Vec::with_capacity(self.graph.nodes().len());
        for &node in self.graph.nodes() {
            poll(100);
            let name = match node {
                Node::Variable(index) => format!("variable {index}"),
                Node::Number(index) => self.graph.literal(index).to_string(),
                Node::Pi => "pi".to_owned(),
                Node::Between { lo, serial, .. } => format!("between {serial} {}", lo.is_some()),
                Node::Unary(operation, _) => format!("{operation:?}"),
                Node::Binary(operation, ..) => format!("{operation:?}"),
                Node::Select(..) => "select".to_owned(),
            };
            let join = |hash: Digest, operand: NodeId| hash.join(hashes[operand.index()]);
            hashes.push(node.operands().fold(Digest::new().text(&name), join));
        }
        hashes
    }

    pub(crate) fn add_to(&self, mut hash: Digest, hashes: &[Digest]) -> Digest {
        for equation in &self.equations {
            hash = hash.text("=").join(hashes[equation.index()]);
        }
        for inequality in &self.inequalities {
            let relation = if inequality.strict { "<" } else { "<=" };
            hash = hash.text(relation).join(hashes[inequality.expression.index()]);
        }
        hash
    }
}
