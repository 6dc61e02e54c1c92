//! Which functions `--function` asks for.

use std::collections::BTreeSet;

use impc_backend::link::Linked;
use impc_base::diagnostic::printable;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};
use impc_core::{Program, SCRIPT};

use super::Stage;
use crate::Error;

const TOP_LEVEL: [&str; 3] = ["top-level", "toplevel", "top"];
/// How many names an error lists, of each kind.
const MOST_NAMES: usize = 60;

/// The names that were asked for.
pub(super) struct Selection {
    names: Vec<Name>,
}

struct Name {
    text: String,
    /// Whether a function of the program has it, so that it means nothing else.
    is_declared: bool,
}

impl Name {
    /// A `$` is awkward in a shell, so one at the start can be left out.
    fn means(&self, name: &str) -> bool {
        let asked = self.text.as_str();
        let loosely = || {
            name.strip_prefix('$') == Some(asked) || name == SCRIPT && TOP_LEVEL.contains(&asked)
        };
        name == asked || !self.is_declared && loosely()
    }
}

impl Selection {
    pub fn new(names: &[String]) -> Self {
        let name = |text: &String| Name { text: text.clone(), is_declared: false };
        Selection { names: names.iter().map(name).collect() }
    }

    pub fn meet(&mut self, program: &Program) {
        self.names = self.among(program.functions.iter().map(|function| function.name)).names;
    }

    /// This selection, in a program that declares these functions.
    pub fn among<'n>(&self, declared: impl Iterator<Item = &'n str> + Clone) -> Self {
        let name = |Name { text, .. }: &Name| Name {
            text: text.clone(),
            is_declared: declared.clone().any(|name| name == text),
        };
        Selection { names: self.names.iter().map(name).collect() }
    }

    /// Whether a function is shown, which it is `by_default` if none was asked for.
    pub fn has(&self, name: &str, by_default: bool) -> bool {
        if self.names.is_empty() { by_default } else { self.names.iter().any(|it| it.means(name)) }
    }

    /// Whether a method of run-time support or a piece of a function was asked for by name.
    pub fn has_method(&self, name: &str, is_launcher: bool) -> bool {
        self.names.iter().any(|it| it.means(name) && !(is_launcher && it.is_declared))
    }

    /// It is an error if a name means nothing that there is at `stage`.
    pub fn check(&self, program: &Program, linked: &Linked, stage: Stage) -> Result<(), Error> {
        let units = || (0..program.units()).map(|unit| program.unit(unit).name);
        let methods = || {
            let methods = linked.classes.iter().flat_map(|class| class.methods());
            methods.map(|method| method.reference().name())
        };
        for name in self.names.iter().filter(|name| !units().any(|unit| name.means(unit))) {
            let (asked, is_method) = (&name.text, methods().any(|method| name.means(method)));
            let shown = quoted(printable(asked));
            if is_method && stage.is_code() {
                continue;
            }
            if is_method {
                let message = format!("{shown} is only ever bytecode: try `--pass lowered`");
                return Err(Error::usage(message));
            }
            let own: BTreeSet<&str> = units().collect();
            let others: BTreeSet<&str> = methods().filter(|it| !own.contains(it)).collect();
            let guess =
                [&own, &others].into_iter().find_map(|it| closest(asked, it.iter().copied()));
            let guess = guess.map(|it| format!("; {}", did_you_mean(it))).unwrap_or_default();
            let declared = program.functions.iter().map(|function| function.name);
            let functions = listed([TOP_LEVEL[0]].into_iter().chain(declared).collect());
            let help = format!(
                "the program has {functions}; its other methods are {}",
                listed(others.into_iter().collect())
            );
            return Err(Error::usage(format!("there is no function {shown}{guess}")).help(&help));
        }
        Ok(())
    }
}

fn listed(names: Vec<&str>) -> String {
    let shown = names[..names.len().min(MOST_NAMES)].join(", ");
    match names.len().saturating_sub(MOST_NAMES) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
