//! Every root of a square system in a box, each proved to exist and to be unique.

mod cancellation;
mod cluster;
mod componentwise;
mod diagnosis;
mod effort;
mod policy;
mod reduce;
mod refine;
mod resume;
mod settle;
mod solutions;
mod stages;
mod tools;

use std::ops::ControlFlow;

use policy::{Finding, RootSearch, State};
pub use solutions::{Root, Solutions};
use stages::Plan;

use crate::error::Error;
use crate::function::{Domain, Equations, Function, SearchBox};
use crate::interval::{F64, Interval};
use crate::run::{Limits, Solver, Stop, search_shard};

/// [`Solver::solve`] with `f64` intervals and the default settings.
///
/// ```
/// use boxwise::{Model, Status};
///
/// let model: Model = "Variables x in [-10, 10]; Constraints sin(x) = x/4;".parse()?;
/// let found = boxwise::solve(&model, model.domain())?;
/// assert_eq!((found.status(), found.roots().len()), (Status::Complete, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
) -> Result<Solutions, Error> {
    Solver::new().solve(equations, domain)
}

impl<I: Interval> Solver<I> {
    /// Finds every root of `n` equations in `n` variables that lies in `domain` and satisfies the
    /// inequalities.
    pub fn solve<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
    ) -> Result<Solutions<I>, Error> {
        let limits = self.limits_of_shard();
        self.pose(equations, domain, |function, domain| {
            self.solve_in(function, domain, vec![domain.outer.clone()], &limits)
        })
    }

    /// Searches the parts `cells` of `domain`.
    fn solve_in<F: Function<I>>(
        &self,
        function: &F,
        domain: &SearchBox<I>,
        cells: Vec<Vec<I>>,
        limits: &Limits,
    ) -> Result<Solutions<I>, Error> {
        Error::check_square(function.equations(), function.variables())?;
        let tolerance = self.checked_tolerance()?;
        let plan = Plan::new(function, self.settings.method, &self.settings.without);
        let policy = RootSearch::new(function, &plan, domain, tolerance);
        let (mut roots, mut undecided, mut pending) = (Vec::new(), Vec::new(), Vec::new());
        let cells = cells.into_iter().map(|x| (x, State::default())).collect();
        let searched = search_shard(&policy, cells, limits, &mut |finding| {
            match finding {
                Finding::Root(root) => roots.push(root),
                Finding::Undecided(piece) => undecided.push(piece),
                Finding::SetAside(x) => pending.push(x),
            }
            ControlFlow::Continue(())
        });
        let stop = searched.stop.or((!pending.is_empty()).then_some(Stop::Continuum));
        pending.extend(searched.pending.into_iter().map(|(x, _)| x));
        let found = Solutions { roots, undecided, pending, stop, stats: searched.stats };
        let mut solutions = found.tidied(function, tolerance);
        policy.name_continua(&mut solutions.undecided);
        solutions.stats.seconds = limits.start.elapsed().as_secs_f64();
        Ok(solutions)
    }
}
