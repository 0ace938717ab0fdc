//! The contractors on a box under search. Each step checks that its tool is for the box's equations.

use std::sync::Arc;

use super::newton::{Linearisation, Newton};
use super::propagation::{Program, Redundancy};
use super::relaxation::Planes;
use super::taylor::{self, TaylorOutcome};
use super::{Componentwise, Contractor, Hc4, Homogeneous, Outcome, Shaving};
use crate::algebra::simplify::Simplified;
use crate::function::{Function, Regularity, Tape, Truth};
use crate::interval::Interval;
use crate::kernel::curve::combined;
use crate::kernel::linear::{LinearForm, Operator, Update};
use crate::kernel::live::{Desk, Empty, Live, Narrowed};
use crate::kernel::problem::Problem;

/// A tape, compiled for propagation once for all threads.
#[derive(Clone)]
pub(crate) struct Compiled<'t, I> {
    tape: &'t Tape<I>,
    program: Arc<Program<I>>,
}

impl<'t, I: Interval> Compiled<'t, I> {
    /// `None` if the linear terms are too dense for the elimination that is asked for.
    pub(crate) fn new(tape: &'t Tape<I>, redundancy: Redundancy) -> Option<Self> {
        Some(Self { tape, program: Arc::new(Program::new(tape, redundancy)?) })
    }
}

/// One thread's propagation, and the contractors that go on from its ranges.
pub(crate) struct Propagator<'t, I> {
    tape: &'t Tape<I>,
    shaving: Shaving<I>,
    /// The ranges hold at every solution in this box.
    loaded: Vec<I>,
}

impl<'t, I: Interval> Propagator<'t, I> {
    pub(crate) fn new(compiled: &Compiled<'t, I>) -> Self {
        let shaving = Shaving::from_hc4(Hc4::from_program(compiled.program.clone()));
        Self { tape: compiled.tape, shaving, loaded: vec![I::empty(); compiled.tape.variables()] }
    }

    /// How many operations and operands it has revised.
    pub(crate) fn work(&self) -> u64 {
        self.shaving.hc4.work()
    }

    /// Runs `step` on its ranges, which must be valid on `x` or be replaced, and copies them to `x`.
    fn run(&mut self, x: &mut [I], step: impl FnOnce(&mut Shaving<I>, &[I]) -> bool) -> bool {
        // A step that fails or is abandoned leaves ranges that hold nowhere.
        self.loaded[0] = I::empty();
        let remains = step(&mut self.shaving, x);
        self.shaving.hc4.store(x);
        if remains {
            self.loaded.clone_from_slice(x);
        }
        remains
    }

    /// Whether the ranges can serve for `x`.
    fn holds(&self, x: &[I]) -> bool {
        crate::interval::boxes::is_subset(x, &self.loaded)
    }
}

/// Constraints that every solution satisfies, over some of the variables.
pub(crate) struct Subsystem<'t, I> {
    whole: &'t Tape<I>,
    tape: Tape<I>,
    variables: Vec<u32>,
}

impl<'t, I: Interval> Subsystem<'t, I> {
    /// Its variables are those of `leading`, and then the others that `equations` use.
    pub(crate) fn new(whole: &'t Tape<I>, equations: &[u32], leading: &[u32]) -> Self {
        assert!(equations.iter().all(|&row| (row as usize) < whole.equations()));
        let (tape, variables) = whole.restricted(equations, leading);
        Self { whole, tape, variables }
    }

    /// The `simplified` constraints, over all the variables.
    pub(crate) fn simplified(whole: &'t Tape<I>, simplified: &Simplified) -> Option<Self> {
        assert!(whole.source().is_some_and(|own| Arc::ptr_eq(own, simplified.source())));
        let tape = Tape::build(simplified.written(), whole.code.arithmetic).ok()?;
        Some(Self { whole, tape, variables: (0..whole.variables() as u32).collect() })
    }

    /// The [`combined`] equations, over all the variables.
    pub(crate) fn combined(whole: &'t Tape<I>) -> Option<Self> {
        Some(Self {
            whole,
            tape: combined(whole)?,
            variables: (0..whole.variables() as u32).collect(),
        })
    }

