//! The work of the default method, which guards its speed without a clock. The counts are those of
//! the portable kernels, which every machine has. After a change that is meant to move them, check
//! it with the benchmarks and write the new ones here.

use crate::run::{command, finish};

const COUNTS: [&str; 5] =
    ["boxes", "function_evaluations", "jacobian_evaluations", "shaving_steps", "relaxation_steps"];

const BRATU: &str = "Variables x[30] in [-1e8, 20]; Constraints
    exp(x(1))/961 - 2*x(1) + x(2) = 0;
    for i = 2:29; exp(x(i))/961 + x(i-1) - 2*x(i) + x(i+1) = 0; end
    exp(x(30))/961 + x(29) - 2*x(30) = 0;";

fn counts(model: &str) -> [u64; 5] {
    let mut solve = command(&["solve", "-", "--json"]);
    let report = finish(solve.env("BOXWISE_SIMD", "portable"), model).report(0);
    COUNTS.map(|name| report["stats"][name].as_u64().unwrap())
}

fn example(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/models/roots");
    std::fs::read_to_string(format!("{folder}/{name}.mbx")).unwrap()
}

#[test]
fn the_counts_are_as_recorded() {
    let recorded = [
        ("robot", [31, 590, 5388, 202, 79]),
        ("kinematics-wide", [31, 1634, 21328, 362, 107]),
        ("economics-5", [17, 145, 925, 40, 19]),
        ("feigenbaum-5", [23, 345, 2075, 25, 15]),
        ("propane", [1, 40, 200, 10, 3]),
        ("sines-2", [9, 44, 104, 0, 0]),
        ("brown-4", [5, 100, 432, 22, 10]),
    ];
    assert_eq!(recorded.map(|(name, _)| (name, counts(&example(name)))), recorded);
}

#[test]
fn the_counts_of_a_long_chain_are_as_recorded() {
    assert_eq!(counts(BRATU), [5, 570, 18900, 139, 9]);
}
