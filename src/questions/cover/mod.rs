//! Small boxes that hold the whole solution set of any system (Neumaier, 1988).

mod grid;
mod inside;
mod options;
mod sheet;
mod strategy;
mod witness;

use std::ops::ControlFlow;

pub use options::CoverOptions;
use strategy::CoverSearch;

use crate::error::Error;
use crate::function::{Domain, Equations, Function};
use crate::interval::{F64, Interval};
use crate::kernel::cell::Cell;
use crate::kernel::undecided::Undecided;
use crate::questions::widths::listed;
use crate::run::{Driver, Findings, Question, Solver, Start, accessors};

/// With no limit on boxes, a cover keeps this many sides at 53 bits, and fewer with more.
const MOST_SIDES: usize = 10_000_000;

/// The options are the question of [`Solver::cover`].
impl Question for CoverOptions {
    fn start<I: Interval, F: Function<I>>(&self, driver: Driver<'_, I, F>) -> Result<(), Error> {
        let strategy = CoverSearch::new(driver.problem(), self, driver.tolerance())?;
        driver.cap(MOST_SIDES).run(&&strategy)
    }

    fn settings(&self, _: &[String]) -> Vec<(&'static str, String)> {
        vec![("resolution", listed(&self.widths)), ("residual", listed(self.residual))]
    }
}

/// Every solution in the search box lies in one of the boxes, an undecided box or a pending box.
#[derive(Clone, Debug)]
pub struct Cover<I = F64>(pub(crate) Findings<I>);

accessors!(Cover);

impl<I> Cover<I> {
    /// The boxes, in rising order of their bounds; none if they were streamed. They may overlap.
    pub fn boxes(&self) -> &[Cell<I>] {
        self.0.boxes()
    }

    /// The parts where the number type cannot resolve the widths asked for.
    pub fn undecided(&self) -> &[Undecided<I>] {
        self.0.undecided()
    }
}

/// [`Solver::cover`] with `f64` intervals and the default settings.
pub fn cover<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
    resolution: impl Into<CoverOptions>,
) -> Result<Cover, Error> {
    Solver::new().cover(equations, domain, resolution)
}

impl<I: Interval> Solver<I> {
    /// Encloses all solutions in `domain`, of any number of equations and inequalities, in boxes no
    /// wider than `resolution`: one width, one per variable, or [`CoverOptions`].
    ///
    /// Unless [`max_boxes`](Self::max_boxes) is set, it stops with [`Stop::MaxBoxes`](crate::Stop) once the boxes
    /// kept have ten million sides, which is about half a gigabyte.
    ///
    /// ```
    /// use boxwise::{Real, Solver, System};
    /// use boxwise::interval::F64;
    ///
    /// struct Circle;
    ///
    /// impl System<2, 1> for Circle {
    ///     fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 1] {
    ///         [x.sqr() + y.sqr() - 1]
    ///     }
    /// }
    ///
    /// let cover = Solver::<F64>::new().cover(&Circle, [-2.0..=2.0, -2.0..=2.0], 0.01)?;
    /// assert!(cover.boxes().iter().filter(|cell| cell.is_proved()).count() > 500);
    /// # Ok::<(), boxwise::Error>(())
    /// ```
    pub fn cover<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
    ) -> Result<Cover<I>, Error> {
        self.ask(&resolution.into(), equations, domain).map(Cover)
    }

    /// As [`cover`](Self::cover), but hands each box to `take` as it is found, and keeps none.
    ///
    /// The calls come one at a time, from any thread. After a `Break` there are no more, and the
    /// rest of the solution set is in the result's pending boxes.
    pub fn cover_each<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
        mut take: impl FnMut(Cell<I>) -> ControlFlow<()> + Send,
    ) -> Result<Cover<I>, Error> {
        let options = resolution.into();
        let found = self.drive(equations, domain, Start::Afresh, |driver| {
            options.start(driver.streaming(&mut take))
        });
        found.map(Cover)
    }

    /// [`resume`](Self::resume) for [`cover`](Self::cover), with the same resolution.
    ///
    /// ```
    /// use boxwise::{Model, Solver, Status, interval::F64};
    ///
    /// let disc: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 <= 1;".parse()?;
    /// let begun = Solver::<F64>::new().max_boxes(10).cover(&disc, disc.domain(), 0.1)?;
    /// let cover = Solver::new().resume_cover(&disc, disc.domain(), 0.1, begun)?;
    /// assert_eq!(cover.status(), Status::Complete);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_cover<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
        earlier: Cover<I>,
    ) -> Result<Cover<I>, Error> {
        self.resume(&resolution.into(), equations, domain, earlier.0).map(Cover)
    }

    /// [`refine`](Self::refine) for [`cover`](Self::cover), with the same resolution.
    pub fn refine_cover<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
        earlier: &Cover<Lower>,
    ) -> Result<Cover<I>, Error> {
        self.refine(&resolution.into(), equations, domain, &earlier.0).map(Cover)
    }
}
