//! Terms of Coq, and how they are written.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use impc_base::recursion::deeper;

/// Lines are indented by no more levels than this, so that the text stays linear in the term.
const MOST_INDENTS: usize = 20;
/// Coq's stack limits the length of a list or a string, so a longer one is written in parts.
const LONGEST_LITERAL: usize = 1000;
/// The operands of `row` in `Spec/Literals.v`.
const ROW_BYTES: usize = 16;

/// A closed term over the types of the Coq library. It displays as Coq's syntax.
///
/// Only [`Text`](Term::Text) and [`Bytes`](Term::Bytes) hold what a user wrote, and neither can
/// display as anything but data.
#[derive(Debug, PartialEq, Eq)]
pub enum Term {
    /// A constructor and its operands, if it has any.
    Apply(&'static str, Vec<Term>),
    /// A record: each field's name and value, in the order of their declaration.
    Record(Vec<(&'static str, Term)>),
    /// A pair.
    Pair(Box<[Term; 2]>),
    /// A list, on one line.
    List(Vec<Term>),
    /// A list, with a line for each element.
    Column(Vec<Term>),
    /// A list that displays as names for its elements. They have definitions of their own, since Coq
    /// takes quadratic time over one with many like parts.
    Named {
        /// What each name has before its index.
        word: &'static str,
        /// The type of the elements, in Coq.
        ty: &'static str,
        /// The elements.
        items: Vec<Term>,
    },
    /// An `N`.
    Natural(u32),
    /// A `Z`.
    Integer(i64),
    /// A `text`, which is a list of UTF-16 units.
    Text(String),
    /// A `list byte`.
    Bytes(Vec<u8>),
    /// The type of the declared class with this index. It displays as a name for the term.
    Class(u32, Arc<Term>),
}

/// A name, its type in Coq, and its value.
pub(crate) type Definition<'t> = (String, &'static str, &'t Term);

impl Term {
    /// A constructor with these operands.
    pub(crate) fn apply<const N: usize>(constructor: &'static str, operands: [Term; N]) -> Self {
        Term::Apply(constructor, operands.into())
    }

    /// A constructor with no operands.
    pub(crate) fn constant(constructor: &'static str) -> Self {
        Term::Apply(constructor, Vec::new())
    }

    pub(crate) fn bool(value: bool) -> Self {
        Term::constant(if value { "true" } else { "false" })
    }

    pub(crate) fn option(content: Option<Term>) -> Self {
        content.map_or(Term::constant("None"), |it| Term::apply("Some", [it]))
    }

    pub(crate) fn pair(first: Term, second: Term) -> Self {
        Term::Pair(Box::new([first, second]))
    }

    pub(crate) fn list<T>(items: impl IntoIterator<Item = T>, term: impl FnMut(T) -> Term) -> Self {
        Term::List(items.into_iter().map(term).collect())
    }

    pub(crate) fn column<T>(
        items: impl IntoIterator<Item = T>,
        term: impl FnMut(T) -> Term,
    ) -> Self {
        Term::Column(items.into_iter().map(term).collect())
    }

    /// The elements of the [`Named`](Term::Named) lists at the top of this term, or in its fields.
    pub(crate) fn named_parts(&self) -> Vec<Definition<'_>> {
        match self {
            Term::Named { word, ty, items } => {
                names(word, items).zip(items).map(|(name, it)| (name, *ty, it)).collect()
            }
            Term::Record(fields) => fields.iter().flat_map(|(_, it)| it.named_parts()).collect(),
            _ => Vec::new(),
        }
    }

    fn write(&self, f: &mut Formatter, indents: usize) -> fmt::Result {
        let inner = indents + 1;
        deeper(|| match self {
            Term::Apply(constructor, operands) => {
                f.write_str(constructor)?;
                operands.iter().try_for_each(|operand| operand.write_operand(f, indents))
            }
            Term::Record(fields) => sequence(f, ["{|", ";", " |}"], fields, |f, (name, value)| {
                new_line(f, inner)?;
                write!(f, "{name} := ")?;
                value.write(f, inner)
            }),
            Term::Pair(parts) => {
                sequence(f, ["(", ", ", ")"], parts.iter(), |f, it| it.write(f, indents))
            }
            Term::List(items) => list(f, "; ", items, |f, it| it.write(f, indents)),
            Term::Column(items) => list(f, ";", items, |f, it| {
                new_line(f, inner)?;
                it.write(f, inner)
            }),
            Term::Named { word, items, .. } => {
                list(f, "; ", &Vec::from_iter(names(word, items)), |f, name| f.write_str(name))
            }
            Term::Natural(value) => write!(f, "{value}"),
            Term::Integer(value) => write!(f, "{value}"),
            Term::Text(text) => write_text(f, text),
            Term::Bytes(bytes) => write_bytes(f, bytes, inner),
            Term::Class(index, _) => f.write_str(&class_name(*index)),
        })
    }

    fn write_operand(&self, f: &mut Formatter, indents: usize) -> fmt::Result {
        let [open, close] = match self {
            Term::Apply(_, operands) if !operands.is_empty() => [" (", ")"],
            Term::Integer(..0) | Term::Text(_) | Term::Bytes(_) => [" (", ")"],
            _ => [" ", ""],
        };
        f.write_str(open)?;
        self.write(f, indents)?;
        f.write_str(close)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.write(f, 0)
    }
}

/// A term is as deep as its source, so dropping it must be able to grow the stack.
impl Drop for Term {
    fn drop(&mut self) {
        if let Term::Apply(_, parts) | Term::List(parts) | Term::Column(parts) = self {
            deeper(|| parts.clear());
        }
    }
}

/// What [`Term::Class`] displays as.
pub(crate) fn class_name(index: u32) -> String {
    format!("class_{index}")
}

fn names(word: &str, items: &[Term]) -> impl Iterator<Item = String> {
    (0..items.len()).map(move |index| format!("{word}_{index}"))
}

fn new_line(f: &mut Formatter, indents: usize) -> fmt::Result {
    write!(f, "\n{:1$}", "", 2 * indents.min(MOST_INDENTS))
}

fn sequence<T>(
    f: &mut Formatter,
    [open, separator, close]: [&str; 3],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.into_iter().enumerate() {
        f.write_str(if index == 0 { "" } else { separator })?;
        write(f, item)?;
    }
    f.write_str(close)
}

fn list<T>(
    f: &mut Formatter,
    separator: &str,
    items: &[T],
    write: impl Fn(&mut Formatter, &T) -> fmt::Result,
) -> fmt::Result {
    let literal = |f: &mut Formatter, items| sequence(f, ["[", separator, "]"], items, &write);
    if items.len() <= LONGEST_LITERAL {
        return literal(f, items);
    }
    sequence(f, ["(concat [", "; ", "])"], items.chunks(LONGEST_LITERAL), literal)
}

/// Whether `c` shows as itself. Any other character is written as numbers, so that none can hide.
fn is_quotable(c: char) -> bool {
    c.is_ascii_graphic() || c.escape_debug().len() == 1
}

/// Cuts `text` into short runs, in each of which all characters are quotable or none is.
fn runs(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let kind = is_quotable(text.chars().next()?);
        let most = &text[..text.floor_char_boundary(LONGEST_LITERAL)];
        let run;
        (run, text) = text.split_at(most.find(|c| is_quotable(c) != kind).unwrap_or(most.len()));
        Some(run)
    })
}

