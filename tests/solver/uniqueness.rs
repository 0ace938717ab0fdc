//! Equations whose slope from a point is regular on a box that holds several roots.

use boxwise::interval::{F64, Interval};
use boxwise::prove::{is_only_root, isolate};

use crate::support::{METHODS, mean_over_seeds, model, solved, solver};

/// `(x - c)·(1 + a·sin(kx)) = b`. From `c`, the slope is the second factor, which is positive.
struct Ripple {
    model: boxwise::Model,
    domain: F64,
    /// Each holds a root.
    cells: Vec<F64>,
}

fn ripple(random: &mut crate::support::Random) -> Ripple {
    let (a, k) = (random.pick(&[0.1, 0.2, 0.3]), 60.0 + random.below(100) as f64);
    let (b, c) = (random.pick(&[0.5, 0.75, 1.0]), random.pick(&[-1.0, 0.0, 0.5]));
    let domain = F64::new(c - 2.0, c + 2.0);
    let variables = format!("x in [{}, {}]", domain.lo(), domain.hi());
    let model = model(&variables, &format!("(x - ({c}))*(1 + {a}*sin({k}*x)) = {b}"));
    let value = |x: f64| (x - c) * (1.0 + a * (k * x).sin()) - b;
    let mark = |index: u32| c + f64::from(index) / 4096.0;
    let cells = (0..8192).map(|index| F64::new(mark(index), mark(index + 1)));
    let cells = cells.filter(|cell| value(cell.lo()) * value(cell.hi()) < -1e-14).collect();
    Ripple { model, domain, cells }
}

impl Ripple {
    fn roots_in(&self, x: &[F64]) -> usize {
        self.cells.iter().filter(|cell| cell.is_subset(&x[0])).count()
    }
}

#[test]
fn a_regular_slope_hides_no_root_from_the_search() {
    let roots = mean_over_seeds(10, |random| {
        let ripple = ripple(random);
        for method in METHODS {
            let found = solved(&solver(10_000).method(method), &ripple.model);
            for cell in &ripple.cells {
                let is_proved = found.roots().iter().any(|root| root.enclosure()[0].overlaps(cell));
                assert!(is_proved, "{method:?} misses {cell:?}");
            }
            assert!(found.roots().iter().all(|root| ripple.roots_in(root.unique_in()) <= 1));
        }
        ripple.cells.len()
    });
    assert!(roots > 3.0, "{roots} roots per equation");
}

#[test]
fn a_regular_slope_proves_no_uniqueness() {
    let refusals = mean_over_seeds(10, |random| {
        let ripple = ripple(random);
        let (tape, region) = (ripple.model.compile().unwrap(), [ripple.domain]);
        let isolated = isolate(&tape, &region).unwrap();
        assert!(isolated.is_none_or(|root| ripple.roots_in(root.unique_in()) <= 1));
        let refuse = |cell: &F64| {
            assert!(!is_only_root(&tape, &[*cell], &region).unwrap(), "{cell:?}");
            1
        };
        ripple.cells.iter().filter(|_| ripple.cells.len() > 1).map(refuse).sum()
    });
    assert!(refusals > 3.0, "{refusals} regions per equation");
}
