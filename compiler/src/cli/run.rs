//! `impc run`.

use std::path::PathBuf;
use std::process::Command;

use clap::Args;

use super::arguments::CompileFlags;
use super::report::{Reporter, Status};
use crate::Diagnostic;
use crate::output::replace_files;

#[derive(Args)]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// Values for top-level variables
    #[arg(value_name = "NAME=VALUE")]
    inputs: Vec<String>,
    #[command(flatten)]
    flags: CompileFlags,
}

pub(super) fn run(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let source = reporter.read(&arguments.file)?;
    let build = crate::compile(&source, &arguments.flags.options())
        .map_err(|error| reporter.fail(&error, Some(&source)))?;
    reporter.show(build.warnings(), Some(&source));
    let failed = |why: &dyn std::fmt::Display| {
        reporter.fail(&Diagnostic::general(format!("cannot run java: {why}")).into(), None)
    };
    let folder = tempfile::tempdir().map_err(|why| failed(&why))?;
    replace_files(
        build.class_files().iter().map(|file| (folder.path().join(&file.name), &file.bytes[..])),
    )
    .map_err(|why| failed(&why))?;
    let mut java = Command::new("java");
    java.arg("-cp").arg(folder.path()).arg(build.class_name()).args(&arguments.inputs);
    let status = java.status().map_err(|why| failed(&why))?;
    Ok(status.code().map_or(Status::INTERNAL, |code| Status(code as u8)))
}
