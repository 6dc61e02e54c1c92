//! Types as IMP writes them.

use std::fmt;

use impc_core::{FunctionType, Type};

/// Displays a type as IMP writes it.
#[derive(Clone, Copy, Debug)]
pub struct Spelled<'a>(pub Type<'a>);

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Type::Int | Type::Big => f.write_str("int"),
            Type::Long => f.write_str("long"),
            Type::Bool => f.write_str("bool"),
            Type::String => f.write_str("string"),
            Type::Array(&element @ Type::Function(_)) => write!(f, "({})[]", Spelled(element)),
            Type::Array(&element) => write!(f, "{}[]", Spelled(element)),
            Type::Function(function) => spell_function(function, f),
            Type::Class(_) => unreachable!("IMP has no classes"),
        }
    }
}

fn spell_function(function: &FunctionType, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match *function.parameters {
        [] => f.write_str("void")?,
        [only] if !matches!(only, Type::Function(_)) => write!(f, "{}", Spelled(only))?,
        [first, ref rest @ ..] => {
            write!(f, "({}", Spelled(first))?;
            rest.iter().try_for_each(|&next| write!(f, ", {}", Spelled(next)))?;
            f.write_str(")")?;
        }
    }
    match function.result {
        Some(result) => write!(f, " -> {}", Spelled(result)),
        None => f.write_str(" -> void"),
    }
}
