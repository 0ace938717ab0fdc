//! The equations as they are seen from infinity.

use super::expansion::Meaning;
use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::Rational;
use super::simplify::Simplified;
use crate::function::graph::{Constraints, Node};
use crate::function::operation::Arithmetic;
use crate::interval::{F64, Interval};

impl Simplified {
    /// Each equation with `x/w` for each unbounded variable `x` of `search_box`, times the power of `w` that
    /// clears those. Its variables are the atoms and then `w`; it gives the atoms' ranges too. An equation
    /// with an unbounded function is left out.
    pub(crate) fn homogeneous(&self, search_box: &[F64]) -> (Constraints, Vec<F64>) {
        let Self { expansion, equations: simplified, .. } = self;
        let values = expansion.graph.enclose(
            expansion.graph.nodes().len(),
            &Arithmetic::elementary(),
            search_box,
        );
        let ranges: Vec<F64> = expansion.atoms.iter().map(|it| values[it.node.index()]).collect();
        let is_far = |atom: Atom| !ranges[atom as usize].is_bounded();
        let (mut plain, w) = (expansion.clone(), ranges.len() as Atom);
        plain.atoms.push(expansion.atoms[0].clone());
        for (index, atom) in plain.atoms.iter_mut().enumerate() {
            (atom.node, atom.is_constant) = (plain.graph.variable(index), false);
            atom.meaning = Meaning::Leaf(Node::Variable(index as u32));
        }
        let rows = expansion
            .equations
            .iter()
            .chain(simplified.iter().filter(|row| !expansion.equations.contains(row)));
        let rows = rows.filter(|row| {
            row.atoms().all(|atom| (atom as usize) < search_box.len() || !is_far(atom))
        });
        let homogeneous = |row: &Polynomial| {
            let own = |monomial: &Monomial| monomial.part(is_far).degree();
            let degree = row.terms().map(|term| own(term.0)).max().unwrap_or(0);
            let term = |(monomial, coefficient): (&Monomial, &Rational)| {
                (
                    monomial.powers().chain([(w, degree - own(monomial))]).collect(),
                    coefficient.clone(),
                )
            };
            plain.sum_of_products(row.terms().map(term).collect())
        };
        let equations = rows.map(homogeneous).collect();
        (
            Constraints {
                graph: plain.graph,
                variables: ranges.len() + 1,
                equations,
                inequalities: Vec::new(),
            },
            ranges,
        )
    }
}
