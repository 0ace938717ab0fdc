//! Sines and cosines: the circle that those of one angle lie on, and the sums of angles that a chain
//! of rotations about parallel axes hides in their products.

use std::collections::BTreeMap;

use super::expansion::{AtomEntry, Expansion, Meaning};
use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::{Fuel, Rational};
use crate::function::graph::{Node, NodeId};
use crate::function::operation::{Binary, Unary};

/// A term takes time by the cube of its factors, and a chain of rotations has few.
const MOST_DEGREE: u32 = 16;

/// The atoms of one angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rotation {
    cos: Atom,
    sin: Atom,
}

/// The sum of two angles, or the first less the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Joint {
    angles: [Rotation; 2],
    is_difference: bool,
}

/// Two terms that are `coefficient · rest` times a function of a joint.
struct Pair<'a> {
    joint: Joint,
    function: Unary,
    monomials: [Monomial; 2],
    rest: Monomial,
    coefficient: &'a Rational,
}

impl Expansion {
    fn angles(&self) -> Vec<Rotation> {
        let angle = |(definition, cos): (&AtomEntry, Atom)| {
            let Meaning::Unary(Unary::Cos, u) = &definition.meaning else { return None };
            Some(Rotation { cos, sin: self.find(&Meaning::Unary(Unary::Sin, u.clone()))? })
        };
        self.atoms.iter().zip(0..).filter_map(angle).collect()
    }

    /// `cos² + sin² - 1` for each angle.
    pub(super) fn circles(&self) -> Vec<Polynomial> {
        let square = |atom: Atom| (Monomial::from_iter([(atom, 2)]), Rational::ONE);
        let less_one = || (Monomial::default(), Rational::NEG_ONE);
        let circle =
            |it: Rotation| Polynomial::from_iter([square(it.cos), square(it.sin), less_one()]);
        self.angles().into_iter().map(circle).collect()
    }

    /// Applies the addition theorems, backward, where they take in every product of two angles. Each
    /// row keeps its value.
    pub(super) fn join_angles(&mut self, rows: &mut [Polynomial], fuel: &mut Fuel) -> Option<()> {
        loop {
            let angles = Some(self.angles()).filter(|angles| angles.len() > 1)?;
            let angles: BTreeMap<Atom, Rotation> =
                angles.into_iter().flat_map(|it| [(it.cos, it), (it.sin, it)]).collect();
            // Per two angles, the terms that have both, and per joint, those that it would take in.
            let (mut products, mut joined) = (BTreeMap::new(), BTreeMap::new());
            for row in rows.iter() {
                (row.degree() <= MOST_DEGREE).then_some(())?;
                fuel.spend(row.len() * (1 + row.degree() as usize))?;
                for both in row.terms().flat_map(|(monomial, _)| angles_in(monomial, &angles)) {
                    *products.entry(both).or_insert(0) += 1;
                }
                pairs(row, &angles).for_each(|pair| *joined.entry(pair.joint).or_insert(0) += 2);
            }
            joined.retain(|joint: &Joint, count| products.get(&joint.angles) == Some(count));
            let Some((joint, _)) = joined.into_iter().max_by_key(|&(_, count)| count) else {
                return Some(());
            };
            let angle = self.angle_of(joint, fuel)?;
            let [cos, sin] = [Unary::Cos, Unary::Sin].map(|it| self.function(it, angle.clone()));
            for row in rows.iter_mut() {
                let mut new = row.clone();
                for pair in pairs(row, &angles).filter(|pair| pair.joint == joint) {
                    for monomial in pair.monomials {
                        let coefficient = -row.coefficient(&monomial)?;
                        new.add_term(monomial, coefficient);
                    }
                    let function = if pair.function == Unary::Cos { &cos } else { &sin };
                    new.add_multiple(function, (&pair.rest, pair.coefficient), fuel)?;
                }
                *row = new;
            }
        }
    }

    fn angle_of(&mut self, joint: Joint, fuel: &mut Fuel) -> Option<(Polynomial, NodeId)> {
        let [first, second] = joint.angles.map(|angle| {
            let definition = &self.atoms[angle.cos as usize];
            match (&definition.meaning, self.graph.node(definition.node)) {
                (Meaning::Unary(_, u), Node::Unary(_, node)) => Some((u.clone(), node)),
                _ => None,
            }
        });
        let ((u, first), (v, second)) = first.zip(second)?;
        let (v, operation) =
            if joint.is_difference { (v.negated(), Binary::Sub) } else { (v, Binary::Add) };
        Some((u.plus(v, fuel)?, self.graph.binary(operation, first, second)))
    }
}

/// Each two angles that a monomial has, once for each two of their atoms.
fn angles_in(monomial: &Monomial, angles: &BTreeMap<Atom, Rotation>) -> Vec<[Rotation; 2]> {
    let own = || monomial.powers().filter_map(|(atom, _)| angles.get(&atom).copied());
    own().flat_map(|u| own().filter(move |&v| u < v).map(move |v| [u, v])).collect()
}

/// `cos u·cos v ∓ sin u·sin v` is `cos(u ± v)`, and `sin u·cos v ± cos u·sin v` is `sin(u ± v)`.
fn pairs<'a>(
    row: &'a Polynomial,
    angles: &BTreeMap<Atom, Rotation>,
) -> impl Iterator<Item = Pair<'a>> {
    row.terms().flat_map(move |(monomial, coefficient)| {
        angles_in(monomial, angles).into_iter().filter_map(move |[u, v]| {
            let rest = monomial.part(|atom| ![u.cos, u.sin, v.cos, v.sin].contains(&atom));
            (monomial.exponent(v.cos) == 1 && monomial.degree() == rest.degree() + 2)
                .then_some(())?;
            let (function, other) = if monomial.exponent(u.cos) == 1 {
                (Unary::Cos, u.sin)
            } else {
                (Unary::Sin, u.cos)
            };
            let partner: Monomial = rest.powers().chain([(other, 1), (v.sin, 1)]).collect();
            let theirs = row.coefficient(&partner)?;
            let is_equal = theirs == coefficient;
            (is_equal || -theirs == *coefficient).then(|| Pair {
                joint: Joint {
                    angles: [u, v],
                    is_difference: is_equal == (function == Unary::Cos),
                },
                function,
                monomials: [monomial.clone(), partner],
                rest,
                coefficient,
            })
        })
    })
}
