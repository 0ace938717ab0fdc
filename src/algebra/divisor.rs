//! Common factors of polynomials in several atoms. Each is a guess until a division has confirmed it.

use std::collections::BTreeSet;
use std::iter::repeat_n;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRemEuclid, Gcd};

use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::{Fuel, Rational};

/// The numbers in a search for a common factor grow with the degree.
const MOST_DEGREE: u32 = 256;
/// The sum of two products of its residues fits a word.
const PRIME: u64 = (1 << 31) - 1;

impl Polynomial {
    /// The quotient, if the division is exact.
    pub(super) fn over(&self, divisor: &Self, fuel: &mut Fuel) -> Option<Self> {
        let (lead, mut rest, mut quotient) = (divisor.leading()?, self.clone(), Self::default());
        while let Some((monomial, coefficient)) = rest.leading() {
            lead.0.divides(monomial).then_some(())?;
            let (monomial, factor) = (monomial.without(lead.0), coefficient / lead.1);
            rest.add_multiple(divisor, (&monomial, &-&factor), fuel)?;
            quotient.add_term(monomial, factor);
        }
        Some(quotient)
    }

    /// With the same zeros, and no factor twice if that can be found.
    pub(super) fn square_free(self, fuel: &mut Fuel) -> Self {
        let atoms = |it: &Self| BTreeSet::from_iter(it.atoms());
        if fuel.spend(self.len().saturating_mul(atoms(&self).len())).is_none() {
            return self;
        }
        let slopes =
            atoms(&self).into_iter().map(|atom| self.derivative(atom).scaled(&sample(atom).into()));
        let slope = slopes
            .flat_map(|it| Vec::from_iter(it.terms().map(|(m, c)| (m.clone(), c.clone()))))
            .collect();
        // An irreducible factor of order k has order k - 1 in the derivative by one of its atoms. So a
        // factor that divides all those derivatives leaves it in the quotient.
        let quotient = self.common_factor(&slope, fuel).and_then(|factor| {
            let is_repeated = atoms(&factor)
                .into_iter()
                .all(|it| self.derivative(it).over(&factor, fuel).is_some());
            self.over(&factor, fuel).filter(|_| is_repeated)
        });
        quotient.unwrap_or(self)
    }

    /// With the same zeros wherever `other` is not zero.
    pub(super) fn without_factors_of(mut self, other: &Self, fuel: &mut Fuel) -> Self {
        while let Some(quotient) =
            self.common_factor(other, fuel).and_then(|it| self.over(&it, fuel))
        {
            self = quotient;
        }
        self
    }

    /// A divisor of both that is no constant, and mostly the greatest.
    fn common_factor(&self, other: &Self, fuel: &mut Fuel) -> Option<Self> {
        (!self.is_zero() && !other.is_zero() && self.degree().max(other.degree()) <= MOST_DEGREE)
            .then_some(())?;
        let both = [self.clone().primitive(), other.clone().primitive()];
        let [own, theirs] = [self, other].map(|it| BTreeSet::from_iter(it.atoms()));
        // The numbers below double in length with each atom, so those that the factor lacks go first.
        let mut atoms = Vec::new();
        for &atom in own.intersection(&theirs) {
            fuel.spend(self.len() + other.len() + (self.degree() * other.degree() / 16) as usize)?;
            atoms.extend(
                share_a_factor(both.each_ref().map(|it| it.residues(atom))).then_some(atom),
            );
        }
        (0..3).filter(|_| !atoms.is_empty()).find_map(|attempt| {
            fuel.spend(4 * (self.len() + other.len()))?;
            let value = |atom| (!atoms.contains(&atom)).then(|| sample(atom).into());
            let factor = by_values(both.each_ref().map(|it| it.at(value)), &atoms, attempt, fuel)?
                .primitive();
            (factor.degree() > 0 && both.iter().all(|it| it.over(&factor, fuel).is_some()))
                .then_some(factor)
        })
    }

