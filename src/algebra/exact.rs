//! Numbers that are known exactly, and the functions whose values at them are.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::ops::{Abs, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::expansion::{Expansion, Meaning};
use super::polynomial::Polynomial;
use super::rational::{self, Rational, enclose, is_negative, outer_bounds};
use crate::function::WrittenBound;
use crate::function::graph::{Constraints, Node};
use crate::function::operation::{Arithmetic, Binary, Unary};
use crate::interval::{Decimal, Interval};

/// A rational number, or such a multiple of π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExactNumber {
    pub(super) ratio: Rational,
    pub(super) times_pi: bool,
}

impl ExactNumber {
    fn rational(ratio: Rational) -> Self {
        Self { ratio, times_pi: false }
    }

    /// The simplest number in `side`, if that is too simple to be there by chance. A guess.
    pub(crate) fn simplest_in<I: Interval>(side: &I, arithmetic: &Arithmetic<I>) -> Option<Self> {
        let turns = Some(side.over(&arithmetic.pi()))
            .filter(I::is_bounded)
            .and_then(|it| simplest_fraction(&it));
        let turns = turns
            .filter(|it| *it.denominator() <= UBig::from(12u8))
            .map(|ratio| Self { ratio, times_pi: true });
        [simplest_fraction(side).map(Self::rational), turns]
            .into_iter()
            .flatten()
            .min_by_key(|it| it.ratio.denominator().clone())
    }

    pub(crate) fn of_bound(bound: &WrittenBound) -> Option<Self> {
        let (source, node) = match bound {
            WrittenBound::Float(x) => {
                return rational::from_decimal(&Decimal::shortest(*x)?).map(Self::rational);
            }
            WrittenBound::Node(source, node) => (source, *node),
        };
        if let Node::Number(index) = source.graph.node(node) {
            return rational::from_decimal(source.graph.literal(index)).map(Self::rational);
        }
        let alone = Constraints {
            graph: source.graph.clone(),
            equations: vec![node],
            ..Constraints::default()
        };
        let expansion =
            Expansion::new(&Arc::new(Constraints { variables: source.variables, ..alone }))?;
        // An atom that cancels may be undefined.
        let atoms = &expansion.atoms[source.variables..];
        atoms.iter().all(|it| it.meaning == Meaning::Leaf(Node::Pi)).then_some(())?;
        expansion.as_exact(&expansion.equations[0])
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.ratio.is_zero()
    }

    pub(crate) fn enclosure<I: Interval>(&self, arithmetic: &Arithmetic<I>) -> I {
        if self.times_pi {
            enclose::<I>(&self.ratio) * arithmetic.pi()
        } else {
            enclose(&self.ratio)
        }
    }

    /// `None` if only one of them has π.
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        (self.times_pi == other.times_pi).then(|| self.ratio.cmp(&other.ratio))
    }
}

fn simplest_fraction<I: Interval>(side: &I) -> Option<Rational> {
    if side.contains_zero() {
        return Some(Rational::ZERO);
    }
    let [lo, hi] = outer_bounds(side);
    let (lo, hi) = lo.zip(hi)?;
    let margin = (&hi - &lo) / Rational::from(8);
    let simplest = Rational::simplest_in(lo - &margin, hi + &margin);
    let chance = margin * Rational::from(simplest.denominator().sqr() << 8);
    (chance < Rational::ONE).then_some(simplest)
}

/// What an operation is at exact operands.
pub(super) enum Folded {
    Is(Polynomial),
    Undefined,
    Unknown,
}

impl From<Option<Rational>> for Folded {
    fn from(value: Option<Rational>) -> Self {
        value.map_or(Self::Unknown, |it| Self::Is(Polynomial::constant(it)))
    }
}

impl Expansion {
    fn as_exact(&self, u: &Polynomial) -> Option<ExactNumber> {
        let times_pi = || {
            let (ratio, pi) = (u.leading()?.1.clone(), self.find(&Meaning::Leaf(Node::Pi))?);
            (*u == Polynomial::atom(pi, ratio.clone()))
                .then_some(ExactNumber { ratio, times_pi: true })
        };
        u.as_constant().map(ExactNumber::rational).or_else(times_pi)
    }

