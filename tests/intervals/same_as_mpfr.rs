//! What MPFR intervals compute on their own limbs, or by a shortcut, is what MPFR gives.

use std::cmp::Ordering;

use boxwise::interval::{Elementary, Interval, Mp, Precision};
use gmp_mpfr_sys::mpfr;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rug::Float;
use rug::float::{Constant, Round, Special, exp_max, exp_min};
use rug::ops::AssignRound;
use typenum::{U2, U53, U64, U65, U128, U191, U255, U256, U257, U1024};

struct Operands {
    random: TestRng,
    bits: u32,
}

impl Operands {
    fn new(bits: u32) -> Self {
        Self { random: TestRng::deterministic_rng(RngAlgorithm::ChaCha), bits }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
    }

    /// A size in [1/2, 1), often with long runs of equal bits, and a sign.
    fn fraction(&mut self) -> Float {
        let limbs = self.bits.div_ceil(64);
        let mut x = Float::new(64 * limbs);
        let unused = self.pick(&[0, 0, 0, limbs / 2, limbs - 1]);
        for place in unused..limbs {
            let (any, shift) = (self.random.random::<u64>(), self.random.random_range(0..64));
            let limb = self.pick(&[any, any, 0, !0, 1, 1 << shift, !0 << shift, !0 >> shift]);
            x = (x + (limb | u64::from(place == limbs - 1) << 63)) >> 64;
        }
        Float::with_val_round(self.bits, x, Round::Zero).0 * self.pick(&[1, -1])
    }

    /// A finite number.
    fn number(&mut self) -> Float {
        let (least, most) = (exp_min(), exp_max());
        let centre = self.pick(&[0, 0, 0, 0, -1074, -1022, 1024, least, least / 2, most / 2, most]);
        let exponent = (centre + self.random.random_range(-2..=2)).clamp(least, most);
        (self.fraction() << exponent) * self.pick(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 0])
    }

    /// A finite number that cancels `x`, or carries into it, or lies about its last bits.
    fn partner(&mut self, x: &Float) -> Float {
        let any = self.random.random_range(0..self.bits + 140);
        let distance = self.pick(&[any, any, any, 0, 1, 63, 64, 65, self.bits, self.bits + 1]);
        let below = self.fraction() << x.get_exp().unwrap_or(0) >> distance;
        let y = match self.random.random_range(0..5) {
            0 => self.number(),
            1 | 2 => below,
            _ => (below + x) * self.pick(&[1, -1]),
        };
        if y.is_finite() { y } else { x.clone() }
    }

    fn interval(&mut self, x: Float) -> [Float; 2] {
        let infinity = Float::with_val(self.bits, Special::Infinity);
        let y = match self.random.random_range(0..6) {
            0 => infinity * self.pick(&[1, -1]),
            1 | 2 => self.partner(&x),
            _ => x.clone(),
        };
        if x < y { [x, y] } else { [y, x] }
    }
}

fn rounded<T>(bits: u32, value: T, round: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, round).0
}

/// The least and the greatest of some values, each rounded that way. NaN does not count.
fn extremes(values: impl Fn(Round) -> Vec<Float>) -> Option<(Float, Float)> {
    let lo = values(Round::Down).into_iter().reduce(|a, b| a.min(&b));
    lo.zip(values(Round::Up).into_iter().reduce(|a, b| a.max(&b)))
}

fn arithmetic_agrees<P: Precision>(cases: usize) {
    let (bits, mut operands) = (P::U32, Operands::new(P::U32));
    for _ in 0..cases {
        let first = operands.number();
        let second = operands.partner(&first);
        let ([a, b], [c, d]) = (&operands.interval(first), &operands.interval(second));
        let (x, y) = (Mp::<P>::from_floats(a, b), Mp::<P>::from_floats(c, d));
        let check = |name: &str, ours: Mp<P>, expected: Option<(Float, Float)>| {
            assert_eq!(ours.to_floats(), expected, "{name} of {x:?} and {y:?} at {bits} bits");
        };
        let ends = |lo, hi| Some((rounded(bits, lo, Round::Down), rounded(bits, hi, Round::Up)));
        let (minus_c, minus_d) = (c.as_neg(), d.as_neg());
        check("sum", x + y, ends(a + c, b + d));
        check("difference", x - y, ends(a + &*minus_d, b + &*minus_c));

        let corners = [(a, c), (a, d), (b, c), (b, d)];
        let zero_for_nan = |x: Float| if x.is_nan() { Float::new(bits) } else { x };
        let products = |round| corners.map(|(u, v)| zero_for_nan(rounded(bits, u * v, round)));
        check("product", x * y, extremes(|round| products(round).into()));
        if !y.contains_zero() {
            let quotients = |round| corners.map(|(u, v)| rounded(bits, u / v, round)).into();
            check("quotient", x / y, extremes(quotients));
            // A quotient that is all but exact tries the last digit of a long division.
            if let Some((p, _)) = (x.lower() * y.lower()).lower().to_floats() {
                let ours = Mp::from_floats(&p, &p) / y.lower();
                check("near quotient", ours, extremes(|round| vec![rounded(bits, &p / c, round)]));
            }
        }
        let nearest_zero = Float::new(bits).clamp(a, b);
        let squares = |round| [a, b, &nearest_zero].map(|u| rounded(bits, u * u, round)).into();
        check("square", x.sqr(), extremes(squares));

        assert_eq!(x.lo().partial_cmp(&y.hi()), a.partial_cmp(d), "{x:?} and {y:?}");
        assert_eq!(x.is_subset(&y), c <= a && b <= d, "{x:?} and {y:?}");
        let (lo, hi) = (a.clone().max(c), b.clone().min(d));
        check("intersection", x.intersect(&y), (lo <= hi).then_some((lo, hi)));

        let (lo, hi) = x.to_f64s();
        assert_eq!((lo, hi), (a.to_f64_round(Round::Down), b.to_f64_round(Round::Up)), "{x:?}");
        assert_eq!(x.width_f64(), rounded(bits, b - a, Round::Up).to_f64_round(Round::Up));
        let converted = (rounded(bits, lo, Round::Down), rounded(bits, hi, Round::Up));
        check("conversion", Mp::from_f64s(lo, hi), Some(converted));
    }
}

