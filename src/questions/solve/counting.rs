//! Finding every complex root of a polynomial system, for the kernel to count.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::algebra::eliminate::Projection;
use crate::guess::homotopy::{Caution, Homotopy, collisions};
use crate::kernel::census::{Census, ComplexSystem};
use crate::run::Limits;
use crate::run::threads::on_each;

/// More roots would fill the memory.
const MOST_PATHS: usize = 1 << 18;
/// A thread is worth its start for this many nanoseconds of work.
const WORK_PER_THREAD: f64 = 1e6;

/// A census that is yet to be taken.
pub(super) struct Count<'a> {
    projection: &'a Projection<'a>,
    /// `None` for one variable.
    homotopy: Option<Homotopy>,
}

impl<'a> Count<'a> {
    /// `None` if it cannot succeed.
    pub(super) fn new(projection: &'a Projection<'a>) -> Option<Self> {
        (projection.bound() <= MOST_PATHS).then_some(())?;
        let homotopy = match projection.variables() {
            [_] => None,
            _ => Some(Homotopy::new(&projection.in_floats(), projection.degrees())?),
        };
        Some(Self { projection, homotopy })
    }

    /// In about nanoseconds.
    pub(super) fn work(&self) -> f64 {
        match &self.homotopy {
            Some(homotopy) => self.projection.bound() as f64 * homotopy.work(),
            None => 20.0 * f64::from(self.projection.degrees()[0]).powi(3),
        }
    }

    /// `None` if there are fewer regular roots than the degrees allow, which the first paths mostly show.
    pub(super) fn take(&self, limits: &Limits) -> Option<Census> {
        let Some(homotopy) = &self.homotopy else {
            return limits.alarm.guard(|| Census::on_a_line(self.projection)).ok()?;
        };
        let threads = |tasks: usize| (tasks as f64 * homotopy.work() / WORK_PER_THREAD) as usize;
        let (mut ends, mut paths) =
            (vec![Vec::new(); self.projection.bound()], Vec::from_iter(0..self.projection.bound()));
        for caution in Caution::RISING {
            let tasks = Tasks::new(&paths);
            let follow = || tasks.or_drop(homotopy.follow(&mut || tasks.next().copied(), caution));
            for found in on_each(limits, threads(paths.len()), follow)? {
                found?.into_iter().for_each(|(path, end)| ends[path] = end);
            }
            paths = collisions(&ends);
            if paths.is_empty() {
                break;
            }
        }
        ends.retain(|end| !is_conjugate(end));
        let system = limits.alarm.guard(|| ComplexSystem::new(self.projection)).ok()??;
        let tasks = Tasks::new(&ends);
        let prove = || {
            let mut prover = system.prover();
            tasks.or_drop(std::iter::from_fn(|| tasks.next()).map(|end| prover(end)).collect())
        };
        let roots: Option<Vec<Vec<_>>> =
            on_each(limits, threads(ends.len()), prove)?.into_iter().collect();
        system.census(roots?.into_iter().flatten().collect())
    }
}

/// True for one of two conjugate roots, unless they are nearly real.
fn is_conjugate(end: &[f64]) -> bool {
    let size = end.iter().fold(1.0, |most, part| part.abs().max(most));
    let imaginary = end.iter().skip(1).step_by(2).zip(2..);
    imaginary.map(|(part, k)| part * f64::from(k).sqrt()).sum::<f64>() < -1e-11 * size
}

/// A list that several threads take from.
struct Tasks<'a, T>(&'a [T], AtomicUsize);

impl<'a, T> Tasks<'a, T> {
    fn new(list: &'a [T]) -> Self {
        Self(list, AtomicUsize::new(0))
    }

    fn next(&self) -> Option<&'a T> {
        self.0.get(self.1.fetch_add(1, Ordering::Relaxed))
    }

    /// One failure makes the rest needless.
    fn or_drop<R>(&self, result: Option<R>) -> Option<R> {
        self.1.fetch_add(if result.is_none() { self.0.len() } else { 0 }, Ordering::Relaxed);
        result
    }
}
