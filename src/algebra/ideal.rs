//! What follows from polynomial equations. Each new polynomial is a sum of multiples of the given ones,
//! so it is zero wherever they are, however far the work got.

use std::collections::{BTreeMap, BTreeSet};

use super::expansion::{Expansion, Meaning};
use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::{Fuel, Rational};
use super::univariate::Univariate;
use crate::function::operation::Unary;

/// The highest degree of an eliminant that is looked for.
const MOST_ROOTS: u32 = 64;

/// Buchberger's (1965) completion, lowest degree first. It adds only what `is_wanted`.
pub(super) fn complete(
    basis: &mut Vec<Polynomial>,
    degree: u32,
    is_wanted: impl Fn(&Polynomial) -> bool,
    fuel: &mut Fuel,
) -> Option<()> {
    basis.retain(|row| !row.is_zero());
    let (mut pairs, mut paired) = (BTreeSet::new(), 0);
    loop {
        for later in std::mem::replace(&mut paired, basis.len())..basis.len() {
            fuel.spend(2 * later)?;
            for earlier in 0..later {
                let (a, b) = (basis[earlier].leading()?.0, basis[later].leading()?.0);
                let common = a.times(&b.without(a));
                if common.degree() < a.degree() + b.degree() && common.degree() <= degree {
                    pairs.insert((common, earlier, later));
                }
            }
        }
        let Some((common, earlier, later)) = pairs.pop_first() else { return Some(()) };
        let (a, b) = basis[earlier].leading().zip(basis[later].leading())?;
        let mut new = Polynomial::default();
        new.add_multiple(&basis[earlier], (&common.without(a.0), b.1), fuel)?;
        new.add_multiple(&basis[later], (&common.without(b.0), &-a.1), fuel)?;
        let new = new.reduced(basis, fuel)?.primitive();
        basis.extend(Some(new).filter(|new| !new.is_zero() && is_wanted(new)));
    }
}

/// Polynomials with different leading terms, each with a record that is combined as it is.
#[derive(Default)]
pub(super) struct Echelon(BTreeMap<Monomial, [Polynomial; 2]>);

impl Echelon {
    /// Adds a row, unless it is a linear combination of the others: then it gives its record less that
    /// combination of theirs.
    pub(super) fn add(
        &mut self,
        [mut row, mut record]: [Polynomial; 2],
        fuel: &mut Fuel,
    ) -> Option<Option<Polynomial>> {
        while let Some((monomial, coefficient)) = row.leading() {
            let Some([other, its_record]) = self.0.get(monomial) else {
                self.0.insert(monomial.clone(), [row, record]);
                return Some(None);
            };
            let factor = -coefficient / other.leading()?.1;
            row.add_multiple(other, (&Monomial::default(), &factor), fuel)?;
            record.add_multiple(its_record, (&Monomial::default(), &factor), fuel)?;
        }
        Some(Some(record))
    }

    /// `row` less a linear combination of the rows, so that its leading term is none of theirs.
    pub(super) fn remainder(&self, row: &Polynomial, fuel: &mut Fuel) -> Option<Polynomial> {
        let mut row = row.clone();
        while let Some(([other, _], coefficient)) =
            row.leading().and_then(|it| Some((self.0.get(it.0)?, it.1)))
        {
            let factor = -coefficient / other.leading()?.1;
            row.add_multiple(other, (&Monomial::default(), &factor), fuel)?;
        }
        Some(row)
    }

    /// Whether it is proved to be a linear combination of the rows before it.
    pub(super) fn spans(&mut self, row: &Polynomial, fuel: &mut Fuel) -> bool {
        self.add([row.clone(), Polynomial::default()], fuel).flatten().is_some()
    }
}

impl Expansion {
    /// For some of the `variables`, a polynomial in it alone that is zero at every root.
    pub(crate) fn eliminants(&self, variables: &[Atom]) -> Vec<(Atom, Univariate)> {
        let (mut basis, fuel) =
            ([self.equations.clone(), self.circles()].concat(), &mut Fuel(200_000));
        basis.extend((0..self.atoms_after[0] as Atom).filter_map(|atom| self.relation(atom, fuel)));
        if complete(&mut basis, MOST_ROOTS, |_| true, fuel).is_none() {
            return Vec::new();
        }
        let eliminant = |&variable: &Atom| {
            let (mut powers, mut rest) = (Echelon::default(), Polynomial::constant(Rational::ONE));
            for exponent in 0..=MOST_ROOTS {
                let power = Polynomial::from_iter([(
                    Monomial::from_iter([(variable, exponent)]),
                    Rational::ONE,
                )]);
                rest = rest.reduced(&basis, fuel)?;
                if let Some(eliminant) = powers.add([rest.clone(), power], fuel)? {
                    return Some((variable, Univariate::new(&eliminant, variable)?));
                }
                rest = rest.times(&Polynomial::atom(variable, Rational::ONE), fuel)?;
            }
            None
        };
        variables.iter().filter_map(eliminant).collect()
    }

    /// A polynomial that is zero wherever an algebraic atom is defined.
    fn relation(&self, atom: Atom, fuel: &mut Fuel) -> Option<Polynomial> {
        let definition = &self.atoms[atom as usize];
        let value = Polynomial::atom(atom, definition.scale.clone());
        let (left, right) = match &definition.meaning {
            Meaning::Reciprocal(u) => (value.times(u, fuel)?, Polynomial::constant(Rational::ONE)),
            Meaning::Unary(Unary::Sqrt, u) => (value.power(2, fuel)?, u.clone()),
            Meaning::Unary(Unary::Cbrt, u) => (value.power(3, fuel)?, u.clone()),
            Meaning::Unary(Unary::Abs, u) => (value.power(2, fuel)?, u.power(2, fuel)?),
            _ => return None,
        };
        left.plus(right.negated(), fuel)
    }

    /// The equations that the others are proved to imply. They are left out in turn, so the rest imply
    /// them all.
    pub(crate) fn dependent_equations(&self, needed: usize) -> Vec<bool> {
        let (rows, mut echelon, fuel) = (&self.equations, Echelon::default(), &mut self.fuel());
        let (mut is_dependent, mut order) =
            (vec![false; rows.len()], Vec::from_iter(0..rows.len()));
        order.sort_by_key(|&row| (rows[row].degree(), rows[row].len()));
        let mut spare = rows.len().saturating_sub(needed);
        for &row in &order {
            is_dependent[row] = spare > 0 && echelon.spans(&rows[row], fuel);
            spare -= usize::from(is_dependent[row]);
        }
        for &row in order.iter().rev() {
            if spare > 0
                && !is_dependent[row]
                && fuel.spend(rows.iter().map(Polynomial::len).sum()).is_some()
            {
                let others = (0..rows.len()).filter(|&other| other != row && !is_dependent[other]);
                let mut basis: Vec<Polynomial> =
                    others.map(|it| rows[it].clone()).chain(self.circles()).collect();
                complete(&mut basis, rows[row].degree() + 1, |_| true, &mut Fuel(5_000));
                is_dependent[row] =
                    rows[row].clone().reduced(&basis, fuel).is_some_and(|it| it.is_zero());
                spare -= usize::from(is_dependent[row]);
            }
        }
        is_dependent
    }
}
