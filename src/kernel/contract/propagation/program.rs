//! A tape, cut into segments for propagation.

use std::ops::Range;

use super::{elimination, factoring};
use crate::function::Tape;
use crate::function::matrix::Lists;
use crate::function::tape::{Code, Op, Slot};
use crate::halt;
use crate::interval::Interval;

/// Which redundant forms are propagated beside the constraints as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Redundancy {
    None,
    /// A factored form of each sum whose terms share a factor.
    Factored,
    /// The equations that elimination adds.
    Eliminated,
}

/// `slot = op` holds at every solution.
#[derive(Clone, Copy, Debug)]
pub(super) struct Revision {
    pub(super) op: Op,
    pub(super) slot: Slot,
    /// Whether being defined may narrow its operands.
    pub(super) is_partial: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Segment {
    /// Operands first, and the root last.
    pub(super) steps: Range<usize>,
    /// Its operations and terms.
    pub(super) work: u64,
    pub(super) is_partial: bool,
    /// Whether a slot occurs twice in it, so that a second revision may gain more.
    pub(super) has_repeats: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Program<I> {
    /// The tape's operations in the tape's slots, then those of the factored sums.
    pub(in crate::kernel::contract) code: Code<I>,
    pub(super) steps: Vec<Revision>,
    pub(super) segments: Vec<Segment>,
    /// Per segment, its root and then the shared slots that it reads.
    pub(super) watched: Lists,
    /// Per slot, the segments that watch it.
    pub(in crate::kernel::contract) watchers: Lists,
    /// The slots whose ranges last from one revision to the next: variables, then roots.
    pub(in crate::kernel::contract) shared: Vec<Slot>,
    /// The values that the rows may take.
    pub(in crate::kernel::contract) targets: Vec<(Slot, I)>,
    pub(super) most_watched: usize,
    most_terms: usize,
    /// The work of all segments together.
    pub(in crate::kernel::contract) sweep_work: u64,
}

impl<I: Interval> Program<I> {
    /// `None` if the linear terms are too dense for the elimination that is asked for.
    pub(crate) fn new(tape: &Tape<I>, redundancy: Redundancy) -> Option<Self> {
        let (mut code, mut zeros, mut twins) = (tape.code.clone(), Vec::new(), Vec::new());
        match redundancy {
            Redundancy::None => {}
            Redundancy::Factored => twins = factoring::factor_sums(&mut code),
            Redundancy::Eliminated => zeros = elimination::eliminate(tape, &mut code)?,
        }
        Some(Self::extended(tape, code, &zeros, &twins))
    }

    /// `code` starts as the tape's, and its slots `zeros` are zero at every solution.
    fn extended(tape: &Tape<I>, code: Code<I>, zeros: &[Slot], twins: &[(Slot, Slot)]) -> Self {
        let unfactored = if twins.is_empty() { code.slots() } else { tape.code.slots() } as Slot;
        // Each slot's value is stored in itself, but for a factored sum, which narrows its twin.
        let mut homes: Vec<Slot> = (0..code.slots() as Slot).collect();
        let mut users = vec![0u32; code.slots()];
        code.ops
            .iter()
            .flat_map(|&op| code.operands(op))
            .for_each(|slot| users[slot as usize] += 1);
        let mut is_shared: Vec<bool> = users.iter().map(|&users| users > 1).collect();
        is_shared[..code.variables].fill(true);
        tape.rows.iter().chain(zeros).for_each(|&row| is_shared[row as usize] = true);
        for &(sum, twin) in twins {
            (is_shared[sum as usize], is_shared[twin as usize]) = (true, true);
            homes[twin as usize] = sum;
        }
        let mut roots: Vec<Slot> = (code.variables as Slot..code.slots() as Slot)
            .filter(|&s| is_shared[s as usize])
            .collect();
        // Operands before their users, and each twin right after its sum.
        let after = |root: Slot| {
            if root < unfactored {
                root
            } else {
                twins[twins.partition_point(|&(_, twin)| twin < root)].0
            }
        };
        roots.sort_by_key(|&root| after(root));

        let mut program = Self {
            steps: Vec::with_capacity(code.ops.len()),
            segments: Vec::new(),
            watched: Lists::default(),
            watchers: Lists::default(),
            shared: (0..code.slots() as Slot)
                .filter(|&s| is_shared[s as usize] && homes[s as usize] == s)
                .collect(),
            targets: tape
                .rows
                .iter()
                .enumerate()
                .map(|(row, &slot)| (slot, tape.target(row)))
                .chain(zeros.iter().map(|&slot| (slot, I::zero())))
                .collect(),
            most_watched: 1,
            sweep_work: 0,
            most_terms: code.ops.iter().map(|&op| code.operands(op).count()).max().unwrap_or(0),
            code,
        };
        roots
            .into_iter()
            .for_each(|root| program.push_segment(root, homes[root as usize], &is_shared));
        program.sweep_work = program.segments.iter().map(|segment| segment.work).sum();
        program.watchers = program.watched.transposed(program.code.slots());
        program
    }

    fn push_segment(&mut self, root: Slot, home: Slot, is_shared: &[bool]) {
        let (start, mut leaves, mut pending) = (self.steps.len(), Vec::new(), vec![root]);
        while let Some(slot) = pending.pop() {
            let op = self.code.op_at(slot).expect("variables are shared");
            self.steps.push(Revision {
                op,
                slot: if slot == root { home } else { slot },
                is_partial: is_partial(op),
            });
            for operand in self.code.operands(op) {
                if is_shared[operand as usize] {
                    leaves.push(operand)
                } else {
                    pending.push(operand)
                }
            }
        }
        self.steps[start..].reverse();
        let occurrences = leaves.len();
        halt::poll(occurrences);
        leaves.sort_unstable();
        leaves.dedup();
        self.segments.push(Segment {
            steps: start..self.steps.len(),
            is_partial: self.steps[start..].iter().any(|step| step.is_partial),
            work: (occurrences + self.steps.len() - start) as u64,
            has_repeats: leaves.len() < occurrences,
        });
        self.most_watched = self.most_watched.max(leaves.len() + 1);
        self.watched.push([home].into_iter().chain(leaves));
    }

    /// How many packs propagation needs.
    pub(in crate::kernel::contract) fn packs(&self) -> usize {
        self.code.slots() + self.most_watched + self.most_terms
    }

    pub(in crate::kernel::contract) fn segments(&self) -> u32 {
        self.segments.len() as u32
    }
}

fn is_partial(op: Op) -> bool {
    match op {
        Op::Unary(operation, _) => operation.has_domain(),
        Op::Binary(operation, ..) => operation.has_domain(),
        _ => false,
    }
}
