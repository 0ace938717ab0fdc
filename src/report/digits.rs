//! Short forms of an enclosure for people, in which no digit is a guess.

use dashu_int::IBig;

use super::bounds::{Bound, Side};
use crate::interval::{Decimal, Direction};

/// The fewest digits worth showing as one number; with fewer, a range says more.
const FEWEST_DIGITS: usize = 3;

impl Side {
    /// The unknown value, correctly rounded: every number in the side rounds to these digits.
    /// Where too few digits are certain, as around zero, it is a [`range`](Self::range).
    pub(super) fn value(&self) -> String {
        let Side(Bound::Finite(lo), Bound::Finite(hi)) = self else { return self.range() };
        if lo == hi {
            return lo.to_string();
        }
        match shared_digits(lo, hi) {
            count @ FEWEST_DIGITS.. => with_zeros(&nearest(lo, count), count),
            _ => self.range(),
        }
    }

    /// A number in the side that is its middle to the digits of its bounds, or to those of an `f64`.
    /// `None` if it is unbounded.
    pub(super) fn middle(&self) -> Option<Decimal> {
        let Side(Bound::Finite(lo), Bound::Finite(hi)) = self else { return None };
        let count = lo.digits().len().max(hi.digits().len()).max(17);
        let orders = [lo, hi].into_iter().filter(|x| !x.digits().is_empty()).map(Decimal::order);
        let unit = orders.max().unwrap_or(0) - count as i64 - 1;
        let in_units = |x: &Decimal| {
            let length = (x.order() - unit).clamp(0, count as i64 + 1) as usize;
            let digits = x.digits().chars().chain(std::iter::repeat('0')).take(length);
            let size: IBig = digits.collect::<String>().parse().unwrap_or_default();
            if x.is_negative() { -size } else { size }
        };
        let tenths = ((in_units(lo) + in_units(hi)) * IBig::from(5)).to_string();
        let middle =
            Decimal::from_digits(tenths.starts_with('-'), tenths.trim_matches('-'), unit - 1);
        Some(nearest(&middle, count).max(lo.clone()).min(hi.clone()))
    }

    /// `[lo, hi]`, rounded outward just past the digit where the two differ.
    pub(super) fn range(&self) -> String {
        let count = FEWEST_DIGITS
            + match self {
                Side(Bound::Finite(lo), Bound::Finite(hi)) => shared_digits(lo, hi),
                _ => 0,
            };
        format!(
            "[{}, {}]",
            self.0.shortened(count, Direction::Down),
            self.1.shortened(count, Direction::Up)
        )
    }
}

/// The most digits at which both round alike. Rounding is monotone, so all between them do too.
fn shared_digits(lo: &Decimal, hi: &Decimal) -> usize {
    let longest = lo.digits().len().max(hi.digits().len());
    (1..=longest).rev().find(|&count| nearest(lo, count) == nearest(hi, count)).unwrap_or(0)
}

fn nearest(x: &Decimal, count: usize) -> Decimal {
    let away_from_zero = x.digits().as_bytes().get(count).is_some_and(|&digit| digit >= b'5');
    x.rounded(
        count,
        if away_from_zero == x.is_negative() { Direction::Down } else { Direction::Up },
    )
}

/// With exactly `count` significant digits: final zeros are proved digits too, and no others appear.
fn with_zeros(x: &Decimal, count: usize) -> String {
    let sign = if x.is_negative() { "-" } else { "" };
    let digits = format!("{:0<count$}", x.digits());
    match x.order() {
        order @ -4..=0 => format!("{sign}0.{}{digits}", "0".repeat(-order as usize)),
        order if (1..count as i64).contains(&order) => {
            let (whole, fraction) = digits.split_at(order as usize);
            format!("{sign}{whole}.{fraction}")
        }
        order => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], order - 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn side(lo: &str, hi: &str) -> Side {
        Side(Bound::Finite(lo.parse().unwrap()), Bound::Finite(hi.parse().unwrap()))
    }

    #[test]
    fn a_value_shows_the_digits_that_the_whole_side_rounds_to() {
        for (lo, hi, shown) in [
            ("0.78615137775742316", "0.78615137775742351", "0.78615137775742"),
            ("0.99999999999999988", "1.0000000000000003", "1.00000000000000"),
            ("-2.00004", "-1.99996", "-2.0000"),
            ("0.149999", "0.150001", "0.15000"),
            ("123400", "123420", "1.234e5"),
            ("1.2341e-9", "1.2343e-9", "1.234e-9"),
            ("2.5", "2.5", "2.5"),
            ("0", "0", "0"),
            ("-1.2345e-20", "4.5678e-21", "[-1.24e-20, 4.57e-21]"),
            ("0", "1e-300", "[0, 1e-300]"),
            ("1.2", "1.7", "[1.2, 1.7]"),
        ] {
            assert_eq!(side(lo, hi).value(), shown);
        }
    }

    #[test]
    fn the_middle_has_the_digits_of_the_bounds() {
        for (lo, hi, middle) in [
            ("0.5", "0.75", "0.625"),
            ("0", "0", "0"),
            ("-3e-20", "3e-20", "0"),
            ("-3", "1e-999999999", "-1.5"),
            ("0", "1e-400", "5e-401"),
            ("1e400", "3e400", "2e400"),
            (
                "1.000000000000000000000002",
                "1.000000000000000000000006",
                "1.000000000000000000000004",
            ),
        ] {
            assert_eq!(side(lo, hi).middle().unwrap().to_string(), middle);
        }
        assert_eq!(Side(Bound::MinusInfinity, side("0", "0").1).middle(), None);
    }

    #[test]
    fn a_range_is_rounded_outward() {
        assert_eq!(side("-1.00012345", "-1.00001234").range(), "[-1.000124, -1.000012]");
        assert_eq!(Side(Bound::MinusInfinity, Bound::Infinity).range(), "[-inf, inf]");
    }
}
