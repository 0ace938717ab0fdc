//! Ctrl-C and SIGTERM end the search, and not the process.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use boxwise::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::console;

/// Whether there is nothing left to lose.
static IS_SAVED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The handle that the signals cancel. Until it is first asked for, they end the process.
pub fn cancel() -> &'static Cancel {
    static CANCEL: LazyLock<Cancel> = LazyLock::new(|| {
        let is_cancelled = Arc::default();
        if let Err(error) = catch(&is_cancelled) {
            console::note(format_args!("warning: an interrupt will give no report: {error}"));
        }
        is_cancelled.into()
    });
    &CANCEL
}

/// From now on the signals end the process again, which a full pipe may be holding up.
pub fn release() {
    IS_SAVED.store(true, Ordering::SeqCst);
}

fn catch(is_cancelled: &Arc<AtomicBool>) -> io::Result<()> {
    // A person who presses Ctrl-C twice means it. Programs such as `timeout` just signal twice.
    if io::stderr().is_terminal() {
        flag::register_conditional_default(SIGINT, is_cancelled.clone())?;
    }
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, IS_SAVED.clone())?;
        flag::register(signal, is_cancelled.clone())?;
    }
    Ok(())
}
