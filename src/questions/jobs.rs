//! The questions that are more than a search of boxes, as jobs of a [`Run`](crate::run::Run).

use super::attempt::Attempt;
use super::curve::{Curves, Trace};
use super::region::{Predictor, RegionOptions};
use super::verify::Verified;
use crate::error::Error;
use crate::interval::{Decimal, Elementary, Interval};
use crate::kernel::curve::Curve;
use crate::kernel::region::Region;
use crate::kernel::root::Root;
use crate::kernel::undecided::{Reason, Undecided};
use crate::model::Model;
use crate::run::job::{Job, Summarise, Summary, outcome};
use crate::run::{Solver, Stop};

outcome!(Attempt<Verified<I>, I>);
outcome!(Attempt<Region<I>, I>);
outcome!(Trace<I>);
outcome!(Curves<I>);

impl<I: Interval> Summarise<I> for Attempt<Verified<I>, I> {
    fn summarise(&self) -> Summary {
        of_attempt(self)
    }

    fn proved_roots(&self) -> &[Root<I>] {
        self.proof().map_or(&[], |proof| std::slice::from_ref(proof.root()))
    }
}

impl<I: Interval> Summarise<I> for Attempt<Region<I>, I> {
    fn summarise(&self) -> Summary {
        of_attempt(self)
    }
}

impl<I: Interval> Summarise<I> for Trace<I> {
    fn summarise(&self) -> Summary {
        Summary::new(self.undecided(), sides_of(self.curve()))
            .with_curves(std::slice::from_ref(self.curve()))
    }
}

impl<I: Interval> Summarise<I> for Curves<I> {
    fn summarise(&self) -> Summary {
        Summary::new(self.undecided(), self.curves().iter().map(sides_of).sum())
            .with_curves(self.curves())
    }
}

fn of_attempt<Proof, I: Interval>(attempt: &Attempt<Proof, I>) -> Summary {
    let open = attempt.proof().err().map(|_| attempt.reached().to_vec());
    Summary::new(open.map(|x| Undecided::new(x, Reason::Singular)).as_slice(), 0)
}

fn sides_of<I: Interval>(curve: &Curve<I>) -> usize {
    curve.steps().iter().map(|step| 2 * step.enclosure().len()).sum()
}

const ENDLESS: &str = "the steps were stopped to save memory, since a curve may be endless; choose \
                       a smaller box or a longer --max-step, or set --max-boxes to go further";

/// A point at no precision yet. `None` is a coordinate that is no number.
#[derive(Clone, Debug)]
pub(crate) struct WrittenPoint(pub(crate) Vec<Option<Decimal>>);

impl WrittenPoint {
    fn new(point: &[impl ToString]) -> Self {
        Self(point.iter().map(|coordinate| coordinate.to_string().parse().ok()).collect())
    }

    fn enclosure<I: Interval>(&self) -> Vec<I> {
        self.0.iter().map(|it| it.as_ref().map_or_else(I::empty, I::from_decimal)).collect()
    }
}

/// The job of [`Solver::verify`].
#[derive(Clone, Debug)]
pub struct Verify(WrittenPoint);

impl Verify {
    /// Each coordinate of the `guess` is the decimal that it displays as.
    pub fn at(guess: &[impl ToString]) -> Self {
        Self(WrittenPoint::new(guess))
    }
}

impl Job for Verify {
    type Found<I: Elementary> = Attempt<Verified<I>, I>;

    fn answer<I: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        _: Option<Self::Found<I>>,
    ) -> Result<Self::Found<I>, Error> {
        solver.verify(model, model.domain(), &self.0.enclosure::<I>())
    }

    fn roots<'f, I: Elementary>(&self, found: &'f Self::Found<I>) -> &'f [Root<I>] {
        found.proved_roots()
    }
}

/// The job of [`Solver::region`].
#[derive(Clone, Debug)]
#[must_use]
pub struct FindRegion {
    parameters: Vec<usize>,
    guess: WrittenPoint,
    secant: Option<WrittenPoint>,
    scaling: Option<Vec<f64>>,
    is_as_published: bool,
}

impl FindRegion {
    /// Each coordinate of the `guess` is the decimal that it displays as.
    pub fn at(parameters: &[usize], guess: &[impl ToString]) -> Self {
        let (parameters, guess) = (parameters.to_vec(), WrittenPoint::new(guess));
        Self { parameters, guess, secant: None, scaling: None, is_as_published: false }
    }

