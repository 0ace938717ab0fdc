//! Questions about an expression's value that the reader must settle, answered by enclosures.

use super::builder::{Builder, Nature, Scalar, Symbolic};
use super::ratio::Ratio;
use crate::function::graph::{Node, NodeId};
use crate::function::{Arithmetic, Binary, Regularity, Unary, rules};
use crate::halt::poll;
use crate::interval::{Decimal, F64, Interval};
use crate::model::error::{ErrorKind, Fault, WarningKind};

/// Far enough inside `i32` that derivatives can step an exponent down.
const EXPONENT_LIMIT: u64 = 1_000_000_000;

/// An expression's values over the domains of the variables.
#[derive(Clone, Copy)]
pub(super) struct Enclosure {
    pub(super) values: F64,
    /// Whether it is proved to be defined all over them.
    pub(super) defined: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Integers {
    Zero,
    All,
}

impl Builder {
    /// `None` if this pass does not build it. Each node is enclosed once, when first needed.
    pub(super) fn enclose(&mut self, scalar: Scalar) -> Option<Enclosure> {
        let id = match scalar {
            Scalar::Exact(ratio) => {
                let (a, b) = ratio.parts();
                let [a, b] = [a, b].map(|integer| match i32::try_from(integer) {
                    Ok(small) => F64::from_f64(small.into()),
                    Err(_) => F64::from_decimal(&integer.into()),
                });
                return Some(Enclosure { values: a / b, defined: true });
            }
            Scalar::Symbolic(Symbolic::Built(id)) => id,
            Scalar::Symbolic(Symbolic::Valued(index)) => {
                return Some(Enclosure { values: self.values[index as usize], defined: true });
            }
            Scalar::Symbolic(Symbolic::Counted(_) | Symbolic::Complex(_)) => return None,
        };
        while self.enclosures.len() <= id.index() {
            poll(1);
            self.enclosures.push(self.enclose_node(self.graph().nodes()[self.enclosures.len()]));
        }
        Some(self.enclosures[id.index()])
    }

    fn enclose_node(&self, node: Node) -> Enclosure {
        let of = |id: NodeId| Some(&self.enclosures[id.index()].values);
        if let Node::Variable(index) = node {
            let [lo, hi] = self.model.bounds[index as usize];
            return Enclosure {
                values: rules::between(lo.and_then(of), hi.and_then(of)),
                defined: true,
            };
        }
        let value = self.graph().value(node, &Arithmetic::elementary(), of);
        let (values, defined) = value.expect("operands come first");
        let operands_defined = node.operands().all(|id| self.enclosures[id.index()].defined);
        Enclosure { values, defined: defined && operands_defined }
    }

    /// Its value, if it is a constant that is proved to be an integer.
    #[inline]
    pub(super) fn as_integer(&mut self, scalar: Scalar) -> Option<i64> {
        match scalar {
            Scalar::Exact(ratio) => ratio.integer(),
            _ if self.nature(scalar) == Nature::Varying => None,
            _ => {
                let Enclosure { values, defined } = self.enclose(scalar)?;
                let value = values.to_f64s().0;
                let whole = value.fract() == 0.0 && value.abs() < i64::MAX as f64;
                (defined && values.is_point() && whole).then_some(value as i64)
            }
        }
    }

    /// `what` names the integer's job in an error.
    #[inline]
    pub(super) fn integer(&mut self, scalar: Scalar, what: &str) -> Result<i64, Fault> {
        self.as_integer(scalar).ok_or_else(|| {
            let found = match (scalar, self.nature(scalar)) {
                (Scalar::Exact(ratio), _) => format!("is {ratio}"),
                (_, Nature::Varying) => "depends on a variable".into(),
                _ => "is too large, or is not proved to be one".into(),
            };
            self.fault(ErrorKind::Value, format!("{what} must be a constant integer, but {found}"))
        })
    }

    /// The number as it is written, if it is one, or one with a minus.
    fn literal(&self, scalar: Scalar) -> Option<Decimal> {
        let number = |id| match self.graph().node(id) {
            // Longer ones are left to their enclosures, so that no comparison is slow.
            Node::Number(index) => {
                Some(self.graph().literal(index)).filter(|d| d.digits().len() <= 1000).cloned()
            }
            _ => None,
        };
        match scalar {
            Scalar::Exact(ratio) => ratio.to_decimal(),
            Scalar::Symbolic(Symbolic::Built(id)) => match self.graph().node(id) {
                Node::Unary(Unary::Neg, a) => number(a).map(Decimal::negated),
                _ => number(id),
            },
            Scalar::Symbolic(_) => None,
        }
    }

