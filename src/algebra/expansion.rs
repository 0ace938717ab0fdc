//! A system's rows, multiplied out. What is no polynomial in its operands becomes an atom.
//!
//! **Invariant.** Wherever a row is defined, so is each atom that was made for it, and the row has the
//! value of its polynomial. The polynomial may be defined at more points than the row.

use std::sync::Arc;

use hashbrown::HashMap;

use super::exact::{ExactNumber, Folded};
use super::polynomial::{Atom, Monomial, Polynomial};
use super::rational::{self, Fuel, Rational};
use crate::function::graph::{Constraints, Graph, Node, NodeId};
use crate::function::operation::{Binary, Parity, Unary};

/// A larger graph is not even copied.
const MOST_NODES: usize = 2_000_000;

/// What makes two atoms the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    /// A variable, π or an interval constant.
    Leaf(Node),
    /// Of a function with a parity, the operand has a positive leading coefficient.
    Unary(Unary, Polynomial),
    /// The operand is monic, and the atom is the reciprocal of some multiple of it.
    Reciprocal(Polynomial),
    Binary(Binary, [Polynomial; 2]),
    Select([Polynomial; 3]),
}

#[derive(Clone, Debug)]
pub(super) struct AtomEntry {
    pub(super) meaning: Meaning,
    /// It has the atom's value.
    pub(super) node: NodeId,
    /// The atom times this is what `meaning` says.
    pub(super) scale: Rational,
    pub(super) is_constant: bool,
}

/// The first atoms are the variables.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    source: Arc<Constraints>,
    /// The source's, and further nodes.
    pub(super) graph: Graph,
    pub(super) atoms: Vec<AtomEntry>,
    known: HashMap<Meaning, Atom>,
    /// For the first nodes, whether they read a variable.
    varies: Vec<bool>,
    /// How many atoms the equations took, and how many all rows.
    pub(super) atoms_after: [usize; 2],
    /// Whether an operation was met that has no value at its exact operands.
    is_undefined: bool,
    pub(super) equations: Vec<Polynomial>,
    /// `None` if they are too large.
    pub(super) inequalities: Option<Vec<Polynomial>>,
}

/// What becomes of the variables, and whether new atoms may be made.
#[derive(Clone, Copy)]
enum Reading<'a> {
    AsWritten,
    /// Each variable is replaced. An atom's node has its value only where they agree.
    OnFace(&'a [Polynomial]),
    /// Each variable is replaced, and only so many of the first atoms may be used.
    Replaced(&'a [Polynomial], usize),
}

/// Why equations could not be multiplied out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    TooLarge,
    /// One has no value at any point.
    Undefined,
}

impl Expansion {
    /// `None` if the equations take much more work than their size.
    pub(crate) fn new(source: &Arc<Constraints>) -> Option<Self> {
        Self::with_values(source, &[]).ok()
    }

    /// With the first variables at exact `values`, where they have one.
    pub(super) fn with_values(
        source: &Arc<Constraints>,
        values: &[Option<ExactNumber>],
    ) -> Result<Self, Failure> {
        (source.graph.nodes().len() <= MOST_NODES).then_some(()).ok_or(Failure::TooLarge)?;
        let mut expansion = Self {
            source: source.clone(),
            graph: source.graph.clone(),
            atoms: Vec::new(),
            known: HashMap::new(),
            varies: Vec::new(),
            atoms_after: [0; 2],
            is_undefined: false,
            equations: Vec::new(),
            inequalities: None,
        };
        for index in 0..source.variables {
            let node = expansion.graph.variable(index);
            let meaning = Meaning::Leaf(Node::Variable(index as u32));
            expansion.atom(meaning, Rational::ONE, Reading::AsWritten, |_| node);
        }
        let images: Vec<Polynomial> =
            values.iter().zip(0..).map(|(value, j)| expansion.image(j, value)).collect();
        let reading = if images.is_empty() { Reading::AsWritten } else { Reading::OnFace(&images) };
        let equations = expansion.expand(&source.equations, reading);
        expansion.equations = equations.ok_or(if expansion.is_undefined {
            Failure::Undefined
        } else {
            Failure::TooLarge
        })?;
        expansion.atoms_after[0] = expansion.atoms.len();
        expansion.inequalities = expansion.expand(&inequality_rows(source), reading);
        expansion.atoms_after[1] = expansion.atoms.len();
        Ok(expansion)
    }

