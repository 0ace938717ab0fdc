//! The threads that help a search. They are its own, so a callback may use any pool, and a forked
//! process loses none.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

use super::limits::Limits;
use super::memory::ADDRESS_SPACE;
use crate::interval::check_environment;

/// The address space of a thread's stack and of the arena that glibc reserves for it, four times over
/// to leave room for results.
const ROOM_PER_THREAD: u64 = 4 * (66 << 20);
/// More threads than any machine has cores only exhaust its memory.
const MOST_THREADS: usize = 1024;

/// The helpers of all searches.
static HELPERS: AtomicUsize = AtomicUsize::new(0);

/// How many threads may join the caller, if the setting is `threads`. By default, searches that run
/// side by side share the cores.
pub(crate) fn helpers(threads: usize) -> usize {
    static CORES: LazyLock<usize> = LazyLock::new(|| {
        let set = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
        set.filter(|&count| count > 0)
            .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
    });
    let is_in_pool = rayon_core::current_thread_index().is_some();
    let wanted = match threads {
        0 if is_in_pool => rayon_core::current_num_threads(),
        0 => *CORES,
        _ => threads,
    };
    let taken = if threads == 0 { HELPERS.load(Ordering::Relaxed) } else { 0 };
    let room = ADDRESS_SPACE.map_or(u64::MAX, |bytes| bytes / ROOM_PER_THREAD);
    (wanted.min(MOST_THREADS) - 1).saturating_sub(taken).min(room.try_into().unwrap_or(usize::MAX))
}

/// Whether a thread could be started for `work`.
pub(crate) fn try_spawn<'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() + Send + 'scope,
) -> bool {
    struct Counted;

    impl Drop for Counted {
        fn drop(&mut self) {
            HELPERS.fetch_sub(1, Ordering::Relaxed);
        }
    }

    HELPERS.fetch_add(1, Ordering::Relaxed);
    let counted = Counted;
    let work = move || {
        let _counted = counted;
        work();
    };
    thread::Builder::new().name("boxwise".to_owned()).spawn_scoped(scope, work).is_ok()
}

/// What `work` gives on this thread and on each helper that the setting allows, up to `most` threads.
/// `None` if the alarm rings first, or if a thread's arithmetic is unsound.
pub(crate) fn on_each<R: Send>(
    limits: &Limits,
    most: usize,
    work: impl Fn() -> R + Sync,
) -> Option<Vec<R>> {
    let results = Mutex::new(Vec::new());
    let work = || {
        let result = limits.alarm.guard(&work).ok().filter(|_| check_environment().is_ok());
        lock(&results).push(result);
    };
    thread::scope(|scope| {
        let wanted = if most > 1 { helpers(limits.threads).min(most - 1) } else { 0 };
        (0..wanted).all(|_| try_spawn(scope, work));
        work();
    });
    lock(&results).drain(..).collect()
}

/// A panic on another thread is passed on by the scope, so poison adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
