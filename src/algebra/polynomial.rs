//! Polynomials with rational coefficients, in numbered atoms.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use super::rational::{Fuel, Rational, words};
use crate::halt;

/// A variable, or a value that is no polynomial in the variables.
pub(crate) type Atom = u32;

/// Keeps every exponent far from an overflow.
const MOST_DEGREE: u32 = 1 << 20;

/// A product of atoms. The order is graded reverse lexicographic.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial {
    degree: u32,
    /// In rising order of the atoms, each with a positive exponent.
    powers: Vec<(Atom, u32)>,
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let from_last = || other.powers.iter().rev().cmp(self.powers.iter().rev());
        self.degree.cmp(&other.degree).then_with(from_last)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromIterator<(Atom, u32)> for Monomial {
    fn from_iter<T: IntoIterator<Item = (Atom, u32)>>(factors: T) -> Self {
        let mut powers: Vec<_> = factors.into_iter().filter(|power| power.1 > 0).collect();
        powers.sort_unstable();
        powers.dedup_by(|later, earlier| {
            earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
            later.0 == earlier.0
        });
        Self { degree: powers.iter().map(|power| power.1).sum(), powers }
    }
}

impl Monomial {
    pub(crate) fn powers(&self) -> impl Iterator<Item = (Atom, u32)> + Clone {
        self.powers.iter().copied()
    }

    pub(crate) fn degree(&self) -> u32 {
        self.degree
    }

    pub(crate) fn exponent(&self, atom: Atom) -> u32 {
        self.powers().find(|power| power.0 == atom).map_or(0, |power| power.1)
    }

    /// The factors whose atoms pass the test.
    pub(crate) fn part(&self, is_kept: impl Fn(Atom) -> bool) -> Self {
        self.powers().filter(|power| is_kept(power.0)).collect()
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        self.powers().chain(other.powers()).collect()
    }

    pub(super) fn divides(&self, other: &Self) -> bool {
        self.powers().all(|(atom, exponent)| exponent <= other.exponent(atom))
    }

    /// What is left once all that it shares with `other` is taken out.
    pub(super) fn without(&self, other: &Self) -> Self {
        let less =
            |(atom, exponent): (Atom, u32)| (atom, exponent.saturating_sub(other.exponent(atom)));
        self.powers().map(less).collect()
    }
}

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(BTreeMap<Monomial, Rational>);

impl FromIterator<(Monomial, Rational)> for Polynomial {
    fn from_iter<T: IntoIterator<Item = (Monomial, Rational)>>(terms: T) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

impl Polynomial {
    pub(crate) fn constant(value: Rational) -> Self {
        Self::from_iter([(Monomial::default(), value)])
    }

    pub(crate) fn atom(atom: Atom, coefficient: Rational) -> Self {
        Self::from_iter([(Monomial::from_iter([(atom, 1)]), coefficient)])
    }

    /// The lowest first.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> + Clone {
        self.0.iter()
    }

