//! Prints the table of docs/componentwise.md: our counts on the systems of Herbort and Ratz (1997),
//! beside theirs. Run it with `cargo run --release --example herbort_ratz`.

use std::error::Error;
use std::fs::File;

use boxwise::{Method, Model, Solver};

/// Each system's example number, model, and counts in the paper's column Ncmp(n+): bisections,
/// componentwise steps, Gauss-Seidel steps, function evaluations and Jacobian evaluations.
const PAPER: [(&str, &str, [u64; 5]); 23] = [
    ("7.1", "circle-parabola-1e8", [21, 29, 27, 225, 276]),
    ("7.1", "circle-parabola-1e16", [43, 53, 49, 407, 494]),
    ("7.2", "feigenbaum-3", [55, 105, 71, 1142, 1353]),
    ("7.2", "feigenbaum-5", [179, 339, 166, 5554, 7966]),
    ("7.3", "brown-3", [51, 94, 73, 1315, 1541]),
    ("7.3", "brown-4", [196, 358, 307, 8289, 10864]),
    ("7.4", "boundary-value-5", [0, 3, 3, 74, 139]),
    ("7.4", "boundary-value-10", [0, 3, 3, 154, 484]),
    ("7.5", "powell-centred", [71, 67, 60, 1221, 1776]),
    ("7.5", "powell-shifted", [99, 44, 3, 984, 592]),
    ("7.6", "moore-jones-positive", [0, 3, 2, 160, 430]),
    ("7.6", "moore-jones-wide", [0, 3, 3, 163, 540]),
    ("7.7", "sines-2", [15, 27, 19, 225, 202]),
    ("7.8", "parabola-cosine", [9, 20, 18, 160, 174]),
    ("7.9", "sines-3", [6, 12, 9, 142, 213]),
    ("7.10", "robot", [68, 125, 110, 4849, 10675]),
    ("7.11", "kinematics-positive", [149, 281, 253, 17595, 49419]),
    ("7.11", "kinematics-wide", [904, 1689, 1453, 101420, 287835]),
    ("7.12", "combustion", [49, 77, 67, 1323, 2133]),
    ("7.13", "propane", [5997, 10927, 7859, 275124, 400313]),
    ("7.14", "economics-4", [84, 133, 89, 2360, 3330]),
    ("7.14", "economics-4-shifted", [91, 142, 92, 2230, 3489]),
    ("7.14", "economics-5", [307, 511, 339, 11840, 19202]),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("| example | model | roots | Bisect | Ncmp | GS | FcEv | JcEv |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for (example, name, paper) in PAPER {
        let path = format!("{}/examples/models/roots/{name}.mbx", env!("CARGO_MANIFEST_DIR"));
        let model = Model::read(File::open(path)?)?;
        let solve = |method| <Solver>::new().method(method).solve(&model, model.domain());
        let runs = [solve(Method::Componentwise)?, solve(Method::Auto)?];
        let roots = runs[0].roots().len();
        if roots != runs[1].roots().len() {
            return Err(format!("the methods prove different numbers of roots of {name}").into());
        }
        let [componentwise, default] = runs.each_ref().map(|found| {
            let stats = found.stats();
            [
                stats.bisections,
                stats.componentwise_steps,
                stats.gauss_seidel_steps + stats.verification_steps,
                stats.function_evaluations,
                stats.jacobian_evaluations,
            ]
        });
        print!("| {example} | {name} | {roots} |");
        for column in 0..paper.len() {
            print!(" {} / {} / {} |", paper[column], componentwise[column], default[column]);
        }
        println!();
    }
    Ok(())
}

// Added to run it as a test.
test_main!();
