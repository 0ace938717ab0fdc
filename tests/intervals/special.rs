//! The special functions against MPFR. `BOXWISE_SAMPLES` multiplies the number of points, and
//! `--nocapture` shows the worst excess.

use boxwise::Model;
use boxwise::function::Function;
use boxwise::interval::{DoubleDouble, Elementary, F64, Interval, Mp, U256};
use boxwise::linalg::IntervalMatrix;
use rug::Float;
use rug::float::Round;

use crate::against_mpfr::Readable;
#[cfg(feature = "proptest")]
use crate::conformance::{SOUND, SOUND_WITH_OWN_ROOT, Wrapped};
use crate::double::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Special {
    Erf,
    Erfc,
    Gamma,
    LambertW,
    J(i32),
    Y(i32),
}
use Special::{Erf, Erfc, Gamma, J, LambertW, Y};

const ALL: [Special; 16] = [
    Erf,
    Erfc,
    Gamma,
    LambertW,
    J(0),
    J(1),
    J(2),
    J(-7),
    J(30),
    J(150),
    Y(0),
    Y(1),
    Y(2),
    Y(-7),
    Y(30),
    Y(150),
];

impl Special {
    fn of<I: Elementary>(self, x: &I) -> I {
        match self {
            Erf => x.erf(),
            Erfc => x.erfc(),
            Gamma => x.gamma(),
            LambertW => x.lambertw(),
            J(n) => x.besselj(n),
            Y(n) => x.bessely(n),
        }
    }

    /// To the precision of `x`; `None` where it is undefined.
    fn exact(self, x: &Float) -> Option<Float> {
        let x = x.clone();
        match self {
            Erf => Some(x.erf()),
            Erfc => Some(x.erfc()),
            Gamma => (x > 0 || !x.is_integer()).then(|| x.gamma()),
            LambertW => (residual(&Float::with_val(x.prec(), -1), &x) < 0).then(|| lambertw(&x)),
            // MPFR runs out of memory for a negative order and a large argument.
            J(n @ ..0) => Some(J(-n).exact(&x)? * (1 + n % 2 * 2)),
            Y(n @ ..0) => Some(Y(-n).exact(&x)? * (1 + n % 2 * 2)),
            J(n) => Some(x.jn(n)),
            Y(n) => (x > 0).then(|| x.yn(n)),
        }
    }

    /// What an error is measured against: the value, or the height of the waves.
    fn scale(self, x: f64, value: &Float) -> Float {
        let height = match self {
            J(n) | Y(n) if x.abs() > f64::from(n.abs()).max(0.5) => 0.8 / x.abs().sqrt(),
            _ => 0.0,
        };
        value.clone().abs().max(&Float::with_val(53, height))
    }

    /// Points over the whole range, and beside the zeros, poles, extremes and edges.
    fn point(self, random: &mut Random) -> f64 {
        let unit = (random.bits() >> 11) as f64 / (1u64 << 53) as f64;
        let (reach, order) = match self {
            Erf | Erfc => (28.0, 0.0),
            Gamma => (180.0, 0.0),
            LambertW => (1e3, 0.0),
            J(n) | Y(n) => (100.0 + 3.0 * f64::from(n.abs()), f64::from(n.abs())),
        };
        let sign = if random.below(4) == 0 { -1.0 } else { 1.0 };
        match random.below(8) {
            0 => sign * f64::from_bits(random.bits() % f64::INFINITY.to_bits()),
            1 => sign * (unit * 60.0 - 30.0).exp2() * if order > 0.0 { 1e-6 } else { 1.0 },
            2 | 3 => sign * unit * reach,
            4 => sign * unit * reach / 4.0,
            5 => sign * unit * 4.0,
            _ => {
                let landmark = match self {
                    Erf | Erfc => (unit * 12.0).round() / 2.0,
                    Gamma if unit < 0.3 => 1.461_632_144_968_362_3,
                    Gamma => 3.0 - (unit * unit * 50.0).round(),
                    LambertW => -(-1f64).exp(),
                    _ => self.zero_or_extreme_after(order + 0.5 + unit * unit * 90.0, sign > 0.0),
                };
                landmark + (random.below(5) as f64 - 2.0) * (-(random.below(56) as f64)).exp2()
            }
        }
    }

    /// By bisection in floats, which only chooses where to test.
    fn zero_or_extreme_after(self, start: f64, wants_zero: bool) -> f64 {
        let at = |x: f64| self.of(&F64::from_f64(x)).mid_f64();
        let is_up = |x: f64| if wants_zero { at(x) > 0.0 } else { at(x + 1e-5) > at(x - 1e-5) };
        let (mut lo, mut step, was_up) = (start, 3.0, is_up(start));
        while lo + step > lo && step > if wants_zero { 0.0 } else { 1e-3 } {
            lo += if is_up(lo + step) == was_up { step } else { 0.0 };
            step /= 2.0;
        }
        lo
    }
}

fn residual(w: &Float, x: &Float) -> Float {
    let w = Float::with_val(x.prec() + 64, w);
    w.clone().exp() * w - x
}

