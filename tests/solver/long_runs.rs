//! Searches that are stopped and go on, or are given another problem to go on with.

use std::ops::ControlFlow;
use std::time::Duration;

use boxwise::ask::{Pave, Question, Solve};
use boxwise::interval::{F64, Interval};
use boxwise::report::Saved;
use boxwise::{CoverOptions, Error, Model, Run, Shard, Solutions, Solver, Status, Stop};
use rayon::prelude::*;
use serde_json::Value;

use crate::support::{model, on_every_kernel};

/// The report of a run that is resumed from its JSON after each so many boxes, without the clock.
fn in_stretches(model: &Model, question: &(impl Question + Clone), boxes: u64) -> Value {
    let mut earlier = None;
    loop {
        let run = Run::new(model, question.clone()).precision(53..=106).threads(1).max_boxes(boxes);
        let answer = earlier.into_iter().fold(run, Run::resume).finish().unwrap();
        let json = answer.report().to_json();
        assert!(answer.stats().boxes < 20_000, "it does not end");
        if answer.stop() != Some(Stop::MaxBoxes) {
            let mut report: Value = serde_json::from_str(&json).unwrap();
            report["stats"]["seconds"].take();
            return report;
        }
        earlier = Some(Saved::from_json(json.as_bytes()).unwrap());
    }
}

#[track_caller]
fn assert_ends_as_one_run(model: &Model, question: impl Question + Clone, stretches: &[u64]) {
    let whole = in_stretches(model, &question, u64::MAX);
    for &boxes in stretches {
        assert!(whole["stats"]["boxes"].as_u64().unwrap() > boxes, "{}", whole["stats"]);
        assert_eq!(in_stretches(model, &question, boxes), whole, "in stretches of {boxes}");
    }
}

#[test]
fn solve_in_stretches_ends_as_one_run() {
    // The lock keeps other tests from changing the kernels, on which the counts depend.
    on_every_kernel(|_| {
        for (variables, constraints) in [
            ("x in [0, 3]", "exp(3*x) - 6*exp(2*x) + 12*exp(x) = 8"),
            ("x in [-7, 7]; y in [-7, 7]", "sin(pi*x) = 0; sin(pi*y/2) = sin(pi*x)"),
        ] {
            assert_ends_as_one_run(&model(variables, constraints), Solve, &[1, 3]);
        }
        let touching = model("x in [-2, 2]; y in [-2, 2]", "x^2 + y^2 = 1; y = x^2 - 1");
        assert_ends_as_one_run(&touching, Solve, &[61]);
        let blurred = model("x in [-1.7, 2]", "(sinc(x^2) + x - 1)*(x + 0.001) = 0");
        assert_ends_as_one_run(&blurred, Solve, &[150]);
    });
}

#[test]
fn cover_and_pave_in_stretches_end_as_one_run() {
    on_every_kernel(|_| {
        let sphere =
            model("x in [-1.3, 1.1]; y in [-1.2, 1.4]; z in [-2, 2]", "x^2 + y^2 + z^2 = 1");
        assert_ends_as_one_run(&sphere, CoverOptions::new([0.6]), &[1, 7]);
        assert_ends_as_one_run(&sphere, Pave::new(&[0, 1], 0.4), &[1, 7]);
    });
}

#[test]
fn a_resume_advances_however_short_its_time() {
    let waves = model("x in [0, 30]", "sin(x) = 0.5");
    let solver = Solver::<F64>::new().timeout(Duration::ZERO);
    let mut found = solver.solve(&waves, waves.domain()).unwrap();
    while found.status() == Status::Stopped {
        let before = found.stats().boxes;
        found = solver.resume_solve(&waves, waves.domain(), found).unwrap();
        assert!(found.stats().boxes > before);
    }
    assert_eq!(found.roots().len(), 10);
}

#[test]
fn another_problem_is_refused() {
    let circle = |range: &str, radius: &str| {
        model(&format!("x in [0, {range}]; y in [0, 2]"), &format!("x^2 + y^2 = {radius}"))
    };
    let own = circle("2", "1");
    let others = [
        circle("3", "1"),
        circle("1", "1"),
        circle("2 + 1e-30", "1"),
        circle("2 - 1e-30", "1"),
        circle("2", "2"),
        circle("2", "1 + 1e-30"),
        circle("2", "1; x < 1.999999"),
    ];
    let (solver, few) = (Solver::<F64>::new(), Solver::<F64>::new().max_boxes(2));
    for begin in [&few, &solver] {
        let cover = begin.cover(&own, own.domain(), 0.1).unwrap();
        let paving = begin.pave(&own, own.domain(), &[1], 0.1).unwrap();
        for other in &others {
            let domain = other.domain();
            let errors = [
                solver.resume_cover(other, domain, 0.1, cover.clone()).err(),
                solver.refine_cover(other, domain, 0.1, &cover).err(),
                solver.resume_pave(other, domain, 0.1, paving.clone()).err(),
                solver.refine_pave(other, domain, 0.1, &paving).err(),
            ];
            let is_refused = |error| matches!(error, &Some(Error::OtherProblem { .. }));
            assert!(errors.iter().all(is_refused), "{errors:?}");
        }
        // The same problem is taken in any form.
        solver.resume_cover(&own.compile::<F64>().unwrap(), [[0.0, 2.0]; 2], 0.1, cover).unwrap();
    }
}

