//! The commands.

use clap::{ColorChoice, Parser, Subcommand};

use super::report::MessageFormat;
use super::{bench, build, equiv, inspect, lang, prove, run, verify};

/// Compiles IMP to JVM class files, and checks every build against its source
#[derive(Parser)]
#[command(name = "impc", version)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    pub color: ColorChoice,
    /// How to write diagnostics
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        display_order = 100
    )]
    pub message_format: MessageFormat,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Compile programs to class files
    Build(build::BuildArguments),
    /// Compile a program and run it
    Run(run::Arguments),
    /// Look for an input on which two programs differ
    Equiv(equiv::Arguments),
    /// Parse and type check programs
    Check(build::CheckArguments),
    /// Check classes against their source, with the certificate of their build
    Verify(verify::Arguments),
    /// Have Coq prove that a program's classes are equivalent to it
    Prove(prove::Arguments),
    /// Show a program after any pass, with the witnesses that bind its labels
    Inspect(inspect::Arguments),
    /// Time each pass on a program
    Bench(bench::Arguments),
    /// Check a language definition for type soundness, or run a term in it
    #[command(subcommand, after_help = lang::EXAMPLES)]
    Lang(lang::Command),
    /// Write a completion script for a shell
    #[command(
        after_help = "Example:\n  impc completions bash > ~/.local/share/bash-completion/completions/impc"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
