//! Double-double intervals: what stays exact, and a comparison with MPFR over every exponent.

use boxwise::interval::{DoubleDouble as I, Elementary, Interval};
use num_traits::Zero;

use crate::support::{ELEMENTARY, forward, on_every_kernel};

const BINARY: [&str; 6] = ["add", "sub", "mul", "div", "atan2", "pow"];
const ALGEBRAIC: [&str; 6] = ["sqr", "sqrt", "floor", "ceil", "pown", "rootn"];

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    pub fn below(&mut self, count: u64) -> u64 {
        self.bits() % count
    }

    /// A float with this exponent field. Rounding errs most at the ends of a binade.
    fn float(&mut self, exponent: u64) -> f64 {
        let few = self.bits() >> 12 >> self.below(53);
        let mantissa = [self.bits() >> 12, few, !few << 12 >> 12][self.below(3) as usize];
        f64::from_bits(self.bits() << 63 | exponent << 52 | mantissa)
    }

    /// A point whose head has about this exponent field.
    fn point(&mut self, exponent: u64) -> I {
        let gap = if self.below(4) == 0 { 53 + self.below(70) } else { 54 };
        let tail = if self.below(8) == 0 { 0.0 } else { self.float(exponent.saturating_sub(gap)) };
        (I::from_f64(self.float(exponent)) + I::from_f64(tail)).mid()
    }

    /// Everyday sizes, any size, and those where a head or tail leaves the range of floats.
    fn any_point(&mut self) -> I {
        let exponent = match self.below(8) {
            0..3 => 1019 + self.below(8),
            3 => 970 + self.below(100),
            4 => self.below(2047),
            5 => self.below(200) >> self.below(8),
            6 => 2046 - self.below(3),
            _ => [511, 1535][self.below(2) as usize] + self.below(120) - 60,
        };
        self.point(exponent)
    }

    /// Two points, which at times nearly cancel.
    fn pair(&mut self) -> [I; 2] {
        let (x, y) = (self.any_point(), self.any_point());
        let nudge = self.float(970) * 2f64.powi(self.below(60) as i32 - 50);
        [x, if self.below(4) == 0 { (x + x * I::from_f64(nudge)).mid() } else { y }]
    }
}

fn apply<T: Elementary>(name: &str, operands: [T; 2], n: i32) -> T {
    forward(name, &operands[..1 + usize::from(BINARY.contains(&name))], n).unwrap()
}

fn names() -> impl Iterator<Item = &'static str> {
    BINARY.into_iter().chain(ALGEBRAIC).chain(ELEMENTARY)
}

fn decimal(text: &str) -> I {
    I::from_decimal(&text.parse().unwrap())
}

#[test]
fn results_that_fit_are_exact() {
    let [zero, one, three, tenth] = [0.0, 1.0, 3.0, 0.1].map(I::from_f64);
    let full = I::pi().lower();
    let points =
        [tenth * tenth, tenth + three, full * I::from_f64(0.25), full - three, full + zero];
    assert!(points.iter().all(I::is_point), "{points:?}");
    assert_eq!(three.powi(40), decimal("12157665459056928801"));
    assert_eq!(decimal("2.25").sqrt() / three, decimal("0.5"));
    assert_eq!(decimal("27").root(3), three);
    assert_eq!(decimal("1e25") + one, decimal("10000000000000000000000001.5").floor());
    let zeros = [full.minus(&full), zero * I::entire(), zero / full, one.ln(), one.acos()];
    let at_zero = [I::sqrt, I::sin, I::tan, I::atan, I::asin, I::sinh, I::tanh, I::asinh, I::atanh];
    assert!(zeros.into_iter().chain(at_zero.map(|f| f(&zero))).all(|x| x.is_zero()));
    assert_eq!([zero.exp(), zero.cos(), zero.cosh()], [one; 3]);
}

#[test]
fn decimals_get_the_nearest_bounds() {
    let tenth = decimal("0.1");
    assert_eq!((tenth.upper() - tenth.lower()).to_f64s(), (0.5f64.powi(109), 0.5f64.powi(109)));
    assert_eq!(decimal("-0.1"), -tenth);
    assert_eq!(decimal("1e-999999").to_f64s(), (0.0, 5e-324));
    assert_eq!(decimal("-1e999999").to_f64s(), (f64::NEG_INFINITY, f64::MIN));
}

#[test]
fn every_set_of_kernels_gives_the_same_bounds() {
    let mut first = None;
    on_every_kernel(|kernels| {
        let mut random = Random(1);
        let cases = names().flat_map(|name| [name; 300]);
        let results: Vec<I> = cases.map(|name| apply(name, random.pair(), 3)).collect();
        assert!(*first.get_or_insert_with(|| results.clone()) == results, "{kernels}");
    });
}