/// By Newton's method from above, and confirmed by the residual's change of sign.
fn lambertw(x: &Float) -> Float {
    let mut w = Float::with_val(x.prec() + 64, x).ln_1p();
    loop {
        let step = residual(&w, x) / w.clone().exp() / (w.clone() + 1u8);
        w -= &step;
        let margin = w.clone().abs() >> x.prec();
        if step.abs() * 4u8 <= margin {
            let [lo, hi] = [w.clone() - &margin, w.clone() + &margin].map(|w| residual(&w, x));
            assert!(lo <= 0 && hi >= 0, "the oracle fails at {x}");
            return w;
        }
    }
}

impl Readable for DoubleDouble {
    fn floats(&self) -> Option<(Float, Float)> {
        let exact = |(head, tail): (f64, f64)| Float::with_val(128, head) + tail;
        (!self.is_empty()).then(|| (exact(self.lo().parts()), exact(self.hi().parts())))
    }
}

fn samples(count: u64) -> u64 {
    count * std::env::var("BOXWISE_SAMPLES").map_or(1, |factor| factor.parse().unwrap())
}

/// Checks points, and intervals around them. `allowed` is the most bits that a point may lose: for
/// erf and erfc, gamma, lambertw, Bessel functions of order 0 and 1, and those of a higher order.
fn check<I: Readable>(name: &str, count: u64, allowed: [f64; 5]) {
    let (mut random, mut lost) = (Random(18), [0f64; 5]);
    for special in ALL {
        let group = match special {
            Erf | Erfc => 0,
            Gamma => 1,
            LambertW => 2,
            J(n) | Y(n) => 3 + usize::from(n.abs() > 1),
        };
        for _ in 0..samples(count) / if group == 4 { 4 } else { 1 } {
            let head = special.point(&mut random);
            let tail = I::from_f64(head * (random.below(999) as f64 - 499.0) * 3e-20);
            let x =
                if I::PRECISION > 53 { I::from_f64(head) + tail } else { I::from_f64(head) }.mid();
            let precise = Float::with_val(I::PRECISION + 200, x.floats().unwrap().0);
            let Some(value) = special.exact(&precise) else { continue };
            let holds = |x: &I| {
                let image = special.of(x);
                let ends = image.floats().filter(|(lo, hi)| *lo <= value && value <= *hi);
                ends.unwrap_or_else(|| {
                    panic!("{special:?} of {x:?} gave {image:?}, without {value}")
                })
            };
            let (lo, hi) = holds(&x);
            for _ in 0..3 {
                let size = [1e-12, 1e-3, 0.3, 1.5, 3.0, 40.0][random.below(6) as usize];
                let [below, above] = [(); 2].map(|()| match random.below(16) {
                    0 => f64::INFINITY,
                    1..5 => 0.0,
                    _ => size * random.below(1000) as f64 / 1000.0,
                });
                holds(&x.plus(&I::from_f64s(-below, above)));
            }
            // Tightness counts within the range of floats, and away from the infinite slope of W.
            let scale = special.scale(head, &value);
            let is_plain = (1e-250..1e250).contains(&scale.to_f64())
                && (1e-250..1e14).contains(&head.abs())
                && (special != LambertW || head > -0.36);
            if is_plain {
                let excess = (hi - &value).max(&(value - lo)) / scale;
                let bits = (excess << I::PRECISION).to_f64_round(Round::Up).log2();
                assert!(bits <= allowed[group], "{special:?} of {x:?} loses {bits} bits");
                lost[group] = lost[group].max(bits);
            }
        }
    }
    println!("{name}: bits lost {lost:.1?}");
}

#[test]
fn f64_intervals_enclose_mpfr() {
    check::<F64>("F64", 200, [2.0, 2.0, 8.0, 2.0, 2.0]);
}

#[test]
fn double_double_intervals_enclose_mpfr() {
    check::<DoubleDouble>("DoubleDouble", 60, [21.0, 16.0, 10.0, 29.0, 30.0]);
}

#[test]
fn mpfr_intervals_enclose_mpfr() {
    check::<Mp<U256>>("Mp<U256>", 20, [2.0, 5.0, 8.0, 6.0, 20.0]);
}

#[cfg(feature = "inari")]
impl Readable for boxwise::interval::Inari {
    fn floats(&self) -> Option<(Float, Float)> {
        crate::support::bounds(self).and_then(|(lo, hi)| F64::new(lo, hi).floats())
    }
}

#[cfg(feature = "inari")]
#[test]
fn inari_intervals_enclose_mpfr() {
    check::<boxwise::interval::Inari>("Inari", 20, [2.0, 2.0, 9.0, 2.0, 2.0]);
}

#[cfg(feature = "proptest")]
impl<I: Readable, const FAULT: u8> Readable for Wrapped<I, FAULT> {
    fn floats(&self) -> Option<(Float, Float)> {
        self.0.floats()
    }
}

#[cfg(feature = "proptest")]
#[test]
fn the_default_methods_enclose_mpfr() {
    check::<Wrapped<F64, SOUND>>("defaults, 53 bits", 60, [14.0, 15.0, 9.0, 46.0, 29.0]);
    check::<Wrapped<Mp<U256>, SOUND_WITH_OWN_ROOT>>(
        "defaults, 256 bits",
        12,
        [33.0, 14.0, 7.0, 55.0, 53.0],
    );
}

