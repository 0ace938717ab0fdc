//! Short forms of an enclosure for people, in which no digit is a guess.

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
    fn a_range_is_rounded_outward() {
        assert_eq!(side("-1.00012345", "-1.00001234").range(), "[-1.000124, -1.000012]");
        assert_eq!(Side(Bound::MinusInfinity, Bound::Infinity).range(), "[-inf, inf]");
    }
}
