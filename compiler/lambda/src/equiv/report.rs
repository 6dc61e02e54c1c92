//! What a comparison found, in words.

use std::fmt;

use impc_base::diagnostic::printable;
use impc_base::diagnostic::wording::counted;

use super::HOLE;
use super::side::Outcomes;

/// How many of a term's outcomes are listed.
const MOST_OUTCOMES: usize = 10;

/// The result of a comparison. It displays as a report.
pub struct Verdict {
    pub(super) files: [String; 2],
    pub(super) ty: String,
    pub(super) agreed: usize,
    pub(super) undecided: Undecided,
    pub(super) difference: Option<Difference>,
}

pub(super) struct Difference {
    pub context: String,
    pub outcomes: [Outcomes; 2],
}

/// The contexts in which some run did not end.
#[derive(Default)]
pub(super) struct Undecided {
    pub count: usize,
    /// The first in which one term did end, and the other term.
    one_sided: Option<(String, usize)>,
}

impl Undecided {
    pub fn add(&mut self, context: String, ends: [bool; 2]) {
        self.count += 1;
        if ends[0] != ends[1] {
            self.one_sided.get_or_insert((context, usize::from(ends[0])));
        }
    }
}

impl Verdict {
    /// Whether a context tells the terms apart.
    pub fn differs(&self) -> bool {
        self.difference.is_some()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files = self.files.each_ref().map(|it| printable(it));
        let indented =
            |context: &str| String::from_iter(context.lines().map(|it| format!("    {it}\n")));
        if let Some(Difference { context, outcomes }) = &self.difference {
            writeln!(f, "The terms differ in this context, where {HOLE} is a file's last term:\n")?;
            writeln!(f, "{}", indented(context))?;
            for (file, [own, other]) in files.iter().zip([[0, 1], [1, 0]]) {
                let mut seen = Vec::from_iter(outcomes[own].seen.iter().map(String::as_str));
                // Those that make the difference come first.
                seen.sort_by_key(|&it| outcomes[other].seen.contains(it));
                let has_more = seen.len() > MOST_OUTCOMES || !outcomes[own].is_complete;
                seen.truncate(MOST_OUTCOMES);
                seen.extend(has_more.then_some("..."));
                writeln!(f, "{file} {}", seen.join(", or "))?;
            }
            return Ok(());
        }
        let agreed = counted(self.agreed, "context");
        writeln!(f, "No difference found. At the type {}, the terms agree in {agreed}.", self.ty)?;
        if self.undecided.count > 0 {
            let others = counted(self.undecided.count, "other");
            writeln!(
                f,
                "In {others} a run did not end, which decides nothing. `--fuel N` gives more steps."
            )?;
        }
        if let Some((context, side)) = &self.undecided.one_sided {
            writeln!(f, "Only {} did not end in this one, so it may loop there:\n", files[*side])?;
            write!(f, "{}", indented(context))?;
        }
        writeln!(f, "This is a test, not a proof.")
    }
}
