//! What `cover` does with one box: contract it, then keep it, slice it or cut it.

use super::cells::{Cell, Claim};
use super::grid::{GIVE_UP, Grid};
use super::options::CoverOptions;
use super::tube::Tube;
use super::witness::Witness;
use crate::error::Error;
use crate::function::{Function, Regularity, SearchBox, Truth};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Contractor, Hc4, Homogeneous, Outcome};
use crate::run::{self, Policy, Reason, Stats, Undecided};

/// Contraction is repeated while it leaves less than this share of the box's size.
const PROGRESS: f64 = 0.6;
const MOST_ROUNDS: usize = 40;
/// The most cells that one visit slices off, so that limits and callers are heard soon.
const MOST_SLICES: f64 = 1024.0;

pub(super) enum Finding<I> {
    Cell(Cell<I>),
    Undecided(Undecided<I>),
}

type Frontier<I> = run::Frontier<I, (), Finding<I>>;

pub(super) struct CoverSearch<'a, I, F> {
    function: &'a F,
    domain: &'a SearchBox<I>,
    options: &'a CoverOptions,
    grid: Grid,
}

pub(super) struct Worker<'a, I: Interval, F: Function<I>> {
    function: &'a F,
    grid: &'a Grid,
    residual: Option<f64>,
    scratch: F::Scratch,
    values: Vec<I>,
    propagation: Option<Hc4<I>>,
    /// `None` if there are no equations, or too many.
    linear: Option<Homogeneous<'a, I, F>>,
    witness: Witness<'a, I, F>,
    tube: Tube,
    /// The parts of a tube that wait to be sliced, end to end.
    parts: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> CoverSearch<'a, I, F> {
    pub(super) fn new(
        function: &'a F,
        domain: &'a SearchBox<I>,
        options: &'a CoverOptions,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let (equations, variables) = (function.equations(), function.variables());
        if variables == 0 {
            return Err(Error::Shape { equations, variables, needs: "at least one variable" });
        }
        let widths = options.checked_widths(variables)?;
        let grid = Grid::new(widths, &domain.outer, equations, tolerance);
        Ok(Self { function, domain, options, grid })
    }
}

impl<'a, I: Interval, F: Function<I>> Policy<I> for &'a CoverSearch<'a, I, F> {
    type State = ();
    type Worker = Worker<'a, I, F>;
    type Finding = Finding<I>;

    fn worker(&self) -> Worker<'a, I, F> {
        let &CoverSearch { function, domain, options, ref grid } = *self;
        let linear = Homogeneous::new(function).and_then(|linear| linear.resolution(&grid.units));
        let linear = linear.ok().filter(|_| function.equations() > 0);
        Worker {
            function,
            grid,
            residual: options.residual.filter(|_| function.equations() > 0),
            scratch: F::Scratch::default(),
            values: vec![I::zero(); function.equations()],
            propagation: function.tape().map(Hc4::new),
            linear: linear.map(|linear| linear.center(options.center)),
            witness: Witness::new(function, domain, grid),
            tube: Tube::default(),
            parts: Vec::new(),
        }
    }

    fn visit(&self, worker: &mut Worker<I, F>, x: &mut [I], (): (), frontier: &mut Frontier<I>) {
        worker.visit(x, frontier);
        let slopes = worker.linear.as_mut().map_or(0, |it| std::mem::take(&mut it.expansions));
        let (equations, stats) = (worker.values.len() as u64, &mut frontier.stats);
        stats.function_evaluations += slopes * equations;
        stats.jacobian_evaluations += slopes * equations * x.len() as u64;
    }
}

/// What contraction leaves of a box.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Left {
    Nothing,
    /// A regular piece, which the worker's tube describes.
    Tube,
    Unknown,
}

