//! A verdict in words, with the commands that show it.

use std::io::{self, Write};

use impc_base::diagnostic::printable;
use impc_base::diagnostic::wording::counted;
use impc_engines::interp::{Behaviour, Ending};

use super::inputs::Input;
use super::trial::{Aspect, Difference};
use super::{Pair, Verdict};
use crate::run::all::{DEFAULT_FUEL, Havoc};

/// About how many characters of an output or a value are shown.
const EXCERPT: usize = 60;
/// How many variables are named.
const MOST_NAMED: usize = 10;

/// How the programs were named and read.
pub(crate) struct Invocation {
    pub files: [String; 2],
    /// The words that give each the same meaning again, but for `--state`.
    pub flags: Vec<String>,
}

struct Report<'r, 'a> {
    verdict: &'r Verdict,
    pair: &'r Pair<'a>,
    invocation: &'r Invocation,
}

impl Verdict {
    pub fn write(
        &self,
        pair: &Pair,
        invocation: &Invocation,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let report = Report { verdict: self, pair, invocation };
        match &self.difference {
            Some(difference) => report.difference(difference, out),
            None => report.agreement(out),
        }
    }
}

impl Report<'_, '_> {
    fn file(&self, side: usize) -> String {
        printable(&self.invocation.files[side])
    }

    fn agreement(&self, out: &mut dyn Write) -> io::Result<()> {
        let Verdict { agreed, undecided, havoc, .. } = self.verdict;
        let (space, variables) = (&self.pair.space, &self.pair.variables);
        let agreed = counted(*agreed, "input");
        writeln!(
            out,
            "No difference found: the programs agreed on {agreed}. That is testing, not proof."
        )?;

        let names = space.variables.iter().map(|it| it.name);
        let inputs = names.chain((space.varied_words > 0).then_some("standard input"));
        writeln!(
            out,
            "Varied: {}.",
            listed(inputs).unwrap_or("nothing, as neither reads an input".into())
        )?;
        if self.pair.sides.iter().any(|it| it.program.classes.entry.is_some()) {
            writeln!(out, "`main` was given no arguments.")?;
        }
        let state =
            listed(variables.iter().map(|it| it.name)).map(|it| format!("the final {it}; "));
        let output = if self.pair.compares_output { "output, " } else { "" };
        writeln!(out, "Compared: {}{output}faults and termination.", state.unwrap_or_default())?;

        let both = "Both programs".to_owned();
        for (sides, who) in
            [([true, false], self.file(0)), ([false, true], self.file(1)), ([true; 2], both)]
        {
            let inputs = Vec::from_iter(undecided.iter().filter(|it| it.open == sides));
            if let Some(example) = inputs.iter().min_by_key(|it| it.size()).map(|it| &it.input) {
                let count = counted(inputs.len(), "input");
                writeln!(out, "{who} ran out of fuel on {count}{}.", self.example(example))?;
            }
        }
        if !undecided.is_empty() {
            writeln!(out, "That decides nothing. `--fuel N` gives each run N steps.")?;
        }
        if self.verdict.keeps_printing {
            writeln!(out, "A loop that prints for ever as it chooses counts as out of fuel.")?;
        }
        havoc.iter().try_for_each(|it| writeln!(out, "`havoc` was tried only on {it}."))
    }

    fn example(&self, input: &Input) -> String {
        let mut parts = [0, 1].map(|side| self.pair.arguments(side, input)).concat();
        parts.sort();
        parts.dedup();
        let words = self.pair.words(input);
        parts.extend((!words.is_empty()).then(|| format!("with the input {}", excerpt(&words, 0))));
        if parts.is_empty() { String::new() } else { format!(", such as {}", parts.join(" ")) }
    }

    fn difference(&self, it: &Difference, out: &mut dyn Write) -> io::Result<()> {
        let aspect = match it.aspect() {
            Aspect::Outcomes => "their sets of outcomes",
            Aspect::Termination => "termination",
            Aspect::Reading => "how much input they read",
            Aspect::Faults => "their faults",
            Aspect::Output => "their output",
            Aspect::State => "their final state",
        };
        writeln!(out, "The programs differ in {aspect}:\n")?;
        for side in [0, 1] {
            let text = match (it.runs(), &it.behaviour) {
                (Some(_), _) => self.described(&run(it, side), &run(it, 1 - side), side),
                (None, _) if side != it.side => "has no such outcome".into(),
                (None, behaviour) => {
                    let behaviour = behaviour.as_ref().map_or_else(|| run(it, side), Run::of);
                    format!("has a run that {}", self.described(&behaviour, &Run::default(), side))
                }
            };
            writeln!(out, "{}\n    {text}", self.command(it, side))?;
        }
        if it.outcomes[1 - it.side].havocs {
            let file = self.file(1 - it.side);
            writeln!(
                out,
                "\n`havoc` was tried on only some values. {file} may have that outcome with others."
            )?;
        }
        self.suggest_observing(it, out)
    }

    /// Says how to leave out helper variables, if the states differ in no others.
    fn suggest_observing(&self, it: &Difference, out: &mut dyn Write) -> io::Result<()> {
        let (Aspect::State, Some(a), Some(b)) =
            (it.aspect(), run(it, 0).state(), run(it, 1).state())
        else {
            return Ok(());
        };
        let all = self.pair.variables.iter().zip(a.iter().zip(b));
        let shared = Vec::from_iter(all.filter(|(it, _)| !it.places.contains(&None)));
        if (1..=MOST_NAMED).contains(&shared.len()) && shared.iter().all(|(_, (a, b))| a == b) {
            let names = Vec::from_iter(shared.iter().map(|it| it.0.name)).join(",");
            writeln!(out, "\n`--observe {names}` compares only the variables that both have.")?;
        }
        Ok(())
    }

