//! The reports of a [`Run`]: its answer, its checkpoints, and the one that it goes on from.

use std::path::Path;

use super::settings::Settings;
use super::{Destination, Origin, ReadError, Report, Saved};
use crate::error::Error;
use crate::interval::Elementary;
use crate::model::Model;
use crate::questions::jobs::{FindCurves, FindRegion, TraceCurve, Verify};
use crate::run::tiers::{Tier, at_tier, each_tier, tier_for};
use crate::run::{Answer, Job, Question, Run, Shard};

/// A [`Job`] whose result can be written as a report. Each is one.
pub trait Reportable: Job {
    #[doc(hidden)]
    fn report<I: Elementary>(&self, variables: &[String], found: &Self::Found<I>) -> Report;

    /// The model, and the settings on which the claims depend; `None` unless it can be resumed.
    #[doc(hidden)]
    fn origin(&self, _model: &Model) -> Option<Origin> {
        None
    }

    #[doc(hidden)]
    fn restore<I: Elementary>(&self, _saved: &Saved) -> Result<Self::Found<I>, ReadError> {
        Err(ReadError::Mismatch("an attempt from a guess cannot be resumed".to_owned()))
    }
}

impl<Q: Question> Reportable for Q {
    fn report<I: Elementary>(&self, variables: &[String], found: &Self::Found<I>) -> Report {
        Report::of_findings(self.command(), variables, found)
    }

    fn origin(&self, model: &Model) -> Option<Origin> {
        let set =
            self.settings(model.variables()).into_iter().filter(|(_, value)| !value.is_empty());
        Some(set.fold(Origin::new(model), |origin, (name, value)| origin.with(name, [value])))
    }

    fn restore<I: Elementary>(&self, saved: &Saved) -> Result<Self::Found<I>, ReadError> {
        saved.findings(self.command())
    }
}

impl Reportable for TraceCurve {
    fn report<I: Elementary>(&self, variables: &[String], found: &Self::Found<I>) -> Report {
        Report::of_trace(variables, found)
    }

    fn origin(&self, model: &Model) -> Option<Origin> {
        Some(Origin::new(model).with("from", self.0.0.iter().flatten()))
    }

    fn restore<I: Elementary>(&self, saved: &Saved) -> Result<Self::Found<I>, ReadError> {
        saved.trace()
    }
}

impl Reportable for FindCurves {
    fn report<I: Elementary>(&self, variables: &[String], found: &Self::Found<I>) -> Report {
        Report::of_curves(variables, found)
    }

    fn origin(&self, model: &Model) -> Option<Origin> {
        Some(Origin::new(model))
    }

    fn restore<I: Elementary>(&self, saved: &Saved) -> Result<Self::Found<I>, ReadError> {
        saved.curves()
    }
}

impl Reportable for Verify {
    fn report<I: Elementary>(&self, variables: &[String], found: &Self::Found<I>) -> Report {
        Report::of_verification(variables, found)
    }
}

impl Reportable for FindRegion {
    fn report<I: Elementary>(&self, variables: &[String], found: &Self::Found<I>) -> Report {
        Report::of_region(variables, found)
    }
}

impl<J: Reportable> Answer<'_, J> {
    /// The answer in decimals. If it is stopped, [`Run::resume`] goes on from its JSON.
    pub fn report(&self) -> Report {
        let Self { job, model, .. } = self;
        let report = each_tier!(&self.found, <I> found => {
            job.report::<I>(model.variables(), found).showing(model, job.roots::<I>(found))
        });
        let report =
            Report { settings: Settings::of(model), ..report.with_stability(self.has_stability) };
        job.origin(model).into_iter().fold(report, Report::with_origin)
    }
}

impl<'a, J: Reportable + 'a> Run<'a, J> {
    /// Saves the report there at each [checkpoint](Run::checkpoint_every) and at the end. If that
    /// fails, the search goes on, and the [hints](Answer::hints) say so.
    pub fn checkpoint(mut self, path: impl AsRef<Path>) -> Self {
        let path = path.as_ref().to_owned();
        let save = move |answer: &Answer<'a, J>| {
            let saved = Destination::new(&path)
                .and_then(|file| file.save(&|out| answer.report().write_json(out)));
            saved.map_err(|error| format!("{}: cannot write the file: {error}", path.display()))
        };
        self.checkpoint = Some(Box::new(save));
        self.saves_last = true;
        self
    }

    /// Goes on from a report of the same job on the same model, at no lower a precision. The limits
    /// count from now, and a shard stays that shard. The model must have the report's
    /// [settings](Saved::settings). If the report has [stability](Run::stability), so has the answer.
    pub fn resume(mut self, saved: Saved) -> Self {
        let model = self.model;
        if saved.has_stability() {
            self = self.stability(true);
        }
        self.earlier = Some(Box::new(move |job: &J, bits, shard| {
            let bits = tier_for(bits.max(saved.precision()))?;
            let found = at_tier!(bits, <I> => job.restore::<I>(&saved).map(I::tiered));
            let fits = || {
                job.origin(model).map_or(Ok(()), |origin| saved.check_origin(&origin))?;
                check_shard(&saved, shard)
            };
            let found = found.and_then(|found| fits().map(|()| found));
            found.map_err(|error| Error::Saved { cause: error.to_string() })
        }));
        self
    }
}

fn check_shard(saved: &Saved, wanted: Option<Shard>) -> Result<(), ReadError> {
    let Some(wanted) = wanted.filter(|&it| Some(it) != saved.shard()) else { return Ok(()) };
    let found = saved.shard().map_or("the whole box".to_owned(), |it| format!("shard {it}"));
    Err(ReadError::Mismatch(format!("the report is of {found}, not of shard {wanted}")))
}
