//! What is compiled once for a search: the propagation programs, and the blocks to solve in turn.

use std::sync::Arc;

use crate::function::{Function, Tape};
use crate::guess::blocks::triangular_blocks;
use crate::interval::Interval;
use crate::kernel::contract::Program;
use crate::run::{Method, Technique};

/// On fewer equations, the linear relaxation sees what elimination would, and costs less.
const LEAST_CHAIN: usize = 16;

pub(super) struct Programs<I> {
    pub(super) plain: Arc<Program<I>>,
    /// With the equations that elimination adds.
    pub(super) chained: Option<Arc<Program<I>>>,
}

/// A block's equations. They are used only to contract, and roots are proved on the whole system.
pub(super) struct Stage<I> {
    pub(super) tape: Tape<I>,
    pub(super) programs: Programs<I>,
    /// The block's own variables, then those of earlier blocks that it reads.
    pub(super) variables: Vec<u32>,
}

pub(super) struct Plan<I> {
    pub(super) method: Method,
    without: Vec<Technique>,
    /// For the whole system, if the method propagates and the function has a tape.
    pub(super) programs: Option<Programs<I>>,
    /// None if the system is one block.
    pub(super) stages: Vec<Stage<I>>,
}

impl<I: Interval> Plan<I> {
    pub(super) fn new(function: &impl Function<I>, method: Method, without: &[Technique]) -> Self {
        let mut plan =
            Self { method, without: without.to_vec(), programs: None, stages: Vec::new() };
        if let Some(tape) = function.tape().filter(|_| method == Method::Auto) {
            plan.programs = Some(plan.compile(tape));
            plan.stages = plan.decompose(tape);
        }
        plan
    }

    pub(super) fn uses(&self, technique: Technique) -> bool {
        !self.without.contains(&technique)
    }

    fn compile(&self, tape: &Tape<I>) -> Programs<I> {
        let has_chains = self.uses(Technique::Elimination) && tape.equations() >= LEAST_CHAIN;
        Programs {
            plain: Arc::new(Program::new(tape, self.uses(Technique::Factoring))),
            chained: has_chains.then(|| Program::with_elimination(tape)).flatten().map(Arc::new),
        }
    }

    fn decompose(&self, tape: &Tape<I>) -> Vec<Stage<I>> {
        let blocks = triangular_blocks(&tape.pattern, tape.equations());
        let stages = blocks
            .iter()
            .filter(|_| blocks.len() > 1 && self.uses(Technique::Blocks))
            .map(|block| {
                let (tape, variables) = tape.restricted(&block.equations, &block.variables);
                Stage { programs: self.compile(&tape), tape, variables }
            });
        stages.collect()
    }
}
