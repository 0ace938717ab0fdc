//! Simpler equations that every solution satisfies too.
//!
//! **Invariant.** A row changes only by an identity, or by adding multiples of equations. So at a
//! solution it keeps its value, whatever is chosen here.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::expansion::Expansion;
use super::ideal::complete;
use super::polynomial::{Monomial, Polynomial};
use super::rational::{Fuel, Rational};
use crate::function::graph::Constraints;

/// An equation of no more terms, such as a norm, is used to lower the degree of the others.
const SHORT: usize = 6;

/// Equations that hold at every solution, and inequalities that have there the values of the source's.
#[derive(Clone, Debug)]
pub(crate) struct Simplified {
    pub(super) expansion: Expansion,
    pub(super) equations: Vec<Polynomial>,
    pub(super) inequalities: Vec<Polynomial>,
    pub(super) written: OnceLock<Arc<Constraints>>,
}

impl Simplified {
    pub(crate) fn expansion(&self) -> &Expansion {
        &self.expansion
    }
}

impl Expansion {
    /// As far as the fuel goes.
    pub(crate) fn simplified(mut self) -> Simplified {
        let (count, fuel) = (self.equations.len(), &mut self.fuel());
        let mut rows =
            [&self.equations[..], self.inequalities.as_deref().unwrap_or_default()].concat();
        self.join_angles(&mut rows, fuel);
        self.lower_degrees(&mut rows, count, &mut self.fuel());
        self.cancel_terms(&mut rows[..count], &mut self.fuel());
        let inequalities = rows.split_off(count);
        Simplified { expansion: self, equations: rows, inequalities, written: OnceLock::new() }
    }

    /// What a term costs a search: the more factors, the more it overestimates.
    fn weight(&self, monomial: &Monomial) -> usize {
        let variables = self.source().variables;
        let factor = |(atom, exponent): (u32, u32)| match atom as usize >= variables {
            _ if self.is_constant(atom) => 0,
            true => 2 * exponent as usize,
            false => exponent as usize,
        };
        let degree: usize = monomial.powers().map(factor).sum();
        // Intervals give the exact range of one variable's power.
        let is_power = |(atom, exponent): (u32, u32)| {
            exponent == monomial.degree() && (atom as usize) < variables
        };
        if monomial.powers().any(is_power) { degree.min(2) } else { (4 * degree).saturating_sub(3) }
    }

    fn cost(&self, row: &Polynomial) -> usize {
        row.terms().map(|(monomial, _)| self.weight(monomial)).sum()
    }

    /// Divides the long rows by the short ones of the first `count`, and by what follows from those.
    fn lower_degrees(&self, rows: &mut [Polynomial], count: usize, fuel: &mut Fuel) -> Option<()> {
        let degree = rows.iter().filter(|row| row.len() > SHORT).map(Polynomial::degree).max()?;
        let is_short =
            |row: &&Polynomial| row.len() <= SHORT && (2..=degree).contains(&row.degree());
        let mut divisors = self.circles();
        divisors.extend(rows[..count].iter().filter(is_short).cloned());
        complete(&mut divisors, degree, |new| new.len() <= 2 * SHORT, &mut Fuel(fuel.0 / 8));
        for row in rows.iter_mut().filter(|row| row.len() > SHORT && !divisors.is_empty()) {
            let rest = row.clone().reduced(&divisors, fuel)?;
            if self.cost(&rest) < self.cost(row) && !rest.is_zero() {
                *row = rest;
            }
        }
        Some(())
    }

    /// Adds a multiple of one equation to another, while that leaves a cheaper one.
    fn cancel_terms(&self, rows: &mut [Polynomial], fuel: &mut Fuel) -> Option<()> {
        let mut is_gaining = true;
        while std::mem::take(&mut is_gaining) {
            // The first pivot spreads its variables over all rows. As the last columns, they cause no fill.
            for source in (0..rows.len()).rev() {
                let pivot = rows[source].clone();
                for (_, row) in rows.iter_mut().enumerate().filter(|it| it.0 != source) {
                    let Some(factor) = self.best_multiple(row, &pivot, fuel)? else { continue };
                    let mut new = row.clone();
                    new.add_multiple(&pivot, (&Monomial::default(), &factor), fuel)?;
                    if !new.is_zero() {
                        (*row, is_gaining) = (new, true);
                    }
                }
            }
        }
        Some(())
    }

    /// The multiple of `pivot` that cancels most of `row`, if that outweighs the terms that it adds.
    /// Of equals it takes the least, which keeps the equations independent.
    fn best_multiple(
        &self,
        row: &Polynomial,
        pivot: &Polynomial,
        fuel: &mut Fuel,
    ) -> Option<Option<Rational>> {
        fuel.spend(1)?;
        if pivot.degree() > row.degree() || pivot.len() > 2 * row.len() + 2 {
            return Some(None);
        }
        fuel.spend(pivot.len() / 2)?;
        // Floats only sort the terms by their quotients.
        let (mut gains, mut added) = (HashMap::new(), 0);
        for (monomial, theirs) in pivot.terms() {
            let Some(own) = row.coefficient(monomial) else {
                added += self.weight(monomial);
                continue;
            };
            let quotient = (own.to_f64_fast() / theirs.to_f64_fast()) as f32;
            gains.entry(quotient.to_bits()).or_insert((0, own, theirs)).0 += self.weight(monomial);
        }
        let best = gains.into_iter().max_by_key(|&(bits, (gain, ..))| (gain, !bits.rotate_left(1)));
        Some(best.filter(|(_, it)| it.0 > added).map(|(_, (_, own, theirs))| -own / theirs))
    }
}
