//! `curves`: its steps beside those of Kearfott and Kim (2004), its lead over `cover`, its time on
//! two hard models, with stability and on two threads, and its cost for ten times the components.

use boxwise::interval::{F64, Interval};
use boxwise::{Curves, Model, Solver, Status, Stepping};

use crate::cost::{Result, example, measured, timed};

/// Model, and the paper's steps.
const REGULAR: [(&str, &str); 7] = [
    ("ellipsoid-plane", "201"),
    ("brown-2", "128"),
    ("brown-5", "1091"),
    ("watson-2", "318"),
    ("snyder", "2351"),
    ("tunnel-diode", ""),
    ("aircraft", ""),
];
const RESOLUTION: f64 = 1e-5;
const LEAD_WANTED: f64 = 10.0;
const MOST_GROWTH: f64 = 15.0;

fn curves(model: &Model, stepping: Stepping) -> Curves {
    let found = Solver::<F64>::new().threads(1).stepping(stepping).curves(model, model.domain());
    found.ok().filter(|found| found.status() == Status::Complete).expect("the curves are regular")
}

/// Whether the goals are met.
pub fn print() -> Result<bool> {
    println!(
        "\n| model | curves | paper | shape vector | box | parallelotope | boxes | cover | lead |"
    );
    let mut is_met = true;
    for (name, paper) in REGULAR {
        let model = example(name)?;
        let steppings = [Stepping::ShapeVector, Stepping::Box, Stepping::Parallelotope];
        let runs = steppings.map(|stepping| timed(|| curves(&model, stepping)));
        let (default, seconds) = &runs[2];
        print!("| {name} | {} | {paper} |", default.curves().len());
        for (found, seconds) in &runs {
            let steps: usize = found.curves().iter().map(|curve| curve.steps().len()).sum();
            print!(" {steps} in {:.1} ms |", 1e3 * seconds);
        }
        // A search that stops at once leaves the search box pending.
        let solver = Solver::<F64>::new().threads(1);
        let unsearched = solver.clone().max_boxes(0).curves(&model, model.domain())?;
        let widths: Vec<f64> =
            unsearched.pending()[0].iter().map(|side| RESOLUTION * side.width_f64()).collect();
        let (status, slow) =
            timed(|| solver.cover(&model, model.domain(), &widths[..]).map(|cover| cover.status()));
        let note = if status? == Status::Complete { "" } else { ", unfinished" };
        println!(
            " {} | {:.0} ms{note} | {:.0} |",
            default.stats().boxes,
            1e3 * slow,
            slow / seconds
        );
        is_met &= slow >= LEAD_WANTED * seconds;
    }
    print_hard()?;
    print_stability()?;
    is_met &= print_growth()?;
    // Last, since two threads spoil the count of the heap.
    print_threads()?;
    Ok(is_met)
}

fn print_hard() -> Result<()> {
    println!("\n| model | curves | steps | boxes | ms |");
    for name in ["schmitt-trigger", "nose-curves"] {
        let model = example(name)?;
        let (found, seconds) = timed(|| curves(&model, Stepping::Parallelotope));
        let steps: usize = found.curves().iter().map(|curve| curve.steps().len()).sum();
        let (count, boxes) = (found.curves().len(), found.stats().boxes);
        println!("| {name} | {count} | {steps} | {boxes} | {:.0} |", 1e3 * seconds);
    }
    Ok(())
}

fn print_stability() -> Result<()> {
    let (plain, model) = (Solver::<F64>::new().threads(1), example("reactor")?);
    let stable = plain.clone().stability(true);
    let [without, with] =
        [&plain, &stable].map(|solver| timed(|| solver.curves(&model, model.domain())).1);
    println!(
        "\nreactor: {:.1} ms, and {:.2} times that with stability",
        1e3 * without,
        with / without
    );

    let model = example("brusselator")?;
    let start = [[2.0; 50].as_slice(), &[2.5; 50], &[5.0]].concat();
    let (trace, seconds) = timed(|| stable.trace(&model, model.domain(), &start));
    let hopf: Vec<F64> = trace?.curve().hopf().iter().map(|x| x[100]).collect();
    println!("brusselator: Hopf points at b in {hopf:?}, in {seconds:.2} s");
    Ok(())
}

/// By the clock, so it needs an idle machine.
fn print_threads() -> Result<()> {
    let (model, mut least) = (example("many-loops")?, [f64::INFINITY; 2]);
    for threads in [1, 2].repeat(3) {
        let found = Solver::<F64>::new().threads(threads).curves(&model, model.domain())?;
        least[threads - 1] = least[threads - 1].min(found.stats().seconds);
    }
    let [one, two] = least;
    println!(
        "\nmany-loops: {one:.2} s on one thread, {two:.2} s on two, {:.2} times as fast",
        one / two
    );
    Ok(())
}

fn print_growth() -> Result<bool> {
    println!("\n| loops | ms | kB |");
    let mut costs = Vec::new();
    for columns in [10, 100] {
        let text = format!(
            "Variables x in [-1, 2*{columns} - 1]; y in [-1, 19]; Constraints cos(pi*x) + cos(pi*y) = 1;"
        );
        let model: Model = text.parse()?;
        let (found, [seconds, bytes]) = measured(|| curves(&model, Stepping::Parallelotope));
        assert_eq!(found.curves().len(), 10 * columns);
        println!("| {} | {:.1} | {:.0} |", found.curves().len(), 1e3 * seconds, bytes / 1e3);
        costs.push([seconds, bytes]);
    }
    let [time, memory] = [0, 1].map(|cost| costs[1][cost] / costs[0][cost]);
    println!("| growth, at most {MOST_GROWTH} | {time:.1} | {memory:.1} |");
    Ok(time <= MOST_GROWTH && memory <= MOST_GROWTH)
}
