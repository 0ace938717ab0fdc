//! What a whole run needs of a question and of its result, at any precision.

use std::any::Any;
use std::time::Duration;

use super::findings::Findings;
use super::question::Question;
use super::solver::Solver;
use super::stats::{Stats, Status, Stop};
use crate::error::Error;
use crate::interval::convert::outward_box;
use crate::interval::{Elementary, F64, Interval, boxes};
use crate::kernel::curve::Curve;
use crate::kernel::root::Root;
use crate::kernel::undecided::{Reason, Undecided};
use crate::model::Model;

/// What the driver reads of any result. It cannot be named outside the crate, which seals [`Job`].
pub trait JobResult: Any {
    fn status(&self) -> Status;
    fn stop(&self) -> Option<Stop>;
    fn stats(&self) -> &Stats;
    fn precision(&self) -> u32;
    fn may_need_precision(&self) -> bool;
    fn summary(&self) -> Summary;
    fn lacks_digits(&self, digits: u32) -> bool;
}

/// What decides whether a result is worth a higher precision.
#[derive(Debug, Default)]
pub struct Summary {
    pub(super) open: Vec<(Vec<F64>, Reason)>,
    pub(super) roots: usize,
    pub(super) roots_on_boundary: usize,
    /// The roots, or stretches of curves, whose stability was asked for and not proved.
    pub(super) unlabelled: usize,
    /// The sum of the logarithms of the roots' sizes.
    pub(super) blur: f64,
    /// About how many intervals it holds.
    pub(super) sides: usize,
}

impl Summary {
    pub(crate) fn new<I: Interval>(undecided: &[Undecided<I>], sides: usize) -> Self {
        let open = undecided.iter().map(|part| (outward_box(part.enclosure()), part.reason()));
        Self { open: open.collect(), sides, ..Self::default() }
    }

    pub(crate) fn with_curves<I>(self, curves: &[Curve<I>]) -> Self {
        Self { unlabelled: curves.iter().map(|curve| curve.blurs().len()).sum(), ..self }
    }

    fn with_roots<I: Interval>(self, roots: &[Root<I>]) -> Self {
        let roots_on_boundary = roots.iter().filter(|root| root.on_boundary()).count();
        let blur = roots.iter().map(|root| boxes::size(root.enclosure()).max(1e-320).ln()).sum();
        let open = roots.iter().filter(|root| root.has_stability() && root.unstable().is_none());
        let unlabelled = self.unlabelled + open.count();
        Self { roots: roots.len(), roots_on_boundary, unlabelled, blur, ..self }
    }
}

/// The parts of a result that a [`Summary`] is made of.
pub(crate) trait Summarise<I: Interval> {
    fn summarise(&self) -> Summary;

    fn proved_roots(&self) -> &[Root<I>] {
        &[]
    }

    fn summary_with_roots(&self) -> Summary {
        self.summarise().with_roots(self.proved_roots())
    }
}

impl<I: Interval> Summarise<I> for Findings<I> {
    fn summarise(&self) -> Summary {
        let variables = self.stats.bookmark.subject.as_ref().map_or(1, |it| it.variables());
        let boxes = self.claims.len() + self.roots().len() + self.pending.len();
        let mut summary = Summary::new(self.undecided(), boxes * variables);
        for tile in self.claims.boundary.iter().filter(|tile| tile.is_blurred()) {
            let Some((tiling, unknowns)) = self.tiling.as_ref().zip(tile.unknowns()) else { break };
            let x = tiling.split.join(unknowns, tile.parameters());
            summary.open.push((outward_box(&x), Reason::Precision));
        }
        summary
    }

    fn proved_roots(&self) -> &[Root<I>] {
        self.roots()
    }
}

/// Implements [`JobResult`] by a result's own methods.
macro_rules! outcome {
    ($found:ty) => {
        impl<I: $crate::interval::Interval> $crate::run::job::JobResult for $found {
            fn status(&self) -> $crate::run::Status {
                self.status()
            }

            fn stop(&self) -> Option<$crate::run::Stop> {
                self.stop()
            }

            fn stats(&self) -> &$crate::run::Stats {
                self.stats()
            }

            fn precision(&self) -> u32 {
                I::PRECISION
            }

            fn may_need_precision(&self) -> bool {
                self.may_need_precision()
            }

            fn summary(&self) -> $crate::run::job::Summary {
                self.summary_with_roots()
            }

            fn lacks_digits(&self, digits: u32) -> bool {
                let goal = $crate::kernel::digits::Digits::new(digits);
                self.proved_roots().iter().any(|root| !goal.are_in(root.enclosure()))
            }
        }
    };
}

