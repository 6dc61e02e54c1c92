//! `impc build` and `impc check`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::iter::repeat;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use impc_base::workers::Workers;

use super::flags::CompileFlags;
use super::replace::replace_files;
use super::report::{Reporter, Status};
use super::streams::spare_the_source;
use crate::compile::{Wanted, compile_for};
use crate::pipeline::Watch;
use crate::timings::compile_timed_for;
use crate::{Build, Error, Options, OutputFile, Source, Timings};

#[derive(Args)]
#[command(after_help = "Examples:
  impc build primes.imp -o out && java -cp out Primes
  impc build primes.imp -o primes.jar && java -jar primes.jar
  impc build a.imp b.imp --emit class,jasmin,cert")]
pub(super) struct BuildArguments {
    /// The programs, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The folder to write into, or the one jar to write if it ends in .jar
    #[arg(short = 'o', value_name = "DIR", default_value = ".")]
    output: PathBuf,
    /// What to write [default: class]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    emit: Vec<Emit>,
    /// The class's name, or for Java the class to start in [default: from the file]
    #[arg(long, value_name = "NAME")]
    class: Option<String>,
    /// Show how long each pass took
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    flags: CompileFlags,
}

#[derive(Args)]
#[command(after_help = "Example:\n  impc check --message-format json *.imp")]
pub(super) struct CheckArguments {
    /// The programs, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    flags: CompileFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Emit {
    /// NAME.class
    Class,
    /// NAME.j, for the Jasmin assembler
    Jasmin,
    /// NAME.jar, for java -jar
    Jar,
    /// NAME.cert.ron, for impc verify
    Cert,
}

impl Emit {
    /// How the name of such a file ends.
    fn suffix(self) -> &'static str {
        match self {
            Emit::Class => ".class",
            Emit::Jasmin => ".j",
            Emit::Jar => ".jar",
            Emit::Cert => ".cert.ron",
        }
    }
}

/// What `-o` names.
enum Target<'a> {
    Folder(&'a Path),
    Jar(&'a Path),
}

impl BuildArguments {
    /// A path that looks like an output file is never made into a folder, unless it ends in `/`.
    fn target(&self) -> Result<Target<'_>, Error> {
        let (path, name) = (&self.output, self.output.to_string_lossy().to_lowercase());
        let kind = Emit::value_variants().iter().find(|kind| name.ends_with(kind.suffix()));
        let objection = match kind.filter(|_| !path.is_dir()) {
            None => return Ok(Target::Folder(path)),
            Some(Emit::Jar) if self.files.len() > 1 => "a jar holds only one program",
            Some(Emit::Jar) if self.emit.iter().any(|&kind| kind != Emit::Jar) => {
                "`--emit` asks for other files than a jar"
            }
            Some(Emit::Jar) => {
                return spare_the_source(&self.files[0], path).map(|()| Target::Jar(path));
            }
            Some(_) => "such a file is named after its class, which `--class` sets",
        };
        let message = format!("`-o` names the file {}, but {objection}", path.display());
        Err(Error::usage(message).help("give `-o` a folder; to make one of this name, add a `/`"))
    }

    fn emits(&self, kind: Emit) -> bool {
        if self.emit.is_empty() { kind == Emit::Class } else { self.emit.contains(&kind) }
    }
}

/// Goes on after a failure, so that one run shows the errors of every file.
fn for_each<T, R>(
    inputs: &[T],
    work: impl FnMut(&T) -> Result<R, Status>,
) -> Result<Vec<R>, Status> {
    let results: Vec<_> = inputs.iter().map(work).collect();
    match results.iter().filter_map(|result| result.as_ref().err()).max() {
        Some(&worst) => Err(worst),
        None => results.into_iter().collect(),
    }
}

pub(super) fn check(arguments: &CheckArguments, reporter: Reporter) -> Result<Status, Status> {
    for_each(&arguments.files, |path| {
        let source = reporter.read(path)?;
        let warnings = crate::check(&source, &arguments.flags.options())
            .map_err(|it| reporter.fail(&it, Some(&source)))?;
        reporter.show(&warnings, Some(&source));
        Ok(())
    })?;
    Ok(Status::SUCCESS)
}