    /// The number of terms.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn coefficient(&self, monomial: &Monomial) -> Option<&Rational> {
        self.0.get(monomial)
    }

    pub(crate) fn leading(&self) -> Option<(&Monomial, &Rational)> {
        self.0.last_key_value()
    }

    pub(crate) fn degree(&self) -> u32 {
        self.leading().map_or(0, |(monomial, _)| monomial.degree)
    }

    pub(crate) fn as_constant(&self) -> Option<Rational> {
        (self.degree() == 0).then(|| self.leading().map_or(Rational::ZERO, |term| term.1.clone()))
    }

    /// Each as often as it has terms.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.0.keys().flat_map(|monomial| monomial.powers().map(|power| power.0))
    }

    pub(super) fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.0.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// Adds `other` times a term. After `None` it means nothing.
    pub(super) fn add_multiple(
        &mut self,
        other: &Self,
        (monomial, factor): (&Monomial, &Rational),
        fuel: &mut Fuel,
    ) -> Option<()> {
        (other.degree() + monomial.degree <= MOST_DEGREE).then_some(())?;
        for (term, coefficient) in other.terms() {
            let size = words(coefficient) + words(factor);
            fuel.spend(2 + 2 * size + size * size / 16)?;
            self.add_term(term.times(monomial), coefficient * factor);
        }
        Some(())
    }

    pub(super) fn plus(self, other: Self, fuel: &mut Fuel) -> Option<Self> {
        let (mut long, short) =
            if self.len() >= other.len() { (self, other) } else { (other, self) };
        for (monomial, coefficient) in short.0 {
            let size = words(&coefficient) + long.coefficient(&monomial).map_or(0, words);
            fuel.spend(1 + size + size * size / 16)?;
            long.add_term(monomial, coefficient);
        }
        Some(long)
    }

    pub(crate) fn scaled(mut self, factor: &Rational) -> Self {
        self.0.retain(|_, coefficient| {
            *coefficient *= factor;
            !factor.is_zero()
        });
        self
    }

    pub(crate) fn negated(self) -> Self {
        self.scaled(&Rational::NEG_ONE)
    }

    /// Its leading coefficient, and itself over that. Zero gives 1 and itself.
    pub(crate) fn monic(self) -> (Rational, Self) {
        let lead = self.leading().map_or(Rational::ONE, |term| term.1.clone());
        let monic = if lead.is_one() { self } else { self.scaled(&(Rational::ONE / &lead)) };
        (lead, monic)
    }

    /// The greatest number of which every coefficient is a whole multiple; 1 for zero.
    pub(super) fn content(&self) -> Rational {
        let parts =
            self.0.values().map(|it| (it.numerator().unsigned_abs(), it.denominator().clone()));
        let common = parts.reduce(|(a, b), (c, d)| {
            halt::poll(b.bit_len());
            (a.gcd(c), &d / (&b).gcd(&d) * b)
        });
        common.map_or(Rational::ONE, |(above, below)| Rational::from_parts(above.into(), below))
    }

    /// Its least multiple with whole coefficients.
    pub(super) fn primitive(self) -> Self {
        let factor = Rational::ONE / self.content();
        self.scaled(&factor)
    }

    pub(super) fn times(&self, other: &Self, fuel: &mut Fuel) -> Option<Self> {
        let mut product = Self::default();
        other.terms().try_for_each(|term| product.add_multiple(self, term, fuel))?;
        Some(product)
    }

    pub(super) fn power(&self, exponent: u32, fuel: &mut Fuel) -> Option<Self> {
        Some(match exponent {
            0 => Self::constant(Rational::ONE),
            1 => self.clone(),
            _ => {
                let half = self.power(exponent / 2, fuel)?;
                let square = half.times(&half, fuel)?;
                if exponent.is_multiple_of(2) { square } else { square.times(self, fuel)? }
            }
        })
    }

    /// The coefficient of each power of `atom` that it has.
    pub(crate) fn by_powers_of(&self, atom: Atom) -> BTreeMap<u32, Self> {
        let mut parts = BTreeMap::<u32, Self>::new();
        for (monomial, coefficient) in self.terms() {
            let part = parts.entry(monomial.exponent(atom)).or_default();
            part.add_term(monomial.part(|other| other != atom), coefficient.clone());
        }
        parts
    }

    /// The remainder of a division by `divisors`. It differs from `self` by multiples of them.
    pub(super) fn reduced(mut self, divisors: &[Self], fuel: &mut Fuel) -> Option<Self> {
        let mut rest = Self::default();
        while let Some((monomial, coefficient)) = self.leading() {
            fuel.spend(1 + divisors.len() / 8)?;
            let mut leads =
                divisors.iter().filter_map(|divisor| Some((divisor, divisor.leading()?)));
            match leads.find(|(_, lead)| lead.0.divides(monomial)) {
                Some((divisor, lead)) => {
                    let (monomial, factor) = (monomial.without(lead.0), -coefficient / lead.1);
                    self.add_multiple(divisor, (&monomial, &factor), fuel)?;
                }
                None => rest.0.extend(self.0.pop_last()),
            }
        }
        Some(rest)
    }
}