    fn image(&mut self, variable: Atom, value: &Option<ExactNumber>) -> Polynomial {
        match value {
            None => Polynomial::atom(variable, Rational::ONE),
            Some(ExactNumber { ratio, times_pi: false }) => Polynomial::constant(ratio.clone()),
            Some(ExactNumber { ratio, times_pi: true }) => {
                let pi =
                    self.atom(Meaning::Leaf(Node::Pi), Rational::ONE, Reading::AsWritten, |it| {
                        it.insert(Node::Pi)
                    });
                pi.expect("new atoms may be made").scaled(ratio)
            }
        }
    }

    pub(crate) fn source(&self) -> &Arc<Constraints> {
        &self.source
    }

    pub(crate) fn equations(&self) -> &[Polynomial] {
        &self.equations
    }

    /// Whether the equations are polynomials in the variables alone, and so defined everywhere.
    pub(crate) fn is_polynomial(&self) -> bool {
        self.atoms_after[0] == self.source.variables
    }

    /// What one pass over the rows may take.
    pub(crate) fn fuel(&self) -> Fuel {
        Fuel(60_000 + 40 * self.source.graph.nodes().len())
    }

    pub(super) fn is_constant(&self, atom: Atom) -> bool {
        self.atoms[atom as usize].is_constant
    }

    /// Its degree in the atoms that vary.
    pub(crate) fn degree(&self, monomial: &Monomial) -> u32 {
        monomial.powers().filter(|power| !self.is_constant(power.0)).map(|power| power.1).sum()
    }

    /// Whether putting `images` for the variables takes each root to a root, and each solution to a
    /// solution. The rows that result have only atoms of the old rows, so they are defined where
    /// those are, and each is a multiple of an old one.
    pub(crate) fn is_invariant(&mut self, images: &[Polynomial]) -> bool {
        let (source, [of_equations, of_all]) = (self.source.clone(), self.atoms_after);
        let equations = self.expand(&source.equations, Reading::Replaced(images, of_equations));
        let inequalities =
            self.expand(&inequality_rows(&source), Reading::Replaced(images, of_all));
        let (Some(new), Some(old)) = (equations.zip(inequalities), &self.inequalities) else {
            return false;
        };
        let normal = |equations: &[Polynomial], inequalities: &[Polynomial]| {
            let equations = equations.iter().map(|row| (None, row.clone().monic().1));
            let inequalities = inequalities.iter().zip(&source.inequalities).map(|(row, kind)| {
                let (lead, monic) = row.clone().monic();
                (Some((kind.relation, lead.sign())), monic)
            });
            equations.chain(inequalities).collect::<hashbrown::HashSet<_>>()
        };
        normal(&new.0, &new.1).is_subset(&normal(&self.equations, old))
    }

    fn expand(&mut self, rows: &[NodeId], reading: Reading) -> Option<Vec<Polynomial>> {
        let (source, fuel) = (self.source.clone(), &mut self.fuel());
        let mut users = source.graph.users(rows.iter().copied());
        let mut values: Vec<Option<Polynomial>> = vec![None; users.len()];
        for (index, &node) in source.graph.nodes().iter().enumerate() {
            if users[index] == 0 {
                continue;
            }
            let mut take = |id: NodeId| {
                users[id.index()] -= 1;
                let value = &mut values[id.index()];
                if users[id.index()] == 0 {
                    return value.take();
                }
                fuel.spend(value.as_ref()?.len()).and(value.clone())
            };
            let operands = node.operands().map(&mut take).collect::<Option<Vec<_>>>()?;
            values[index] = Some(self.value(node, operands, reading, fuel)?);
        }
        rows.iter().map(|row| values[row.index()].clone()).collect()
    }

