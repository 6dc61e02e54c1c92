//! The commands of the README and the tutorial, run by a shell as a reader would run them.
//!
//! | fenced block | meaning |
//! |---|---|
//! | `sh` | Each line is a command that has to succeed. |
//! | `console` | A command follows `$ `, and then what it prints, where `...` stands for any lines. |
//! | `text NAME` | The reader saves this as the file `NAME`. |

use std::path::{Path, PathBuf};
use std::{env, fs, iter};

use impc_testkit::model::cache_home;

use crate::support::{IMPC, Scratch, checked_in, run};

enum Step<'a> {
    Save { name: &'a str, text: &'a str },
    Succeeds(&'a str),
    Prints(&'a str, Vec<&'a str>),
}

fn steps(page: &str) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    for block in page.split("```").skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        match kind.split_once(' ') {
            Some(("text", name)) => steps.push(Step::Save { name, text }),
            None if kind == "sh" => steps.extend(text.lines().map(Step::Succeeds)),
            None if kind == "console" => {
                for line in text.lines() {
                    match (line.strip_prefix("$ "), steps.last_mut()) {
                        (Some(command), _) => steps.push(Step::Prints(command, Vec::new())),
                        (None, Some(Step::Prints(_, lines))) => lines.push(line),
                        (None, _) => panic!("no command prints {line:?}"),
                    }
                }
            }
            _ => panic!("nothing would test a block of the kind {kind:?}"),
        }
    }
    steps
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

/// Where the README's `cargo` builds and installs, so as not to replace the binary that other tests are running.
fn cargo_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("readme")
}

/// Follows a page in `scratch`, with the `impc` of the folder `bin`.
fn follow(page: &str, scratch: &Scratch, bin: &Path) {
    let inherited = env::var_os("PATH").unwrap();
    let path = env::join_paths(iter::once(bin.into()).chain(env::split_paths(&inherited))).unwrap();
    let shell = |line: &str| {
        // An optimised build would take nearly as long as all the other tests.
        let line = line.replace("cargo install", "cargo install --debug");
        let mut command = scratch.shell(&format!("exec 2>&1; {line}"));
        command.env("PATH", &path).env("XDG_CACHE_HOME", cache_home());
        if line.starts_with("cargo ") {
            command.current_dir(checked_in(""));
            command
                .env("CARGO_TARGET_DIR", cargo_folder())
                .env("CARGO_INSTALL_ROOT", cargo_folder());
        }
        run(&mut command, "")
    };
    for step in steps(&fs::read_to_string(checked_in(page)).unwrap()) {
        match step {
            Step::Save { name, text } => scratch.write(name, text),
            // That is what runs this test.
            Step::Succeeds(line) if line.starts_with("tests/run ") => {}
            Step::Succeeds(line) => {
                let ran = shell(line);
                assert_eq!(ran.status, 0, "$ {line}\n{}", ran.stdout);
            }
            Step::Prints(line, shown) => {
                let printed = shell(line).stdout;
                assert!(fits(&shown, &printed.lines().collect::<Vec<_>>()), "$ {line}\n{printed}");
            }
        }
    }
}

#[test]
#[ignore = "needs a JDK and Coq, and builds impc again"]
fn every_command_of_the_readme_works() {
    let scratch = Scratch::with(&[]);
    std::os::unix::fs::symlink(checked_in("examples"), scratch.path("examples")).unwrap();
    follow("README.md", &scratch, &cargo_folder().join("bin"));
}

#[test]
#[ignore = "needs a JDK and Coq"]
fn every_command_of_the_tutorial_prints_what_it_shows() {
    follow("docs/tutorial.md", &Scratch::with(&[]), Path::new(IMPC).parent().unwrap());
}
