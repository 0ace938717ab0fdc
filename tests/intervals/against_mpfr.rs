//! Seeded random operands, with MPFR's functions of a point as the oracle.

use std::f64::consts::FRAC_PI_2;

use boxwise::interval::{Elementary, F64, Interval, Mp, Precision, U128};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rug::Float;
use rug::float::Round;
use rug::ops::PowAssignRound;
use rug::ops::{AddAssignRound, DivAssignRound, MulAssignRound, SubAssignRound};

use crate::support::{ELEMENTARY, allowed_excess, bounds, excess, forward, on_every_kernel};

const UNARY: [&str; 10] =
    ["neg", "recip", "sqr", "sqrt", "abs", "sign", "floor", "ceil", "pown", "rootn"];
const BINARY: [&str; 8] = ["add", "sub", "mul", "div", "min", "max", "atan2", "pow"];

/// An interval type whose bounds MPFR can read exactly.
pub trait Readable: Elementary {
    fn floats(&self) -> Option<(Float, Float)>;
}

impl Readable for F64 {
    fn floats(&self) -> Option<(Float, Float)> {
        bounds(self).map(|(lo, hi)| (Float::with_val(53, lo), Float::with_val(53, hi)))
    }
}

impl<P: Precision> Readable for Mp<P> {
    fn floats(&self) -> Option<(Float, Float)> {
        self.to_floats()
    }
}

/// The operation at a point, rounded one way to 128 bits; `None` where it is undefined.
fn oracle(name: &str, x: f64, y: f64, n: i32, round: Round) -> Option<Float> {
    let defined = match name {
        "recip" => x != 0.0,
        "div" => y != 0.0,
        "sqrt" | "rootn" => x >= 0.0,
        "log" => x > 0.0,
        "asin" | "acos" => x.abs() <= 1.0,
        "atanh" => x.abs() < 1.0,
        "acosh" => x >= 1.0,
        "pown" => x != 0.0 || n >= 0,
        "pow" => x > 0.0 || (x == 0.0 && y > 0.0),
        "atan2" => x != 0.0 || y != 0.0,
        _ => true,
    };
    let exact = match name {
        _ if !defined => return None,
        "neg" => Some(-x),
        "abs" => Some(x.abs()),
        "sign" => Some(if x == 0.0 { 0.0 } else { x.signum() }),
        "floor" => Some(x.floor()),
        "ceil" => Some(x.ceil()),
        "min" => Some(x.min(y)),
        "max" => Some(x.max(y)),
        _ => None,
    };
    // Adding zero drops the sign of a zero, which a real number does not have.
    let (mut z, y) = (Float::with_val(128, exact.unwrap_or(x) + 0.0), Float::with_val(53, y + 0.0));
    match name {
        _ if exact.is_some() => return Some(z),
        "recip" => z.recip_round(round),
        "sqr" => z.square_round(round),
        "sqrt" => z.sqrt_round(round),
        "pown" => z.pow_assign_round(n, round),
        "rootn" => z.root_round(n.unsigned_abs().max(1), round),
        "exp" => z.exp_round(round),
        "log" => z.ln_round(round),
        "sin" => z.sin_round(round),
        "cos" => z.cos_round(round),
        "tan" => z.tan_round(round),
        "asin" => z.asin_round(round),
        "acos" => z.acos_round(round),
        "atan" => z.atan_round(round),
        "sinh" => z.sinh_round(round),
        "cosh" => z.cosh_round(round),
        "tanh" => z.tanh_round(round),
        "asinh" => z.asinh_round(round),
        "acosh" => z.acosh_round(round),
        "atanh" => z.atanh_round(round),
        "add" => z.add_assign_round(&y, round),
        "sub" => z.sub_assign_round(&y, round),
        "mul" => z.mul_assign_round(&y, round),
        "div" => z.div_assign_round(&y, round),
        "pow" => z.pow_assign_round(&y, round),
        "atan2" => z.atan2_round(&y, round),
        _ => panic!("no oracle for {name}"),
    };
    Some(z)
}

/// An interval's bounds and one of its points.
#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub lo: f64,
    pub point: f64,
    pub hi: f64,
}

impl Operand {
    pub fn point(point: f64) -> Self {
        Self { lo: point, point, hi: point }
    }

    fn interval<I: Interval>(self) -> I {
        I::from_f64s(self.lo, self.hi)
    }
}

fn evaluate<I: Elementary>(name: &str, x: Operand, y: Operand, n: i32) -> I {
    let operands = [x.interval(), y.interval()];
    forward(name, &operands[..1 + usize::from(BINARY.contains(&name))], n).unwrap()
}

/// The result holds the oracle's value at the operands' points.
pub fn assert_encloses<I: Readable>(name: &str, x: Operand, y: Operand, n: i32) {
    let at = |round| oracle(name, x.point, y.point, n, round);
    if let (Some(below), Some(above)) = (at(Round::Down), at(Round::Up)) {
        let result = evaluate::<I>(name, x, y, n);
        let holds = result.floats().is_some_and(|(lo, hi)| lo <= below && above <= hi);
        assert!(holds, "{name} of {x:?}, {y:?}, {n} gave {result:?}, without {below}");
    }
}

