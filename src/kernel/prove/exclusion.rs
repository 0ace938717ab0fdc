//! The bounds for an exclusion region around a point (Ponleitner and Schichl, section 3).
//!
//! **Theorem.** Let `f` be smooth on a box `X`, with second-order slopes `Q` from `z ∈ X`, and let
//! `C` be any matrix and `v > 0`. Then the bound that [`majorant`](super::majorant) asks for holds with
//!
//! ```text
//! b = |C·f(z)|,    w = v - |C·f'(z) - 1|·v,    a = Σⱼₖ |C·Qⱼₖ|·vⱼ·vₖ,
//! ```
//!
//! and if `w > 0`, then `C` is regular.
//!
//! *Proof.* With `d = x - z`, `x - C·f(x) - z = -C·f(z) - (C·f'(z) - 1)·d - C·Q[d]`, and `|d| ≤ λ·v`.
//! If `w > 0`, then `C·f'(z) - 1` is below 1 in the maximum norm scaled by `v`.

use std::collections::HashMap;

use super::majorant::{Majorant, Radii, symmetric};
use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity};
use crate::guess::inverse::Inverse;
use crate::halt;
use crate::interval::{Interval, boxes};

/// Past this many products, a bound gives up the cancellation between equations.
const CANCELLATION_LIMIT: usize = 20_000_000;

/// Per equation, numbered columns and their entries.
pub(super) type SparseRows<I> = Vec<Vec<(usize, I)>>;

/// What the bounds take from the centre alone. Variables that are not unknowns stay fixed.
pub(crate) struct Anchor<'f, I, F> {
    pub(in crate::kernel) function: &'f F,
    center: Vec<I>,
    scaling: Vec<I>,
    pub(in crate::kernel) unknowns: Vec<usize>,
    /// Per variable, its place among the unknowns.
    places: Vec<Option<u32>>,
    inverse: Inverse<I>,
    residual: Vec<I>,
    margin: Vec<I>,
}

impl<'f, I: Interval, F: Function<I>> Anchor<'f, I, F> {
    /// For distinct `unknowns`, one per equation. `None` unless `f` is smooth at the centre, the
    /// scaling is positive, and the Jacobian can be inverted.
    pub(crate) fn new(
        function: &'f F,
        center: &[I],
        scaling: &[I],
        unknowns: &[usize],
    ) -> Option<Self> {
        let points = |x: &[I]| x.iter().map(I::mid).collect::<Vec<I>>();
        let (center, scaling) = (points(center), points(scaling));
        let (values, regularity) = function.values(&center);
        if regularity < Regularity::Smooth || !scaling.iter().all(I::is_positive) {
            return None;
        }
        let mut places = vec![None; center.len()];
        unknowns.iter().zip(0..).for_each(|(&variable, place)| places[variable] = Some(place));
        let jacobian = function.jacobian(&center)?;
        let inverse = Inverse::new(&jacobian, &places, unknowns.len())?;
        // An empty weight would make every bound empty.
        inverse.rows().all(boxes::is_bounded).then_some(())?;
        let (unknowns, residual, margin) = (unknowns.to_vec(), Vec::new(), Vec::new());
        let mut anchor =
            Self { function, center, scaling, unknowns, places, inverse, residual, margin };
        anchor.residual = anchor.sizes(&values.into_iter().map(|value| vec![(0, value)]).collect());
        anchor.margin = anchor.margins(&anchor.scaled(&jacobian));
        Some(anchor)
    }

    /// `z`: a point per variable.
    pub(crate) fn center(&self) -> &[I] {
        &self.center
    }

    /// A positive point per variable; those of the unknowns are `v`.
    pub(crate) fn scaling(&self) -> &[I] {
        &self.scaling
    }

    /// `C`.
    pub(crate) fn inverse(&self) -> &Inverse<I> {
        &self.inverse
    }

    /// The radii around the centre, for the box `x`.
    pub(in crate::kernel) fn radii(&self, x: &[I]) -> Option<Radii<I>> {
        self.majorant(&self.center, x)?.radii()
    }

    /// `b` and `w` at the centre, and an `a` that holds on `x` from every point of `centers`. `None`
    /// unless `x` holds `centers`, which hold the centre, and `f` is smooth on `x`.
    pub(super) fn majorant(&self, centers: &[I], x: &[I]) -> Option<Majorant<I>> {
        if !boxes::is_subset(&self.center, centers) || !boxes::is_subset(centers, x) {
            return None;
        }
        let (forms, mut columns) = (self.function.second_slope(centers, x)?, HashMap::new());
        let mut rows: SparseRows<I> = vec![Vec::new(); self.unknowns.len()];
        for (equation, row) in rows.iter_mut().enumerate() {
            for ([j, k], coefficient) in forms.terms(equation) {
                if self.places[j].is_some() && self.places[k].is_some() {
                    let next = columns.len();
                    let scaled = coefficient.times(&self.scaling[j]).times(&self.scaling[k]);
                    row.push((*columns.entry([j, k]).or_insert(next), scaled));
                }
            }
        }
        let (margin, residual) = (self.margin.clone(), self.residual.clone());
        Some(Majorant { bend: self.sizes(&rows), margin, residual })
    }

    /// The columns of the unknowns, each times its `v`.
    pub(super) fn scaled(&self, matrix: &impl IntervalMatrix<I>) -> SparseRows<I> {
        let scale = |(column, entry): (usize, &I)| {
            Some((self.places[column]? as usize, entry.times(&self.scaling[column])))
        };
        let row = |equation| matrix.row_entries(equation).filter_map(scale).collect();
        (0..self.unknowns.len()).map(row).collect()
    }

    /// Upper bounds on the row sums of `|C·M|`.
    pub(super) fn sizes(&self, matrix: &SparseRows<I>) -> Vec<I> {
        let entries: usize = matrix.iter().map(Vec::len).sum();
        if entries > matrix.len() && entries * matrix.len() > CANCELLATION_LIMIT {
            // |C·M|·1 ≤ |C|·(|M|·1)
            let collapse = |(equation, row): (usize, &Vec<(usize, I)>)| {
                vec![(equation, symmetric(&total(row.iter().map(|(_, entry)| entry))))]
            };
            return self.sizes(&matrix.iter().enumerate().map(collapse).collect());
        }
        let columns = matrix.iter().flatten().map(|(column, _)| column + 1).max().unwrap_or(0);
        self.inverse.rows().map(|weights| total(&combine(weights, matrix, columns))).collect()
    }

    /// `w`, from the Jacobian with its columns scaled by `v`.
    fn margins(&self, jacobian: &SparseRows<I>) -> Vec<I> {
        let margin = |(place, weights): (usize, &[I])| {
            let scale = &self.scaling[self.unknowns[place]];
            let mut row = combine(weights, jacobian, self.unknowns.len());
            row[place] = row[place].minus(scale);
            scale.minus(&total(&row))
        };
        self.inverse.rows().enumerate().map(margin).collect()
    }
}

/// One row of `C·M`.
fn combine<I: Interval>(weights: &[I], matrix: &SparseRows<I>, columns: usize) -> Vec<I> {
    let mut sums = vec![I::zero(); columns];
    for (weight, row) in weights.iter().zip(matrix).filter(|(weight, _)| !weight.is_zero()) {
        halt::poll(row.len());
        for (column, entry) in row {
            sums[*column] = sums[*column].plus(&weight.times(entry));
        }
    }
    sums
}

/// The sum of the absolute values.
fn total<'a, I: Interval>(entries: impl IntoIterator<Item = &'a I>) -> I {
    entries.into_iter().fold(I::zero(), |sum, entry| sum + entry.abs())
}
