//! `diff`: the derivative of an expression, as an expression.

use hashbrown::HashMap;

use super::builder::{Builder, Scalar, Term};
use super::rough;
use crate::function::Binary::{self, Add, Div, Mul, Sub};
use crate::function::Unary;
use crate::function::graph::{Node, NodeId};
use crate::interval::{F64, Interval};
use crate::model::Limit;
use crate::model::error::{ErrorKind, Fault};

/// A counting pass cannot see what `diff` costs, so it gets a limit that is quick to reach.
const MOST_DIFFERENTIATED: u64 = 1_000_000;

impl Builder {
    /// The derivative of `y` by `x`, which is a variable or an argument of the current function.
    pub(super) fn derivative(&mut self, y: Scalar, x: Scalar) -> Result<Scalar, Fault> {
        let by = match x {
            Scalar::Term(Term::Counted(_)) => None,
            Scalar::Term(Term::Built(id))
                if matches!(self.graph().node(id), Node::Variable(_))
                    || self.aliases.contains(&id) =>
            {
                Some(id)
            }
            _ => {
                let cause = "`diff` differentiates by variables, or by the arguments of a function";
                return Err(self.fault(ErrorKind::Value, cause));
            }
        };
        let root = match y {
            Scalar::Exact(_) => return Ok(Scalar::ZERO),
            Scalar::Term(Term::Counted(_)) => return Ok(y),
            Scalar::Term(Term::Built(id)) => id,
        };
        let parts = self.parts(root, |_| true);
        self.differentiated += parts.len() as u64;
        if self.differentiated > MOST_DIFFERENTIATED {
            let cause = "`diff` is past its limit of a million operations to differentiate";
            return Err(self.fault(ErrorKind::Limit(Limit::Operations), cause));
        }

        let (mut slopes, mut total) = (HashMap::new(), true);
        for id in parts {
            let node = self.graph().node(id);
            total &= self.is_total(node);
            let of = |id| slopes.get(&id).copied().unwrap_or(Scalar::ZERO);
            let slope = match node {
                _ if Some(id) == by => Scalar::ONE,
                _ if node.operands().all(|id| of(id) == Scalar::ZERO) => continue,
                Node::Unary(operation, a) => {
                    let outer = self.unary_slope(operation, Scalar::built(a), Scalar::built(id))?;
                    self.product(outer, of(a))
                }
                Node::Binary(operation, a, b) => {
                    self.binary_slope(operation, [a, b, id], [of(a), of(b)])
                }
                Node::Select(a, b, c) => self.select(Scalar::built(a), of(b), of(c)),
                _ => continue,
            };
            slopes.insert(id, slope);
        }
        let slope = slopes.get(&root).copied().unwrap_or(Scalar::ZERO);
        if total {
            return Ok(slope);
        }
        // Adding `0*y` keeps the derivative of `ln(x)` undefined where `ln(x)` is.
        let hole = self.binary(Mul, Scalar::ZERO, y);
        Ok(self.binary(Add, slope, hole))
    }

    /// Whether the node is defined wherever its operands are.
    fn is_total(&self, node: Node) -> bool {
        match node {
            Node::Unary(operation, _) => rough::unary(operation, F64::entire()).1,
            Node::Binary(Div, _, b) => match self.graph().node(b) {
                Node::Number(index) => !self.graph().literal(index).digits().is_empty(),
                _ => false,
            },
            Node::Binary(operation, ..) => rough::binary(operation, F64::entire(), F64::entire()).1,
            _ => true,
        }
    }

    fn product(&mut self, a: Scalar, b: Scalar) -> Scalar {
        match (a, b) {
            (Scalar::ZERO, _) | (_, Scalar::ONE) => a,
            (_, Scalar::ZERO) | (Scalar::ONE, _) => b,
            _ => self.binary(Mul, a, b),
        }
    }

    fn sum(&mut self, a: Scalar, b: Scalar) -> Scalar {
        match (a, b) {
            (_, Scalar::ZERO) => a,
            (Scalar::ZERO, _) => b,
            _ => self.binary(Add, a, b),
        }
    }

