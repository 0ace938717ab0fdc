//! Lets a long step hear a time limit or a cancellation.
//!
//! A loop calls [`poll`]. Once the thread's [`Alarm`] has rung, that call unwinds to the nearest
//! [`Alarm::guard`], so a half-done step returns no value that could be taken for a result. The
//! caller of `guard` keeps what it had before the step. With `panic = "abort"` steps run to their end.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The alarm is looked at once in so many interval operations, which is well under a second's work
/// at any precision.
const PERIOD: usize = 1 << 14;
/// A step may go on this long after the alarm, so that the usual stop wastes no work.
pub(crate) const GRACE: Duration = Duration::from_millis(300);

/// Why a step was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Timeout,
    Cancelled,
}

/// When to abandon a step. The default never rings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm {
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
}

thread_local! {
    static WORK_LEFT: Cell<usize> = const { Cell::new(PERIOD) };
    static ALARM: RefCell<Alarm> = const { RefCell::new(Alarm { deadline: None, cancel: None }) };
    /// When the step in hand first heard the alarm.
    static HEARD: Cell<Option<Instant>> = const { Cell::new(None) };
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
        self.clone().guard_in_place(step)
    }

    /// As [`guard`](Self::guard), for a hot loop: it touches no memory that threads share.
    pub(crate) fn guard_in_place<R>(&mut self, step: impl FnOnce() -> R) -> Result<R, Halt> {
        let mut swap = || ALARM.with_borrow_mut(|own| std::mem::swap(own, self));
        swap();
        let outer = HEARD.take();
        let outcome = panic::catch_unwind(AssertUnwindSafe(step));
        HEARD.set(outer);
        swap();
        outcome.map_err(|payload| match payload.downcast::<Halt>() {
            Ok(halt) => *halt,
            Err(payload) => panic::resume_unwind(payload),
        })
    }
}

/// Runs `step` to its end, whatever the guards around it say.
pub(crate) fn uninterrupted<R>(step: impl FnOnce() -> R) -> R {
    Alarm::default().guard_in_place(step).expect("the default alarm never rings")
}

/// Runs a `step` that the one in hand can do without. If it is abandoned, the rest gets a new grace, so that
/// a search with a short time limit still advances.
pub(crate) fn unless_halted<R>(step: impl FnOnce() -> R) -> Option<R> {
    ALARM.with_borrow(Alarm::clone).guard_in_place(step).ok()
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
    let Some(halt) = ALARM.with_borrow(Alarm::has_rung) else { return };
    let heard = HEARD.get().unwrap_or_else(Instant::now);
    HEARD.set(Some(heard));
    if heard.elapsed() >= GRACE && cfg!(panic = "unwind") {
        panic::resume_unwind(Box::new(halt));
    }
}