    pub(super) fn folded(&self, node: Node, operands: &[Polynomial]) -> Folded {
        let Some(ExactNumber { ratio, times_pi }) = operands.first().and_then(|u| self.as_exact(u))
        else {
            return Folded::Unknown;
        };
        match (node, operands) {
            (Node::Unary(operation, _), _) if times_pi => at_turns(operation, ratio).into(),
            _ if times_pi => Folded::Unknown,
            (Node::Unary(operation, _), _) => unary(operation, ratio),
            (Node::Binary(operation, ..), [_, v]) => {
                v.as_constant().map_or(Folded::Unknown, |v| binary(operation, ratio, v))
            }
            (Node::Select(..), [_, low, high]) => {
                Folded::Is(if ratio > Rational::ZERO { high } else { low }.clone())
            }
            _ => Folded::Unknown,
        }
    }
}

fn unary(operation: Unary, u: Rational) -> Folded {
    use Unary::*;
    Folded::from(match operation {
        Sqrt | Ln | Log10 | XLogX if is_negative(&u) => return Folded::Undefined,
        Ln | Log10 | Powi(..0) if u.is_zero() => return Folded::Undefined,
        Abs => Some(u.abs()),
        Sign => Some(u.signum()),
        Floor => Some(u.floor().into()),
        Ceil => Some(u.ceil().into()),
        Sqrt => square_root(&u),
        Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Cbrt | XLogX if u.is_zero() => {
            Some(u)
        }
        Cos | Cosh | Exp if u.is_zero() => Some(Rational::ONE),
        Ln | Log10 | Acos | Acosh | XLogX if u.is_one() => Some(Rational::ZERO),
        _ => None,
    })
}

fn binary(operation: Binary, u: Rational, v: Rational) -> Folded {
    Folded::from(match operation {
        Binary::Min => Some(u.min(v)),
        Binary::Max => Some(u.max(v)),
        Binary::Hypot => square_root(&(u.sqr() + v.sqr())),
        Binary::Atan2 if u.is_zero() && v.is_zero() => return Folded::Undefined,
        Binary::Atan2 if u.is_zero() && !is_negative(&v) => Some(u),
        Binary::Pow if is_negative(&u) || (u.is_zero() && v <= Rational::ZERO) => {
            return Folded::Undefined;
        }
        Binary::Pow if u.is_zero() || u.is_one() => Some(u),
        Binary::Pow => {
            let halves = Some(v * Rational::from(2)).filter(Rational::is_int);
            let halves = halves.and_then(|it| i8::try_from(it.numerator()).ok());
            halves.filter(|_| rational::words(&u) < 16).and_then(|it| match it % 2 {
                0 => Some(u.pow((it / 2).into())),
                _ => Some(square_root(&u)?.pow(it.into())),
            })
        }
        _ => None,
    })
}

/// At `half_turns·π`.
fn at_turns(operation: Unary, half_turns: Rational) -> Option<Rational> {
    let ahead = match operation {
        Unary::Sin => 0,
        Unary::Cos => 3,
        Unary::Tan => return half_turns.is_int().then_some(Rational::ZERO),
        _ => return None,
    };
    let sixths = Some(half_turns * Rational::from(6)).filter(Rational::is_int)?;
    let sixths = (i8::try_from(sixths.numerator() % IBig::from(12)).ok()? + ahead).rem_euclid(12);
    let halves = [Some(0), Some(1), None, Some(2), None, Some(1)][sixths as usize % 6]?;
    Some(Rational::from_parts(
        IBig::from(if sixths < 6 { halves } else { -halves }),
        UBig::from(2u8),
    ))
}

/// For a number that is not negative.
fn square_root(u: &Rational) -> Option<Rational> {
    let root =
        Rational::from_parts(u.numerator().unsigned_abs().sqrt().into(), u.denominator().sqrt());
    (root.sqr() == *u).then_some(root)
}
