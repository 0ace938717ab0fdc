//! Inequalities, and the operations that the reader of models does for a closure too.

use crate::function::expr::Expr;
use crate::function::graph::Relation;
use crate::function::recording::make;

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
        make(operands, |recording, operands| recording.graph.branch(operands, &|_| false).0)
    }
}

impl Expr {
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
