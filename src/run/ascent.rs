//! When a result is worth a higher precision. No claim depends on it.
//!
//! No finite precision tells a double root from two close ones, or a continuum from equations that
//! are nearly dependent. So such a result rises only while that is cheap, or shows a gain.

use super::job::{Job, Summary};
use super::memory::Budget;
use super::solver::Solver;
use super::stats::Stop;
use super::tiers::{HIGHEST, Tier, Tiered, at_tier, each_tier, tier_for};
use crate::error::Error;
use crate::function::Function;
use crate::function::graph::Node;
use crate::interval::{DoubleDouble, Elementary, F64, Interval, boxes};
use crate::kernel::undecided::Reason;
use crate::model::Model;

/// Up to these bits, anything that is open rises, but for poles and jumps.
const PATIENCE: u32 = 256;
/// The boxes in which a tier must show that it resolves what looked like a continuum.
const TRIAL_BOXES: u64 = 256;

/// How far a run may rise.
#[derive(Clone, Copy)]
pub(super) struct Ceiling {
    /// The highest tier, if the user has named one.
    last: Option<u32>,
}

impl Ceiling {
    pub(super) fn new(
        (first, last): (u32, Option<u32>),
        digits: Option<u32>,
    ) -> Result<Self, Error> {
        if last.is_some_and(|last| last < first) {
            let (what, needs) = ("the highest precision", "at least the lowest");
            return Err(Error::Setting { what, needs });
        }
        let last = last.map(tier_for).transpose()?;
        Error::check_digits(digits.unwrap_or(0), last.unwrap_or(HIGHEST))?;
        Ok(Self { last })
    }
}

pub(super) struct Ascent<'a, J> {
    pub(super) job: &'a J,
    pub(super) model: &'a Model,
    pub(super) solver: &'a Solver,
    pub(super) ceiling: Ceiling,
}

