use std::sync::{Arc, Mutex};
use std::time::Duration;

use boxwise::interval::F64;
use boxwise::{Cancel, Model, Progress, Solver, Stop};

use super::*;

/// A solver that tells of every box, and what it has told.
fn observed(
    also: impl Fn(&Progress) + Send + Sync + 'static,
) -> (Solver, Arc<Mutex<Vec<Progress>>>) {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let solver = Solver::<F64>::new().observe(Duration::ZERO, move |progress| {
        also(progress);
        log.lock().unwrap().push(*progress);
    });
    (solver, seen)
}

#[test]
fn progress_rises_to_the_whole_box_across_a_cancelled_and_a_resumed_search() {
    let (model, cancel): (Model, _) = (WAVES.parse().unwrap(), Cancel::new());
    let handle = cancel.clone();
    let (solver, seen) = observed(move |progress| {
        if progress.decided > Some(0.4) {
            handle.cancel();
        }
    });
    let begun = solver.clone().cancelled_by(&cancel).solve(&model, model.domain()).unwrap();
    assert_eq!(begun.stop(), Some(Stop::Cancelled));
    let found = solver.threads(3).resume_solve(&model, model.domain(), begun).unwrap();

    let seen = seen.lock().unwrap();
    for pair in seen.windows(2) {
        let rise = pair[1].decided.unwrap() - pair[0].decided.unwrap();
        assert!((-1e-9..0.1).contains(&rise) && pair[0].boxes <= pair[1].boxes, "{pair:?}");
    }
    let last = seen.last().unwrap();
    assert!(last.decided > Some(1.0 - 1e-9) && last.boxes_per_second > 0.0, "{last:?}");
    assert_eq!(last.boxes, found.stats().boxes);
    assert!(last.results >= found.roots().len() as u64);
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let outcome = run(&["completions", shell], "");
        assert!(outcome.code == Some(0) && outcome.stdout.contains("checkpoint-every"), "{shell}");
    }
}

#[cfg(unix)]
mod unix {
    use std::io::Read;
    use std::os::fd::{FromRawFd, OwnedFd};
    use std::process::{Child, Stdio};
    use std::ptr::null_mut;

    use super::*;
    use crate::long_runs::curves::{ISLANDS, LONG_LOOP, assert_same_curves};
    use crate::run::command;

    /// It would take years.
    const ENDLESS: &str = "Variables x in [0, 1e7]; y in [0, 1e7];
        Constraints sin(x + 2*y) = 0.3*cos(x); sin(2*x - y) = 0.2*cos(y);";

    fn signal(child: &Child, number: i32) {
        // SAFETY: the child has not been waited for, so its process number is still its own.
        assert_eq!(unsafe { libc::kill(child.id() as i32, number) }, 0);
    }

    #[test]
    fn a_signal_ends_the_search_with_a_report_that_resumes() {
        for number in [libc::SIGINT, libc::SIGTERM] {
            let job = Job::new("signal", "solve --json --threads 1 --timeout 60", ENDLESS);
            let file = job.file("report.json");
            let flags = job.with(&["--output", &file, "--checkpoint-every", "0.01"]);
            let mut child = command(&flags).spawn().unwrap();
            while !Path::new(&file).exists() && child.try_wait().unwrap().is_none() {
                std::thread::sleep(Duration::from_millis(2));
            }
            signal(&child, number);
            let output = child.wait_with_output().unwrap();
            let hint = format!("hint: to go on, run the search with `--resume {file}`\n");
            assert_eq!((output.status.code(), &output.stderr[..]), (Some(4), hint.as_bytes()));
            assert_eq!(output.stdout, fs::read(&file).unwrap());
            assert_eq!(read(&file)["stop"], "cancelled");
            job.run(&["--resume", &file, "--max-boxes", "5"]).report(4);
        }
    }

    /// Kills the job, over and over, while the draft of a checkpoint stands beside an earlier one.
    fn killed_while_saving(job: &Job) -> Value {
        let file = job.file("report.json");
        job.run(&["--json", "--max-boxes", "1", "--output", &file]).report(4);
        let flags = job.with(&["--resume", &file, "--output", &file, "--checkpoint-every", "0"]);
        let drafts = || {
            let entries = fs::read_dir(&job.folder).unwrap().map(|entry| entry.unwrap().path());
            let is_begun = |path: &PathBuf| path.metadata().is_ok_and(|it| it.len() > 0);
            entries.filter(|it| it.extension().unwrap() == "tmp" && is_begun(it)).count()
        };
        // A busy machine may let a run finish unseen. Then it starts over.
        let start = fs::read(&file).unwrap();
        for _ in 0..200 {
            let (left_over, before) = (drafts(), fs::read(&file).unwrap());
            let mut child = command(&flags).stdout(Stdio::null()).spawn().unwrap();
            let has_saved = || fs::read(&file).unwrap() != before;
            while child.try_wait().unwrap().is_none() && !(has_saved() && drafts() > left_over) {}
            child.kill().unwrap();
            child.wait().unwrap();
            if read(&file)["status"] != "stopped" {
                fs::write(&file, &start).unwrap();
            } else if drafts() > left_over {
                return job.run(&["--json", "--resume", &file]).report(0);
            }
        }
        panic!("no run was killed while it saved");
    }

    #[test]
    fn a_run_that_is_killed_while_it_saves_loses_nothing() {
        let job = Job::new("killed-solve", "solve --threads 1", &WAVES.replace("12", "25"));
        assert_same_roots(&killed_while_saving(&job), &job.plain());
        let job = Job::new("killed-cover", "cover --threads 1 --resolution 0.02", RING);
        assert_eq!(killed_while_saving(&job)["boxes"], job.plain()["boxes"]);
        let job = Job::new("killed-pave", "pave --parameters x,y --resolution 0.03", SPHERE);
        assert_paves_the_disc(&killed_while_saving(&job), 0.03);
        for (command, model) in
            [("curves", ISLANDS), ("trace --from 0,1 --max-step 0.2", LONG_LOOP)]
        {
            let job = Job::new("killed-curves", command, model);
            assert_same_curves(&killed_while_saving(&job), &job.plain());
        }
    }

    #[test]
    fn a_terminal_gets_a_progress_bar_that_is_erased() {
        let (mut ours, mut theirs) = (0, 0);
        // SAFETY: both pointers are to live integers, and the others may be null.
        let code =
            unsafe { libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), null_mut()) };
        if code != 0 {
            return crate::notice::notice("skipped the progress bar: there is no pseudo-terminal");
        }
        // SAFETY: both descriptors were just opened, and nothing else owns them.
        let [ours, theirs] = [ours, theirs].map(|it| unsafe { OwnedFd::from_raw_fd(it) });
        let job = Job::new("bar", "solve --threads 1 --timeout 60", ENDLESS);
        let mut run = command(&job.with(&[]));
        let mut child =
            run.env("TERM", "xterm").stdout(Stdio::null()).stderr(theirs).spawn().unwrap();
        let (mut terminal, mut shown) = (fs::File::from(ours), String::new());
        let mut read_until = |end: &str| {
            while !shown.ends_with(end) {
                let mut byte = [0];
                terminal.read_exact(&mut byte).unwrap();
                shown.push(byte[0].into());
            }
        };
        drop(run);
        read_until("/s");
        signal(&child, libc::SIGTERM);
        read_until("\x1b[2K");
        assert_eq!(child.wait().unwrap().code(), Some(4));
        assert!(shown.starts_with('[') && shown.contains("% decided, "), "{shown:?}");
    }
}