impl<I: Interval, F: Function<I>> Worker<'_, I, F> {
    fn visit(&mut self, x: &mut [I], frontier: &mut Frontier<I>) {
        let left = self.contract(x, &mut frontier.stats);
        if left == Left::Nothing || self.breaks_an_inequality(x) {
            return;
        }
        if self.values.is_empty() && self.witness.feasibility.all_solve(x) {
            return keep(x, Claim::AllSolutions, false, frontier);
        }
        let fits = self.grid.fits(x);
        if fits || self.has_small_residual(x) {
            let claim = if self.prove(x) { Claim::SomeSolution } else { Claim::Nothing };
            return keep(x, claim, !fits, frontier);
        }
        if self.grid.is_hopeless(x) && self.overflows(x) {
            return give_up(x, Reason::Overflow, frontier);
        }
        let Some((variable, point)) = self.grid.cut(x) else {
            let reason = if boxes::is_bounded(x) { Reason::Precision } else { Reason::Overflow };
            return give_up(x, reason, frontier);
        };
        let can_slice = left == Left::Tube && self.tube.cells(x, self.grid) <= MOST_SLICES;
        match can_slice.then(|| self.tube.cut(x, self.grid)).flatten() {
            Some(first) => self.slice(x, first, frontier),
            None => frontier.bisect(x, (variable, &point), true, ()),
        }
    }

    fn contract(&mut self, x: &mut [I], stats: &mut Stats) -> Left {
        for _ in 0..MOST_ROUNDS {
            let before = self.grid.size(x);
            let remains = if let Some(propagation) = &mut self.propagation {
                stats.propagation_steps += 1;
                propagation.contract(x) != Outcome::Empty
            } else {
                stats.function_evaluations += self.values.len() as u64;
                self.function.eval_into(x, &mut self.values, &mut self.scratch);
                self.values.iter().all(I::contains_zero)
            };
            if !remains {
                return Left::Nothing;
            }
            if let Some(linear) = &mut self.linear
                && linear.expand(x)
            {
                stats.gauss_seidel_steps += 1;
                if !linear.narrow(x) {
                    return Left::Nothing;
                }
                if !self.grid.expects_points && self.tube.fit(&linear.form, x, self.grid) {
                    return Left::Tube;
                }
            }
            let is_shrinking = self.grid.size(x) < PROGRESS * before;
            if !is_shrinking {
                break;
            }
        }
        Left::Unknown
    }

    /// Refines a regular piece from the linear form that it has, with no further search. Only a
    /// cell that this leaves unproved is examined on its own.
    fn slice(&mut self, x: &mut [I], first: (usize, I), frontier: &mut Frontier<I>) {
        self.halve(x, first, &mut frontier.stats);
        while let Some(start) = self.parts.len().checked_sub(x.len()) {
            x.swap_with_slice(&mut self.parts[start..]);
            self.parts.truncate(start);
            let is_feasible = !self.breaks_an_inequality(x);
            let form = &mut self.linear.as_mut().expect("a tube comes from a form").form;
            if !is_feasible || !form.narrow(x, 1) {
                continue;
            }
            if !self.grid.fits(x) {
                match self.tube.cut(x, self.grid) {
                    Some(cut) => self.halve(x, cut, &mut frontier.stats),
                    None => frontier.push(x, ()),
                }
            } else if self.witness.by_form(form, x) {
                keep(x, Claim::SomeSolution, false, frontier);
            } else {
                frontier.push(x, ());
            }
        }
    }

    fn halve(&mut self, x: &[I], (variable, point): (usize, I), stats: &mut Stats) {
        let side = &x[variable];
        for half in [I::new(point.lo(), side.hi()), I::new(side.lo(), point.hi())] {
            let place = self.parts.len() + variable;
            self.parts.extend_from_slice(x);
            self.parts[place] = half;
        }
        stats.bisections += 1;
    }

    fn breaks_an_inequality(&mut self, x: &[I]) -> bool {
        self.function.inequalities_hold(x, &mut self.scratch) == Truth::Nowhere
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
        self.function.eval_into(&probe, &mut self.values, &mut self.scratch) >= Regularity::Defined
            && !boxes::is_bounded(&self.values)
    }

    /// The paper's test (2.11).
    fn has_small_residual(&mut self, x: &[I]) -> bool {
        let Some(bound) = self.residual else { return false };
        self.function.eval_into(x, &mut self.values, &mut self.scratch);
        if let Some(linear) = &self.linear {
            linear.tighten(x, &mut self.values);
        }
        self.values.iter().all(|value| !value.is_empty() && value.mag_f64() <= bound)
    }

    /// Whether `x` is proved to hold a solution, perhaps after growing within the resolution.
    fn prove(&mut self, x: &mut [I]) -> bool {
        let witness = &mut self.witness;
        match &mut self.linear {
            None => witness.by_midpoint(x) || witness.by_corners(x),
            Some(linear) => {
                witness.by_form(&mut linear.form, x)
                    || witness.by_midpoint(x)
                    || witness.by_newton(linear, x)
            }
        }
    }
}

fn keep<I: Interval>(x: &[I], claim: Claim, has_small_residual: bool, frontier: &mut Frontier<I>) {
    frontier.emit(Finding::Cell(Cell { enclosure: x.to_vec(), claim, has_small_residual }));
}

fn give_up<I: Interval>(x: &[I], reason: Reason, frontier: &mut Frontier<I>) {
    frontier.emit(Finding::Undecided(Undecided { enclosure: x.to_vec(), reason }));
}
