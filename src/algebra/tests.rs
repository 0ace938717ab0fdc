//! The algebra against plain arithmetic on rational numbers.

use dashu_int::{IBig, UBig};

use super::expansion::Expansion;
use super::polynomial::{Monomial, Polynomial};
use super::rational::{Rational, enclose, outer_bounds};
use crate::interval::{DoubleDouble, F64, Interval};
use crate::model::Model;

/// A xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % bound
    }

    /// Up to 300 bits long, and often next to a power of two.
    fn whole(&mut self) -> UBig {
        match self.below(3) {
            0 => (UBig::from(2u8) << self.below(300)) + self.below(3) - 1u8,
            _ => (0..self.below(15)).fold(UBig::ONE, |high, _| (high << 20) + self.below(1 << 20)),
        }
    }

    fn fraction(&mut self) -> Rational {
        Rational::from_parts(IBig::from(self.below(41)) - 20, UBig::from(1 + self.below(9)))
    }

    /// A polynomial as text, and its value at `point`.
    fn expression(&mut self, point: &[Rational], depth: usize) -> (String, Rational) {
        if depth == 0 {
            let (place, digits) = (self.below(point.len() + 1), self.below(300));
            let number = Rational::from_parts(digits.into(), 100u8.into());
            return match point.get(place) {
                Some(value) => (format!("x[{place}]"), value.clone()),
                None => (format!("{digits}e-2"), number),
            };
        }
        let (u, a) = self.expression(point, depth - 1);
        let other_depth = self.below(depth);
        let ((v, b), k) = (self.expression(point, other_depth), self.below(4));
        match self.below(7) {
            0 => (format!("({u} + {v})"), a + b),
            1 => (format!("({u} - {v})"), a - b),
            2 => (format!("({u}*{v})"), a * b),
            3 => (format!("({u}*({u} - {v}))"), &a * (&a - b)),
            4 => (format!("(-{u})"), -a),
            5 => (format!("({u}/(-{}))", k + 1), -a / Rational::from(k + 1)),
            _ => (format!("({u}^{k})"), power(&a, k as u32)),
        }
    }
}

fn power(base: &Rational, exponent: u32) -> Rational {
    (0..exponent).fold(Rational::ONE, |product, _| product * base)
}

fn value(polynomial: &Polynomial, point: &[Rational]) -> Rational {
    let term = |(monomial, coefficient): (&Monomial, &Rational)| {
        let factors = monomial.powers().map(|(atom, k)| power(&point[atom as usize], k));
        factors.fold(coefficient.clone(), |product, factor| product * factor)
    };
    polynomial.terms().map(term).fold(Rational::ZERO, |sum, term| sum + term)
}

fn expansion(constraints: &str) -> Expansion {
    let model: Model = format!("Variables x[3]; Constraints {constraints};").parse().unwrap();
    Expansion::new(model.constraints()).expect(constraints)
}

#[test]
fn an_enclosure_holds_its_number_and_is_narrow() {
    let random = &mut Random(1);
    for _ in 0..3000 {
        // Some overflow, and some underflow.
        let [up, down] = [(); 2].map(|()| random.below(1200));
        let below = if random.below(3) == 0 { UBig::ONE } else { random.whole() };
        let size = Rational::from_parts((random.whole() << up).into(), below << down);
        let x = if random.below(2) == 0 { -size } else { size };
        let (single, double) = (enclose::<F64>(&x), enclose::<DoubleDouble>(&x));
        for [lo, hi] in [outer_bounds(&single), outer_bounds(&double)] {
            assert!(lo.is_none_or(|lo| lo <= x) && hi.is_none_or(|hi| x <= hi), "{x}");
        }
        let size = x.to_f64().value().abs();
        if (1e-250..1e300).contains(&size) {
            assert!(single.width_f64() < 1e-15 * size, "{x}: {single:?}");
            assert!(double.width_f64() < 1e-29 * size, "{x}: {double:?}");
        }
    }
}

#[test]
fn a_float_is_enclosed_by_itself() {
    for x in [0.0, 1.0, -0.375, 0.1, 1.0 + f64::EPSILON, -1e300, 1e-250, f64::MAX] {
        assert_eq!(enclose::<F64>(&Rational::try_from(x).unwrap()).to_f64s(), (x, x));
    }
}

#[test]
fn an_expansion_has_the_value_of_its_expression() {
    let (random, mut terms) = (&mut Random(2), 0);
    for _ in 0..400 {
        let point = [(); 3].map(|()| random.fraction());
        let (text, expected) = random.expression(&point, 3);
        let expansion = expansion(&format!("{text} = x[0]"));
        assert!(expansion.is_polynomial(), "{text}");
        assert_eq!(value(&expansion.equations()[0], &point), expected - &point[0], "{text}");
        terms += expansion.equations()[0].len();
    }
    assert!(terms > 1200, "{terms} terms");
}

#[test]
fn simplified_and_projected_equations_keep_a_planted_root() {
    let (random, mut changed, mut eliminated) = (&mut Random(3), 0, 0);
    for _ in 0..200 {
        let point = [(); 3].map(|()| random.fraction());
        let (shared, level) = random.expression(&point, 2);
        let rows = [1, 2, 3].map(|depth| {
            let (own, value) = random.expression(&point, depth);
            format!("{own} + {shared} = {}", value + &level)
        });
        let text = rows.join("; ");
        let simplified = expansion(&text).simplified();
        let projection = simplified.projected();
        for row in simplified.equations.iter().chain(projection.iter().flat_map(|it| it.rows())) {
            assert!(value(row, &point).is_zero(), "{text}: {row:?}");
        }
        changed += usize::from(simplified.equations != simplified.expansion().equations());
        eliminated += usize::from(projection.is_some_and(|it| it.variables().len() < 3));
    }
    assert!(changed > 50 && eliminated > 10, "{changed} changed, {eliminated} eliminated");
}

#[test]
fn what_may_be_undefined_is_no_polynomial_even_if_it_cancels() {
    for row in ["x[0] + 0*sqrt(x[1])", "x[0] + ln(x[1]) - ln(x[1])", "x[0]*x[1]/x[1]", "(1/x[0])^0"]
    {
        assert!(!expansion(&format!("{row} = 1")).is_polynomial(), "{row}");
    }
}
