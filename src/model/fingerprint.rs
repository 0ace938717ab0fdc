//! What tells one model from another, whatever their comments, layout and encoding.

use super::Model;
use crate::digest::Digest;

impl Model {
    /// A hash of the variables, their ranges and the constraints. Saved reports hold it, so it must
    /// not change.
    pub(crate) fn fingerprint(&self) -> Digest {
        let constraints = self.constraints();
        let hashes = constraints.node_digests();
        let mut hash = Digest::new();
        for (name, bounds) in self.variables().iter().zip(self.bounds()) {
            let ends = bounds.map(|end| end.map_or(Digest::new(), |end| hashes[end.index()]));
            hash = ends.into_iter().fold(hash.text(name), Digest::join);
        }
        constraints.add_to(hash, &hashes)
    }
}
