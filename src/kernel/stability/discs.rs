//! How many eigenvalues lie right of the imaginary axis.
//!
//! **Theorem** (Gershgorin, 1931). For any positive weights `u`, each eigenvalue of `B` lies in one of
//! the discs around the `Bᵢᵢ` with the radii `Σ |Bᵢⱼ|·uⱼ/uᵢ`, over `j ≠ i`.
//!
//! Let the axis be cut into segments, and let each have weights whose discs miss it. The discs only
//! shrink as the entries off the diagonal go to zero, so no eigenvalue meets the axis on the way. Hence
//! none is on it, and as many are right of it as there are such `Bᵢᵢ`.
//!
//! Weights can shrink a triangle at will, so defective eigenvalues need no special case.

use crate::function::rows::Rows;
use crate::guess::weights::weights;
use crate::halt::poll;
use crate::interval::convert::outward;
use crate::interval::{F64, Interval, boxes};

/// The real and the imaginary part.
pub(super) type Entry = [F64; 2];

/// Holds a matrix similar to each of some real matrices, all by the same change of basis.
pub(crate) struct Similar {
    pub(super) size: usize,
    /// Row by row, and bounded.
    pub(super) entries: Vec<Entry>,
}

/// An upper bound on the absolute value.
pub(super) fn magnitude(z: &Entry) -> f64 {
    if z.iter().any(F64::is_empty) {
        return f64::INFINITY;
    }
    let [a, b] = z.map(|part| part.mag_f64());
    // The absolute value is convex, and on the diagonal it adds √2 - 1 of the lesser part.
    if a == 0.0 || b == 0.0 { a + b } else { (a.max(b) + 0.42 * a.min(b)).next_up() }
}

/// A lower bound on the absolute value.
pub(super) fn least(x: F64) -> f64 {
    x.abs().lo()
}

/// A lower bound on the distance.
pub(super) fn distance(a: &Entry, b: &Entry) -> f64 {
    least(a[0] - b[0]).max(least(a[1] - b[1]))
}

/// Bounds on the absolute values off the diagonal, row by row, with zeros on it.
pub(super) struct Couplings(pub(super) Vec<f64>);

/// Positive weights, and upper bounds on the radii that they give.
pub(super) struct Discs {
    pub(super) weights: Vec<f64>,
    pub(super) radii: Vec<f64>,
}

impl Couplings {
    /// Discs whose radii should be below `room`, but for the `pinned` ones, which should be small.
    pub(super) fn discs(&self, room: &[f64], pinned: &[usize]) -> Option<Discs> {
        let weights = weights(&self.0, room, pinned)?;
        weights.iter().all(|weight| weight.is_finite() && *weight > 0.0).then_some(())?;
        let radius = |(row, &own): (&[f64], &f64)| {
            (weighted_sum(row, &weights) / F64::from_f64(own)).mag_f64()
        };
        let radii = self.0.chunks_exact(weights.len()).zip(&weights).map(radius).collect();
        Some(Discs { weights, radii })
    }
}

pub(super) fn weighted_sum(sizes: &[f64], weights: &[f64]) -> F64 {
    poll(sizes.len());
    let terms = sizes.iter().zip(weights).map(|(&a, &b)| F64::from_f64(a) * F64::from_f64(b));
    terms.fold(F64::from_f64(0.0), |sum, term| sum + term)
}

impl Similar {
    pub(super) fn new(entries: Vec<Entry>, size: usize) -> Option<Self> {
        boxes::is_bounded(entries.as_flattened()).then_some(Self { size, entries })
    }

    /// The first `size` columns as they are. `None` if they are unbounded.
    pub(crate) fn plain<I: Interval>(matrix: &Rows<I>, size: usize) -> Option<Self> {
        let mut entries = vec![[F64::from_f64(0.0); 2]; size * size];
        for (dense, row) in entries.chunks_exact_mut(size).zip(matrix.rows()) {
            let row = row.iter().filter(|(column, _)| *column < size);
            row.for_each(|(column, entry)| dense[*column][0] = outward(entry));
        }
        Self::new(entries, size)
    }

    /// Keeps what lies in `start + span·rate`. The matrices that are meant must, in the same basis.
    pub(crate) fn narrowed(mut self, start: &Self, span: F64, rate: &Self) -> Option<Self> {
        let line = start.entries.as_flattened().iter().zip(rate.entries.as_flattened());
        for (part, (&start, &rate)) in self.entries.as_flattened_mut().iter_mut().zip(line) {
            *part = part.intersect(&(start + span * rate));
        }
        Self::new(self.entries, self.size)
    }

    pub(super) fn centers(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().step_by(self.size + 1)
    }

    pub(super) fn couplings(&self) -> Couplings {
        let mut sizes: Vec<f64> = self.entries.iter().map(magnitude).collect();
        sizes.iter_mut().step_by(self.size + 1).for_each(|size| *size = 0.0);
        Couplings(sizes)
    }

    /// How many eigenvalues of each matrix have a positive real part, if none is on the imaginary axis.
    pub(crate) fn unstable(&self) -> Option<u16> {
        self.centers().all(|[real, _]| !real.contains_zero()).then_some(())?;
        // Lightly damped eigenvalues of other frequencies hardly disturb each other.
        let mut heights: Vec<_> = self.centers().map(|z| (z[1].mid_f64(), least(z[0]))).collect();
        heights.sort_by(|a, b| a.0.total_cmp(&b.0));
        let gaps = heights.windows(2).filter(|it| it[1].0 - it[0].0 > 2.0 * it[0].1.min(it[1].1));
        let cuts: Vec<f64> = gaps.map(|it| 0.5 * it[0].0 + 0.5 * it[1].0).collect();
        self.misses(&self.couplings(), [f64::NEG_INFINITY, f64::INFINITY], &cuts).then_some(())?;
        self.centers().filter(|[real, _]| real.is_positive()).count().try_into().ok()
    }

    /// Whether some discs miss a segment of the axis, or each of its parts between the rising `cuts`.
    fn misses(&self, couplings: &Couplings, [lo, hi]: [f64; 2], cuts: &[f64]) -> bool {
        let segment = [F64::from_f64(0.0), F64::new(lo, hi)];
        let room: Vec<f64> = self.centers().map(|center| distance(center, &segment)).collect();
        let fit = |discs: Discs| discs.radii.iter().zip(&room).all(|(radius, room)| radius < room);
        let half = cuts.len() / 2;
        couplings.discs(&room, &[]).is_some_and(fit)
            || cuts.get(half).is_some_and(|&cut| {
                self.misses(couplings, [lo, cut], &cuts[..half])
                    && self.misses(couplings, [cut, hi], &cuts[half + 1..])
            })
    }
}
