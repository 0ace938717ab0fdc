//! A model as the solvers take it.

use super::Model;
use crate::error::Error;
use crate::function::{Arithmetic, Domain, Equations, SearchBox, Tape, WrittenBound, route};
use crate::interval::{Elementary, Interval};

/// The search box that a model declares, exact at any precision.
#[derive(Clone, Copy, Debug)]
pub struct ModelDomain<'a>(&'a Model);

impl Model {
    /// The ranges of its variables.
    pub fn domain(&self) -> ModelDomain<'_> {
        ModelDomain(self)
    }

    /// The model as a [`Function`](crate::function::Function), for use without a solver.
    pub fn compile<I: Elementary>(&self) -> Result<Tape<I>, Error> {
        Tape::build(self.constraints(), Arithmetic::elementary())
    }
}

impl<I: Interval> Equations<I, route::Parsed> for Model {
    type Function = Tape<I>;
    type Prepared<'a> = Tape<I>;

    fn prepare(&self, arithmetic: Arithmetic<I>) -> Result<Tape<I>, Error> {
        Tape::build(self.constraints(), arithmetic)
    }
}

impl<I: Interval> Domain<I> for ModelDomain<'_> {
    fn search_box(&self, arithmetic: Arithmetic<I>) -> Result<SearchBox<I>, Error> {
        let (graph, bounds) = (&self.0.constraints().graph, self.0.bounds());
        let needed = bounds.iter().flatten().flatten().max().map_or(0, |last| last.index() + 1);
        let values: Vec<I> = graph.enclose(needed, &arithmetic, &[]);
        let ends =
            bounds.iter().map(|ends| ends.map(|end| end.map(|id| values[id.index()].clone())));
        let written = bounds.iter().map(|ends| {
            ends.map(|end| Some(WrittenBound::Node(self.0.constraints().clone(), end?)))
        });
        Ok(SearchBox { written: written.collect(), ..SearchBox::new(ends)? })
    }
}
