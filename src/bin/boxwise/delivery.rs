//! Where a report goes: a file, a picture, and standard output.

use boxwise::report::Report;
use boxwise::{Model, Status, Stop};

use crate::failure::Failure;
use crate::output::Destination;
use crate::picture::Picture;
use crate::precision::{Question, Tier};
use crate::{console, input, signals};

pub struct Delivery {
    pub prints_json: bool,
    pub file: Option<Destination>,
    pub picture: Option<Picture>,
}

impl Delivery {
    /// Reads the model. Everything that can be refused is checked before the search starts.
    pub fn prepare(question: &impl Question) -> Result<(Model, Self), Failure> {
        let flags = question.shared();
        Tier::at_least(flags.precision)?;
        let model = input::read_model(&flags.model, &flags.axis_names())?;
        let file = flags.output.as_deref().map(|path| Destination::check(path, &flags.model));
        let file = file.transpose()?;
        let picture = Picture::check(flags, &model, &question.preferred_axes(&model))?;
        Ok((model, Self { prints_json: flags.json, file, picture }))
    }

    /// Saving comes first, since a pager may hold up the printing for ever.
    pub fn deliver(self, report: &Report) -> Result<Status, Failure> {
        let saved = self.file.as_ref().map(|file| file.save(&|out| report.write_json(out)));
        let drawn = self.picture.map_or(Ok(()), |picture| picture.save(report));
        if matches!(saved, Some(Ok(()))) {
            signals::release();
        }
        let printed = match self.prints_json {
            true => console::write(&|out| report.write_json(out)),
            false => console::print(report),
        };
        if report.status() == Status::Stopped && report.stop() != Some(Stop::Continuum) {
            match self.file.filter(|file| !file.is_stream() && matches!(saved, Some(Ok(())))) {
                Some(file) => console::note(format_args!(
                    "hint: to go on, run the search with `--resume {}`",
                    file.name().display()
                )),
                None => console::note(
                    "hint: to go on after a stop, add `--output FILE`, and then use `--resume FILE`",
                ),
            }
        }
        saved.unwrap_or(Ok(())).and(drawn).and(printed).map(|()| report.status())
    }
}
