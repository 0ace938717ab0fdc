//! The ends of an interval expression such as `2*[1, pi]`, as exact expressions themselves.
//!
//! A domain must be rounded inward as well as outward, at any precision, so no enclosure will do.
//! And the range `[0, c]` ends at the unknown `c`: only its hull ends at the greatest `c`.

use hashbrown::{HashMap, HashSet};

use super::builder::{Builder, Nature, Range, Scalar, Symbolic};
use super::enclosure::Enclosure;
use crate::function::graph::{Node, NodeId};
use crate::function::operation::{Binary, Trend, Unary};
use crate::interval::{F64, Interval};
use crate::model::error::{ErrorKind, Fault};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ends {
    /// Numbers, around every value that the expression can take.
    Outer,
    /// As written, so that they may hold interval constants.
    Written,
}

#[derive(Default)]
pub(super) struct Ranges {
    /// Those found so far, for each kind of [`Ends`].
    known: [HashMap<NodeId, Range>; 2],
    /// The intervals whose ends, as written, are not their outer ones.
    uncertain: HashMap<NodeId, Range>,
    /// The nodes before this one belong to what has a name.
    pub(super) named: usize,
    /// The expressions that hold an interval which has no name.
    unnamed: HashSet<NodeId>,
}

impl Builder {
    /// A new interval constant, independent of every other.
    pub(super) fn between(&mut self, written: Range) -> Result<Scalar, Fault> {
        let outer = self.hull(written)?;
        let scalar = self.unknown(outer);
        self.model.has_interval_constants |=
            !self.is_showing && self.nature(scalar) == Nature::Uncertain;
        if let (Scalar::Symbolic(Symbolic::Built(id)), true) = (scalar, outer != written) {
            self.ranges.uncertain.insert(id, written);
        }
        Ok(scalar)
    }

    /// The outer ends of a range.
    pub(super) fn hull(&mut self, mut range: Range) -> Result<Range, Fault> {
        for side in [1, 0] {
            if let Some(end) = range[side] {
                range[side] = self.range(end, Ends::Outer, "an end of an interval")?[side];
            }
        }
        Ok(range)
    }

    /// The ends of a constant, by the rules of interval arithmetic. `what` names it in an error.
    pub(super) fn range(&mut self, scalar: Scalar, ends: Ends, what: &str) -> Result<Range, Fault> {
        let root = match (self.nature(scalar), self.real(scalar, what)?) {
            (Nature::Varying, _) => {
                let cause = format!("{what} must be constant, but depends on a variable");
                return Err(self.fault(ErrorKind::Value, cause));
            }
            (Nature::Number, _) => return Ok([Some(scalar); 2]),
            (_, Scalar::Symbolic(Symbolic::Built(id))) => id,
            _ => return Ok([Some(Scalar::Symbolic(Symbolic::Counted(Nature::Number))); 2]),
        };
        let parts = self.parts(root, |id| {
            self.nature(Scalar::built(id)) == Nature::Uncertain
                && !self.ranges.known[ends as usize].contains_key(&id)
        });
        for id in parts {
            let range = self.range_from_operands(id, ends).ok_or_else(|| {
                let cause = format!("cannot find the exact ends of {what}");
                self.fault(ErrorKind::Unsupported, cause).fix("write it as `[lower, upper]`")
            })?;
            self.ranges.known[ends as usize].insert(id, range);
        }
        Ok(self.ranges.known[ends as usize][&root])
    }

    fn range_from_operands(&mut self, id: NodeId, ends: Ends) -> Option<Range> {
        let Enclosure { defined, .. } = self.enclose(Scalar::built(id))?;
        let (node, ranges) = (self.graph().node(id), &mut self.ranges);
        let is_unnamed = ends == Ends::Written
            && match node {
                Node::Between { .. } => id.index() >= ranges.named,
                _ => node.operands().any(|operand| ranges.unnamed.contains(&operand)),
            };
        ranges.unnamed.extend(is_unnamed.then_some(id));
        // In `c + [-1, 1]`, the constant is one number, which moves the interval.
        let of = |id: NodeId| match ranges.known[ends as usize].get(&id) {
            Some(&range) if !is_unnamed || ranges.unnamed.contains(&id) => range,
            _ => [Some(Scalar::built(id)); 2],
        };
        match node {
            Node::Between { lo, hi, .. } => {
                let written = ranges.uncertain.get(&id).filter(|_| ends == Ends::Written);
                Some(written.copied().unwrap_or([lo, hi].map(|end| end.map(Scalar::built))))
            }
            Node::Unary(operation, a) if defined => {
                let range = of(a);
                self.unary_range(operation, range)
            }
            Node::Binary(operation, a, b) if defined => {
                let ranges = [of(a), of(b)];
                self.binary_range(operation, [a, b], ranges)
            }
            _ => None,
        }
    }

    fn unary_range(&mut self, operation: Unary, [lo, hi]: Range) -> Option<Range> {
        use Unary::{Neg, Powi};
        let ends = match (operation, operation.trend()) {
            (Neg, _) => return Some([hi, lo].map(|end| Some(self.unary(Neg, end?)))),
            // Defined, so on one side of the pole, where it is monotone.
            (Powi(..=0), _) => {
                let [a, b] = [lo?, hi?].map(|end| self.unary(operation, end));
                return Some([Binary::Min, Binary::Max].map(|end| Some(self.binary(end, a, b))));
            }
            (_, Trend::Rising) => [lo?, hi?],
            (_, Trend::Falling) => [hi?, lo?],
            (_, Trend::Valley) => {
                let [minus_hi, minus_lo] = [hi?, lo?].map(|end| self.unary(Neg, end));
                let nearest = self.binary(Binary::Max, lo?, minus_hi);
                let farthest = self.binary(Binary::Max, hi?, minus_lo);
                [self.binary(Binary::Max, nearest, Scalar::ZERO), farthest]
            }
            (_, Trend::Other) => return None,
        };
        Some(ends.map(|end| Some(self.unary(operation, end))))
    }

    fn binary_range(
        &mut self,
        operation: Binary,
        [a, b]: [NodeId; 2],
        [[a_lo, a_hi], [b_lo, b_hi]]: [Range; 2],
    ) -> Option<Range> {
        use Binary::*;
        let sign = |id: NodeId| {
            let values: F64 = self.enclosures[id.index()].values;
            let number = self.nature(Scalar::built(id)) == Nature::Number;
            (number && !values.contains_zero()).then(|| values.is_positive())
        };
        let pairs = match (operation, sign(a), sign(b)) {
            (Add, ..) | (Mul, Some(true), _) | (Mul | Div, _, Some(true)) => {
                [(a_lo, b_lo), (a_hi, b_hi)]
            }
            (Sub, ..) | (Mul, Some(false), _) => [(a_lo, b_hi), (a_hi, b_lo)],
            (Mul | Div, _, Some(false)) => [(a_hi, b_lo), (a_lo, b_hi)],
            // Where defined, each of these is monotone in each operand, so a corner gives each end.
            (Mul | Div | Pow | Min | Max, ..) => {
                let corners = [(a_lo?, b_lo?), (a_lo?, b_hi?), (a_hi?, b_lo?), (a_hi?, b_hi?)];
                let values = corners.map(|(a, b)| self.binary(operation, a, b));
                return Some(
                    [Min, Max].map(|end| values.into_iter().reduce(|a, b| self.binary(end, a, b))),
                );
            }
            _ => return None,
        };
        Some(pairs.map(|(a, b)| Some(self.binary(operation, a?, b?))))
    }
}
