//! Our types pass the conformance suite, and types with one fault each do not.

use std::ops::{Add, Div, Mul, Neg, Sub};

use boxwise::conformance::{
    boxes, boxes_inside, check_elementary, intervals, intervals_with_point,
};
use boxwise::interval::{Decimal, DoubleDouble, Elementary, F64, Interval};
use num_traits::{One, Zero};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::support::on_every_kernel;

#[test]
fn f64_intervals_conform() {
    on_every_kernel(|_| check_elementary::<F64>().unwrap());
}

#[test]
fn double_double_intervals_conform() {
    check_elementary::<DoubleDouble>().unwrap();
}

#[cfg(feature = "mpfr")]
#[test]
fn mpfr_intervals_conform() {
    check_elementary::<boxwise::interval::Mp<typenum::U24>>().unwrap();
    check_elementary::<boxwise::interval::Mp<typenum::U256>>().unwrap();
}

#[cfg(feature = "inari")]
#[test]
fn inari_intervals_conform() {
    check_elementary::<boxwise::interval::Inari>().unwrap();
}

pub const SOUND: u8 = 0;
const NEAREST_SUM: u8 = 1;
const LAST_BIT_OF_QUOTIENT: u8 = 2;
const DECIMAL_THROUGH_F64: u8 = 3;
const INTERIOR_WITH_EDGE: u8 = 4;
const REVERSE_WITHOUT_GAP: u8 = 5;
const LAST_BIT_OF_EXP: u8 = 6;
const SINE_OF_ENDS: u8 = 7;
/// The default square root has only the bits of `f64`.
pub const SOUND_WITH_OWN_ROOT: u8 = 8;

/// The required methods of `I` and the defaults of the rest, with the given fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Wrapped<I, const FAULT: u8>(pub I);

/// Keeps the lower bound of a narrow result, as rounding both bounds the same way does.
fn rounded_down<I: Interval>(faulty: bool, narrow: bool, result: I) -> I {
    if faulty && narrow && result.is_bounded() { result.lower() } else { result }
}

impl<I: Interval, const FAULT: u8> Interval for Wrapped<I, FAULT> {
    type Bound = I::Bound;

    const PRECISION: u32 = I::PRECISION;

    fn new(lo: I::Bound, hi: I::Bound) -> Self {
        Self(I::new(lo, hi))
    }

    fn lo(&self) -> I::Bound {
        self.0.lo()
    }

    fn hi(&self) -> I::Bound {
        self.0.hi()
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn from_f64s(lo: f64, hi: f64) -> Self {
        Self(I::from_f64s(lo, hi))
    }

    fn to_f64s(&self) -> (f64, f64) {
        self.0.to_f64s()
    }

    fn from_decimal(decimal: &Decimal) -> Self {
        Self(match FAULT {
            DECIMAL_THROUGH_F64 => I::from_f64(decimal.to_string().parse().unwrap()),
            _ => I::from_decimal(decimal),
        })
    }

    fn is_interior(&self, other: &Self) -> bool {
        let with_edge = self.0.is_bounded() && self.0.is_subset(&other.0);
        if FAULT == INTERIOR_WITH_EDGE { with_edge } else { self.0.is_interior(&other.0) }
    }

    fn mul_rev(&self, factor: &Self, x: &Self) -> Self {
        Self(match FAULT {
            REVERSE_WITHOUT_GAP => self.0.over(&factor.0).intersect(&x.0),
            _ => self.0.mul_rev(&factor.0, &x.0),
        })
    }
}

impl<I: Elementary, const FAULT: u8> Elementary for Wrapped<I, FAULT> {
    fn pi() -> Self {
        Self(I::pi())
    }

    fn sqrt(&self) -> Self {
        if FAULT == SOUND_WITH_OWN_ROOT { Self(self.0.sqrt()) } else { self.root(2) }
    }

    fn exp(&self) -> Self {
        Self(rounded_down(FAULT == LAST_BIT_OF_EXP, self.is_point(), self.0.exp()))
    }

    fn ln(&self) -> Self {
        Self(self.0.ln())
    }

    fn sin(&self) -> Self {
        Self(match FAULT {
            SINE_OF_ENDS if self.is_bounded() => self.0.lower().sin().hull(&self.0.upper().sin()),
            _ => self.0.sin(),
        })
    }

    fn atan(&self) -> Self {
        Self(self.0.atan())
    }
}

impl<I: Interval, const FAULT: u8> Add for Wrapped<I, FAULT> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let ((a, b), (c, d)) = (self.to_f64s(), other.to_f64s());
        let nearest = FAULT == NEAREST_SUM && (a + c).is_finite() && (b + d).is_finite();
        Self(if nearest { I::from_f64s(a + c, b + d) } else { self.0 + other.0 })
    }
}

