//! The programs in tests/programs and examples, in every way that impc can run them.
//!
//! `NAME.out` is the output of `NAME.imp`, `NAME.java` or `NAME.f`. Comment lines give the rest:
//! `// flags:` for the compiler, `// args:`, `// stdin:`, `// fault: LINE MESSAGE`, `// warning: LINE`,
//! and `// error: LINE` for one that is rejected. In the lambda calculus they are written as in
//! `/* error: LINE */`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{IMPC, Ran, Scratch, checked_in, every_java, run};

pub struct Program {
    pub path: PathBuf,
    text: String,
}

fn programs() -> Vec<Program> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folders = entries(&checked_in("tests/programs")).chain([checked_in("examples")]);
    let paths = folders
        .flat_map(|folder| entries(&folder))
        .filter(|path| path.extension().is_some_and(|it| it == "imp" || it == "java" || it == "f"));
    let all: Vec<_> =
        paths.map(|path| Program { text: fs::read_to_string(&path).unwrap(), path }).collect();
    assert!(all.len() > 36);
    all
}

/// Those that compile.
pub fn valid_in_any_language() -> impl Iterator<Item = Program> {
    programs().into_iter().filter(|program| program.note("error").is_none())
}

/// Those of them that are in IMP.
pub fn valid_programs() -> impl Iterator<Item = Program> {
    valid_in_any_language().filter(|program| program.path.extension().is_some_and(|it| it == "imp"))
}

impl Program {
    fn note(&self, key: &str) -> Option<&str> {
        self.text.lines().find_map(|line| {
            let in_brackets = || line.strip_prefix("/* ")?.strip_suffix(" */");
            line.strip_prefix("// ").or_else(in_brackets)?.strip_prefix(key)?.strip_prefix(": ")
        })
    }

    pub fn words(&self, key: &str) -> Vec<&str> {
        self.note(key).unwrap_or_default().split_whitespace().collect()
    }

    pub fn input(&self) -> &str {
        self.note("stdin").unwrap_or_default()
    }

    /// The line and the message.
    pub fn fault(&self) -> Option<(&str, &str)> {
        self.note("fault")?.split_once(' ')
    }

    fn impc(&self, scratch: &Scratch, command: &[&str], arguments: &[&str]) -> Ran {
        run(
            scratch
                .command(IMPC, command)
                .args(self.words("flags"))
                .arg(&self.path)
                .args(arguments),
            self.input(),
        )
    }

    fn check(&self, ran: &Ran, way: &[&str]) {
        let name = self.path.file_name().unwrap().to_str().unwrap();
        let (status, message) = match (self.note("error"), self.fault()) {
            (Some(line), _) => (1, format!("{name}:{line}:")),
            (_, Some((line, text))) => (3, format!("{name}:{line}: fault: {text}")),
            _ => (0, String::new()),
        };
        let output = if status == 1 {
            String::new()
        } else {
            fs::read_to_string(self.path.with_extension("out")).unwrap()
        };
        assert!(ran.status == status && ran.stderr.contains(&message), "{name} {way:?}: {ran:?}");
        assert_eq!(ran.stdout, output, "{name} {way:?}");
    }
}

fn on_jvms(flags: &[&str], javas: &[PathBuf]) {
    for program in valid_in_any_language() {
        let scratch = Scratch::with(&[]);
        let name = program.path.file_name().unwrap().to_str().unwrap();
        let class = name.strip_suffix(".java").unwrap_or("Case");
        program.impc(&scratch, &[&["build", "--class", class], flags].concat(), &[]).ok();
        if flags.contains(&"jasmin") {
            let texts = scratch.list(".");
            scratch.tool("jasmin", &Vec::from_iter(texts.iter().map(String::as_str))).ok();
        }
        for java in javas {
            let mut command =
                scratch.command(java, &["-XX:TieredStopAtLevel=1", "-cp", ".", class]);
            program.check(
                &run(command.args(program.words("args")).env("LC_ALL", "C"), program.input()),
                flags,
            );
        }
    }
}

#[test]
fn wrong_programs_are_rejected_at_their_line() {
    for program in programs().iter().filter(|program| program.note("error").is_some()) {
        program.check(&program.impc(&Scratch::with(&[]), &["check"], &[]), &[]);
    }
}

#[test]
fn only_the_programs_that_expect_a_warning_get_one() {
    for program in valid_in_any_language() {
        let arguments = program.words("args");
        let run = ["run", "--engine", "interp", "--message-format", "json"];
        let ran = program.impc(&Scratch::with(&[]), &run, &arguments);
        let warnings = ran.stderr.lines().filter(|it| it.contains(r#""severity":"warning""#));
        let lines = warnings.map(|it| it.split(r#""line":"#).nth(1)?.split(',').next());
        assert_eq!(
            Vec::from_iter(lines),
            Vec::from_iter(program.note("warning").map(Some)),
            "{ran:?}"
        );
    }
}

#[test]
fn in_the_built_in_engines() {
    let ways: [&[&str]; 3] = [&["interp"], &["vm"], &["vm", "-O0", "--split-above", "1"]];
    for (program, way) in programs().iter().flat_map(|it| ways.map(|way| (it, way))) {
        let command = [&["run", "--engine"], way].concat();
        program.check(&program.impc(&Scratch::with(&[]), &command, &program.words("args")), way);
    }
}

#[test]
fn full_witnesses_give_the_same_files() {
    for program in valid_in_any_language() {
        let scratch = Scratch::with(&[]);
        for form in ["compact", "full"] {
            let build = ["build", "--emit", "class,cert", "--witnesses", form, "-o", form];
            program.impc(&scratch, &build, &[]).ok();
        }
        assert_eq!(scratch.list("full"), scratch.list("compact"));
        for name in scratch.list("full") {
            let read = |form| scratch.read(&format!("{form}/{name}"));
            assert!(read("full") == read("compact"), "{name}");
        }
    }
}

#[test]
#[ignore = "needs a JVM"]
fn on_every_jvm() {
    on_jvms(&[], &every_java());
}

#[test]
#[ignore = "needs a JVM"]
fn unoptimised() {
    on_jvms(&["-O0", "-g"], &every_java()[..1]);
}

#[test]
#[ignore = "needs a JVM"]
fn cut_into_the_smallest_pieces() {
    on_jvms(&["--split-above", "1", "-g"], &every_java()[..1]);
}

#[test]
#[ignore = "needs a JVM and Jasmin"]
fn through_jasmin() {
    on_jvms(&["--emit", "jasmin", "-g"], &every_java()[..1]);
}