    fn command(&self, it: &Difference, side: usize) -> String {
        let (pair, file) = (self.pair, &self.invocation.files[side]);
        let mut words =
            vec![if file.starts_with('-') { format!("./{file}") } else { file.clone() }];
        words.extend(pair.arguments(side, &it.input));
        words.extend(self.invocation.flags.iter().cloned());
        let (prints, shows_state) = (pair.sides[side].survey.prints, !pair.variables.is_empty());
        if prints == shows_state && pair.sides[side].survey.epilogue.is_some() {
            words.extend(
                ["--state", if shows_state { "always" } else { "never" }].map(String::from),
            );
        }
        match it.runs().map(|runs| runs[side].map(|it| &it.ending)) {
            Some(None) => words
                .extend(["--engine", "interp", "--fuel", &it.fuel.to_string()].map(String::from)),
            None | Some(Some(Ending::Loops | Ending::Repeats(_))) => {
                words.push("--all".into());
                words.extend((it.fuel > DEFAULT_FUEL).then(|| format!("--fuel={}", it.fuel)));
                let havoc = self.verdict.havoc.as_ref().filter(|&it| *it != Havoc::default());
                words.extend(havoc.map(|it| format!("--havoc={it}")));
            }
            Some(Some(_)) => {}
        }
        let command = Vec::from_iter(words.iter().map(|it| for_shell(it))).join(" ");
        match pair.sides[side].survey.reads {
            0 => format!("impc run {command}"),
            _ => format!("echo {} | impc run {command}", for_shell(&pair.words(&it.input))),
        }
    }

    /// What `run` does, with the stress on where it is unlike `other`.
    fn described(&self, run: &Run, other: &Run, side: usize) -> String {
        let ending = match run.ending {
            None => "goes on".into(),
            Some(Ending::Finishes(Some(state))) => self.state(state, other.state(), side),
            Some(Ending::Finishes(None)) if self.pair.variables.is_empty() => "ends".into(),
            Some(Ending::Finishes(None)) => "halts, with no final state".into(),
            Some(Ending::Exits(status)) => format!("exits with status {status}"),
            Some(Ending::Faults(_, fault)) => format!("faults: {fault}"),
            Some(Ending::FailsAssumption(_)) => "stops at a false `assume`".into(),
            Some(Ending::Loops) => "loops for ever".into(),
            Some(Ending::Repeats(again)) => format!("repeats {} for ever", excerpt(again, 0)),
            Some(Ending::KeepsPrinting) => "prints for ever".into(),
        };
        let same = run.output.chars().zip(other.output.chars()).take_while(|(a, b)| a == b).count();
        match run.output {
            "" if other.output.is_empty() => ending,
            "" => format!("prints nothing and {ending}"),
            output => format!("prints {} and {ending}", excerpt(output, same)),
        }
    }

    fn state(&self, state: &[String], other: Option<&[String]>, side: usize) -> String {
        let unlike = (0..state.len()).filter(|&nth| other.is_none_or(|it| it[nth] != state[nth]));
        let bindings = Vec::from_iter(unlike.map(|nth| {
            let variable = &self.pair.variables[nth];
            match (variable.places[side], state[nth].char_indices().nth(EXCERPT)) {
                (None, _) => format!("no {}", variable.name),
                (Some(_), None) => format!("{} = {}", variable.name, printable(&state[nth])),
                (Some(_), Some((cut, _))) => {
                    format!("{} = {}...", variable.name, printable(&state[nth][..cut]))
                }
            }
        }));
        listed(bindings.iter().map(String::as_str))
            .map_or("ends".into(), |it| format!("ends with {it}"))
    }
}

/// A run, which has no ending if it was given up on.
#[derive(Default)]
struct Run<'r> {
    output: &'r str,
    ending: Option<&'r Ending>,
}

impl<'r> Run<'r> {
    fn of(it: &'r Behaviour) -> Self {
        Run { output: &it.output, ending: Some(&it.ending) }
    }

    fn state(&self) -> Option<&'r [String]> {
        if let Some(Ending::Finishes(state)) = self.ending { state.as_deref() } else { None }
    }
}

/// The only run of a program that has no choice, or else its unfinished ones.
fn run(difference: &Difference, side: usize) -> Run<'_> {
    let unfinished = difference.outcomes[side].unfinished.as_deref().unwrap_or_default();
    let only = difference.runs().and_then(|runs| runs[side]);
    only.map_or(Run { output: unfinished, ending: None }, Run::of)
}

/// The first few, with commas between them, unless there are none.
fn listed<'i>(mut items: impl Iterator<Item = &'i str>) -> Option<String> {
    let first = Vec::from_iter(items.by_ref().take(MOST_NAMED)).join(", ");
    match items.count() {
        0 => Some(first).filter(|it| !it.is_empty()),
        more => Some(format!("{first} and {more} more")),
    }
}

/// The part of `text` around its character number `at`, in quotes.
fn excerpt(text: &str, at: usize) -> String {
    let skipped = at.saturating_sub(EXCERPT / 2);
    let mut rest = text.chars().skip(skipped);
    let part = String::from_iter(rest.by_ref().take(EXCERPT));
    format!("{}{part:?}{}", if skipped > 0 { "..." } else { "" }, rest.next().map_or("", |_| "..."))
}

/// A word that a shell passes on as it is.
fn for_shell(word: &str) -> String {
    // The crate would quote these too, for their `=`, which is special only before a command.
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "=-_.,/".contains(it);
    match word.starts_with(|it| it != '=') && word.chars().all(is_plain) {
        true => word.into(),
        false => {
            shlex::try_quote(word).expect("no word of a command line holds a zero byte").into()
        }
    }
}
