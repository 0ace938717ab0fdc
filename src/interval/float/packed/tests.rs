//! Each vector kernel keeps every point that the scalar operation proves must be kept.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use crate::interval::Elementary;

fn bound() -> impl Strategy<Value = f64> {
    let special =
        [0.0, 1.0, 3.0, f64::INFINITY, f64::MAX, f64::MIN_POSITIVE, 5e-324, 1e-170, 1e170];
    let size = prop_oneof![
        prop::sample::select(special.to_vec()),
        0.0..4.0,
        (-700.0..700.0).prop_map(f64::exp)
    ];
    (size, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

fn interval() -> impl Strategy<Value = F64> {
    (bound(), bound())
        .prop_map(|(a, b)| F64::new(a.min(b), a.max(b)))
        .prop_filter("not empty", |x| !x.is_empty())
}

fn points(x: &F64) -> impl Iterator<Item = F64> + Clone + use<> {
    let zero = x.intersect(&F64::from_f64(0.0));
    [x.lower(), x.mid(), x.upper(), zero].into_iter().filter(|point| !point.is_empty())
}

struct Agreement([[F64; 8]; 3], i32);

impl LaneTask<F64> for Agreement {
    type Output = ();

    fn run<P: Pack<F64>>(self) {
        let Self(operands, n) = self;
        let [x, y, z] = operands.map(|lanes| P::from_lanes(|lane| lanes[lane]));
        let narrowed = |by: P, lane: usize| {
            let mut x = x.clone();
            if x.narrow(&by).emptied >> lane & 1 == 1 { F64::empty() } else { x.lane(lane) }
        };
        let factor = F64::new(0.1, 7.0);
        for lane in 0..P::LANES {
            let [a, b, c] = operands.map(|lanes| lanes[lane]);
            // A scalar result may be a float too wide where it underflows.
            let covers = |name: &str, pack: F64, tight: F64| {
                let margin = F64::new(-1e-323, 1e-323);
                assert!(
                    tight.is_subset(&(pack + margin)),
                    "{name} {a:?} {b:?}: {pack:?} {tight:?}"
                );
            };
            covers("+", x.plus(&y).lane(lane), a + b);
            covers("-", x.minus(&y).lane(lane), a - b);
            covers("*", x.times(&y).lane(lane), a * b);
            covers("/", x.over(&y).lane(lane), a.over(&b));
            covers("scaled", x.scaled(&factor).lane(lane), a * factor);
            covers("sqr", x.sqr().lane(lane), a.sqr());
            covers("mul_rev", narrowed(z.mul_rev(&y, &x), lane), c.mul_rev(&b, &a));
            type Scalar = fn(&F64) -> F64;
            let functions: [(Vectorised, Scalar); 5] = [
                (Vectorised::Sqrt, F64::sqrt),
                (Vectorised::Exp, F64::exp),
                (Vectorised::Ln, F64::ln),
                (Vectorised::Sin, F64::sin),
                (Vectorised::Cos, F64::cos),
            ];
            for (function, scalar) in functions {
                let Some(image) = x.image(function) else { continue };
                for point in points(&a).filter(|point| !scalar(point).is_empty()) {
                    let (value, image) = (scalar(&point), image.lane(lane));
                    assert!(value.overlaps(&image), "{function:?} {point:?} {a:?}: {image:?}");
                    let alone = P::splat(&point).image(function).unwrap().lane(0);
                    let is_tight = alone.width_f64() <= 1e-11 * value.mag_f64().max(1.0);
                    assert!(
                        is_tight || !(1e-9..100.0).contains(&point.mag_f64()),
                        "{function:?} {point:?}"
                    );
                    for w in [value, value.hull(&c)] {
                        let kept = narrowed(P::splat(&w).preimage(function, &x).unwrap(), lane);
                        assert!(
                            point.is_subset(&kept),
                            "{function:?} {point:?} in {w:?}: {kept:?}"
                        );
                    }
                }
            }
            for point in points(&a) {
                let power = point.powi(n);
                if power.is_empty() {
                    continue;
                }
                assert!(power.overlaps(&x.powi(n).lane(lane)), "{a:?}^{n}");
                for image in [power, power.hull(&c)] {
                    let kept = narrowed(P::splat(&image).powi_rev(n, &x), lane);
                    assert!(point.is_subset(&kept), "{point:?}^{n} in {image:?}: {kept:?}");
                }
            }
        }
    }
}

#[test]
fn packs_enclose_the_scalar_operations() {
    for kernels in Kernels::available() {
        let config = Config { cases: 3000, failure_persistence: None, ..Config::default() };
        let mut runner =
            TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
        let operands = prop::array::uniform3(prop::array::uniform8(interval()));
        let checked = runner.run(&(operands, -5..10), |(operands, exponent)| {
            run_on(kernels, Agreement(operands, exponent));
            Ok(())
        });
        checked.unwrap();
    }
}
