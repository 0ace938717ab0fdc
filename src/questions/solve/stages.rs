//! What is compiled once for a search: the propagation programs, and the blocks to solve in turn.

use crate::function::{Function, Tape};
use crate::guess::blocks::{Block, triangular_blocks};
use crate::interval::Interval;
use crate::kernel::contract::{Compiled, Redundancy, Subsystem};
use crate::run::{Method, Technique};

/// On fewer equations, the linear relaxation sees what elimination would, and costs less.
const LEAST_CHAIN: usize = 16;

#[derive(Clone)]
pub(super) struct Programs<'t, I> {
    pub(super) tape: &'t Tape<I>,
    pub(super) plain: Compiled<'t, I>,
    /// With the equations that elimination adds.
    pub(super) chained: Option<Compiled<'t, I>>,
}

#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub(super) method: Method,
    pub(super) without: &'a [Technique],
}

impl Plan<'_> {
    pub(super) fn uses(&self, technique: Technique) -> bool {
        !self.without.contains(&technique)
    }

    /// For a technique that only the default method has.
    pub(super) fn adds(&self, technique: Technique) -> bool {
        self.method == Method::Auto && self.uses(technique)
    }

    /// `None` unless the method propagates.
    pub(super) fn compile<'t, I: Interval>(&self, tape: &'t Tape<I>) -> Option<Programs<'t, I>> {
        (self.method == Method::Auto).then_some(())?;
        let has_chains = self.uses(Technique::Elimination) && tape.equations() >= LEAST_CHAIN;
        let plain =
            if self.uses(Technique::Factoring) { Redundancy::Factored } else { Redundancy::None };
        let chained = has_chains.then(|| Compiled::new(tape, Redundancy::Eliminated)).flatten();
        Some(Programs { tape, plain: Compiled::new(tape, plain)?, chained })
    }

    /// The blocks, each with its own variables first; none if the system is one block. They are used
    /// only to contract, and roots are proved on the whole system.
    pub(super) fn decompose<'t, I: Interval>(&self, tape: &'t Tape<I>) -> Vec<Subsystem<'t, I>> {
        let subsystem = |block: &Block| Subsystem::new(tape, &block.equations, &block.variables);
        self.blocks(tape).iter().map(subsystem).collect()
    }

    /// The same for a system that stands in for the whole, which is then a block at least.
    pub(super) fn decompose_other<'t, I: Interval>(
        &self,
        other: Subsystem<'t, I>,
    ) -> Vec<Subsystem<'t, I>> {
        let blocks = self.blocks(other.tape());
        let parts: Vec<_> =
            blocks.iter().map(|it| other.part(&it.equations, &it.variables)).collect();
        if parts.is_empty() { vec![other] } else { parts }
    }

    fn blocks<I: Interval>(&self, tape: &Tape<I>) -> Vec<Block> {
        let blocks = self
            .adds(Technique::Blocks)
            .then(|| triangular_blocks(&tape.pattern, tape.equations()));
        blocks.filter(|blocks| blocks.len() > 1).unwrap_or_default()
    }
}
