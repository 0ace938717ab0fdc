//! How the search for curves contracts a box.

use crate::algebra::expansion::Expansion;
use crate::function::{Function, Tape};
use crate::interval::Interval;
use crate::kernel::contract::{Compiled, Planes, Propagator, Subsystem};
use crate::kernel::live::{Live, Narrowed};
use crate::questions::contraction::{Contraction, MOST_ROUNDS, Screen};
use crate::run::Stats;

/// With more equations a linear relaxation costs too much.
const MOST_RELAXED: usize = 32;
/// Below this size, sweeps do as well, and need not pass through floats.
const FINE: f64 = 1e-3;
/// Another round follows one that cuts this share off the sides, on average.
const WORTH_ANOTHER_ROUND: f64 = 0.15;
/// A search with fewer equations is seldom long enough to pay for their algebra.
const FEWEST_SIMPLIFIED: usize = 4;

/// Other equations that every solution satisfies, and that intervals see through better.
pub(super) struct Rewritten<'t, I> {
    system: Subsystem<'t, I>,
    /// Whether they can do the work of those that were written, on large boxes.
    is_enough: bool,
}

impl<'t, I: Interval> Rewritten<'t, I> {
    pub(super) fn new(tape: &'t Tape<I>) -> Option<Self> {
        if let Some(system) = Subsystem::combined(tape) {
            return Some(Self { system, is_enough: false });
        }
        (FEWEST_SIMPLIFIED..=MOST_RELAXED).contains(&tape.equations()).then_some(())?;
        let source = tape.source()?;
        let system = Subsystem::simplified(tape, &Expansion::new(source)?.simplified())?;
        // Only the written ones know their holes.
        let is_enough = source.inequalities.is_empty()
            && !source.equations.iter().any(|&row| source.graph.may_be_undefined(row));
        (4 * system.tape().size() <= 3 * tape.size()).then_some(Self { system, is_enough })
    }
}

/// What the threads share.
pub(super) struct Plan<'t, I> {
    written: Option<Compiled<'t, I>>,
    rewritten: Option<(&'t Rewritten<'t, I>, Compiled<'t, I>)>,
}

impl<'t, I: Interval> Plan<'t, I> {
    pub(super) fn new<F: Function<I>>(
        function: &'t F,
        other: Option<&'t Rewritten<'t, I>>,
    ) -> Self {
        let rewritten = other.and_then(|it| Some((it, Screen::compile(it.system.tape())?)));
        Self { written: Screen::compile(function), rewritten }
    }
}

/// The tools for one form of the equations.
struct Tools<'t, I: Interval, F: Function<I>> {
    sweeps: Contraction<'t, I, F>,
    relaxation: Option<(Propagator<'t, I>, Planes<'t, I>)>,
    /// Sweeps do not see them, so a curve that passes just outside one needs the relaxation at any size.
    has_inequalities: bool,
}

impl<'t, I: Interval, F: Function<I>> Tools<'t, I, F> {
    fn new(function: &'t F, compiled: Option<&Compiled<'t, I>>) -> Self {
        // One constraint alone gains nothing from it.
        let tape = function.tape().filter(|it| it.rows.len() > 1 && it.equations() <= MOST_RELAXED);
        let relaxation = tape.and_then(|it| Some((Propagator::new(compiled?), Planes::new(it)?)));
        let has_inequalities = tape.is_some_and(|it| !it.relations.is_empty());
        Self { sweeps: Contraction::sharing(function, compiled), relaxation, has_inequalities }
    }

    fn narrow<'b>(
        &mut self,
        mut live: Live<'b, I, F>,
        stats: &mut Stats,
        size: &dyn Fn(&[I]) -> f64,
    ) -> Narrowed<'b, I, F> {
        for _ in 0..MOST_ROUNDS {
            let is_large = (FINE..f64::INFINITY).contains(&size(live.sides()));
            if !is_large || self.relaxation.is_none() {
                live = self.sweeps.narrow_by(live, stats, size)?;
            }
            let is_due = is_large || self.has_inequalities;
            let Some((propagator, planes)) = self.relaxation.as_mut().filter(|_| is_due) else {
                return Ok(live);
            };
            let widths: Vec<f64> = live.sides().iter().map(I::width_f64).collect();
            stats.propagation_steps += 1;
            live = live.propagate(propagator)?;
            stats.relaxation_steps += 1;
            live = live.relax(propagator, planes)?;
            let gain = |(x, width): (&I, &f64)| (1.0 - x.width_f64() / width).max(0.0);
            let gain: f64 = live.sides().iter().zip(&widths).map(gain).sum();
            if gain < WORTH_ANOTHER_ROUND * widths.len() as f64 {
                break;
            }
        }
        live.check_inequalities(&mut F::Scratch::default())
    }
}

type TapeTools<'t, I> = Tools<'t, I, Tape<I>>;

/// One thread's tools.
pub(super) struct Narrowing<'t, I: Interval, F: Function<I>> {
    written: Tools<'t, I, F>,
    rewritten: Option<(&'t Rewritten<'t, I>, TapeTools<'t, I>)>,
    sides: Vec<I>,
}

impl<'t, I: Interval, F: Function<I>> Narrowing<'t, I, F> {
    pub(super) fn new(function: &'t F, plan: &Plan<'t, I>) -> Self {
        let mut written = Tools::new(function, plan.written.as_ref());
        let rewritten = (plan.rewritten.as_ref())
            .map(|(it, compiled)| (*it, Tools::new(it.system.tape(), Some(compiled))));
        written.relaxation.take_if(|_| rewritten.is_some() && !written.has_inequalities);
        Self { written, rewritten, sides: Vec::new() }
    }

    pub(super) fn narrow<'b>(
        &mut self,
        mut live: Live<'b, I, F>,
        stats: &mut Stats,
        size: &dyn Fn(&[I]) -> f64,
    ) -> Narrowed<'b, I, F> {
        if let Some((form, tools)) = &mut self.rewritten {
            live =
                live.narrow_by(&form.system, &mut self.sides, |it| tools.narrow(it, stats, size))?;
            if form.is_enough && (FINE..f64::INFINITY).contains(&size(live.sides())) {
                return Ok(live);
            }
        }
        self.written.narrow(live, stats, size)
    }
}
