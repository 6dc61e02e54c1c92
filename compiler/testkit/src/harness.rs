//! The Rust end of `Harness.java`, which says what the messages are.

use std::env;
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use impc_base::OutputFile;

/// The status of a program that was stopped at its limit.
pub const STOPPED: i32 = -1;
/// The status of a program that did not end, and so ended the JVM.
const HUNG: i32 = -3;

/// A JVM that stays up for many programs.
pub struct Harness {
    /// The `java` that it runs on.
    pub command: PathBuf,
    java: Child,
    answers: BufReader<ChildStdout>,
}

/// What a run leaves behind.
#[derive(Debug, PartialEq)]
pub struct Answer {
    /// The exit status, or [`STOPPED`].
    pub status: i32,
    /// Standard output.
    pub output: String,
    /// Standard error.
    pub errors: String,
}

impl Answer {
    /// Whether the JVM would not load the classes.
    pub fn is_refusal(&self) -> bool {
        ["VerifyError", "ClassFormatError", "overrides final", "inherit from final"]
            .iter()
            .any(|it| self.errors.contains(it))
    }

    /// Whether the program ran out of stack or of memory.
    pub fn ran_out_of_room(&self) -> bool {
        ["fault: stack overflow\n", "fault: out of memory\n"]
            .iter()
            .any(|it| self.errors.ends_with(it))
    }
}

/// How javac is to join strings. Java promises a new string, and each way gives a constant for some.
#[derive(Clone, Copy)]
pub enum Joining {
    /// With a `StringBuilder`, which is quick to start. An empty result may be the constant.
    Inline = 0,
    /// With `invokedynamic`. `"" + flag` may be the constant.
    Default = -1,
}

/// What javac makes of a source.
pub enum Compiled {
    /// Classes that [`Harness::run`] takes.
    Classes(Vec<OutputFile>),
    /// Its errors.
    Rejected(String),
    /// It has met a bug of its own, as it does on `(true ? null : a).staticMethod()`.
    Crashed,
}

impl Harness {
    /// One for the `java` on the path.
    pub fn start() -> Self {
        Harness::on("java".into())
    }

    /// One for each JDK in `IMPC_TEST_JAVA_HOMES`, or else for the usual one.
    pub fn on_every_jdk() -> Vec<Self> {
        match env::var_os("IMPC_TEST_JAVA_HOMES").filter(|homes| !homes.is_empty()) {
            Some(homes) => {
                env::split_paths(&homes).map(|it| Harness::on(it.join("bin/java"))).collect()
            }
            None => vec![Harness::start()],
        }
    }

    fn on(command: PathBuf) -> Self {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/Harness.java");
        let mut java = Command::new(&command)
            .args(["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx512m"])
            .arg(source)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("java should start");
        let answers = BufReader::new(java.stdout.take().expect("it is piped"));
        Harness { command, java, answers }
    }

    /// Runs the first of `classes`, and stops it once it has printed `limit` bytes.
    pub fn run(
        &mut self,
        classes: &[OutputFile],
        arguments: &[String],
        input: &str,
        limit: Option<usize>,
    ) -> Answer {
        let mut request = vec![number(classes.len())];
        request.extend(classes.iter().flat_map(|it| [bytes(it.name.as_bytes()), bytes(&it.bytes)]));
        request.push(number(arguments.len()));
        request.extend(arguments.iter().map(|it| bytes(it.as_bytes())));
        request.extend([bytes(input.as_bytes()), number(limit.unwrap_or(usize::MAX))]);
        let answer = self.exchange(&request.concat()).expect("the JVM should answer");
        if answer.status == HUNG {
            *self = Harness::on(self.command.clone());
        }
        answer
    }

    /// Compiles `source` with javac. The class `main` comes first.
    pub fn javac(&mut self, source: &str, main: &str, joining: Joining) -> Compiled {
        let mut compiled = self.compile(source, joining).expect("the JVM should answer");
        if matches!(compiled, Compiled::Classes(_)) && source.contains("System.exit") {
            // The JVM has to outlive the program.
            let exit = r#"static void exit(int it) { throw new SecurityException("" + it); }"#;
            let source = source.replace("System.exit", "$$.exit") + "\nclass $$ {" + exit + "}";
            compiled = self.compile(&source, joining).expect("the JVM should answer");
        }
        if let Compiled::Classes(classes) = &mut compiled {
            classes.sort_by_key(|it| it.name.strip_suffix(".class") != Some(main));
        }
        compiled
    }

    fn compile(&mut self, source: &str, joining: Joining) -> io::Result<Compiled> {
        self.send(&[(joining as i32).to_be_bytes().into(), bytes(source.as_bytes())].concat())?;
        let (errors, count) = (self.read_text()?, self.read_number()?);
        let class = |_| Ok(OutputFile::new(self.read_text()?, self.read_bytes()?));
        let classes = (0..count).map(class).collect::<io::Result<_>>()?;
        Ok(match errors {
            _ if errors.is_empty() => Compiled::Classes(classes),
            _ if errors.starts_with("An exception has occurred") => Compiled::Crashed,
            _ => Compiled::Rejected(errors),
        })
    }

    fn send(&mut self, request: &[u8]) -> io::Result<()> {
        self.java.stdin.as_mut().expect("it is piped").write_all(request)
    }

    fn exchange(&mut self, request: &[u8]) -> io::Result<Answer> {
        self.send(request)?;
        let (status, output) = (self.read_number()?, self.read_text()?);
        Ok(Answer { status, output, errors: self.read_text()? })
    }

    fn read_number(&mut self) -> io::Result<i32> {
        let mut bytes = [0; 4];
        self.answers.read_exact(&mut bytes).map(|()| i32::from_be_bytes(bytes))
    }

    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.read_number()? as usize];
        self.answers.read_exact(&mut bytes).map(|()| bytes)
    }

    fn read_text(&mut self) -> io::Result<String> {
        self.read_bytes().map(|it| String::from_utf8_lossy(&it).into())
    }
}

fn number(number: usize) -> Vec<u8> {
    (number as u32).to_be_bytes().into()
}

fn bytes(bytes: &[u8]) -> Vec<u8> {
    [&number(bytes.len()), bytes].concat()
}

impl Drop for Harness {
    fn drop(&mut self) {
        // Waiting closes its input first, which ends it.
        _ = self.java.wait();
    }
}
