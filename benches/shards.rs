//! How evenly shards split the work of `boxwise solve`, and how much they add to it.
//!
//! ```sh
//! cargo bench --bench shards -- MODEL...
//! ```
//!
//! Every run is a whole process on one thread, measured in boxes and in seconds of CPU.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Parser)]
struct Options {
    /// Minibex models
    models: Vec<PathBuf>,

    #[arg(long, default_value_t = 16)]
    shards: u32,

    /// The values of `--pieces` to try
    #[arg(long, value_delimiter = ',', default_value = "64")]
    pieces: Vec<u32>,

    /// Another build of the command
    #[arg(long, default_value = env!("CARGO_BIN_EXE_boxwise"))]
    command: PathBuf,

    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

/// The CPU time of all the child processes that have ended.
#[cfg(unix)]
fn cpu_seconds() -> Result<f64> {
    // SAFETY: `rusage` is plain numbers, for which zeros are valid, and the call only fills it in.
    let (code, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), usage)
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    match code {
        0 => Ok(seconds(usage.ru_utime) + seconds(usage.ru_stime)),
        _ => Err(std::io::Error::last_os_error().into()),
    }
}

#[cfg(not(unix))]
fn cpu_seconds() -> Result<f64> {
    Err("this benchmark reads the CPU time as Unix gives it".into())
}

/// The boxes and the seconds of one run.
fn measure(command: &Path, model: &Path, flags: &[String]) -> Result<[f64; 2]> {
    let before = cpu_seconds()?;
    let mut solve = Command::new(command);
    let output = solve.args(["solve", "--json", "--threads=1"]).arg(model).args(flags).output()?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{} is not solved: {message}", model.display()).into());
    }
    let report: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    Ok([report["stats"]["boxes"].as_f64().ok_or("no count of boxes")?, cpu_seconds()? - before])
}

fn main() -> Result<()> {
    let Options { models, shards, pieces, command, .. } = Options::parse();
    println!(
        "| model | one run: boxes, seconds | pieces | all shards ÷ one run | slowest ÷ mean |"
    );
    println!("|---|--:|--:|--:|--:|");
    for model in &models {
        let plain = measure(&command, model, &[])?;
        for pieces in &pieces {
            let flags = |k| [format!("--shard={k}/{shards}"), format!("--pieces={pieces}")];
            let parts = (1..=shards).map(|k| measure(&command, model, &flags(k)));
            let parts = parts.collect::<Result<Vec<_>>>()?;
            let [boxes, seconds] = [0, 1].map(|unit| {
                let total: f64 = parts.iter().map(|part| part[unit]).sum();
                let most = parts.iter().map(|part| part[unit]).fold(0.0, f64::max);
                [total / plain[unit], most * f64::from(shards) / total]
            });
            let name = model.file_stem().unwrap_or_default().display();
            let [work, spread] = [0, 1].map(|it| format!("{:.2}, {:.2}", boxes[it], seconds[it]));
            println!("| {name} | {}, {:.2} | {pieces} | {work} | {spread} |", plain[0], plain[1]);
        }
    }
    Ok(())
}
