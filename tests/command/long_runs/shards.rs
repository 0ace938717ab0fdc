use std::process::Command;

use super::*;

/// Runs every shard, and names their reports.
fn split(job: &Job, count: u32, flags: &[&str]) -> Vec<String> {
    let part = |number| {
        let (shard, file) = (format!("{number}/{count}"), format!("{number}-of-{count}.json"));
        let file = job.file(&file);
        let outcome =
            job.run(&[&["--shard", &shard, "--pieces", "3", "--output", &file], flags].concat());
        assert!(matches!(outcome.code, Some(0 | 3 | 4)), "{outcome:?}");
        assert!(outcome.stdout.contains(&format!("in shard {shard} only")), "{outcome:?}");
        assert!(!outcome.stdout.contains("proved empty"), "{outcome:?}");
        file
    };
    (1..=count).rev().map(part).collect()
}

fn merge(files: &[impl AsRef<str>]) -> Outcome {
    let files = files.iter().map(AsRef::as_ref);
    run(&["merge", "--json"].into_iter().chain(files).collect::<Vec<&str>>(), "")
}

const COUNTS: [u32; 4] = [1, 2, 7, 64];

#[test]
fn shards_of_solve_merge_to_the_same_roots() {
    let job = Job::new("shards-solve", "solve", WAVES);
    let plain = job.plain();
    for count in COUNTS {
        let parts = split(&job, count, &[]);
        assert_same_roots(&merge(&parts).report(0), &plain);
        let busy = parts.iter().filter(|part| !list(&read(part)["roots"]).is_empty()).count();
        assert!(2 * busy > parts.len(), "only {busy} of {count} shards found a root");
    }
}

#[test]
fn shards_of_cover_merge_to_the_same_boxes() {
    let job = Job::new("shards-cover", "cover --resolution 0.05", RING);
    let plain = job.plain();
    for count in COUNTS {
        assert_eq!(merge(&split(&job, count, &[])).report(0)["boxes"], plain["boxes"]);
    }
}

#[test]
fn shards_of_pave_merge_to_the_same_tiles() {
    let job = Job::new("shards-pave", "pave --parameters x,y --resolution 0.05", SPHERE);
    let plain = job.plain();
    assert_paves_the_disc(&plain, 0.05);
    for count in COUNTS {
        assert_eq!(merge(&split(&job, count, &[])).report(0)["checksum"], plain["checksum"]);
    }
}

#[cfg(feature = "mpfr")]
#[test]
fn shards_of_pave_merge_though_they_end_at_different_precisions() {
    let model = "Constants c = (pi + 2e75) - 2e75; Variables x in [-2, 2]; s in [-0.1, 1.1];
        Constraints x^2 = s + c - pi;";
    let command = "pave --parameters s --resolution 0.01 --precision 256 --max-precision 1024";
    let parts = split(&Job::new("shards-pave-tiers", command, model), 7, &[]);
    let ends_at = |bits: u32| parts.iter().any(|part| read(part)["precision"] == bits);
    assert!(ends_at(256) && ends_at(1024));
    assert!(!list(&merge(&parts).report(0)["feasible"]).is_empty());
}

#[test]
fn a_root_on_a_seam_is_listed_once() {
    // With no propagation to move it, the first cut is at a root.
    let model = "Variables x in [0, 1]; Constraints sin(3000 * (x - 0.487123457)) = 0;";
    let job = Job::new("seam", "solve --method gauss-seidel", model);
    let (plain, parts) = (job.plain(), split(&job, 7, &[]));
    let listed: usize = parts.iter().map(|part| list(&read(part)["roots"]).len()).sum();
    assert!(listed > list(&plain["roots"]).len(), "no root is on a seam");
    assert_same_roots(&merge(&parts).report(0), &plain);
}

#[test]
fn a_singular_root_stays_one_undecided_box() {
    let model = "Variables x in [-9, 9]; Constraints (1 - cos(x/2 - sqrt(0.5))) * sin(5*x) = 0;";
    let job = Job::new("shards-singular", "solve", model);
    let merged = merge(&split(&job, 7, &[])).report(3);
    assert_same_roots(&merged, &job.run(&["--json"]).report(3));
    let undecided = boxes(&merged["undecided"], "box");
    assert!(undecided.len() == 1 && is_within(&[[2f64.sqrt(); 2]], &undecided[0]), "{undecided:?}");
}

#[test]
fn stopped_shards_resume_alone_or_merged() {
    let job = Job::new("shards-stopped", "solve", WAVES);
    let (plain, parts) = (job.plain(), split(&job, 3, &["--max-boxes", "20"]));
    let merged = job.file("merged.json");
    fs::write(&merged, merge(&parts).stdout).unwrap();
    assert_eq!(read(&merged)["status"], "stopped");
    assert_same_roots(&job.run(&["--json", "--resume", &merged]).report(0), &plain);
    for part in &parts {
        job.run(&["--json", "--resume", part, "--output", part]).report(0);
    }
    assert_same_roots(&merge(&parts).report(0), &plain);
}

