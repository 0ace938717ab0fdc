//! Newton's method from points all over the box, so that a search that is stopped has most roots.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::function::{Function, Tape};
use crate::guess::descent::Descent;
use crate::guess::scale::Ruler;
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};
use crate::kernel::contract::Newton;
use crate::kernel::linear::BoxTree;
use crate::kernel::problem::Problem;
use crate::kernel::root::{Root, RootProver};
use crate::run::Limits;
use crate::run::threads::on_each;

/// A side that spans this factor is sampled by orders of magnitude.
const VAST: f64 = 30.0;
/// A thread is worth its start for so many.
const STARTS_PER_THREAD: u64 = 32;

/// The roots that the starts with these `numbers` lead to, but for the `known`. Each is there once.
pub(super) fn new_roots<'r, I: Interval, F: Function<I>>(
    (problem, in_floats): (Problem<'_, I, F>, &Tape<F64>),
    numbers: Range<u64>,
    known: impl Iterator<Item = &'r Root<I>>,
    limits: &Limits,
) -> Vec<Root<I>> {
    let mut regions = BoxTree::default();
    known.for_each(|root| regions.push(root.unique_in()));
    let points = ends(in_floats, &outward_box(problem.search_box()), numbers, limits);
    let (mut prover, mut newton) =
        (RootProver::new(in_floats.variables()), Newton::new(problem.function()));
    let mut roots = Vec::new();
    // What is proved when the alarm rings is kept.
    let _ = limits.alarm.guard(|| {
        for point in points {
            if !regions.any(&point, |_| true) {
                let root = prover.root_at(&outward_box(&point), problem, &mut newton);
                regions.push(&root.as_ref().map_or(point, |root| outward_box(root.unique_in())));
                roots.extend(root);
            }
        }
    });
    roots
}

/// The points that the starts converge to, in their order.
fn ends(tape: &Tape<F64>, x: &[F64], numbers: Range<u64>, limits: &Limits) -> Vec<Vec<F64>> {
    let next = AtomicU64::new(numbers.start);
    let descend = || {
        let (mut descent, mut ends) = (Descent::new(tape), Vec::new());
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|it| numbers.contains(it));
        while let Some(number) = take().filter(|_| limits.alarm.has_rung().is_none()) {
            let mut point = start(x, number);
            if descent.approach(&mut point, x) {
                ends.push((number, point.into_iter().map(F64::from_f64).collect()));
            }
        }
        ends
    };
    let threads = ((numbers.end - numbers.start) / STARTS_PER_THREAD) as usize;
    let mut ends: Vec<_> =
        on_each(limits, threads, descend).into_iter().flatten().flatten().collect();
    ends.sort_by_key(|end| end.0);
    ends.into_iter().map(|end| end.1).collect()
}

/// A point of `x` that depends only on its `number`, by the mixing function of SplitMix64.
fn start(x: &[F64], number: u64) -> Vec<f64> {
    let coordinate = |(side, place): (&F64, u64)| {
        let mut bits = (number << 20 ^ place).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        // Every other start stays among the numbers of modest size, where most roots are.
        let least = F64::from_f64(0f64.max(side.lo()).min(side.hi()));
        let modest = side.intersect(&(least + boxes::ball(VAST)));
        let side = if number.is_multiple_of(2) || !side.is_bounded() { &modest } else { side };
        Ruler::new(side, VAST).point(side, (bits >> 11) as f64 / (1u64 << 53) as f64).mid_f64()
    };
    x.iter().zip(1..).map(coordinate).collect()
}
