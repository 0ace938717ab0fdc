//! Which question a report answers.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::{Deserialize, Serialize};

use super::Report;
use super::settings::Settings;
use crate::digest::Digest;
use crate::model::Model;

/// A model's fingerprint, and the settings that a run must share with those that it is joined to.
///
/// Comments, layout and encoding do not count. Names, ranges and the constraints as written do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[must_use]
pub struct Origin {
    model: Digest,
    #[serde(flatten)]
    settings: BTreeMap<String, String>,
    /// The model's own. A report lists them apart, since one with no origin has them too.
    #[serde(skip)]
    pub(super) of_model: Settings,
}

impl Origin {
    /// With no settings yet but the [model's own](Model::with_settings).
    pub fn new(model: &Model) -> Self {
        Self {
            model: model.fingerprint(),
            settings: BTreeMap::new(),
            of_model: Settings::of(model),
        }
    }

    /// Adds a setting that is a list of values, unless the list is empty.
    ///
    /// # Panics
    ///
    /// If its name is `model`.
    pub fn with(mut self, name: &str, values: impl IntoIterator<Item: Display>) -> Self {
        assert_ne!(name, "model", "that name is taken by the fingerprint");
        let values: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
        if !values.is_empty() {
            self.settings.insert(name.to_owned(), values.join(","));
        }
        self
    }

    /// How a report of this origin differs from what is `wanted`, in words.
    pub(super) fn difference(&self, wanted: &Self) -> Option<String> {
        if self.of_model != wanted.of_model {
            let (own, wanted) = (&self.of_model, &wanted.of_model);
            return Some(format!("the report is of another run: it has {own}, against {wanted}"));
        }
        if self.model != wanted.model {
            let cause = "the report is of another model: a variable, range or constraint differs";
            return Some(cause.to_owned());
        }
        let mut names = self.settings.keys().chain(wanted.settings.keys());
        let name = names.find(|name| self.settings.get(*name) != wanted.settings.get(*name))?;
        let [own, wanted] = [self, wanted].map(|it| it.settings.get(name).map_or("unset", |it| it));
        Some(format!("the report is of another run: its `{name}` is {own}, not {wanted}"))
    }
}

impl Report {
    /// Says which question it answers, for [`Saved::check_origin`](super::Saved::check_origin).
    #[must_use]
    pub fn with_origin(self, origin: Origin) -> Self {
        Self { settings: origin.of_model.clone(), origin: Some(origin), ..self }
    }
}
