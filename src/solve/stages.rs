//! What is compiled once for a search: the propagation program, and the blocks to solve in turn.

use std::sync::Arc;

use crate::contract::Program;
use crate::function::{Function, Tape};
use crate::interval::Interval;
use crate::linalg::triangular_blocks;
use crate::search::Method;

/// A block's equations. They are used only to contract, and roots are proved on the whole system.
pub(super) struct Stage<I> {
    pub(super) tape: Tape<I>,
    pub(super) program: Arc<Program<I>>,
    /// The block's own variables, then those of earlier blocks that it reads.
    pub(super) variables: Vec<u32>,
}

pub(super) struct Plan<I> {
    pub(super) method: Method,
    /// For the whole system, if the method propagates and the function has a tape.
    pub(super) program: Option<Arc<Program<I>>>,
    /// None if the system is one block.
    pub(super) stages: Vec<Stage<I>>,
}

impl<I: Interval> Plan<I> {
    pub(super) fn new(function: &impl Function<I>, method: Method) -> Self {
        let Some(tape) = function.tape().filter(|_| method == Method::Auto) else {
            return Self { method, program: None, stages: Vec::new() };
        };
        let compile =
            |tape: &Tape<I>| Arc::new(Program::new(tape, crate::knob!("FACTOR", 1.0) > 0.0));
        let mut blocks = triangular_blocks(&tape.pattern, tape.equations());
        if blocks.len() == 1 || crate::knob!("BLOCKS", 1.0) == 0.0 {
            blocks.clear();
        }
        let stages = blocks.iter().map(|block| {
            let (tape, variables) = tape.restricted(&block.equations, &block.variables);
            Stage { program: compile(&tape), tape, variables }
        });
        Self { method, program: Some(compile(tape)), stages: stages.collect() }
    }
}
