//! The stability of the roots that a search has proved, on its threads and within its limits.

use std::sync::{Arc, Mutex};

use super::findings::Findings;
use super::limits::Limits;
use super::solver::Solver;
use super::stats::Stop;
use super::threads::{lock, on_each};
use crate::error::Error;
use crate::function::Function;
use crate::halt::poll;
use crate::interval::Interval;
use crate::kernel::problem::Problem;
use crate::kernel::root::Root;
use crate::kernel::stability::MOST_STATES;

/// About the operations that are worth a thread.
const WORK_PER_THREAD: usize = 20_000;

impl<I: Interval> Solver<I> {
    /// Reads equation `i` as `dxᵢ/dt = fᵢ(x)`, and proves the number of unstable directions at each root of
    /// [`solve`](Self::solve) and [`verify`](Self::verify), and on each step of [`trace`](Self::trace)
    /// and [`curves`](Self::curves). On a curve the last variable is the parameter, and the Hopf points
    /// are enclosed. Other questions ignore it.
    ///
    /// ```
    /// use boxwise::{Model, Solver, interval::F64};
    ///
    /// let model: Model = "Variables x in [-2, 2]; Constraints x - x^3 = 0;".parse()?;
    /// let found = Solver::<F64>::new().stability(true).solve(&model, model.domain())?;
    /// assert!(found.roots().iter().map(|root| root.unstable()).eq([0, 1, 0].map(Some)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stability(mut self, is_wanted: bool) -> Self {
        self.settings.stability = is_wanted;
        self
    }

    /// If stability is asked for, refuses `equations` that are not the rates of so many `states`.
    pub(crate) fn check_states(&self, equations: usize, states: usize) -> Result<(), Error> {
        let (what, needs) = match self.settings.stability {
            true if equations != states => (
                "for stability, the number of equations",
                "that of the variables: each is the rate of one",
            ),
            true if states > MOST_STATES => {
                ("for stability, the number of equations", "at most 1,000")
            }
            _ => return Ok(()),
        };
        Err(Error::Setting { what, needs })
    }

    /// Counts the unstable directions of the roots that have no count, if that is asked for. Says why it
    /// stopped before the last.
    pub(super) fn label_roots<F: Function<I>>(
        &self,
        problem: Problem<'_, I, F>,
        found: &mut Findings<I>,
        limits: &Limits,
    ) -> Option<Stop> {
        let is_open = |root: &Root<I>| root.unstable().is_none();
        let function = problem.function();
        (self.settings.stability && function.equations() == function.variables()).then_some(())?;
        let open = found.roots().iter().filter(|root| is_open(root));
        let (count, size) = (Some(open.count()).filter(|&it| it > 0)?, function.variables());
        let is_stopped = !found.pending.is_empty();
        let roots = &mut Arc::make_mut(&mut found.claims).roots;
        roots.iter_mut().for_each(Root::ask_stability);
        let (work, queue) =
            (100 + size.pow(3), Mutex::new(roots.iter_mut().filter(|it| is_open(it))));
        let threads = count.min(count.saturating_mul(work) / WORK_PER_THREAD);
        // A search that is stopped anyway counts what it can in the grace after the alarm.
        let next = |taken| (is_stopped || limits.has_time(taken)).then(|| lock(&queue).next())?;
        let done = on_each(limits, threads, || {
            for root in (0..).map_while(next) {
                poll(work);
                root.count_unstable(problem);
            }
        });
        let is_done = done.is_some() && lock(&queue).next().is_none();
        limits.alarm.has_rung().filter(|_| !is_done).map(Stop::from)
    }
}
