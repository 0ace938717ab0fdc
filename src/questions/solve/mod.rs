//! Every root of a square system in a box, each proved to exist and to be unique.

mod advice;
mod counting;
mod diagnosis;
mod effort;
mod exact;
mod local;
mod prepared;
mod reduce;
mod rounds;
mod stages;
mod strategy;
mod tools;

pub use prepared::Prepared;

use crate::error::Error;
use crate::function::{Domain, Equations, Function};
use crate::interval::{F64, Interval};
use crate::kernel::root::Root;
use crate::kernel::square::Square;
use crate::kernel::undecided::{Reason, Undecided};
use crate::model::Model;
use crate::run::{Driver, Findings, Question, Solver, Stop, accessors};

/// So many roots on an unbounded box look periodic.
const MANY_ROOTS: usize = 100;

/// The question of [`Solver::solve`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Solve;

impl Question for Solve {
    fn start<I: Interval, F: Function<I>>(&self, driver: Driver<'_, I, F>) -> Result<(), Error> {
        let function = driver.problem().function();
        driver.solver.check_states(function.equations(), function.variables())?;
        match Square::new(driver.problem())? {
            Some(square) => rounds::search(driver.untiled()?.squared(&square)),
            None => rounds::search(driver.untiled()?),
        }
    }

    fn advice<I: Interval>(&self, model: &Model, found: &Findings<I>) -> Vec<String> {
        advice::advice(model, found)
    }

    fn command(&self) -> &'static str {
        "solve"
    }

    fn hints<I: Interval>(&self, model: &Model, found: &Findings<I>) -> Vec<&'static str> {
        let is_unbounded = found.pending().iter().flatten().any(|side| !side.is_bounded());
        let hints = [
            (
                suggests_continuum(found),
                "the solutions seem to form a curve or a surface, so they cannot be listed one by one; \
             `boxwise cover` encloses them in boxes",
            ),
            (
                suggests_continuum(found) && model.inequalities() > 0,
                "an inequality that is to rule them out needs a margin, as in `x >= y + 0.01`",
            ),
            (
                !found.undecided().is_empty() && model.has_interval_constants(),
                "an interval constant can blur a root too much for a proof; narrow it, or name it in \
             `boxwise pave --parameters`",
            ),
            (
                is_unbounded && found.roots().len() >= MANY_ROOTS,
                "a variable has no bounds, so there may be no end to the roots; give it a range",
            ),
        ];
        hints.into_iter().filter_map(|(applies, hint)| applies.then_some(hint)).collect()
    }
}

/// Every solution in the search box lies in a root's enclosure, an undecided box or a pending box.
#[derive(Clone, Debug)]
pub struct Solutions<I = F64>(pub(crate) Findings<I>);

accessors!(Solutions);

impl<I> Solutions<I> {
    /// The proved roots, each once, in rising order of their coordinates.
    pub fn roots(&self) -> &[Root<I>] {
        self.0.roots()
    }

    /// The boxes that could be neither proved nor excluded.
    pub fn undecided(&self) -> &[Undecided<I>] {
        self.0.undecided()
    }

    /// Whether the solutions seem to form a curve or a surface, which `cover` is for.
    pub fn suggests_continuum(&self) -> bool {
        suggests_continuum(&self.0)
    }
}

fn suggests_continuum<I>(found: &Findings<I>) -> bool {
    found.stop() == Some(Stop::Continuum)
        || found.undecided().iter().any(|part| part.reason() == Reason::Continuum)
}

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
    /// Finds every root of `n` equations or more in `n` variables that lies in `domain` and satisfies the
    /// inequalities.
    pub fn solve<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
    ) -> Result<Solutions<I>, Error> {
        self.ask(&Solve, equations, domain).map(Solutions)
    }

    /// [`resume`](Self::resume) for [`solve`](Self::solve).
    ///
    /// ```
    /// use boxwise::{Model, Solver, Status, interval::F64};
    ///
    /// let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
    /// let solver = Solver::<F64>::new().max_boxes(10);
    /// let mut found = solver.solve(&model, model.domain())?;
    /// while found.status() == Status::Stopped {
    ///     found = solver.resume_solve(&model, model.domain(), found)?;
    /// }
    /// assert_eq!(found.roots().len(), 32);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_solve<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: Solutions<I>,
    ) -> Result<Solutions<I>, Error> {
        self.resume(&Solve, equations, domain, earlier.0).map(Solutions)
    }

    /// [`refine`](Self::refine) for [`solve`](Self::solve). Each root is still listed once.
    ///
    /// ```
    /// # #[cfg(feature = "mpfr")] {
    /// use boxwise::interval::{Mp, U256};
    /// use boxwise::{Model, Solver};
    ///
    /// let model: Model = "Variables x in [0, 2]; Constraints x^2 - 2*x + 1 = 1e-40;".parse()?;
    /// let rough = boxwise::solve(&model, model.domain())?;
    /// assert!(rough.may_need_precision());
    /// let found = Solver::<Mp<U256>>::new().refine_solve(&model, model.domain(), &rough)?;
    /// assert_eq!(found.roots().len(), 2);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn refine_solve<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: &Solutions<Lower>,
    ) -> Result<Solutions<I>, Error> {
        self.refine(&Solve, equations, domain, &earlier.0).map(Solutions)
    }
}
