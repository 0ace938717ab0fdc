//! Intervals of exact rationals: a number type of one's own, neither `Copy` nor transcendental.
//!
//! `cargo test --example rationals --features proptest` puts it through the conformance suite.

use std::ops::{Add, Div, Mul, Neg, Sub};

use boxwise::interval::Interval;
use boxwise::{Error, Real, Solutions, Solver, System};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Arithmetic is exact on fractions up to this length. Without a limit, each step of an iteration
/// would multiply their length, and no search would end.
const LONGEST_BITS: u64 = 256;

/// The variants are in the order that the derived comparison needs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Bound {
    MinusInfinity,
    Finite(BigRational),
    Infinity,
}

use Bound::{Finite, Infinity, MinusInfinity};

impl Bound {
    fn from_f64(x: f64) -> Self {
        BigRational::from_float(x).map_or(if x < 0.0 { MinusInfinity } else { Infinity }, Finite)
    }

    /// The least float that is not below it.
    fn to_f64_above(&self) -> f64 {
        let mut x = match self {
            MinusInfinity => f64::NEG_INFINITY,
            Finite(x) => x.to_f64().unwrap_or(f64::INFINITY),
            Infinity => f64::INFINITY,
        };
        while Self::from_f64(x) < *self {
            x = x.next_up();
        }
        x
    }

    /// Itself, or a shorter fraction just above it once it has grown too long.
    fn shortened_upward(self) -> Self {
        match self {
            Finite(x) if x.numer().bits().min(x.denom().bits()) > LONGEST_BITS => {
                let size = x.numer().bits() as i32 - x.denom().bits() as i32;
                let unit = BigRational::from_integer(2.into()).pow(size - LONGEST_BITS as i32 / 2);
                Finite((x / &unit).ceil() * unit)
            }
            short => short,
        }
    }

    fn negated(&self) -> Self {
        match self {
            MinusInfinity => Infinity,
            Finite(x) => Finite(-x),
            Infinity => MinusInfinity,
        }
    }

    /// Bounds on the same side are never opposite infinities.
    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Finite(x), Finite(y)) => Finite(x + y),
            (Finite(_), infinite) | (infinite, _) => infinite,
        }
    }

    /// An infinite bound is not a point, so zero times it is zero.
    fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Finite(x), Finite(y)) => Finite(x * y),
            (Finite(x), _) | (_, Finite(x)) if x.is_zero() => Finite(x.clone()),
            (Finite(x), infinite) | (infinite, Finite(x)) if x.is_negative() => infinite.negated(),
            (Finite(_), infinite) | (infinite, Finite(_) | Infinity) => infinite.clone(),
            (infinite, MinusInfinity) => infinite.negated(),
        }
    }

    fn reciprocal(&self) -> Self {
        Finite(if let Finite(x) = self { x.recip() } else { BigRational::zero() })
    }
}

/// The empty interval is always `[∞, -∞]`, so that the derived equality is right.
#[derive(Clone, Debug, PartialEq)]
struct Rational {
    lo: Bound,
    hi: Bound,
}

impl Rational {
    fn enclosing(lo: Bound, hi: Bound) -> Self {
        Self::new(lo.negated().shortened_upward().negated(), hi.shortened_upward())
    }
}

impl Interval for Rational {
    type Bound = Bound;

    // This only says when the solvers may stop.
    const PRECISION: u32 = 53;

    fn new(lo: Bound, hi: Bound) -> Self {
        if lo > hi || lo == Infinity || hi == MinusInfinity {
            return Self { lo: Infinity, hi: MinusInfinity };
        }
        Self { lo, hi }
    }

    fn lo(&self) -> Bound {
        self.lo.clone()
    }

    fn hi(&self) -> Bound {
        self.hi.clone()
    }

    fn is_empty(&self) -> bool {
        self.lo == Infinity
    }

    fn from_f64s(lo: f64, hi: f64) -> Self {
        Self::new(Bound::from_f64(lo), Bound::from_f64(hi))
    }

    fn to_f64s(&self) -> (f64, f64) {
        (-self.lo.negated().to_f64_above(), self.hi.to_f64_above())
    }
}

impl Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(self.hi.negated(), self.lo.negated())
    }
}

impl Add for Rational {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::empty();
        }
        Self::enclosing(self.lo.plus(other.lo), self.hi.plus(other.hi))
    }
}

impl Sub for Rational {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Rational {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::empty();
        }
        let [a, b] = [&self.lo, &self.hi].map(|x| [x.times(&other.lo), x.times(&other.hi)]);
        let mut corners = [a, b].concat();
        corners.sort();
        Self::enclosing(corners[0].clone(), corners[3].clone())
    }
}

impl Div for Rational {
    type Output = Self;

    /// The solvers never divide by an interval that holds zero.
    fn div(self, other: Self) -> Self {
        if other.is_empty() {
            return other;
        }
        self.mul(Self::new(other.hi.reciprocal(), other.lo.reciprocal()))
    }
}

impl Zero for Rational {
    fn zero() -> Self {
        Self::from_f64(0.0)
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Rational {
    fn one() -> Self {
        Self::from_f64(1.0)
    }
}

struct CircleParabola;

impl System<2, 2> for CircleParabola {
    fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
        [x.sqr() + y.sqr() - 1, x.sqr() - y]
    }
}

fn solve() -> Result<Solutions<Rational>, Error> {
    Solver::<Rational>::algebraic().solve(&CircleParabola, [-2.0..=2.0, -2.0..=2.0])
}

fn main() -> Result<(), Error> {
    for root in solve()?.roots() {
        let sides: Vec<_> = root.enclosure().iter().map(Rational::to_f64s).collect();
        println!("exactly one root in {sides:?}");
    }
    Ok(())
}

#[test]
fn both_roots_are_proved() {
    let found = solve().unwrap();
    assert!(found.undecided().is_empty() && found.pending().is_empty());
    assert_eq!(found.roots().len(), 2);
    for root in found.roots() {
        // At both roots y² + y = 1.
        let y = &root.enclosure()[1];
        assert!(Rational::one().is_subset(&y.sqr().plus(y)) && y.width_f64() < 1e-9);
    }
}

#[cfg(feature = "proptest")]
#[test]
fn rationals_obey_the_laws() {
    boxwise::conformance::check_interval::<Rational>().unwrap();
}

#[test]
fn a_giant_exponent_is_bounded_and_not_expanded() {
    let giant = Rational::from_decimal(&"1e999999999".parse().unwrap());
    assert!(giant.is_positive() && !giant.is_bounded());
}

// Added to run it as a test.
test_main!();
