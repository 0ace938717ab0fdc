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

use std::fmt;
use std::sync::Arc;

use super::exclusion::{Anchor, SparseRows};
use super::majorant::{Majorant, Radii};
use crate::function::Function;
use crate::function::matrix::IntervalMatrix;
use crate::interval::{Interval, boxes};
use crate::kernel::split::Split;

/// How a move along the predictor is split into directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directions {
    /// One per variable, as in the paper.
    Axes,
    /// One per parameter.
    Predictor,
}

/// A user's predictor, whatever its matrix types.
pub(crate) trait Estimate<I>: Send + Sync {
    /// The numbers of parameters and of unknowns.
    fn shape(&self) -> [usize; 2];
    fn at(&self, s: &[I]) -> Vec<I>;
    /// Per parameter, the slope of each unknown from `p` over `s`, if it is continuous there.
    fn slopes(&self, p: &[I], s: &[I]) -> Option<Vec<Vec<I>>>;
}

impl<I> fmt::Debug for dyn Estimate<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a function")
    }
}

impl<I: Interval, F: Function<I> + Send> Estimate<I> for F {
    fn shape(&self) -> [usize; 2] {
        [self.variables(), self.equations()]
    }

    fn at(&self, s: &[I]) -> Vec<I> {
        self.values(s).0
    }

    fn slopes(&self, p: &[I], s: &[I]) -> Option<Vec<Vec<I>>> {
        let slope = self.slope(p, s)?;
        let column = |m| (0..self.equations()).map(|row| slope.entry(row, m)).collect();
        Some((0..p.len()).map(column).collect())
    }
}

/// A predictor `x̂` through a centre `(z, p)`. Any is sound.
#[derive(Clone, Debug)]
pub(crate) enum Path<I> {
    /// `z + Θ·(s - p)`, with a column of points per parameter.
    Affine(Vec<Vec<I>>),
    /// `z + φ(s) - φ(p)`.
    Custom(Arc<dyn Estimate<I>>),
}

impl<I: Interval> Path<I> {
    /// Per parameter, encloses the slope of each unknown from `p` over the box `s` around it.
    pub(crate) fn slopes(&self, p: &[I], s: &[I]) -> Option<Vec<Vec<I>>> {
        let slopes = match self {
            Self::Affine(columns) => columns.clone(),
            Self::Custom(estimate) => estimate.slopes(p, s)?,
        };
        (slopes.len() == p.len() && slopes.iter().flatten().all(I::is_bounded)).then_some(slopes)
    }
}

/// The bounds of the theorem, for one box `X`.
#[derive(Clone, Debug)]
pub(crate) struct PredictorBounds<I> {
    /// The address of the function.
    function: usize,
    split: Split,
    path: Path<I>,
    /// `X`.
    pub(in crate::kernel) x: Vec<I>,
    /// `g(p)`.
    pub(in crate::kernel) center: Vec<I>,
    /// `v` and `y`, by variable.
    pub(in crate::kernel) scaling: Vec<I>,
    /// Per parameter, the column of `g[p, s]` for every `s` in `X`, with an entry per variable.
    pub(in crate::kernel) columns: Vec<Vec<I>>,
    at_center: Majorant<I>,
    drift: Vec<I>,
    twist: Vec<I>,
}

/// What the theorem says of some parameters.
#[derive(Clone, Debug)]
pub(crate) struct Inclusion<I> {
    radii: Radii<I>,
    enclosure: Vec<I>,
    exclusion: Vec<I>,
}

impl<I> Inclusion<I> {
    pub(crate) fn radii(&self) -> &Radii<I> {
        &self.radii
    }

    /// For each value of its parameters, its other sides hold a root of the equations. It lies in `X`.
    pub(crate) fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// Every root in it lies in the enclosure. A side may be empty.
    pub(crate) fn exclusion(&self) -> &[I] {
        &self.exclusion
    }
}

