//! The Coq library's two interpreters and its checker, extracted to OCaml and run as a process.
//!
//! This is how the specification is tested. No theorem depends on it.

mod extract;
mod wire;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub use extract::{LIBRARY, cache_home};
use impc_base::{Options, OutputFile, Source};
use impc_proof::{Build, Term, Uncovered};
use impc_validate::certificate::Certificate;

use crate::harness::{Answer, STOPPED};
use crate::typed_in;

/// A process that stays up for many programs.
pub struct Model {
    driver: Child,
    answers: BufReader<ChildStdout>,
}

/// What a run is given.
#[derive(Clone, Copy)]
pub struct Run<'r> {
    /// For IMP, each is `name=value`.
    pub arguments: &'r [String],
    /// Standard input.
    pub input: &'r str,
    /// The interpreter's fuel, or `None` for no end of it.
    pub fuel: Option<u32>,
    /// How many words of memory the interpreter may allocate, which is about a measure of its work.
    pub most_words: i64,
}

/// The `result` of the specification.
#[derive(Debug, PartialEq, Eq)]
pub struct Observed {
    /// Standard output.
    pub output: String,
    /// How it ended.
    pub ending: Ending,
}

/// The `ending` of the specification, or the lack of one.
#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    /// Status 0.
    Finished,
    /// Status 0, at an `assume` on this line.
    AssumptionFailed(u32),
    /// Status 3, with a line and a message.
    Faulted(u32, String),
    /// Status 2.
    BadArguments,
    /// It has asked for this status, which is not 0.
    Exited(i32),
    /// Its `$setup` has thrown.
    NotStarted,
    /// It met something that has no meaning in the model.
    Stuck,
    /// It needs more fuel.
    OutOfFuel,
    /// It was abandoned at [`Run::most_words`], and nothing is known of its output.
    Exhausted,
}

impl Observed {
    /// Whether a JVM did the same with the class of `file_name`. If the model is out of fuel, the
    /// JVM must have been stopped when it had printed as much.
    pub fn is_as(&self, jvm: &Answer, file_name: &str) -> bool {
        let ends_alike = match &self.ending {
            Ending::Finished => jvm.status == 0 && jvm.errors.is_empty(),
            Ending::AssumptionFailed(line) => {
                jvm.status == 0 && jvm.errors.starts_with(&format!("{file_name}:{line}: `assume`"))
            }
            Ending::Faulted(line, fault) => {
                jvm.status == 3 && jvm.errors == format!("{file_name}:{line}: fault: {fault}\n")
            }
            Ending::BadArguments => jvm.status == 2,
            Ending::Exited(status) => jvm.status & 0xFF == status & 0xFF && jvm.errors.is_empty(),
            Ending::NotStarted => jvm.errors.contains("<clinit>"),
            Ending::OutOfFuel => jvm.status == STOPPED,
            Ending::Stuck | Ending::Exhausted => false,
        };
        ends_alike && self.output == jvm.output
    }
}

/// The terms of a build of `text`, from its class files and its certificate in RON.
///
/// # Errors
/// If the proof does not cover it.
pub fn terms(
    text: &str,
    options: &Options,
    classes: &[OutputFile],
    certificate: &[u8],
) -> Result<Build, Uncovered> {
    let classes = Vec::from_iter(classes.iter().map(|file| &file.bytes[..]));
    let certificate = Certificate::from_ron(certificate).expect("it is a certificate");
    let (source, arenas) = (Source::new("test.imp", text), Default::default());
    Build::new(&typed_in(&source, options, &arenas), &classes, &certificate)
}

impl Model {
    /// The first call compiles the library and the driver, unless an earlier test has.
    pub fn start() -> Self {
        // Extracted functions recurse on the system's stack.
        let mut driver = Command::new("sh")
            .args(["-c", r#"ulimit -s "$(ulimit -H -s)"; exec "$0""#])
            .arg(&*extract::DRIVER)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("the driver should start");
        let answers = BufReader::new(driver.stdout.take().expect("it is piped"));
        Model { driver, answers }
    }

    /// Runs the checker.
    ///
    /// # Errors
    /// Its objection.
    pub fn check(&mut self, build: &Build) -> Result<(), String> {
        let answer = self.ask("check", &[&build.source, &build.classes, &build.hints]);
        if answer == "Accepted" { Ok(()) } else { Err(build.explain(&answer).unwrap_or(answer)) }
    }

    /// Interprets the core tree.
    pub fn run_source(&mut self, build: &Build, run: Run) -> Observed {
        self.observe("run_source", &build.source, run)
    }

    /// Interprets the bytes of the classes.
    pub fn run_classes(&mut self, build: &Build, run: Run) -> Observed {
        self.observe("run_classes", &build.classes, run)
    }

    fn observe(&mut self, interpreter: &str, subject: &Term, run: Run) -> Observed {
        let bytes = |text: &str| Term::Bytes(text.into());
        let arguments = Term::List(run.arguments.iter().map(|it| bytes(it)).collect());
        let input = Term::Record(vec![("arguments", arguments), ("stdin", bytes(run.input))]);
        let fuel = match run.fuel {
            Some(amount) => Term::Apply("Some", vec![Term::Natural(amount)]),
            None => Term::Apply("None", vec![]),
        };
        let answer =
            self.ask(interpreter, &[subject, &input, &fuel, &Term::Integer(run.most_words)]);
        let fields = Vec::from_iter(answer.split('\t'));
        let ending = match fields[..] {
            ["Finished", _] => Ending::Finished,
            ["AssumptionFailed", _, line] => {
                Ending::AssumptionFailed(line.parse().expect("it is a line"))
            }
            ["Faulted", _, line, fault] => {
                Ending::Faulted(line.parse().expect("it is a line"), fault.into())
            }
            ["BadArguments", _] => Ending::BadArguments,
            ["Exited", _, status] => Ending::Exited(status.parse().expect("it is a status")),
            ["NotStarted", _] => Ending::NotStarted,
            ["Stuck", _] => Ending::Stuck,
            ["OutOfFuel", _] => Ending::OutOfFuel,
            ["Exhausted", _] => Ending::Exhausted,
            _ => panic!("the driver answers {answer}"),
        };
        Observed { output: from_hex(fields[1]), ending }
    }

    fn ask(&mut self, name: &str, operands: &[&Term]) -> String {
        let (mut request, mut answer) = (Vec::new(), String::new());
        wire::apply(&mut request, name, operands.iter().copied())
            .and_then(|()| self.driver.stdin.as_mut().expect("it is piped").write_all(&request))
            .and_then(|()| self.answers.read_line(&mut answer))
            .expect("the driver should be there");
        answer.strip_suffix('\n').expect("the driver should answer").into()
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        // Waiting closes its input first, which ends it.
        _ = self.driver.wait();
    }
}

fn from_hex(hex: &str) -> String {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).expect("it is hexadecimal");
    String::from_utf8_lossy(&Vec::from_iter((0..hex.len()).step_by(2).map(byte))).into()
}
