//! Reads the model from a file or from standard input.

use std::fs::File;
use std::io;
use std::path::Path;

use boxwise::Model;
use boxwise::model::{Warning, WarningKind};

use crate::console;
use crate::failure::Failure;

/// The model at `path`, after printing its warnings. A temporary that is `plotted` is not unused.
pub fn read_model(path: &Path, plotted: &[&str]) -> Result<Model, Failure> {
    let name = name_of(path);
    let model = if is_standard_input(path) {
        Model::read(io::stdin())
    } else {
        let unreadable = |error| format!("{name}:1:1: cannot read the model: {error}");
        Model::read(File::open(path).map_err(unreadable).map_err(Failure::Refused)?)
    };
    let model = model.map_err(|error| Failure::Refused(format!("{name}:{error}")))?;
    let is_moot = |warning: &Warning| {
        let is_about = |name: &&str| warning.cause().starts_with(&format!("`{name}`"));
        warning.kind() == WarningKind::UnusedTemporary && plotted.iter().any(is_about)
    };
    for warning in model.warnings().iter().filter(|warning| !is_moot(warning)) {
        console::note(format_args!("{name}:{warning}"));
    }
    Ok(model)
}

/// What messages call the model.
pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}
