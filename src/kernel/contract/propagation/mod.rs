//! Constraint propagation, for one box or for a pack of boxes at once.
//!
//! Every slot has a range that holds its value at every solution in the box. A *segment* is a tree
//! of operations between slots that several users share; revising it narrows those ranges forward
//! and backward, and wakes the segments that watch a range which shrank.

mod elimination;
mod factoring;
mod program;
mod revise;

pub(super) use program::Program;
pub(crate) use program::Redundancy;

use crate::function::tape::Slot;
use crate::halt;
use crate::interval::Interval;
use crate::interval::lanes::{Mask, Pack};

/// Which segments wait, and which slots have changed.
#[derive(Clone, Debug)]
pub(super) struct Agenda {
    /// A bit per segment.
    waiting: Vec<u64>,
    /// Per slot, whether it was narrowed since it was computed, so that its operands may be too.
    is_narrowed: Vec<bool>,
    is_touched: Vec<bool>,
    /// The shared slots that may have changed since the last call of `untouch`.
    touched: Vec<Slot>,
    /// How many operations and operands have been revised.
    pub(super) work: u64,
    /// The work at which it listens for a stop next.
    due: u64,
}

impl Agenda {
    pub(super) fn new<I: Interval>(program: &Program<I>) -> Self {
        let slots = program.code.slots();
        Self {
            waiting: vec![0; program.segments.len().div_ceil(64)],
            is_narrowed: vec![false; slots],
            is_touched: vec![false; slots],
            touched: Vec::with_capacity(program.shared.len()),
            work: 0,
            due: 0,
        }
    }

    #[inline(always)]
    pub(super) fn wake(&mut self, segment: u32) {
        self.waiting[segment as usize / 64] |= 1 << (segment % 64);
    }

    #[inline(always)]
    pub(super) fn touch(&mut self, slot: Slot) {
        if !std::mem::replace(&mut self.is_touched[slot as usize], true) {
            self.touched.push(slot);
        }
    }

    #[inline(always)]
    pub(super) fn touched(&self) -> &[Slot] {
        &self.touched
    }

    pub(super) fn untouch(&mut self) {
        self.touched.drain(..).for_each(|slot| self.is_touched[slot as usize] = false);
    }

    #[cold]
    fn listen(&mut self) {
        const PERIOD: usize = 4096;
        self.due = self.work + PERIOD as u64;
        halt::poll(PERIOD);
    }

    /// Takes the first waiting segment from `from` on, going round at the end.
    #[inline(always)]
    fn next(&mut self, from: usize) -> Option<usize> {
        let (mut word, words) = (from / 64, self.waiting.len());
        let mut bits = self.waiting.get(word).map_or(0, |bits| bits & u64::MAX << (from % 64));
        for _ in 0..words {
            if bits != 0 {
                break;
            }
            word = if word + 1 < words { word + 1 } else { 0 };
            bits = self.waiting[word];
        }
        if bits == 0 {
            return None;
        }
        self.waiting[word] &= !(1 << bits.trailing_zeros());
        Some(word * 64 + bits.trailing_zeros() as usize)
    }
}

/// When propagation stops.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patience {
    /// A range wakes its watchers if its width falls below this share.
    pub(super) ratio: f64,
    /// The most revisions, per segment of the program.
    pub(super) rounds: usize,
}

/// Revises the waiting segments until none waits, and gives the lanes that are not proved empty.
/// `packs` holds the ranges, and after them the program's spare room.
#[inline(always)]
pub(super) fn propagate<I: Interval, P: Pack<I>>(
    program: &Program<I>,
    packs: &mut [P],
    agenda: &mut Agenda,
    patience: Patience,
) -> Mask {
    let (ranges, spare) = packs.split_at_mut(program.code.slots());
    let (before, sums) = spare.split_at_mut(program.most_watched);
    let (mut live, mut from) = (P::ALL, 0);
    for _ in 0..patience.rounds * program.segments.len() {
        let Some(index) = agenda.next(from) else { return live };
        from = index + 1;
        let segment = &program.segments[index];
        let steps = &program.steps[segment.steps.clone()];
        // The root is the first watched slot, and the only one that the forward pass changes.
        let mut watched = program.watched.get(index);
        before[0] = ranges[watched[0] as usize].clone();
        agenda.work += segment.work;
        if agenda.work > agenda.due {
            agenda.listen();
        }
        live = revise::forward(&program.code, steps, ranges, &mut agenda.is_narrowed, live);
        if live != 0 && (segment.is_partial || agenda.is_narrowed[watched[0] as usize]) {
            for (old, &slot) in before.iter_mut().zip(watched).skip(1) {
                *old = ranges[slot as usize].clone();
            }
            live =
                revise::backward(&program.code, steps, ranges, sums, &mut agenda.is_narrowed, live);
        } else {
            watched = &watched[..1];
        }
        for (old, &slot) in before.iter().zip(watched) {
            agenda.touch(slot);
            if ranges[slot as usize].shrank_from(old, patience.ratio) & live != 0 {
                for &watcher in program.watchers.get(slot as usize) {
                    if watcher as usize != index || segment.has_repeats {
                        agenda.wake(watcher);
                    }
                }
            }
        }
        if live == 0 {
            break;
        }
    }
    agenda.waiting.fill(0);
    live
}
