//! Intervals as text and back, bit for bit, for saved state whose proofs hold for those very numbers.
//!
//! A field takes `#[serde(with = "exact::side")]`, or `exact::sides` for a box.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Decimal, Interval};

/// An interval of any number type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Exact {
    Floats(f64, f64),
    /// Rounded outward; `None` is an infinite bound.
    Decimals(Box<[Option<Decimal>; 2]>),
}

impl Exact {
    pub(crate) fn of<I: Interval>(x: &I) -> Self {
        let (lo, hi) = if x.is_empty() { (1.0, 0.0) } else { x.to_f64s() };
        if x.is_empty() || I::from_f64s(lo, hi) == *x {
            Self::Floats(lo, hi)
        } else {
            Self::Decimals(Box::new(x.outer_decimals()))
        }
    }

    /// The widest interval between two decimals undoes rounding outward to enough digits.
    pub(crate) fn get<I: Interval>(&self) -> I {
        match self {
            &Self::Floats(lo, hi) => I::from_f64s(lo, hi),
            Self::Decimals(ends) => I::new(
                ends[0].as_ref().map_or(I::entire().lo(), |lo| I::from_decimal(lo).hi()),
                ends[1].as_ref().map_or(I::entire().hi(), |hi| I::from_decimal(hi).lo()),
            ),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let (lo, hi) = text.split_once(' ')?;
        let float = |end: &str| end.parse().ok().filter(|end: &f64| !end.is_nan());
        let decimal = |end: &str| if end == "_" { Some(None) } else { end.parse().ok().map(Some) };
        Some(match lo.strip_prefix('~') {
            None => Self::Floats(float(lo)?, float(hi)?),
            Some(lo) => Self::Decimals(Box::new([decimal(lo)?, decimal(hi)?])),
        })
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |end: &Option<Decimal>| end.as_ref().map_or("_".into(), Decimal::to_string);
        match self {
            Self::Floats(lo, hi) => write!(f, "{lo:e} {hi:e}"),
            Self::Decimals(ends) => write!(f, "~{} {}", text(&ends[0]), text(&ends[1])),
        }
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?)
            .ok_or_else(|| de::Error::custom("expected two bounds"))
    }
}

/// Fails for a number type whose bounds decimals do not bring back.
fn checked<I: Interval, E: ser::Error>(x: &I) -> Result<Exact, E> {
    let exact = Exact::of(x);
    let is_same = matches!(exact, Exact::Floats(..)) || exact.get::<I>() == *x;
    is_same.then_some(exact).ok_or_else(|| E::custom("the number type cannot be saved exactly"))
}

pub(crate) mod side {
    use super::*;

    pub(crate) fn serialize<I: Interval, S: Serializer>(x: &I, to: S) -> Result<S::Ok, S::Error> {
        checked(x)?.serialize(to)
    }

    pub(crate) fn deserialize<'de, I: Interval, D: Deserializer<'de>>(
        from: D,
    ) -> Result<I, D::Error> {
        Exact::deserialize(from).map(|exact| exact.get())
    }
}

pub(crate) mod sides {
    use super::*;

    pub(crate) fn serialize<I: Interval, S: Serializer>(x: &[I], to: S) -> Result<S::Ok, S::Error> {
        x.iter().map(checked).collect::<Result<Vec<_>, _>>()?.serialize(to)
    }

    pub(crate) fn deserialize<'de, I: Interval, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<I>, D::Error> {
        Ok(Vec::<Exact>::deserialize(from)?.iter().map(Exact::get).collect())
    }
}