impl<I: Interval> PredictorBounds<I> {
    /// `None` unless `x` holds the centre and `H` has second derivatives on it.
    pub(crate) fn new<F: Function<I>>(
        anchor: &Anchor<'_, I, F>,
        split: &Split,
        predictor: &Path<I>,
        x: &[I],
        directions: Directions,
    ) -> Option<Self> {
        assert_eq!(anchor.unknowns, split.unknowns());
        let (function, center, scaling) = (anchor.function, anchor.center(), anchor.scaling());
        boxes::is_subset(center, x).then_some(())?;
        let parameters = split.parameters();
        let slopes = predictor.slopes(&split.parameters_of(center), &split.parameters_of(x))?;
        let column = |(&parameter, slopes): (&usize, &Vec<I>)| {
            let mut column = vec![I::zero(); x.len()];
            anchor.unknowns.iter().zip(slopes).for_each(|(&j, slope)| column[j] = slope.clone());
            column[parameter] = I::one();
            column
        };
        let columns: Vec<Vec<I>> = parameters.iter().zip(&slopes).map(column).collect();
        let mut path = predict(center, (parameters, &columns), x);
        boxes::narrow(&mut path, x);
        let at_center = anchor.majorant(&path, x)?;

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
        let moves: SparseRows<I> = (0..anchor.unknowns.len())
            .map(|equation| steps.iter().map(|step| along(equation, step)).enumerate().collect())
            .collect();
        let mut twist = vec![I::zero(); anchor.unknowns.len()];
        for step in &steps {
            let sizes = anchor.sizes(&anchor.scaled(&function.hessian_product(&path, step)?));
            twist.iter_mut().zip(sizes).for_each(|(sum, size)| *sum = sum.plus(&size));
        }
        Some(Self {
            function: std::ptr::from_ref(function).addr(),
            split: split.clone(),
            path: predictor.clone(),
            x: x.to_vec(),
            center: center.to_vec(),
            scaling: scaling.to_vec(),
            columns,
            at_center,
            drift: anchor.sizes(&moves),
            twist,
        })
    }

    pub(in crate::kernel) fn is_of<F>(&self, function: &F) -> bool {
        self.function == std::ptr::from_ref(function).addr()
    }

    pub(crate) fn split(&self) -> &Split {
        &self.split
    }

    /// Per equation, `[a, w, b, drift, twist]`.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = [&I; 5]> {
        let Majorant { bend, margin, residual } = &self.at_center;
        (0..bend.len())
            .map(move |j| [&bend[j], &margin[j], &residual[j], &self.drift[j], &self.twist[j]])
    }

    /// The radii that hold for every parameter in the box `s`.
    pub(crate) fn radii(&self, s: &[I]) -> Option<Radii<I>> {
        let distance =
            |(&m, side): (&usize, &I)| side.minus(&self.center[m]).abs().over(&self.scaling[m]);
        let nu =
            self.split.parameters().iter().zip(s).map(distance).fold(I::zero(), |a, b| a.hull(&b));
        let Majorant { bend, margin, residual } = &self.at_center;
        Majorant {
            bend: bend.clone(),
            margin: margin.iter().zip(&self.twist).map(|(w, t)| w.minus(&nu.times(t))).collect(),
            residual: residual.iter().zip(&self.drift).map(|(b, d)| b.plus(&nu.times(d))).collect(),
        }
        .radii()
    }

    /// Checks every condition of the theorem for the box `s` of parameters.
    pub(crate) fn inclusion(&self, s: &[I]) -> Option<Inclusion<I>> {
        let (radii, mut enclosure) = (self.radii(s)?, self.predicted(s));
        let mut exclusion = enclosure.clone();
        for &j in self.split.unknowns() {
            exclusion[j] = radii.excluding(&enclosure[j], &self.scaling[j]).intersect(&self.x[j]);
            enclosure[j] = radii.including(&enclosure[j], &self.scaling[j]);
        }
        let fits = !enclosure.iter().any(I::is_empty) && boxes::is_subset(&enclosure, &self.x);
        fits.then_some(Inclusion { radii, enclosure, exclusion })
    }

    /// Encloses `g(s)`.
    fn predicted(&self, s: &[I]) -> Vec<I> {
        let Self { split, center, .. } = self;
        let x = split.with_parameters(center, s);
        let mut path = predict(center, (split.parameters(), &self.columns), &x);
        // Its values say more than its slopes, which hold for the parameters of `X`.
        if let Path::Custom(estimate) = &self.path
            && boxes::is_subset(s, &split.parameters_of(&self.x))
        {
            let (here, there) = (estimate.at(&split.parameters_of(center)), estimate.at(s));
            for (&j, (here, there)) in split.unknowns().iter().zip(here.iter().zip(&there)) {
                path[j] = path[j].intersect(&center[j].plus(&there.minus(here)));
            }
        }
        path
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
