//! The README and the pages under `docs/` say what the product does. Their Rust snippets run as
//! doctests, from `src/manual.rs`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::run::run;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let names = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    let paths = names.map(|name| Path::new(folder).join(name));
    paths.filter(|path| path.extension().is_some_and(|it| it == extension)).collect()
}

fn pages() -> Vec<PathBuf> {
    [vec!["README.md".into()], files("docs", "md"), files("docs/recipes", "md")].concat()
}

/// The text of a page outside its fenced blocks.
fn prose(page: &Path) -> String {
    read(page).split("\n```").step_by(2).collect()
}

/// Each fenced block in one language, with its page.
fn blocks(language: &str) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for page in pages() {
        for block in read(&page).split("\n```").skip(1).step_by(2) {
            let (tag, body) = block.split_once('\n').unwrap();
            if tag == language {
                found.push((page.clone(), body.to_owned()));
            }
        }
    }
    assert!(!found.is_empty(), "no block is in {language}");
    found
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
        heading.trim().to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-")
    };
    for page in pages() {
        let text = prose(&page);
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(root().join(&target).exists(), "{page:?}: {link}");
            if !wanted.is_empty() {
                let text = prose(&target);
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                let is_wanted = |line: &str| anchor(line.trim_start_matches('#')) == wanted;
                assert!(headings.any(is_wanted), "{page:?}: {link}");
            }
        }
    }
}

#[test]
fn every_source_file_that_is_named_exists() {
    let mut paths = ["src", "tests", "examples", "benches"].map(PathBuf::from).to_vec();
    let mut next = 0;
    while let Some(path) = paths.get(next).cloned() {
        let entries = fs::read_dir(root().join(&path)).into_iter().flatten();
        paths.extend(entries.map(|entry| path.join(entry.unwrap().file_name())));
        next += 1;
    }
    for page in pages() {
        let text = prose(&page);
        let is_path = |code: &&str| {
            code.starts_with(char::is_alphabetic) && (code.ends_with(".rs") || code.ends_with('/'))
        };
        for name in text.split('`').skip(1).step_by(2).filter(is_path) {
            assert!(paths.iter().any(|path| path.ends_with(name)), "{page:?}: {name}");
        }
    }
}

#[test]
fn every_model_is_read_without_warnings() {
    for (page, text) in blocks("minibex") {
        let model: boxwise::Model = text.parse().unwrap_or_else(|it| panic!("{page:?}: {it}"));
        assert_eq!(model.warnings(), [], "{page:?}");
    }
}

#[test]
fn every_rust_snippet_is_a_doctest_or_quoted_from_an_example() {
    let doctests = read("src/manual.rs");
    for (page, _) in [blocks("rust"), blocks("rust,no_run")].concat() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(doctests.contains(&format!("/{name}\"")), "src/manual.rs lacks {page:?}");
    }
    let bare = |code: &str| code.replace(|c: char| c.is_whitespace() || c == ',', "");
    let examples: String = files("examples", "rs").iter().map(|it| bare(&read(it))).collect();
    for (page, code) in blocks("rust,ignore") {
        for item in code.split("\n\n") {
            assert!(examples.contains(&bare(item)), "{page:?}: no example has {item}");
        }
    }
}

#[test]
fn the_table_of_flags_agrees_with_the_help_of_each_command() {
    let page = read("docs/command.md");
    let rows = page.split("\n## ").find(|part| part.starts_with("Flags\n")).unwrap().lines();
    let rows: Vec<Vec<_>> =
        rows.filter(|row| row.starts_with("| `--")).map(|row| row.split('|').collect()).collect();
    let overview = run(&["--help"], "").stdout;
    let commands = overview.split("Commands:\n").nth(1).unwrap().lines();
    let commands = commands.map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|&name| name != "help") {
        assert!(page.contains(&format!("`{command}")), "`{command}` is not in the manual");
        let takes_model = !matches!(command, "merge" | "completions");
        let applies = |cell: &str| {
            let named = cell.contains(&format!("`{command}`"));
            if cell.starts_with(" all but") {
                takes_model && !named
            } else {
                named || takes_model && cell.starts_with(" all")
            }
        };
        let cells = rows.iter().filter(|row| applies(row[2])).flat_map(|row| row[1].split('`'));
        let help = run(&[command, "--help"], "").stdout;
        assert_eq!(flags(cells), flags(help.lines()), "{command}");
    }
}

