//! Boxes with decimal bounds, rounded in a stated direction.

use std::fmt;

use serde::{Deserialize, Serialize, Serializer};

use super::exact::exact_decimal;
use crate::interval::{Decimal, Interval};

/// An exact decimal or an infinity, in their natural order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Bound {
    MinusInfinity,
    Finite(Decimal),
    Infinity,
}

/// One variable's range: `[lo, hi]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Side(pub Bound, pub Bound);

/// One side per variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct DecimalBox(pub Vec<Side>);

impl Side {
    /// Rounded outward, for the claim "it is in here". Not for an empty interval.
    pub fn outer<I: Interval>(x: &I) -> Self {
        Self::between(x.outer_decimals())
    }

    /// Rounded inward, for a claim about every point. Where that would leave no point, the bounds
    /// are written in full; if that cannot be done either, `lo > hi`, and the claim is about nothing.
    pub fn inner<I: Interval>(x: &I) -> Self {
        let rounded = |end: I, direction: usize| {
            if end.is_empty() { None } else { end.outer_decimals()[direction].take() }
        };
        let side = Self::between([rounded(x.lower(), 1), rounded(x.upper(), 0)]);
        if side.0 <= side.1 { side } else { Self::exact(x).unwrap_or(side) }
    }

    /// With every digit, if both bounds have a decimal expansion of sensible length.
    pub fn exact<I: Interval>(x: &I) -> Option<Self> {
        let in_full =
            |end: I| if end.is_empty() { Some(None) } else { exact_decimal(&end).map(Some) };
        Some(Self::between([in_full(x.lower())?, in_full(x.upper())?]))
    }

    /// `inside` rounded outward and `around` inward, with the first still within the second.
    fn nested<I: Interval>(inside: &I, around: &I) -> Option<(Self, Self)> {
        let fits = |(a, b): &(Self, Self)| b.0 <= a.0 && a.1 <= b.1;
        Some((Self::outer(inside), Self::inner(around)))
            .filter(fits)
            .or_else(|| Self::exact(inside).zip(Self::exact(around)).filter(fits))
    }

    fn between([lo, hi]: [Option<Decimal>; 2]) -> Self {
        Self(
            lo.map_or(Bound::MinusInfinity, Bound::Finite),
            hi.map_or(Bound::Infinity, Bound::Finite),
        )
    }
}

impl DecimalBox {
    /// Rounded outward, for the claim "it is in here".
    pub fn outer<I: Interval>(x: &[I]) -> Self {
        Self(x.iter().map(Side::outer).collect())
    }

    /// With every digit. A side that has no such decimals is `rounded`.
    pub fn in_full<I: Interval>(x: &[I], rounded: fn(&I) -> Side) -> Self {
        Self(x.iter().map(|side| Side::exact(side).unwrap_or_else(|| rounded(side))).collect())
    }

    /// `inside` rounded outward and `around` inward, with as many digits as keep the first within
    /// the second. Then what exists in `inside` and is unique in `around` is both in each of them.
    /// `None` if no decimals do that.
    pub fn nested<I: Interval>(inside: &[I], around: &[I]) -> Option<(Self, Self)> {
        let sides = inside.iter().zip(around).map(|(a, b)| Side::nested(a, b));
        let (inside, around) = sides.collect::<Option<(Vec<_>, Vec<_>)>>()?;
        Some((Self(inside), Self(around)))
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinusInfinity => f.write_str("-inf"),
            Self::Finite(decimal) => decimal.fmt(f),
            Self::Infinity => f.write_str("inf"),
        }
    }
}

impl Serialize for Bound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::interval::F64;

    fn exactly(x: f64) -> Bound {
        Bound::Finite(Decimal::exact(x).unwrap())
    }

    #[test]
    fn infinite_bounds_stay_infinite_in_both_directions() {
        for side in [Side::outer(&F64::entire()), Side::inner(&F64::entire())] {
            assert_eq!(serde_json::to_string(&side).unwrap(), r#"["-inf","inf"]"#);
        }
    }

    #[test]
    fn a_shared_bound_is_written_in_full() {
        let (inside, around) = Side::nested(&F64::new(0.1, 0.25), &F64::new(0.1, 0.5)).unwrap();
        let tenth = "0.1000000000000000055511151231257827021181583404541015625";
        assert_eq!([inside.0.to_string(), around.0.to_string()], [tenth; 2]);
    }

    #[test]
    fn a_box_that_sticks_out_is_never_called_nested() {
        assert_eq!(Side::nested(&F64::new(0.1f64.next_down(), 0.2), &F64::new(0.1, 0.5)), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn rounding_keeps_existence_and_uniqueness(
            start in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::NEGATIVE | prop::num::f64::POSITIVE,
            floats in [0..3usize, 0..3, 0..3],
        ) {
            let step = |x: f64, count| (0..count).fold(x, |x, _| x.next_up());
            let lo = step(start, floats[0]);
            let hi = step(lo, floats[1]);
            let end = step(hi, floats[2]);
            let (inside, around) = Side::nested(&F64::new(lo, hi), &F64::new(start, end)).unwrap();
            let chain = [
                exactly(start), around.0, inside.0, exactly(lo),
                exactly(hi), inside.1, around.1, exactly(end),
            ];
            prop_assert!(chain.is_sorted(), "{chain:?}");
        }
    }
}
