//! A system on a face: some of its variables, or all, have exact values.

use std::sync::Arc;

use super::exact::ExactNumber;
use super::expansion::{Expansion, Failure};
use super::ideal::Echelon;
use super::rational::enclose;
use crate::function::Truth;
use crate::function::graph::Constraints;
use crate::function::operation::Arithmetic;
use crate::interval::{F64, Interval};

pub(crate) struct Face(Expansion);

impl Face {
    /// With one of `values` per variable, which is `None` where that stays free.
    pub(crate) fn new(
        source: &Arc<Constraints>,
        values: &[Option<ExactNumber>],
    ) -> Result<Self, Failure> {
        Expansion::with_values(source, values).map(Self)
    }

    /// Equations that imply all, where those are defined on the face. Any that vanish there are left out.
    pub(crate) fn independent_equations(&self) -> Vec<u32> {
        let (mut echelon, fuel) = (Echelon::default(), &mut self.0.fuel());
        let rows = self.0.equations.iter().zip(0..);
        rows.filter(|(row, _)| !row.is_zero() && !echelon.spans(row, fuel)).map(|it| it.1).collect()
    }

    /// Whether some equation is a constant other than zero.
    pub(crate) fn is_contradictory(&self) -> bool {
        self.0.equations.iter().any(|row| row.degree() == 0 && !row.is_zero())
    }

    /// Where the inequalities hold at the roots on the part of the face in `x`, which must hold the exact values.
    /// `None` unless the equations are proved to be defined on all of that.
    pub(crate) fn admits<I: Interval>(&self, x: &[I], arithmetic: &Arithmetic<I>) -> Option<Truth> {
        let Expansion { graph, atoms, atoms_after, inequalities, .. } = &self.0;
        let values = graph.enclose(graph.nodes().len(), arithmetic, x);
        // What was folded to a number is defined, so only the atoms are in doubt.
        let is_defined = |atom: usize| {
            let value =
                graph.value(graph.node(atoms[atom].node), arithmetic, |id| values.get(id.index()));
            value.is_some_and(|(value, is_defined)| is_defined && !value.is_empty())
        };
        (x.len()..atoms_after[0]).all(is_defined).then_some(())?;
        let Some(rows) = inequalities else { return Some(Truth::Unknown) };
        let (mut echelon, fuel) = (Echelon::default(), &mut self.0.fuel());
        for equation in self.0.equations.iter().filter(|_| !rows.is_empty()) {
            echelon.spans(equation, fuel);
        }
        let truths = rows.iter().zip(&self.0.source().inequalities).map(|(row, inequality)| {
            match echelon.remainder(row, fuel).and_then(|it| it.as_constant()) {
                Some(value) => inequality.relation.truth(&enclose::<F64>(&value.signum())),
                None => inequality.relation.truth(&values[inequality.expression.index()]),
            }
        });
        let doubt = (!(atoms_after[0]..atoms.len()).all(is_defined)).then_some(Truth::Unknown);
        Some(truths.chain(doubt).min().unwrap_or(Truth::Everywhere))
    }
}
