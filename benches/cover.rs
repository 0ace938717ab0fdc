//! `cover`: its counts beside those of Neumaier (1988), how its cost grows with the resolution, and
//! its time beside that of IBEX's `ibexsolve`. It reads CPU time and memory from Linux's `/proc`.
//!
//! ```sh
//! IBEXSOLVE=/path/to/ibexsolve cargo bench --bench cover
//! ```

use std::error::Error;
use std::process::{Command, ExitCode};
use std::{env, fs};

use boxwise::interval::F64;
use boxwise::{Cover, Model, Solver};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Model, our resolution, and the paper's boxes examined and kept.
const PAPER: [(&str, &[f64], u64, u64); 5] = [
    ("roots/robot", &[0.001], 240, 16),
    ("curves/cubic", &[0.02, 0.05], 1043, 808),
    ("curves/tunnel-diode", &[0.01], 1021, 883),
    ("curves/hippopede", &[0.01], 1719, 841),
    ("curves/aircraft", &[0.025], 1518, 588),
];
/// Model, the coarser resolution, and the most that one 16 times finer may cost.
const GROWTH: [(&str, f64, f64); 3] = [
    ("curves/tunnel-diode", 1e-3, 20.0),
    ("curves/hippopede", 1e-3, 20.0),
    ("curves/torus", 0.16, 320.0),
];
const RACES: [(&str, f64); 3] =
    [("curves/tunnel-diode", 1e-3), ("curves/hippopede", 1e-3), ("curves/torus", 0.1)];
const LEAD_WANTED: f64 = 5.0;

