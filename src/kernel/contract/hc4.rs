//! Propagation on one box.

use std::sync::Arc;

use super::propagation::{Agenda, Patience, Program, Redundancy, propagate};
use super::{Contractor, Outcome};
use crate::function::Tape;
use crate::interval::Interval;
use crate::interval::lanes::Single;

const PATIENCE: Patience = Patience { ratio: 0.9, rounds: 50 };
/// Once other steps have cut the box, they gain more for their work than propagation that creeps.
const CATCHING_UP: Patience = Patience { ratio: 0.7, ..PATIENCE };

/// HC4 (Benhamou, Goualard, Granvilliers and Puget, 1999): evaluates each constraint forward,
/// solves it backward for each operand, and revisits only the constraints whose variables shrank.
/// It takes a system of any shape, with inequalities, on any box.
#[derive(Clone, Debug)]
pub struct Hc4<I> {
    pub(super) program: Arc<Program<I>>,
    /// After a contraction, each slot's range holds its value at every solution in the box.
    pub(super) ranges: Vec<Single<I>>,
    pub(super) agenda: Agenda,
}

impl<I: Interval> Hc4<I> {
    /// For the equations and inequalities of `tape`.
    pub fn new(tape: &Tape<I>) -> Self {
        let program = Program::new(tape, Redundancy::Factored).expect("any sum can be factored");
        Self::from_program(Arc::new(program))
    }

    pub(super) fn from_program(program: Arc<Program<I>>) -> Self {
        Self {
            ranges: vec![Single(I::entire()); program.packs()],
            agenda: Agenda::new(&program),
            program,
        }
    }

    /// Starts afresh on `x`. False if it holds no solution.
    pub(super) fn load(&mut self, x: &[I]) -> bool {
        let program = &*self.program;
        assert_eq!(x.len(), program.code.variables, "a box needs one interval per variable");
        program.shared[x.len()..]
            .iter()
            .for_each(|&slot| self.ranges[slot as usize].0 = I::entire());
        self.ranges.iter_mut().zip(x).for_each(|(range, side)| range.0.clone_from(side));
        for (slot, target) in &program.targets {
            let range = &mut self.ranges[*slot as usize].0;
            *range = range.intersect(target);
        }
        if self.ranges[..x.len()].iter().any(|range| range.0.is_empty()) {
            return false;
        }
        (0..program.segments()).for_each(|segment| self.agenda.wake(segment));
        self.propagate(PATIENCE)
    }

    /// Goes on with the part `x` of the box that it holds. False if that holds no solution.
    pub(super) fn narrow_to(&mut self, x: &[I]) -> bool {
        for (variable, side) in x.iter().enumerate() {
            let range = &mut self.ranges[variable].0;
            if !range.is_subset(side) {
                *range = range.intersect(side);
                self.program
                    .watchers
                    .get(variable)
                    .iter()
                    .for_each(|&segment| self.agenda.wake(segment));
            }
        }
        !self.ranges[..x.len()].iter().any(|range| range.0.is_empty())
            && self.propagate(CATCHING_UP)
    }

    fn propagate(&mut self, patience: Patience) -> bool {
        let live = propagate(&self.program, &mut self.ranges, &mut self.agenda, patience);
        self.agenda.untouch();
        live != 0
    }

    /// Copies out the box that it holds.
    pub(super) fn store(&self, x: &mut [I]) {
        x.iter_mut().zip(&self.ranges).for_each(|(side, range)| side.clone_from(&range.0));
    }

    /// The range of a variable, or of any other slot of the tape.
    pub(super) fn range(&self, slot: usize) -> &I {
        &self.ranges[slot].0
    }

    /// How many operations and operands it has revised.
    pub(super) fn work(&self) -> u64 {
        self.agenda.work
    }
}

impl<I: Interval> Contractor<I> for Hc4<I> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        let remains = self.load(x);
        self.store(x);
        Outcome::empty_unless(remains)
    }
}
