//! The parts of a search that run apart, and the check that they make up the whole.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::bookmark::Bookmark;
use super::{Solver, Stats, Subject};
use crate::digest::Digest;
use crate::error::Error;
use crate::interval::Interval;

/// Each shard cuts out the pieces of all, so more would only repeat more work.
const MOST_SHARDS: u32 = 10_000;
const REFUSAL: Error =
    Error::Setting { what: "a shard", needs: "K/N, with 1 ≤ K ≤ N ≤ 10000" };
/// The most missing shards that an error lists.
const LISTED: usize = 20;

/// Part K of N, counted from 1. It parses from and displays as `K/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    pub(super) number: u32,
    pub(super) count: u32,
}

impl Shard {
    /// Part `number` of `count`, which is at most 10,000.
    pub fn new(number: u32, count: u32) -> Result<Self, Error> {
        let is_valid = (1..=count).contains(&number) && count <= MOST_SHARDS;
        is_valid.then_some(Self { number, count }).ok_or(REFUSAL)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (number, count) = text.split_once('/').ok_or(REFUSAL)?;
        Self::new(number.parse().or(Err(REFUSAL))?, count.parse().or(Err(REFUSAL))?)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

/// The part of the box that a result is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Portion {
    #[serde(rename = "part")]
    pub(crate) shard: Shard,
    /// A hash of the pieces of all shards; `None` if it was cancelled before they were cut.
    pub(crate) cut: Option<Digest>,
}

impl<I: Interval> Solver<I> {
    /// Makes [`solve`](Self::solve), [`cover`](Self::cover) and [`pave`](Self::pave) search only one
    /// shard's pieces of the box. What the result says about "the search box" then holds for those
    /// pieces, until it is merged with the other shards. The other questions ignore this setting.
    ///
    /// Every shard first cuts the box in the same way, which the limit on boxes does not
    /// count. So all must have the same settings, but for threads and limits.
    ///
    /// ```
    /// use boxwise::{Model, Shard, Solutions, Solver, interval::F64};
    ///
    /// let model: Model = "Variables x in [0, 1000]; Constraints sin(x) = 0.5;".parse()?;
    /// let part = |k| Solver::<F64>::new().shard(Shard::new(k, 3)?).solve(&model, model.domain());
    /// let found = Solutions::merge([part(1)?, part(2)?, part(3)?])?;
    /// assert_eq!(found.roots().len(), 319);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shard(mut self, shard: Shard) -> Self {
        self.settings.shard = Some(shard);
        self
    }

    /// How many pieces each shard gets: at least 1, and 64 by default. More even out the load, but
    /// every shard repeats the cutting of all.
    pub fn pieces_per_shard(mut self, pieces: u32) -> Self {
        self.settings.pieces = Some(pieces);
        self
    }
}

/// Why some results are not the shards of one run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct MergeError {
    cause: String,
    culprits: Vec<usize>,
}

impl MergeError {
    pub(crate) fn new(cause: impl Into<String>, culprits: &[usize]) -> Self {
        Self { cause: cause.into(), culprits: culprits.to_vec() }
    }

    /// The places, from 0, of the results at fault; none if the fault is a missing one.
    pub fn culprits(&self) -> &[usize] {
        &self.culprits
    }
}

impl Stats {
    /// The work of all shards together, if each is there once and all were cut alike. Only then do
    /// their pieces hold every solution.
    pub(crate) fn of_shards(parts: &[&Self]) -> Result<Self, MergeError> {
        let mut first = None;
        let mut places: Vec<Option<usize>> = Vec::new();
        for (place, part) in parts.iter().enumerate() {
            let Some(Portion { shard, cut }) = part.bookmark.portion else {
                return Err(MergeError::new("this is no shard, but a whole search", &[place]));
            };
            let (count, first_cut) = *first.get_or_insert((shard.count, cut));
            let other_run = |how| format!("shard {shard} is of another run: {how}");
            if cut.is_none() {
                let cause = format!("shard {shard} was stopped before it began; resume it first");
                return Err(MergeError::new(cause, &[place]));
            } else if !Subject::are_alike(&part.bookmark.subject, &parts[0].bookmark.subject) {
                let how = "its equations or its box differ";
                return Err(MergeError::new(other_run(how), &[0, place]));
            } else if shard.count != count {
                let how = format!("the first is one of {count}");
                return Err(MergeError::new(other_run(how.as_str()), &[0, place]));
            } else if cut != first_cut {
                let how = "it cut the box differently from the first, as another version, method, \
                           precision, number of pieces or kind of vector kernel does";
                return Err(MergeError::new(other_run(how), &[0, place]));
            }
            places.resize(count as usize, None);
            if let Some(twin) = places[shard.number as usize - 1].replace(place) {
                let cause = format!("shard {shard} is given twice");
                return Err(MergeError::new(cause, &[twin, place]));
            }
        }
        check_complete(&places)?;
        let mut total = Self::default();
        parts.iter().for_each(|part| total.add(part));
        let subject = total.bookmark.subject.take();
        Ok(Self { bookmark: Bookmark { subject, ..Bookmark::default() }, ..total })
    }
}

fn check_complete(places: &[Option<usize>]) -> Result<(), MergeError> {
    let count = places.len();
    let missing = (1..=count).filter(|number| places[number - 1].is_none());
    let missing: Vec<String> = missing.map(|number| number.to_string()).collect();
    let cause = match &missing[..] {
        [] if count > 0 => return Ok(()),
        [] => "there are no shards to merge".to_owned(),
        [one] => format!("shard {one}/{count} is missing"),
        many => {
            let more = if many.len() > LISTED { ", and more" } else { "" };
            let listed = many[..many.len().min(LISTED)].join(", ");
            format!("{} of {count} shards are missing: {listed}{more}", many.len())
        }
    };
    Err(MergeError::new(cause, &[]))
}
