//! Terms that show what can be seen of a value at its type.
//!
//! Printing the value itself would show more: the fields that its type hides, and what a `Top` or a
//! hidden type really is.

use super::context::Draft;
use crate::types::{Kind::*, Ty};

/// How far inside a type that is not recursive an observer looks.
const DEEPEST: usize = 50;

/// The recursive types that the current part is inside, each with its observer's name.
type Enclosing<'a> = Vec<(Ty<'a>, String)>;

impl<'a> Draft<'_, 'a> {
    /// A term of first-order data that shows the variable `x`, unless there is nothing to see.
    pub fn observer(&mut self, x: &str, ty: Ty<'a>) -> Option<String> {
        self.seen(x, ty, &mut Enclosing::new(), DEEPEST)
    }

    fn seen(
        &mut self,
        path: &str,
        ty: Ty<'a>,
        inside: &mut Enclosing<'a>,
        depth: usize,
    ) -> Option<String> {
        let (exposed, depth) = (self.exposed(ty)?, depth.checked_sub(1)?);
        if let Some((_, function)) = inside.iter().find(|it| it.0 == exposed) {
            return Some(format!("({function} {path})"));
        }
        if !matches!(ty.unnamed().kind, Rec(..)) {
            return self.parts_seen(path, exposed, inside, depth);
        }
        let (function, x, text) = (self.name("see"), self.name("z"), self.text(ty)?);
        inside.push((exposed, function.clone()));
        let body = self.parts_seen(&x, exposed, inside, depth);
        inside.pop();
        Some(format!(
            "(letrec {function}:({text}) -> Top = lambda {x}:{text}. {} in {function} {path})",
            body?
        ))
    }

    fn parts_seen(
        &mut self,
        path: &str,
        exposed: Ty<'a>,
        inside: &mut Enclosing<'a>,
        depth: usize,
    ) -> Option<String> {
        match exposed.kind {
            Base("Nat" | "Bool" | "Float" | "String") => Some(path.into()),
            Record(fields) => {
                let field = |(label, ty)| self.seen(&format!("{path}.{label}"), ty, inside, depth);
                let all = Vec::from_iter(fields.iter().filter_map(field));
                (!all.is_empty()).then(|| format!("{{{}}}", all.join(", ")))
            }
            Variant(cases) if !cases.items.is_empty() => {
                let x = self.name("z");
                let arms = Vec::from_iter(cases.iter().map(|(label, ty)| {
                    let payload = self.seen(&x, ty, inside, depth).unwrap_or("unit".into());
                    format!("<{label}={x}> ==> {{\"{label}\", {payload}}}")
                }));
                Some(format!("(case {path} of {})", arms.join(" | ")))
            }
            // Inside a recursive type, references could lead round in a circle.
            Cell(access, contents) if access.reads() && inside.is_empty() => {
                self.seen(&format!("(!{path})"), contents, inside, depth)
            }
            _ => None,
        }
    }
}
