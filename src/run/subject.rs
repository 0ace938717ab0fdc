//! Which equations and which box a result is about.

use serde::{Deserialize, Serialize};

use crate::digest::Digest;
use crate::error::Error;
use crate::function::{Function, Truth};
use crate::interval::convert::inward;
use crate::interval::exact::Exact;
use crate::interval::{F64, Interval, boxes};
use crate::kernel::problem::Problem;

/// The shares of each side at which the samples lie, before they are spread over the variables.
const SAMPLES: [f64; 2] = [0.301_357_924, 0.724_680_135];

/// It does not depend on the number type, so that it also serves at a higher precision.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Subject {
    /// The search box, rounded outward.
    outer: Vec<Exact>,
    /// The search box, rounded inward to floats.
    inner: Vec<Exact>,
    /// `None` for a function with no tape, which only the samples tell from others.
    fingerprint: Option<Digest>,
    /// At a few points: enclosures of the equations, and of 1 or 0 as the inequalities hold or fail.
    samples: Vec<Exact>,
}

impl Subject {
    pub(crate) fn of<I: Interval, F: Function<I>>(problem: Problem<'_, I, F>) -> Self {
        let outer: Vec<Exact> = problem.search_box().iter().map(Exact::of).collect();
        let inner = problem.domain().inner.iter().map(|side| Exact::of(&inward::<I, F64>(side)));
        let samples = samples(problem.function(), &outer).iter().map(Exact::of).collect();
        Self {
            outer,
            inner: inner.collect(),
            fingerprint: fingerprint(problem.function()),
            samples,
        }
    }

    pub(crate) fn variables(&self) -> usize {
        self.outer.len()
    }

    /// Refuses another problem. The box may be known more precisely, but must lie between the two
    /// roundings of the earlier one: then all of it was searched, and what was inside still is.
    pub(super) fn check<I: Interval, F: Function<I>>(
        &self,
        problem: Problem<'_, I, F>,
    ) -> Result<(), Error> {
        let (domain, what) = (problem.domain(), "a box of the earlier search");
        Error::check_length(what, self.outer.len(), domain.outer.len())?;
        let [outer, inner] = [&self.outer, &self.inner].map(|it| sides::<I>(it));
        if !boxes::is_subset(&domain.outer, &outer) || !boxes::is_subset(&inner, &domain.inner) {
            return Err(Error::OtherProblem { what: "the search boxes" });
        }
        if differ(self.fingerprint, fingerprint(problem.function()))
            || !agree(&sides(&self.samples), &samples(problem.function(), &self.outer))
        {
            return Err(Error::OtherProblem { what: "the constraints" });
        }
        Ok(())
    }

    /// Whether nothing shows that they differ, whatever their precisions.
    pub(super) fn are_alike(first: &Option<Self>, second: &Option<Self>) -> bool {
        let (Some(first), Some(second)) = (first, second) else { return true };
        let fits = |a: &Self, b: &Self| boxes::is_subset(&sides::<F64>(&a.inner), &sides(&b.outer));
        let is_sampled_alike = sides::<F64>(&first.outer) == sides(&second.outer);
        first.outer.len() == second.outer.len()
            && !differ(first.fingerprint, second.fingerprint)
            && fits(first, second)
            && fits(second, first)
            && (!is_sampled_alike || agree(&sides(&first.samples), &sides(&second.samples)))
    }
}

fn fingerprint<I: Interval>(function: &impl Function<I>) -> Option<Digest> {
    function.tape()?.fingerprint()
}

fn differ(first: Option<Digest>, second: Option<Digest>) -> bool {
    first.zip(second).is_some_and(|(first, second)| first != second)
}

fn sides<I: Interval>(x: &[Exact]) -> Vec<I> {
    x.iter().map(Exact::get).collect()
}

/// Two enclosures of one value meet.
fn agree(first: &[F64], second: &[F64]) -> bool {
    let meet = |(a, b): (&F64, &F64)| a.overlaps(b) || a.is_empty() || b.is_empty();
    first.len() == second.len() && first.iter().zip(second).all(meet)
}

fn samples<I: Interval, F: Function<I>>(function: &F, search_box: &[Exact]) -> Vec<F64> {
    let (mut samples, mut scratch) = (Vec::new(), F::Scratch::default());
    let mut values = vec![I::zero(); function.equations()];
    for share in SAMPLES {
        let coordinate = |(side, count): (&Exact, u32)| {
            let (side, share) = (side.get::<F64>(), (share * f64::from(count)).fract());
            // Near zero if the side reaches there, since far out the terms drown each other.
            let near = 0f64.max(side.lo()).min(side.hi());
            let (lo, hi) = (side.lo().max(near - 2.0), side.hi().min(near + 2.0));
            I::from_f64((1.0 - share) * lo + share * hi)
        };
        let point: Vec<I> = search_box.iter().zip(1..).map(coordinate).collect();
        function.eval_into(&point, &mut values, &mut scratch);
        samples.extend(values.iter().map(crate::interval::convert::outward::<I, F64>));
        samples.push(match function.inequalities_hold(&point, &mut scratch) {
            Truth::Nowhere => F64::new(0.0, 0.0),
            Truth::Unknown => F64::new(0.0, 1.0),
            Truth::Everywhere => F64::new(1.0, 1.0),
        });
    }
    samples
}
