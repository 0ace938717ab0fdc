//! Giving up gracefully near a singular root or a continuum.
//!
//! All that descends from one small box is a *family*, which one thread searches before any other box.
//! Once a member is given up, its neighbours are given up as soon as they are small beside the cluster
//! so far. So the cluster grows by a share at each step, and costs boxes by the logarithm of its size.

use std::sync::atomic::{AtomicU32, Ordering};

use serde::{Deserialize, Serialize};

use crate::function::Function;
use crate::guess::cut::{extent, gap};
use crate::interval::Interval;
use crate::kernel::live::{Ended, Live, Open};
use crate::kernel::undecided::{Reason, Undecided};

/// A neighbour is absorbed once it is this much smaller than the cluster.
const GRAIN: f64 = 1.0 / 8.0;
/// The grain doubles at each of these counts of absorbed boxes, since the boxes along a surface
/// multiply with each of its dimensions.
const COARSER_FROM: [u32; 3] = [4_000, 16_000, 48_000];
/// How many boxes lost in rounding errors a family gives up one by one, before their cluster too
/// absorbs its neighbours. Those are slow to exclude, so it then grows far beyond the noise.
const NOISE_BUDGET: u32 = 5_000;
/// After this much evidence of a continuum, questions set aside the small boxes that stall, and search
/// only the large ones.
const CONTINUUM_EVIDENCE: u32 = 1024;

/// What the members of a family share. Its clusters are the desk's held boxes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Family {
    /// The greatest size of a first box.
    size: f64,
    /// The places of the clusters that absorb their neighbours.
    hosts: Vec<usize>,
    /// The places of those that absorb nothing yet.
    noise: Vec<usize>,
    noisy_boxes: u32,
    absorbed: u32,
    spent: u32,
}

impl Family {
    pub(super) fn new(size: f64) -> Self {
        Self { size, ..Self::default() }
    }

    /// Spends one more of a budget that the members share, and gives how many are spent.
    pub(crate) fn spend(&mut self) -> u32 {
        self.spent = self.spent.saturating_add(1);
        self.spent
    }

    /// Adds the box to a much larger cluster beside it, if there is one.
    pub(crate) fn absorb<'b, I: Interval, F: Function<I>>(
        &mut self,
        live: Live<'b, I, F>,
    ) -> Open<'b, I, F> {
        let (x, size) = (live.sides(), extent(live.sides()));
        let doublings = COARSER_FROM.iter().filter(|&&count| self.absorbed >= count).count();
        let grain = GRAIN * f64::from(1 << doublings);
        let is_host = |cluster: &[I]| {
            let own = extent(cluster);
            size <= grain * own && gap(x, cluster) <= own
        };
        let Some(host) = find(&self.hosts, live.held(), is_host) else { return Ok(live) };
        self.absorbed += 1;
        Err(live.hold(Some(host), Reason::Singular))
    }

    pub(crate) fn give_up<'b, I: Interval, F: Function<I>>(
        &mut self,
        live: Live<'b, I, F>,
        reason: Reason,
        tolerance: f64,
    ) -> Ended<'b> {
        let (x, least) = (live.sides(), extent(live.sides()).max(4.0 * tolerance));
        let is_noise = reason == Reason::Precision && self.noisy_boxes < NOISE_BUDGET;
        let places = if is_noise { &mut self.noise } else { &mut self.hosts };
        let near =
            find(places, live.held(), |cluster| gap(x, cluster) <= extent(cluster).max(least));
        places.extend(near.is_none().then_some(live.held().len()));
        self.noisy_boxes += u32::from(is_noise);
        if self.noisy_boxes == NOISE_BUDGET {
            self.hosts.append(&mut self.noise);
        }
        live.hold(near, reason)
    }

    /// Weighs each cluster as evidence of a continuum: none unless it spans much of a first box,
    /// little if more precision may shrink it, and more the more boxes it took.
    pub(super) fn finish<I: Interval>(self, clusters: &mut [Undecided<I>], continuum: &Continuum) {
        let mut boxes = self.absorbed + self.noisy_boxes;
        for &place in self.hosts.iter().chain(&self.noise) {
            let is_long = |it: &&mut Undecided<I>| extent(it.enclosure()) > self.size / 16.0;
            let Some(cluster) = clusters.get_mut(place).filter(is_long) else { continue };
            let weight = if cluster.reason() == Reason::Precision { 1 } else { 8 };
            continuum.add(weight + std::mem::take(&mut boxes) / 128);
            if continuum.is_met() {
                cluster.set_reason(Reason::Continuum);
            }
        }
    }
}

fn find<I>(places: &[usize], held: &[Undecided<I>], test: impl Fn(&[I]) -> bool) -> Option<usize> {
    places.iter().copied().find(|&place| held.get(place).is_some_and(|it| test(it.enclosure())))
}

/// How much a search has seen of solutions that form a curve or a surface.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Continuum(AtomicU32);

impl Continuum {
    pub(crate) fn add(&self, evidence: u32) {
        self.0.fetch_add(evidence, Ordering::Relaxed);
    }

    /// Notes a hint that is no evidence by itself.
    pub(crate) fn suspect(&self) {
        self.0.fetch_max(1, Ordering::Relaxed);
    }

    pub(super) fn is_suspected(&self) -> bool {
        self.0.load(Ordering::Relaxed) > 0
    }

    pub(crate) fn is_met(&self) -> bool {
        self.0.load(Ordering::Relaxed) > CONTINUUM_EVIDENCE
    }
}
