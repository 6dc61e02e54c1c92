//! A program's arguments: `name=value`, or any words.

use std::str::FromStr;

use impc_base::diagnostic::wording::quoted;
use impc_base::{Error, Integers};
use impc_core::{Declared, Type};
use rustc_hash::FxHashMap;

use super::numerals::{is_negative, is_numeral};

/// How many inputs a message lists.
const MOST_NAMES: usize = 20;

/// Arguments that are known to fit the inputs of a program.
#[derive(Clone, Debug)]
pub struct Arguments {
    pub(crate) given: Vec<String>,
    values: FxHashMap<String, String>,
}

impl Arguments {
    /// For a program that makes of them what it likes.
    pub fn plain(arguments: &[String]) -> Self {
        Arguments { given: arguments.into(), values: FxHashMap::default() }
    }

    /// Takes the arguments, or says what is wrong with the first bad one.
    pub fn check(
        arguments: &[String],
        inputs: &[Declared],
        integers: Integers,
    ) -> Result<Self, Error> {
        let types: FxHashMap<_, _> = inputs.iter().map(|it| (it.name, it.ty)).collect();
        let mut values = FxHashMap::default();
        for argument in arguments {
            let bad = |why| {
                Error::usage(format!("bad argument {}: {why}", quoted(argument.escape_debug())))
            };
            let Some((name, value)) = argument.split_once('=') else {
                return Err(bad(format!("it is not `name=value`; {}", list(inputs))));
            };
            let Some(&ty) = types.get(name) else {
                return Err(bad(format!("there is no such input; {}", list(inputs))));
            };
            if let Some(wanted) = objection(ty, integers, value) {
                return Err(bad(format!("`{name}` takes {wanted}")));
            }
            values.insert(name.into(), value.into());
        }
        Ok(Arguments { given: arguments.into(), values })
    }

    /// The value for the input `name`, whose type is `T`.
    pub fn get<T: FromStr + Default>(&self, name: &str) -> T {
        self.values.get(name).and_then(|value| value.parse().ok()).unwrap_or_default()
    }
}

/// What an input of type `ty` takes, unless `value` is that.
fn objection(ty: Type, integers: Integers, value: &str) -> Option<String> {
    let between = |least: i64, most: i64| {
        let fits = value.parse().is_ok_and(|value| (least..=most).contains(&value));
        (!fits).then(|| format!("a whole number from {least} to {most}"))
    };
    match ty {
        Type::Int => between(i32::MIN.into(), i32::MAX.into()),
        Type::Long => between(i64::MIN, i64::MAX),
        Type::Bool => value.parse::<bool>().is_err().then(|| "`true` or `false`".into()),
        Type::Big if integers == Integers::Natural => {
            (!is_numeral(value) || is_negative(value)).then(|| "a natural number".into())
        }
        Type::Big => (!is_numeral(value)).then(|| "a whole number".into()),
        Type::String | Type::Array(_) | Type::Function(_) | Type::Class(_) => {
            Some("no argument".into())
        }
    }
}

fn list(inputs: &[Declared]) -> String {
    let names = inputs.iter().take(MOST_NAMES).map(|it| quoted(it.name));
    let names = names.collect::<Vec<_>>().join(", ");
    match inputs.len() {
        0 => "the program has no inputs (top-level variables without an initialiser)".into(),
        1 => format!("the program's only input is {names}"),
        2..=MOST_NAMES => format!("the program's inputs are {names}"),
        all => format!("the program's inputs are {names} and {} more", all - MOST_NAMES),
    }
}
