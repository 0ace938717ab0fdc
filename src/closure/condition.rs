//! Inequalities, choices and derivatives in a closure.

use crate::function::expr::Expr;
use crate::function::graph::{Graph, NodeId, Relation};
use crate::function::recording::make;
use crate::model::expand::recorded::Notes;

/// An inequality between expressions. It is no `bool`, since it may hold on only a part of a box. A
/// closure returns it beside its equations, or chooses by it.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Condition {
    /// The lesser side minus the greater.
    pub(super) excess: Expr,
    pub(super) relation: Relation,
}

impl Condition {
    /// `then` where it holds, and `otherwise` where it does not. Only the one that is taken must be
    /// defined.
    pub fn choose(self, then: impl Into<Expr>, otherwise: impl Into<Expr>) -> Expr {
        let operands = match self.relation {
            Relation::BelowZero => [-self.excess, otherwise.into(), then.into()],
            _ => [self.excess, then.into(), otherwise.into()],
        };
        as_in_a_model(operands, Notes::branch)
    }
}

impl Expr {
    /// The derivative by an unknown or a [`parameter`](crate::parameter), as `diff` in a model.
    pub fn diff(self, by: Self) -> Self {
        as_in_a_model([self, by], Notes::derivative)
    }

    /// `self ≤ other`
    pub fn at_most(self, other: impl Into<Self>) -> Condition {
        Condition { excess: self - other, relation: Relation::AtMostZero }
    }

    /// `self ≥ other`
    pub fn at_least(self, other: impl Into<Self>) -> Condition {
        other.into().at_most(self)
    }

    /// `self < other`
    pub fn below(self, other: impl Into<Self>) -> Condition {
        Condition { excess: self - other, relation: Relation::BelowZero }
    }

    /// `self > other`
    pub fn above(self, other: impl Into<Self>) -> Condition {
        other.into().below(self)
    }
}

fn as_in_a_model<const N: usize>(
    operands: [Expr; N],
    operation: fn(&mut Notes, &mut Graph, [NodeId; N]) -> Result<NodeId, String>,
) -> Expr {
    make(operands, |recording, operands| {
        let notes = recording.notes.get_or_insert_with(|| Box::new(Notes::default()));
        let notes = notes.downcast_mut().expect("no other notes are kept");
        operation(notes, &mut recording.graph, operands).unwrap_or_else(|it| recording.refuse(it))
    })
}