    /// Whether `a > b` is proved.
    pub(super) fn exceeds(&mut self, a: Scalar, b: Scalar) -> bool {
        if let (Scalar::Exact(a), Scalar::Exact(b)) = (a, b) {
            return a > b;
        }
        if let (Some(a), Some(b)) = (self.literal(a), self.literal(b)) {
            return a > b;
        }
        let both = self.enclose(a).zip(self.enclose(b));
        both.is_some_and(|(a, b)| (a.values - b.values).is_positive())
    }

    /// Whether it is proved to have no value.
    pub(super) fn is_undefined(&mut self, scalar: Scalar) -> bool {
        self.both_parts(scalar).into_iter().any(|part| {
            matches!(part, Scalar::Symbolic(_))
                && self.enclose(part).is_some_and(|enclosure| enclosure.values.is_empty())
        })
    }

    pub(super) fn power(&mut self, base: Scalar, exponent: Scalar) -> Result<Scalar, Fault> {
        let (base, exponent) = match self.both_parts(exponent) {
            [real, Scalar::ZERO] if exponent.is_complex() => (self.promoted(base), real),
            _ if exponent.is_complex() => return Ok(self.binary(Binary::Pow, base, exponent)),
            _ => (base, exponent),
        };
        let integer = self.as_integer(exponent);
        if let Some(integer) = integer.filter(|n| n.unsigned_abs() <= EXPONENT_LIMIT) {
            return Ok(self.unary(Unary::Powi(integer as i32), base));
        }
        let (negative, zero) = match base {
            Scalar::Exact(ratio) => (ratio < Ratio::whole(0), false),
            _ if base.is_complex() => (false, true),
            _ => self.enclose(base).map_or((false, false), |Enclosure { values, .. }| {
                (!values.is_subset(&F64::nonnegative()), values.contains_zero())
            }),
        };
        // A real power would lose the solutions at a negative base, or at 0^0.
        let telling = if negative { Integers::All } else { Integers::Zero };
        if (negative || zero || base == Scalar::ZERO) && self.may_be_among(exponent, telling) {
            let (cause, fix) = match integer {
                Some(_) => ("an integer exponent must be a billion at most", "split the power"),
                None => (
                    "this exponent may be an integer, which would decide where the power is defined",
                    "write the integer; or, for a real power, `exp(b*ln(a))`",
                ),
            };
            return Err(self.fault(ErrorKind::Value, cause).fix(fix));
        }
        if negative && self.choices.depth == 0 {
            self.warnings.add(WarningKind::NegativeBase, self.at, || {
                let cause = "the base may be negative, where this power is undefined, since its \
                             exponent is not a constant integer";
                let fix = "narrow the domain; or, write `cbrt(x)`, or `sign(x)*abs(x)^(1/5)`";
                (cause.into(), fix.into())
            });
        }
        Ok(self.binary(Binary::Pow, base, exponent))
    }

    /// Whether it is one number, which may be one of these.
    fn may_be_among(&mut self, scalar: Scalar, integers: Integers) -> bool {
        let any = integers == Integers::All;
        if self.nature(scalar) != Nature::Number {
            return false;
        }
        if let Scalar::Exact(ratio) = scalar {
            return any && ratio.integer().is_some();
        }
        if let Some(decimal) = self.literal(scalar) {
            return any && decimal.exponent() >= 0;
        }
        self.enclose(scalar).is_some_and(|Enclosure { values, .. }| {
            values.contains_zero() || (any && values.floor().overlaps(&values))
        })
    }
}

/// The values, and whether the operation is defined on all of `a`.
pub(super) fn unary(operation: Unary, a: F64) -> (F64, bool) {
    let values = Arithmetic::elementary().unary(operation, &a);
    (values, operation.regularity(&a, &values) != Regularity::Partial)
}

pub(super) fn binary(operation: Binary, a: F64, b: F64) -> (F64, bool) {
    let values = Arithmetic::elementary().binary(operation, &a, &b);
    (values, operation.regularity(&a, &b, &values) != Regularity::Partial)
}
