//! The two nodes that are no operation: a choice between branches, and an interval constant.

use crate::interval::Interval;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Branch {
    Low,
    High,
}

/// `low` where `test ≤ 0`, and `high` elsewhere.
pub(crate) fn select<I: Interval>(test: &I, low: &I, high: &I) -> I {
    match choice(test) {
        _ if test.is_empty() || low.is_empty() || high.is_empty() => I::empty(),
        Some(Branch::Low) => low.clone(),
        Some(Branch::High) => high.clone(),
        None => low.hull(high),
    }
}

/// The branch that `test` takes, if that is the same for all its points.
pub(crate) fn choice<I: Interval>(test: &I) -> Option<Branch> {
    if test.is_positive() {
        return Some(Branch::High);
    }
    test.negated().is_subset(&I::nonnegative()).then_some(Branch::Low)
}

/// Encloses the points of the operands that [`select`] maps into `w`.
pub(crate) fn select_rev<I: Interval>(w: &I, [test, low, high]: [&I; 3]) -> [I; 3] {
    let may_be_low = choice(test) != Some(Branch::High) && low.overlaps(w);
    let may_be_high = choice(test) != Some(Branch::Low) && high.overlaps(w);
    match (may_be_low, may_be_high) {
        (true, true) => [test.clone(), low.clone(), high.clone()],
        (true, false) => [-I::nonnegative(), w.clone(), high.clone()],
        (false, true) => [I::nonnegative(), low.clone(), w.clone()],
        (false, false) => [I::empty(), I::empty(), I::empty()],
    }
}

/// A range whose ends are known only as enclosures; `None` is an infinite end.
pub(crate) fn between<I: Interval>(lo: Option<&I>, hi: Option<&I>) -> I {
    let above = lo.map_or_else(I::entire, |lo| lo.plus(&I::nonnegative()));
    above.intersect(&hi.map_or_else(I::entire, |hi| hi.minus(&I::nonnegative())))
}
