//! The settings that every question shares.

use std::borrow::Borrow;
use std::time::Duration;

use super::{Limits, Subject};
use crate::error::Error;
use crate::function::{Arithmetic, Domain, Equations, Function, SearchBox};
use crate::halt::{Alarm, Halt};
use crate::interval::size::Size;
use crate::interval::{Elementary, F64, Interval, check_environment};
use crate::kernel::problem::Problem;

/// How `solve` shrinks its boxes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Propagation, shaving, a linear relaxation and Newton steps, each while it pays.
    #[default]
    Auto,
    /// The componentwise Newton method of Herbort and Ratz (1997).
    Componentwise,
    /// Preconditioned Gauss-Seidel steps alone.
    GaussSeidel,
    /// Krawczyk steps alone.
    Krawczyk,
}

/// A number type and settings, with a method for each question.
#[derive(Clone, Debug)]
#[must_use]
pub struct Solver<I = F64> {
    pub(crate) arithmetic: Arithmetic<I>,
    pub(crate) settings: Settings,
}

/// What does not depend on the number type.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) method: Method,
    pub(crate) without: Vec<Technique>,
    pub(crate) tolerance: Option<f64>,
    /// To how many a [`Run`](super::Run) narrows its roots.
    pub(crate) digits: Option<u32>,
    pub(crate) threads: usize,
    pub(crate) timeout: Option<Duration>,
    pub(crate) max_boxes: Option<u64>,
    pub(super) max_memory: Option<u64>,
    pub(crate) first: Option<usize>,
    /// How long it is until the next checkpoint.
    pub(crate) pause: Option<Duration>,
    pub(super) shard: Option<super::Shard>,
    pub(super) pieces: Option<u32>,
    pub(super) cancel: Option<super::Cancel>,
    pub(super) observer: Option<super::watch::Observer>,
    pub(super) trusted: Option<super::trusted::Trusted>,
    pub(crate) stepping: super::Stepping,
    pub(crate) max_step: Option<f64>,
    pub(crate) stability: bool,
}

impl<I: Elementary> Default for Solver<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: Elementary> Solver<I> {
    /// With no limits, on all cores.
    pub fn new() -> Self {
        Self { arithmetic: Arithmetic::elementary(), settings: Settings::default() }
    }
}

impl<I: Interval> Solver<I> {
    /// For a number type without elementary functions. Equations that use one are refused.
    pub fn algebraic() -> Self {
        Self { arithmetic: Arithmetic::algebraic(), settings: Settings::default() }
    }

    /// Chooses how `solve` shrinks its boxes.
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// A box narrower than `tolerance · max(1, magnitude)` may be given up as undecided. The default
    /// is 1e-9 at 53 bits, and the same share of the digits with more.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = Some(tolerance);
        self
    }

    /// The most threads to use. With 0, the default, that is one per core, or as many as rayon has
    /// where the call comes from its pool or `RAYON_NUM_THREADS` is set. If fewer can start, the
    /// search goes on with those.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = threads;
        self
    }

    /// Stops after about this long, and lists the rest as pending.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.settings.timeout = Some(timeout);
        self
    }

    /// Stops after this many boxes, and lists the rest as pending.
    pub fn max_boxes(mut self, boxes: u64) -> Self {
        self.settings.max_boxes = Some(boxes);
        self
    }

    /// Stops once the results, with room for their report, take about this many bytes. The default
    /// is half of what the process may use.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.settings.max_memory = Some(bytes);
        self
    }

    /// Stops `solve` once so many roots are proved, those of a result that it resumes included. It may
    /// list more.
    pub fn first(mut self, roots: usize) -> Self {
        self.settings.first = Some(roots);
        self
    }

    /// Switches a technique off, for the benchmark. Not part of the public interface.
    #[doc(hidden)]
    pub fn without(mut self, technique: Technique) -> Self {
        self.settings.without.push(technique);
        self
    }

    /// For a question that cannot be split into shards, and so answers for the whole box.
    pub(crate) fn unsharded(&self) -> Self {
        let settings = Settings { shard: None, ..self.settings.clone() };
        Self { arithmetic: self.arithmetic, settings }
    }

    pub(crate) fn default_tolerance() -> f64 {
        let digits = 9.0 * f64::from(I::PRECISION) / f64::from(f64::MANTISSA_DIGITS);
        match digits < 280.0 {
            true => 10f64.powf(-digits),
            false => {
                Size::<I>::half_to_the(digits.min(1500.0) * std::f64::consts::LOG2_10).squeezed()
            }
        }
    }

    /// The tolerance in force.
    pub(crate) fn checked_tolerance(&self) -> Result<f64, Error> {
        let tolerance = self.settings.tolerance.unwrap_or(Self::default_tolerance());
        let refusal = Error::Setting { what: "the tolerance", needs: "a positive number" };
        if tolerance > 0.0 && tolerance.is_finite() { Ok(tolerance) } else { Err(refusal) }
    }

    /// The limits of a search that starts now.
    pub(crate) fn limits(&self) -> Limits {
        Limits::new(&self.settings)
    }

    /// Compiles the equations and gives them to `question`, unless the `alarm` rings first. What
    /// goes on from an `earlier` result is refused unless that is of the same problem.
    pub(crate) fn with_problem<Route, E: Equations<I, Route>, Answer>(
        &self,
        equations: &E,
        domain: &SearchBox<I>,
        (alarm, earlier): (&Alarm, Option<&Subject>),
        question: impl FnOnce(Problem<'_, I, E::Function>) -> Result<Answer, Error>,
    ) -> Result<Result<Answer, Halt>, Error> {
        let answer = alarm.guard(|| {
            let prepared = equations.prepare(self.arithmetic)?;
            let function: &E::Function = prepared.borrow();
            Error::check_length("the search box", domain.outer.len(), function.variables())?;
            let problem = Problem::new(function, domain);
            earlier.map_or(Ok(()), |subject| subject.check(problem))?;
            question(problem)
        });
        check_environment()?;
        answer.map_or_else(|halt| Ok(Err(halt)), |answer| answer.map(Ok))
    }

    /// The first step of every question.
    pub(crate) fn enclose(&self, domain: impl Domain<I>) -> Result<SearchBox<I>, Error> {
        check_environment()?;
        domain.search_box(self.arithmetic)
    }
}

/// The parts of the default method, which the benchmark switches off one at a time. Not part of the
/// public interface.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    Shaving,
    Relaxation,
    Factoring,
    Elimination,
    Blocks,
    EarlyProofs,
    Smear,
    Rationing,
    Simplifying,
    Symmetry,
    Census,
    Descartes,
    LocalSolves,
    Cases,
    Charts,
}
