//! The values of the shown expressions in a report.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::bounds::Side;
use super::checksum::rank;
use super::packed::Compress;
use super::solve::Roots;
use super::{Body, Report};
use crate::digest::Digest;
use crate::interval::{Elementary, Interval};
use crate::kernel::root::Root;
use crate::kernel::value::Shown;
use crate::model::Model;

/// Which expressions the roots of a report have values for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Showing {
    /// What the names stand for. The model's own fingerprint leaves out what no constraint uses.
    pub fingerprint: Digest,
    /// In the order given, each once.
    pub names: Vec<String>,
}

impl Showing {
    fn of(model: &Model) -> Self {
        let digests = model.constraints().node_digests();
        let by_name: BTreeMap<_, _> =
            model.shown().iter().map(|(name, node)| (name, digests[node.index()])).collect();
        let fingerprint =
            by_name.iter().fold(Digest::new(), |sum, (name, digest)| sum.text(name).join(*digest));
        let mut seen = HashSet::new();
        let names = model.shown().iter().map(|(name, _)| name).filter(|name| seen.insert(*name));
        Self { fingerprint, names: names.cloned().collect() }
    }
}

/// The names of the variables, and then those of the shown expressions that are none of them.
pub(super) fn with_shown(variables: &[String], showing: Option<&Showing>) -> Vec<String> {
    let known: HashSet<&String> = showing.map_or_else(HashSet::new, |_| variables.iter().collect());
    let shown = showing.iter().flat_map(|it| &it.names).filter(|name| !known.contains(name));
    variables.iter().chain(shown).cloned().collect()
}

/// The values at one root, by name. `None` if an expression is not proved to be defined there.
#[derive(Clone, Debug, Default)]
pub(super) struct Values(BTreeMap<String, Option<Side>>);

impl Values {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&Side> {
        self.0.get(name)?.as_ref()
    }
}

/// In the order that the checksum prescribes, since a name may be that of a field, such as `mu`.
impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut entries: Vec<_> = self.0.iter().collect();
        entries.sort_by_key(|(name, _)| rank(name));
        serializer.collect_map(entries)
    }
}

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        BTreeMap::deserialize(deserializer).map(Self)
    }
}

impl Compress for Values {
    fn pack(&self, bytes: &mut Vec<u8>) {
        (self.0.len() as u64).pack(bytes);
        for (name, value) in &self.0 {
            name.pack(bytes);
            value.is_some().pack(bytes);
            value.iter().for_each(|side| side.pack(bytes));
        }
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        let count = u64::unpack(bytes);
        let entry = |_| (String::unpack(bytes), bool::unpack(bytes).then(|| Side::unpack(bytes)));
        Self((0..count).map(entry).collect())
    }
}

impl Report {
    /// With the values of what the `model` shows at the `roots`, which are those of this report.
    pub(super) fn showing<I: Elementary>(self, model: &Model, roots: &[Root<I>]) -> Self {
        if model.shown().is_empty() {
            return self;
        }
        // What cannot be compiled is not proved to be defined.
        let shown = Shown::new(model).ok();
        self.with_values(Showing::of(model), roots, &|root| {
            let mut values = shown.iter().flat_map(|shown| shown.at(root));
            let entry = |(name, _): &(String, _)| {
                (name.clone(), values.next().flatten().as_ref().map(Side::outer))
            };
            Values(model.shown().iter().map(entry).collect())
        })
    }

    /// A report of a command that has no roots stays as it is.
    pub(super) fn with_values<I: Interval>(
        mut self,
        showing: Showing,
        roots: &[Root<I>],
        values: &dyn Fn(&Root<I>) -> Values,
    ) -> Self {
        let listed = match &mut self.findings {
            Body::Solve(listed) => listed,
            Body::Verify(verification) => &mut verification.proof.roots,
            _ => return self,
        };
        *listed = Roots { showing: Some(showing), ..Roots::with_values(roots, values).0 };
        self
    }
}
