//! A whole run from one builder: any job on a model, with rising precision and checkpoints.

use std::fmt;
use std::ops::{Bound, RangeBounds};
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::ascent::{Ascent, Ceiling};
use super::job::Job;
use super::tiers::{Tier, Tiered, at_tier, tier_for};
use super::{Cancel, Method, Progress, Shard, Solver, Stepping, Stop};
use crate::error::Error;
use crate::interval::{Elementary, F64, Interval};
use crate::kernel::contract::Contractor;
use crate::model::Model;

/// The search runs at least this many times as long as a checkpoint takes.
const WORK_PER_CHECKPOINT: u32 = 10;

/// Gives a saved result with at least so many bits, for a job and the shard that it asks for.
pub(crate) type Restore<'a, J> =
    dyn FnOnce(&J, u32, Option<Shard>) -> Result<Tiered<J>, Error> + 'a;

/// Saves an answer, or says why it cannot.
pub(crate) type Save<'a, J> = dyn FnMut(&Answer<'a, J>) -> Result<(), String> + 'a;

/// A job on a model, with all that a long run needs.
///
/// ```
/// use boxwise::{Model, Run, Status, ask::Solve, interval::F64};
///
/// let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
/// let answer = Run::new(&model, Solve).threads(2).max_boxes(10_000).finish()?;
/// assert_eq!(answer.status(), Status::Complete);
/// assert_eq!(answer.found::<F64>().unwrap().roots().len(), 32);
/// println!("{}", answer.report());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Run<'a, J: Job> {
    pub(crate) model: &'a Model,
    job: J,
    /// Only its settings count.
    solver: Solver,
    precision: (u32, Option<u32>),
    pub(crate) earlier: Option<Box<Restore<'a, J>>>,
    pub(crate) checkpoint: Option<Box<Save<'a, J>>>,
    every: Duration,
    /// Whether the last answer is saved as a checkpoint too.
    pub(crate) saves_last: bool,
}

macro_rules! settings {
    ($($name:ident($($argument:ident: $kind:ty),+);)+) => {$(
        #[doc = concat!("As [`Solver::", stringify!($name), "`].")]
        pub fn $name(self, $($argument: $kind),+) -> Self {
            Self { solver: self.solver.$name($($argument),+), ..self }
        }
    )+};
}

impl<'a, J: Job> Run<'a, J> {
    /// From 53 bits, and with more where those run out. With no limits, on all cores.
    pub fn new(model: &'a Model, job: J) -> Self {
        Self {
            model,
            job,
            solver: Solver::new(),
            precision: (53, None),
            earlier: None,
            checkpoint: None,
            every: Duration::from_secs(60),
            saves_last: false,
        }
    }

    settings! {
        threads(threads: usize);
        timeout(timeout: Duration);
        max_boxes(boxes: u64);
        max_memory(bytes: u64);
        first(roots: usize);
        cancelled_by(handle: &Cancel);
        observe(period: Duration, observer: impl Fn(&Progress) + Send + Sync + 'static);
        shard(shard: Shard);
        pieces_per_shard(pieces: u32);
        tolerance(tolerance: f64);
        method(method: Method);
        stepping(stepping: Stepping);
        max_step(length: f64);
        stability(is_wanted: bool);
    }

    /// As [`Solver::trusting`].
    pub fn trusting<C: Contractor<F64> + 'static>(
        self,
        make: impl Fn() -> C + Send + Sync + 'static,
    ) -> Self {
        Self { solver: self.solver.trusting(make), ..self }
    }

    /// Starts at the first of the [`TIERS`](super::TIERS) with at least the lower number of bits. Where
    /// that runs out, it goes on up to the first with at least the upper, so `53..=53` never rises.
    ///
    /// With no upper end, as by default, what looks like a multiple root rises beyond 256 bits only
    /// if the model's numbers have that many.
    pub fn precision(self, bits: impl RangeBounds<u32>) -> Self {
        let end = |bound: Bound<&u32>, inward: i32| match bound {
            Bound::Included(&bits) => Some(bits),
            Bound::Excluded(&bits) => Some(bits.saturating_add_signed(inward)),
            Bound::Unbounded => None,
        };
        let precision = (end(bits.start_bound(), 1).unwrap_or(0), end(bits.end_bound(), -1));
        Self { precision, ..self }
    }

