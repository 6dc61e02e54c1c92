//! Terms as text, in the syntax that `impc lang run` reads.

use impc_base::recursion::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::definition::{Definition, Sort};
use crate::term::{Head, Term};

/// Longer text is cut short.
const MOST_BYTES: usize = 1 << 20;

/// Prints terms so that each arbitrary type keeps one name, which no other has.
pub struct Printer<'d> {
    definition: &'d Definition,
    /// The names that arbitrary types would like, by number.
    wishes: Vec<&'d str>,
    wished: FxHashSet<&'d str>,
    names: FxHashMap<usize, String>,
    taken: FxHashSet<String>,
    /// The names of the binders around the place being printed, and how many are of each sort.
    bound: Vec<String>,
    depths: [usize; 2],
}

impl<'d> Printer<'d> {
    pub fn new(definition: &'d Definition, wishes: Vec<&'d str>) -> Self {
        let (names, taken, bound, depths) = Default::default();
        let wished = wishes.iter().copied().collect();
        Printer { definition, wishes, wished, names, taken, bound, depths }
    }

    pub fn print(&mut self, term: &Term) -> String {
        let mut text = String::new();
        self.write(term, &mut text);
        text
    }

    fn write(&mut self, term: &Term, out: &mut String) {
        if out.len() > MOST_BYTES {
            return out.push('…');
        }
        deeper(|| match term.head() {
            Head::Operator(id) => {
                out.push('(');
                out.push_str(&self.definition[id].name);
                for argument in term.arguments() {
                    out.push(' ');
                    self.write(argument, out);
                }
                out.push(')');
            }
            Head::Binder(sort) => self.write_binder(sort, term.body(), out),
            Head::Bound(index) => out.push_str(&self.bound[self.bound.len() - 1 - index]),
            Head::Free(_) => out.push('X'),
            Head::Unknown(_) => out.push('_'),
            Head::Arbitrary(id) => {
                out.push_str(self.name_of(id));
                for argument in term.arguments() {
                    out.push('[');
                    self.write(argument, out);
                    out.push_str("/X]");
                }
            }
        })
    }

    fn write_binder(&mut self, sort: Sort, body: &Term, out: &mut String) {
        // A rule writes `(X)U[X/X]` as `U`.
        if let (Head::Arbitrary(id), [only]) = (body.head(), body.arguments())
            && only.head() == Head::Bound(0)
        {
            return out.push_str(self.name_of(id));
        }
        let letters = if sort == Sort::Type { ["X", "Y", "Z"] } else { ["x", "y", "z"] };
        let mut name = nth_name(&letters, self.depths[sort as usize]);
        let is_operator = |name: &str| self.definition.names.iter().any(|it| it.contains_key(name));
        while is_operator(&name) || self.wished.contains(&*name) {
            name.push('\'');
        }
        out.push_str(&format!("({name})"));
        self.bound.push(name);
        self.depths[sort as usize] += 1;
        self.write(body, out);
        self.depths[sort as usize] -= 1;
        self.bound.pop();
    }

    fn name_of(&mut self, id: usize) -> &str {
        let count = self.names.len();
        self.names.entry(id).or_insert_with(|| {
            let mut name = match self.wishes.get(id) {
                Some(&wish) => wish.to_owned(),
                None => nth_name(&["A", "B", "C", "D"], count),
            };
            while !self.taken.insert(name.clone()) {
                name.push('\'');
            }
            name
        })
    }
}

/// `x`, `y`, `z`, `x1`, `y1` and so on.
fn nth_name(letters: &[&str], nth: usize) -> String {
    match (letters[nth % letters.len()], nth / letters.len()) {
        (letter, 0) => letter.to_owned(),
        (letter, round) => format!("{letter}{round}"),
    }
}
