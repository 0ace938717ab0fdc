//! Equations that have the same roots wherever the given ones are defined, but no poles, no cancelled
//! zeros and no repeated factors.

use super::exact::ExactNumber;
use super::expansion::{AtomEntry, Expansion, Meaning};
use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::{Fuel, Rational, to_decimals};
use crate::function::graph::{Constraints, Graph, Node, NodeId, Relation};
use crate::function::operation::{Binary, Unary};

/// How new equations stand to the old, at points where those are defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Likeness {
    /// They are the old ones.
    Same,
    SameRoots,
    /// They lack roots that break a strict inequality.
    SameSolutions,
}

impl Expansion {
    /// The equations alone, and no less like the old than `least`. `may_vanish` says which divisors and operands of logarithms matter.
    pub(crate) fn stand_in(
        mut self,
        least: Likeness,
        may_vanish: impl Fn(NodeId) -> bool,
    ) -> (Constraints, Likeness) {
        let (source, fuel) = (self.source().clone(), &mut self.fuel());
        let own = 0..self.atoms_after[0] as Atom;
        let is_hole =
            |atom: &Atom| self.nonzero_operand(*atom).is_some_and(|(_, node)| may_vanish(node));
        let holes: Vec<Atom> = own.clone().filter(is_hole).collect();
        // With no hole at hand, the trouble is a factor that only the whole numerator shows.
        let cleared: Vec<Atom> = if holes.is_empty() { own.collect() } else { holes.clone() };
        let nonzero: Vec<Polynomial> =
            cleared.iter().filter_map(|&atom| Some(self.nonzero_operand(atom)?.0)).collect();
        let strict = self.inequalities.iter().flatten().zip(&source.inequalities);
        let strict = strict
            .filter(|it| it.1.relation == Relation::BelowZero && least == Likeness::SameSolutions)
            .map(|it| it.0);
        let all: Vec<Atom> = (0..self.atoms.len() as Atom).collect();
        let strict: Vec<Polynomial> =
            strict.filter_map(|row| self.numerator(row, &all, fuel)).collect();

        let (mut equations, mut likeness) = (source.equations.clone(), Likeness::Same);
        for (node, row) in equations.iter_mut().zip(self.equations.clone()) {
            let Some(numerator) = self.numerator(&row, &cleared, fuel) else { continue };
            let kept = nonzero
                .iter()
                .fold(numerator.clone(), |it, other| it.without_factors_of(other, fuel));
            let kept = kept.square_free(fuel);
            let fewest =
                strict.iter().fold(kept.clone(), |it, other| it.without_factors_of(other, fuel));
            if fewest != numerator || !holes.is_empty() {
                likeness = likeness.max(if fewest == kept {
                    Likeness::SameRoots
                } else {
                    Likeness::SameSolutions
                });
                let bounded =
                    holes.iter().fold(fewest, |it, &atom| self.with_x_log_x(it, atom, fuel));
                *node = self.write(&bounded);
            }
        }
        let (graph, variables) = (self.graph, source.variables);
        (Constraints { graph, variables, equations, inequalities: Vec::new() }, likeness)
    }

    /// The operand of a reciprocal or a logarithm, which is not zero where the atom is defined.
    fn nonzero_operand(&self, atom: Atom) -> Option<(Polynomial, NodeId)> {
        let definition = &self.atoms[atom as usize];
        match (&definition.meaning, self.graph.node(definition.node)) {
            (Meaning::Reciprocal(u), Node::Unary(_, node)) => {
                Some((u.clone().scaled(&definition.scale), node))
            }
            (Meaning::Unary(Unary::Ln, u), Node::Unary(_, node)) => Some((u.clone(), node)),
            _ => None,
        }
    }

