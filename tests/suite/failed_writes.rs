//! Output that cannot be written is status 1 with a message. Only a closed pipe is quiet.

use std::fs::File;
use std::io;
use std::process::{Command, Stdio};

use crate::support::{IMPC, Scratch, every_java, run};

/// One program for each moment at which output is written.
const PROGRAMS: [&str; 6] = [
    "print(1);",
    "int state = 1;",
    "print(1); halt;",
    "print(1); read();",
    "while (true) try { println(1); } catch (int e) {}",
    FAULTS,
];
const FAULTS: &str = "print(1); assert false;";

/// Runs `command` with this as its output, and gives its status and its errors.
fn writing_to(output: impl Into<Stdio>, command: &mut Command) -> (i32, String) {
    let ended = command.stdout(output).output().unwrap();
    (ended.status.code().unwrap(), String::from_utf8(ended.stderr).unwrap())
}

fn full_disk() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[track_caller]
fn assert_lost((status, errors): (i32, String), why: &str) {
    let is_reported = errors.starts_with("error: cannot write ") && errors.contains(why);
    assert!(status == 1 && is_reported && errors.lines().count() == 1, "{status}: {errors}");
}

#[track_caller]
fn assert_failures_are_reported(command: &mut Command) {
    command.env("LC_ALL", "C");
    assert_lost(writing_to(full_disk(), command), "No space left on device");
    assert_lost(writing_to(File::open("/dev/null").unwrap(), command), "Bad file descriptor");
}

#[track_caller]
fn assert_a_closed_pipe_is_quiet(command: &mut Command) {
    assert_eq!(writing_to(closed_pipe(), command), (0, String::new()), "{command:?}");
}

fn in_each_program(command: impl Fn(&Scratch) -> Command) {
    for program in PROGRAMS {
        let scratch = Scratch::with(&[("p.imp", program)]);
        let mut command = command(&scratch);
        assert_failures_are_reported(&mut command);
        if program != FAULTS {
            assert_a_closed_pipe_is_quiet(&mut command);
        }
    }
}

#[test]
fn in_the_built_in_engines() {
    for engine in ["vm", "interp"] {
        in_each_program(|scratch| scratch.command(IMPC, &["run", "p.imp", "--engine", engine]));
    }
}

#[test]
#[ignore = "needs a JVM"]
fn in_the_jvm_engine() {
    in_each_program(|scratch| scratch.command(IMPC, &["run", "p.imp", "--engine", "jvm"]));
}

#[test]
#[ignore = "needs a JVM"]
fn in_a_jar() {
    for java in every_java() {
        in_each_program(|scratch| {
            scratch.impc(&["build", "p.imp", "-o", "p.jar"]).ok();
            scratch.command(&java, &["-jar", "p.jar"])
        });
    }
}

#[test]
#[ignore = "needs a JVM and the C library's translations"]
fn in_another_language() {
    let scratch = Scratch::with(&[("p.imp", "print(1);")]);
    scratch.impc(&["build", "p.imp"]).ok();
    scratch.tool("localedef", &["-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"]).ok();
    for java in every_java() {
        let mut command = scratch.command(java, &["-cp", ".", "P"]);
        command.env("LOCPATH", scratch.path(".")).env("LC_ALL", "de_DE.UTF-8");
        assert_lost(writing_to(full_disk(), command.env_remove("LANGUAGE")), "Speicherplatz");
        assert_a_closed_pipe_is_quiet(&mut command);
    }
}

#[test]
#[ignore = "needs a JDK"]
fn when_java_calls_main() {
    let caller = "class Caller { public static void main(String[] a) { P.main(a); } }";
    let scratch = Scratch::with(&[("p.imp", "print(1);"), ("Caller.java", caller)]);
    scratch.impc(&["build", "p.imp"]).ok();
    scratch.tool("javac", &["--release", "8", "-cp", ".", "Caller.java"]).ok();
    for java in every_java() {
        let mut command = scratch.command(java, &["-cp", ".", "Caller"]);
        assert_lost(writing_to(full_disk(), &mut command), "System.out");
        assert_a_closed_pipe_is_quiet(&mut command);
    }
}

#[test]
fn in_the_other_commands() {
    let scratch = Scratch::with(&[("p.imp", "print(1);")]);
    scratch.impc(&["build", "p.imp", "--emit", "class,cert"]).ok();
    for arguments in [
        "--help",
        "--version",
        "help run",
        "completions bash",
        "verify p.imp .",
        "bench p.imp --runs 1",
        "inspect p.imp",
        "inspect p.imp --format html -o /dev/stdout",
    ] {
        let mut command = scratch.command(IMPC, &Vec::from_iter(arguments.split(' ')));
        assert_failures_are_reported(&mut command);
        assert_a_closed_pipe_is_quiet(&mut command);
    }
    let mut into_device = scratch.command(IMPC, &["inspect", "p.imp", "-o", "/dev/full"]);
    assert_lost(writing_to(Stdio::null(), &mut into_device), "/dev/full");
}

#[test]
fn past_the_limit_on_the_size_of_a_file() {
    let scratch = Scratch::with(&[("p.imp", "while (true) print(1);")]);
    for command in ["build p.imp", "run p.imp --engine vm >log"] {
        let ran = run(&mut scratch.shell(&format!(r#"ulimit -f 1; "$IMPC" {command}"#)), "");
        assert_lost((ran.status, ran.stderr), "File too large");
    }
    assert_eq!(scratch.list("."), ["log", "p.imp"]);
}
