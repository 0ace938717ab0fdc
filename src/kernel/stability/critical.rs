//! The one eigenvalue, or the one pair, that may be on the imaginary axis, and which way it moves.
//!
//! **Theorem.** A disc that meets no other holds exactly one eigenvalue, `λ` (Gershgorin, 1931). If all
//! the others miss the axis, no other eigenvalue is on it. The same holds for two such discs, but for
//! `λ` and its conjugate, if the mirror image of the first meets only the second.
//!
//! The index at which `|xⱼ|/uⱼ` is greatest, for an eigenvector `x`, is that of a disc which holds the
//! eigenvalue. So if disc `k` is alone, `xₖ = 1` gives `|xⱼ| ≤ uⱼ/uₖ`. The transpose bounds the left
//! eigenvector `y` likewise, and all lone discs around `Bₖₖ` hold the same `λ`, being nested. As `B`
//! moves at the rate `B'`, `λ' = yᵀ·B'·x / yᵀ·x`.

use super::discs::{Couplings, Discs, Entry, Similar, distance, least, magnitude, weighted_sum};
use crate::interval::{F64, Interval, boxes};

/// The share of the way to the axis, or to a critical disc, that the other discs may take.
const SHARE: f64 = 0.6;

/// Of each matrix in a [`Similar`], only one simple eigenvalue may be on the axis, or only it and its
/// conjugate.
pub(crate) struct Critical<'a> {
    matrix: &'a Similar,
    place: usize,
    is_pair: bool,
    /// How many of the other eigenvalues are right of the axis.
    others: u16,
}

fn mirrored(z: &Entry) -> Entry {
    [z[0], -z[1]]
}

impl Similar {
    pub(crate) fn critical(&self) -> Option<Critical<'_>> {
        let centers: Vec<Entry> = self.centers().copied().collect();
        let by_axis = |i: &usize| least(centers[*i][0]);
        let place = (0..self.size).min_by(|a, b| by_axis(a).total_cmp(&by_axis(b)))?;
        let image = mirrored(&centers[place]);
        let mut pinned = vec![place, self.nearest(&image)];
        pinned.dedup();
        let room = |center: &Entry| {
            let to_pinned = pinned.iter().map(|&k| distance(center, &centers[k]));
            SHARE * to_pinned.fold(least(center[0]), f64::min)
        };
        let discs =
            self.couplings().discs(&centers.iter().map(room).collect::<Vec<_>>(), &pinned)?;
        let others = || (0..self.size).filter(|j| !pinned.contains(j));
        let is_critical = others().all(|j| discs.radii[j] < least(centers[j][0]))
            && pinned.iter().all(|&k| self.meets_only(&discs, (&centers[k], discs.radii[k]), k))
            && pinned[1..]
                .iter()
                .all(|&k| self.meets_only(&discs, (&image, discs.radii[place]), k));
        let others = others().filter(|&j| centers[j][0].is_positive()).count().try_into().ok()?;
        is_critical.then_some(Critical { matrix: self, place, is_pair: pinned.len() == 2, others })
    }

    /// The place on the diagonal that seems nearest to `z`.
    fn nearest(&self, z: &Entry) -> usize {
        let gap = |center: &Entry| (0..2).map(|i| (center[i] - z[i]).mid_f64().abs()).sum::<f64>();
        let gaps = self.centers().map(gap).enumerate();
        gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(place, _)| place)
    }

    /// Whether a disc misses all of `discs` but that in the place `own`.
    fn meets_only(&self, discs: &Discs, (center, radius): (&Entry, f64), own: usize) -> bool {
        let mut all = self.centers().zip(&discs.radii).enumerate();
        all.all(|(j, (other, its))| j == own || (radius + its).next_up() < distance(center, other))
    }
}

impl Critical<'_> {
    pub(crate) fn is_pair(&self) -> bool {
        self.is_pair
    }

    /// The number of unstable directions while it is left of the axis, and while it is right of it.
    pub(crate) fn counts(&self) -> [u16; 2] {
        [self.others, self.others + 1 + u16::from(self.is_pair)]
    }

    /// A guess at its real part in `part`, which is about one of the same matrices in any basis.
    pub(crate) fn real_part_in(&self, part: &Similar) -> F64 {
        part.entries[part.nearest(self.center()) * (part.size + 1)][0]
    }

    /// A number with the sign of the rate of its real part, and about that size, if the sign is proved.
    /// `rate` holds that of the matrix, in the same basis.
    pub(crate) fn speed(&self, rate: &Similar) -> Option<f64> {
        let (size, place, rows) = (self.matrix.size, self.place, self.matrix.couplings());
        let columns = (0..size * size).map(|it| rows.0[it % size * size + it / size]).collect();
        let (right, left) = (self.vector(&rows)?, self.vector(&Couplings(columns))?);
        let mut sizes: Vec<f64> = rate.entries.iter().map(magnitude).collect();
        let own = F64::from_f64(std::mem::take(&mut sizes[place * (size + 1)]));
        let image = sizes.chunks_exact(size).map(|row| weighted_sum(row, &right).mag_f64());
        // `yᵀ·B'·x` is within `spread` of `B'ₖₖ`, and `yᵀ·x` within `overlap` of 1. The real part of
        // their quotient has the sign of that of the first times the conjugate of the second.
        let spread = weighted_sum(&image.collect::<Vec<_>>(), &left);
        let mut others = left;
        others[place] = 0.0;
        let overlap = weighted_sum(&others, &right);
        let error = spread + (spread + own) * overlap;
        let speed = rate.entries[place * (size + 1)][0] + boxes::ball(error.mag_f64());
        (speed.is_bounded() && !speed.contains_zero()).then(|| speed.mid_f64())
    }

    fn center(&self) -> &Entry {
        &self.matrix.entries[self.place * (self.matrix.size + 1)]
    }

    /// Bounds the eigenvector that is 1 in its own place.
    fn vector(&self, couplings: &Couplings) -> Option<Vec<f64>> {
        let (center, place) = (self.center(), self.place);
        let room: Vec<f64> = self.matrix.centers().map(|it| SHARE * distance(it, center)).collect();
        let discs = couplings.discs(&room, &[place])?;
        let is_alone = self.matrix.meets_only(&discs, (center, discs.radii[place]), place);
        (is_alone && discs.weights[place] == 1.0).then_some(discs.weights)
    }
}
