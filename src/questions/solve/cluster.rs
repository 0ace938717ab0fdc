//! Giving up gracefully near a singular root or a continuum.
//!
//! All that descends from one small box is a *family*. Once a member is given up, its neighbours
//! are given up as soon as they are small beside the cluster so far. So the cluster grows by a share
//! at each step, and costs boxes by the logarithm of its size.

use crate::interval::{Interval, boxes};
use crate::run::{Reason, Undecided, gap};

/// A neighbour is absorbed once it is this much smaller than the cluster.
const GRAIN: f64 = 1.0 / 8.0;
/// The grain doubles at each of these counts of absorbed boxes, since the boxes along a surface
/// multiply with each of its dimensions.
const COARSER_FROM: [u32; 3] = [4_000, 16_000, 48_000];
/// How many boxes lost in rounding errors a family gives up one by one, before their cluster too
/// absorbs its neighbours. Those are slow to exclude, so it then grows far beyond the noise.
const NOISE_BUDGET: u32 = 5_000;
/// How many boxes below the tolerance a family may cut, to follow a variable to its own scale.
const DEEP_BUDGET: u32 = 1000;

pub(super) struct Family<I> {
    clusters: Vec<Undecided<I>>,
    /// Clusters that absorb nothing yet.
    noise: Vec<Undecided<I>>,
    noisy_boxes: u32,
    /// The greatest size of a first box.
    size: f64,
    absorbed: u32,
    deep_cuts: u32,
}

/// The greatest relative width of a bounded side.
pub(super) fn extent<I: Interval>(x: &[I]) -> f64 {
    x.iter().map(boxes::relative_width).filter(|width| width.is_finite()).fold(0.0, f64::max)
}

impl<I: Interval> Family<I> {
    pub(super) fn new(size: f64) -> Self {
        Self {
            clusters: Vec::new(),
            noise: Vec::new(),
            noisy_boxes: 0,
            size,
            absorbed: 0,
            deep_cuts: 0,
        }
    }

    /// Starts a family, after [`finish`](Self::finish).
    pub(super) fn start(&mut self) {
        (self.noisy_boxes, self.absorbed, self.deep_cuts) = (0, 0, 0);
    }

    /// Whether one more box below the tolerance may be cut.
    pub(super) fn may_go_deeper(&mut self) -> bool {
        self.deep_cuts += 1;
        self.deep_cuts <= DEEP_BUDGET
    }

    /// Adds `x` to a much larger cluster beside it, if there is one.
    pub(super) fn absorbs(&mut self, x: &[I]) -> bool {
        let size = extent(x);
        let doublings = COARSER_FROM.iter().filter(|&&count| self.absorbed >= count).count();
        let grain = GRAIN * f64::from(1 << doublings);
        let is_host = |cluster: &&mut Undecided<I>| {
            let own = extent(&cluster.enclosure);
            size <= grain * own && gap(x, &cluster.enclosure) <= own
        };
        let Some(cluster) = self.clusters.iter_mut().find(is_host) else { return false };
        cluster.absorb(x, Reason::Singular);
        self.absorbed += 1;
        true
    }

    pub(super) fn give_up(&mut self, x: &[I], reason: Reason, tolerance: f64) {
        let is_near = |cluster: &&mut Undecided<I>| {
            gap(x, &cluster.enclosure)
                <= extent(&cluster.enclosure).max(extent(x)).max(4.0 * tolerance)
        };
        let is_noise = reason == Reason::Precision && self.noisy_boxes < NOISE_BUDGET;
        let clusters = if is_noise { &mut self.noise } else { &mut self.clusters };
        match clusters.iter_mut().find(is_near) {
            Some(cluster) => cluster.absorb(x, reason),
            None => clusters.push(Undecided { enclosure: x.to_vec(), reason }),
        }
        self.noisy_boxes += u32::from(is_noise);
        if self.noisy_boxes == NOISE_BUDGET {
            self.clusters.append(&mut self.noise);
        }
    }

    /// The clusters, each with its weight as evidence of a continuum: none unless it spans much of a
    /// first box, little if more precision may shrink it, and more the more boxes it took.
    pub(super) fn finish(&mut self) -> impl Iterator<Item = (Undecided<I>, u32)> {
        let (size, mut boxes) = (self.size, self.absorbed + self.noisy_boxes);
        self.clusters.drain(..).chain(self.noise.drain(..)).map(move |cluster| {
            if extent(&cluster.enclosure) <= size / 16.0 {
                return (cluster, 0);
            }
            let weight = if cluster.reason == Reason::Precision { 1 } else { 8 };
            (cluster, weight + std::mem::take(&mut boxes) / 128)
        })
    }
}
