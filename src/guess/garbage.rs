//! Replaces guesses by garbage, to test that no claim rests on them.

use std::cell::Cell;

use crate::interval::Interval;

thread_local! {
    /// The state of a xorshift generator, and one in how many guesses it spoils; none for 0.
    static SPOILER: Cell<(u64, u64)> = const { Cell::new((1, 0)) };
    static SPOILT: Cell<u64> = const { Cell::new(0) };
}

/// Runs `work` with one in `rate` guesses of this thread spoilt, and gives how many were.
pub(crate) fn with_garbage<R>(seed: u64, rate: u64, work: impl FnOnce() -> R) -> (R, u64) {
    SPOILER.set((seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1, rate));
    let result = work();
    SPOILER.set((1, 0));
    (result, SPOILT.take())
}

fn below(bound: usize) -> usize {
    let (mut state, rate) = SPOILER.get();
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    SPOILER.set((state, rate));
    (state >> 11) as usize % bound.max(1)
}

/// Whether this guess is to be spoilt.
fn strikes() -> bool {
    let rate = SPOILER.get().1;
    let strikes = rate > 0 && below(rate as usize) == 0;
    SPOILT.set(SPOILT.get() + u64::from(strikes));
    strikes
}

fn float(kind: usize) -> f64 {
    let random = (below(2001) as f64 - 1000.0) / 300.0;
    match kind {
        0 => f64::NAN,
        1 => 0.0,
        2 => random,
        3 => random * 10f64.powi(below(600) as i32 - 300),
        4 => f64::INFINITY.copysign(random),
        _ => float(below(5)),
    }
}

pub(crate) fn floats<'a>(guess: impl IntoIterator<Item = &'a mut f64>) {
    if strikes() {
        let kind = below(6);
        guess.into_iter().for_each(|entry| *entry = float(kind));
    }
}

/// NaN becomes the empty interval.
pub(crate) fn intervals<'a, I: Interval>(guess: impl IntoIterator<Item = &'a mut I>) {
    if strikes() {
        let kind = below(6);
        let interval = |x: f64| if x.is_nan() { I::empty() } else { I::from_f64(x) };
        guess.into_iter().for_each(|entry| *entry = interval(float(kind)));
    }
}

/// Places below a bound.
pub(crate) fn places<'a, T: TryFrom<usize> + 'a>(
    (guess, bound): (impl Iterator<Item = &'a mut T>, usize),
) {
    if strikes() {
        guess.for_each(|place| *place = below(bound).try_into().ok().expect("the bound fits"));
    }
}
