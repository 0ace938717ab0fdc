//! Interval constants by name, and as variables.

use super::{Model, expand::Expanded};
use crate::function::graph::{Graph, Node, NodeId};

impl Model {
    /// The same model with the interval constant `name` as a last variable, over its range. The name of a
    /// vector stands for all its entries. `None` if there is no such constant, or if a range depends on it.
    ///
    /// ```
    /// let model: boxwise::Model = "Constants a in [1, 2]; Variables x in [0, 9]; Constraints x^2 = a;".parse()?;
    /// assert_eq!(model.with_variable("a").unwrap().variables(), ["x", "a"]);
    /// # Ok::<(), boxwise::model::ModelError>(())
    /// ```
    pub fn with_variable(&self, name: &str) -> Option<Self> {
        let (old, first) = (&self.expanded, self.variables().len());
        let is_named = |it: &(String, NodeId)| it.0 == name || it.0.split('(').next() == Some(name);
        let (named, others): (Vec<_>, Vec<_>) =
            old.interval_constants.iter().cloned().partition(is_named);
        let replace = |graph: &mut Graph, id, _| {
            Some(graph.variable(first + named.iter().position(|it| it.1 == id)?))
        };
        let (constraints, places) = self.constraints.substituted(first + named.len(), replace);
        let ends = |&(_, id): &(String, NodeId)| match self.constraints.graph.node(id) {
            Node::Between { lo, hi, .. } => [lo, hi],
            _ => [None; 2],
        };
        let bounds = old.bounds.iter().copied().chain(named.iter().map(ends));
        let bounds: Vec<_> =
            bounds.map(|ends| ends.map(|end| Some(places[end?.index()]))).collect();

        let graph = &constraints.graph;
        let is_range = |id: &NodeId| matches!(graph.node(*id), Node::Between { .. });
        let users = graph
            .users(bounds.iter().flatten().flatten().copied().chain(graph.ids().filter(is_range)));
        let is_misused =
            |(node, users): (&Node, u32)| users > 0 && matches!(node, Node::Variable(_));
        (!named.is_empty() && !graph.nodes().iter().zip(users).any(is_misused)).then_some(())?;
        let moved = |list: &[(String, NodeId)]| {
            list.iter().map(|(name, id)| (name.clone(), places[id.index()])).collect()
        };
        let expanded = Expanded {
            variables: old
                .variables
                .iter()
                .cloned()
                .chain(named.into_iter().map(|it| it.0))
                .collect(),
            bounds,
            temporaries: moved(&old.temporaries),
            shown: moved(&old.shown),
            has_interval_constants: graph.ids().any(|id| is_range(&id)),
            interval_constants: moved(&others),
            constraints,
        };
        let (text, mut changes) = (self.text.clone(), self.changes.clone());
        changes.freed.push(name.to_owned());
        Some(Self { text, changes, ..Self::new(expanded, self.warnings.clone()) })
    }

    pub(crate) fn name_of_constant(&self, node: NodeId) -> Option<&str> {
        self.expanded.interval_constants.iter().find(|it| it.1 == node).map(|it| &*it.0)
    }
}
