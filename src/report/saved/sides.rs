//! Decimal boxes as intervals again.
//!
//! Rounding each decimal the safe way would widen a box at every checkpoint, until tiles no longer
//! met and boxes outgrew the resolution. But each bound is a binary float `x` of the report's
//! precision, written as a decimal `d`, say `d ≤ x`. The least such float `y ≥ d` then has
//! `d ≤ y ≤ x`, so what held for `x` and was stated for `d` holds for `y`. With enough digits in `d`,
//! `y` is `x` itself. Upper bounds are the mirror image.

use serde::{Deserialize, Deserializer, de};

use super::{ReadError, damaged};
use crate::interval::{Decimal, F64, Interval};
use crate::report::bounds::{Bound, DecimalBox, Side};

impl<'de> Deserialize<'de> for Bound {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match String::deserialize(deserializer)?.as_str() {
            "-inf" => Self::MinusInfinity,
            "inf" => Self::Infinity,
            text => Self::Finite(text.parse().map_err(de::Error::custom)?),
        })
    }
}

/// Which way a bound was rounded, as a place in [`Interval::outer_decimals`].
const DOWN: usize = 0;
const UP: usize = 1;

#[derive(Clone, Copy)]
pub(super) struct Reader {
    pub(super) precision: u32,
    /// How many sides a box must have.
    pub(super) sides: usize,
}

impl Reader {
    /// A box that was rounded outward, for the claim "it is in here".
    pub(super) fn outer<I: Interval>(self, x: &DecimalBox) -> Result<Vec<I>, ReadError> {
        let side = |Side(lo, hi): &Side| {
            I::new(self.bound::<I>(lo, DOWN).lo(), self.bound::<I>(hi, UP).hi())
        };
        Ok(self.checked(x)?.iter().map(side).collect())
    }

    /// A box that was rounded inward, for a claim about every point. A side may come out empty.
    pub(super) fn inner<I: Interval>(self, x: &DecimalBox) -> Result<Vec<I>, ReadError> {
        let side = |Side(lo, hi): &Side| {
            let (from, to): (I, I) = (self.bound(lo, UP), self.bound(hi, DOWN));
            I::new(
                if *lo == Bound::MinusInfinity { from.lo() } else { from.hi() },
                if *hi == Bound::Infinity { to.hi() } else { to.lo() },
            )
        };
        Ok(self.checked(x)?.iter().map(side).collect())
    }

    fn checked(self, DecimalBox(sides): &DecimalBox) -> Result<&[Side], ReadError> {
        let is_range =
            |Side(lo, hi): &Side| lo <= hi && *lo != Bound::Infinity && *hi != Bound::MinusInfinity;
        if sides.len() != self.sides {
            return Err(damaged(format!("a box has {} sides, not {}", sides.len(), self.sides)));
        }
        sides.iter().all(is_range).then_some(&sides[..]).ok_or_else(|| damaged("a box is empty"))
    }

    /// An enclosure of the float that was written, or else of the decimal; the line for an infinity.
    fn bound<I: Interval>(self, bound: &Bound, rounded: usize) -> I {
        let Bound::Finite(decimal) = bound else { return I::entire() };
        let float = if self.precision == F64::PRECISION {
            written_f64(decimal, rounded).map(I::from_f64)
        } else {
            (self.precision == I::PRECISION).then(|| written(decimal, rounded)).flatten()
        };
        float.unwrap_or_else(|| I::from_decimal(decimal))
    }
}

/// The number of this type that is written as `decimal`. There is none beyond the type's range.
fn written<I: Interval>(decimal: &Decimal, rounded: usize) -> Option<I> {
    let around = I::from_decimal(decimal);
    let float = if rounded == DOWN { around.upper() } else { around.lower() };
    (!float.is_empty() && float.outer_decimals()[rounded].as_ref() == Some(decimal))
        .then_some(float)
}

/// The same for `f64`, far quicker. The nearest float is a guess, which writing it again checks.
fn written_f64(decimal: &Decimal, rounded: usize) -> Option<f64> {
    let nearest: f64 = decimal.to_string().parse().ok()?;
    let (next, write): (f64, fn(f64) -> _) = match rounded {
        DOWN => (nearest.next_up(), Decimal::below),
        _ => (nearest.next_down(), Decimal::above),
    };
    [nearest, next].into_iter().find(|&float| write(float).as_ref() == Some(decimal))
}

#[cfg(test)]
mod tests {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    use proptest::prelude::*;

    use super::*;

    const READER: Reader = Reader { precision: 53, sides: 1 };

    fn parse(json: &str) -> DecimalBox {
        serde_json::from_str(json).unwrap()
    }

    #[test]
    fn other_decimals_are_rounded_the_safe_way() {
        let x = parse(r#"[["1e-400", "1e400"]]"#);
        assert_eq!(READER.outer(&x), Ok(vec![F64::new(0.0, f64::INFINITY)]));
        assert_eq!(READER.inner(&x), Ok(vec![F64::new(5e-324, f64::MAX)]));
        assert!(READER.inner::<F64>(&parse(r#"[["1e400", "inf"]]"#)).unwrap()[0].is_empty());
    }

    #[test]
    fn what_is_no_box_is_refused() {
        for x in [r#"[["2", "1"]]"#, r#"[["inf", "inf"]]"#, "[]"] {
            assert!(matches!(READER.outer::<F64>(&parse(x)), Err(ReadError::Damaged(_))), "{x}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn floats_come_back_as_they_were(
            lo in NORMAL | SUBNORMAL | ZERO | NEGATIVE | POSITIVE,
            width in prop_oneof![Just(0.0), NORMAL | POSITIVE, Just(f64::INFINITY)],
        ) {
            let x = vec![F64::new(lo, lo + width)];
            prop_assert_eq!(READER.outer(&DecimalBox::outer(&x)), Ok(x.clone()));
            prop_assert_eq!(READER.inner(&DecimalBox::inner(&x)), Ok(x));
        }
    }
}
