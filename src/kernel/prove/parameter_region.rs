//! A box of parameters with a solution for each (Ponleitner and Schichl, Theorem 4.4).
//!
//! Let `H(x, s)` be smooth on a box `X` of unknowns and parameters, which holds the centre `(z, p)`.
//! A predictor `x̂` with `x̂(p) = z` gives the path `g(s) = (x̂(s), s)`. Let `G` be a box in `X` that
//! holds each `g(s)` in `X`. For `|s - p| ≤ ν·y`, let `g(s) - g(p) = Σ tₘ·dₘ` with every `|tₘ| ≤ ν`.
//!
//! **Theorem.** If `g(s) ∈ X`, the bound that [`majorant`](super::majorant) asks of `H(·, s)` around
//! `x̂(s)` holds with `b + ν·drift`, `w - ν·twist` and `a`. Here `b`, `w` and `a` are those of
//! [`exclusion`](super::exclusion), `a` for every centre in `G`, and
//!
//! ```text
//! drift = Σₘ |C·H[g(p), G]·dₘ|,    twist = Σₘ |C·(H''(G)·dₘ)ₓ|·v.
//! ```
//!
//! So if those have radii, and `x̂(s) ± λⁱ·v` lies in `X` for all these `s` (4.36), then each `s`
//! has a solution there, and no other in `X` and the interior of `x̂(s) ± λᵉ·v`.
//!
//! *Proof.* `H(g(s)) - H(g(p))` lies in the slope times `Σ tₘ·dₘ`, and the change of the Jacobian in
//! the Hessians over `G` times it. Add these to the bounds at the centre.
//!
//! The paper takes the `dₘ` along the axes, of lengths `|g[p, s]|·y`; then `drift` is its `Ḡ₀·y` and
//! `twist` its `α`. The columns of `g[p, s]`, each times its `yₘ`, give bounds that are no larger,
//! because they keep the cancellation for which a tangent is chosen.

use super::exclusion::{Anchor, Rows};
use super::majorant::{Majorant, Radii};
use crate::function::Function;
use crate::function::matrix::IntervalMatrix;
use crate::interval::{Interval, boxes};

/// How a move along the predictor is split into directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directions {
    /// One per variable, as in the paper.
    Axes,
    /// One per parameter.
    Predictor,
}

/// The bounds of the theorem, for one box `X`.
#[derive(Clone, Debug)]
pub(crate) struct Tube<I> {
    /// `X`.
    pub(crate) x: Vec<I>,
    /// `g(p)`.
    pub(crate) center: Vec<I>,
    /// `v` and `y`, by variable.
    pub(crate) scaling: Vec<I>,
    pub(crate) parameters: Vec<usize>,
    /// Per parameter, the column of `g[p, s]` for every `s` in `X`, with an entry per variable.
    pub(crate) columns: Vec<Vec<I>>,
    pub(crate) at_center: Majorant<I>,
    pub(crate) drift: Vec<I>,
    pub(crate) twist: Vec<I>,
}

/// What the theorem says of some parameters.
#[derive(Clone, Debug)]
pub(crate) struct Section<I> {
    pub(crate) radii: Radii<I>,
    /// For each value of its parameters, its other sides hold a root of the equations. It lies in `X`.
    pub(crate) enclosure: Vec<I>,
    /// Every root in it lies in the enclosure. A side may be empty.
    pub(crate) exclusion: Vec<I>,
}

impl<I: Interval> Tube<I> {
    /// `slopes` has a column per parameter, with an entry per unknown, and must enclose `x̂[p, s]` for
    /// every `s` in `x`. `None` unless `x` holds the centre and `H` has second derivatives on it.
    pub(crate) fn new<F: Function<I>>(
        function: &F,
        anchor: &Anchor<I>,
        (parameters, slopes): (&[usize], &[Vec<I>]),
        x: &[I],
        directions: Directions,
    ) -> Option<Self> {
        let Anchor { center, scaling, .. } = anchor;
        let column = |(&parameter, slopes): (&usize, &Vec<I>)| {
            let mut column = vec![I::zero(); x.len()];
            anchor.unknowns.iter().zip(slopes).for_each(|(&j, slope)| column[j] = slope.clone());
            column[parameter] = I::one();
            column
        };
        let columns: Vec<Vec<I>> = parameters.iter().zip(slopes).map(column).collect();
        let mut path = predict(center, (parameters, &columns), x);
        boxes::narrow(&mut path, x);
        let at_center = anchor.majorant(function, &path, x)?;

        let mut steps: Vec<Vec<I>> = (parameters.iter().zip(&columns))
            .map(|(&m, column)| column.iter().map(|entry| entry.times(&scaling[m])).collect())
            .collect();
        if directions == Directions::Axes {
            steps = along_axes(&steps, x.len());
        }
        let slope = function.slope(center, &path)?;
        let along = |equation: usize, step: &[I]| {
            slope.row_entries(equation).fold(I::zero(), |sum, (j, s)| sum + s.times(&step[j]))
        };
        let moves: Rows<I> = (0..anchor.unknowns.len())
            .map(|equation| steps.iter().map(|step| along(equation, step)).enumerate().collect())
            .collect();
        let mut twist = vec![I::zero(); anchor.unknowns.len()];
        for step in &steps {
            let sizes = anchor.sizes(&anchor.scaled(&function.hessian_product(&path, step)?));
            twist.iter_mut().zip(sizes).for_each(|(sum, size)| *sum = sum.plus(&size));
        }
        let (x, center, scaling) = (x.to_vec(), center.clone(), scaling.clone());
        let (parameters, drift) = (parameters.to_vec(), anchor.sizes(&moves));
        Some(Self { x, center, scaling, parameters, columns, at_center, drift, twist })
    }

