//! Over which box to take the bounds of a parameter region. Any choice would be sound.

use super::Split;
use super::predictor::Course;
use crate::function::Function;
use crate::interval::{Interval, boxes};
use crate::kernel::prove::{Anchor, Directions, Section, Tube};

/// The room to leave around the predictor, in inclusion radii. However much the bend grows with the
/// box, the radius cannot more than double.
const ROOM: [f64; 2] = [1.25, 2.05];

/// A system, a solution and a predictor through it.
pub(crate) struct Site<'a, I, F> {
    pub(crate) function: &'a F,
    pub(crate) split: &'a Split,
    pub(crate) anchor: Anchor<I>,
    pub(crate) course: Course<I>,
}

impl<I: Interval, F: Function<I>> Site<'_, I, F> {
    /// The bounds over `x`.
    pub(crate) fn tube(&self, x: &[I], directions: Directions) -> Option<Tube<I>> {
        let Self { function, split, anchor, course } = self;
        if !boxes::is_subset(&anchor.center, x) {
            return None;
        }
        let slopes =
            course.slopes(&split.parameters_of(&anchor.center), &split.parameters_of(x))?;
        Tube::new(*function, anchor, (&split.parameters, &slopes), x, directions)
    }

    /// Proves a root for each parameter of `limit`, within its unknowns, in a box just large enough.
    pub(crate) fn fit(&self, limit: &[I]) -> Option<(Tube<I>, Section<I>)> {
        let (s, Anchor { center, scaling, .. }) = (self.split.parameters_of(limit), &self.anchor);
        let mut path = self.split.with_parameters(center, &s);
        let slopes = self.course.slopes(&self.split.parameters_of(center), &s)?;
        for (&m, column) in self.split.parameters.iter().zip(&slopes) {
            for (&j, slope) in self.split.unknowns.iter().zip(column) {
                path[j] = path[j].plus(&slope.times(&limit[m].minus(&center[m])));
            }
        }
        let radius = self.tube(&path, Directions::Predictor)?.radii(&s)?.inclusion;
        for room in ROOM {
            let mut x = path.clone();
            for &j in &self.split.unknowns {
                let margin = radius.times(&scaling[j]) * I::from_f64(room);
                x[j] = x[j].plus(&margin).intersect(&limit[j]);
            }
            let tube = self.tube(&x, Directions::Predictor)?;
            tube.radii(&s)?;
            if let Some(section) = tube.section(&s, None) {
                return Some((tube, section));
            }
        }
        None
    }
}

/// Per equation, `[β, γ]` of (4.27): the discriminant at `μ` is `α²·μ² - 2·β·μ + γ`.
fn discriminants<I: Interval>(tube: &Tube<I>) -> impl Iterator<Item = [f64; 2]> {
    (0..tube.twist.len()).map(|j| {
        let [a, b, drift, alpha] =
            [&tube.at_center.bend, &tube.at_center.residual, &tube.drift, &tube.twist]
                .map(|bounds| bounds[j].mag_f64());
        let w = tube.at_center.margin[j].to_f64s().0;
        [alpha * w + 2.0 * a * drift, w * w - 4.0 * a * b]
    })
}

/// The `μ` at which a discriminant first vanishes, roughly. This is (4.33), in a form that does not
/// divide by `α`.
pub(crate) fn first_double_root<I: Interval>(tube: &Tube<I>) -> f64 {
    let root = |([beta, gamma], alpha): ([f64; 2], &I)| {
        gamma / (beta + (beta * beta - alpha.mag_f64().powi(2) * gamma).max(0.0).sqrt())
    };
    discriminants(tube).zip(&tube.twist).map(root).fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interval::F64;
    use crate::{Model, Predictor};

    /// The bounds of the paper's section 5, which are over the whole search box.
    fn section_5(predictor: Predictor) -> Tube<F64> {
        let text = include_str!("../../../examples/models/regions/circle-hyperbola.mbx");
        let function = &text.parse::<Model>().unwrap().compile::<F64>().unwrap();
        let (split, center) =
            (&Split::new(&[2], 2, 3).unwrap(), [3.0, 4.0, 1.0].map(F64::from_f64));
        let anchor = Anchor::new(function, &center, &[F64::from_f64(1.0); 3], &[0, 1]).unwrap();
        let inverse: Vec<F64> = anchor.inverse.rows().flatten().copied().collect();
        assert_near(&inverse, &[-3.0, 8.0, 4.0, -6.0].map(|x| x / 14.0));
        let course = predictor.through(function, split, &anchor).unwrap();
        let x = [5.0, 5.0, 2.0].map(|hi| F64::new(0.0, hi));
        let tube = Site { function, split, anchor, course }.tube(&x, Directions::Axes).unwrap();
        assert_near(&tube.at_center.residual, &[0.0; 2]);
        assert_near(&tube.at_center.margin, &[1.0; 2]);
        assert_near(&tube.at_center.bend, &[1.0; 2]);
        tube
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
    fn assert_discriminants(tube: &Tube<F64>, beta: [f64; 2]) {
        let found: Vec<F64> = discriminants(tube).flatten().map(F64::from_f64).collect();
        assert_near(&found, &[beta[0], 1.0, beta[1], 1.0]);
    }

    #[test]
    fn the_tangent_has_the_intermediate_values_of_the_paper() {
        let tube = section_5(Predictor::tangent());
        assert_near(&tube.columns[0], &[-1.0 / 7.0, -1.0 / 7.0, 1.0]);
        assert_near(&tube.drift, &[51.0 / 98.0, 58.0 / 98.0]);
        assert_near(&tube.twist, &[2.0 / 7.0; 2]);
        assert_discriminants(&tube, [65.0 / 49.0, 72.0 / 49.0]);
        assert!((first_double_root(&tube) - 0.343).abs() < 1e-3);
    }

    #[test]
    fn the_secant_has_the_intermediate_values_of_the_paper() {
        let root = 13f64.sqrt();
        let tube = section_5(Predictor::secant(&[root, root, 0.0]));
        assert_near(&tube.columns[0], &[3.0 - root, 4.0 - root, 1.0]);
        assert_near(&tube.drift, &[2.0 * (root - 3.0), 58.0 / 7.0 - 2.0 * root]);
        assert_near(&tube.twist, &[1.0; 2]);
        assert_discriminants(&tube, [4.0 * root - 11.0, 123.0 / 7.0 - 4.0 * root]);
        assert!((first_double_root(&tube) - 0.149).abs() < 1e-3);
    }
}