    /// As [`new`](Self::new), from its own equations and variables.
    pub(crate) fn part(&self, equations: &[u32], leading: &[u32]) -> Self {
        let Subsystem { tape, variables, .. } = Subsystem::new(&self.tape, equations, leading);
        let variables = variables.iter().map(|&own| self.variables[own as usize]).collect();
        Self { whole: self.whole, tape, variables }
    }

    pub(crate) fn tape(&self) -> &Tape<I> {
        &self.tape
    }

    /// The place of each of its variables in the whole system.
    pub(crate) fn variables(&self) -> &[u32] {
        &self.variables
    }
}

/// What to do where a step finds a gap in a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AtGap {
    Split,
    Bridge,
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Evaluates the constraints, with one of `values` per equation.
    pub(crate) fn evaluate(self, values: &mut [I], scratch: &mut F::Scratch) -> Narrowed<'b, I, F> {
        let function = self.problem.function;
        assert_eq!(values.len(), function.equations());
        let live = self.narrow(|x, _| {
            function.eval_into(x, values, scratch);
            values.iter().all(I::contains_zero)
        })?;
        live.check_inequalities(scratch)
    }

    /// Unlike propagation, this knows a strict inequality from a weak one.
    pub(crate) fn check_inequalities(self, scratch: &mut F::Scratch) -> Narrowed<'b, I, F> {
        let function = self.problem.function;
        self.narrow(|x, _| function.inequalities_hold(x, scratch) != Truth::Nowhere)
    }

    /// Propagates every constraint afresh.
    pub(crate) fn propagate(self, tool: &mut Propagator<'_, I>) -> Narrowed<'b, I, F> {
        self.on(tool.tape).narrow(|x, _| tool.run(x, |shaving, x| shaving.hc4.load(x)))
    }

    /// Propagates only what others have cut off since the last step of `tool`.
    pub(crate) fn catch_up(self, tool: &mut Propagator<'_, I>) -> Narrowed<'b, I, F> {
        if !tool.holds(self.sides()) {
            return self.propagate(tool);
        }
        self.on(tool.tape).narrow(|x, _| tool.run(x, |shaving, x| shaving.hc4.narrow_to(x)))
    }

    /// Shaves `variables` in turn, for the work of so many `sweeps` at most, and counts them.
    pub(crate) fn shave(
        self,
        tool: &mut Propagator<'_, I>,
        (variables, sweeps): (&[usize], u64),
        count: &mut u64,
    ) -> Narrowed<'b, I, F> {
        let live =
            if tool.holds(self.sides()) { self.on(tool.tape) } else { self.propagate(tool)? };
        live.narrow(|x, _| tool.run(x, |shaving, _| shaving.shave(variables, sweeps, count)))
    }

    /// Shrinks it to the hull of a linear relaxation.
    pub(crate) fn relax(
        self,
        tool: &mut Propagator<'_, I>,
        planes: &mut Planes<'_, I>,
    ) -> Narrowed<'b, I, F> {
        let live =
            if tool.holds(self.sides()) { self.on(tool.tape) } else { self.propagate(tool)? };
        live.on(planes.tape).narrow(|x, _| planes.contract(&tool.shaving.hc4, x))
    }

    /// A Newton step on slopes. It sets `growth` as [`Sweep`](crate::kernel::linear::Sweep) says.
    pub(crate) fn newton_step(
        self,
        newton: &mut Newton<'_, I, F>,
        operator: Operator,
        growth: &mut f64,
    ) -> Narrowed<'b, I, F> {
        self.problem.check(newton.function);
        self.narrow(|x, _| {
            let sweep = newton.step(x, Linearisation::Slope, (operator, Update::Intersect));
            *growth = sweep.growth;
            !sweep.is_empty
        })
    }

    /// A Gauss-Seidel step. Where the unknowns' matrix may be singular, a combination of the equations
    /// can still narrow the other variables, and pivoting on every column of `form` finds it.
    pub(crate) fn pivoted_step(
        self,
        newton: &mut Newton<'_, I, F>,
        form: Option<&mut LinearForm<I>>,
    ) -> Narrowed<'b, I, F> {
        let mut growth = 0.0;
        let live = self.newton_step(newton, Operator::GaussSeidel, &mut growth)?;
        let is_singular = growth == f64::INFINITY && newton.regularity >= Regularity::Continuous;
        let Some(form) = form.filter(|_| is_singular) else { return Ok(live) };
        live.narrow(|x, _| {
            let radii = x.iter().map(|side| (side.width_f64() / 2.0).min(1e100));
            let scales: Vec<f64> = radii.chain([1.0]).collect();
            // The slope was taken over a box that holds `x`.
            let system = (&newton.slope, newton.at_center.as_slice());
            !form.load(system, &newton.center, x, &scales) || form.narrow(x, 2)
        })
    }

    /// Tests the centred form of each equation, which needs no inverse.
    pub(crate) fn check_centred_forms(self, newton: &mut Newton<'_, I, F>) -> Narrowed<'b, I, F> {
        self.problem.check(newton.function);
        self.narrow(|x, _| !newton.excludes(x))
    }

    /// Makes the linear form of `tool` over the box, and sweeps with it.
    pub(crate) fn homogeneous_step(self, tool: &mut Homogeneous<'_, I, F>) -> Narrowed<'b, I, F> {
        self.problem.check(tool.function);
        self.narrow(|x, _| tool.contract(x) != Outcome::Empty)
    }

    /// One sweep with the last form of `tool`, if that is valid on the box.
    pub(crate) fn sweep_again(self, tool: &mut Homogeneous<'_, I, F>) -> Narrowed<'b, I, F> {
        self.problem.check(tool.function);
        self.narrow(|x, _| tool.form.narrow(x, 1))
    }

    /// One componentwise step. The parts that it splits off are searched later, also if nothing is
    /// left of the rest.
    pub(crate) fn componentwise_step(
        self,
        tool: &mut Componentwise<'_, I, F>,
        at_gap: AtGap,
    ) -> Narrowed<'b, I, F> {
        self.problem.check(tool.function);
        self.narrow(|x, parts| {
            Outcome::Empty
                != match at_gap {
                    AtGap::Split => tool.split(x, |part| parts.extend_from_slice(part)),
                    AtGap::Bridge => tool.contract(x),
                }
        })
    }

    /// Contracts by Taylor models if there is a tape, and counts the steps. Sets `is_noise` if
    /// rounding errors or interval constants seem as large as the equations' change.
    pub(crate) fn taylor_steps(self, count: &mut u64, is_noise: &mut bool) -> Narrowed<'b, I, F> {
        let Some(tape) = self.problem.function.tape() else { return Ok(self) };
        self.narrow(|x, _| {
            let expanded = taylor::expand(tape, x, count);
            *is_noise = expanded == TaylorOutcome::Noise;
            expanded != TaylorOutcome::Empty
        })
    }

    /// Lets `narrow` contract the sides that `subsystem` uses, by its equations alone. `sides` is
    /// working memory.
    pub(crate) fn narrow_by(
        self,
        subsystem: &Subsystem<'_, I>,
        sides: &mut Vec<I>,
        narrow: impl for<'part> FnOnce(
            Live<'part, I, Tape<I>>,
        ) -> Result<Live<'part, I, Tape<I>>, Empty<'part>>,
    ) -> Narrowed<'b, I, F> {
        let (problem, mut desk) =
            (Problem::new(&subsystem.tape, self.problem.domain), Desk::default());
        self.on(subsystem.whole).narrow(|x, _| {
            sides.clear();
            sides.extend(subsystem.variables.iter().map(|&place| x[place as usize].clone()));
            let remains = narrow(Live::new(problem, sides, &mut desk)).is_ok();
            assert!(desk.parts.is_empty(), "a subsystem only contracts");
            let places = subsystem.variables.iter().map(|&place| place as usize);
            places.zip(&*sides).for_each(|(place, side)| x[place].clone_from(side));
            remains
        })
    }

    #[track_caller]
    fn on(self, tape: &Tape<I>) -> Self {
        let is_own = self.problem.function.tape().is_some_and(|own| std::ptr::eq(own, tape));
        assert!(is_own, "the step is for other equations");
        self
    }
}
