//! `diff` and `if` on a graph that a closure is recording, so that they mean what they do in a model.

use super::builder::{Builder, Scalar};
use crate::function::graph::{Graph, NodeId};
use crate::model::error::Fault;

/// What the two remember of one graph.
#[derive(Default)]
pub(crate) struct Notes(Builder);

impl Notes {
    pub(crate) fn derivative(
        &mut self,
        graph: &mut Graph,
        operands: [NodeId; 2],
    ) -> Result<NodeId, String> {
        let [y, x] = operands.map(Scalar::built);
        self.on(graph, |builder| builder.derivative(y, x))
    }

    /// `low` where `test ≤ 0`, and `high` elsewhere.
    pub(crate) fn branch(
        &mut self,
        graph: &mut Graph,
        operands: [NodeId; 3],
    ) -> Result<NodeId, String> {
        let [test, low, high] = operands.map(Scalar::built);
        self.on(graph, |builder| builder.branch(test, low, high))
    }

    fn on(
        &mut self,
        graph: &mut Graph,
        build: impl FnOnce(&mut Builder) -> Result<Scalar, Fault>,
    ) -> Result<NodeId, String> {
        let builder = &mut self.0;
        std::mem::swap(graph, &mut builder.model.constraints.graph);
        builder.note_natures();
        let node = build(builder).map(|built| builder.node(built).expect("this pass builds all"));
        std::mem::swap(graph, &mut builder.model.constraints.graph);
        node.map_err(|fault| fault.in_text("").cause().to_owned())
    }
}