#[test]
fn arithmetic_is_that_of_mpfr() {
    arithmetic_agrees::<U2>(2000);
    arithmetic_agrees::<U53>(5000);
    arithmetic_agrees::<U64>(5000);
    arithmetic_agrees::<U65>(5000);
    arithmetic_agrees::<U128>(5000);
    arithmetic_agrees::<U191>(5000);
    arithmetic_agrees::<U255>(10_000);
    arithmetic_agrees::<U256>(40_000);
    arithmetic_agrees::<U257>(2000);
    arithmetic_agrees::<U1024>(2000);
}

#[test]
fn a_wider_range_of_exponents_is_used_to_its_ends() {
    // SAFETY: the range only grows, and on this thread alone.
    unsafe { (mpfr::set_emin(mpfr::get_emin_min()), mpfr::set_emax(mpfr::get_emax_max())) };
    for start in [0.3, 3.0] {
        let mut x = Mp::<U256>::from_f64(start);
        for _ in 0..70 {
            let (lo, hi) = &x.to_floats().unwrap();
            let squares = |round| [lo, hi].map(|end| rounded(256, end * end, round)).into();
            x = x * x;
            assert_eq!(x.to_floats(), extremes(squares));
        }
        assert!(x.contains_zero() || !x.is_bounded());
    }
}

fn waves_agree<P: Precision>() {
    let (bits, mut operands) = (P::U32, Operands::new(P::U32));
    let quarter = Float::with_val(4 * bits + 100, Constant::Pi) / 2u32;
    for _ in 0..1000 {
        // Both ends are at any distance from a border between quadrants, down to the last bit.
        let first = operands.pick(&[0, 0, 1000, -999_990, 1_000_000]);
        let first: i32 = first + operands.random.random_range(-5..5);
        let [a, b] = [first, first + operands.pick(&[0, 0, 1, 2, 3, 4])].map(|turns| {
            let offset = operands.fraction() >> operands.random.random_range(0..bits + 30);
            Float::with_val(bits, quarter.clone() * turns + offset)
        });
        let b = operands.pick(&[&a, &b, &b]).clone().max(&a);
        let x = Mp::<P>::from_floats(&a, &b);
        let borders: Vec<i32> = (first - 9..first + 9)
            .filter(|&turns| (&a..=&b).contains(&&(quarter.clone() * turns)))
            .collect();
        assert_eq!(x.tan().is_bounded(), borders.iter().all(|turns| turns % 2 == 0), "{x:?}");
        for (ours, peak) in [(x.sin(), 1), (x.cos(), 0)] {
            let values = |round| {
                let wave = |end: &Float| match peak {
                    1 => rounded(bits, end.sin_ref(), round),
                    _ => rounded(bits, end.cos_ref(), round),
                };
                let inside = borders
                    .iter()
                    .filter(|&turns| (turns - peak) % 2 == 0)
                    .map(|turns| Float::with_val(bits, 1 - (turns - peak).rem_euclid(4)));
                inside.chain([wave(&a), wave(&b)]).collect()
            };
            assert_eq!(ours.to_floats(), extremes(values), "{x:?}, greatest at {peak}");
        }
    }
}

#[test]
fn periodic_functions_are_right_beside_every_border() {
    waves_agree::<U53>();
    waves_agree::<U256>();
}

#[test]
fn one_evaluation_gives_both_bounds_at_a_point() {
    let mut operands = Operands::new(200);
    for _ in 0..2000 {
        let a = operands.number();
        let x = Mp::<typenum::U200>::from_floats(&a, &a);
        assert_eq!(x.exp().to_floats(), extremes(|r| vec![rounded(200, a.exp_ref(), r)]));
        assert_eq!(x.sinh().to_floats(), extremes(|r| vec![rounded(200, a.sinh_ref(), r)]));
        assert_eq!(x.floor().to_floats(), Some((a.clone().floor(), a.floor())));
    }
}
