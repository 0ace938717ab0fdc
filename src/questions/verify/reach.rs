//! Which boxes around a proved root to test for other roots. Any choice would be sound.

use crate::function::Function;
use crate::interval::{Interval, boxes};
use crate::kernel::lone_root::LoneRoot;
use crate::kernel::problem::Problem;
use crate::kernel::prove::{Anchor, Radii};
use crate::kernel::root::Root;
use crate::questions::attempt::RADII;

/// A search for a radius ends when its bracket is this tight.
const CLOSE: f64 = 1.01;
/// Coordinates that differ by more than this factor are also tried with a scaling of their own.
const ILL_SCALED: f64 = 100.0;

/// How far a root is proved to be alone.
pub(super) struct Reach<I> {
    pub(super) root: Root<I>,
    /// For a scaling of ones. They hold within the search box.
    pub(super) radii: Option<Radii<I>>,
    /// How many boxes were tested.
    pub(super) trials: u64,
}

/// Grows the region around the root, within the search box.
pub(super) fn reach<I: Interval, F: Function<I>>(
    problem: Problem<'_, I, F>,
    lone: &LoneRoot<'_, I, F>,
) -> Reach<I> {
    let (root, mut limit) = (lone.root().enclosure(), problem.search_box().to_vec());
    boxes::include(&mut limit, lone.root().unique_in());
    let mut best = Reach { root: lone.root().clone(), radii: None, trials: 0 };
    let size = |side: &I| if side.contains_zero() { 1.0 } else { side.mag_f64() };
    let sizes: Vec<f64> = root.iter().map(size).collect();
    let mut scalings = vec![vec![1.0; root.len()]];
    let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
    if sizes.iter().any(|&size| size > ILL_SCALED * least) {
        scalings.push(sizes);
    }
    for (index, scaling) in scalings.iter().enumerate() {
        let scaling = scaling.iter().map(|&scale| I::from_f64(scale).mid()).collect();
        let cubes = Cubes { root, scaling, limit: &limit };
        let (radius, radii) = cubes.by_second_order(problem.function(), lone, &mut best);
        cubes.by_slopes(lone, radius, &mut best);
        if index == 0 {
            best.radii = radii;
        }
    }
    best
}

impl<I: Interval> Reach<I> {
    /// Keeps the larger of two regions that are each proved. Their hull is not.
    fn offer(&mut self, root: Root<I>) {
        let size = |x: &[I]| x.iter().map(|x| x.width_f64().clamp(1e-320, 1e300).ln()).sum::<f64>();
        if size(root.unique_in()) > size(self.root.unique_in()) {
            self.root = root;
        }
    }
}

/// The boxes `root ± radius·scaling`, within a limit.
struct Cubes<'a, I> {
    root: &'a [I],
    scaling: Vec<I>,
    limit: &'a [I],
}

impl<I: Interval> Cubes<'_, I> {
    fn cube(&self, radius: f64) -> Vec<I> {
        let ball = boxes::ball::<I>(radius);
        let sides = self.root.iter().zip(&self.scaling).zip(self.limit);
        sides.map(|((x, scale), limit)| x.plus(&ball.times(scale)).intersect(limit)).collect()
    }

    /// The radii below and above which the cube hardly changes.
    fn bracket(&self) -> [f64; 2] {
        let widest = |x: &[I]| {
            let widths = x.iter().zip(&self.scaling).map(|(x, v)| x.width_f64() / v.mid_f64());
            widths.fold(0.0, f64::max).clamp(RADII[0], RADII[1])
        };
        [widest(self.root), widest(self.limit)]
    }

    /// A larger cube has coarser bounds and so a smaller exclusion radius; the best cube is where
    /// the two radii meet. Gives the radius reached, and the radii that prove it.
    fn by_second_order<F: Function<I>>(
        &self,
        function: &F,
        lone: &LoneRoot<'_, I, F>,
        best: &mut Reach<I>,
    ) -> (f64, Option<Radii<I>>) {
        let ([mut lo, mut hi], mut proved) = (self.bracket(), None);
        let unknowns: Vec<usize> = (0..self.root.len()).collect();
        let Some(anchor) = Anchor::new(function, self.root, &self.scaling, &unknowns) else {
            return (lo, None);
        };
        let mut radius = f64::INFINITY;
        while radius.is_infinite() || hi > CLOSE * lo {
            best.trials += 1;
            match lone.alone_within(&anchor, &self.cube(radius)) {
                Some((root, radii)) => {
                    let exclusion = radii.exclusion().mag_f64();
                    hi = hi.min(exclusion.max(radius));
                    if exclusion.min(radius) > lo {
                        lo = exclusion.min(radius);
                        let in_cube = I::from_f64(radius).lower();
                        proved =
                            Some(if radius.is_finite() { radii.at_most(&in_cube) } else { radii });
                    }
                    best.offer(root);
                }
                None => hi = hi.min(radius),
            }
            radius = lo.min(hi).sqrt() * hi.sqrt();
        }
        (lo, proved)
    }

    /// First-order slopes need no smoothness, and now and then reach further than the radius `lo`.
    fn by_slopes<F: Function<I>>(
        &self,
        lone: &LoneRoot<'_, I, F>,
        mut lo: f64,
        best: &mut Reach<I>,
    ) {
        let mut hi = self.bracket()[1];
        let mut is_alone = |radius: f64| {
            best.trials += 1;
            lone.alone_in(&self.cube(radius)).map(|root| best.offer(root)).is_some()
        };
        if lo >= hi || is_alone(f64::INFINITY) || !is_alone(CLOSE * lo) {
            return;
        }
        while hi > CLOSE * lo {
            let radius = lo.sqrt() * hi.sqrt();
            *(if is_alone(radius) { &mut lo } else { &mut hi }) = radius;
        }
    }
}
