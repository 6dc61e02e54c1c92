//! The flags that several commands share.

use clap::{Args, ValueEnum};
use impc_imp::integers_of;

use crate::pipeline::syntax_of;
use crate::{
    Diagnostic, Error, ForEnd, Integers, Level, Options, Source, State, Syntax, Witnesses,
};

/// The flags that say what a program means.
#[derive(Args)]
pub(super) struct LanguageFlags {
    /// The meaning of int and long [default: 32, or nat in a file inside `<{ }>`]
    #[arg(long = "int", value_name = "SIZE")]
    integers: Option<Integers>,
    /// The syntax of the source [default: textbook if it has `:=`, or is valid only in that]
    #[arg(long)]
    syntax: Option<Syntax>,
    /// Whether `for x := a to b` goes round for b [default: inclusive]
    #[arg(long, value_name = "RULE")]
    for_end: Option<ForEnd>,
    /// When the program writes its final state [default: auto]
    #[arg(long, value_name = "WHEN")]
    state: Option<State>,
}

impl LanguageFlags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.integers = self.integers.unwrap_or_default();
        options.always_wraps = self.integers == Some(Integers::Wrapping);
        options.syntax = self.syntax;
        options.for_end = self.for_end;
        options.state = self.state.unwrap_or_default();
        options
    }

    /// The words that give these flags again, but for `--state`.
    pub fn but_for_state(&self) -> Vec<String> {
        let given = [
            ("--int", self.integers.map(flag)),
            ("--syntax", self.syntax.map(flag)),
            ("--for-end", self.for_end.map(flag)),
        ];
        given
            .into_iter()
            .filter_map(|(name, value)| Some([name.into(), value?]))
            .flatten()
            .collect()
    }
}

/// The flags that say what a program means and how to compile it.
#[derive(Args)]
pub(super) struct CompileFlags {
    /// Optimisation level
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1", overrides_with = "level")]
    level: Level,
    #[command(flatten)]
    language: LanguageFlags,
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
        let mut options = self.language.options();
        options.level = self.level;
        options.local_names = self.local_names;
        options.split_above = self.split_above;
        options.skip_validation = self.no_verify;
        options.witnesses = self.witnesses;
        options
    }

    /// Those of the flags that were given, and that say what the program means.
    pub fn meaning(&self) -> Meaning {
        let LanguageFlags { integers, syntax, for_end, state } = self.language;
        Meaning { integers, syntax, for_end, state }
    }
}

/// What an earlier build must have taken its source to mean.
#[derive(Args)]
pub(super) struct Meaning {
    /// Fail unless the build gave int and long this meaning
    #[arg(long = "int", value_name = "SIZE")]
    integers: Option<Integers>,
    /// Fail unless the build read the source in this syntax
    #[arg(long)]
    syntax: Option<Syntax>,
    /// Fail unless the build had this rule for the end of a `for`
    #[arg(long, value_name = "RULE")]
    for_end: Option<ForEnd>,
    /// Fail unless the build had this rule for writing the final state
    #[arg(long, value_name = "WHEN")]
    state: Option<State>,
}

impl Meaning {
    /// Gives an error for each flag that disagrees with the options that `source` was `built` with.
    pub fn insist_on(&self, source: &Source, built: &Options) -> Result<(), Error> {
        fn compare<T: ValueEnum + PartialEq>(
            name: &str,
            asked: Option<T>,
            built: T,
        ) -> Option<Diagnostic> {
            let (asked, built) = (flag(asked.filter(|asked| *asked != built)?), flag(built));
            Some(Diagnostic::general(format!(
                "the classes were built with `--{name} {built}`, and not `--{name} {asked}`"
            )))
        }
        let found = [
            compare("int", self.integers, integers_of(source, built)),
            compare("syntax", self.syntax, syntax_of(source, built)),
            compare("for-end", self.for_end, built.for_end.unwrap_or_default()),
            compare("state", self.state, built.state),
        ];
        let disagreements = Vec::from_iter(found.into_iter().flatten());
        if disagreements.is_empty() { Ok(()) } else { Err(Error::rejected(disagreements)) }
    }
}

/// The flags for the level of `options`, and for the meaning that they give a program.
pub(super) fn spelled(options: &Options) -> String {
    let (level, integers, state) =
        (flag(options.level), flag(options.integers), flag(options.state));
    let syntax = options.syntax.map(|it| format!(" --syntax {}", flag(it))).unwrap_or_default();
    let for_end = options.for_end.map(|it| format!(" --for-end {}", flag(it))).unwrap_or_default();
    format!("-O{level} --int {integers} --state {state}{syntax}{for_end}")
}

/// The value as the command line spells it.
fn flag(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|it| it.get_name().to_owned()).unwrap_or_default()
}
