//! `impc build` and `impc check`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::arguments::CompileFlags;
use super::report::{Reporter, Status};
use crate::output::replace_files;
use crate::pipeline::main_class;
use crate::{Build, Error, Options, OutputFile, Source, Timings};

#[derive(Args)]
#[command(after_help = "Examples:
  impc build primes.imp -o out && java -cp out Primes
  impc build a.imp b.imp --emit class,jasmin,cert")]
pub(super) struct BuildArguments {
    /// The programs, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The folder to write into
    #[arg(short = 'o', value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// What to write
    #[arg(long, value_name = "KINDS", value_delimiter = ',', default_value = "class")]
    emit: Vec<Emit>,
    /// The class's name [default: from the file's name]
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
    let options = Options { class: arguments.class.clone(), ..arguments.flags.options() };
    let sources = for_each(&arguments.files, |path| reporter.read(path))?;
    distinct_classes(&sources, &options).map_err(|error| reporter.fail(&error, None))?;
    let builds = for_each(&sources, |source| {
        let build = compile(source, &options, arguments.timings)
            .map_err(|error| reporter.fail(&error, Some(source)))?;
        reporter.show(build.warnings(), Some(source));
        Ok(build)
    })?;
    write(&builds, arguments).map_err(|error| reporter.fail(&error, None))?;
    // The process is about to end, which frees a large build faster than its destructors would.
    std::mem::forget(builds);
    Ok(Status::SUCCESS)
}

fn distinct_classes(sources: &[Source], options: &Options) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for source in sources {
        let class = main_class(source, options)?;
        // These systems usually do not tell file names apart by case.
        let file = if cfg!(any(windows, target_os = "macos")) {
            class.to_lowercase()
        } else {
            class.clone()
        };
        if let Some(earlier) = seen.insert(file, source.name()) {
            return Err(Error::usage(format!(
                "{earlier} and {} would both become the class {class}",
                source.name()
            )));
        }
    }
    Ok(())
}

fn compile(source: &Source, options: &Options, timed: bool) -> Result<Build, Error> {
    if !timed {
        return crate::compile(source, options);
    }
    let (build, Timings { passes, total }) = crate::compile_timed(source, options)?;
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

fn write(builds: &[Build], arguments: &BuildArguments) -> Result<(), Error> {
    let kinds = || Emit::value_variants().iter().filter(|kind| arguments.emit.contains(kind));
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
    let folder = &arguments.folder;
    replace_files(
        files
            .iter()
            .flat_map(|files| files.iter())
            .map(|file| (folder.join(&file.name), &file.bytes[..])),
    )?;
    for (kind, extension) in [(Emit::Class, "class"), (Emit::Jasmin, "j")] {
        if arguments.emit.contains(&kind) {
            builds.iter().for_each(|build| remove_stale(build, folder, extension));
        }
    }
    Ok(())
}

/// Removes the further classes of an earlier, larger build. One that stays does no harm, because
/// nothing extends it any more.
fn remove_stale(build: &Build, folder: &Path, extension: &str) {
    let mut nth = build.class_files().len();
    while fs::remove_file(folder.join(format!("{}${nth}.{extension}", build.stem()))).is_ok() {
        nth += 1;
    }
}
