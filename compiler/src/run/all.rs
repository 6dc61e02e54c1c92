//! Every outcome of a program, as a list.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::{fmt, iter};

use impc_base::diagnostic::printable;
use impc_base::diagnostic::wording::counted;
use impc_engines::interp::{Behaviour, Ending, Limit, Runs};

/// The fuel for all the runs together, unless it is given.
pub(crate) const DEFAULT_FUEL: u64 = 20_000_000;
/// The values of `havoc`, unless they are given.
pub(crate) const DEFAULT_HAVOC: RangeInclusive<i64> = -8..=8;
const MOST_HAVOC_VALUES: usize = 100_000;

/// The values that `havoc` is tried on, in order. They are written as in `-8..8,100`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Havoc(Vec<i64>);

impl Havoc {
    pub fn values(&self) -> &[i64] {
        &self.0
    }
}

impl Default for Havoc {
    fn default() -> Self {
        DEFAULT_HAVOC.collect()
    }
}

impl FromIterator<i64> for Havoc {
    fn from_iter<I: IntoIterator<Item = i64>>(values: I) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_unstable();
        values.dedup();
        Havoc(values)
    }
}

impl FromStr for Havoc {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let range = |text: &str| {
            let (first, last) = text.split_once("..").unwrap_or((text, text));
            let range = first.trim().parse().ok()?..=last.trim().parse().ok()?;
            (!range.is_empty()).then_some(range)
        };
        let ranges: Option<Vec<RangeInclusive<i64>>> = text.split(',').map(range).collect();
        let ranges = ranges.ok_or("write numbers and rising ranges, as in `-8..8,100`")?;
        let values = Vec::from_iter(ranges.into_iter().flatten().take(MOST_HAVOC_VALUES + 1));
        match values.len() <= MOST_HAVOC_VALUES {
            true => Ok(values.into_iter().collect()),
            false => Err(format!("that is more than {MOST_HAVOC_VALUES} values")),
        }
    }
}

impl fmt::Display for Havoc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (nth, run) in self.0.chunk_by(|a, b| a + 1 == *b).enumerate() {
            write!(f, "{}{}", if nth == 0 { "" } else { "," }, run[0])?;
            if let [_, .., last] = run {
                write!(f, "..{last}")?;
            }
        }
        Ok(())
    }
}

/// A text as a key that sorts `x = -2` before `x = 9`, and that before `x = 10`.
fn by_numbers(mut text: &str) -> Vec<(&str, Option<i128>)> {
    let part = || {
        let start = text.find(|it: char| it.is_ascii_digit()).unwrap_or(text.len());
        let end = text[start..].find(|it: char| !it.is_ascii_digit());
        let end = end.map_or(text.len(), |length| start + length);
        let words = text[..start].strip_suffix('-').unwrap_or(&text[..start]);
        let part = (words, text[words.len()..end].parse().ok());
        text = &text[end..];
        (end > 0).then_some(part)
    };
    iter::from_fn(part).collect()
}

/// Those that end well, then those that fault, and then the endless. Each kind is by its output.
pub(crate) fn sorted<'b>(
    behaviours: impl IntoIterator<Item = &'b Behaviour>,
) -> Vec<&'b Behaviour> {
    let mut all = Vec::from_iter(behaviours);
    all.sort_by_cached_key(|&Behaviour { output, ending }| {
        let (kind, line, texts) = match ending {
            Ending::Finishes(state) => (0, 0, state.as_deref().unwrap_or_default()),
            Ending::Exits(status) => (0, status.cast_unsigned(), &[][..]),
            Ending::Faults(line, _) => (1, *line, &[][..]),
            Ending::FailsAssumption(line) => (2, *line, &[][..]),
            Ending::Loops => (3, 0, &[][..]),
            Ending::Repeats(text) => (4, 0, std::slice::from_ref(text)),
            Ending::KeepsPrinting => (5, 0, &[][..]),
        };
        let fault = if let Ending::Faults(_, it) = ending { it.to_string() } else { String::new() };
        let numbers =
            Vec::from_iter([output].into_iter().chain(texts).flat_map(|it| by_numbers(it)));
        (kind, numbers, line, fault, output, texts)
    });
    all
}

/// Writes each outcome, and then how many there are and whether that is all.
pub(crate) fn list(runs: &Runs, havoc: &Havoc, out: &mut dyn Write) -> io::Result<()> {
    for Behaviour { output, ending } in sorted(&runs.behaviours) {
        let heading = match ending {
            Ending::Finishes(_) => "ends".into(),
            Ending::Exits(status) => format!("exits with status {status}"),
            Ending::Faults(line, fault) => format!("faults on line {line}: {fault}"),
            Ending::FailsAssumption(line) => format!("stops at a false `assume` on line {line}"),
            Ending::Loops | Ending::Repeats(_) => "loops for ever".into(),
            Ending::KeepsPrinting => "loops for ever, printing as it chooses".into(),
        };
        let join = match ending {
            _ if output.is_empty() => "",
            Ending::Finishes(_) => " with:",
            _ => ", after:",
        };
        writeln!(out, "{heading}{join}")?;
        indented(output, out)?;
        if let Ending::Repeats(again) = ending {
            writeln!(out, "and prints again and again:")?;
            indented(again, out)?;
        }
    }
    writeln!(out, "\n{}.", counted(runs.behaviours.len(), "outcome"))?;
    if let Some(unfinished) = &runs.unfinished {
        let why = match unfinished.limit {
            Limit::Fuel => "the fuel ran out. `--fuel N` gives more",
            Limit::Memory => "there is no room for more states or output",
            Limit::EndlesslyMany => "a loop can print any number of times, so the list has no end",
        };
        writeln!(out, "The list is incomplete: {why}.")?;
    }
    if runs.havocs {
        let range = format!("`havoc` was tried only on the range {havoc}");
        writeln!(out, "The list may be incomplete: {range}. `--havoc` sets another.")?;
    }
    Ok(())
}

fn indented(text: &str, out: &mut dyn Write) -> io::Result<()> {
    text.split_terminator('\n').try_for_each(|line| writeln!(out, "  {}", printable(line)))
}
