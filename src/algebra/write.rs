//! From polynomials back to expressions of the same value, in a form that intervals evaluate well.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::expansion::Expansion;
use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::{Rational, to_decimals};
use super::simplify::Simplified;
use crate::function::graph::{Constraints, Inequality, Node, NodeId};
use crate::function::operation::{Binary, Unary};
use crate::halt;

/// Keeps the recursion shallow.
const MOST_DEPTH: usize = 32;
/// Nesting takes time by the square of the terms, so a longer sum stays flat.
const MOST_TERMS: usize = 500;

impl Simplified {
    pub(crate) fn source(&self) -> &Arc<Constraints> {
        self.expansion.source()
    }

    /// A system that every solution of the source solves.
    pub(crate) fn written(&self) -> &Arc<Constraints> {
        self.written.get_or_init(|| self.write().into())
    }

    fn write(&self) -> Constraints {
        let mut expansion = self.expansion.clone();
        let source = expansion.source().clone();
        let equations = self.equations.iter().map(|row| expansion.write(row)).collect();
        let mut inequalities = source.inequalities.clone();
        for (Inequality { expression, .. }, row) in inequalities.iter_mut().zip(&self.inequalities)
        {
            *expression = expansion.write(row);
        }
        Constraints { graph: expansion.graph, variables: source.variables, equations, inequalities }
    }
}

impl Expansion {
    /// The equations alone, each as a sum of products. They have the old values wherever those are defined.
    pub(crate) fn multiplied_out(mut self) -> Constraints {
        let (rows, variables) = (self.equations.clone(), self.source().variables);
        let equations = rows.into_iter().map(|row| self.sum_of_products(row)).collect();
        Constraints { graph: self.graph, variables, equations, inequalities: Vec::new() }
    }

    /// A plain polynomial stays a sum of products, which the equations share.
    pub(super) fn write(&mut self, polynomial: &Polynomial) -> NodeId {
        let is_function =
            |atom: Atom| atom as usize >= self.source().variables && !self.is_constant(atom);
        let is_common =
            |atom: Atom| polynomial.terms().take(MOST_TERMS).all(|term| term.0.exponent(atom) > 0);
        let is_nested = polynomial.atoms().any(|atom| is_function(atom) || is_common(atom));
        self.nested(polynomial.clone(), if is_nested { MOST_DEPTH } else { 0 })
    }

    pub(super) fn sum_of_products(&mut self, polynomial: Polynomial) -> NodeId {
        self.nested(polynomial, 0)
    }

    /// Horner's rule, to this depth.
    fn nested(&mut self, mut rest: Polynomial, depth: usize) -> NodeId {
        let mut terms = Vec::new();
        while let Some(atom) =
            (depth > 0 && rest.len() <= MOST_TERMS).then(|| self.commonest(&rest)).flatten()
        {
            halt::poll(64 * rest.len());
            let mut parts = rest.by_powers_of(atom);
            rest = parts.remove(&0).unwrap_or_default();
            // Powers with one cofactor make one function of the atom.
            let mut groups: Vec<(Polynomial, Vec<(u32, Rational)>)> = Vec::new();
            for (exponent, cofactor) in parts {
                let (lead, cofactor) = cofactor.monic();
                match groups.iter_mut().find(|group| group.0 == cofactor) {
                    Some(group) => group.1.push((exponent, lead)),
                    None => groups.push((cofactor, vec![(exponent, lead)])),
                }
            }
            for (cofactor, powers) in groups {
                let (least, lead) = powers[0].clone();
                let higher = powers.iter().map(|(exponent, coefficient)| {
                    (Monomial::from_iter([(atom, exponent - least)]), coefficient / &lead)
                });
                let power = Some(self.power(atom, least));
                let higher = (powers.len() > 1).then(|| self.nested(higher.collect(), 0));
                let cofactor = (cofactor.degree() > 0).then(|| self.nested(cofactor, depth - 1));
                let product =
                    self.joined(Binary::Mul, [power, higher, cofactor].into_iter().flatten());
                terms.push(self.multiple(&lead, product));
            }
        }
        for (monomial, coefficient) in rest.terms() {
            let [constant, varying] =
                [true, false].map(|kind| monomial.part(|atom| self.is_constant(atom) == kind));
            let factors = [self.monomial(&constant), self.monomial(&varying)];
            let product = self.joined(Binary::Mul, factors.into_iter().flatten());
            terms.push(self.multiple(coefficient, product));
        }
        self.joined(Binary::Add, terms).unwrap_or_else(|| self.number(&Rational::ZERO))
    }

    /// The atom that the most terms have, if any two do. Of equals, a function.
    fn commonest(&self, polynomial: &Polynomial) -> Option<Atom> {
        let mut counts = BTreeMap::new();
        for atom in polynomial.atoms().filter(|&atom| !self.is_constant(atom)) {
            *counts.entry(atom).or_insert(0) += 1;
        }
        counts.into_iter().filter(|it| it.1 > 1).max_by_key(|it| it.1).map(|it| it.0)
    }

    fn power(&mut self, atom: Atom, exponent: u32) -> NodeId {
        let (node, exponent) = (self.atoms[atom as usize].node, exponent as i32);
        match self.graph.node(node) {
            _ if exponent == 1 => node,
            Node::Unary(Unary::Powi(-1), base) => self.graph.unary(Unary::Powi(-exponent), base),
            // Unlike the root, these have bounded derivatives at zero.
            Node::Unary(Unary::Sqrt, base) if exponent % 2 == 0 => {
                self.graph.unary(Unary::Powi(exponent / 2), base)
            }
            Node::Unary(Unary::Sqrt, base) => {
                let exponent = self.number(&(Rational::from(exponent) / Rational::from(2)));
                self.graph.binary(Binary::Pow, base, exponent)
            }
            _ => self.graph.unary(Unary::Powi(exponent), node),
        }
    }

    /// `None` for 1.
    pub(super) fn monomial(&mut self, monomial: &Monomial) -> Option<NodeId> {
        let factors: Vec<_> = monomial.powers().map(|(atom, it)| self.power(atom, it)).collect();
        self.joined(Binary::Mul, factors)
    }

    /// `None` stands for 1.
    pub(super) fn multiple(&mut self, coefficient: &Rational, of: Option<NodeId>) -> NodeId {
        match of {
            Some(node) if coefficient.is_one() => node,
            _ => {
                let number = self.number(coefficient);
                of.map_or(number, |node| self.graph.binary(Binary::Mul, number, node))
            }
        }
    }

    fn number(&mut self, value: &Rational) -> NodeId {
        let [above, below] = to_decimals(value).map(|part| self.graph.number(part));
        if value.is_int() { above } else { self.graph.binary(Binary::Div, above, below) }
    }

    pub(super) fn joined(
        &mut self,
        operation: Binary,
        operands: impl IntoIterator<Item = NodeId>,
    ) -> Option<NodeId> {
        operands.into_iter().reduce(|u, v| self.graph.binary(operation, u, v))
    }
}
