//! A square polynomial system in fewer variables, and the same over the complex numbers.
//!
//! **Theorem.** Where `a·v + b = 0` and `Σ cⱼ·vʲ = 0` for `j ≤ d`, also `Σ cⱼ·(-b)ʲ·aᵈ⁻ʲ = 0`: multiply
//! the second by `aᵈ`. So the other variables of every solution solve the system without `v`.

use hashbrown::HashMap;

use super::expansion::Expansion;
use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::{Fuel, Rational};
use super::simplify::Simplified;
use crate::function::graph::{Constraints, NodeId};
use crate::function::operation::{Arithmetic, Binary};
use crate::interval::{F64, Interval};

/// No count of paths is in reach for more.
const MOST_VARIABLES: usize = 64;

/// As many polynomials as `variables`, in those and in constants, that are zero at every solution.
#[derive(Debug)]
pub(crate) struct Projection<'a> {
    expansion: &'a Expansion,
    variables: Vec<Atom>,
    rows: Vec<Polynomial>,
}

/// A coefficient, and the exponent of each variable.
pub(crate) type FloatTerm = (f64, Vec<u32>);

impl Simplified {
    /// Eliminates names for linear forms, and other variables while that lowers the product of the degrees.
    /// `None` unless the system is
    /// square and polynomial.
    pub(crate) fn projected(&self) -> Option<Projection<'_>> {
        let forms = [&self.expansion.equations, &self.equations];
        let distinct = &forms[..if forms[0] == forms[1] { 1 } else { 2 }];
        distinct
            .iter()
            .filter_map(|rows| Projection::new(&self.expansion, rows))
            .min_by_key(Projection::bound)
    }
}

impl<'a> Projection<'a> {
    fn new(expansion: &'a Expansion, rows: &[Polynomial]) -> Option<Self> {
        let count = expansion.source().variables;
        let is_plain = |atom: Atom| (atom as usize) < count || expansion.is_constant(atom);
        let is_polynomial = || rows.iter().flat_map(Polynomial::atoms).all(is_plain);
        (count <= MOST_VARIABLES && rows.len() == count && is_polynomial()).then_some(())?;
        let (variables, rows) = ((0..count as Atom).collect(), rows.to_vec());
        let (mut projection, fuel) = (Self { expansion, variables, rows }, &mut expansion.fuel());
        while let Some(pivot) = projection.best_pivot(fuel) {
            let Some(rows) = projection.without(pivot, fuel) else { break };
            projection.rows = rows;
            projection.variables.retain(|&variable| variable != pivot.1);
        }
        (projection.bound() > 0).then_some(projection)
    }

    /// The product of the degrees, or else `usize::MAX`.
    pub(crate) fn bound(&self) -> usize {
        self.degrees()
            .into_iter()
            .fold(1, |product, degree| product.saturating_mul(degree as usize))
    }

    pub(crate) fn expansion(&self) -> &Expansion {
        self.expansion
    }

    /// Their places in the source.
    pub(crate) fn variables(&self) -> &[Atom] {
        &self.variables
    }

    pub(crate) fn rows(&self) -> &[Polynomial] {
        &self.rows
    }

    /// No row has a higher degree in the variables, whatever the constants are.
    pub(crate) fn degrees(&self) -> Vec<u32> {
        self.rows.iter().map(|row| self.degree(row)).collect()
    }

    fn degree(&self, row: &Polynomial) -> u32 {
        row.terms().map(|(monomial, _)| self.expansion.degree(monomial)).max().unwrap_or(0)
    }

    /// A row, and a variable that it is linear in.
    fn best_pivot(&self, fuel: &mut Fuel) -> Option<(usize, Atom)> {
        let mut best = (-1e-9, None);
        let logarithms: Vec<f64> =
            self.degrees().into_iter().map(|it| f64::from(it).ln()).collect();
        for &variable in self.variables.iter().filter(|_| self.variables.len() > 1) {
            fuel.spend(self.rows.iter().map(Polynomial::len).sum::<usize>() / 4)?;
            // Per row, the degree of its coefficient of each power of the variable.
            let profile = |row: &Polynomial| {
                let mut degrees = Vec::new();
                for (monomial, _) in row.terms() {
                    let exponent = monomial.exponent(variable);
                    degrees.resize(degrees.len().max(exponent.min(9) as usize + 1), None);
                    let own = &mut degrees[exponent.min(9) as usize];
                    *own = (*own).max(Some(self.expansion.degree(monomial) - exponent));
                }
                degrees
            };
            let profiles: Vec<Vec<Option<u32>>> = self.rows.iter().map(profile).collect();
            for (pivot, own) in profiles.iter().enumerate() {
                let [Some(b), Some(a)] = own[..] else { continue };
                // A mere name for a linear form changes no degree, but hides what would.
                if b <= 1 && profiles.iter().all(|it| matches!(it[..], [_] | [_, Some(0)])) {
                    return Some((pivot, variable));
                }
                let new = |(row, degrees): (usize, &Vec<Option<u32>>)| {
                    let top = degrees.len().saturating_sub(1) as u32;
                    let terms =
                        (0..).zip(degrees).filter_map(|(j, c)| Some((*c)? + j * b + (top - j) * a));
                    if row == pivot { 0.0 } else { f64::from(terms.max().unwrap_or(1)).ln() }
                };
                let is_in_reach = profiles.iter().all(|degrees| degrees.len() < 10);
                let change = profiles.iter().enumerate().map(new).sum::<f64>()
                    - logarithms.iter().sum::<f64>();
                if is_in_reach && change < best.0 {
                    best = (change - 1e-9, Some((pivot, variable)));
                }
            }
        }
        best.1
    }

