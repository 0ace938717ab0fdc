//! A choice of which only the branch that is taken must be defined.
//!
//! **Theorem.** In a branch, give each operation that may be undefined a harmless constant for its
//! operand wherever the other branch is taken. Where this branch is taken, nothing has changed.
//! Elsewhere it is now defined. So a [`Node::Select`] of the two, which needs all its operands, is
//! defined exactly where the test and the branch that is taken are, and has that branch's value.
//!
//! An operation that jumps is treated alike, so that it spoils no proof where it is not used.

use hashbrown::HashMap;

use super::graph::{Graph, Node, NodeId};
use super::operation::{Arithmetic, Binary};
use super::rules::Branch;
use super::traits::Regularity;
use crate::interval::{Decimal, F64, Interval};

impl Graph {
    /// `low` where `test ≤ 0`, and `high` elsewhere. It may add many nodes, but does not look inside
    /// one that `is_harmless`, which must be defined everywhere.
    pub(crate) fn branch(
        &mut self,
        [test, low, high]: [NodeId; 3],
        is_harmless: &dyn Fn(NodeId) -> bool,
    ) -> NodeId {
        let [low, high] = [(Branch::Low, low), (Branch::High, high)]
            .map(|(branch, root)| self.guarded(root, (test, branch), is_harmless));
        self.insert(Node::Select(test, low, high))
    }

    /// What the operation of a node is, whatever its operands are, unless it divides by a number.
    pub(crate) fn least_regularity(&self, node: Node) -> Regularity {
        let all = &F64::entire();
        match node {
            Node::Binary(Binary::Add | Binary::Sub | Binary::Mul, ..) => Regularity::Smooth,
            Node::Binary(Binary::Div, _, v) if self.is_nonzero_number(v) => Regularity::Smooth,
            Node::Unary(operation, _) => operation.regularity(all, all),
            Node::Binary(operation, ..) => operation.regularity(all, all, all),
            _ => Regularity::Smooth,
        }
    }

    fn is_nonzero_number(&self, id: NodeId) -> bool {
        matches!(self.node(id), Node::Number(index) if !self.literal(index).digits().is_empty())
    }

    fn guarded(
        &mut self,
        root: NodeId,
        guard: (NodeId, Branch),
        is_harmless: &dyn Fn(NodeId) -> bool,
    ) -> NodeId {
        let mut copies = HashMap::new();
        let is_open = |id| !matches!(self.node(id), Node::Between { .. }) && !is_harmless(id);
        for id in self.parts(root, is_open) {
            let (node, at) = (self.node(id), |id| *copies.get(&id).unwrap_or(&id));
            let breaks = self.least_regularity(node) < Regularity::Continuous;
            let harmless = if breaks { harmless_operand(node) } else { None };
            let mut guarded = |id| harmless.map_or(at(id), |x| self.unless(guard, at(id), x));
            let copy = match node {
                Node::Unary(operation, u) => Node::Unary(operation, guarded(u)),
                Node::Binary(Binary::Div, u, v) => Node::Binary(Binary::Div, at(u), guarded(v)),
                Node::Binary(operation, u, v) => Node::Binary(operation, guarded(u), guarded(v)),
                Node::Select(test, low, high) => Node::Select(at(test), at(low), at(high)),
                _ => node,
            };
            if copy != node {
                copies.insert(id, self.insert(copy));
            }
        }
        *copies.get(&root).unwrap_or(&root)
    }

    /// `operand` where the branch is taken, and `harmless` elsewhere.
    fn unless(&mut self, guard: (NodeId, Branch), operand: NodeId, harmless: f64) -> NodeId {
        let harmless = self.number(Decimal::exact(harmless).expect("it is finite"));
        self.insert(match guard {
            (test, Branch::Low) => Node::Select(test, operand, harmless),
            (test, Branch::High) => Node::Select(test, harmless, operand),
        })
    }
}

/// An operand at which the operation is defined: 0.5 or 1.5, unless it is a user's own.
fn harmless_operand(node: Node) -> Option<f64> {
    let arithmetic = Arithmetic::<F64>::elementary();
    let sizes = (0..512).flat_map(|power| [0.5 / 2f64.powi(power), 1.5 * 2f64.powi(power)]);
    sizes.flat_map(|x| [x, -x]).find(|&x| {
        let x = F64::from_f64(x);
        let value = Graph::default().value(node, &arithmetic, |_| Some(&x));
        value.is_some_and(|(value, is_defined)| is_defined && !value.is_empty())
    })
}
