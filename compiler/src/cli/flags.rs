//! The flags that several commands share.

use clap::Args;

use crate::{Integers, Level, Options, State, Syntax, Witnesses};

/// The flags that say what a program means and how to compile it.
#[derive(Args)]
pub(super) struct CompileFlags {
    /// Optimisation level
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1", overrides_with = "level")]
    level: Level,
    /// The meaning of int and long
    #[arg(long = "int", value_name = "SIZE", default_value = "32")]
    integers: Integers,
    /// The syntax of the source [default: textbook if it has `:=`]
    #[arg(long)]
    syntax: Option<Syntax>,
    /// When the program writes its final state
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    state: State,
    /// Write the names of local variables, for debuggers
    #[arg(short = 'g')]
    local_names: bool,
    /// Split methods above this size, if it is below the level's own limit
    #[arg(long, value_name = "BYTES", hide_short_help = true)]
    split_above: Option<u32>,
    /// How to make the witnesses that bind labels; the classes are the same
    #[arg(long, value_name = "FORM", default_value = "compact")]
    witnesses: Witnesses,
    /// Do not check the classes against the source
    #[arg(long)]
    no_verify: bool,
}

impl CompileFlags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.level = self.level;
        options.integers = self.integers;
        options.syntax = self.syntax;
        options.state = self.state;
        options.local_names = self.local_names;
        options.split_above = self.split_above;
        options.skip_validation = self.no_verify;
        options.witnesses = self.witnesses;
        options
    }
}
