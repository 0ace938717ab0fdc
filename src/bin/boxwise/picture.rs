//! `--plot`, `--axes` and `--log`.

use boxwise::Model;
use boxwise::report::{Axes, Destination, Report};

use crate::delivery::{destination, save};
use crate::failure::Failure;
use crate::flags::Shared;

/// A picture that could be drawn and saved when it was checked.
pub struct Picture {
    file: Destination,
    axes: Axes,
}

impl Picture {
    /// What the flags ask for. Without `--axes` it shows the first two of `preferred`, which are
    /// places among the variables.
    pub fn check(
        flags: &Shared,
        model: &Model,
        preferred: &[usize],
    ) -> Result<Option<Self>, Failure> {
        let Some(path) = &flags.plot else { return Ok(None) };
        let refusal = |cause: &str| Err(Failure::Refused(format!("{}: {cause}", path.display())));
        if path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("svg")) {
            return refusal("a plot is an SVG file, so its name must end in `.svg`");
        }
        if flags.output.as_ref() == Some(path) {
            return refusal("--plot and --output name the same file");
        }
        let mut names = flags.axis_names();
        // A complex variable alone is drawn in its plane.
        let parts = ["re", "im"].map(|part| format!("{part}({})", names.join(",")));
        if names.len() == 1 && parts.iter().all(|part| model.variables().contains(part)) {
            names = parts.iter().map(String::as_str).collect();
        }
        if flags.axes.is_none() {
            let variables = preferred.iter().filter_map(|&index| model.variables().get(index));
            names.extend(variables.take(2).map(String::as_str));
        }
        let axes = Axes::of_model(model, &names)
            .map_err(|error| Failure::Refused(format!("--axes: {error}")))?;
        let logarithmic = flags.log.as_deref().map(split_names).unwrap_or_default();
        let axes = (logarithmic.into_iter().try_fold(axes, Axes::logarithmic))
            .map_err(|error| Failure::Refused(format!("--log: {error}")))?;
        Ok(Some(Self { file: destination(path, Some(&flags.model))?, axes }))
    }

    pub fn save(&self, report: &Report) -> Result<(), Failure> {
        save(&self.file, &|out| out.write_all(report.plot(&self.axes).to_string().as_bytes()))
    }
}

impl Shared {
    /// The names in `--axes`.
    pub fn axis_names(&self) -> Vec<&str> {
        self.axes.as_deref().map(split_names).unwrap_or_default()
    }
}

/// The names in a list. The comma of `m(1,2)` does not part them.
pub fn split_names(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = move |letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && depth == 0
    };
    list.split(is_separator).map(str::trim).collect()
}
