//! What to try, when the first word is not a command.

use std::path::Path;

use clap::builder::StyledStr;
use clap::error::{ContextKind, ContextValue};
use impc_base::diagnostic::printable;

/// Each command, and what other tools call it. Clap finds the words that are merely misspelt.
const SYNONYMS: [(&str, &[&str]); 6] = [
    ("build", &["compile", "make", "assemble", "emit", "jar"]),
    ("run", &["exec", "execute", "eval", "interpret", "start"]),
    ("check", &["lint", "parse", "typecheck"]),
    ("verify", &["validate", "certify"]),
    ("inspect", &["show", "dump", "disassemble", "disasm"]),
    ("bench", &["time", "profile"]),
];

/// Adds a tip to the error for an unknown command, in place of clap's guess from the spelling.
pub(super) fn with_suggestion(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && let Some(tip) = tip(word)
    {
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![StyledStr::from(tip)]));
    }
    error
}

fn tip(word: &str) -> Option<String> {
    if let Some((command, _)) = SYNONYMS.iter().find(|(_, synonyms)| synonyms.contains(&word)) {
        return Some(format!("the command for that is 'impc {command}'"));
    }
    let path = Path::new(word);
    let is_program = word == "-" || path.extension().is_some() || path.is_file();
    // The tip may be pasted into a shell.
    let file = shlex::try_quote(word).ok().filter(|_| is_program)?;
    let file = printable(&file);
    Some(match path.extension() {
        Some(it) if it == "lan" => format!("to check this definition, use: impc lang check {file}"),
        _ => format!("to run this program, use: impc run {file}"),
    })
}