#[test]
fn functions_keep_about_a_hundred_bits_also_near_zero() {
    let mut random = Random(2);
    for name in names().filter(|name| !["floor", "ceil", "add", "sub"].contains(name)) {
        let mut least = f64::INFINITY;
        for _ in 0..1000 {
            let exponent = 1026 - (random.below(200) >> random.below(6));
            let (mut x, y) = (random.point(exponent), random.point(1020));
            if ["log", "acosh", "acos", "pown", "pow"].contains(&name) {
                x = (x + I::from_f64(1.0)).mid();
            }
            let value = apply(name, [x, y], 3);
            if !value.is_empty() && !value.is_zero() {
                least = least.min((value.mag_f64() / value.width_f64()).log2());
            }
        }
        assert!(least > 98.0, "{name} keeps {least} bits");
    }
}

#[cfg(feature = "mpfr")]
mod against_mpfr {
    use boxwise::interval::Mp;

    use super::*;

    type Fine = Mp<typenum::U320>;

    fn exactly(x: I) -> Fine {
        if x.is_empty() {
            return Fine::empty();
        }
        let [lo, hi] = [x.lo(), x.hi()].map(|bound| {
            let (head, tail) = bound.parts();
            let sum = Fine::from_f64(head) + Fine::from_f64(tail);
            assert!(head + tail == head && (sum.is_point() || head.is_infinite()), "{bound:?}");
            sum
        });
        Fine::new(lo.lo(), hi.hi())
    }

    /// A result that is exact by chance may lie inside the enclosure of MPFR, which is 2⁻²⁰⁰ times
    /// as wide as a step between bounds.
    fn assert_encloses(name: &str, operands: [I; 2], points: [I; 2], n: i32) {
        let (ours, theirs) = (apply(name, operands, n), apply(name, points.map(exactly), n));
        let holds = match name {
            "pow" | "atan2" | "pown" => theirs.is_empty() || theirs.overlaps(&exactly(ours)),
            _ => theirs.is_subset(&exactly(ours)),
        };
        assert!(holds, "{name} of {operands:?}, {n} gave {ours:?}, without {theirs:?}");
    }

    #[test]
    fn arithmetic_holds_the_exact_value() {
        let mut random = Random(3);
        for name in ["add", "sub", "mul", "div", "sqr", "sqrt"] {
            for _ in 0..60_000 {
                let points = random.pair();
                assert_encloses(name, points, points, 0);
            }
        }
    }

    #[test]
    fn arithmetic_holds_a_value_at_the_edge_of_overflow() {
        let mut random = Random(6);
        for _ in 0..5000 {
            let edge = I::from_f64(f64::MAX) + random.point(1993);
            let (term, factor) = (random.point(2045), random.point(1030));
            let cases = [
                ("add", edge - term, term),
                ("mul", edge / factor, factor),
                ("div", edge / factor, factor.powi(-1)),
            ];
            for (name, x, y) in cases {
                let points = [x.mid(), y.mid()];
                assert_encloses(name, points, points, 0);
            }
        }
    }

    #[test]
    fn functions_hold_the_value_at_each_point() {
        let mut random = Random(4);
        for name in names() {
            for _ in 0..2000 {
                let (points, n) = (random.pair(), random.below(19) as i32 - 9);
                assert_encloses(name, points, points, n);
                let around = points.map(|x| x.hull(&random.any_point()).hull(&random.any_point()));
                assert_encloses(name, around, points, n);
            }
        }
    }

    #[test]
    fn functions_hold_their_values_at_the_hard_places() {
        let mut random = Random(5);
        let quarter = I::pi() * I::from_f64(0.5);
        let turns = [1.0, 2.0, 3.0, 4.0, 1e6 + 1.0, 6e13].map(|k| quarter * I::from_f64(k));
        let edges = [1.0, 709.782712893384, 710.475860073944, 745.1332191019412, 708.4, 670.0];
        for place in turns.into_iter().chain(edges.map(I::from_f64)) {
            for (name, exponent) in
                ELEMENTARY.into_iter().flat_map(|f| (900..1020).map(move |e| (f, e)))
            {
                let x = (place * I::from_f64(random.float(1023).signum()) + random.point(exponent))
                    .mid();
                assert_encloses(name, [x; 2], [x; 2], 0);
                assert_encloses(name, [x.hull(&place); 2], [place.mid(); 2], 0);
            }
        }
        assert!(Fine::pi().is_subset(&exactly(I::pi())));
    }
}
