//! A fixed-size solve allocates nothing per box.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

use boxwise::{Real, Solver, Status, System, Technique};

use crate::support::{METHODS, on_every_kernel, solver};

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system's allocator unchanged. The provided `realloc` and
// `alloc_zeroed` call `alloc`, so they are counted too.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's duties are the same.
        unsafe { std::alloc::System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `alloc` above.
        unsafe { std::alloc::System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Curves that run side by side and never meet, so that there are many boxes and nothing to list.
struct NearMiss;

impl System<2, 2> for NearMiss {
    fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
        [x.sin() * y.cos() + x.cos() * y.sin() - 0.5, (x + y).sin() - 0.51]
    }
}

#[test]
fn more_boxes_take_no_more_allocations() {
    on_every_kernel(|_| {
        for method in METHODS {
            // The algebra would end the search at once, and local solves list their points.
            let techniques = [Technique::Simplifying, Technique::LocalSolves];
            let solver =
                techniques.into_iter().fold(solver(1_000_000), Solver::without).method(method);
            let [short, long] = [4.0, 12.0].map(|size| {
                let before = ALLOCATIONS.get();
                let found = solver.solve(&NearMiss, [-size..=size, -size..=size]);
                let (found, allocations) = (found.unwrap(), ALLOCATIONS.get() - before);
                assert_eq!((found.status(), found.roots().len()), (Status::Complete, 0));
                (found.stats().boxes, allocations)
            });
            // Each doubling of the boxes is a round, which sets up its worker and its stack anew.
            let rounds = u64::from(long.0.ilog2() - short.0.ilog2());
            let is_flat = short.1 > 0 && long.1 <= short.1 + 200 * rounds + 8;
            assert!(long.0 > short.0 + 600 && is_flat, "{method:?}: {short:?}, {long:?}");
        }
    });
}
