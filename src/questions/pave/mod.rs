//! The whole box of parameters, split into feasible, infeasible and boundary tiles.

mod branches;
mod for_all;
mod options;
mod paving;
mod project;
mod prune;
mod strategy;
mod witness;

pub use options::PaveOptions;
pub use paving::Paving;
use strategy::Paver;

use crate::error::Error;
use crate::function::{Domain, Equations, Function};
use crate::interval::{F64, Interval};
use crate::questions::widths::listed;
use crate::run::{Driver, Question, Solver};

/// With no limit on boxes, a paving stops at this many sides of 64 bits, so that its report fits in
/// memory.
const MOST_SIDES: usize = 8_000_000;

/// The question of [`Solver::pave`].
#[derive(Clone, Debug)]
pub struct Pave {
    parameters: Vec<usize>,
    resolution: PaveOptions,
}

impl Pave {
    /// With the places of the `parameters` among the variables, from 0.
    pub fn new(parameters: &[usize], resolution: impl Into<PaveOptions>) -> Self {
        Self { parameters: parameters.to_vec(), resolution: resolution.into() }
    }
}

impl Question for Pave {
    fn start<I: Interval, F: Function<I>>(&self, driver: Driver<'_, I, F>) -> Result<(), Error> {
        let paver =
            Paver::new(driver.problem(), &self.parameters, &self.resolution, driver.tolerance())?;
        driver.cap(MOST_SIDES).run_tiles(&&paver, &paver.split, &|x| paver.to_bisect(x))
    }

    fn settings(&self, variables: &[String]) -> Vec<(&'static str, String)> {
        let PaveOptions { widths, counts, universal } = &self.resolution;
        let names = |places: &[usize]| listed(places.iter().filter_map(|&it| variables.get(it)));
        let mut settings =
            vec![("parameters", names(&self.parameters)), ("resolution", listed(widths))];
        // Only where they are asked for, so that the reports of earlier releases still match.
        settings.extend(counts.then(|| ("count", "true".to_owned())));
        settings.extend((!universal.is_empty()).then(|| ("for-all", names(universal))));
        settings
    }

    fn parameters(&self) -> Option<&[usize]> {
        Some(&self.parameters)
    }

    fn universal(&self) -> &[usize] {
        &self.resolution.universal
    }

    fn command(&self) -> &'static str {
        "pave"
    }
}

/// [`Solver::pave`] with `f64` intervals and the default settings.
///
/// ```
/// use boxwise::{Real, System};
///
/// struct Sphere;
///
/// impl System<3, 1> for Sphere {
///     fn eval<T: Real>(&self, [x, y, z]: [T; 3]) -> [T; 1] {
///         [x.sqr() + y.sqr() + z.sqr() - 1]
///     }
/// }
///
/// // There is a z for each (x, y) in the unit disc, which is π/16 of the square.
/// let paving = boxwise::pave(&Sphere, [[-2.0, 2.0]; 3], &[0, 1], 0.02)?;
/// assert!(paving.feasible_share() > 0.18 && paving.infeasible_share() > 0.79);
/// # Ok::<(), boxwise::Error>(())
/// ```
pub fn pave<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
    parameters: &[usize],
    resolution: impl Into<PaveOptions>,
) -> Result<Paving, Error> {
    Solver::new().pave(equations, domain, parameters, resolution)
}

impl<I: Interval> Solver<I> {
    /// Splits the parameters' box into tiles where a solution exists for every parameter, tiles
    /// where none does, and tiles no wider than `resolution` where neither is proved.
    ///
    /// `parameters` are places among the variables, from 0, and must be bounded; each other variable
    /// needs an equation, unless there are only inequalities. `resolution` is one width, one per
    /// parameter, or [`PaveOptions`], which can also ask for counts or for all values of some variables.
    ///
    /// Unless [`max_boxes`](Self::max_boxes) is set, it stops at a few million tiles to save memory.
    pub fn pave<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        parameters: &[usize],
        resolution: impl Into<PaveOptions>,
    ) -> Result<Paving<I>, Error> {
        self.ask(&Pave::new(parameters, resolution), equations, domain).map(Paving)
    }

    /// [`resume`](Self::resume) for [`pave`](Self::pave), with the parameters of `earlier`.
    ///
    /// ```
    /// use boxwise::{Model, Solver, interval::F64};
    ///
    /// let model: Model = "Variables x in [-2, 2]; s in [-1, 1]; Constraints x^2 = s;".parse()?;
    /// let begun = Solver::<F64>::new().max_boxes(3).pave(&model, model.domain(), &[1], 0.01)?;
    /// let paving = Solver::new().resume_pave(&model, model.domain(), 0.01, begun)?;
    /// assert!(paving.feasible_share() > 0.45 && paving.infeasible_share() > 0.45);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_pave<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<PaveOptions>,
        earlier: Paving<I>,
    ) -> Result<Paving<I>, Error> {
        let question = Pave::new(earlier.tiling().split.parameters(), resolution);
        self.resume(&question, equations, domain, earlier.0).map(Paving)
    }

    /// [`refine`](Self::refine) for [`pave`](Self::pave), at no lower a precision. It searches again
    /// the boundary tiles that are wider than `resolution`, or where the precision ran out.
    pub fn refine_pave<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<PaveOptions>,
        earlier: &Paving<Lower>,
    ) -> Result<Paving<I>, Error> {
        let question = Pave::new(earlier.tiling().split.parameters(), resolution);
        self.refine(&question, equations, domain, &earlier.0).map(Paving)
    }
}
