//! Carves the inside off a box of a system of inequalities, from the forms that it has.

use super::grid::Grid;
use super::witness::Witness;
use crate::function::Function;
use crate::guess::cut::cut_point;
use crate::interval::{Interval, boxes};
use crate::kernel::cell::CellSize;
use crate::kernel::live::{Ended, First, Live};
use crate::kernel::margins::Margins;

/// The least share of a side that a slab must take, of a box that is cut anyway and of one that fits.
const SLAB: [f64; 2] = [0.3, 0.15];
/// No slab is cut off a side of fewer cells.
const SLIVER: f64 = 0.1;
/// Forms whose error is below this share of their change over a cell serve for all parts of the box.
const THIN: f64 = 0.1;
/// A box that fits may be cut further, down to so many cells.
const DEEPEST: f64 = 0.5;
/// The most cuts in one visit, so that limits and callers are heard soon.
const MOST_CUTS: usize = 512;

pub(super) struct Carver<'c, 'a, I: Interval, F: Function<I>> {
    pub(super) margins: &'c mut Margins<'a, I>,
    pub(super) witness: &'c mut Witness<'a, I, F>,
    pub(super) grid: &'a Grid,
    pub(super) scores: &'c mut Vec<f64>,
}

impl<I: Interval, F: Function<I>> Carver<'_, '_, I, F> {
    /// For a box that fits or that the grid can cut, and on which the forms are valid.
    pub(super) fn carve<'b>(&mut self, live: Live<'b, I, F>) -> Ended<'b> {
        let (is_thin, mut cuts, mut is_halved) = (self.is_thin(live.sides()), 0, false);
        live.exhaust(|part| {
            let part = match part.narrow_by_last_margins(self.margins) {
                Ok(part) => part,
                Err(empty) => return empty.into(),
            };
            let part = match part.prove_inner_by(self.margins) {
                Ok(part) => part,
                Err(ended) => return ended,
            };
            let (x, fits) = (part.sides(), self.grid.fits(part.sides()));
            if (is_halved && !is_thin) || cuts >= MOST_CUTS {
                return part.postpone();
            }
            let slab = self.rim(x).or_else(|| self.margins.slab(x, SLAB[usize::from(fits)]));
            if let Some((j, point, first)) = slab.filter(|it| self.grid.cells(x, it.0) > SLIVER) {
                cuts += 1;
                return part.split(j, &point, first);
            }
            if fits && let Some((j, point)) = self.deeper(x) {
                (cuts, is_halved) = (cuts + 1, true);
                return part.split(j, &point, First::Lower);
            }
            if fits {
                let is_proved = self.witness.by_margins(self.margins, x);
                let witness = is_proved.then_some(&self.witness.feasibility);
                return part.keep_with(witness, CellSize::Resolved);
            }
            let Some((j, point)) = self.cut(x) else { return part.postpone() };
            (cuts, is_halved) = (cuts + 1, true);
            part.split(j, &point, First::Lower)
        })
    }

    /// Where only the rounding of the search box keeps `x` from being inner, the cut that takes that rim off.
    fn rim(&self, x: &[I]) -> Option<(usize, I, First)> {
        let inside = &self.witness.domain.inner;
        if boxes::is_subset(x, inside) || !self.margins.hold_on(x) {
            return None;
        }
        let ends = inside.iter().enumerate().flat_map(|(j, it)| [(j, it.lower()), (j, it.upper())]);
        ends.into_iter()
            .find(|(j, end)| end.is_interior(&x[*j]))
            .map(|(j, end)| (j, end, First::Lower))
    }

    fn is_thin(&self, x: &[I]) -> bool {
        let is_thin = |(at_center, slope): (&I, &[(usize, I)])| {
            let spread = |(j, entry): &(usize, I)| entry.width_f64() * x[*j].width_f64() / 2.0;
            let change = |(j, entry): &(usize, I)| {
                entry.mid_f64().abs() * self.grid.units[*j].min(x[*j].width_f64())
            };
            at_center.width_f64() + slope.iter().map(spread).sum::<f64>()
                <= THIN * slope.iter().map(change).sum::<f64>()
        };
        self.margins.are_all_formed() && self.margins.forms().all(is_thin)
    }

    /// A further cut of a box that fits, if several rows are open and its middle is a solution. Where the set
    /// is thin or has an edge, no one slab serves them all.
    fn deeper(&mut self, x: &[I]) -> Option<(usize, I)> {
        (self.margins.count_open(x) > 1 && self.witness.is_middle_inside(self.margins, x))
            .then_some(())?;
        self.steepest(x, DEEPEST)
    }

    fn cut(&mut self, x: &[I]) -> Option<(usize, I)> {
        self.steepest(x, 1.0).or_else(|| self.grid.cut(x))
    }

    /// Of the sides of more than so many `cells`, the one that moves the open rows most.
    fn steepest(&mut self, x: &[I], cells: f64) -> Option<(usize, I)> {
        self.scores.clear();
        self.scores.resize(x.len(), 0.0);
        self.margins.add_smears(x, self.scores);
        let wide = (0..x.len()).filter(|&j| self.scores[j] > 0.0 && self.grid.cells(x, j) > cells);
        let best = wide.max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b]));
        let best = best.filter(|_| self.margins.are_all_formed() && boxes::is_bounded(x));
        best.and_then(|j| Some((j, cut_point(&x[j])?)))
    }
}
