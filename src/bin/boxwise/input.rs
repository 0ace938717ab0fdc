//! Reads the model, from a file or from standard input, and saved reports.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use boxwise::model::{Warning, WarningKind};
use boxwise::report::Saved;
use boxwise::{Model, Solver};

use crate::console;
use crate::failure::Failure;

/// The model at `path`, after printing its warnings. A temporary that is `plotted` is not unused.
/// `None` if the time of `solver` runs out first.
pub fn read_model(
    solver: &Solver,
    path: &Path,
    plotted: &[&str],
) -> Result<Option<Model>, Failure> {
    let name = name_of(path);
    let model = if is_standard_input(path) {
        solver.read_model(io::stdin())
    } else {
        let unreadable = |error| format!("{name}:1:1: cannot read the model: {error}");
        solver.read_model(File::open(path).map_err(unreadable).map_err(Failure::Refused)?)
    };
    let Some(model) = model else { return Ok(None) };
    let model = model.map_err(|error| Failure::Refused(format!("{name}:{error}")))?;
    let is_moot = |warning: &Warning| {
        let is_about = |name: &&str| warning.cause().starts_with(&format!("`{name}`"));
        warning.kind() == WarningKind::UnusedTemporary && plotted.iter().any(is_about)
    };
    for warning in model.warnings().iter().filter(|warning| !is_moot(warning)) {
        console::note(format_args!("{name}:{warning}"));
    }
    Ok(Some(model))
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
