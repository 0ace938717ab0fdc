//! One timed run of a solver, as a whole process, so that reading the model counts too.

use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fmt, io, thread};

use crate::Result;

#[derive(Clone, Copy)]
pub struct Seconds {
    pub cpu: f64,
    pub wall: f64,
}

/// What a search that reached its end says.
#[derive(Clone, Copy)]
pub struct Counts {
    pub solutions: u64,
    pub undecided: u64,
    /// An algebraic solver has none.
    pub boxes: Option<u64>,
}

#[derive(Clone, Copy)]
pub enum Ending {
    Finished(Counts),
    Limit,
    /// A crash or a refusal.
    Failed,
}

#[derive(Clone, Copy)]
pub struct Run {
    pub ending: Ending,
    pub seconds: Seconds,
}

impl Run {
    /// Runs `command`, and lets `read` make sense of what it printed. It is killed after
    /// `patience` seconds, and never counts as longer than `limit`.
    pub fn time(
        command: &mut Command,
        limit: u64,
        patience: u64,
        read: impl FnOnce(&str) -> Option<Ending>,
    ) -> Result<Self> {
        let (cpu_before, start) = (children_cpu_seconds(), Instant::now());
        let mut child = (command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn())
            .map_err(|error| format!("{}: {error}", command.get_program().display()))?;
        let stdout = child.stdout.take().expect("asked for a pipe");
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || sender.send(io::read_to_string(stdout)));
        let output = receiver.recv_timeout(Duration::from_secs(patience));
        if output.is_err() {
            child.kill()?;
        }
        child.wait()?;
        let wall = start.elapsed().as_secs_f64();
        let cpu = children_cpu_seconds().zip(cpu_before).map_or(wall, |(now, then)| now - then);
        let ending = match output {
            Ok(output) => read(&output?).unwrap_or(Ending::Failed),
            Err(_) => Ending::Limit,
        };
        let limit = limit as f64;
        let seconds = match ending {
            Ending::Limit => Seconds { cpu: limit, wall: limit },
            _ => Seconds { cpu: cpu.min(limit), wall: wall.min(limit) },
        };
        Ok(Self { ending, seconds })
    }

    /// A failure in any round stands.
    pub fn or_faster(self, other: Self) -> Self {
        match (self.ending, other.ending) {
            (Ending::Failed, _) => self,
            (_, Ending::Failed) => other,
            _ if other.seconds.cpu < self.seconds.cpu => other,
            _ => self,
        }
    }

    /// The time of a failure says nothing, and neither do two runs that both reach the limit.
    pub fn times_as_long_as(self, other: Self) -> Option<Seconds> {
        let (slow, fast) = (self.seconds, other.seconds);
        match (self.ending, other.ending) {
            (Ending::Failed, _) | (_, Ending::Failed) | (Ending::Limit, Ending::Limit) => None,
            _ => Some(Seconds { cpu: slow.cpu / fast.cpu, wall: slow.wall / fast.wall }),
        }
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.undecided {
            0 => write!(f, "{}", self.solutions),
            undecided => write!(f, "{} + {undecided} undecided", self.solutions),
        }
    }
}

/// The user and system time of all the children that have been waited for.
#[cfg(unix)]
fn children_cpu_seconds() -> Option<f64> {
    // SAFETY: `rusage` is plain integers, so zeros are valid, and the call only writes to it.
    let (status, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), usage)
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64;
    (status == 0).then(|| seconds(usage.ru_utime) + seconds(usage.ru_stime))
}

#[cfg(not(unix))]
fn children_cpu_seconds() -> Option<f64> {
    None
}
