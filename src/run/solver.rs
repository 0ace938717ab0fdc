//! The settings that every question shares.

use std::borrow::Borrow;
use std::time::Duration;

use super::Limits;
use crate::error::Error;
use crate::function::{Arithmetic, Domain, Equations, Function, SearchBox};
use crate::interval::{Elementary, F64, Interval};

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
    pub(crate) without: Vec<super::Technique>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) threads: usize,
    pub(crate) timeout: Option<Duration>,
    pub(crate) max_boxes: Option<u64>,
    pub(super) shard: Option<super::Shard>,
    pub(super) pieces: Option<u32>,
    pub(super) cancel: Option<super::Cancel>,
    pub(super) observer: Option<super::watch::Observer>,
    pub(crate) stepping: super::Stepping,
    pub(crate) max_step: Option<f64>,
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

    /// The most threads to use; 0, the default, is all of rayon's.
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

    /// Switches a technique off, for the benchmark. Not part of the public interface.
    #[doc(hidden)]
    pub fn without(mut self, technique: super::Technique) -> Self {
        self.settings.without.push(technique);
        self
    }

    pub(crate) fn default_tolerance() -> f64 {
        let digits = 9.0 * f64::from(I::PRECISION) / f64::from(f64::MANTISSA_DIGITS);
        10f64.powf(-digits.min(300.0))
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

    /// Compiles the equations, encloses the domain, and gives both to `question`.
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