    fn without(
        &self,
        (pivot, variable): (usize, Atom),
        fuel: &mut Fuel,
    ) -> Option<Vec<Polynomial>> {
        let mut parts = self.rows[pivot].by_powers_of(variable);
        let (a, minus_b) = (parts.remove(&1)?, parts.remove(&0)?.negated());
        parts.is_empty().then_some(())?;
        let others = self.rows.iter().enumerate().filter(|it| it.0 != pivot);
        let resultant = |(_, row): (usize, &Polynomial)| {
            let parts = row.by_powers_of(variable);
            let top = *parts.last_key_value()?.0;
            parts.into_iter().try_fold(Polynomial::default(), |sum, (j, c)| {
                let factor = minus_b.power(j, fuel)?.times(&a.power(top - j, fuel)?, fuel)?;
                sum.plus(c.times(&factor, fuel)?, fuel)
            })
        };
        others.map(resultant).collect()
    }

    /// The rows in floats, for guesses.
    pub(crate) fn in_floats(&self) -> Vec<Vec<FloatTerm>> {
        let Expansion { graph, atoms, .. } = self.expansion;
        let needed =
            atoms[self.expansion.source().variables..].iter().map(|it| it.node.index() + 1);
        let values: Vec<F64> =
            graph.enclose(needed.max().unwrap_or(0), &Arithmetic::elementary(), &[]);
        let term = |(monomial, coefficient): (&Monomial, &Rational)| {
            let constants = monomial.powers().filter(|power| self.expansion.is_constant(power.0));
            let value = |(atom, exponent): (Atom, u32)| {
                values[atoms[atom as usize].node.index()].mid_f64().powi(exponent as i32)
            };
            let exponents = self.variables.iter().map(|&variable| monomial.exponent(variable));
            (coefficient.to_f64_fast() * constants.map(value).product::<f64>(), exponents.collect())
        };
        self.rows.iter().map(|row| row.terms().map(term).collect()).collect()
    }

    /// The real and the imaginary part of each row, in those of each variable.
    pub(crate) fn over_complex_numbers(&self) -> Constraints {
        let mut writer = ComplexWriter { expansion: self.expansion.clone(), known: HashMap::new() };
        for (place, &variable) in self.variables.iter().enumerate() {
            let parts = [0, 1].map(|part| writer.expansion.graph.variable(2 * place + part));
            writer.known.insert(Monomial::from_iter([(variable, 1)]), parts);
        }
        let equations = self.rows.iter().flat_map(|row| writer.row(row)).collect();
        let (graph, variables) = (writer.expansion.graph, 2 * self.variables.len());
        Constraints { graph, variables, equations, inequalities: Vec::new() }
    }
}

struct ComplexWriter {
    expansion: Expansion,
    /// The real and the imaginary part of each monomial in the variables.
    known: HashMap<Monomial, [NodeId; 2]>,
}

impl ComplexWriter {
    fn row(&mut self, row: &Polynomial) -> [NodeId; 2] {
        let zero = self.expansion.multiple(&Rational::ZERO, None);
        let mut sums = [zero; 2];
        for (monomial, coefficient) in row.terms() {
            let [constant, varying] = [true, false]
                .map(|kind| monomial.part(|it| self.expansion.is_constant(it) == kind));
            let constant = self.expansion.monomial(&constant);
            let factor = self.expansion.multiple(coefficient, constant);
            let parts = match varying.degree() {
                0 => [factor, zero],
                _ => self
                    .monomial(varying)
                    .map(|it| self.expansion.graph.binary(Binary::Mul, factor, it)),
            };
            sums = [0, 1].map(|k| self.expansion.graph.binary(Binary::Add, sums[k], parts[k]));
        }
        sums
    }

    /// Of a positive degree.
    fn monomial(&mut self, monomial: Monomial) -> [NodeId; 2] {
        if let Some(&parts) = self.known.get(&monomial) {
            return parts;
        }
        let (atom, exponent) = monomial.powers().next().expect("it has a factor");
        let share = if exponent == monomial.degree() { exponent / 2 } else { exponent };
        let first = Monomial::from_iter([(atom, share)]);
        let ([c, d], [a, b]) = (self.monomial(monomial.without(&first)), self.monomial(first));
        let graph = &mut self.expansion.graph;
        let [ac, bd, ad, bc] =
            [(a, c), (b, d), (a, d), (b, c)].map(|(u, v)| graph.binary(Binary::Mul, u, v));
        let parts = [graph.binary(Binary::Sub, ac, bd), graph.binary(Binary::Add, ad, bc)];
        self.known.insert(monomial, parts);
        parts
    }
}