    /// The radii that hold for every parameter in the box `s`.
    pub(crate) fn radii(&self, s: &[I]) -> Option<Radii<I>> {
        let distance =
            |(&m, side): (&usize, &I)| side.minus(&self.center[m]).abs().over(&self.scaling[m]);
        let nu = self.parameters.iter().zip(s).map(distance).fold(I::zero(), |a, b| a.hull(&b));
        let Majorant { bend, margin, residual } = &self.at_center;
        Majorant {
            bend: bend.clone(),
            margin: margin.iter().zip(&self.twist).map(|(w, t)| w.minus(&nu.times(t))).collect(),
            residual: residual.iter().zip(&self.drift).map(|(b, d)| b.plus(&nu.times(d))).collect(),
        }
        .radii()
    }

    /// Checks every condition of the theorem for the box `s` of parameters. The predictor's values
    /// there must lie in the unknowns' sides of `predicted`, if that is given.
    pub(crate) fn section(&self, s: &[I], predicted: Option<&[I]>) -> Option<Section<I>> {
        let (radii, mut enclosure) = (self.radii(s)?, self.path(s, predicted));
        let mut exclusion = enclosure.clone();
        for j in self.unknowns() {
            exclusion[j] = radii.excluding(&enclosure[j], &self.scaling[j]).intersect(&self.x[j]);
            enclosure[j] = radii.including(&enclosure[j], &self.scaling[j]);
        }
        let fits = !enclosure.iter().any(I::is_empty) && boxes::is_subset(&enclosure, &self.x);
        fits.then_some(Section { radii, enclosure, exclusion })
    }

    /// Encloses `g(s)`, with `predicted` as for [`section`](Self::section).
    fn path(&self, s: &[I], predicted: Option<&[I]>) -> Vec<I> {
        let mut path = self.center.clone();
        self.parameters.iter().zip(s).for_each(|(&m, side)| path[m] = side.clone());
        path = predict(&self.center, (&self.parameters, &self.columns), &path);
        if let Some(predicted) = predicted {
            self.unknowns().for_each(|j| path[j] = path[j].intersect(&predicted[j]));
        }
        path
    }

    pub(crate) fn unknowns(&self) -> impl Iterator<Item = usize> {
        (0..self.x.len()).filter(|j| !self.parameters.contains(j))
    }
}

/// `g(p) + g[p, s]·(s - p)`, for the parameters' sides `s` of `x`.
fn predict<I: Interval>(
    center: &[I],
    (parameters, columns): (&[usize], &[Vec<I>]),
    x: &[I],
) -> Vec<I> {
    let mut path = center.to_vec();
    for (&m, column) in parameters.iter().zip(columns) {
        let offset = x[m].minus(&center[m]);
        path.iter_mut().zip(column).for_each(|(side, g)| *side = side.plus(&g.times(&offset)));
    }
    // `p + (s - p)` would be rounded outward.
    parameters.iter().for_each(|&m| path[m] = x[m].clone());
    path
}

/// Steps along the axes that reach whatever `steps` reach.
fn along_axes<I: Interval>(steps: &[Vec<I>], variables: usize) -> Vec<Vec<I>> {
    let along = |j: usize| {
        let length = steps.iter().fold(I::zero(), |sum, step| sum + step[j].abs()).upper();
        let mut step = vec![I::zero(); variables];
        step[j] = if length.is_empty() { I::entire() } else { length };
        step
    };
    (0..variables).map(along).collect()
}
