//! The course of a search for roots. Most end within a few boxes. One that does not has earned some
//! algebra, and then goes on in rounds that double, each with the chance of a census, of tighter bounds
//! or of local solves.
//!
//! All of that is decided by counts, so a resumed search takes the same course.

use super::counting::Count;
use super::local::new_roots;
use super::stages::Plan;
use super::strategy::{Form, RootSearch, State, search_piece};
use crate::algebra::expansion::Expansion;
use crate::algebra::simplify::Simplified;
use crate::error::Error;
use crate::function::{Arithmetic, Function, Tape};
use crate::guess::symmetry::generators;
use crate::halt::Alarm;
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval};
use crate::kernel::contract::Subsystem;
use crate::kernel::infinity::Horizon;
use crate::kernel::problem::Problem;
use crate::kernel::symmetry::{MOST_SHUFFLES, Symmetry};
use crate::run::{Crew, Driver, Method, Search, Stats, Technique};

/// The boxes of the first round are this over the size of the tape, within these bounds.
const FIRST_ROUND: (usize, [usize; 2]) = (40_000, [4, 64]);
/// The two forms of the equations race after this many times as many boxes, or the second number if the
/// simplified one is not much smaller.
const RACE: [u64; 2] = [4, 16];
/// A race takes this many times fewer boxes than the search has had.
const RACE_SHARE: u64 = 16;
/// A census may cost this many times as much as the search has.
const STAKE: f64 = 8.0;
/// A search waits for its census on one thread for this many boxes at most.
const MOST_ALONE: u64 = 1024;
/// After so many boxes and roots, local solves that still find more get about half the time.
const RICH: (u64, usize) = (512, 8);
/// A side that reaches beyond this is worth a search for tighter bounds.
const VAST: f64 = 1e3;
/// That starts after so many boxes, and gets one for this many of the search's.
const HORIZON: (u64, u64) = (256, 4);
/// Local solves and the search for symmetries take time by the cube of the variables.
const MOST_DENSE: usize = 64;

pub(super) fn search<I: Interval, F: Function<I>>(driver: Driver<'_, I, F>) -> Result<(), Error> {
    let (problem, settings, tolerance) =
        (driver.problem(), &driver.solver.settings, driver.tolerance());
    let (plan, tape) =
        (Plan { method: settings.method, without: &settings.without }, problem.function().tape());
    let blocks = tape.map(|tape| plan.decompose(tape)).unwrap_or_default();
    let written = RootSearch::new(problem, plan, &blocks, tolerance);
    let (size, mut search) = (tape.map_or(1, Tape::size).max(1), driver.begin());
    let first = (FIRST_ROUND.0 / size).clamp(FIRST_ROUND.1[0], FIRST_ROUND.1[1]) as u64;
    if search.is_undealt() || search.boxes() < first {
        search.run_until(&written, (first, Crew::OneThread))?;
    }
    if !search.may_go_on() {
        search.conclude(&written, &search_piece);
        return Ok(());
    }

    // Each of these is left out if the alarm rings.
    let alarm = &search.limits().alarm.clone();
    let source = problem.source().filter(|_| plan.method == Method::Auto);
    let simplified = in_time(alarm, || Some(Expansion::new(source?)?.simplified()));
    let projection = in_time(alarm, || {
        simplified.as_ref().filter(|_| plan.adds(Technique::Census))?.projected()
    });
    let count = in_time(alarm, || Count::new(projection.as_ref()?));
    let source = source.filter(|source| source.variables <= MOST_DENSE);
    let in_floats = in_time(alarm, || Tape::build(source?, Arithmetic::elementary()).ok());
    let (in_floats, mut other_blocks) = (in_floats.as_ref(), None);
    let mut rounds = Rounds {
        problem,
        plan,
        in_floats,
        size,
        first,
        strategy: written,
        rival: None,
        count,
        simplified: simplified
            .as_ref()
            .filter(|_| source.is_some() && plan.adds(Technique::Charts)),
        horizon: None,
        is_fruitful: true,
    };

    rounds.try_census(&search);
    if let (None, Some((simplified, tape))) =
        (&rounds.strategy.exact.census, simplified.as_ref().zip(tape))
    {
        search.mirror(|| in_time(alarm, || rounds.symmetry(simplified)));
        rounds.rival = in_time(alarm, || {
            let other = plan
                .adds(Technique::Simplifying)
                .then(|| Subsystem::simplified(tape, simplified))??;
            let other_size = Some(other.tape().size()).filter(|&it| 8 * it <= 9 * size)?;
            let blocks = other_blocks.insert(plan.decompose_other(other));
            Some((RootSearch::new(problem, plan, blocks, tolerance).standing_in(), other_size))
        });
    }
    while search.may_go_on() {
        rounds.next(&mut search)?;
    }
    search.conclude(&rounds.strategy, &search_piece);
    Ok(())
}

fn in_time<R>(alarm: &Alarm, work: impl FnOnce() -> Option<R>) -> Option<R> {
    alarm.guard(work).ok().flatten()
}

struct Rounds<'a, I, F> {
    problem: Problem<'a, I, F>,
    plan: Plan<'a>,
    in_floats: Option<&'a Tape<F64>>,
    /// Of the tape.
    size: usize,
    /// The boxes of the first round.
    first: u64,
    strategy: RootSearch<'a, I, F>,
    /// The search on the simplified equations, with the size of their tape, until one is chosen.
    rival: Option<(RootSearch<'a, I, F>, usize)>,
    count: Option<Count<'a>>,
    /// Until a horizon is made from it.
    simplified: Option<&'a Simplified>,
    horizon: Option<Horizon<'a>>,
    /// Whether the last local solves found much.
    is_fruitful: bool,
}

