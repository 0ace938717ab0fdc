//! Inclusion and exclusion radii from a quadratic bound on a Newton map.
//!
//! **Theorem** (Schichl and Neumaier, 2005; Ponleitner and Schichl, Theorem 4.3). Let `f` be
//! continuous on a box `X`, let `z ∈ X`, `v > 0`, and let `C` be a regular matrix. Write `B(λ)` for
//! the box `z ± λ·v`. Suppose that for every `λ ≥ 0` and every `x` in both `X` and `B(λ)`,
//!
//! ```text
//! |x - C·f(x) - z| ≤ b + λ·(v - w) + λ²·a,    with a, b ≥ 0 and w > 0.
//! ```
//!
//! Let each `qⱼ(λ) = aⱼ·λ² - wⱼ·λ + bⱼ` have two distinct roots (the greater is ∞ if `aⱼ = 0`), let
//! `λⁱ` be the greatest of the lesser roots and `λᵉ` the least of the greater, and let `λⁱ < λᵉ`.
//!
//! 1. If `B(λⁱ) ⊆ X`, then `B(λⁱ)` holds a root of `f`. There may be more than one.
//! 2. Every root in `X` that is in the *interior* of `B(λᵉ)` is in `B(λⁱ)`.
//!
//! *Proof.* The bound reads `λ·v + q(λ)`. Since `q(λⁱ) ≤ 0`, the map `x - C·f(x)` takes `B(λⁱ)` into
//! itself and has a fixed point (Brouwer), which is a root because `C` is regular. A root is a fixed
//! point; if the least `λ` with it in `B(λ)` were between `λⁱ` and `λᵉ`, then `q(λ) < 0` would put it
//! in a smaller box. Both claims stay true for any larger `λⁱ` and smaller `λᵉ` with `λⁱ < λᵉ`.

use crate::interval::Interval;

/// The vectors of the theorem. Only the upper bounds of `a` and `b` and the lower bounds of `w` are
/// used.
#[derive(Clone, Debug)]
pub(super) struct Majorant<I> {
    /// `a`.
    pub(super) bend: Vec<I>,
    /// `w`.
    pub(super) margin: Vec<I>,
    /// `b`.
    pub(super) residual: Vec<I>,
}

/// Two intervals that are symmetric about zero, the first strictly inside the second.
#[derive(Clone, Debug)]
pub(crate) struct Radii<I> {
    inclusion: I,
    exclusion: I,
}

impl<I: Interval> Majorant<I> {
    /// `None` unless `w > 0`, each discriminant is positive (4.17), and `λⁱ < λᵉ` (4.34).
    pub(super) fn radii(&self) -> Option<Radii<I>> {
        let (mut inclusion, mut exclusion) = (I::zero(), I::entire());
        for ((a, w), b) in self.bend.iter().zip(&self.margin).zip(&self.residual) {
            // An infinite bound gives an empty point, and then nothing below is positive.
            let (a, w, b) = (a.upper(), w.lower(), b.upper());
            let (twice_a, twice_b) = (a.plus(&a), b.plus(&b));
            let discriminant = w.sqr() - twice_a.times(&twice_b);
            if !w.is_positive() || !discriminant.is_positive() {
                return None;
            }
            // The roots are `2b/sum` and `sum/2a`: the first form needs no division by `a`.
            let sum = (w + discriminant.root(2)).lower();
            inclusion = inclusion.hull(&symmetric(&twice_b.over(&sum)));
            if !a.is_zero() {
                let below_root = sum.over(&twice_a) * I::from_f64(1.0 - f64::EPSILON).lower();
                exclusion = exclusion.intersect(&symmetric(&below_root.lower()));
                if !below_root.is_positive() {
                    return None;
                }
            }
        }
        inclusion.is_interior(&exclusion).then_some(Radii { inclusion, exclusion })
    }
}

impl<I: Interval> Radii<I> {
    /// `[-λⁱ, λⁱ]`, rounded outward.
    pub(crate) fn inclusion(&self) -> &I {
        &self.inclusion
    }

    /// Strictly inside `(-λᵉ, λᵉ)`, so that the second claim holds on its edge too.
    pub(crate) fn exclusion(&self) -> &I {
        &self.exclusion
    }

    /// With an exclusion radius of at most `radius`.
    pub(crate) fn at_most(self, radius: &I) -> Self {
        Self { exclusion: self.exclusion.intersect(&symmetric(radius)), ..self }
    }

    /// Holds `z ± λⁱ·v` for every `z` in `center`.
    pub(crate) fn including(&self, center: &I, scale: &I) -> I {
        center.plus(&self.inclusion.times(scale))
    }

    /// Lies in the interior of `z ± λᵉ·v` for every `z` in `center`. It may be empty.
    pub(crate) fn excluding(&self, center: &I, scale: &I) -> I {
        if self.exclusion.is_bounded() {
            let radius = self.exclusion.upper().times(scale);
            I::new(center.minus(&radius).hi(), center.plus(&radius).lo())
        } else {
            I::entire()
        }
    }
}

/// The least interval that is symmetric about zero and holds `x`.
pub(crate) fn symmetric<I: Interval>(x: &I) -> I {
    x.hull(&x.negated())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interval::F64;

    fn radii(rows: &[[f64; 3]]) -> Option<[f64; 2]> {
        let column = |k: usize| rows.iter().map(|row| F64::from_f64(row[k])).collect();
        let majorant = Majorant { bend: column(0), margin: column(1), residual: column(2) };
        majorant.radii().map(|radii| [radii.inclusion.hi(), radii.exclusion.hi()])
    }

    #[test]
    fn the_radii_are_the_roots_and_the_greater_is_never_reached() {
        let [inclusion, exclusion] = radii(&[[1.0, 4.0, 3.0], [0.0, 1.0, 0.5]]).unwrap();
        assert!((1.0..1.0 + 1e-14).contains(&inclusion) && (3.0 - 1e-14..3.0).contains(&exclusion));
    }

    #[test]
    fn a_linear_map_excludes_everywhere() {
        assert_eq!(radii(&[[0.0, 0.5, 1.0]]), Some([2.0, f64::INFINITY]));
    }

    #[test]
    fn each_condition_is_checked() {
        let double_root = [[1.0, 2.0, 1.0]];
        let negative_roots = [[1.0, -4.0, 3.0]];
        let unbounded = [[f64::INFINITY, 1.0, 0.0]];
        for rows in [&double_root, &negative_roots, &unbounded] {
            assert_eq!(radii(rows), None);
        }
        assert_eq!(radii(&[[1.0, 3.0, 2.0], [1.0, 7.0, 12.0]]), None, "disjoint ranges");
    }
}