fn write_text(f: &mut Formatter, text: &str) -> fmt::Result {
    let write_run = |f: &mut Formatter, run: &str| {
        if run.chars().all(is_quotable) {
            write!(f, "utf8 \"{}\"", run.replace('"', "\"\""))
        } else {
            sequence(f, ["[", "; ", "]"], run.encode_utf16(), |f, unit| write!(f, "{unit}"))
        }
    };
    let runs = Vec::from_iter(runs(text));
    if runs.len() <= 1 {
        return write_run(f, text);
    }
    f.write_str("concat ")?;
    list(f, "; ", &runs, |f, run| write_run(f, run))
}

fn write_bytes(f: &mut Formatter, bytes: &[u8], indents: usize) -> fmt::Result {
    f.write_str("concat ")?;
    list(f, ";", &Vec::from_iter(bytes.chunks(ROW_BYTES)), |f, &row| {
        new_line(f, indents)?;
        let brackets = if row.len() == ROW_BYTES { ["row ", " ", ""] } else { ["[", "; ", "]"] };
        sequence(f, brackets, row, |f, byte| write!(f, "x{byte:02x}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(text: &str) -> String {
        Term::Text(text.into()).to_string()
    }

    #[test]
    fn text_cannot_leave_its_quotation_marks() {
        assert_eq!(text(""), r#"utf8 """#);
        assert_eq!(text(r#"a". Axiom x : False. (* "#), r#"utf8 "a"". Axiom x : False. (* ""#);
    }

    #[test]
    fn characters_that_do_not_show_are_numbers() {
        assert_eq!(text("\n"), "[10]");
        assert_eq!(
            text("é\0\u{202e}\u{e0041}😀"),
            r#"concat [utf8 "é"; [0; 8238; 56128; 56385]; utf8 "😀"]"#
        );
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        let long = "aé".repeat(1000);
        assert_eq!(runs(&long).collect::<String>(), long);
        assert!(runs(&long).all(|run| run.len() <= LONGEST_LITERAL));
    }

    #[test]
    fn a_long_list_is_written_in_parts() {
        let zeros = |count| Term::list(0..count, |_| Term::Natural(0)).to_string();
        let part = zeros(LONGEST_LITERAL);
        assert_eq!(zeros(2 * LONGEST_LITERAL + 1), format!("(concat [{part}; {part}; [0]])"));
    }

    #[test]
    fn a_named_list_leaves_its_elements_to_their_definitions() {
        let named =
            Term::Named { word: "n", ty: "N", items: vec![Term::Natural(7), Term::Natural(8)] };
        let record = Term::Record(vec![("all", named)]);
        assert_eq!(record.to_string(), "{|\n  all := [n_0; n_1] |}");
        let parts =
            [("n_0".into(), "N", &Term::Natural(7)), ("n_1".into(), "N", &Term::Natural(8))];
        assert_eq!(record.named_parts(), parts);
    }

    #[test]
    fn bytes_come_in_rows_and_a_rest() {
        let row = "row x00 x01 x02 x03 x04 x05 x06 x07 x08 x09 x0a x0b x0c x0d x0e x0f";
        let written = Term::Bytes((0..18).collect()).to_string();
        assert_eq!(written, format!("concat [\n  {row};\n  [x10; x11]]"));
    }

    #[test]
    fn operands_are_bracketed_where_they_must_be() {
        let operands = [Term::constant("W32"), Term::apply("F", [Term::Integer(-1)])];
        assert_eq!(Term::apply("G", operands).to_string(), "G W32 (F (-1))");
    }

    #[test]
    fn a_deep_term_is_written_and_dropped() {
        let deep = (0..200_000).fold(Term::constant("O"), |term, _| Term::apply("S", [term]));
        assert_eq!(deep.to_string().matches('S').count(), 200_000);
    }
}