/// Writes nothing unless every file compiles.
pub(super) fn build(arguments: &BuildArguments, reporter: Reporter) -> Result<Status, Status> {
    let options = arguments.flags.options().with(|it| it.class = arguments.class.clone());
    let target = arguments.target().map_err(|error| reporter.fail(&error, None))?;
    let sources = for_each(&arguments.files, |path| reporter.read(path))?;
    let builds = for_each(&sources, |source| {
        Workers::for_source(source.text().len()).enlist_this_thread();
        let build = compile(source, &options, arguments)
            .map_err(|error| reporter.fail(&error, Some(source)))?;
        reporter.show(build.warnings(), Some(source));
        Ok(build)
    })?;
    distinct_classes(&sources, &builds).map_err(|error| reporter.fail(&error, None))?;
    let status = match target {
        Target::Jar(path) => reporter.save_bytes(path, &builds[0].jar_file().bytes),
        Target::Folder(folder) => write(&builds, folder, arguments)
            .map(|()| Status::SUCCESS)
            .map_err(|error| reporter.fail(&error, None)),
    };
    // The process is about to end, which frees a large build faster than its destructors would.
    std::mem::forget(builds);
    status
}

fn distinct_classes(sources: &[Source], builds: &[Build]) -> Result<(), Error> {
    let mut seen = HashMap::new();
    let files = sources.iter().zip(builds).flat_map(|it| repeat(it.0).zip(it.1.class_files()));
    for (source, file) in files {
        let class = file.name.strip_suffix(".class").unwrap_or_default();
        // These systems usually do not tell file names apart by case.
        let is_caseless = cfg!(any(windows, target_os = "macos"));
        let key = if is_caseless { class.to_lowercase() } else { class.into() };
        if let Some(earlier) = seen.insert(key, source.name()) {
            let (class, later) = (class.trim_end_matches("$$"), source.name());
            return Err(Error::usage(format!(
                "{earlier} and {later} would both become the class {class}"
            )));
        }
    }
    Ok(())
}

fn compile(source: &Source, options: &Options, arguments: &BuildArguments) -> Result<Build, Error> {
    let needs_more = arguments.emits(Emit::Jasmin) || arguments.emits(Emit::Cert);
    let wanted = if needs_more { Wanted::Everything } else { Wanted::Classes };
    if !arguments.timings {
        return compile_for(wanted, source, options, Watch::NONE);
    }
    let (build, Timings { passes, total }) = compile_timed_for(wanted, source, options)?;
    let row = |name: &str, time: std::time::Duration| {
        format!("{name:<14}{:>10.3} ms", time.as_secs_f64() * 1e3)
    };
    let rows = passes
        .iter()
        .map(|it| format!("{} {:>10} {}\n", row(it.pass.name(), it.time), it.size, it.unit));
    // There is nowhere to say that standard error is closed.
    let _ = writeln!(io::stderr(), "{}{}", rows.collect::<String>(), row("total", total));
    Ok(build)
}

fn write(builds: &[Build], folder: &Path, arguments: &BuildArguments) -> Result<(), Error> {
    let kinds = || Emit::value_variants().iter().filter(|&&kind| arguments.emits(kind));
    let mut files: Vec<Cow<[OutputFile]>> = Vec::new();
    for build in builds {
        for kind in kinds() {
            files.push(match kind {
                Emit::Class => build.class_files().into(),
                Emit::Jasmin => build.jasmin_files()?.into(),
                Emit::Jar => vec![build.jar_file()].into(),
                Emit::Cert => vec![build.certificate_file()].into(),
            });
        }
    }
    replace_files(
        files
            .iter()
            .flat_map(|files| files.iter())
            .map(|file| (folder.join(&file.name), &file.bytes[..])),
    )?;
    for kind in [Emit::Class, Emit::Jasmin].into_iter().filter(|&kind| arguments.emits(kind)) {
        builds.iter().for_each(|build| remove_stale(build, folder, kind.suffix()));
    }
    Ok(())
}

/// Removes the further classes of an earlier, larger build. One that stays does no harm, because
/// nothing extends it any more.
fn remove_stale(build: &Build, folder: &Path, suffix: &str) {
    let link = |nth: usize, suffix: &str| format!("{}${nth}{suffix}", build.own_class());
    let further = (1..).zip(&build.class_files()[1..]);
    let mut nth = 1 + further.take_while(|(nth, file)| file.name == link(*nth, ".class")).count();
    while fs::remove_file(folder.join(link(nth, suffix))).is_ok() {
        nth += 1;
    }
}
