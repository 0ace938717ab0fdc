//! Lets a long step hear a time limit or a cancellation.
//!
//! A loop calls [`poll`]. Once the thread's [`Alarm`] has rung, that call unwinds to the nearest
//! [`Alarm::guard`], so a half-done step returns no value that could be taken for a result. The
//! caller of `guard` keeps what it had before the step. With `panic = "abort"` steps run to their end.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The alarm is looked at once in so many interval operations, which is well under a second's work
/// at any precision.
const PERIOD: usize = 1 << 14;

/// Why a step was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Timeout,
    Cancelled,
}

/// When to abandon a step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm {
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
}

thread_local! {
    static WORK_LEFT: Cell<usize> = const { Cell::new(PERIOD) };
    static ALARM: RefCell<Alarm> = const { RefCell::new(Alarm { deadline: None, cancel: None }) };
}

impl Alarm {
    pub(crate) fn has_rung(&self) -> Option<Halt> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(Halt::Cancelled);
        }
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline).then_some(Halt::Timeout)
    }

    /// Runs `step` on this thread, unless the alarm rings first. What `step` was changing is then
    /// in no known state, and must be thrown away.
    pub(crate) fn guard<R>(&self, step: impl FnOnce() -> R) -> Result<R, Halt> {
        let outer = ALARM.replace(self.clone());
        let outcome = panic::catch_unwind(AssertUnwindSafe(step));
        ALARM.set(outer);
        outcome.map_err(|payload| match payload.downcast::<Halt>() {
            Ok(halt) => *halt,
            Err(payload) => panic::resume_unwind(payload),
        })
    }
}

/// Says that about so many operations were done. It costs a subtraction, and may unwind.
#[inline]
pub(crate) fn poll(operations: usize) {
    match WORK_LEFT.get().checked_sub(operations) {
        Some(left) => WORK_LEFT.set(left),
        None => listen(),
    }
}

#[cold]
fn listen() {
    WORK_LEFT.set(PERIOD);
    if let Some(halt) = ALARM.with_borrow(Alarm::has_rung).filter(|_| cfg!(panic = "unwind")) {
        panic::resume_unwind(Box::new(halt));
    }
}
