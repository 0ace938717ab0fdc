//! Writes generated models in Minibex, and the polynomial ones in msolve's format too.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::expand::expand;

pub struct Model {
    minibex: String,
    msolve: Option<String>,
}

impl Model {
    pub fn text(minibex: String) -> Self {
        Self { minibex, msolve: None }
    }

    /// The zeros of `functions`, with `x1`, `x2`, ... in `sides`.
    pub fn system(sides: &[[f64; 2]], functions: &[String]) -> Self {
        let variables = join(sides.iter().zip(1..), "", |([low, high], i)| {
            format!("  x{i} in [{low}, {high}];\n")
        });
        let equations = join(functions, "", |f| format!("  {} = 0;\n", f.trim_start_matches('+')));
        Self::text(format!("Variables\n{variables}Constraints\n{equations}end\n"))
    }

    pub fn polynomial(sides: &[[f64; 2]], functions: &[String]) -> Self {
        let variables = join(1..=sides.len(), ",", |i| format!("x{i}"));
        let msolve = format!("{variables}\n0\n{}\n", join(functions, ",\n", |f| expand(f)));
        Self { msolve: Some(msolve), ..Self::system(sides, functions) }
    }
}

pub fn write(folder: &Path, models: Vec<(String, Model)>) -> Result<()> {
    fs::create_dir_all(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    for (name, model) in models {
        for (extension, text) in [("mbx", Some(model.minibex)), ("ms", model.msolve)] {
            let Some(text) = text else { continue };
            let path = folder.join(&name).with_extension(extension);
            fs::write(&path, text).map_err(|error| format!("{}: {error}", path.display()))?;
        }
    }
    Ok(())
}

pub fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    show: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}
