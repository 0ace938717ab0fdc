//! The ends of an interval expression such as `2*[1, pi]`, as exact expressions themselves.
//!
//! A domain must be rounded inward as well as outward, at any precision, so no enclosure will do.

use super::builder::{Builder, Nature, Range, Scalar, Term};
use super::rough::Rough;
use crate::function::graph::{Node, NodeId};
use crate::function::{Binary, Unary};
use crate::interval::{F64, Interval};
use crate::model::error::{ErrorKind, Fault};

impl Builder {
    /// The ends of a constant, by the rules of interval arithmetic. `what` names it in an error.
    pub(super) fn range(&mut self, scalar: Scalar, what: &str) -> Result<Range, Fault> {
        let root = match (self.nature(scalar), scalar) {
            (Nature::Varying, _) => {
                let cause = format!("{what} must be constant, but depends on a variable");
                return Err(self.fault(ErrorKind::Value, cause));
            }
            (Nature::Number, _) => return Ok([Some(scalar); 2]),
            (_, Scalar::Term(Term::Built(id))) => id,
            _ => return Ok([Some(Scalar::Term(Term::Counted(Nature::Number))); 2]),
        };
        let parts = self.parts(root, |id| {
            self.nature(Scalar::built(id)) == Nature::Uncertain && !self.ranges.contains_key(&id)
        });
        for id in parts {
            let range = self.range_from_operands(id).ok_or_else(|| {
                let cause = format!("cannot find the exact ends of {what}");
                self.fault(ErrorKind::Unsupported, cause).fix("write it as `[lower, upper]`")
            })?;
            self.ranges.insert(id, range);
        }
        Ok(self.ranges[&root])
    }

    fn known_range(&self, id: NodeId) -> Range {
        self.ranges.get(&id).copied().unwrap_or([Some(Scalar::built(id)); 2])
    }

    fn range_from_operands(&mut self, id: NodeId) -> Option<Range> {
        let Rough { defined, .. } = self.enclose(Scalar::built(id))?;
        match self.graph().node(id) {
            Node::Between { lo, hi, .. } => Some([lo, hi].map(|end| end.map(Scalar::built))),
            Node::Unary(operation, a) if defined => {
                self.unary_range(operation, self.known_range(a))
            }
            Node::Binary(operation, a, b) if defined => self.binary_range(operation, a, b),
            _ => None,
        }
    }

    fn unary_range(&mut self, operation: Unary, [lo, hi]: Range) -> Option<Range> {
        use Unary::*;
        let ends = match operation {
            Neg => return Some([hi, lo].map(|end| Some(self.unary(Neg, end?)))),
            Acos => [hi?, lo?],
            // Defined, so on one side of the pole, where it is monotone.
            Powi(..=0) => {
                let [a, b] = [lo?, hi?].map(|end| self.unary(operation, end));
                return Some([Binary::Min, Binary::Max].map(|end| Some(self.binary(end, a, b))));
            }
            Powi(1..) | Abs | Cosh if !matches!(operation, Powi(n) if n % 2 == 1) => {
                let [minus_hi, minus_lo] = [hi?, lo?].map(|end| self.unary(Neg, end));
                let nearest = self.binary(Binary::Max, lo?, minus_hi);
                let farthest = self.binary(Binary::Max, hi?, minus_lo);
                [self.binary(Binary::Max, nearest, Scalar::ZERO), farthest]
            }
            Powi(1..) | Sign | Floor | Ceil | Sqrt | Exp | Ln | Asin | Atan => [lo?, hi?],
            Sinh | Tanh | Asinh | Acosh | Atanh => [lo?, hi?],
            _ => return None,
        };
        Some(ends.map(|end| Some(self.unary(operation, end))))
    }

    fn binary_range(&mut self, operation: Binary, a: NodeId, b: NodeId) -> Option<Range> {
        use Binary::*;
        let ([a_lo, a_hi], [b_lo, b_hi]) = (self.known_range(a), self.known_range(b));
        let sign = |id: NodeId| {
            let values: F64 = self.rough[id.index()].values;
            let number = self.nature(Scalar::built(id)) == Nature::Number;
            (number && !values.contains_zero()).then(|| values.is_positive())
        };
        let pairs = match (operation, sign(a), sign(b)) {
            (Add, ..) | (Mul, Some(true), _) | (Mul | Div, _, Some(true)) => {
                [(a_lo, b_lo), (a_hi, b_hi)]
            }
            (Sub, ..) | (Mul, Some(false), _) => [(a_lo, b_hi), (a_hi, b_lo)],
            (Mul | Div, _, Some(false)) => [(a_hi, b_lo), (a_lo, b_hi)],
            (Atan2, ..) => return None,
            // Where defined, each of these is monotone in each operand, so a corner gives each end.
            (Mul | Div | Pow | Min | Max, ..) => {
                let corners = [(a_lo?, b_lo?), (a_lo?, b_hi?), (a_hi?, b_lo?), (a_hi?, b_hi?)];
                let values = corners.map(|(a, b)| self.binary(operation, a, b));
                return Some(
                    [Min, Max].map(|end| values.into_iter().reduce(|a, b| self.binary(end, a, b))),
                );
            }
        };
        Some(pairs.map(|(a, b)| Some(self.binary(operation, a?, b?))))
    }
}
