//! Looks for a small box in or beside a cell on which a solution can be proved. It only guesses:
//! the proofs are those of [`Feasibility`].

use super::grid::Grid;
use crate::function::{Function, SearchBox};
use crate::interval::{Interval, boxes};
use crate::kernel::cell::Feasibility;
use crate::kernel::contract::Homogeneous;
use crate::kernel::linear::LinearForm;
use crate::kernel::margins::Margins;
use crate::kernel::problem::Problem;

const NEWTON_STEPS: usize = 8;
const INFLATION: f64 = 0.1;
/// How far, in cells, a cell on a manifold may grow to take in a solution that it just misses.
const REACH: f64 = 0.25;
/// The corners tried are those over this many variables.
const CORNER_VARIABLES: usize = 3;

/// Each search says whether a solution is proved in the cell `x`, or so near that the cell can take it
/// in within the resolution.
pub(super) struct Witness<'a, I: Interval, F: Function<I>> {
    pub(super) feasibility: Feasibility<'a, I, F>,
    pub(super) domain: &'a SearchBox<I>,
    grid: &'a Grid,
    y: Vec<I>,
    scales: Vec<f64>,
}

impl<'a, I: Interval, F: Function<I>> Witness<'a, I, F> {
    pub(super) fn new(problem: Problem<'a, I, F>, grid: &'a Grid) -> Self {
        let domain = problem.domain();
        let (y, scales) = (domain.outer.clone(), grid.units.clone());
        Self { feasibility: Feasibility::new(problem), domain, grid, y, scales }
    }

    /// With the parameters at their midpoints, from a form that is at hand.
    pub(super) fn by_form(&mut self, linear: &mut Homogeneous<I, F>, x: &[I]) -> bool {
        let form = linear.form();
        if !form.is_valid_on(x) || !form.has_full_rank() || !self.start_at_midpoint(x) {
            return false;
        }
        form.unknowns().for_each(|unknown| self.y[unknown].clone_from(&x[unknown]));
        let passes = form.unknowns().count().min(2);
        if !(0..passes).all(|_| self.solve_rows(form)) {
            return false;
        }
        self.inflate(form, 0.0);
        self.feasibility.some_solves(linear, &mut self.y) && self.can_take_in(x)
    }

    /// A point that solves the system exactly, which needs no regularity.
    pub(super) fn by_midpoint(&mut self, x: &[I]) -> bool {
        self.start_at_midpoint(x) && self.feasibility.all_solve(&self.y)
    }

    /// The same near the corners, where the feasible part of a boundary cell often is.
    pub(super) fn by_corners(&mut self, x: &[I]) -> bool {
        let varied = x.len().min(CORNER_VARIABLES);
        (0..1 << varied).any(|corner: usize| {
            if !self.start_at_midpoint(x) {
                return false;
            }
            for (index, (point, side)) in self.y.iter_mut().zip(x).take(varied).enumerate() {
                *point = if corner >> index & 1 == 0 { side.lower() } else { side.upper() };
            }
            boxes::is_bounded(&self.y) && self.feasibility.all_solve(&self.y)
        })
    }

    /// For inequalities alone: the corner toward which their forms fall, or else any of those points.
    pub(super) fn by_margins(&mut self, margins: &Margins<'_, I>, x: &[I]) -> bool {
        self.scales.fill(0.0);
        margins.add_rises(x, &mut self.scales);
        for (j, point) in self.y.iter_mut().enumerate() {
            let side = x[j].intersect(&self.domain.inner[j]);
            *point = if self.scales[j] > 0.0 { side.lower() } else { side.upper() };
        }
        self.feasibility.all_solve_by(margins, &self.y) || self.by_midpoint(x) || self.by_corners(x)
    }

    pub(super) fn is_middle_inside(&mut self, margins: &Margins<'_, I>, x: &[I]) -> bool {
        self.start_at_midpoint(x) && margins.hold_on(&self.y)
    }

    /// By Newton steps from the midpoint, each on a box inflated around the last image.
    pub(super) fn by_newton(&mut self, linear: &mut Homogeneous<I, F>, x: &[I]) -> bool {
        if !self.start_at_midpoint(x) {
            return false;
        }
        self.scales.copy_from_slice(&self.grid.units);
        for _ in 0..NEWTON_STEPS {
            if !linear.expand_for_unknowns(&self.y, &self.scales) || !linear.form().has_full_rank()
            {
                return false;
            }
            if self.feasibility.some_solves(linear, &mut self.y) && self.can_take_in(x) {
                return true;
            }
            let form = linear.form();
            self.scales.fill(0.0);
            form.unknowns().for_each(|unknown| self.scales[unknown] = self.grid.units[unknown]);
            if !self.solve_rows(form) || !self.is_within(x, 2.0) {
                return false;
            }
            self.inflate(form, INFLATION);
        }
        false
    }

    fn start_at_midpoint(&mut self, x: &[I]) -> bool {
        for ((point, side), inside) in self.y.iter_mut().zip(x).zip(&self.domain.inner) {
            *point = side.intersect(inside).mid();
        }
        boxes::is_bounded(&self.y)
    }

    /// Replaces each unknown by what its row gives for it.
    fn solve_rows(&mut self, form: &LinearForm<I>) -> bool {
        form.unknowns().enumerate().all(|(row, unknown)| {
            let offset = form.rest(row, unknown, &self.y).over(&form.row(row)[unknown]);
            self.y[unknown] = form.center()[unknown].minus(&offset);
            self.y[unknown].is_bounded()
        })
    }

    /// Widens each unknown, also by `share` of its distance from the centre.
    fn inflate(&mut self, form: &LinearForm<I>, share: f64) {
        for unknown in form.unknowns() {
            let side = &mut self.y[unknown];
            let step = side.minus(&form.center()[unknown]).mag_f64();
            let rounding = self.grid.rounding * side.mag_f64() + 1e-290;
            *side = side.plus(&boxes::ball(INFLATION * side.width_f64() + share * step + rounding));
        }
    }

    /// Whether the guess comes within so many cells of `x`.
    fn is_within(&self, x: &[I], cells: f64) -> bool {
        let mut sides = x.iter().zip(&self.y).zip(&self.grid.widths);
        sides
            .all(|((x, y), width)| x.overlaps(y) || x.plus(&boxes::ball(cells * width)).overlaps(y))
    }

    /// Whether `x` still fits once it holds the box that was proved.
    fn can_take_in(&mut self, x: &[I]) -> bool {
        if boxes::is_subset(&self.y, x) {
            return true;
        }
        // A neighbour must not claim an isolated root a second time.
        if !self.is_within(x, if self.grid.expects_points { 0.0 } else { REACH }) {
            return false;
        }
        boxes::include(&mut self.y, x);
        self.grid.fits(&self.y)
    }
}
