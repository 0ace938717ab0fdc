//! `trace`: its steps beside those of Kearfott and Xing (1994), its time over that of a plain
//! continuation, and how its cost grows with a sparse system.

use boxwise::interval::{F64, Interval};
use boxwise::{Model, Solver, Status, Stepping, Trace};
use nalgebra::{DMatrix, DVector};

use crate::cost::{Result, example, measured, timed};
use crate::plain;

type Floats = fn(&[f64], &mut DVector<f64>, &mut DMatrix<f64>);

/// Model, the paper's steps, and the equations in floats.
const PAPER: [(&str, usize, Floats); 9] = [
    ("brown-2", 119, brown),
    ("brown-5", 403, brown),
    ("brown-10", 163, brown),
    ("brown-15", 332, brown),
    ("brown-20", 498, brown),
    ("watson-2", 110, watson),
    ("watson-5", 39_896, watson),
    ("bratu-10", 252, bratu),
    ("bratu-60", 504, bratu),
];
const PAPER_STEP: f64 = 0.02;
const MOST_GROWTH: f64 = 200.0;

fn brown(x: &[f64], f: &mut DVector<f64>, jacobian: &mut DMatrix<f64>) {
    let (n, t) = (x.len() - 1, x[x.len() - 1]);
    let (excess, product) =
        (x[..n].iter().sum::<f64>() - n as f64 - 1.0, x[..n].iter().product::<f64>());
    for i in 0..n - 1 {
        f[i] = x[i] + t * excess;
        jacobian.row_mut(i).fill(t);
        (jacobian[(i, i)], jacobian[(i, n)]) = (1.0 + t, excess);
    }
    f[n - 1] = (1.0 - t) * x[n - 1] + t * (product - 1.0);
    for j in 0..n {
        jacobian[(n - 1, j)] = t * x[..j].iter().chain(&x[j + 1..n]).product::<f64>();
    }
    jacobian[(n - 1, n - 1)] += 1.0 - t;
    jacobian[(n - 1, n)] = product - 1.0 - x[n - 1];
}

fn watson(x: &[f64], f: &mut DVector<f64>, jacobian: &mut DMatrix<f64>) {
    let (n, t) = (x.len() - 1, x[x.len() - 1]);
    let sum: f64 = x[..n].iter().sum();
    for i in 0..n {
        let k = (i + 1) as f64;
        let (sine, cosine) = (k * sum).sin_cos();
        let power = cosine.exp();
        f[i] = x[i] - t * power;
        jacobian.row_mut(i).fill(t * power * sine * k);
        jacobian[(i, i)] += 1.0;
        jacobian[(i, n)] = -power;
    }
}

fn bratu(x: &[f64], f: &mut DVector<f64>, jacobian: &mut DMatrix<f64>) {
    let (n, lambda) = (x.len() - 1, x[x.len() - 1]);
    (f[0], jacobian[(0, 0)]) = (x[0], 1.0);
    for i in 1..n - 1 {
        let source = x[i].exp() / ((n - 1) * (n - 1)) as f64;
        f[i] = x[i - 1] - 2.0 * x[i] + x[i + 1] + lambda * source;
        (jacobian[(i, i - 1)], jacobian[(i, i + 1)]) = (1.0, 1.0);
        (jacobian[(i, i)], jacobian[(i, n)]) = (lambda * source - 2.0, source);
    }
    f[n - 1] = x[n - 1] - x[n - 2];
    (jacobian[(n - 1, n - 2)], jacobian[(n - 1, n - 1)]) = (-1.0, 1.0);
}

fn from_origin(model: &Model, stepping: Stepping, max_step: f64) -> Trace {
    let solver = Solver::<F64>::new().stepping(stepping).max_step(max_step);
    let trace = solver.trace(model, model.domain(), &vec![0.0; model.variables().len()]);
    trace.ok().filter(|trace| trace.status() == Status::Complete).expect("the curve is regular")
}

/// Whether the goals are met.
pub fn print() -> Result<bool> {
    let is_within = print_steps()?;
    print_prices()?;
    Ok(print_growth()? && is_within)
}

fn print_steps() -> Result<bool> {
    println!(
        "| curve | paper | shape vector, box: at most {PAPER_STEP} | | shape vector | box | parallelotope |"
    );
    let mut is_within = true;
    for (name, paper, _) in PAPER {
        let model = example(name)?;
        print!("| {name} | {paper} |");
        for (stepping, max_step) in [
            (Stepping::ShapeVector, PAPER_STEP),
            (Stepping::Box, PAPER_STEP),
            (Stepping::ShapeVector, f64::INFINITY),
            (Stepping::Box, f64::INFINITY),
            (Stepping::Parallelotope, f64::INFINITY),
        ] {
            let (trace, seconds) = timed(|| from_origin(&model, stepping, max_step));
            let steps = trace.curve().steps().len();
            print!(" {steps} in {:.1} ms |", 1e3 * seconds);
            is_within &= max_step > PAPER_STEP || name.starts_with("bratu") || steps <= 2 * paper;
        }
        println!();
    }
    Ok(is_within)
}

fn print_prices() -> Result<()> {
    println!("\n| curve | price of proof, steps at most {PAPER_STEP} | with free steps |");
    for (name, _, floats) in PAPER {
        let model = example(name)?;
        print!("| {name} |");
        for max_step in [PAPER_STEP, f64::INFINITY] {
            let (trace, proved) = timed(|| from_origin(&model, Stepping::Parallelotope, max_step));
            let end: Vec<f64> =
                trace.curve().ends()[1].enclosure().iter().map(F64::mid_f64).collect();
            let (last, start) = (end.len() - 1, vec![0.0; end.len()]);
            let leaver = if name.starts_with("bratu") { last - 1 } else { last };
            let inside = |x: &[f64]| x[leaver] < end[leaver] && x[last] > -1e-9;
            let (points, plain) = timed(|| plain::follow(&floats, &start, max_step, &inside));
            let [.., before, after] = &points[..] else { return Err("no plain step".into()) };
            let arrives =
                (after - DVector::from_row_slice(&end)).amax() <= 1.5 * (after - before).amax();
            print!(
                " {:.1}{} |",
                proved / plain,
                if arrives { "" } else { ", but the plain one went astray" }
            );
        }
        println!();
    }
    Ok(())
}

fn print_growth() -> Result<bool> {
    println!("\n| curve | steps | ms | kB |");
    let mut costs = Vec::new();
    for name in ["bratu-60", "bratu-600"] {
        let model = example(name)?;
        let (trace, [seconds, bytes]) =
            measured(|| from_origin(&model, Stepping::Parallelotope, f64::INFINITY));
        println!(
            "| {name} | {} | {:.1} | {:.0} |",
            trace.curve().steps().len(),
            1e3 * seconds,
            bytes / 1e3
        );
        costs.push([seconds, bytes]);
    }
    let [time, memory] = [0, 1].map(|cost| costs[1][cost] / costs[0][cost]);
    println!("| growth, at most {MOST_GROWTH} | | {time:.0} | {memory:.0} |");
    Ok(time <= MOST_GROWTH && memory <= MOST_GROWTH)
}