#[test]
fn a_shard_that_is_cancelled_before_it_began_must_be_resumed() {
    use boxwise::{Cancel, Model, Shard, Solutions, Solver, interval::F64};
    let (model, cancel): (Model, _) = (WAVES.parse().unwrap(), Cancel::new());
    cancel.cancel();
    let shard =
        |number| Solver::<F64>::new().shard(Shard::new(number, 2).unwrap()).pieces_per_shard(4);
    let first = shard(1).solve(&model, model.domain()).unwrap();
    let second = shard(2).cancelled_by(&cancel).solve(&model, model.domain()).unwrap();
    let refusal = Solutions::merge([first.clone(), second.clone()]).unwrap_err();
    assert_eq!(refusal.to_string(), "shard 2/2 was stopped before it began; resume it first");
    let second = shard(2).resume_solve(&model, model.domain(), second).unwrap();
    let plain = boxwise::solve(&model, model.domain()).unwrap();
    assert!(second.roots().len() < plain.roots().len());
    assert_eq!(Solutions::merge([first, second]).unwrap().roots(), plain.roots());
}

#[test]
fn merge_names_the_shard_at_fault() {
    let job = Job::new("shards-refused", "solve", WAVES);
    let [three, two, one] = <[String; 3]>::try_from(split(&job, 3, &[])).unwrap();
    merge(&[&one, &three]).assert_refused("shard 2/3 is missing");
    merge(&[&two]).assert_refused("2 of 3 shards are missing: 1, 3");
    merge(&[&one, &two, &three, &two]).assert_refused("2-of-3.json: shard 2/3 is given twice");
    let other = job.file("other.json");
    for (flags, cause) in [
        (&["--shard", "3/4"][..], "other.json: shard 3/4 is of another run: the first is one of 3"),
        (
            &["--shard", "3/3", "--pieces", "3", "--method", "krawczyk"],
            "another run: it cut the box differently",
        ),
        (&[], "other.json: this is no shard"),
    ] {
        job.run(&[&["--output", &other, "--max-boxes", "1"], flags].concat());
        merge(&[&one, &two, &other]).assert_refused(cause);
    }
    run(&["solve", "-", "--shard", "3/3", "--output", &other], &WAVES.replace("0.3", "0.4"));
    merge(&[&one, &two, &other]).assert_refused("other.json: the report is of another model");
    for shard in ["0/3", "4/3", "3", "1/10001", "a/b"] {
        job.run(&["--shard", shard]).assert_refused("a shard must be K/N");
    }
}

/// A shell in the job's folder that finds the command by its name.
#[cfg(unix)]
fn shell(job: &Job, script: &str) -> Command {
    let folder = Path::new(env!("CARGO_BIN_EXE_boxwise")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).current_dir(&job.folder).env("PATH", path);
    shell
}

#[cfg(unix)]
#[test]
fn the_manuals_line_for_gnu_parallel_works() {
    let version = Command::new("parallel").arg("--version").output();
    if !version.is_ok_and(|it| it.stdout.starts_with(b"GNU parallel")) {
        return crate::notice::notice("skipped the line for GNU parallel, which is not installed");
    }
    let manual = include_str!("../../../docs/long-runs.md");
    let block = manual.split("```sh\n").find(|block| block.starts_with("parallel ")).unwrap();
    let job = Job::new("parallel", "solve", WAVES);
    let output = shell(&job, block.split("```").next().unwrap()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_same_roots(&read(job.file("all.json")), &job.plain());
}

/// With the variables that Slurm would set, but without Slurm.
#[cfg(unix)]
#[test]
fn the_job_array_script_resumes_when_it_is_run_again() {
    let job = Job::new("job-array", "solve", WAVES);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/job-array.sbatch");
    let task = |number: u32, flags: &str| {
        let mut shell = shell(&job, &format!("sh \"$0\" 3 solve model.mbx --pieces 4 {flags}"));
        let shell = shell.arg(script).env("SLURM_ARRAY_TASK_ID", number.to_string());
        shell.output().unwrap().status.code()
    };
    assert_eq!([task(1, ""), task(2, "--max-boxes 9"), task(3, "")], [0, 4, 0].map(Some));
    let boxes = || read(job.file("part-2.json"))["stats"]["boxes"].as_u64().unwrap();
    let before = boxes();
    assert_eq!((task(2, "--max-boxes 9"), boxes()), (Some(4), before + 9));
    assert_eq!(task(2, ""), Some(0));
    let parts = [1, 2, 3].map(|number| job.file(&format!("part-{number}.json")));
    assert_same_roots(&merge(&parts).report(0), &job.plain());
}
