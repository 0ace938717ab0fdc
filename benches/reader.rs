//! The model reader: how its cost grows with the text, and what a refusal costs.
//!
//! Each case runs in a process of its own, so that its peak memory can be read (on Linux).

use std::process::Command;
use std::time::Instant;
use std::{env, fs, io};

use boxwise::model::Model;

const FULL: usize = (64 << 20) - 100;

fn model(constraints: &str) -> String {
    format!("Variables x in [0, 1]; v[9];\nConstraints\n{constraints}\nend")
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

/// As many copies of `piece` as the limit on text allows.
fn filled(head: &str, piece: &str, tail: &str) -> String {
    model(&[head, &piece.repeat(FULL / piece.len()), tail].concat())
}

type Growing = (&'static str, fn(usize) -> String);
const GROWING: [Growing; 5] = [
    ("flat sum", |n| model(&format!("x{} = 1;", " + x".repeat(n)))),
    ("decimals", |n| model(&numbered(n / 2, |i| format!("x*{i}.25 <= 1;\n")))),
    ("temporaries", |n| {
        model(&format!("t0 = x;{}", numbered(n / 2, |i| format!("t{i} = sin(t{})+x;\n", i - 1))))
    }),
    ("loop", |n| model(&format!("sum(i=1:{}, sin(i*x)) = 0;", n / 3))),
    ("comments", |n| model(&"// a line of comment\n".repeat(n))),
];

type Refused = (&'static str, fn() -> String);
const REFUSED: [Refused; 18] = [
    ("too much text", || " ".repeat(100 << 20)),
    ("too deep", || filled("", "(", "")),
    ("too many variables", || format!("Variables {}", numbered(5_000_000, |i| format!("x{i};")))),
    ("long sum", || filled("x", "+x", "=0")),
    ("long sum of entries", || filled("x", "+v(1)", "=0")),
    ("long sum of calls", || filled("x", "+sin(x)", "=0")),
    ("long vector", || filled("(x", ",1", ")=0")),
    ("many equations", || filled("", "x=1;", "")),
    ("long sum, then a loop", || {
        model(&format!("x{} = 0; for i=1:1e9; x = i; end", " + x".repeat(9_000_000)))
    }),
    ("temporaries, then a loop", || {
        model(&(numbered(5_000_000, |i| format!("t{i}=x;")) + "for i=1:1e9; x = i; end"))
    }),
    ("constants, then a size", || {
        model("x = sum(i=1:150000, sin(i)); for i=1:floor(pi^8); x = sum(j=1:i, sin(j*x)); end")
    }),
    ("many constants, a size", || {
        model("x = sum(i=1:4000000, sin(i)); for i=1:floor(pi^8); x = sum(j=1:i, sin(j)); end")
    }),
    ("loops of constants", || model("for i=1:floor(pi^8); x = sum(j=1:i, sin(i + j/i)); end")),
    ("long loop", || model("sum(i=1:2000000000, sin(i*x)) = 0;")),
    ("nested loops", || model("for i=1:9000; sum(j=1:i, sin(i/j*x)) = 0; end")),
    ("empty loops", || model("for i=1:90000; for j=1:i; end end")),
    ("doubling functions", || {
        let double = |i| format!("function f{i}(a) return f{0}(a)*f{0}(a+1); end\n", i - 1);
        let functions = numbered(60, double);
        format!("function f0(a) return a; end {functions} Variables x; Constraints f60(x) = 0;")
    }),
    ("large matrices", || "Constants a[3000][3000] = 1; Variables x; Constraints a*a = 0;".into()),
];

/// Unlike the clock, this leaves out the time that other programs take.
fn processor_seconds() -> Option<f64> {
    // The kernel brings the figure up to date when the thread yields.
    std::thread::yield_now();
    let statistics = fs::read_to_string("/proc/self/schedstat").ok()?;
    Some(statistics.split(' ').next()?.parse::<f64>().ok()? * 1e-9)
}

/// The child's part: reads a model from standard input, and prints seconds, megabytes and outcome.
fn read_and_report() {
    let start = Instant::now();
    let result = Model::read(io::stdin());
    let seconds = processor_seconds().unwrap_or(start.elapsed().as_secs_f64());
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = peak.and_then(|peak| peak.split_whitespace().next()?.parse().ok());
    let outcome = result.map_or_else(|error| format!("{:?}", error.kind()), |_| "read".into());
    print!("{seconds} {} {outcome}", kibibytes.unwrap_or(f64::NAN) * 1024e-6);
}

/// The better of two runs.
fn measure(text: &str) -> (f64, f64, String) {
    let path = env::temp_dir().join(format!("boxwise-reader-{}.mbx", std::process::id()));
    fs::write(&path, text).unwrap();
    let run = |_| {
        let mut child = Command::new(env::current_exe().unwrap());
        let output = child.arg("--child").stdin(fs::File::open(&path).unwrap()).output().unwrap();
        let report = String::from_utf8(output.stdout).unwrap();
        let fields: Vec<_> = report.split(' ').collect();
        (fields[0].parse::<f64>().unwrap(), fields[1].parse().unwrap(), fields[2].to_owned())
    };
    let best = (0..2).map(run).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    fs::remove_file(path).unwrap();
    best
}

fn main() {
    if env::args().any(|argument| argument == "--child") {
        return read_and_report();
    }
    println!("From 200,000 operations (or lines) to ten times as many:");
    for (name, text) in GROWING {
        let [small, large] = [200_000, 2_000_000].map(|size| measure(&text(size)));
        assert_eq!(large.2, "read", "{name}");
        let (time, memory) = (large.0 / small.0, large.1 / small.1);
        let (seconds, megabytes, _) = large;
        println!(
            "{name:22} {time:4.1} x time, {memory:4.1} x memory: {seconds:.2} s, {megabytes:.0} MB"
        );
    }
    println!("Refusals:");
    for (name, text) in REFUSED {
        let (seconds, megabytes, outcome) = measure(&text());
        assert!(outcome.starts_with("Limit"), "{name}: {outcome}");
        println!("{name:22} {seconds:.2} s, {megabytes:3.0} MB  {outcome}");
    }
}