    fn value(
        &mut self,
        node: Node,
        operands: Vec<Polynomial>,
        reading: Reading,
        fuel: &mut Fuel,
    ) -> Option<Polynomial> {
        fuel.spend(1)?;
        match self.folded(node, &operands) {
            Folded::Is(value) => return Some(value),
            Folded::Undefined => self.is_undefined = true,
            Folded::Unknown => {}
        }
        (!self.is_undefined).then_some(())?;
        let mut operands = operands.into_iter();
        let mut next = || operands.next().unwrap_or_default();
        let meaning = match node {
            Node::Variable(index) => {
                return Some(match reading {
                    Reading::AsWritten => Polynomial::atom(index, Rational::ONE),
                    Reading::OnFace(images) | Reading::Replaced(images, _) => {
                        images[index as usize].clone()
                    }
                });
            }
            Node::Number(index) => {
                return rational::from_decimal(self.graph.literal(index)).map(Polynomial::constant);
            }
            Node::Unary(Unary::Neg, _) => return Some(next().negated()),
            Node::Unary(Unary::Powi(exponent), base) => {
                let base =
                    if exponent < 0 { self.reciprocal(next(), base, reading)? } else { next() };
                return base.power(exponent.unsigned_abs(), fuel);
            }
            Node::Unary(operation, u) => return self.apply(operation, (next(), u), reading),
            Node::Binary(Binary::Add, ..) => return next().plus(next(), fuel),
            Node::Binary(Binary::Sub, ..) => {
                let (u, v) = (next(), next());
                return fuel.spend(v.len()).and_then(|()| u.plus(v.negated(), fuel));
            }
            Node::Binary(Binary::Mul, ..) => return next().times(&next(), fuel),
            Node::Binary(Binary::Div, _, v) => {
                return next().times(&self.reciprocal(next(), v, reading)?, fuel);
            }
            Node::Pi | Node::Between { .. } => Meaning::Leaf(node),
            Node::Binary(operation, ..) => Meaning::Binary(operation, [next(), next()]),
            Node::Select(..) => Meaning::Select([next(), next(), next()]),
        };
        self.atom(meaning, Rational::ONE, reading, |graph| graph.insert(node))
    }

    fn reciprocal(&mut self, u: Polynomial, node: NodeId, reading: Reading) -> Option<Polynomial> {
        if let Some(value) = u.as_constant() {
            self.is_undefined |= value.is_zero();
            return (!value.is_zero()).then(|| Polynomial::constant(Rational::ONE / value));
        }
        let (lead, monic) = u.monic();
        let write = |graph: &mut Graph| graph.unary(Unary::Powi(-1), node);
        let atom = self.atom(Meaning::Reciprocal(monic), lead.clone(), reading, write)?;
        Some(atom.scaled(&(Rational::ONE / lead)))
    }

    /// A function of the polynomial `u`, which `node` has the value of.
    pub(super) fn function(&mut self, operation: Unary, u: (Polynomial, NodeId)) -> Polynomial {
        self.apply(operation, u, Reading::AsWritten).expect("new atoms may be made")
    }

    fn apply(
        &mut self,
        operation: Unary,
        (u, node): (Polynomial, NodeId),
        reading: Reading,
    ) -> Option<Polynomial> {
        let is_negative = u.leading().is_some_and(|term| rational::is_negative(term.1));
        let flip = operation.parity().filter(|_| is_negative);
        let write = |graph: &mut Graph| {
            let node = if flip.is_some() { graph.unary(Unary::Neg, node) } else { node };
            graph.unary(operation, node)
        };
        let meaning = Meaning::Unary(operation, if flip.is_some() { u.negated() } else { u });
        let atom = self.atom(meaning, Rational::ONE, reading, write)?;
        Some(if flip == Some(Parity::Odd) { atom.negated() } else { atom })
    }

    /// Also if its value does not depend on that, as for `exp(x - x + 1)`.
    fn reads_a_variable(&mut self, id: NodeId) -> bool {
        for &node in self.graph.nodes().get(self.varies.len()..=id.index()).unwrap_or_default() {
            let varies = matches!(node, Node::Variable(_))
                || node.operands().any(|it| self.varies[it.index()]);
            self.varies.push(varies);
        }
        self.varies[id.index()]
    }

    pub(super) fn find(&self, meaning: &Meaning) -> Option<Atom> {
        self.known.get(meaning).copied()
    }

    /// The value of `meaning`. If that is new, it is `scale` times the node that `write` gives.
    fn atom(
        &mut self,
        meaning: Meaning,
        scale: Rational,
        reading: Reading,
        write: impl FnOnce(&mut Graph) -> NodeId,
    ) -> Option<Polynomial> {
        let atom = match (self.find(&meaning), reading) {
            (found, Reading::Replaced(_, most)) => found.filter(|&atom| (atom as usize) < most)?,
            (Some(atom), _) => atom,
            (None, _) => {
                let (atom, node) = (self.atoms.len() as Atom, write(&mut self.graph));
                let is_constant = !self.reads_a_variable(node);
                self.known.insert(meaning.clone(), atom);
                self.atoms.push(AtomEntry { meaning, node, scale, is_constant });
                atom
            }
        };
        Some(Polynomial::atom(atom, self.atoms[atom as usize].scale.clone()))
    }
}

fn inequality_rows(source: &Constraints) -> Vec<NodeId> {
    source.inequalities.iter().map(|inequality| inequality.expression).collect()
}
