//! The counts of unstable directions in a report.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::packed::Compress;
use super::{Body, Report};

/// The field `unstable`, which is left out unless stability was asked for, and `null` without a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Unstable(pub Option<Option<u16>>);

impl Unstable {
    pub fn new(is_asked: bool, count: Option<usize>) -> Self {
        Self(is_asked.then(|| count?.try_into().ok()))
    }

    pub fn is_unasked(&self) -> bool {
        self.0.is_none()
    }

    pub fn count(self) -> Option<u16> {
        self.0.flatten()
    }
}

/// Nothing, without a count.
impl fmt::Display for Unstable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.count().map_or(Ok(()), |count| count.fmt(f))
    }
}

impl Serialize for Unstable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.count().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Unstable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Option::deserialize(deserializer).map(|count| Self(Some(count)))
    }
}

impl Compress for Unstable {
    fn pack(&self, bytes: &mut Vec<u8>) {
        self.0.map_or(0, |count| count.map_or(1, |count| u64::from(count) + 2)).pack(bytes);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        Self(u64::unpack(bytes).checked_sub(1).map(|it| it.checked_sub(1).map(|it| it as u16)))
    }
}

impl Report {
    /// If it `is_asked`, with the fields of stability also where nothing is known, or nothing was found.
    pub(super) fn with_stability(mut self, is_asked: bool) -> Self {
        match &mut self.findings {
            Body::Solve(roots) if is_asked => roots.ask_stability(),
            Body::Verify(verification) if is_asked => verification.proof.roots.ask_stability(),
            Body::Trace(curves) | Body::Curves(curves) if is_asked => curves.ask_stability(),
            _ => {}
        }
        self
    }
}
