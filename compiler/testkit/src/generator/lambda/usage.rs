//! Terms that do to a value all that its type allows.

use super::Generator;
use super::types::{BOOL, BOT, FLOAT, NAT, Ty, UNIT};

impl Generator<'_> {
    /// A term of type `Unit` that uses `term`, and adds the results to the log.
    pub fn logged(&mut self, term: &str, ty: &Ty) -> String {
        format!("(log := {{{}, !log}})", self.used(term, ty, 3))
    }

    /// A term that shows what came of using `term`, which is evaluated once.
    pub fn used(&mut self, term: &str, ty: &Ty, depth: usize) -> String {
        let Some(inner) = depth.checked_sub(1) else { return term.into() };
        let x = self.name("u");
        let body = match ty {
            &NAT | &BOT => return format!("(succ {term})"),
            &BOOL => return format!("(if {term} then 1 else 0)"),
            &UNIT => return format!("({term}; 0)"),
            &FLOAT => return format!("(timesfloat {term} 2.0)"),
            Ty::Base(_) => return term.into(),
            Ty::Named(_, definition) => return self.used(term, definition, depth),
            Ty::Variable(it) => return self.used(term, &it.upper, depth),
            Ty::Arrow(domain, result) => {
                let call = format!("({term} {})", self.term(domain, 0));
                return self.used(&call, result, inner);
            }
            Ty::All(variable, body) => {
                let supplied = self.supplied(variable);
                let call = format!(
                    "({term} {} {})",
                    variable.argument(&supplied),
                    self.term(&supplied, 0)
                );
                return self.used(&call, &body.with(&variable.name, &supplied), inner);
            }
            Ty::Record(all) => {
                let field =
                    |(label, it): &(&str, Ty)| self.used(&format!("({x}.{label})"), it, inner);
                format!("{{{}}}", Vec::from_iter(all.iter().map(field)).join(", "))
            }
            Ty::Variant(all) => {
                let arm = |(label, it): &(&str, Ty)| {
                    format!("<{label}={x}> ==> {}", self.used(&x, it, inner))
                };
                format!("case {x} of {}", Vec::from_iter(all.iter().map(arm)).join(" | "))
            }
            Ty::Cell(access, contents) => {
                let read =
                    (*access != "Sink").then(|| self.used(&format!("(!{x})"), contents, inner));
                let write =
                    (*access != "Source").then(|| format!("{x} := {}", self.term(contents, 0)));
                format!("{{{}}}", Vec::from_iter(read.into_iter().chain(write)).join(", "))
            }
            Ty::Some(variable, body) => {
                let (variable, body) = self.renamed(variable, body);
                let hidden = Ty::Variable(variable.clone());
                let (y, uses) = self.with(&hidden, |this, y| {
                    let rest = this.used(&format!("({x}.2)"), &body, inner);
                    format!("{{{y}, {}, {rest}}}", this.used(y, &hidden, inner))
                });
                format!("let {{{}, {x}}} = {x} in let {y} = {x}.1 in {uses}", variable.name)
            }
            Ty::Value(lower, _) if **lower == BOT => format!("lambda y:{x}.Type. y"),
            Ty::Value(lower, upper) => {
                let through = format!("({} as {x}.Type)", self.term(lower, 0));
                self.used(&through, upper, inner)
            }
            Ty::List(element) => {
                let head = self.used(&format!("({x}.1)"), element, inner);
                format!("case unfold [{ty}] {x} of <nil={x}> ==> {x} | <cons={x}> ==> {head}")
            }
            Ty::Stream(element) => {
                return self.used(&format!("((({term} unit).2 unit).1)"), element, inner);
            }
        };
        format!("(let {x} = {term} in {body})")
    }
}
