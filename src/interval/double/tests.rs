//! Lanes agree with scalars, and bounds survive conversion and saving.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::DoubleDouble as I;
use super::packed::PackedWords;
use crate::interval::convert::{inward, outward};
use crate::interval::exact::Exact;
use crate::interval::lanes::{Pack, Vectorised};
use crate::interval::{Elementary, F64, Interval};

type Scalar = fn(&I) -> I;

const FUNCTIONS: [(Vectorised, Scalar); 5] = [
    (Vectorised::Sqrt, I::sqrt),
    (Vectorised::Exp, I::exp),
    (Vectorised::Ln, I::ln),
    (Vectorised::Sin, I::sin),
    (Vectorised::Cos, I::cos),
];

fn float() -> impl Strategy<Value = f64> {
    let special = vec![0.0, 1.0, 3.0, f64::INFINITY, f64::MAX, f64::MIN_POSITIVE, 5e-324, 1e170];
    let size =
        prop_oneof![prop::sample::select(special), 0.0..4.0, (-745.0..709.0).prop_map(f64::exp)];
    (size, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

/// With tails that are absent, full, or far below the heads.
fn interval() -> impl Strategy<Value = I> {
    let factor = prop_oneof![Just(0.0), -1e-15..1e-15, -1e-31..1e-31, Just(-1e-200)];
    (float(), float(), factor)
        .prop_map(|(a, b, factor)| {
            I::from_f64s(a.min(b), a.max(b)) * (I::from_f64(1.0) + I::from_f64(factor))
        })
        .prop_filter("not empty", |x| !x.is_empty())
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(106), ..Config::default() })]

    #[test]
    fn lanes_agree_with_scalars(
        operands in prop::array::uniform3(prop::array::uniform8(interval())),
        n in -5..10,
    ) {
        let [x, y, z] = operands.map(|lanes| PackedWords::from_lanes(|lane| lanes[lane]));
        let factor = I::from_f64s(0.1, 7.0);
        for lane in 0..PackedWords::LANES {
            let [a, b, c] = operands.map(|lanes| lanes[lane]);
            let narrowed = |by: PackedWords| {
                let (mut kept, bit) = (x, |mask: u8| mask >> lane & 1 == 1);
                let outcome = kept.narrow(&by);
                assert_eq!(bit(outcome.emptied), kept.lane(lane).is_empty());
                assert_eq!(bit(outcome.changed), kept.lane(lane) != a);
                kept.lane(lane)
            };
            prop_assert_eq!(narrowed(y), a.intersect(&b));
            prop_assert_eq!(x.plus(&y).lane(lane), a + b);
            prop_assert_eq!(x.minus(&y).lane(lane), a - b);
            prop_assert_eq!(x.times(&y).lane(lane), a * b);
            prop_assert_eq!(x.scaled(&factor).lane(lane), a * factor);
            prop_assert_eq!(x.sqr().lane(lane), a.sqr());
            prop_assert_eq!(x.image(Vectorised::Sqrt).unwrap().lane(lane), a.sqrt());
            prop_assert!(a.over(&b).is_subset(&x.over(&y).lane(lane)));
            prop_assert!(c.mul_rev(&b, &a).is_subset(&narrowed(z.mul_rev(&y, &x))));
            for point in [a.lower(), a.mid(), a.upper()] {
                for (function, scalar) in FUNCTIONS {
                    let value = scalar(&point);
                    if let Some(image) = x.image(function).filter(|_| !value.is_empty()) {
                        prop_assert!(value.overlaps(&image.lane(lane)));
                        let kept = PackedWords::splat(&value).preimage(function, &x).unwrap();
                        prop_assert!(point.is_subset(&narrowed(kept)));
                    }
                }
                let power = point.powi(n);
                if power.is_empty() {
                    continue;
                }
                prop_assert!(power.overlaps(&x.powi(n).lane(lane)));
                for image in [power, power.hull(&c)] {
                    prop_assert!(point.is_subset(&narrowed(PackedWords::splat(&image).powi_rev(n, &x))));
                }
            }
        }
    }

    #[test]
    fn bounds_come_back_from_their_decimals(x in interval(), y in interval()) {
        for x in [x, x + y, x * y, x.over(&y), x.sqrt(), x.floor()] {
            prop_assert_eq!(Exact::of(&x).get::<I>(), x);
        }
    }

    #[test]
    fn short_decimals_get_the_nearest_bounds(digits in any::<i64>(), cut in 0..19u32, power in -25..25) {
        let x = I::from_decimal(&format!("{}e{power}", digits / 10i64.pow(cut)).parse().unwrap());
        let next = |x: I| (x + I::from_f64(5e-324)).hi();
        prop_assert!(x.is_point() || x.hi() <= next(x.lower()));
    }

    #[test]
    fn conversion_from_floats_is_exact(a in float(), b in float()) {
        let x = F64::new(a.min(b), a.max(b));
        prop_assert_eq!(outward::<F64, I>(&x), I::from_f64s(a.min(b), a.max(b)));
        prop_assert_eq!(inward::<F64, I>(&x), outward(&x));
        prop_assert_eq!(outward::<I, F64>(&outward(&x)), x);
    }

    #[cfg(feature = "mpfr")]
    #[test]
    fn conversion_to_more_bits_is_exact(x in interval()) {
        type Fine = crate::interval::Mp<typenum::U128>;
        let fine: Fine = outward(&x);
        prop_assert_eq!(inward::<I, Fine>(&x), fine);
        prop_assert_eq!(outward::<Fine, I>(&fine), x);
    }
}
