//! `--resume`, and the checkpoints of `--output`.
//!
//! A checkpoint is an ordinary stopped report. The search goes on from its decimals, as it would
//! after a crash, so there is one way to resume and every long run tries it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use boxwise::report::{Origin, ReadError, Report, Saved};
use boxwise::{Model, Status, Stop};
use clap::Args;

use crate::console;
use crate::delivery::Delivery;
use crate::failure::Failure;
use crate::flags::{Limits, Shared, seconds};
use crate::output::Destination;
use crate::precision::{Question, Tier};

/// The search runs at least this many times as long as a checkpoint takes.
const WORK_PER_CHECKPOINT: u32 = 10;

/// The flags of every command that is [`Resumable`].
#[derive(Args)]
pub struct Resume {
    /// Go on from a stopped report of the same model; the limits count from now
    #[arg(long, value_name = "REPORT")]
    resume: Option<PathBuf>,

    /// How often --output is saved while the search runs
    #[arg(long, value_name = "SECONDS", default_value = "60", requires = "output")]
    #[arg(value_parser = seconds, allow_hyphen_values = true)]
    checkpoint_every: Duration,
}

/// A question whose answer goes on from [`Shared::earlier`], if that is set.
pub trait Resumable: Question {
    /// As reports have it.
    const COMMAND: &str;

    fn flags(&mut self) -> (&mut Shared, &mut Limits, &Resume);

    /// The model, and the flags on which the claims of a report depend.
    fn origin(&self, model: &Model) -> Result<Origin, Failure> {
        Ok(Origin::new(model))
    }

    /// Refuses an earlier report for a reason of its own.
    fn check(&self, _earlier: &Saved) -> Result<(), ReadError> {
        Ok(())
    }
}

pub fn run<Q: Resumable>(question: &mut Q) -> Result<Status, Failure> {
    let (model, delivery) = Delivery::prepare(question)?;
    let origin = question.origin(&model)?;
    if let Some(path) = question.flags().2.resume.clone() {
        let saved = read(&path)?;
        let fits = saved.check_command(Q::COMMAND).and_then(|()| saved.check_origin(&origin));
        fits.and_then(|()| question.check(&saved)).map_err(|error| refusal(&path, &error))?;
        question.flags().0.earlier = Some(Earlier { path, saved });
    }
    let file = delivery.file.as_ref().filter(|file| !file.is_stream());
    let mut checkpoints = Checkpoints::new(question.flags(), file);
    loop {
        checkpoints.limit(question.flags().1);
        let tier = Tier::at_least(question.shared().least_bits())?;
        let report = tier.answer(question, &model)?.with_origin(origin.clone());
        let (shared, limits, _) = question.flags();
        match checkpoints.due.filter(|_| report.stop() == Some(Stop::Timeout)) {
            Some(file) => checkpoints.save(report, file, shared, limits)?,
            None => return delivery.deliver(&report),
        }
    }
}

/// The report that a search goes on from.
pub struct Earlier {
    path: PathBuf,
    saved: Saved,
}

impl Shared {
    /// What the earlier report holds, if there is one.
    pub fn earlier<T>(
        &self,
        read: fn(&Saved) -> Result<T, ReadError>,
    ) -> Result<Option<T>, Failure> {
        let read = |it: &Earlier| read(&it.saved).map_err(|error| refusal(&it.path, &error));
        self.earlier.as_ref().map(read).transpose()
    }

    /// `--precision`, or that of the earlier report if it has more.
    pub fn least_bits(&self) -> u32 {
        self.precision.max(self.earlier.as_ref().map_or(0, |it| it.saved.precision()))
    }

    fn earlier_boxes(&self) -> u64 {
        self.earlier.as_ref().map_or(0, |it| it.saved.stats().boxes)
    }
}

struct Checkpoints<'a> {
    file: Option<&'a Destination>,
    /// The file, if the time limit in force is that of the next checkpoint and not the user's.
    due: Option<&'a Destination>,
    every: Duration,
    deadline: Option<Instant>,
    has_warned: bool,
}

impl<'a> Checkpoints<'a> {
    fn new(
        (_, limits, flags): (&mut Shared, &mut Limits, &Resume),
        file: Option<&'a Destination>,
    ) -> Self {
        let deadline = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { file, due: None, every: flags.checkpoint_every, deadline, has_warned: false }
    }

    /// Sets the time limit of the next stretch.
    fn limit(&mut self, limits: &mut Limits) {
        let left = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        self.due = self.file.filter(|_| left.is_none_or(|left| left > self.every));
        limits.timeout = self.due.map(|_| self.every).or(left);
    }

    /// Saves the report, and makes it the one to go on from.
    fn save(
        &mut self,
        report: Report,
        file: &Destination,
        shared: &mut Shared,
        limits: &mut Limits,
    ) -> Result<(), Failure> {
        let (start, before) = (Instant::now(), shared.earlier_boxes());
        shared.earlier = None;
        let outcome = file.save(&|out| report.write_json(out));
        if let (Err(failure), false) = (&outcome, self.has_warned) {
            console::note(format_args!(
                "warning: no checkpoint, but the search goes on: {failure}"
            ));
        }
        self.has_warned = outcome.is_err();

        let path = shared.output.clone().unwrap_or_default();
        shared.earlier = Some(Earlier { path, saved: report.into() });
        let boxes = shared.earlier_boxes().saturating_sub(before);
        limits.max_boxes = limits.max_boxes.map(|most| most.saturating_sub(boxes));
        // Setting the search up again may have taken all of the time.
        let least = if boxes == 0 { self.every.saturating_mul(2) } else { self.every };
        self.every = least.max(WORK_PER_CHECKPOINT * start.elapsed());
        Ok(())
    }
}

pub fn read(path: &Path) -> Result<Saved, Failure> {
    let contents = || -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        // What is no report may be endless, and its start is enough to refuse it.
        file.by_ref().take(4096).read_to_end(&mut bytes)?;
        if bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{') {
            file.read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    };
    let unreadable = |error| format!("{}: cannot read the report: {error}", path.display());
    let bytes = contents().map_err(unreadable).map_err(Failure::Refused)?;
    Saved::from_json(&bytes).map_err(|error| refusal(path, &error))
}

fn refusal(path: &Path, error: &ReadError) -> Failure {
    Failure::Refused(format!("{}: {error}", path.display()))
}
