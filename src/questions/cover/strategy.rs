//! What `cover` does with one box: contract it, then keep it, slice it or cut it.

use std::ops::ControlFlow;

use super::grid::{GIVE_UP, Grid};
use super::inside::Carver;
use super::options::CoverOptions;
use super::sheet::Sheet;
use super::witness::Witness;
use crate::error::Error;
use crate::function::{Function, Regularity};
use crate::interval::{Interval, boxes};
use crate::kernel::cell::CellSize;
use crate::kernel::contract::{Compiled, Homogeneous};
use crate::kernel::live::{Empty, Ended, First, Live};
use crate::kernel::margins::{Margins, Pieces};
use crate::kernel::problem::Problem;
use crate::kernel::undecided::Reason;
use crate::questions::contraction::{MOST_ROUNDS, Screen};
use crate::run::{Stats, Strategy, Visit};

/// The most cells that one visit slices off, so that limits and callers are heard soon.
const MOST_SLICES: f64 = 1024.0;

pub(super) struct CoverSearch<'a, I, F> {
    problem: Problem<'a, I, F>,
    compiled: Option<Compiled<'a, I>>,
    pieces: Option<Pieces<'a, I>>,
    options: &'a CoverOptions,
    grid: Grid,
}

pub(super) struct CoverWorker<'a, I: Interval, F: Function<I>> {
    function: &'a F,
    grid: &'a Grid,
    residual: Option<f64>,
    screen: Screen<'a, I, F>,
    /// `None` if there are no equations, or too many.
    linear: Option<Homogeneous<'a, I, F>>,
    witness: Witness<'a, I, F>,
    sheet: Sheet,
    /// `None` if there are no inequalities, or no tape.
    margins: Option<Margins<'a, I>>,
    scores: Vec<f64>,
}

impl<'a, I: Interval, F: Function<I>> CoverSearch<'a, I, F> {
    pub(super) fn new(
        problem: Problem<'a, I, F>,
        options: &'a CoverOptions,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let function = problem.function();
        let (equations, variables) = (function.equations(), function.variables());
        if variables == 0 {
            return Err(Error::Shape { equations, variables, needs: "at least one variable" });
        }
        let widths = options.checked_widths(variables)?;
        let grid = Grid::new(widths, problem.search_box(), equations, tolerance);
        let (compiled, pieces) = (Screen::compile(function), Pieces::new(function));
        Ok(Self { problem, compiled, pieces, options, grid })
    }
}

impl<'a, I: Interval, F: Function<I>> Strategy<I, F> for &'a CoverSearch<'a, I, F> {
    type State = ();
    type Worker = CoverWorker<'a, I, F>;

    fn worker(&self) -> CoverWorker<'a, I, F> {
        let (function, CoverSearch { options, grid, .. }) = (self.problem.function(), *self);
        let linear = Homogeneous::new(function).and_then(|linear| linear.resolution(&grid.units));
        let linear = linear.ok().filter(|_| function.equations() > 0);
        CoverWorker {
            function,
            grid,
            residual: options.residual.filter(|_| function.equations() > 0),
            screen: Screen::new(function, self.compiled.as_ref()),
            linear: linear.map(|linear| linear.center(options.center)),
            witness: Witness::new(self.problem, grid),
            sheet: Sheet::default(),
            margins: self.pieces.as_ref().map(Margins::new),
            scores: Vec::new(),
        }
    }

    fn advance<'b>(
        &self,
        worker: &mut CoverWorker<'a, I, F>,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, ()>,
    ) -> Ended<'b> {
        let (Ok(ended) | Err(ended)) = worker.advance(live, visit.stats);
        let slopes = worker.linear.as_mut().map_or(0, |it| std::mem::take(&mut it.expansions));
        let rows = slopes * worker.function.equations() as u64;
        visit.stats.function_evaluations += rows;
        visit.stats.jacobian_evaluations += rows * worker.function.variables() as u64;
        ended
    }
}