    /// `row` times the powers of divisors that rid it of the reciprocals among `atoms`, which rise.
    pub(super) fn numerator(
        &self,
        row: &Polynomial,
        atoms: &[Atom],
        fuel: &mut Fuel,
    ) -> Option<Polynomial> {
        let is_reciprocal =
            |atom: &&Atom| matches!(self.atoms[**atom as usize].meaning, Meaning::Reciprocal(_));
        // A divisor has only earlier atoms.
        atoms.iter().rev().filter(is_reciprocal).try_fold(row.clone(), |row, &atom| {
            fuel.spend(row.len())?;
            let (parts, (divisor, _)) = (row.by_powers_of(atom), self.nonzero_operand(atom)?);
            let top = parts.last_key_value().map_or(0, |it| *it.0);
            parts.into_iter().try_fold(Polynomial::default(), |sum, (exponent, cofactor)| {
                sum.plus(cofactor.times(&divisor.power(top - exponent, fuel)?, fuel)?, fuel)
            })
        })
    }

    /// If `atom` is `ln u`, makes one function of `u·ln u`, which is bounded at zero.
    fn with_x_log_x(&mut self, row: Polynomial, atom: Atom, fuel: &mut Fuel) -> Polynomial {
        let is_logarithm = matches!(self.atoms[atom as usize].meaning, Meaning::Unary(..));
        let mut rewrite = || {
            let (u, node) = self.nonzero_operand(atom).filter(|_| is_logarithm)?;
            let cofactor = row.by_powers_of(atom).remove(&1)?;
            let multiple = cofactor
                .clone()
                .plus(cofactor.reduced(std::slice::from_ref(&u), fuel)?.negated(), fuel)?;
            let mut new =
                multiple.over(&u, fuel)?.times(&self.function(Unary::XLogX, (u, node)), fuel)?;
            new.add_multiple(
                &multiple,
                (&Monomial::from_iter([(atom, 1)]), &Rational::NEG_ONE),
                fuel,
            )?;
            new.plus(row.clone(), fuel)
        };
        rewrite().unwrap_or(row)
    }
}

/// The equations in the steps from an exact `point`, with every operand multiplied out, so that one which is zero
/// at the point is so in intervals too. They keep every root.
pub(crate) fn around(source: &Constraints, point: &[Option<ExactNumber>]) -> Option<Constraints> {
    let moved = |graph: &mut Graph, _, node: Node| {
        let Node::Variable(index) = node else { return None };
        let ExactNumber { ratio, times_pi } = point.get(index as usize)?.as_ref()?;
        let [above, below] = to_decimals(ratio).map(|part| graph.number(part));
        let (ratio, step) = (graph.binary(Binary::Div, above, below), graph.insert(node));
        let pi = times_pi.then(|| graph.insert(Node::Pi));
        let start = pi.map_or(ratio, |pi| graph.binary(Binary::Mul, ratio, pi));
        Some(graph.binary(Binary::Add, start, step))
    };
    let mut expansion = Expansion::new(&source.substituted(source.variables, moved).0.into())?;
    for atom in 0..expansion.atoms_after[0] {
        let AtomEntry { meaning, scale, node, .. } = expansion.atoms[atom].clone();
        let new = match meaning {
            Meaning::Unary(operation, u) => Node::Unary(operation, expansion.write(&u)),
            Meaning::Reciprocal(u) => {
                Node::Unary(Unary::Powi(-1), expansion.write(&u.scaled(&scale)))
            }
            Meaning::Binary(operation, [u, v]) => {
                Node::Binary(operation, expansion.write(&u), expansion.write(&v))
            }
            Meaning::Leaf(_) | Meaning::Select(_) => expansion.graph.node(node),
        };
        if new != expansion.graph.node(node) {
            expansion.atoms[atom].node = expansion.graph.insert(new);
        }
    }
    let equations = expansion.equations.clone().iter().map(|row| expansion.write(row)).collect();
    Some(Constraints {
        graph: expansion.graph,
        variables: source.variables,
        equations,
        inequalities: Vec::new(),
    })
}
