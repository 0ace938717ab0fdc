//! What a tape was compiled from, and the last of its variables as constants that can change.

use std::sync::{Arc, OnceLock};

use super::{Op, Tape};
use crate::digest::Digest;
use crate::function::graph::{Constraints, Graph, Node, NodeId};
use crate::interval::exact::Exact;
use crate::interval::{Decimal, Interval};

#[derive(Clone, Debug)]
pub(super) struct Provenance {
    written: Arc<Constraints>,
    fingerprint: OnceLock<Digest>,
    /// With the values of the constants in place of the variables that they were.
    filled: OnceLock<Option<Arc<Constraints>>>,
}

impl Provenance {
    pub(super) fn new(written: Arc<Constraints>) -> Self {
        Self { written, fingerprint: OnceLock::new(), filled: OnceLock::new() }
    }
}

impl<I: Interval> Tape<I> {
    /// The constraints that it computes, as they were written. `None` for a part of another tape.
    pub(crate) fn source(&self) -> Option<&Arc<Constraints>> {
        let Provenance { written, filled, .. } = self.source.as_ref()?;
        let first = self.code.variables;
        let fill = || {
            let values = self.settable().iter().map(exact_ends).collect::<Option<Vec<_>>>()?;
            let replace = |graph: &mut Graph, _, node: Node| match node {
                Node::Variable(index) => {
                    Some(constant(graph, &values[(index as usize).checked_sub(first)?]))
                }
                _ => None,
            };
            Some(written.substituted(first, replace).0.into())
        };
        if written.variables == first { Some(written) } else { filled.get_or_init(fill).as_ref() }
    }

    /// A hash of those constraints, which does not depend on the number type unless they have constants
    /// that were set.
    pub(crate) fn fingerprint(&self) -> Option<Digest> {
        let source = self.source.as_ref()?;
        let written = *source.fingerprint.get_or_init(|| source.written.fingerprint());
        Some(self.settable().iter().fold(written, |digest, value| match Exact::of(value) {
            Exact::Floats(lo, hi) => digest.number(lo.to_bits()).number(hi.to_bits()),
            decimals => digest.display(decimals),
        }))
    }

    /// The values of the constants that were variables.
    pub(crate) fn settable(&self) -> &[I] {
        let count = self.source.as_ref().map_or(0, |it| it.written.variables - self.code.variables);
        &self.code.constants[self.code.constants.len() - count..]
    }

    /// With only so many `variables`, and the others as constants that may be any number until they are
    /// [`set`](Self::set). Every slot stays where it is. `None` unless it is a whole tape, with none yet.
    pub(crate) fn with_constants(&self, variables: usize) -> Option<Self> {
        self.source.as_ref().filter(|_| self.settable().is_empty())?;
        let (count, mut code) = (self.code.variables.checked_sub(variables)?, self.code.clone());
        let first = code.constants.len();
        code.constants.resize(first + count, I::entire());
        code.ops.splice(..0, (first..first + count).map(|index| Op::Constant(index as u32)));
        code.variables = variables;
        let tape = Self::from_ordered(
            code,
            self.rows.clone(),
            self.relations.clone(),
            self.equation_ops + count,
        );
        Some(Self { source: self.source.clone(), ..tape })
    }

    /// Takes one value, not empty, for each of the [`settable`](Self::settable) constants.
    pub(crate) fn set(&mut self, values: &[I]) {
        let first = self.code.constants.len() - self.settable().len();
        self.code.constants[first..].clone_from_slice(values);
        self.source.iter_mut().for_each(|source| source.filled = OnceLock::new());
    }
}

/// `None` unless both are floats.
fn exact_ends<I: Interval>(value: &I) -> Option<[Decimal; 2]> {
    let (lo, hi) = Some(value.to_f64s()).filter(|&(lo, hi)| I::from_f64s(lo, hi) == *value)?;
    Some([Decimal::exact(lo)?, Decimal::exact(hi)?])
}

fn constant(graph: &mut Graph, ends: &[Decimal; 2]) -> NodeId {
    let [lo, hi] = ends.clone().map(|end| graph.number(end));
    if lo == hi { lo } else { graph.between(Some(lo), Some(hi)) }
}
