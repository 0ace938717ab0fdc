//! Reads the model, from a file or from standard input, and saved reports.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use boxwise::model::{ModelError, Warning, WarningKind};
use boxwise::report::Saved;
use boxwise::{Model, Solver};

use crate::console;
use crate::failure::Failure;
use crate::flags::Shared;

/// The model at `path`. `None` if the time of `solver` runs out first.
pub fn read_model(solver: &Solver, path: &Path) -> Result<Option<Model>, Failure> {
    let name = name_of(path);
    let model = if is_standard_input(path) {
        solver.read_model(io::stdin())
    } else {
        let unreadable = |error| format!("{name}:1:1: cannot read the model: {error}");
        solver.read_model(File::open(path).map_err(unreadable).map_err(Failure::Refused)?)
    };
    model.transpose().map_err(|error| Failure::Refused(format!("{name}:{error}")))
}

pub fn with_settings(model: Model, flags: &Shared) -> Result<Model, Failure> {
    if flags.settings.is_empty() {
        return Ok(model);
    }
    let settings = flags.settings.iter().map(|(name, value)| (name, value));
    model.with_settings(settings).map_err(|error| refusal(&error, "--set", &flags.model))
}

/// With the settings that the report at `path` remembers.
pub fn with_saved_settings(model: Model, path: &Path, saved: &Saved) -> Result<Model, Failure> {
    if saved.settings().next().is_none() {
        return Ok(model);
    }
    model.with_settings(saved.settings()).map_err(|error| {
        let cause =
            format!("the report is of another model, as its --set shows: {}", error.cause());
        Failure::of_report(path, &cause)
    })
}

pub fn showing(model: Model, path: &Path, shown: &[String]) -> Result<Model, Failure> {
    let model = shown.iter().try_fold(model, |model, expression| model.showing(expression));
    model.map_err(|error| refusal(&error, "--show", path))
}

/// The fault is in the value of a `flag`, or else in the model at `path` once that is applied.
fn refusal(error: &ModelError, flag: &str, path: &Path) -> Failure {
    Failure::Refused(match error.argument() {
        Some(_) => format!("<{flag}>:{error}"),
        None => format!("{}:{error}\n  note: this fault comes only with {flag}", name_of(path)),
    })
}

/// A temporary that is plotted is not unused.
pub fn print_warnings(model: &Model, flags: &Shared, shown: &[String]) {
    let is_moot = |warning: &Warning| {
        let is_about = |name: &&str| warning.cause().starts_with(&format!("`{name}`"));
        warning.kind() == WarningKind::UnusedTemporary && flags.axis_names().iter().any(is_about)
    };
    for warning in model.warnings().iter().filter(|warning| !is_moot(warning)) {
        let source = match warning.argument() {
            None => name_of(&flags.model),
            Some(argument) if shown.iter().any(|it| it == argument) => "<--show>".to_owned(),
            Some(_) => "<--set>".to_owned(),
        };
        console::note(format_args!("{source}:{warning}"));
    }
}

pub fn read_report(path: &Path) -> Result<Saved, Failure> {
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
    Saved::from_json(&bytes).map_err(|error| Failure::of_report(path, &error))
}

/// What messages call the model.
pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}