impl<I: Interval, F: Function<I>> CoverWorker<'_, I, F> {
    fn advance<'b>(
        &mut self,
        live: Live<'b, I, F>,
        stats: &mut Stats,
    ) -> Result<Ended<'b>, Ended<'b>> {
        let (Self { grid, screen, linear, sheet, .. }, mut is_sheet) = (&mut *self, false);
        let mut live = screen.alternate(
            live,
            stats,
            MOST_ROUNDS,
            |x| grid.size(x),
            |live| {
                let Some(linear) = linear else { return Ok((live, ControlFlow::Continue(()))) };
                let live = live.homogeneous_step(linear)?;
                is_sheet = !grid.expects_points && sheet.fit(linear.form(), live.sides(), grid);
                Ok((
                    live,
                    if is_sheet { ControlFlow::Break(()) } else { ControlFlow::Continue(()) },
                ))
            },
        )?;
        let Self { function, grid, margins, witness, scores, .. } = self;
        match (margins, function.equations()) {
            (Some(margins), 0) => {
                live = live.narrow_by_margins(margins)?.prove_inner_by(margins)?;
                let x = live.sides();
                if grid.fits(x) || (!grid.is_hopeless(x) && grid.cut(x).is_some()) {
                    return Ok(Carver { margins, witness, grid, scores }.carve(live));
                }
            }
            (Some(margins), _) => live = live.narrow_by_margins(margins)?,
            (None, 0) => live = live.prove_inner(&mut witness.feasibility)?,
            (None, _) => {}
        }
        let (x, grid) = (live.sides(), self.grid);
        if grid.fits(x) || self.has_small_residual(x) {
            let size = if grid.fits(x) { CellSize::Resolved } else { CellSize::SmallResidual };
            let is_proved = self.prove(x);
            return Ok(live.keep_with(is_proved.then_some(&self.witness.feasibility), size));
        }
        if grid.is_hopeless(x) && self.overflows(x) {
            return Ok(live.give_up(Reason::Overflow));
        }
        let Some((variable, point)) = grid.cut(x) else {
            let reason = if boxes::is_bounded(x) { Reason::Precision } else { Reason::Overflow };
            return Ok(live.give_up(reason));
        };
        let can_slice = is_sheet && self.sheet.cells(x, grid) <= MOST_SLICES;
        let Some(first) = can_slice.then(|| self.sheet.cut(x, grid)).flatten() else {
            return Ok(live.split(variable, &point, First::Lower));
        };
        let mut first = Some(first);
        Ok(live.exhaust(|part| match first.take() {
            Some((variable, point)) => part.split(variable, &point, First::Lower),
            None => self.slice(part).unwrap_or_else(|empty| empty.into()),
        }))
    }

    /// Refines a part of a regular piece from the linear form that it has, with no further search.
    /// Only a cell that this leaves unproved is examined on its own.
    fn slice<'b>(&mut self, live: Live<'b, I, F>) -> Result<Ended<'b>, Empty<'b>> {
        let linear = self.linear.as_mut().expect("a sheet comes from a form");
        let mut live = live.check_inequalities(&mut self.screen.scratch)?.sweep_again(linear)?;
        if let Some(margins) = self.margins.as_mut().filter(|it| !it.hold_on(live.sides())) {
            live = live.narrow_by_margins(margins)?;
        }
        let (x, fits) = (live.sides(), self.grid.fits(live.sides()));
        Ok(match (!fits).then(|| self.sheet.cut(x, self.grid)).flatten() {
            Some((variable, point)) => live.split(variable, &point, First::Lower),
            None if fits && self.witness.by_form(linear, x) => {
                live.keep_with(Some(&self.witness.feasibility), CellSize::Resolved)
            }
            None => live.postpone(),
        })
    }

    /// Whether the equations overflow even at the point of `x` nearest to zero, or anywhere on it
    /// once it is narrow. Cutting it further would then exclude nothing.
    fn overflows(&mut self, x: &[I]) -> bool {
        let is_narrow = boxes::size(x) <= GIVE_UP;
        let nearest = |side: &I| match side {
            _ if side.is_positive() => side.lower(),
            _ if side.is_negative() => side.upper(),
            _ => I::zero(),
        };
        let probe: Vec<I> =
            x.iter().map(|side| if is_narrow { side.clone() } else { nearest(side) }).collect();
        self.function.eval_into(&probe, &mut self.screen.values, &mut self.screen.scratch)
            >= Regularity::Defined
            && !boxes::is_bounded(&self.screen.values)
    }

    /// The paper's test (2.11).
    fn has_small_residual(&mut self, x: &[I]) -> bool {
        let Some(bound) = self.residual else { return false };
        self.function.eval_into(x, &mut self.screen.values, &mut self.screen.scratch);
        if let Some(linear) = &self.linear {
            linear.tighten(x, &mut self.screen.values);
        }
        self.screen.values.iter().all(|value| !value.is_empty() && value.mag_f64() <= bound)
    }

    /// Whether a solution is proved in `x`, or within the resolution of it.
    fn prove(&mut self, x: &[I]) -> bool {
        let witness = &mut self.witness;
        match &mut self.linear {
            None => witness.by_midpoint(x) || witness.by_corners(x),
            Some(linear) => {
                witness.by_form(linear, x) || witness.by_midpoint(x) || witness.by_newton(linear, x)
            }
        }
    }
}
