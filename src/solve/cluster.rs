//! Giving up gracefully near a singular root or a continuum.
//!
//! All that descends from one small box is a *family*. Once a member is given up, its neighbours
//! are given up as soon as they are small beside the cluster so far. So the cluster grows by a share
//! at each step, and costs boxes by the logarithm of its size.

use crate::interval::Interval;
use crate::linalg::boxes;
use crate::search::{Reason, Undecided, gap};

/// A neighbour is absorbed once it is this much smaller than the cluster.
const GRAIN: f64 = 1.0 / 8.0;
/// How many boxes below the tolerance a family may cut, to follow a variable to its own scale.
const DEEP_BUDGET: u32 = 1000;

pub(super) struct Family<I> {
    clusters: Vec<Undecided<I>>,
    /// The size of the first box.
    size: f64,
    deep_cuts: u32,
}

/// The greatest relative width of a bounded side.
pub(super) fn extent<I: Interval>(x: &[I]) -> f64 {
    x.iter().map(boxes::relative_width).filter(|width| width.is_finite()).fold(0.0, f64::max)
}

impl<I: Interval> Family<I> {
    pub(super) fn new() -> Self {
        Self { clusters: Vec::new(), size: 0.0, deep_cuts: 0 }
    }

    /// Starts a family, after [`finish`](Self::finish).
    pub(super) fn start(&mut self, size: f64) {
        (self.size, self.deep_cuts) = (size, 0);
    }

    /// Whether one more box below the tolerance may be cut.
    pub(super) fn may_go_deeper(&mut self) -> bool {
        self.deep_cuts += 1;
        self.deep_cuts <= DEEP_BUDGET
    }

    /// Adds `x` to a much larger cluster beside it, if there is one.
    pub(super) fn absorbs(&mut self, x: &[I]) -> bool {
        let size = extent(x);
        let is_host = |cluster: &&mut Undecided<I>| {
            let own = extent(&cluster.enclosure);
            size <= GRAIN * own && gap(x, &cluster.enclosure) <= own
        };
        self.clusters
            .iter_mut()
            .find(is_host)
            .map(|cluster| cluster.absorb(x, Reason::Singular))
            .is_some()
    }

    pub(super) fn give_up(&mut self, x: &[I], reason: Reason, tolerance: f64) {
        let is_near = |cluster: &&mut Undecided<I>| {
            gap(x, &cluster.enclosure)
                <= extent(&cluster.enclosure).max(extent(x)).max(4.0 * tolerance)
        };
        match self.clusters.iter_mut().find(is_near) {
            Some(cluster) => cluster.absorb(x, reason),
            None => self.clusters.push(Undecided { enclosure: x.to_vec(), reason }),
        }
    }

    /// The clusters, each with whether it spans much of the family's first box.
    pub(super) fn finish(&mut self) -> impl Iterator<Item = (Undecided<I>, bool)> {
        let size = self.size;
        self.clusters.drain(..).map(move |cluster| {
            let spans = extent(&cluster.enclosure) > size / 16.0;
            (cluster, spans)
        })
    }
}
