//! A finished search gives the same answer on any number of threads.

use boxwise::{Solver, Status};

use crate::support::{METHODS, model, on_every_kernel, solved};

#[test]
fn roots_order_and_counts_do_not_depend_on_the_threads() {
    let plane = "x in [-7, 7]; y in [-7, 7]";
    let models = [
        (model(plane, "sin(x + y^2/8) = 0.1*y; cos(2*x - y) = 0.1*x"), &METHODS[..]),
        // Two blocks, with roots on round numbers.
        (model(plane, "sin(pi*x) = 0; sin(pi*y/2) = sin(pi*x)"), &METHODS[..1]),
        // Singular roots among regular ones.
        (model(plane, "sin(x - y)*(1 - cos(x + y)) = 0; sin(x) + sin(y) = 1"), &METHODS[..1]),
    ];
    on_every_kernel(|_| {
        for (model, methods) in &models {
            for &method in *methods {
                let answer = |threads: usize| {
                    let found = solved(&Solver::new().method(method).threads(threads), model);
                    assert_ne!(found.status(), Status::Stopped);
                    let mut stats = found.stats().clone();
                    stats.seconds = 0.0;
                    (found.roots().to_vec(), found.undecided().to_vec(), stats)
                };
                let alone = answer(1);
                assert!(alone.0.len() + alone.1.len() > 10, "{alone:?}");
                for threads in [2, 5] {
                    assert_eq!(answer(threads), alone, "{method:?} on {threads} threads");
                }
            }
        }
    });
}