impl<I: Interval, F: Function<I>> Rounds<'_, I, F> {
    fn next(&mut self, search: &mut Search<'_, I, F, State>) -> Result<(), Error> {
        let start = self.start(search.boxes());
        self.try_census(search);
        if self.strategy.exact.census.is_none() {
            self.search_horizon(start, &search.limits().alarm);
            self.choose_form(search);
            if search.boxes() == start && self.plan.adds(Technique::LocalSolves) {
                self.solve_locally(search);
            }
        }
        let is_due =
            self.count.as_ref().is_some_and(|count| count.work() <= self.stake(MOST_ALONE));
        let crew = if is_due || self.rival.is_some() { Crew::OneThread } else { Crew::AllThreads };
        search.run_until(&self.strategy, (start.saturating_mul(2), crew))
    }

    /// The boxes at the start of the round that a search with so many is in.
    fn start(&self, boxes: u64) -> u64 {
        self.first << (boxes / self.first).max(1).ilog2()
    }

    /// What a census may cost after so many boxes, in about nanoseconds.
    fn stake(&self, boxes: u64) -> f64 {
        let each = 10e3 + 20.0 * (self.size * (8 + self.problem.search_box().len())) as f64;
        STAKE * boxes as f64 * each
    }

    fn try_census(&mut self, search: &Search<'_, I, F, State>) {
        let stake = self.stake(self.start(search.boxes()));
        if let Some(count) = self.count.take_if(|count| count.work() <= stake) {
            self.strategy.exact.census = count.take(search.limits());
            self.rival.take_if(|_| self.strategy.exact.census.is_some());
        }
    }

    /// One search of the faces does for all the orders of magnitude that a vast box spans.
    fn search_horizon(&mut self, boxes: u64, alarm: &Alarm) {
        if let Some(simplified) = self.simplified.take_if(|_| boxes >= HORIZON.0) {
            self.horizon = in_time(alarm, || Horizon::new(self.problem, simplified, VAST));
        }
        if let Some(bounds) = in_time(alarm, || self.horizon.as_mut()?.search(boxes / HORIZON.1)) {
            self.rival.iter_mut().for_each(|it| it.0.exact.horizon = Some(bounds.clone()));
            (self.strategy.exact.horizon, self.horizon) = (Some(bounds), None);
        }
    }

    fn symmetry(&self, simplified: &Simplified) -> Option<Symmetry> {
        let tape = self.in_floats.filter(|_| self.plan.adds(Technique::Symmetry))?;
        let guesses = generators(tape, &outward_box(self.problem.search_box()), MOST_SHUFFLES);
        Symmetry::prove(self.problem, simplified.expansion(), guesses)
    }

    /// The choice is noted with each box, where a resumed search finds it.
    fn choose_form(&mut self, search: &mut Search<'_, I, F, State>) {
        let Some((rival, size)) = &self.rival else { return };
        let noted = search.states().find_map(|state| state.form);
        let form = match noted {
            Some(form) => form,
            None if 5 * size <= 2 * self.size => Form::Simplified,
            None if search.boxes() < self.first * RACE[usize::from(5 * size > 4 * self.size)] => {
                return;
            }
            None => self.race(rival, *size, search),
        };
        search.states().for_each(|state| state.choose(form));
        if let (Form::Simplified, Some((rival, _))) = (form, self.rival.take()) {
            self.strategy = rival;
        }
    }

    /// Which form takes less work to decide as much of the next boxes.
    fn race(
        &self,
        rival: &RootSearch<'_, I, F>,
        size: usize,
        search: &Search<'_, I, F, State>,
    ) -> Form {
        let work = |stats: &Stats, size: usize| {
            let passes =
                stats.shaving_steps + 2 * stats.gauss_seidel_steps + 4 * stats.relaxation_steps;
            (passes + 2 * stats.boxes) * (size + 8 * self.problem.search_box().len()) as u64
        };
        let (spent, goal) = search.rehearse(&self.strategy, |stats, _| {
            RACE_SHARE * stats.boxes < search.boxes().min(MOST_ALONE)
        });
        // The rival also pays for propagating the equations as written.
        let most = work(&spent, self.size) * 3 / 4;
        let (_, share) =
            search.rehearse(rival, |stats, share| share < goal && work(stats, size) < most);
        if share >= goal { Form::Simplified } else { Form::Written }
    }

    /// They get a good part of the time while they find many roots and the search is far from its end.
    fn solve_locally(&mut self, search: &mut Search<'_, I, F, State>) {
        let Some(in_floats) = self.in_floats else { return };
        let (boxes, known, is_far) =
            (search.boxes(), search.roots().count(), search.share_left() > 0.99);
        let starts = match self.is_fruitful && is_far {
            true if boxes >= RICH.0 && known >= RICH.1 => 2 * boxes,
            true => boxes / 2,
            false => boxes / 64,
        };
        let roots = new_roots(
            (self.problem, in_floats),
            boxes..boxes + starts,
            search.roots(),
            search.limits(),
        );
        self.is_fruitful = 64 * roots.len() > known;
        search.add_roots(roots);
    }
}