    /// After the search, narrows each root to so many significant digits, as [`Solver::narrow`] does.
    pub fn digits(mut self, digits: u32) -> Self {
        self.solver.settings.digits = Some(digits);
        self
    }

    /// How often there is a checkpoint: once a minute by default, and never so often that saving
    /// takes more than a tenth of the time.
    pub fn checkpoint_every(self, every: Duration) -> Self {
        Self { every, ..self }
    }

    /// Calls `save` at each checkpoint, with an answer that is stopped as by a time limit.
    pub fn on_checkpoint(self, mut save: impl FnMut(&Answer<'a, J>) + 'a) -> Self {
        let save = move |answer: &Answer<'a, J>| {
            save(answer);
            Ok(())
        };
        Self { checkpoint: Some(Box::new(save)), saves_last: false, ..self }
    }

    /// Runs until the question is answered or a limit is reached.
    pub fn finish(self) -> Result<Answer<'a, J>, Error> {
        let Self { model, job, mut solver, precision, earlier, mut checkpoint, mut every, .. } =
            self;
        let (first, ceiling) =
            (tier_for(precision.0)?, Ceiling::new(precision, solver.settings.digits)?);
        let (timeout, max_boxes, start) =
            (solver.settings.timeout, solver.settings.max_boxes, Instant::now());
        let mut earlier = earlier.map(|it| it(&job, first, solver.settings.shard)).transpose()?;
        let count =
            |found: &Option<Tiered<J>>| found.as_ref().map_or(0, |it| it.outcome().stats().boxes);
        let (inherited, mut job) = (count(&earlier), job);
        loop {
            let (before, left) =
                (count(&earlier), timeout.map(|it| it.saturating_sub(start.elapsed())));
            let settings = &mut solver.settings;
            (settings.timeout, settings.pause) = (left, checkpoint.is_some().then_some(every));
            settings.max_boxes = max_boxes.map(|most| most.saturating_sub(before - inherited));
            let ascent = Ascent { job: &job, model, solver: &solver, ceiling };
            let found = match earlier {
                Some(earlier) => ascent.resume(earlier)?,
                None => {
                    at_tier!(first, <I> => I::tiered(job.answer::<I>(&solver.retyped(), model, None)?))
                }
            };
            let found = ascent.climb(found)?;
            let (has_box_limit, digits) = (max_boxes.is_some(), solver.settings.digits);
            let mut answer = Answer {
                model,
                job,
                found,
                has_box_limit,
                digits,
                has_stability: solver.settings.stability,
                warning: None,
                advice: Default::default(),
            };
            let is_late = timeout.is_some_and(|timeout| start.elapsed() >= timeout);
            let is_last = answer.stop() != Some(Stop::Timeout) || is_late;
            let saving = Instant::now();
            if let Some(save) = checkpoint.as_mut().filter(|_| self.saves_last || !is_last) {
                answer.warning = save(&answer).err();
            }
            if is_last {
                return Ok(answer);
            }
            // Setting the search up again may have taken all of the time.
            let factor = if answer.stats().boxes <= before + 1 { 2 } else { 1 };
            every = every.saturating_mul(factor).max(WORK_PER_CHECKPOINT * saving.elapsed());
            (job, earlier) = (answer.job, Some(answer.found));
        }
    }
}

impl<J: Job> fmt::Debug for Run<'_, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut run = f.debug_struct("Run");
        run.field("settings", &self.solver.settings).field("precision", &self.precision);
        run.finish_non_exhaustive()
    }
}

impl<I: Interval> Solver<I> {
    /// With the same settings.
    pub(super) fn retyped<J: Elementary>(&self) -> Solver<J> {
        Solver { settings: self.settings.clone(), ..Solver::new() }
    }

    /// As [`Model::read`], but it gives `None` once the time limit has passed or it is cancelled.
    pub fn read_model(
        &self,
        source: impl std::io::Read,
    ) -> Option<Result<Model, crate::model::ModelError>> {
        self.limits().alarm.guard(|| Model::read(source)).ok()
    }
}