pub(crate) use outcome;

outcome!(Findings<I>);

/// What a [`Run`](super::Run) does: any [`Question`], or one of the others in
/// [`ask`](crate::ask). Implement `Question`, not this.
pub trait Job {
    /// Its result in the number type `I`.
    type Found<I: Elementary>: JobResult;

    /// Starts afresh, or goes on from a stopped result.
    #[doc(hidden)]
    fn answer<I: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        earlier: Option<Self::Found<I>>,
    ) -> Result<Self::Found<I>, Error>;

    /// Goes on from the tier below.
    #[doc(hidden)]
    fn refine<I: Elementary, Lower: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        lower: &Self::Found<Lower>,
    ) -> Result<Self::Found<I>, Error> {
        let spent = Duration::from_secs_f64(lower.stats().seconds);
        let mut solver = solver.clone();
        solver.settings.timeout = solver.settings.timeout.map(|it| it.saturating_sub(spent));
        self.answer(&solver, model, None)
    }

    /// Takes a result up from the tier below, with no more search than that needs.
    #[doc(hidden)]
    fn lift<I: Elementary, Lower: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        lower: &Self::Found<Lower>,
    ) -> Result<Self::Found<I>, Error> {
        self.refine(solver, model, lower)
    }

    /// Narrows each root to the digits asked for, and those on a boundary as far as that takes.
    #[doc(hidden)]
    fn narrow<I: Elementary>(
        &self,
        _solver: &Solver<I>,
        _model: &Model,
        _found: &mut Self::Found<I>,
    ) -> Result<(), Error> {
        Ok(())
    }

    #[doc(hidden)]
    fn roots<'f, I: Elementary>(&self, _found: &'f Self::Found<I>) -> &'f [Root<I>] {
        &[]
    }

    #[doc(hidden)]
    fn hints<I: Elementary>(&self, _model: &Model, _found: &Self::Found<I>) -> Vec<&'static str> {
        Vec::new()
    }

    /// Hints that name a part of the model.
    #[doc(hidden)]
    fn advice<I: Elementary>(&self, _model: &Model, _found: &Self::Found<I>) -> Vec<String> {
        Vec::new()
    }

    /// Explains a stop at a limit on boxes that the user did not set.
    #[doc(hidden)]
    fn cap_hint(&self) -> &'static str {
        "the search was stopped to save memory; choose a coarser --resolution or a smaller box, or \
         set --max-boxes to go further"
    }
}

impl<Q: Question> Job for Q {
    type Found<I: Elementary> = Findings<I>;

    fn answer<I: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        earlier: Option<Findings<I>>,
    ) -> Result<Findings<I>, Error> {
        match earlier {
            None => solver.ask(self, model, model.domain()),
            Some(earlier) => solver.resume(self, model, model.domain(), earlier),
        }
    }

    fn refine<I: Elementary, Lower: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        lower: &Findings<Lower>,
    ) -> Result<Findings<I>, Error> {
        solver.refine(self, model, model.domain(), lower)
    }

    fn lift<I: Elementary, Lower: Elementary>(
        &self,
        _: &Solver<I>,
        _: &Model,
        lower: &Findings<Lower>,
    ) -> Result<Findings<I>, Error> {
        lower.converted()
    }

    fn narrow<I: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        found: &mut Findings<I>,
    ) -> Result<(), Error> {
        solver.narrow_roots(model, model.domain(), found)
    }

    fn roots<'f, I: Elementary>(&self, found: &'f Findings<I>) -> &'f [Root<I>] {
        found.roots()
    }

    fn hints<I: Elementary>(&self, model: &Model, found: &Findings<I>) -> Vec<&'static str> {
        Question::hints(self, model, found)
    }

    fn advice<I: Elementary>(&self, model: &Model, found: &Findings<I>) -> Vec<String> {
        Question::advice(self, model, found)
    }
}
