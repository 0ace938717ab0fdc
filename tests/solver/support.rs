//! What several of these tests need.

use std::sync::{Mutex, PoisonError};

use boxwise::interval::{F64, Interval, Kernels};
use boxwise::{Method, Model, Solutions, Solver};

/// The type in which results are checked. Without MPFR the checks are weaker, but still valid.
#[cfg(feature = "mpfr")]
pub type Oracle = boxwise::interval::Mp<boxwise::interval::U256>;
#[cfg(not(feature = "mpfr"))]
pub type Oracle = F64;

pub const METHODS: [Method; 4] =
    [Method::Auto, Method::Componentwise, Method::GaussSeidel, Method::Krawczyk];

/// Runs `test` with each set of kernels. The choice holds for the whole process, so tests take
/// turns.
pub fn on_every_kernel(mut test: impl FnMut(Kernels)) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    for kernels in Kernels::available() {
        assert!(kernels.activate());
        println!("on the {kernels} kernels");
        test(kernels);
    }
}

/// Runs `case` on `count` seeds per set of kernels, or `BOXWISE_CASES` times as many, and gives the
/// mean of what it returns. A test bounds that mean, to show that its cases were not idle.
pub fn mean_over_seeds(count: u64, mut case: impl FnMut(&mut Random) -> usize) -> f64 {
    let factor = std::env::var("BOXWISE_CASES").map_or(1, |text| text.parse().expect("a number"));
    let (mut total, mut cases) = (0, 0);
    on_every_kernel(|kernels| {
        for seed in 0..count * factor {
            total += case(&mut Random(seed << 8 | kernels as u64));
            cases += 1;
        }
    });
    total as f64 / f64::from(cases)
}

/// SplitMix64 (Steele, Lea and Flood, 2014), so that every run draws the same numbers.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn between(&mut self, lo: f64, hi: f64) -> f64 {
        (lo + (hi - lo) * (self.bits() >> 11) as f64 / 2f64.powi(53)).min(hi)
    }
}

pub fn exact(decimal: &str) -> Oracle {
    Oracle::from_decimal(&decimal.parse().expect("a decimal"))
}

pub fn lifted(x: &F64) -> Oracle {
    if x.is_empty() { Oracle::empty() } else { Oracle::from_f64s(x.lo(), x.hi()) }
}

/// False only if the point is proved to lie outside `x`.
pub fn holds(x: &[F64], point: &[Oracle]) -> bool {
    x.iter().zip(point).all(|(side, coordinate)| lifted(side).overlaps(coordinate))
}

/// The boxes that together must hold every solution.
pub fn listed(found: &Solutions) -> impl Iterator<Item = &[F64]> {
    let roots = found.roots().iter().map(|root| root.enclosure());
    let undecided = found.undecided().iter().map(|piece| piece.enclosure());
    roots.chain(undecided).chain(found.pending().iter().map(Vec::as_slice))
}

pub fn model(variables: &str, constraints: &str) -> Model {
    let text = format!("Variables {variables}; Constraints {constraints}; end");
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// On one thread, and with a limit, so that a search that would never end fails its test.
pub fn solver(max_boxes: u64) -> Solver {
    Solver::new().threads(1).max_boxes(max_boxes)
}

pub fn solved(solver: &Solver, model: &Model) -> Solutions {
    solver.solve(model, model.domain()).expect("a square system")
}
