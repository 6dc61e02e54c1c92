//! `impc prove`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use bumpalo_herd::Herd;
use clap::Args;
use etcetera::BaseStrategy;
use impc_base::signals::Signals;
use impc_proof::{Build, Coq, Failure, Library, Progress, Project};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::flags::{CompileFlags, spelled};
use super::replace::replace_files;
use super::report::{Reporter, Status};
use super::verify::read_file;
use crate::prove::Claim;
use crate::verify::Stored;
use crate::{Diagnostic, Error, Source};

const CACHE_HELP: &str = "XDG_CACHE_HOME says where to keep the compiled Coq library";

#[derive(Args)]
#[command(after_help = "Examples:
  impc prove primes.imp
  impc build primes.imp -o out --emit class,cert && impc prove primes.imp out
  impc prove primes.imp -o proof && make -C proof

It needs Coq 8.16. The first run compiles a library, which takes about a minute.")]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// Take the classes and the certificate from this folder, as verify does
    #[arg(value_name = "DIR", conflicts_with_all = ["level", "local_names", "split_above", "witnesses"])]
    folder: Option<PathBuf>,
    /// Also write a folder in which make checks the theorem without impc
    #[arg(short = 'o', value_name = "PROJECT")]
    project: Option<PathBuf>,
    /// The class's name [default: from the file's name]
    #[arg(long, value_name = "NAME")]
    class: Option<String>,
    #[command(flatten)]
    flags: CompileFlags,
}

impl Arguments {
    fn claim(&self, source: &Source) -> Result<Claim, Error> {
        let options = self.flags.options().with(|it| it.class = self.class.clone());
        let Some(folder) = &self.folder else { return Claim::of_new_build(source, &options) };
        let (arena, read) = (Herd::new(), |name: &str| read_file(folder, name));
        let stored = Stored::read(source, self.class.as_deref(), &arena, read)?;
        self.flags.meaning().insist_on(source, &stored.certificate.options)?;
        Claim::of_stored_build(source, stored, !options.skip_validation)
    }
}

pub(super) fn prove(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let source = reporter.read(&arguments.file)?;
    let fail = |error: Error| reporter.fail(&error, Some(&source));
    let claim = arguments.claim(&source).map_err(fail)?;
    reporter.show(&claim.warnings, Some(&source));
    // The project is most wanted where there is no Coq, or Coq objects.
    if let Some(folder) = &arguments.project {
        write_project(&claim.build, folder).map_err(fail)?;
    }
    let version = check(&claim.build, &source).map_err(|why| fail(why.into()))?;
    let is_validated = !arguments.flags.options().skip_validation;
    reporter.print(|out| describe(&claim, &source, &version, is_validated, out))
}

fn write_project(build: &Build, folder: &Path) -> Result<(), Error> {
    let project = Project::of(build);
    let changes = project.changes_to(folder).map_err(|name| {
        let path = folder.join(name);
        Diagnostic::general(format!("the project would replace {}", path.display()))
            .help("give `-o` a new folder, or one that holds an earlier project")
    })?;
    Ok(replace_files(changes.iter().map(|file| (folder.join(&file.name), &file.bytes[..])))?)
}

/// Has Coq check the theorem, and gives Coq's version.
fn check(build: &Build, source: &Source) -> Result<String, Diagnostic> {
    let folders = etcetera::choose_base_strategy().map_err(|why| {
        Diagnostic::general(format!("there is no cache folder: {why}")).help(CACHE_HELP)
    })?;
    let verdict = Signals::catch().map_err(Failure::Process).and_then(|signals| {
        let verdict = run_coq(build, &folders.cache_dir(), &signals);
        signals.obey().map_err(Failure::Process).and(verdict)
    });
    verdict.map_err(|why| match why {
        Failure::Cache { .. } => Diagnostic::general(why.to_string()).help(CACHE_HELP),
        Failure::NoCoq => Diagnostic::general(why.to_string()),
        _ => Diagnostic::general(format!("{} is not proved: {why}", source.name())),
    })
}

fn run_coq(build: &Build, cache_home: &Path, signals: &Signals) -> Result<String, Failure> {
    let coq = Coq::find(signals)?;
    // It is drawn on standard error, and only if that is a terminal.
    let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
    Library::open(&coq, cache_home, &|progress| show(progress, &bar))?.prove(build)?;
    Ok(coq.version().into())
}

fn show(progress: Progress, bar: &ProgressBar) {
    let template = match progress {
        Progress::Waiting => "{spinner} waiting for another run to compile the Coq library",
        Progress::Compiling { .. } => {
            "{spinner} compiling the Coq library, once {bar:30} {percent}%"
        }
        Progress::Checking { .. } => "{spinner} Coq is checking the theorem {bar:30} {elapsed}",
    };
    bar.set_style(ProgressStyle::with_template(template).expect("the template is well formed"));
    if let Progress::Compiling { done, total } | Progress::Checking { done, total } = progress {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    }
    bar.enable_steady_tick(Duration::from_millis(100));
}

/// Says what was proved, and what is trusted.
fn describe(
    claim: &Claim,
    source: &Source,
    version: &str,
    is_validated: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let class = claim.options.class.as_deref().unwrap_or_default();
    let (file, options) = (source.name(), spelled(&claim.options));
    let support = if is_validated { "the validator recognised" } else { "nothing has checked" };
    writeln!(
        out,
        "\
{class} is proved equivalent to {file}
  options  {options}
  theorem  for every input, the class prints what the source prints, and ends,
           faults on the same line, or runs for ever as the source does;
           both are type safe: neither ever does what has no meaning
  checked  by Coq {version}, with no assumptions
  trusted  Coq, and the specification of the core tree and of the JVM
           impc's parser and type checker, and its copy of their tree into Coq
           the class's run-time support, which {support}
  outside  running out of stack or memory, and the JVM's verifier"
    )
}
