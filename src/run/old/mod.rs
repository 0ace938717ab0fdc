//! The engine that `curves` still runs on.

mod engine;
mod frontier;

use std::borrow::Borrow;

pub(crate) use engine::{Policy, search};
pub(crate) use frontier::Frontier;

use super::{Limits, Solver, Stats, Stop, watch};
use crate::error::Error;
use crate::function::{Domain, Equations, Function, SearchBox};
use crate::interval::{Interval, boxes};

impl<I: Interval> Solver<I> {
    pub(crate) fn pose<Route, E: Equations<I, Route>, Answer>(
        &self,
        equations: &E,
        domain: impl Domain<I>,
        question: impl FnOnce(&E::Function, &SearchBox<I>) -> Result<Answer, Error>,
    ) -> Result<Answer, Error> {
        let prepared = equations.prepare(self.arithmetic)?;
        let (function, domain): (&E::Function, _) =
            (prepared.borrow(), domain.search_box(self.arithmetic)?);
        Error::check_length("the search box", domain.outer.len(), function.variables())?;
        question(function, &domain)
    }
}

impl<I: Interval> SearchBox<I> {
    pub(crate) fn check_earlier<'a>(
        &self,
        mut earlier: impl Iterator<Item = &'a Vec<I>>,
    ) -> Result<(), Error> {
        let what = "a box of the earlier search";
        earlier.try_for_each(|x| Error::check_length(what, x.len(), self.outer.len()))
    }

    pub(crate) fn clip(&self, mut earlier: Vec<Vec<I>>) -> Result<Vec<Vec<I>>, Error> {
        self.check_earlier(earlier.iter())?;
        earlier.retain_mut(|x| boxes::narrow(x, &self.outer));
        Ok(earlier)
    }
}
