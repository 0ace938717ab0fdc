//! One command from start to end: read the model, run the job, deliver the report.

use std::mem::ManuallyDrop;
use std::time::Instant;

use boxwise::report::{Destination, Reportable};
use boxwise::{Answer, Error, Model, Run, Solver, Status};

use crate::delivery::{Delivery, save};
use crate::failure::Failure;
use crate::flags::{Search, Shared};
use crate::{console, input, progress, signals};

/// A command with its flags.
pub trait Command {
    type Job: Reportable;

    /// As reports have it.
    const NAME: &str;

    fn shared(&self) -> &Shared;

    /// `None` for an attempt from a guess.
    fn search(&self) -> Option<&Search> {
        None
    }

    /// The expressions to enclose at each root.
    fn shown(&self) -> &[String] {
        &[]
    }

    /// The model that the job is about.
    fn adapt(&self, model: Model) -> Model {
        model
    }

    fn job(&self, model: &Model) -> Result<Self::Job, Failure>;

    /// Applies the flags that only some commands have.
    fn configure<'a>(&self, run: Run<'a, Self::Job>) -> Run<'a, Self::Job> {
        run
    }

    /// The places of the variables that a plot shows without `--axes`, the horizontal first.
    fn preferred_axes(&self, _model: &Model) -> Vec<usize> {
        vec![0, 1]
    }

    /// An error in the words of this command's flags.
    fn refusal(&self, _error: &Error) -> Option<Failure> {
        None
    }
}

/// Everything that can be refused is checked before the search starts.
pub fn run<C: Command>(command: &C) -> Result<Status, Failure> {
    let (start, flags) = (Instant::now(), command.shared());
    let precision = flags.precision()?;
    let reader = flags.timeout.into_iter().fold(Solver::new(), Solver::timeout);
    let Some(model) = input::read_model(&reader, &flags.model)? else {
        return crate::delivery::deliver_unread(C::NAME, flags);
    };
    let report_path = command.search().and_then(|search| search.resume.as_deref());
    let saved = report_path.map(input::read_report).transpose()?;
    let model = match report_path.zip(saved.as_ref()).filter(|_| flags.settings.is_empty()) {
        Some((path, saved)) => input::with_saved_settings(model, path, saved)?,
        None => input::with_settings(model, flags)?,
    };
    let model = input::showing(model, &flags.model, command.shown())?;
    input::print_warnings(&model, flags, command.shown());
    let model = command.adapt(model);
    let delivery = Delivery::prepare(flags, &model, &command.preferred_axes(&model))?;
    let mut run = command.configure(Run::new(&model, command.job(&model)?).precision(precision));
    if let Some(search) = command.search() {
        run = saved.into_iter().fold(search.configure(run), Run::resume);
        if let Some(file) = delivery.file.as_ref().filter(|file| !file.is_stream()) {
            run = run.on_checkpoint(checkpoints(file));
        }
    }
    if progress::is_wanted() {
        run = run.observe(progress::PERIOD, progress::draw);
    }
    if let Some(timeout) = flags.timeout {
        run = run.timeout(timeout.saturating_sub(start.elapsed()));
    }
    let outcome = run.cancelled_by(signals::cancel()).finish();
    progress::erase();
    let answer = outcome.map_err(|error| {
        command
            .refusal(&error)
            .unwrap_or_else(|| Failure::of_run(&flags.model, report_path, &error))
    })?;
    answer.hints().iter().for_each(|hint| console::note(format_args!("hint: {hint}")));
    // The process is about to end, and freeing a large result can take a tenth of the search's time. Only a
    // stopped run, which may be short of memory, and a picture need the room.
    let (report, mut answer) =
        (ManuallyDrop::new(answer.report()), ManuallyDrop::new(Some(answer)));
    answer.take_if(|answer| answer.status() == Status::Stopped || flags.plot.is_some());
    delivery.deliver(&report)
}

fn checkpoints<'a, J: Reportable>(
    file: &'a Destination,
) -> impl FnMut(&Answer<'a, J>) + use<'a, J> {
    let mut has_warned = false;
    move |answer| {
        let outcome = save(file, &|out| answer.report().write_json(out));
        if let (Err(failure), false) = (&outcome, has_warned) {
            console::note(format_args!(
                "warning: no checkpoint, but the search goes on: {failure}"
            ));
        }
        has_warned = outcome.is_err();
    }
}
