//! Reads definitions and programs. What it gives is well formed: each operator is declared and has
//! its arity, and each variable has one kind.

mod grammar;
mod program;
mod rules;
mod tokens;

use impc_base::diagnostic::{MOST, publish};
use impc_base::{Diagnostic, Source};
pub use program::read_program;
use tokens::Tokens;

use crate::definition::Definition;

impl Definition {
    /// Reads a `.lan` file. It gives a definition exactly if it adds nothing to `diagnostics`.
    pub fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Option<Definition> {
        read(source).map_err(|errors| publish(errors, source, diagnostics)).ok()
    }
}

fn read(source: &Source) -> Result<Definition, Vec<Diagnostic>> {
    let mut definition =
        Definition { source: source.clone(), operators: Vec::new(), names: Default::default() };
    let mut tokens = Tokens::of(source).map_err(|error| vec![error])?;
    grammar::read(&mut tokens, &mut definition).map_err(|error| vec![error])?;
    let mut errors = Vec::new();
    while !tokens.are_over() && errors.len() <= MOST {
        if let Err(error) = rules::read(&mut tokens, &mut definition) {
            errors.push(error);
            tokens.recover();
        }
    }
    if errors.is_empty() { Ok(definition) } else { Err(errors) }
}