fn extremes<I: Readable>() {
    let (most, infinity) = (f64::MAX, f64::INFINITY);
    let orders = [i32::MIN, -20_001, 3000, i32::MAX];
    for special in ALL.into_iter().chain(orders.map(J)).chain(orders.map(Y)) {
        assert!(special.of(&I::empty()).is_empty());
        for x in [5e-324, 1.0, 2999.5, 2e9, most].map(I::from_f64).into_iter().chain([
            I::from_f64(most).powi(1000),
            I::from_f64(5e-324).powi(1000).upper(),
            I::from_f64s(most, infinity),
        ]) {
            let (image, whole) = (special.of(&x), special.of(&I::entire()));
            assert!(image.overlaps(&whole), "{special:?} of {x:?} gave {image:?}");
            special.of(&x.negated());
        }
    }
    let point = I::from_f64;
    for (special, x) in
        [(Gamma, 0.0), (Gamma, -3.0), (Gamma, -most), (LambertW, -0.368), (Y(2), 0.0)]
    {
        assert!(special.of(&point(x)).is_empty(), "{special:?} has a value at {x}");
    }
    for special in [Erf, LambertW, J(1), J(i32::MIN)] {
        assert!(special.of(&point(0.0)).is_zero(), "{special:?}");
    }
    assert!(point(1e6).besselj(i32::MAX).mag_f64() < 1e-300);
    let value = Float::with_val(400, 2999.5).jn(3000);
    let (lo, hi) = point(2999.5).besselj(3000).floats().unwrap();
    assert!(lo <= value && value <= hi);
    assert!(hi - &value < 1e-6 && value - lo < 1e-6);
}

#[test]
fn extreme_orders_and_arguments_end() {
    extremes::<F64>();
    extremes::<DoubleDouble>();
    extremes::<Mp<U256>>();
}

/// By central differences, which at this precision are right to 200 bits.
fn derivative(special: Special, x: &Float, order: u32) -> Float {
    let Some(lower) = order.checked_sub(1) else { return special.exact(x).unwrap() };
    let step = Float::with_val(53, 1) >> 128u32;
    let [after, before] =
        [x.clone() + &step, x.clone() - &step].map(|x| derivative(special, &x, lower));
    (after - before) << 127u32
}

#[test]
fn repeated_derivatives_enclose_mpfr() {
    let cases: [(_, _, &[f64]); 7] = [
        (Erf, "erf(x)", &[-2.25, 0.125, 4.0]),
        (Erfc, "erfc(x)", &[-0.5, 6.0]),
        (Gamma, "gamma(x)", &[-20.25, -1.875, -0.001, 0.01, 1.46, 33.0]),
        (LambertW, "lambertw(x)", &[-0.36, 0.0, 1e3]),
        (J(0), "besselj(0, x)", &[-3.0, 0.0, 25.0]),
        (J(-3), "besselj(-3, x)", &[0.5, 7.0]),
        (Y(2), "bessely(2, x)", &[0.25, 11.0]),
    ];
    for (special, text, points) in cases {
        let rows: String = (0..4)
            .map(|order| format!("{}{text}{} = 0;", "diff(".repeat(order), ", x)".repeat(order)))
            .collect();
        let model: Model = format!("Variables x; Constraints {rows}").parse().unwrap();
        let tape = model.compile::<DoubleDouble>().unwrap();
        for &x in points {
            let exact = [0, 1, 2, 3, 4].map(|k| derivative(special, &Float::with_val(800, x), k));
            for radius in [0.0, 1e-4] {
                let around = [DoubleDouble::from_f64s(x - radius, x + radius)];
                let (values, jacobian) = (tape.values(&around).0, tape.jacobian(&around).unwrap());
                let slopes = (0..4).map(|row| (row + 1, jacobian.entry(row, 0)));
                for (order, given) in values.into_iter().enumerate().chain(slopes) {
                    let ((lo, hi), exact) = (given.floats().unwrap(), &exact[order]);
                    let holds = lo - exact < 1e-60 && hi - exact > -1e-60;
                    let is_tight =
                        radius > 0.0 || given.width_f64() < 1e-22 * given.mag_f64().max(1.0);
                    assert!(holds && is_tight, "derivative {order} of {text} at {x}: {given:?}");
                }
            }
        }
    }
}

/// Slopes and second derivatives must account for the change of the values.
#[cfg(feature = "proptest")]
#[test]
fn slopes_and_second_derivatives_conform() {
    let text = "Variables x; Constraints erf(x) = 0; erfc(x) = 0; gamma(x) = 0; lambertw(x) = 0; \
        diff(gamma(x), x) = 0; xlogx(x) = 0; besselj(2, 3*x) = 0; bessely(1, 3*x) = 0;";
    let tape = text.parse::<Model>().unwrap().compile::<F64>().unwrap();
    boxwise::conformance::check_function(&tape, &[F64::new(0.01, 4.0)]).unwrap();
}
