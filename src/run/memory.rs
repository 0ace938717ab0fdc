//! How much memory the results of a search may take. It is counted and not measured, so a stop repeats.

use std::fs;
use std::sync::LazyLock;

use crate::interval::Interval;
use crate::kernel::claims::Claims;

/// Below this, the system is not even asked.
const SMALL: u64 = 8 << 20;
/// What a process is taken to have where the system does not say.
const ASSUMED: u64 = 4 << 30;
/// Per result: its place in a list that doubles, the allocator's header, and a key to sort it by.
const OVERHEAD: usize = 128;

/// The limit on the process's address space, which threads use up too.
pub(super) static ADDRESS_SPACE: LazyLock<Option<u64>> = LazyLock::new(|| {
    let limit = |name| number_after("/proc/self/limits", name);
    limit("Max address space").into_iter().chain(limit("Max data size")).min()
});

static AVAILABLE: LazyLock<u64> = LazyLock::new(|| {
    let installed = number_after("/proc/meminfo", "MemTotal:").map_or(ASSUMED, |kib| kib << 10);
    control_groups().into_iter().chain(*ADDRESS_SPACE).fold(installed, u64::min)
});

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(Option<u64>);

impl Budget {
    pub(super) fn new(bytes: Option<u64>) -> Self {
        Self(bytes)
    }

    pub(crate) fn is_spent_by(self, bytes: u64) -> bool {
        self.0.map_or_else(|| bytes > SMALL && bytes > *AVAILABLE / 2, |most| bytes > most)
    }

    /// About the bytes of so many results with so many sides in all, and of their report.
    pub(crate) fn cost<I: Interval>(results: usize, sides: usize) -> u64 {
        let side = size_of::<I>().max(I::PRECISION as usize / 4);
        (results * OVERHEAD + sides * side * 5 / 2) as u64
    }

    pub(super) fn cost_of<I: Interval>(claims: &Claims<I>, variables: usize) -> u64 {
        Self::cost::<I>(claims.len(), (claims.len() + claims.roots.len()) * variables)
    }
}

/// The limits of the process's control groups and of those above them, in both versions.
fn control_groups() -> Vec<u64> {
    let (groups, mut limits) =
        (fs::read_to_string("/proc/self/cgroup").unwrap_or_default(), vec![]);
    for line in groups.lines() {
        let (root, file, path) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => ("/sys/fs/cgroup", "memory.max", path),
            [_, "memory", path] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", path),
            _ => continue,
        };
        let files = std::path::Path::new(path).ancestors();
        limits.extend(
            files.filter_map(|it| number_after(&format!("{root}{}/{file}", it.display()), "")),
        );
    }
    limits
}

/// The first word after `label` at the start of a line, if that is a number.
fn number_after(file: &str, label: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
