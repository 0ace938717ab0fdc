//! What precision and dynamic dimensions cost, as ratios in one run on one thread.

use std::hint::black_box;
use std::time::Instant;
use std::{fs, path::Path};

use boxwise::ask::Solve;
use boxwise::interval::{DoubleDouble, Elementary, F64, Mp, U256, U1024};
use boxwise::{DynSystem, Model, Real, Run, Solutions, Solver, Status, System};

fn solver<I: Elementary>() -> Solver<I> {
    Solver::new().threads(1)
}

fn solve<I: Elementary>(model: &Model) -> Solutions<I> {
    solver().solve(model, model.domain()).unwrap()
}

/// With the precision free to rise.
fn climb(model: &Model) -> Status {
    Run::new(model, Solve).threads(1).finish().unwrap().status()
}

/// The least seconds of each, over rounds that take turns for about `budget` seconds.
fn race<const N: usize>(budget: f64, runners: [&dyn Fn() -> Status; N]) -> [f64; N] {
    let (mut least, begin) = ([f64::INFINITY; N], Instant::now());
    while least[0].is_infinite() || begin.elapsed().as_secs_f64() < budget {
        for (runner, least) in runners.iter().zip(&mut least) {
            let start = Instant::now();
            assert_eq!(black_box(runner()), Status::Complete);
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    least
}

/// Broyden's tridiagonal system.
struct Broyden<const N: usize>;

impl<const N: usize> System<N, N> for Broyden<N> {
    fn eval<T: Real>(&self, x: [T; N]) -> [T; N] {
        std::array::from_fn(|i| broyden(&x, i))
    }
}

struct DynBroyden(usize);

impl DynSystem for DynBroyden {
    fn variables(&self) -> usize {
        self.0
    }

    fn eval<T: Real>(&self, x: &[T]) -> Vec<T> {
        (0..self.0).map(|i| broyden(x, i)).collect()
    }
}

fn broyden<T: Real>(x: &[T], i: usize) -> T {
    let at = |j: usize| x.get(j).copied().unwrap_or_else(|| T::from(0));
    x[i] * 3 - x[i].sqr() * 2 - at(i.wrapping_sub(1)) - at(i + 1) * 2 + 1
}

fn dimensions<const N: usize>() {
    let domain = [[-10.0, 10.0]; N];
    let fixed = || solver::<F64>().solve(&Broyden::<N>, domain).unwrap().status();
    let dynamic = || solver::<F64>().solve(&DynBroyden(N), domain).unwrap().status();
    let [fixed, dynamic] = race(1.0, [&fixed, &dynamic]);
    println!("{N} unknowns: fixed {:.0} µs, dynamic/fixed {:.2}", fixed * 1e6, dynamic / fixed);
}

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/models/roots");
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "mbx"));
    paths.sort();

    println!(
        "{:24} {:>9} {:>8} {:>8} {:>8} {:>9}",
        "model", "f64, ms", "rising", "106 bits", "256 bits", "1024 bits"
    );
    let mut rows = Vec::new();
    for path in paths {
        let model = Model::from_bytes(&fs::read(&path).unwrap()).unwrap();
        let name = path.file_stem().unwrap().to_string_lossy();
        if solve::<F64>(&model).status() != Status::Complete {
            println!("{name:24} f64 is not enough");
            continue;
        }
        let [float, climbing] = race(0.3, [&|| solve::<F64>(&model).status(), &|| climb(&model)]);
        let [middle, high] = race(
            0.3,
            [&|| solve::<Mp<U256>>(&model).status(), &|| solve::<Mp<U1024>>(&model).status()],
        );
        let [double] = race(0.1, [&|| solve::<DoubleDouble>(&model).status()]);
        let row @ [a, b, c, d] = [climbing, double, middle, high].map(|seconds| seconds / float);
        println!("{name:24} {:9.3} {a:8.2} {b:8.1} {c:8.0} {d:9.0}", float * 1e3);
        rows.push(row);
    }
    let mean =
        |k: usize| (rows.iter().map(|row| row[k].ln()).sum::<f64>() / rows.len() as f64).exp();
    let [a, b, c, d] = [0, 1, 2, 3].map(mean);
    println!("{:34} {a:8.2} {b:8.1} {c:8.0} {d:9.0}\n", "geometric mean");

    dimensions::<3>();
    dimensions::<8>();
}