fn main() -> Result<ExitCode> {
    if let [_, flag, name, width] = &env::args().collect::<Vec<_>>()[..]
        && flag == "--measure"
    {
        return measure(name, width.parse()?).map(|()| ExitCode::SUCCESS);
    }
    print_counts()?;
    if fs::metadata("/proc/self/schedstat").is_err() {
        println!("\nskipped the timings: they need Linux");
        return Ok(ExitCode::SUCCESS);
    }
    let is_met = print_growth()? & print_races()?;
    Ok(if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn path(name: &str) -> String {
    format!("{}/examples/models/{name}.mbx", env!("CARGO_MANIFEST_DIR"))
}

fn cover(name: &str, widths: &[f64]) -> Result<Cover> {
    let model: Model = fs::read_to_string(path(name))?.parse()?;
    Ok(Solver::<F64>::new().threads(1).cover(&model, model.domain(), widths)?)
}

fn print_counts() -> Result<()> {
    println!("| model | resolution | examined | kept | proved | paper examined | paper kept |");
    for (name, widths, examined, kept) in PAPER {
        let cover = cover(name, widths)?;
        let proved = cover.boxes().iter().filter(|cell| cell.is_proved()).count();
        let ours = format!("{} | {} | {proved}", cover.stats().boxes, cover.boxes().len());
        println!("| {name} | {widths:?} | {ours} | {examined} | {kept} |");
    }
    Ok(())
}

/// The number after `label` in `text`.
fn number(text: &str, label: &str) -> Result<f64> {
    let rest = text.split_once(label).ok_or_else(|| format!("no `{label}` in: {text}"))?.1;
    Ok(rest.split_whitespace().next().unwrap_or_default().parse()?)
}

/// Prints boxes kept, CPU seconds, and the peak memory beyond that of a very coarse cover. It runs
/// in a process of its own, since a peak cannot be lowered.
fn measure(name: &str, width: f64) -> Result<()> {
    let peak = || number(&fs::read_to_string("/proc/self/status")?, "VmHWM:");
    let nanoseconds = || {
        // The kernel brings the figure up to date when the thread is switched out.
        std::thread::sleep(std::time::Duration::from_millis(1));
        number(&fs::read_to_string("/proc/self/schedstat")?, "")
    };
    cover(name, &[1.0])?;
    let (memory, start) = (peak()?, nanoseconds()?);
    let cover = cover(name, &[width])?;
    let (seconds, kilobytes) = ((nanoseconds()? - start) / 1e9, peak()? - memory);
    println!("boxes {} seconds {seconds} kilobytes {kilobytes}", cover.boxes().len());
    Ok(())
}

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn print_growth() -> Result<bool> {
    println!(
        "\n| model | resolution | boxes | CPU s | MB | 16 times finer: boxes | time | memory |"
    );
    let mut is_met = true;
    for (name, width, most) in GROWTH {
        let mut least = [[f64::INFINITY; 3]; 2];
        for _ in 0..3 {
            for (least, width) in least.iter_mut().zip([width, width / 16.0]) {
                let arguments = ["--measure", name, &width.to_string()];
                let text = output_of(Command::new(env::current_exe()?).args(arguments))?;
                for (least, label) in least.iter_mut().zip(["boxes", "seconds", "kilobytes"]) {
                    *least = least.min(number(&text, label)?);
                }
            }
        }
        let [boxes, seconds, kilobytes] = least[0];
        let [more, slower, larger] = [0, 1, 2].map(|index| least[1][index] / least[0][index]);
        let is_within = slower <= most && larger <= most;
        println!(
            "| {name} | {width} | {boxes} | {seconds:.4} | {:.1} | {more:.1} | {slower:.1} | {larger:.1} |{}",
            kilobytes / 1024.0,
            if is_within { String::new() } else { format!(" OVER {most}") }
        );
        is_met &= is_within;
    }
    Ok(is_met)
}

/// CPU seconds per run of the whole process, over enough runs for the clock's ticks not to matter.
fn cpu_seconds(command: &mut Command) -> Result<(f64, String)> {
    let ticks = || -> Result<f64> {
        let stat = fs::read_to_string("/proc/self/stat")?;
        let fields = stat.rsplit(')').next().unwrap_or_default().split_whitespace();
        fields.skip(13).take(2).map(|field| Ok(field.parse::<f64>()?)).sum()
    };
    let (start, mut runs) = (ticks()?, 0.0);
    loop {
        let output = output_of(command)?;
        runs += 1.0;
        let seconds = (ticks()? - start) / 100.0;
        if seconds >= 0.5 {
            return Ok((seconds / runs, output));
        }
    }
}

fn print_races() -> Result<bool> {
    let Some(ibexsolve) = env::var_os("IBEXSOLVE") else {
        println!("\nskipped the comparison: set IBEXSOLVE to the path of ibexsolve");
        return Ok(true);
    };
    println!("\n| model | width | kept | IBEX | CPU s | with JSON | IBEX | ratio | with JSON |");
    let mut is_met = true;
    for (name, width) in RACES {
        let mut ours = Command::new(env!("CARGO_BIN_EXE_boxwise"));
        ours.args(["cover", &path(name), "--threads", "1", "--resolution", &width.to_string()]);
        let (seconds, summary) = cpu_seconds(&mut ours)?;
        let (with_json, _) = cpu_seconds(ours.arg("--json"))?;
        // `-e` bounds the boxes that IBEX does not prove, and `-E` those that it does.
        let mut theirs = Command::new(&ibexsolve);
        theirs.args(["-e", &width.to_string(), "-E", &width.to_string(), "-o"]);
        theirs.args([format!("{}/cover.cov", env!("CARGO_TARGET_TMPDIR")), path(name)]);
        let (their_seconds, their_summary) = cpu_seconds(&mut theirs)?;
        let kinds = ["solution boxes:", "boundary boxes:", "unknown boxes:"];
        // It prints a dash for none.
        let their_boxes: f64 = kinds.iter().flat_map(|kind| number(&their_summary, kind)).sum();
        let lead = their_seconds / seconds;
        println!(
            "| {name} | {width} | {} | {their_boxes} | {seconds:.4} | {with_json:.4} | {their_seconds:.2} | {lead:.0} | {:.0} |",
            number(&summary, "Complete:")?,
            their_seconds / with_json
        );
        is_met &= lead >= LEAD_WANTED;
    }
    Ok(is_met)
}
