//! Over which box to take the bounds of a parameter region. Any choice would be sound.

use crate::function::Function;
use crate::interval::Interval;
use crate::kernel::prove::{Anchor, Directions, Path, PredictorBounds};
use crate::kernel::split::Split;

/// The room to leave around the predictor, in inclusion radii. However much the bend grows with the
/// box, the radius cannot more than double.
const ROOM: [f64; 2] = [1.25, 2.05];

/// A solution, and a predictor through it.
pub(crate) struct Site<'a, I, F> {
    pub(crate) split: &'a Split,
    pub(crate) anchor: Anchor<'a, I, F>,
    pub(crate) path: Path<I>,
}

impl<I: Interval, F: Function<I>> Site<'_, I, F> {
    /// The bounds over `x`.
    pub(super) fn bounds(&self, x: &[I], directions: Directions) -> Option<PredictorBounds<I>> {
        PredictorBounds::new(&self.anchor, self.split, &self.path, x, directions)
    }

    /// Bounds that prove a root for each parameter of `limit`, within its unknowns, over a box that
    /// is just large enough.
    pub(crate) fn fit(&self, limit: &[I]) -> Option<PredictorBounds<I>> {
        let (split, center, scaling) = (self.split, self.anchor.center(), self.anchor.scaling());
        let s = split.parameters_of(limit);
        let mut path = split.with_parameters(center, &s);
        let slopes = self.path.slopes(&split.parameters_of(center), &s)?;
        for (&m, column) in split.parameters().iter().zip(&slopes) {
            for (&j, slope) in split.unknowns().iter().zip(column) {
                path[j] = path[j].plus(&slope.times(&limit[m].minus(&center[m])));
            }
        }
        let radii = self.bounds(&path, Directions::Predictor)?.radii(&s)?;
        for room in ROOM {
            let mut x = path.clone();
            for &j in split.unknowns() {
                let margin = radii.inclusion().times(&scaling[j]) * I::from_f64(room);
                x[j] = x[j].plus(&margin).intersect(&limit[j]);
            }
            let bounds = self.bounds(&x, Directions::Predictor)?;
            bounds.radii(&s)?;
            if bounds.inclusion(&s).is_some() {
                return Some(bounds);
            }
        }
        None
    }
}

/// Per equation, `[α, β, γ]` of (4.27): the discriminant at `μ` is `α²·μ² - 2·β·μ + γ`.
fn discriminants<I: Interval>(bounds: &PredictorBounds<I>) -> impl Iterator<Item = [f64; 3]> {
    bounds.coefficients().map(|row| {
        let ([a, _, b, drift, alpha], w) = (row.map(I::mag_f64), row[1].to_f64s().0);
        [alpha, alpha * w + 2.0 * a * drift, w * w - 4.0 * a * b]
    })
}

/// The `μ` at which a discriminant first vanishes, roughly. This is (4.33), in a form that does not
/// divide by `α`.
pub(super) fn first_double_root<I: Interval>(bounds: &PredictorBounds<I>) -> f64 {
    let root = |[alpha, beta, gamma]: [f64; 3]| {
        gamma / (beta + (beta * beta - alpha.powi(2) * gamma).max(0.0).sqrt())
    };
    discriminants(bounds).map(root).fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interval::F64;
    use crate::{Model, Predictor};

    /// The bounds of the paper's section 5, which are over the whole search box.
    fn section_5(predictor: Predictor, slopes: [f64; 2]) -> PredictorBounds<F64> {
        let text = include_str!("../../../examples/models/regions/circle-hyperbola.mbx");
        let function = &text.parse::<Model>().unwrap().compile::<F64>().unwrap();
        let (split, center) =
            (&Split::new(&[2], 2, 3).unwrap(), [3.0, 4.0, 1.0].map(F64::from_f64));
        let anchor = Anchor::new(function, &center, &[F64::from_f64(1.0); 3], &[0, 1]).unwrap();
        let inverse: Vec<F64> = anchor.inverse().rows().flatten().copied().collect();
        assert_near(&inverse, &[-3.0, 8.0, 4.0, -6.0].map(|x| x / 14.0));
        let path = predictor.through(function, split, &anchor).unwrap();
        assert_near(&path.slopes(&center[2..], &center[2..]).unwrap()[0], &slopes);
        let x = [5.0, 5.0, 2.0].map(|hi| F64::new(0.0, hi));
        let bounds = Site { split, anchor, path }.bounds(&x, Directions::Axes).unwrap();
        for (place, value) in [1.0, 1.0, 0.0].into_iter().enumerate() {
            assert_near(&column(&bounds, place), &[value; 2]);
        }
        bounds
    }

    fn column(bounds: &PredictorBounds<F64>, place: usize) -> Vec<F64> {
        bounds.coefficients().map(|row| *row[place]).collect()
    }

    #[track_caller]
    fn assert_near(bounds: &[F64], expected: &[f64]) {
        let is_near = |(bound, value): (&F64, &f64)| (bound.hi() - value).abs() < 1e-13;
        assert!(
            bounds.len() == expected.len() && bounds.iter().zip(expected).all(is_near),
            "{bounds:?}"
        );
    }

    #[track_caller]
    fn assert_discriminants(bounds: &PredictorBounds<F64>, beta: [f64; 2]) {
        let found: Vec<F64> = discriminants(bounds)
            .flat_map(|[_, beta, gamma]| [beta, gamma])
            .map(F64::from_f64)
            .collect();
        assert_near(&found, &[beta[0], 1.0, beta[1], 1.0]);
    }

    #[test]
    fn the_tangent_has_the_intermediate_values_of_the_paper() {
        let bounds = section_5(Predictor::tangent(), [-1.0 / 7.0; 2]);
        assert_near(&column(&bounds, 3), &[51.0 / 98.0, 58.0 / 98.0]);
        assert_near(&column(&bounds, 4), &[2.0 / 7.0; 2]);
        assert_discriminants(&bounds, [65.0 / 49.0, 72.0 / 49.0]);
        assert!((first_double_root(&bounds) - 0.343).abs() < 1e-3);
    }

    #[test]
    fn the_secant_has_the_intermediate_values_of_the_paper() {
        let root = 13f64.sqrt();
        let bounds = section_5(Predictor::secant(&[root, root, 0.0]), [3.0 - root, 4.0 - root]);
        assert_near(&column(&bounds, 3), &[2.0 * (root - 3.0), 58.0 / 7.0 - 2.0 * root]);
        assert_near(&column(&bounds, 4), &[1.0; 2]);
        assert_discriminants(&bounds, [4.0 * root - 11.0, 123.0 / 7.0 - 4.0 * root]);
        assert!((first_double_root(&bounds) - 0.149).abs() < 1e-3);
    }
}