#[test]
fn saved_roots_and_shards_know_their_problem() {
    let (own, other) = (model("x in [0, 9]", "sin(x) = 0.5"), model("x in [0, 9]", "sin(x) = 0.6"));
    let solver = Solver::<F64>::new();
    let found = solver.solve(&own, own.domain()).unwrap();
    let json = boxwise::report::Report::of_solutions(own.variables(), &found).to_json();
    let saved = Saved::from_json(json.as_bytes()).unwrap().solutions::<F64>().unwrap();
    for earlier in [found, saved] {
        assert!(solver.refine_solve(&other, other.domain(), &earlier).is_err());
        assert!(solver.resume_solve(&own, [[0.0, 20.0]], earlier.clone()).is_err());
        assert!(solver.resume_solve(&own, own.domain(), earlier).is_ok());
    }
    let shard = |model: &Model, number| {
        solver.clone().shard(Shard::new(number, 2).unwrap()).solve(model, model.domain()).unwrap()
    };
    assert!(Solutions::merge([shard(&own, 1), shard(&own, 2)]).is_ok());
    assert!(Solutions::merge([shard(&own, 1), shard(&other, 2)]).is_err());
}

#[test]
fn endless_roots_stop_at_the_limit_on_memory() {
    let endless = model("x", "sin(x) = 0");
    let solve = |bytes| Solver::<F64>::new().max_memory(bytes).solve(&endless, endless.domain());
    let [few, more] = [100_000, 400_000].map(|bytes| solve(bytes).unwrap());
    assert_eq!([few.stop(), more.stop()], [Some(Stop::MaxMemory); 2]);
    assert!((300..1000).contains(&few.roots().len()), "{}", few.roots().len());
    assert!(more.roots().len() > 3 * few.roots().len());
}

#[test]
fn many_undecided_boxes_stay_apart() {
    let model = model("x in [1, 3000]; y in [-1, 1]", "cos(2*x) = 1; y = 0");
    let found = Solver::<F64>::new().solve(&model, model.domain()).unwrap();
    assert_eq!((found.roots().len(), found.undecided().len()), (0, 954));
}

/// Its first box takes minutes.
#[test]
fn a_stop_is_heard_inside_the_first_box() {
    let rows = "s = sum(j=1:1500, x(j)); for i=1:1500; x(i)^3 + x(i) + s/1500 = i/1500; end";
    let model: Model = format!("Variables x[1500] in [-2, 2]; Constraints {rows}").parse().unwrap();
    let solver = Solver::<F64>::new().timeout(Duration::from_millis(100));
    let found = solver.solve(&model, model.domain()).unwrap();
    assert_eq!((found.stop(), found.stats().boxes), (Some(Stop::Timeout), 0));
    assert_eq!(found.pending(), [vec![F64::new(-2.0, 2.0); 1500]]);
    let attempt = solver.verify(&model, model.domain(), &[0.5; 1500]).unwrap();
    assert_eq!(attempt.status(), Status::Stopped);
}

#[test]
fn a_callback_may_use_rayon() {
    let sphere = model("x in [-2, 2]; y in [-2, 2]; z in [-2, 2]", "x^2 + y^2 + z^2 = 1");
    let (solver, mut count) = (Solver::<F64>::new().threads(4), 0);
    let take = |_| {
        count += (0..64).into_par_iter().filter(|&number| number == 0).count();
        ControlFlow::Continue(())
    };
    solver.cover_each(&sphere, sphere.domain(), 0.05, take).unwrap();
    assert!(count > 5000, "{count}");
}

#[test]
fn the_findings_of_another_question_are_refused() {
    let circle = model("x in [-2, 2]; y in [-2, 2]", "x^2 + y^2 = 1");
    let (solver, domain) = (Solver::<F64>::new().max_boxes(3), circle.domain());
    let (cover, pave) = (CoverOptions::new([0.01]), Pave::new(&[1], 0.01));
    let boxes = solver.ask(&cover, &circle, domain).unwrap();
    let tiles = solver.ask(&pave, &circle, domain).unwrap();
    assert!(solver.resume(&pave, &circle, domain, boxes).is_err());
    assert!(solver.resume(&cover, &circle, domain, tiles).is_err());
}