impl<I: Interval, const FAULT: u8> Sub for Wrapped<I, FAULT> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl<I: Interval, const FAULT: u8> Mul for Wrapped<I, FAULT> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl<I: Interval, const FAULT: u8> Div for Wrapped<I, FAULT> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let narrow = self.is_point() && other.is_point();
        Self(rounded_down(FAULT == LAST_BIT_OF_QUOTIENT, narrow, self.0 / other.0))
    }
}

impl<I: Interval, const FAULT: u8> Neg for Wrapped<I, FAULT> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<I: Interval, const FAULT: u8> Zero for Wrapped<I, FAULT> {
    fn zero() -> Self {
        Self(I::zero())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl<I: Interval, const FAULT: u8> One for Wrapped<I, FAULT> {
    fn one() -> Self {
        Self(I::one())
    }
}

fn assert_rejected<I: Elementary, const FAULT: u8>(methods: &[&str]) {
    let message = check_elementary::<Wrapped<I, FAULT>>().unwrap_err().to_string();
    assert!(methods.iter().any(|method| message.starts_with(&format!("`{method}`"))), "{message}");
    assert!(message.contains(", but must ") && message.contains("the input was"), "{message}");
}

#[test]
fn the_default_methods_conform() {
    check_elementary::<Wrapped<F64, SOUND>>().unwrap();
}

#[test]
fn a_type_that_rounds_to_nearest_is_rejected() {
    assert_rejected::<F64, NEAREST_SUM>(&["+"]);
}

#[test]
fn a_faulty_override_is_rejected_by_name() {
    assert_rejected::<F64, DECIMAL_THROUGH_F64>(&["from_decimal"]);
    assert_rejected::<F64, INTERIOR_WITH_EDGE>(&["is_interior"]);
    assert_rejected::<F64, REVERSE_WITHOUT_GAP>(&["mul_rev"]);
    assert_rejected::<F64, SINE_OF_ENDS>(&["sin"]);
}

#[cfg(feature = "mpfr")]
#[test]
fn an_error_in_the_last_of_256_bits_is_rejected() {
    use boxwise::interval::{Mp, U256};
    assert_rejected::<Mp<U256>, LAST_BIT_OF_QUOTIENT>(&["/", "over", "powi"]);
    assert_rejected::<Mp<U256>, LAST_BIT_OF_EXP>(&["exp"]);
}

#[test]
fn a_message_gives_the_argument_and_the_value_that_was_missed() {
    let message = check_elementary::<Wrapped<F64, SINE_OF_ENDS>>().unwrap_err().to_string();
    let number_after = |words: &str| -> f64 {
        let rest = message.split_once(words).expect(&message).1;
        rest.split([',', ' ']).next().unwrap().parse().unwrap()
    };
    let (value, point) = (number_after("but must hold "), number_after("at the point "));
    assert!(
        (point.sin() - value).abs() < 1e-15 && message.contains("its argument Wrapped(["),
        "{message}"
    );
}

#[test]
fn the_strategies_give_what_they_promise() {
    fn draw<S: Strategy>(strategy: S) -> Vec<S::Value> {
        let mut runner = TestRunner::deterministic();
        (0..300).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
    }
    let all = draw(intervals::<F64>());
    assert!(all.iter().any(F64::is_empty) && all.iter().any(F64::is_point));
    assert!(all.iter().any(|x| x.hi() == f64::INFINITY));
    assert!(
        draw(intervals_with_point::<F64>()).iter().all(|(x, p)| p.is_point() && p.is_subset(x))
    );
    assert!(draw(boxes::<F64>(3)).iter().all(|x| x.len() == 3 && x.iter().all(F64::is_bounded)));

    let (most, line) = (f64::MAX, F64::entire());
    let ends = [(1.0, 2.0), (0.1, 0.1), (-most, most), (3.0, line.hi()), (line.lo(), -3.0)];
    let region: Vec<_> = ends.iter().map(|&(lo, hi)| F64::new(lo, hi)).chain([line]).collect();
    let inside = draw(boxes_inside(&region));
    for (index, whole) in region.iter().enumerate() {
        let sides = || inside.iter().map(|x| x[index]);
        assert!(sides().all(|side| !side.is_empty() && side.is_subset(whole)), "{whole}");
        assert!(sides().any(|side| side == *whole) && sides().any(|side| side.is_point()));
        assert!(whole.is_point() || sides().any(|side| side.is_interior(whole)));
    }
}
