//! Collections of models that live outside this repository.

use std::path::{Path, PathBuf};
use std::{env, fs};

use boxwise::model::Model;

fn models_under(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            models_under(&path, found);
        } else if path.extension().is_some_and(|end| end == "mbx" || end == "bch" || end == "qpr") {
            found.push(path);
        }
    }
}

fn assert_reads_all(folder: &Path) {
    if !folder.is_dir() {
        return crate::notice::notice(&format!("skipped: there is no {}", folder.display()));
    }
    let mut paths = Vec::new();
    models_under(folder, &mut paths);
    assert!(!paths.is_empty(), "no model under {}", folder.display());
    let mut refusals = Vec::new();
    for path in &paths {
        match Model::from_bytes(&fs::read(path).unwrap()) {
            Ok(model) => {
                assert!(model.equations() + model.inequalities() > 0, "{}", path.display());
                model.warnings().iter().for_each(|note| println!("{}:{note}", path.display()));
            }
            Err(error) => refusals.push(format!("{}:{error}", path.display())),
        }
    }
    assert!(refusals.is_empty(), "{}", refusals.join("\n"));
    println!("read {} models under {}", paths.len(), folder.display());
}

#[test]
fn reads_the_shared_models() {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let shared = env::var_os("BOXWISE_SHARED").map_or_else(beside, PathBuf::from);
    assert_reads_all(&shared.join("problems"));
    assert_reads_all(&shared.join("ibex-suite"));
}

#[test]
fn reads_the_benchmarks_of_ibex() {
    match env::var_os("IBEX_SOURCE") {
        Some(source) => assert_reads_all(&Path::new(&source).join("benchs/solver")),
        None => crate::notice::notice("skipped: IBEX_SOURCE does not name a checkout of ibex-lib"),
    }
}
