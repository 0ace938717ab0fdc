//! Where a report goes: a file, a picture, and standard output.

use std::path::Path;
use std::{fs, io};

use boxwise::report::{Destination, Report};
use boxwise::{Model, Status, Stop};

use crate::console::{self, Contents};
use crate::failure::Failure;
use crate::flags::{Printing, Shared};
use crate::picture::Picture;
use crate::signals;

pub struct Delivery {
    pub printing: Printing,
    pub file: Option<Destination>,
    pub picture: Option<Picture>,
}

impl Delivery {
    pub fn prepare(flags: &Shared, model: &Model, axes: &[usize]) -> Result<Self, Failure> {
        let file = flags.output.as_deref().map(|path| destination(path, Some(&flags.model)));
        let (file, picture) = (file.transpose()?, Picture::check(flags, model, axes)?);
        Ok(Self { printing: flags.printing, file, picture })
    }

    /// Saving comes first, since a pager may hold up the printing for ever.
    pub fn deliver(&self, report: &Report) -> Result<Status, Failure> {
        let saved = self.file.as_ref().map(|file| save(file, &|out| report.write_json(out)));
        let drawn = self.picture.as_ref().map_or(Ok(()), |picture| picture.save(report));
        if matches!(saved, Some(Ok(()))) {
            signals::release();
        }
        let printed = match self.printing {
            Printing { json: true, .. } => console::write(&|out| report.write_json(out)),
            Printing { csv: true, .. } => console::write(&|out| report.write_csv(out)),
            _ => console::print(report),
        };
        if report.can_be_resumed() && report.stop() != Some(Stop::Continuum) {
            match self
                .file
                .as_ref()
                .filter(|file| !file.is_stream() && matches!(saved, Some(Ok(()))))
            {
                Some(file) => console::note(format_args!(
                    "hint: to go on, run the search with `--resume {}`",
                    file.path().display()
                )),
                None => console::note(
                    "hint: to go on after a stop, add `--output FILE`, and then use `--resume FILE`",
                ),
            }
        }
        saved.unwrap_or(Ok(())).and(drawn).and(printed).map(|()| report.status())
    }
}

/// The time ran out before the model was read, so there are no variables yet and nothing to save.
pub fn deliver_unread(command: &str, flags: &Shared) -> Result<Status, Failure> {
    console::note("hint: the time ran out while the model was read; give a longer --timeout");
    let json = serde_json::json!({
        "format": 1, "command": command, "status": "stopped", "stop": "timeout", "variables": [],
        "precision": flags.precision, "undecided": [], "pending": [{"box": []}], "stats": {"boxes": 0},
    });
    let text = match flags.printing {
        Printing { json: true, .. } => &json.to_string(),
        Printing { csv: true, .. } => "kind\npending",
        _ => "Stopped at the time limit: nothing is searched yet.",
    };
    console::print(&format_args!("{text}\n"))?;
    Ok(Status::Stopped)
}

/// Finds now what would otherwise fail only after a long search.
pub fn destination(path: &Path, model: Option<&Path>) -> Result<Destination, Failure> {
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    let checked = match model.and_then(real).is_some_and(|model| Some(model) == real(path)) {
        true => Err(io::Error::other("it is the model itself")),
        false => Destination::new(path),
    };
    checked.map_err(|error| Failure::Refused(complaint(path, &error)))
}

pub fn save(file: &Destination, contents: Contents<'_>) -> Result<(), Failure> {
    file.save(contents).map_err(|error| Failure::Unwritten(complaint(file.path(), &error)))
}

fn complaint(path: &Path, error: &io::Error) -> String {
    format!("{}: cannot write the file: {error}", path.display())
}
