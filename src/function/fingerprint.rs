//! What tells one set of constraints from another. Saved reports hold it, so it must not change: it
//! reads the names of the operations, and not the order of the graph's nodes.

use super::graph::{Constraints, Node, NodeId, Relation};
use crate::digest::Digest;
use crate::halt::poll;

impl Constraints {
    pub(crate) fn fingerprint(&self) -> Digest {
        self.add_to(Digest::new(), &self.node_digests())
    }

    pub(crate) fn node_digests(&self) -> Vec<Digest> {
        let mut hashes: Vec<Digest> = Vec::with_capacity(self.graph.nodes().len());
        for &node in self.graph.nodes() {
            poll(100);
            let start = Digest::new();
            let named = match node {
                Node::Variable(index) => start.display(format_args!("variable {index}")),
                Node::Number(index) => start.display(self.graph.literal(index)),
                Node::Pi => start.text("pi"),
                Node::Between { lo, serial, .. } => {
                    start.display(format_args!("between {serial} {}", lo.is_some()))
                }
                Node::Unary(operation, _) => start.display(format_args!("{operation:?}")),
                Node::Binary(operation, ..) => start.display(format_args!("{operation:?}")),
                Node::Select(..) => start.text("select"),
            };
            let join = |hash: Digest, operand: NodeId| hash.join(hashes[operand.index()]);
            hashes.push(node.operands().fold(named, join));
        }
        hashes
    }

    pub(crate) fn add_to(&self, mut hash: Digest, hashes: &[Digest]) -> Digest {
        for equation in &self.equations {
            hash = hash.text("=").join(hashes[equation.index()]);
        }
        for inequality in &self.inequalities {
            let relation = if inequality.relation == Relation::BelowZero { "<" } else { "<=" };
            hash = hash.text(relation).join(hashes[inequality.expression.index()]);
        }
        hash
    }
}
