//! A system written in Rust as a model, so that a [`Run`](crate::Run) takes it.

use super::Model;
use super::expand::Expanded;
use crate::error::Error;
use crate::function::equations::{of_dyn_system, of_system};
use crate::function::graph::{Constraints, Node};
use crate::function::{Arithmetic, Domain, DynSystem, System};
use crate::interval::{Decimal, F64};

impl Model {
    /// The system on a box, with its variables named `x(1)`, `x(2)` and so on. A bound stands for the
    /// shortest decimal that reads back as it, and may be infinite.
    ///
    /// ```
    /// use boxwise::{Model, Real, Run, Status, System, ask::Solve};
    ///
    /// struct ClosePair;
    ///
    /// impl System<1, 1> for ClosePair {
    ///     fn eval<T: Real>(&self, [x]: [T; 1]) -> [T; 1] {
    ///         [x.sqr() - x * 2 + 1 - 1e-40]
    ///     }
    /// }
    ///
    /// let model = Model::of_system(&ClosePair, [[0.0, 2.0]])?;
    /// let answer = Run::new(&model, Solve).finish()?;
    /// assert_eq!((answer.status(), answer.precision()), (Status::Complete, 106));
    /// assert!(Model::of_system(&ClosePair, [[2.0, f64::NAN]]).is_err());
    /// # Ok::<(), boxwise::Error>(())
    /// ```
    pub fn of_system<const N: usize, const M: usize>(
        system: &impl System<N, M>,
        ranges: [[f64; 2]; N],
    ) -> Result<Self, Error> {
        Self::of_constraints(of_system(system)?, numbered(N), &ranges)
    }

    /// As [`of_system`](Self::of_system), with sizes that are known only at run time.
    pub fn of_dyn_system(system: &impl DynSystem, ranges: &[[f64; 2]]) -> Result<Self, Error> {
        Self::of_constraints(of_dyn_system(system)?, numbered(ranges.len()), ranges)
    }

    pub(crate) fn of_constraints(
        mut constraints: Constraints,
        variables: Vec<String>,
        ranges: &[[f64; 2]],
    ) -> Result<Self, Error> {
        Error::check_length("the search box", ranges.len(), constraints.variables)?;
        // After this, a bound that is no decimal is the infinity of its side.
        ranges.search_box(Arithmetic::<F64>::elementary())?;
        let graph = &mut constraints.graph;
        let mut bound = |end| Decimal::shortest(end).map(|end| graph.number(end));
        let expanded = Expanded {
            bounds: ranges.iter().map(|ends| ends.map(&mut bound)).collect(),
            variables,
            has_interval_constants: (graph.nodes().iter())
                .any(|node| matches!(node, Node::Between { .. })),
            constraints,
            ..Expanded::default()
        };
        Ok(Self::new(expanded, Vec::new()))
    }
}

fn numbered(variables: usize) -> Vec<String> {
    (1..=variables).map(|place| format!("x({place})")).collect()
}
