//! Writes terms for `wire.ml`.

use std::io::{self, Write};

use impc_proof::Term;

/// Writes the application of `name` to `operands`.
pub(super) fn apply<'t>(
    out: &mut impl Write,
    name: &str,
    operands: impl ExactSizeIterator<Item = &'t Term>,
) -> io::Result<()> {
    write!(out, "({name} ")?;
    counted(out, operands)
}

fn counted<'t>(
    out: &mut impl Write,
    mut terms: impl ExactSizeIterator<Item = &'t Term>,
) -> io::Result<()> {
    write!(out, "{} ", terms.len())?;
    terms.try_for_each(|it| term(out, it))
}

fn list(out: &mut impl Write, items: &[Term]) -> io::Result<()> {
    write!(out, "[ ")?;
    counted(out, items.iter())
}

fn term(out: &mut impl Write, it: &Term) -> io::Result<()> {
    match it {
        Term::Apply(constructor, operands) => apply(out, constructor, operands.iter()),
        Term::Record(fields) => {
            write!(out, "{{ {} ", fields.len())?;
            fields.iter().try_for_each(|(name, value)| {
                write!(out, "{name} ")?;
                term(out, value)
            })
        }
        Term::Pair(parts) => list(out, &parts[..]),
        Term::List(items) | Term::Column(items) | Term::Named { items, .. } => list(out, items),
        Term::Class(_, ty) => term(out, ty),
        Term::Natural(value) => write!(out, "#{value} "),
        Term::Integer(value) => write!(out, "#{value} "),
        Term::Text(text) => {
            list(out, &Vec::from_iter(text.encode_utf16().map(|unit| Term::Natural(unit.into()))))
        }
        Term::Bytes(bytes) => {
            write!(out, "x")?;
            bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}"))?;
            write!(out, " ")
        }
    }
}