    fn derivative(&self, atom: Atom) -> Self {
        let once = Monomial::from_iter([(atom, 1)]);
        self.terms()
            .map(|(monomial, it)| {
                (monomial.without(&once), it * Rational::from(monomial.exponent(atom)))
            })
            .collect()
    }

    /// Its whole coefficients in `atom` from the constant up, modulo a prime, with a sample for each other atom.
    fn residues(&self, atom: Atom) -> Vec<u64> {
        let mut residues = vec![0; self.degree() as usize + 1];
        for (monomial, coefficient) in self.terms() {
            let others = monomial.powers().filter(|power| power.0 != atom);
            let factors = others.flat_map(|(other, times)| repeat_n(sample(other), times as usize));
            let whole = (coefficient.numerator() % PRIME as i64).rem_euclid(PRIME as i64) as u64;
            let sum = &mut residues[monomial.exponent(atom) as usize];
            *sum = (*sum + factors.fold(whole, |product, it| product * it % PRIME)) % PRIME;
        }
        residues
    }

    /// With a number for each atom that `value` has one for.
    fn at(&self, value: impl Fn(Atom) -> Option<IBig>) -> Self {
        let term = |(monomial, coefficient): (&Monomial, &Rational)| {
            let factors =
                monomial.powers().filter_map(|(atom, it)| Some(value(atom)?.pow(it as usize)));
            (monomial.part(|atom| value(atom).is_none()), coefficient * factors.product::<IBig>())
        };
        self.terms().map(term).collect()
    }
}

/// A small number that has nothing to do with any polynomial.
fn sample(atom: Atom) -> u64 {
    3 + u64::from(atom + 1).wrapping_mul(0x9e37_79b9) % 997
}

/// Euclid's algorithm on [`Polynomial::residues`].
fn share_a_factor([mut a, mut b]: [Vec<u64>; 2]) -> bool {
    loop {
        for it in [&mut a, &mut b] {
            it.truncate(it.iter().rposition(|&residue| residue != 0).map_or(0, |top| top + 1));
        }
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        let (Some(&above), Some(&below)) = (a.last(), b.last()) else { return a.len() != 1 };
        let shifted = repeat_n(&0, a.len() - b.len()).chain(&b);
        a.iter_mut()
            .zip(shifted)
            .for_each(|(a, b)| *a = (*a * below + (PRIME - above) * b) % PRIME);
    }
}

/// The divisor of their values at a large number, read as digits (Char, Geddes and Gonnet, 1989). The
/// coefficients are whole.
fn by_values(
    both: [Polynomial; 2],
    atoms: &[Atom],
    attempt: usize,
    fuel: &mut Fuel,
) -> Option<Polynomial> {
    let numbers = || both.iter().flat_map(Polynomial::terms).map(|term| term.1.numerator());
    let Some((&atom, rest)) = atoms.split_first() else {
        return Some(Polynomial::constant(
            numbers().cloned().reduce(|a, b| a.gcd(b).into())?.into(),
        ));
    };
    let bits = numbers().map(BitTest::bit_len).max()? + (24 << attempt);
    let degree = both.iter().flat_map(Polynomial::terms).map(|term| term.0.exponent(atom)).max()?;
    let words = 1 + bits * degree as usize / 64;
    fuel.spend(words.saturating_mul(numbers().count() + words / 8))?;
    let base = (IBig::ONE << bits) + sample(atom);
    let values = both.each_ref().map(|it| it.at(|other| (other == atom).then(|| base.clone())));
    let mut divisor = Polynomial::default();
    for (monomial, coefficient) in by_values(values, rest, attempt, fuel)?.terms() {
        let (mut number, half) = (coefficient.numerator().clone(), &base >> 1);
        for exponent in 0..=degree {
            let (higher, digit) = (number + &half).div_rem_euclid(&base);
            divisor.add_term(
                monomial.powers().chain([(atom, exponent)]).collect(),
                (digit - &half).into(),
            );
            number = higher;
        }
    }
    Some(divisor)
}
