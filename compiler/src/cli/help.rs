//! The page of `impc --help`. Clap has one list of commands, and this puts them in groups.

use std::fmt::Write;

use clap::{Command, CommandFactory};

use super::commands::Cli;

/// The main job comes first. What is not named here goes in a last group.
const GROUPS: [(&str, &[&str]); 4] = [
    ("Compile and run", &["run", "build", "check"]),
    ("Certify a build", &["verify", "prove"]),
    ("Look inside the compiler", &["inspect", "bench"]),
    ("Study programs and languages", &["equiv", "lang"]),
];

const EXAMPLES: &str = "\
Examples:
  impc run fact.imp n=10              compile and run, with n set to 10
  impc run fact.imp n=3 --trace       show each step and what it changes
  impc build primes.imp -o out        write out/Primes.class
  impc build primes.imp --emit jar    write Primes.jar, for java -jar
  impc prove primes.imp               have Coq prove the build right
  impc inspect primes.imp             show the bytecode and its witnesses
  impc equiv fact.imp mine.imp        look for an input on which they differ

A file that ends in .java is in a subset of Java, and one in .f or .lam in a typed lambda calculus.

Exit status: 0 success, 1 input rejected or programs differ, 2 usage, 3 the program faulted, 4 out of fuel, 70 a bug in impc.";

/// The whole command line, with its help.
pub(super) fn command() -> Command {
    let command = Cli::command();
    let (heading, literal) =
        (command.get_styles().get_header(), command.get_styles().get_literal());
    let is_grouped = |name: &&str| GROUPS.iter().any(|(_, names)| names.contains(name));
    let names = || command.get_subcommands().map(Command::get_name);
    let others: Vec<_> = names().filter(|name| !is_grouped(name)).collect();
    let width = names().map(str::len).max().unwrap_or(0);

    let mut page = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    // A string takes any write.
    for (title, names) in GROUPS.into_iter().chain([("Other", &others[..])]) {
        let _ = writeln!(page, "\n{heading}{title}:{heading:#}");
        for member in names.iter().filter_map(|name| command.find_subcommand(name)) {
            let (name, about) =
                (member.get_name(), member.get_about().cloned().unwrap_or_default());
            let _ = writeln!(page, "  {literal}{name:width$}{literal:#}  {about}");
        }
    }
    let _ = write!(page, "{{after-help}}\n\n{heading}Options:{heading:#}\n{{options}}");
    command.help_template(page).after_help(EXAMPLES)
}
