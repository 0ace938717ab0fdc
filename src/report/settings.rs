//! The [settings](Model::with_settings) of the model that a report is of.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::interval::Decimal;
use crate::model::Model;

/// In the order given. Two lists are equal if they differ only in that order, in white space and in the
/// spelling of plain numbers.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Settings(Vec<Setting>);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Setting {
    name: String,
    value: String,
}

impl Settings {
    pub fn of(model: &Model) -> Self {
        let setting = |(name, value): (&str, &str)| Setting {
            name: name.trim().to_owned(),
            value: value.trim().to_owned(),
        };
        Self(model.settings().map(setting).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|it| (it.name.as_str(), it.value.as_str()))
    }

    fn spelt_alike(&self) -> BTreeMap<String, String> {
        let plain = |text: &str| {
            let mut plain = String::new();
            for piece in text.split_inclusive(['[', ',', ']']) {
                let (word, mark) = piece.split_at(piece.trim_end_matches(['[', ',', ']']).len());
                let word: String = word.split_whitespace().collect();
                plain += &word.parse().map_or(word, |number: Decimal| number.to_string());
                plain += mark;
            }
            plain
        };
        self.iter().map(|(name, value)| (plain(name), plain(value))).collect()
    }
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.spelt_alike() == other.spelt_alike()
    }
}

impl Eq for Settings {}

/// As the command takes them.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags: Vec<_> =
            self.iter().map(|(name, value)| format!("--set {name}={value}")).collect();
        if flags.is_empty() { f.write_str("no --set") } else { write!(f, "`{}`", flags.join(" ")) }
    }
}