/// The first word of each of the `texts` that starts with a flag.
fn flags<'a>(texts: impl Iterator<Item = &'a str>) -> BTreeSet<&'a str> {
    let words = texts.filter_map(|text| text.split_whitespace().next());
    words.filter(|word| word.starts_with("--")).collect()
}

#[cfg(unix)]
mod shell {
    use std::os::unix::fs::symlink;
    use std::process::{Command, Stdio};

    use super::{Path, blocks, fs, read, root};
    use crate::run::{Outcome, ROBOT, finish, scratch};

    fn needs_mpfr(line: &str) -> bool {
        let bits = line.split("precision ").skip(1).filter_map(|rest| rest.split(' ').next());
        bits.filter_map(|bits| bits.parse::<u32>().ok()).any(|bits| bits > 106)
    }

    #[test]
    fn every_command_runs() {
        for (number, (page, block)) in blocks("sh").into_iter().enumerate() {
            let folder = scratch(&format!("manual-{number}"));
            fs::create_dir(folder.join("examples")).unwrap();
            symlink(root().join("examples/models"), folder.join("examples/models")).unwrap();
            // `model.mbx` is the page's own model, or else one that takes some searching.
            let own = blocks("minibex").into_iter().find(|(other, _)| *other == page);
            let model = own.map_or_else(|| read(ROBOT), |(_, text)| text);
            fs::write(folder.join("model.mbx"), model).unwrap();
            run_block(&block, &folder, &page);
        }
    }

    fn run_block(block: &str, folder: &Path, page: &Path) {
        let mut printed = None::<String>;
        for line in block.replace("\\\n", "").lines().filter(|line| !line.is_empty()) {
            let line = line.replace("cargo run --release -- ", "boxwise ");
            let words: Vec<_> = line.split(" #").next().unwrap().split_whitespace().collect();
            match *words.iter().find(|word| !word.contains('=')).unwrap() {
                // A comment on a line of its own quotes the output, unless the command was skipped.
                "#" => {
                    let is_quoted = printed.as_ref().is_none_or(|text| text.contains(&line[2..]));
                    assert!(is_quoted, "{page:?}: {line}, but {printed:?}");
                }
                "parallel" if shell("parallel --version", folder).code != Some(0) => {
                    return crate::notice::notice(&format!(
                        "skipped, as GNU parallel is missing: {block}"
                    ));
                }
                "boxwise" | "echo" | "for" | "mkdir" | "parallel" => {
                    let outcome = shell(&line, folder);
                    if !cfg!(feature = "mpfr") && needs_mpfr(&line) {
                        outcome.assert_refused("mpfr");
                        printed = None;
                        crate::notice::notice(&format!(
                            "skipped, as it needs the feature mpfr: {line}"
                        ));
                        continue;
                    }
                    let code = line.split_once("# exit code ").map_or("0", |(_, code)| code);
                    assert_eq!(outcome.code, code.parse().ok(), "{page:?}: {line}: {outcome:?}");
                    printed = Some(outcome.stdout);
                }
                "cargo"
                | "sbatch"
                | "ibexsolve"
                | "micromamba"
                | ".ci/run"
                | "scripts/test"
                | "scripts/before-release" => {
                    check_names(&words);
                    eprintln!("skipped, but for the files and features that it names: {line}");
                }
                other => panic!("{page:?}: this test does not know `{other}`"),
            }
        }
    }

    fn shell(line: &str, folder: &Path) -> Outcome {
        let binaries = Path::new(env!("CARGO_BIN_EXE_boxwise")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(folder).env("PATH", path);
        finish(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), "")
    }

    fn check_names(words: &[&str]) {
        let exists = |path: &str| root().join(path).exists();
        let target = |path: String| exists(&path) || exists(&format!("{path}.rs"));
        let manifest = read("Cargo.toml");
        for (&before, &word) in [""].iter().chain(words).zip(words) {
            let found = match before {
                "--example" => target(format!("examples/{word}")),
                "--bench" => target(format!("benches/{word}")),
                "--features" => word.split(',').all(|it| manifest.contains(&format!("\n{it} = ["))),
                _ => {
                    !word.starts_with("examples/") && !word.starts_with("scripts/") || exists(word)
                }
            };
            assert!(found, "there is no {word}, in {words:?}");
        }
    }
}
