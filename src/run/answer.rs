//! The result of a whole run.

use std::any::Any;
use std::fmt;
use std::sync::OnceLock;

use super::job::Job;
use super::stats::{Stats, Status, Stop};
use super::tiers::{HIGHEST, Tiered, each_tier};
use crate::error::Error;
use crate::interval::convert::outward;
use crate::interval::{Elementary, F64};
use crate::kernel::value::Shown;
use crate::model::Model;

/// What a [`Run`](super::Run) found, at the precision that it ended with.
pub struct Answer<'a, J: Job> {
    pub(crate) model: &'a Model,
    pub(crate) job: J,
    pub(crate) found: Tiered<J>,
    pub(super) has_box_limit: bool,
    pub(super) digits: Option<u32>,
    pub(crate) has_stability: bool,
    /// Why the last checkpoint could not be saved.
    pub(super) warning: Option<String>,
    pub(super) advice: OnceLock<Vec<String>>,
}

impl<J: Job> Answer<'_, J> {
    /// How much of the question is answered.
    pub fn status(&self) -> Status {
        self.found.outcome().status()
    }

    /// Why it stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.found.outcome().stop()
    }

    /// The work done, at all precisions.
    pub fn stats(&self) -> &Stats {
        self.found.outcome().stats()
    }

    /// The bits of the last tier that was needed.
    pub fn precision(&self) -> u32 {
        self.found.outcome().precision()
    }

    /// The result, if `I` is the number type of that tier.
    pub fn found<I: Elementary>(&self) -> Option<&J::Found<I>> {
        <dyn Any>::downcast_ref(self.found.outcome())
    }

    /// The value of an expression that the model is [showing](Model::showing), at each root in turn,
    /// or `None` where it is not proved to be defined. The `name` is as in the report: the text as it
    /// was given, or such as `v(1)` or `re(z)` for a part of it.
    ///
    /// Each is found at the run's precision, and then rounded outward. [`Root::values`](crate::Root::values)
    /// keeps all the digits.
    pub fn values(&self, name: &str) -> Result<Vec<Option<F64>>, Error> {
        let place = self.model.shown().iter().position(|(shown, _)| shown == name);
        let needs = "one that the model is showing";
        let place = place.ok_or(Error::Setting { what: "the expression", needs })?;
        each_tier!(&self.found, <I> found => {
            let shown = Shown::<I>::new(self.model)?;
            let values = self.job.roots::<I>(found).iter().map(|root| shown.at(root));
            Ok(values.map(|values| values[place].as_ref().map(outward)).collect())
        })
    }

    /// What to try next, in sentences for people.
    pub fn hints(&self) -> Vec<&str> {
        let is_capped = self.stop() == Some(Stop::MaxBoxes) && !self.has_box_limit;
        let is_full = self.stop() == Some(Stop::MaxMemory);
        let mut hints =
            each_tier!(&self.found, <I> found => self.job.hints::<I>(self.model, found));
        hints.extend(is_capped.then_some(self.job.cap_hint()));
        hints.extend(is_full.then_some(
            "the results fill the memory that they may use; ask for less, or raise --max-memory",
        ));
        let lacks = |digits| self.stop().is_none() && self.found.outcome().lacks_digits(digits);
        hints.extend(self.digits.is_some_and(lacks).then_some(match HIGHEST {
            ..=106 => {
                "some roots have fewer digits than were asked for; unless interval constants blur \
                 them, a build with the feature `mpfr` reaches more"
            }
            _ => {
                "some roots have fewer digits than were asked for: interval constants blur them, or \
                 the precision or the time ran out"
            }
        }));
        let advice =
            || each_tier!(&self.found, <I> found => self.job.advice::<I>(self.model, found));
        hints
            .into_iter()
            .chain(self.advice.get_or_init(advice).iter().map(String::as_str))
            .chain(self.warning.as_deref())
            .collect()
    }
}

impl<J: Job> fmt::Debug for Answer<'_, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut answer = f.debug_struct("Answer");
        answer.field("status", &self.status()).field("precision", &self.precision());
        answer.finish_non_exhaustive()
    }
}
