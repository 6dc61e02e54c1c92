//! Checks a definition, and says what came of it.

use std::fmt;

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::counted;
use impc_base::diagnostic::{printable, publish};

use crate::definition::{Definition, Sort};
use crate::discipline::{RULES, Role, breaches};
use crate::print::Printer;
use crate::search::{Counterexample, Mishap, Search};

/// For the search for a counterexample.
const FUEL: usize = 12_000_000;

/// What is known of a definition. It displays as a table of roles, or as the result of the search.
pub struct Verdict<'d> {
    definition: &'d Definition,
    finding: Finding,
}

enum Finding {
    Sound,
    Unsound(Counterexample),
    OutsideTheDiscipline { tried: usize },
}

impl Definition {
    /// Holds the definition to the discipline. If it breaks a rule, this adds to `diagnostics` and
    /// searches for a counterexample.
    pub fn check(&self, diagnostics: &mut Vec<Diagnostic>) -> Verdict<'_> {
        let mut breaches = breaches(self, &RULES);
        // Two rules may ask for the same context.
        breaches.dedup_by(|one, other| one.diagnostic.message() == other.diagnostic.message());
        if breaches.is_empty() {
            return Verdict { definition: self, finding: Finding::Sound };
        }
        let mut suspects: Vec<_> = breaches.iter().map(|it| it.operator).collect();
        suspects.dedup_by_key(|it| it.id);
        publish(breaches.into_iter().map(|it| it.diagnostic).collect(), &self.source, diagnostics);
        let mut search = Search::new(self);
        let finding = match search.run(&suspects, FUEL) {
            Some(counterexample) => Finding::Unsound(counterexample),
            None => Finding::OutsideTheDiscipline { tried: search.tried },
        };
        Verdict { definition: self, finding }
    }
}

impl Verdict<'_> {
    /// Whether the definition keeps to the discipline, and so is sound.
    pub fn is_accepted(&self) -> bool {
        matches!(self.finding, Finding::Sound)
    }

    fn write_roles(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDEST: usize = 40;
        let operators = || self.definition.of_sort(Sort::Expression);
        let width = operators().map(|it| it.name.chars().count()).max().unwrap_or(0).min(WIDEST);
        for operator in operators() {
            if let Ok(role) = Role::of(operator, self.definition) {
                let role = role.describe(operator, self.definition);
                writeln!(f, "  {:width$}  {role}", operator.name)?;
            }
        }
        Ok(())
    }

    fn write_steps(&self, found: &Counterexample, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(self.definition, Vec::new());
        let (term, ty) = (printer.print(&found.program.term), printer.print(&found.program.ty));
        writeln!(f, "    {term} : {ty}")?;
        found.steps.iter().try_for_each(|it| writeln!(f, "--> {}", printer.print(it)))?;
        writeln!(f, "{}", found.mishap.describe(&ty))
    }
}

impl Mishap {
    /// What to say after the term that has this mishap, in a program of type `ty`.
    pub(crate) fn describe(self, ty: &str) -> String {
        match self {
            Mishap::GetsStuck => {
                "This is stuck: it is no value or error, and takes no step.".into()
            }
            Mishap::ChangesType => format!("This does not have type {ty}."),
        }
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = printable(self.definition.source.name());
        match &self.finding {
            Finding::Sound => {
                writeln!(f, "{name} is sound: no well-typed program gets stuck or changes type.")?;
                self.write_roles(f)
            }
            Finding::Unsound(found) => {
                let mishap = match found.mishap {
                    Mishap::GetsStuck => "gets stuck",
                    Mishap::ChangesType => "changes type",
                };
                writeln!(f, "{name} is unsound: this well-typed program {mishap}.")?;
                self.write_steps(found, f)
            }
            Finding::OutsideTheDiscipline { tried } => {
                let tried = counted(*tried, "small well-typed program");
                writeln!(f, "{name} is outside the discipline, but may be sound.")?;
                writeln!(f, "No counterexample was found among {tried}.")
            }
        }
    }
}
