//! Values, and how they are written.

use std::cell::Cell;
use std::io::Write;
use std::ops::Deref;
use std::rc::Rc;

use impc_base::recursion::deeper;

use super::Stop;
use super::environment::Environment;
use crate::syntax::{Labels, Term};

/// Writing costs one unit of fuel, and another for each so many bytes.
const BYTES_PER_FUEL: usize = 64;

#[derive(Clone)]
pub(crate) enum Value<'a> {
    Unit,
    Bool(bool),
    Nat(u64),
    Float(f64),
    String(&'a str),
    /// The body of a `lambda x`, and the variables around it.
    Closure(&'a Term<'a>, Environment<'a>),
    /// The same for a `lambda X`.
    TypeClosure(&'a Term<'a>, Environment<'a>),
    /// `fold [T]` or `unfold [T]`.
    Identity,
    /// What `fix` gives this function as its argument.
    StandIn(Shared<Value<'a>>),
    Record(&'a Labels<'a>, Shared<Vec<Value<'a>>>),
    Variant(&'a str, Shared<Value<'a>>),
    Package(Shared<Value<'a>>),
    /// A place in the store.
    Location(usize),
    /// `{Type = T}`
    Type,
}

impl Value<'_> {
    /// Sharing can make the text of a value exponential, so it costs fuel.
    pub fn write(&self, fuel: &mut u64, out: &mut dyn Write) -> Result<(), Stop> {
        match self {
            Value::Unit => write("unit", fuel, out),
            Value::Bool(it) => write(&it.to_string(), fuel, out),
            Value::Nat(it) => write(&it.to_string(), fuel, out),
            Value::Float(it) => write(&in_general_format(*it), fuel, out),
            Value::String(it) => write(it, fuel, out),
            Value::Closure(..) | Value::TypeClosure(..) | Value::Identity | Value::StandIn(_) => {
                write("<fun>", fuel, out)
            }
            Value::Record(labels, fields) => {
                write("{", fuel, out)?;
                for (position, field) in fields.iter().enumerate() {
                    let comma = if position == 0 { "" } else { ", " };
                    let label = labels.written(position).map(|it| format!("{it}="));
                    write(&format!("{comma}{}", label.unwrap_or_default()), fuel, out)?;
                    deeper(|| field.write(fuel, out))?;
                }
                write("}", fuel, out)
            }
            Value::Variant(label, payload) => {
                write(&format!("<{label}="), fuel, out)?;
                deeper(|| payload.write(fuel, out))?;
                write(">", fuel, out)
            }
            Value::Package(_) => write("<package>", fuel, out),
            Value::Location(_) => write("<ref>", fuel, out),
            Value::Type => write("<type>", fuel, out),
        }
    }
}

pub(super) fn write(text: &str, fuel: &mut u64, out: &mut dyn Write) -> Result<(), Stop> {
    *fuel = fuel.checked_sub(1 + (text.len() / BYTES_PER_FUEL) as u64).ok_or(Stop::OutOfFuel)?;
    out.write_all(text.as_bytes()).map_err(|error| Stop::OutputFailed(error.kind()))
}

/// As C's `%g`. No float of this language is negative.
fn in_general_format(number: f64) -> String {
    let scientific = format!("{number:.5e}");
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return scientific.to_lowercase();
    };
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_string(),
        false => text.to_string(),
    };
    match exponent.parse::<i32>().expect("Rust writes it in decimal") {
        exponent @ -4..6 => trimmed(&format!("{number:.*}", (5 - exponent) as usize)),
        exponent => format!("{}e{exponent:+03}", trimmed(digits)),
    }
}

thread_local! {
    static IN_USE: Cell<usize> = const { Cell::new(0) };
}

/// The bytes in every [`Shared`] on this thread. Cycles go through the store, so none is garbage.
pub(super) fn bytes_in_use() -> usize {
    IN_USE.get()
}

/// A part of a value, which counts as memory in use, and is dropped however long a chain it starts.
pub(crate) struct Shared<T>(Rc<Counted<T>>);

struct Counted<T> {
    /// It is there until it is dropped.
    part: Option<T>,
    bytes: usize,
}

impl<T> Shared<T> {
    /// `part` owns `bytes` more.
    pub fn new(part: T, bytes: usize) -> Self {
        let bytes = bytes + size_of::<Counted<T>>() + 2 * size_of::<usize>();
        IN_USE.set(IN_USE.get() + bytes);
        Shared(Rc::new(Counted { part: Some(part), bytes }))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.part.as_ref().expect("it has not been dropped")
    }
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        IN_USE.set(IN_USE.get() - self.bytes);
        deeper(|| self.part = None);
    }
}
