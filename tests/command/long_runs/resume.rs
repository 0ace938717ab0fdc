use super::*;

/// Stops the job after a random number of boxes, again and again, until it ends.
pub(super) fn in_stretches(job: &Job, least_stops: u64) -> (Value, Value) {
    let (plain, file, mut random) = (job.plain(), job.file("report.json"), random(0x5eed));
    let most = (plain["stats"]["boxes"].as_u64().unwrap() * 3 / 2 / least_stops).max(1);
    let mut stops = 0;
    loop {
        let (boxes, threads) = (random(most).to_string(), random(2).to_string());
        let mut flags = vec!["--max-boxes", &boxes, "--threads", &threads, "--output", &file];
        flags.extend(["--resume", &file].into_iter().filter(|_| stops > 0));
        let outcome = job.run(&flags);
        if outcome.code != Some(4) {
            assert_eq!(outcome.code, Some(0), "{outcome:?}");
            assert!(stops >= least_stops, "only {stops} stops");
            return (read(&file), plain);
        }
        stops += 1;
        assert!(stops < 10 * least_stops, "it does not end");
    }
}

#[test]
fn solve_finds_the_same_roots_after_a_hundred_stops() {
    let (found, plain) = in_stretches(&Job::new("stops-solve", "solve", WAVES), 100);
    assert_same_roots(&found, &plain);
}

#[test]
fn cover_keeps_the_same_boxes_after_a_hundred_stops() {
    for model in [TWO_CIRCLES, RING] {
        let job = Job::new("stops-cover", "cover --resolution 0.1", model);
        let (found, plain) = in_stretches(&job, 100);
        assert_eq!(found["boxes"], plain["boxes"]);
        assert_eq!(found["stats"]["boxes"], plain["stats"]["boxes"]);
    }
}

#[test]
fn pave_fills_the_box_after_a_hundred_stops() {
    let job = Job::new("stops-pave", "pave --parameters x,y --resolution 0.1", SPHERE);
    assert_paves_the_disc(&in_stretches(&job, 100).0, 0.1);
}

#[test]
fn checkpoints_change_neither_the_roots_nor_the_limits() {
    let job = Job::new("checkpoints", "solve", WAVES);
    let file = job.file("report.json");
    let often = ["--json", "--output", &file, "--checkpoint-every", "0"];
    assert_same_roots(&job.run(&often).report(0), &job.plain());
    let stopped = job.run(&[&often[..], &["--max-boxes", "500"]].concat()).report(4);
    assert_eq!((&stopped["stop"], &stopped["stats"]["boxes"]), (&"max-boxes".into(), &500.into()));
    assert_eq!(read(&file), stopped);
}

#[test]
fn a_finished_report_comes_back_as_it_was() {
    let model = "Variables x in [-2, 2]; Constraints (x^2 - 1)*(1 - cos(x - sqrt(2))) = 0;";
    let job = Job::new("finished", "solve", model);
    let file = job.file("report.json");
    let first = job.run(&["--json", "--output", &file]).report(3);
    let again = job.run(&["--json", "--resume", &file]).report(3);
    assert_eq!(again["checksum"], first["checksum"]);
    assert_eq!((list(&again["roots"]).len(), list(&again["undecided"]).len()), (2, 1));
}

#[cfg(feature = "mpfr")]
#[test]
fn the_precision_may_rise_on_resuming_and_never_falls() {
    let model = "Variables x in [0, 9]; Constraints (x^2 - 2*x + 1 - 1e-40) * sin(3*x + 1) = 0;";
    let job = Job::new("resume-precision", "solve", model);
    let (plain, file) = (job.run(&["--json", "--precision", "256"]).report(0), job.file("a.json"));
    let starts: [[&[&str]; 2]; 3] = [
        [&[], &["--precision", "256"]],
        [&[], &["--max-precision", "200"]],
        [&["--precision", "256"], &[]],
    ];
    for [first, then] in starts {
        job.run(&[&["--json", "--max-boxes", "4", "--output", &file], first].concat()).report(4);
        let found = job.run(&[&["--json", "--resume", &file], then].concat()).report(0);
        assert_eq!(found["precision"], 256);
        assert_eq!(list(&found["roots"]).len(), list(&plain["roots"]).len());
    }
}
