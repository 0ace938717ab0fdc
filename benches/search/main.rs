//! What the search costs, as ratios in one run.
//!
//! ```sh
//! cargo bench --bench search -- kernels             # vector kernels, and the tape
//! cargo bench --bench search -- growth              # 1,000 unknowns against 100
//! cargo bench --bench search -- closures            # a closure, a model and a prepared system
//! cargo bench --bench search -- memory FOLDER       # the peak heap of each model
//! cargo bench --bench search -- threads MODEL...    # two threads against one
//! cargo bench --bench search -- techniques FOLDER   # each technique switched off
//! ```

mod closures;
#[path = "../support/heap.rs"]
mod heap;
mod kernels;
#[path = "../support/mod.rs"]
mod support;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Duration;

use boxwise::{Model, Solutions, Solver, Status, Technique};
use support::least_seconds;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] | ["kernels"] => kernels::run(),
        ["growth"] => growth(),
        ["closures"] => closures::run(),
        ["memory", folder] => memory(folder),
        ["threads", ref models @ ..] => models.iter().try_for_each(|path| threads(path.as_ref())),
        ["techniques", folder] => techniques(folder),
        _ => {
            Err("expected kernels, growth, closures, memory FOLDER, threads MODEL... or techniques FOLDER"
                .into())
        }
    }
}

fn read(path: &Path) -> Result<Model> {
    let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Model::from_bytes(&bytes).map_err(|error| format!("{}:{error}", path.display()).into())
}

fn models_in(folder: &str) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).map_err(|error| format!("{folder}: {error}"))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "bch" || ending == "mbx"));
    paths.sort();
    Ok(paths)
}

fn solve(solver: &Solver, model: &Model) -> Solutions {
    solver.solve(model, model.domain()).expect("a square model")
}

/// A chain of `n` unknowns with a zero beyond each end, whose equations are `link` in `i`.
fn chain(n: usize, range: &str, link: &str) -> Result<Model> {
    let equation = |i: usize| {
        let at = |j: usize| if (1..=n).contains(&j) { format!("x({j})") } else { "0".to_owned() };
        link.replace("left", &at(i - 1)).replace("own", &at(i)).replace("right", &at(i + 1))
            + " = 0;\n"
    };
    let equations: String = (1..=n).map(equation).collect();
    Ok(format!(
        "Constants h = 1/{};\nVariables x[{n}] in {range};\nConstraints\n{equations}end",
        n + 1
    )
    .parse()?)
}

fn growth() -> Result<()> {
    let solver = Solver::new().threads(1);
    println!(
        "| system | roots | 100 unknowns | 1,000 unknowns | ratio | peak heap |\n|---|--:|--:|--:|--:|--:|"
    );
    for (name, range, link) in [
        ("Broyden tridiagonal", "[-100, 100]", "1 - left + (3 - 2*own)*own - 2*right"),
        ("Bratu", "[-1e8, 20]", "h^2*exp(own) + left - 2*own + right"),
    ] {
        let (small, large) = (chain(100, range, link)?, chain(1000, range, link)?);
        let (found, bytes) = heap::peak(|| solve(&solver, &large));
        assert_eq!(found.status(), Status::Complete);
        let [short, long] = least_seconds(
            3,
            [&mut || drop(solve(&solver, &small)), &mut || drop(solve(&solver, &large))],
        );
        let (roots, ratio, megabytes) = (found.roots().len(), long / short, bytes / 1e6);
        println!(
            "| {name} | {roots} | {short:.3} s | {long:.3} s | {ratio:.0} | {megabytes:.1} MB |"
        );
    }
    Ok(())
}

fn memory(folder: &str) -> Result<()> {
    for path in models_in(folder)? {
        let (found, bytes) =
            heap::peak(|| read(&path).map(|model| solve(&Solver::new().threads(1), &model)));
        println!("{:7.2} MB {:8} boxes  {}", bytes / 1e6, found?.stats().boxes, path.display());
    }
    Ok(())
}

fn threads(path: &Path) -> Result<()> {
    let (model, [one, two]) = (read(path)?, [1, 2].map(|threads| Solver::new().threads(threads)));
    let [one, two] =
        least_seconds(3, [&mut || drop(solve(&one, &model)), &mut || drop(solve(&two, &model))]);
    println!(
        "{one:.2} s on one thread, {two:.2} s on two: {:.2} times  {}",
        one / two,
        path.display()
    );
    Ok(())
}

/// A run without a technique is stopped at this many times the default's time, and counts as that.
const PATIENCE: f64 = 10.0;

fn techniques(folder: &str) -> Result<()> {
    use Technique::*;
    let all = [
        Shaving,
        Relaxation,
        Smear,
        Factoring,
        Elimination,
        Blocks,
        EarlyProofs,
        Rationing,
        Simplifying,
        Symmetry,
        Census,
        Charts,
        Cases,
        Descartes,
        LocalSolves,
    ];
    let mut ratios = all.map(|_| Vec::new());
    for path in models_in(folder)? {
        let (model, solver) = (read(&path)?, Solver::new().threads(1));
        let [first] = least_seconds(1, [&mut || drop(solve(&solver, &model))]);
        let rounds = if first < 0.03 { 5 } else { 1 };
        let [full] = least_seconds(rounds + 1, [&mut || drop(solve(&solver, &model))]);
        for (technique, ratios) in all.into_iter().zip(&mut ratios) {
            let lesser =
                solver.clone().without(technique).timeout(Duration::from_secs_f64(PATIENCE * full));
            let [seconds] = least_seconds(rounds, [&mut || drop(solve(&lesser, &model))]);
            ratios.push((
                (seconds / full).min(PATIENCE),
                path.file_stem().unwrap_or_default().to_owned(),
            ));
        }
    }
    println!("| switched off | time, geometric mean | at worst |\n|---|--:|---|");
    for (technique, ratios) in all.iter().zip(ratios) {
        let mean =
            (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let (worst, name) = ratios.iter().max_by(|a, b| a.0.total_cmp(&b.0)).ok_or("no models")?;
        println!("| {technique:?} | {mean:.2} | {worst:.1} ({}) |", name.display());
    }
    Ok(())
}