impl<J: Job> Ascent<'_, J> {
    pub(super) fn resume(&self, found: Tiered<J>) -> Result<Tiered<J>, Error> {
        let Self { job, model, solver, .. } = self;
        each_tier!(found, <I> found => {
            job.answer::<I>(&solver.retyped(), model, Some(found)).map(I::tiered)
        })
    }

    /// Searches what is open tier by tier, and then narrows the roots.
    pub(super) fn climb(&self, found: Tiered<J>) -> Result<Tiered<J>, Error> {
        let found = self.search(found)?;
        match found.outcome().stop() {
            None | Some(Stop::Continuum) => self.sharpen(found),
            Some(_) => Ok(found),
        }
    }

    fn search(&self, mut best: Tiered<J>) -> Result<Tiered<J>, Error> {
        // A trial that failed, from which the next one goes on.
        let mut failed: Option<Tiered<J>> = None;
        while best.outcome().may_need_precision() {
            let (lower, summary) = (failed.as_ref().unwrap_or(&best), best.outcome().summary());
            let bits = lower.outcome().precision();
            let is_continuum = best.outcome().stop() == Some(Stop::Continuum)
                || summary.open.iter().any(|&(_, reason)| reason == Reason::Continuum);
            let is_irregular = summary.open.iter().all(|&(_, reason)| reason == Reason::Irregular);
            let is_blurred = !is_continuum && summary.open.iter().any(is_blur);
            if !self.has_room(bits, &summary)
                || !(is_blurred || self.is_patient(bits, if is_irregular { 0 } else { PATIENCE }))
                || self.is_blurred_by_constants(&summary)
            {
                break;
            }
            if is_continuum {
                let trial = self.refine(lower, &self.for_trial(lower))?;
                let (outcome, tried) = (trial.outcome(), trial.outcome().summary());
                let is_clear = tried.open.is_empty()
                    && !outcome.stats().bookmark.has_clusters
                    && matches!(outcome.stop(), None | Some(Stop::MaxBoxes));
                if !is_clear && tried.roots <= summary.roots {
                    failed = Some(trial);
                    continue;
                }
            }
            (best, failed) = (self.refine(lower, self.solver)?, None);
        }
        Ok(best)
    }

    /// A root that is on a boundary, or has no stability, at every tier keeps the enclosure of the lowest.
    fn sharpen(&self, mut best: Tiered<J>) -> Result<Tiered<J>, Error> {
        let (Self { job, model, solver, .. }, digits) = (self, self.solver.settings.digits);
        let narrow = |found: &mut Tiered<J>| each_tier!(found, <I> found => job.narrow::<I>(&solver.retyped(), model, found));
        let lacks_digits =
            |found: &Tiered<J>| digits.is_some_and(|it| found.outcome().lacks_digits(it));
        if lacks_digits(&best) || best.outcome().precision() > F64::PRECISION {
            narrow(&mut best)?;
        }
        let mut higher: Option<Tiered<J>> = None;
        loop {
            let (lower, summary) = (higher.as_ref().unwrap_or(&best), best.outcome().summary());
            let (bits, is_short) = (lower.outcome().precision(), lacks_digits(&best));
            let is_astride = summary.roots_on_boundary + summary.unlabelled > 0
                && self.is_patient(bits, PATIENCE);
            if !(is_short || is_astride) || !self.has_room(bits, &summary) {
                return Ok(best);
            }
            let mut lifted = each_tier!(lower, <I> lower => {
                job.lift::<<I as Tier>::Next, I>(&solver.retyped(), model, lower)
                    .map(<I as Tier>::Next::tiered)
            })?;
            narrow(&mut lifted)?;
            let (old, new) = (best.outcome(), lifted.outcome());
            // An attempt from a guess starts afresh, and may fail where it had not.
            if new.stop() != old.stop() || (new.may_need_precision() && !old.may_need_precision()) {
                return Ok(best);
            }
            let new = new.summary();
            if new.roots_on_boundary < summary.roots_on_boundary
                || new.unlabelled < summary.unlabelled
                || (is_short && new.blur < summary.blur - 1.0)
            {
                (best, higher) = (lifted, None);
            } else {
                higher = Some(lifted);
            }
        }
    }

    fn refine(&self, lower: &Tiered<J>, solver: &Solver) -> Result<Tiered<J>, Error> {
        each_tier!(lower, <I> lower => {
            self.job.refine::<<I as Tier>::Next, I>(&solver.retyped(), self.model, lower)
                .map(<I as Tier>::Next::tiered)
        })
    }

    /// With the tolerance of floats, a true continuum is soon given up. One thread repeats exactly.
    fn for_trial(&self, lower: &Tiered<J>) -> Solver {
        let stats = lower.outcome().stats();
        let spent = stats.boxes.saturating_sub(stats.bookmark.inherited.0);
        let mut solver = self.solver.clone().threads(1).max_boxes(spent + TRIAL_BOXES);
        solver.settings.tolerance.get_or_insert(Solver::<F64>::default_tolerance());
        (solver.settings.pause, solver.settings.observer) = (None, None);
        solver
    }

    /// Whether there is a tier above `bits`, and the memory for the result in it.
    fn has_room(&self, bits: u32, summary: &Summary) -> bool {
        let fits = |next: u32| {
            let bytes = at_tier!(next, <I> => Budget::cost::<I>(0, summary.sides));
            !self.solver.limits().memory.is_spent_by(bytes)
        };
        bits < self.ceiling.last.unwrap_or(HIGHEST) && tier_for(bits + 1).is_ok_and(fits)
    }

    /// Whether even a multiple root is to rise above `bits`. Close roots need long numbers.
    fn is_patient(&self, bits: u32, patience: u32) -> bool {
        self.ceiling.last.is_some()
            || bits < patience
            || u64::from(bits) < 2 * longest_number(self.model)
    }

    /// Whether in each open box the equations are as uncertain with twice the bits.
    fn is_blurred_by_constants(&self, summary: &Summary) -> bool {
        if !self.model.has_interval_constants() {
            return false;
        }
        let (coarse, fine) =
            (noise::<F64>(self.model, summary), noise::<DoubleDouble>(self.model, summary));
        coarse.zip(fine).is_some_and(|(coarse, fine)| {
            coarse.iter().zip(fine).all(|(coarse, fine)| fine.is_finite() && 2.0 * fine > *coarse)
        })
    }
}

/// Whether rounding errors may hide more than a point.
fn is_blur((x, reason): &(Vec<F64>, Reason)) -> bool {
    *reason == Reason::Precision && boxes::size(x) > Solver::<F64>::default_tolerance()
}

/// For each open box, the widest value of an equation at its middle.
fn noise<I: Elementary>(model: &Model, summary: &Summary) -> Option<Vec<f64>> {
    let tape = model.compile::<I>().ok()?;
    let at_middle = |(x, _): &(Vec<F64>, Reason)| {
        let middle: Vec<I> = x.iter().map(|side| I::from_f64(side.mid_f64())).collect();
        tape.values(&middle).0.iter().map(I::width_f64).fold(0.0, f64::max)
    };
    Some(summary.open.iter().map(at_middle).collect())
}

/// The most bits that a number in the constraints takes, written out with no exponent.
fn longest_number(model: &Model) -> u64 {
    let (constraints, mut longest) = (model.constraints(), 0);
    let nodes = constraints.graph.nodes();
    for (node, _) in nodes.iter().zip(constraints.users()).filter(|&(_, users)| users > 0) {
        if let Node::Number(index) = *node {
            let number = constraints.graph.literal(index);
            longest = longest.max(number.order().max(0).abs_diff(number.exponent().min(0)));
        }
    }
    longest.saturating_mul(10) / 3
}