    /// Predicts as [`Predictor::secant`].
    pub fn secant(self, point: &[impl ToString]) -> Self {
        Self { secant: Some(WrittenPoint::new(point)), ..self }
    }

    /// As [`RegionOptions::scaling`].
    pub fn scaling(self, scaling: &[f64]) -> Self {
        Self { scaling: Some(scaling.to_vec()), ..self }
    }

    /// As [`RegionOptions::as_published`].
    pub fn as_published(self) -> Self {
        Self { is_as_published: true, ..self }
    }
}

impl Job for FindRegion {
    type Found<I: Elementary> = Attempt<Region<I>, I>;

    fn answer<I: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        _: Option<Self::Found<I>>,
    ) -> Result<Self::Found<I>, Error> {
        let mut options = RegionOptions::new(&self.parameters);
        if let Some(point) = &self.secant {
            options = options.predictor(Predictor::secant(&point.enclosure::<I>()));
        }
        options = self.scaling.iter().fold(options, |options, scaling| options.scaling(scaling));
        if self.is_as_published {
            options = options.as_published();
        }
        solver.region(model, model.domain(), options, &self.guess.enclosure::<I>())
    }
}

/// The job of [`Solver::trace`].
#[derive(Clone, Debug)]
pub struct TraceCurve(pub(crate) WrittenPoint);

impl TraceCurve {
    /// Each coordinate of the `start` is the decimal that it displays as.
    pub fn through(start: &[impl ToString]) -> Self {
        Self(WrittenPoint::new(start))
    }
}

impl Job for TraceCurve {
    type Found<I: Elementary> = Trace<I>;

    fn answer<I: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        earlier: Option<Trace<I>>,
    ) -> Result<Trace<I>, Error> {
        match earlier {
            None => solver.trace(model, model.domain(), &self.0.enclosure::<I>()),
            Some(earlier) => solver.resume_trace(model, model.domain(), earlier),
        }
    }

    fn refine<I: Elementary, Lower: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        lower: &Trace<Lower>,
    ) -> Result<Trace<I>, Error> {
        solver.refine_trace(model, model.domain(), lower)
    }

    fn lift<I: Elementary, Lower: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        lower: &Trace<Lower>,
    ) -> Result<Trace<I>, Error> {
        match solver.if_sharper(model, std::slice::from_ref(lower.curve()), lower.stats()) {
            Some(solver) => self.answer(&solver, model, None).map(|mut trace| {
                trace.stats.add(lower.stats());
                trace
            }),
            // Nothing else is worth a box.
            None => self.refine(&solver.clone().max_boxes(0), model, lower),
        }
    }

    fn cap_hint(&self) -> &'static str {
        ENDLESS
    }
}

/// The job of [`Solver::curves`].
#[derive(Clone, Copy, Debug, Default)]
pub struct FindCurves;

impl Job for FindCurves {
    type Found<I: Elementary> = Curves<I>;

    fn answer<I: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        earlier: Option<Curves<I>>,
    ) -> Result<Curves<I>, Error> {
        match earlier {
            None => solver.curves(model, model.domain()),
            Some(earlier) => solver.resume_curves(model, model.domain(), earlier),
        }
    }

    fn refine<I: Elementary, Lower: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        lower: &Curves<Lower>,
    ) -> Result<Curves<I>, Error> {
        solver.refine_curves(model, model.domain(), lower)
    }

    fn lift<I: Elementary, Lower: Elementary>(
        &self,
        solver: &Solver<I>,
        model: &Model,
        lower: &Curves<Lower>,
    ) -> Result<Curves<I>, Error> {
        match solver.if_sharper(model, lower.curves(), lower.stats()) {
            Some(solver) => self.answer(&solver, model, None).map(|mut curves| {
                curves.searched.stats.add(lower.stats());
                curves
            }),
            // Nothing else is worth a box.
            None => self.refine(&solver.clone().max_boxes(0), model, lower),
        }
    }

    fn hints<I: Elementary>(&self, _: &Model, found: &Curves<I>) -> Vec<&'static str> {
        let hint = if found.undecided().iter().any(|part| part.reason() == Reason::Overflow) {
            "a curve runs beyond the range of the numbers; bound the variables"
        } else {
            "the equations seem to be singular all along a curve or a surface, as with a repeated \
             factor or dependent equations; `boxwise cover` encloses such a set in boxes"
        };
        (found.stop() == Some(Stop::Continuum)).then_some(hint).into_iter().collect()
    }

    fn cap_hint(&self) -> &'static str {
        ENDLESS
    }
}