    /// `first ± x²`.
    fn with_square(&mut self, first: i64, operation: Binary, x: Scalar) -> Scalar {
        let square = self.unary(Unary::Powi(2), x);
        self.binary(operation, Scalar::whole(first), square)
    }

    /// The derivative of `y = operation(x)`.
    fn unary_slope(&mut self, operation: Unary, x: Scalar, y: Scalar) -> Result<Scalar, Fault> {
        use Unary::*;
        let mut over_root = |sign, first, operation| {
            let radicand = self.with_square(first, operation, x);
            let root = self.unary(Sqrt, radicand);
            self.binary(Div, Scalar::whole(sign), root)
        };
        Ok(match operation {
            Asin => over_root(1, 1, Sub),
            Acos => over_root(-1, 1, Sub),
            Asinh => over_root(1, 1, Add),
            Acosh => over_root(1, -1, Add),
            Neg => Scalar::whole(-1),
            Abs => self.unary(Sign, x),
            Sign | Floor | Ceil => {
                let cause = "`diff` cannot differentiate `sign`, `floor` or `ceil`, which jump";
                return Err(self.fault(ErrorKind::Unsupported, cause));
            }
            Powi(n @ (0 | 1)) => Scalar::whole(n.into()),
            Powi(n) => {
                let lower = if n == 2 { x } else { self.unary(Powi(n - 1), x) };
                self.binary(Mul, Scalar::whole(n.into()), lower)
            }
            Sqrt => {
                let twice = self.binary(Mul, Scalar::whole(2), y);
                self.binary(Div, Scalar::ONE, twice)
            }
            Exp => y,
            Ln => self.binary(Div, Scalar::ONE, x),
            Sin => self.unary(Cos, x),
            Cos => {
                let sine = self.unary(Sin, x);
                self.unary(Neg, sine)
            }
            Tan => self.with_square(1, Add, y),
            Sinh => self.unary(Cosh, x),
            Cosh => self.unary(Sinh, x),
            Tanh => self.with_square(1, Sub, y),
            Atan | Atanh => {
                let divisor = self.with_square(1, if operation == Atan { Add } else { Sub }, x);
                self.binary(Div, Scalar::ONE, divisor)
            }
        })
    }

    /// The derivative of `y = operation(a, b)`, from those of `a` and `b`.
    fn binary_slope(
        &mut self,
        operation: Binary,
        ids: [NodeId; 3],
        [da, db]: [Scalar; 2],
    ) -> Scalar {
        let [a, b, y] = ids.map(Scalar::built);
        match operation {
            Add => self.sum(da, db),
            Sub => self.difference(da, db),
            Mul => {
                let (left, right) = (self.product(da, b), self.product(a, db));
                self.sum(left, right)
            }
            Div => {
                let right = self.product(y, db);
                let numerator = self.difference(da, right);
                self.binary(Div, numerator, b)
            }
            Binary::Min | Binary::Max => {
                let excess = self.binary(Sub, a, b);
                let [low, high] = if operation == Binary::Min { [da, db] } else { [db, da] };
                self.select(excess, low, high)
            }
            Binary::Pow => {
                let (less, logarithm) =
                    (self.binary(Sub, b, Scalar::ONE), self.unary(Unary::Ln, a));
                let lower = self.binary(Binary::Pow, a, less);
                let (by_a, by_b) = (self.product(b, lower), self.product(y, logarithm));
                let (left, right) = (self.product(by_a, da), self.product(by_b, db));
                self.sum(left, right)
            }
            Binary::Atan2 => {
                let (left, right) = (self.product(b, da), self.product(a, db));
                let [a2, b2] = [a, b].map(|side| self.unary(Unary::Powi(2), side));
                let (numerator, divisor) = (self.difference(left, right), self.binary(Add, a2, b2));
                self.binary(Div, numerator, divisor)
            }
        }
    }
}