/// The `f64` result holds the whole image as MPFR intervals find it, and little more.
pub fn assert_tight(name: &str, x: Operand, y: Operand, n: i32) {
    let Some(allowed) = allowed_excess(name) else { return };
    let (ours, finer) = (evaluate::<F64>(name, x, y, n), evaluate::<Mp<U128>>(name, x, y, n));
    // The default `atan2` of MPFR intervals is not the tightest, so it is no measure.
    if name != "atan2" {
        let floats = excess(bounds(&ours), bounds(&finer));
        let close = floats.is_some_and(|floats| floats <= allowed);
        assert!(close, "{name} of {x:?}, {y:?} gave {ours:?}, but MPFR {finer:?}");
    }
}

/// Each reverse operation keeps the points that the oracle maps into its result.
fn assert_reverses_keep<I: Readable>(x: Operand, y: Operand, n: i32, slack: f64) {
    let (first, second) = (x.interval::<I>(), y.interval::<I>());
    for name in ["abs", "pown", "sin", "cos", "tan", "cosh", "mul", "pow", "atan2"] {
        let at = |round| oracle(name, x.point, y.point, n, round).map(|z| z.to_f64_round(round));
        let (Some(lo), Some(hi)) = (at(Round::Down), at(Round::Up)) else { continue };
        let z = I::from_f64s(lo.min(lo + slack), hi.max(hi + slack));
        let kept = match name {
            "abs" => (z.abs_rev(&first), second.clone()),
            "pown" => (z.powi_rev(n, &first), second.clone()),
            "sin" => (z.sin_rev(&first), second.clone()),
            "cos" => (z.cos_rev(&first), second.clone()),
            "tan" => (z.tan_rev(&first), second.clone()),
            "cosh" => (z.cosh_rev(&first), second.clone()),
            "mul" => (z.mul_rev(&second, &first), z.mul_rev(&first, &second)),
            "pow" => (z.pow_rev_base(&second, &first), z.pow_rev_exponent(&first, &second)),
            _ => z.atan2_rev(&first, &second),
        };
        let sound = |kept: &I, operand: Operand| {
            I::from_f64(operand.point).is_subset(kept) && kept.is_subset(&operand.interval())
        };
        assert!(
            sound(&kept.0, x) && sound(&kept.1, y),
            "{name} of {x:?}, {y:?}, {n} in {z:?} kept {kept:?}"
        );
    }
}

fn number() -> impl Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![
        3 => -1.0..1.0,
        3 => -10.0..10.0,
        1 => -800.0..800.0,
        1 => (-1.0..1.0, -60..60).prop_map(|(m, e): (f64, i32)| m * 2f64.powi(e)),
        2 => (-4..=4).prop_map(|k| f64::from(k) / 2.0),
        1 => (-9..=9).prop_map(|k| f64::from(k) * FRAC_PI_2),
        1 => (-2_000_000..2_000_000).prop_map(|k| f64::from(k) * FRAC_PI_2),
        2 => POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO,
        1 => proptest::sample::select(&[f64::MAX, f64::MIN, 5e-324, -5e-324][..]),
    ]
}

fn operand() -> impl Strategy<Value = Operand> {
    let reach = || {
        let size = number().prop_map(f64::abs);
        prop_oneof![3 => Just(0.0), 2 => 0.0..3.5, 3 => size, 1 => Just(f64::INFINITY)]
    };
    let around = (number(), reach(), reach()).prop_map(|(point, below, above)| Operand {
        lo: point - below,
        point,
        hi: point + above,
    });
    let sorted = ([number(), number(), number()], 0..3usize).prop_map(|(mut numbers, chosen)| {
        numbers.sort_by(f64::total_cmp);
        Operand { lo: numbers[0], point: numbers[chosen], hi: numbers[2] }
    });
    prop_oneof![around, sorted]
}

fn for_random_operands(cases: u32, test: impl Fn(Operand, Operand, i32)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1788),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&(operand(), operand(), -9..=9), |(x, y, n)| {
        test(x, y, n);
        Ok(())
    });
    outcome.unwrap();
}

fn operations() -> impl Iterator<Item = &'static str> {
    UNARY.into_iter().chain(BINARY).chain(ELEMENTARY)
}

#[test]
fn f64_operations_enclose_mpfr_tightly() {
    on_every_kernel(|_| {
        for_random_operands(2000, |x, y, n| {
            for name in operations() {
                assert_encloses::<F64>(name, x, y, n);
                assert_tight(name, x, y, n);
            }
        });
    });
}

#[test]
fn mpfr_operations_enclose_mpfr() {
    for_random_operands(2000, |x, y, n| {
        operations().for_each(|name| assert_encloses::<Mp<U128>>(name, x, y, n));
    });
}

#[test]
fn reverse_operations_lose_no_point() {
    let slacks = [0.0, 0.3, -0.3];
    on_every_kernel(|_| {
        for_random_operands(2000, |x, y, n| {
            slacks.into_iter().for_each(|slack| assert_reverses_keep::<F64>(x, y, n, slack));
        });
    });
    for_random_operands(1000, |x, y, n| assert_reverses_keep::<Mp<U128>>(x, y, n, 0.0));
}
