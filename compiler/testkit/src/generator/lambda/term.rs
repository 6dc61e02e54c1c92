//! Random terms of a given type. Each is atomic.

use std::rc::Rc;

use super::types::{BOOL, BOT, FLOAT, NAT, TOP, Ty, UNIT, Variable};
use super::{Generator, Slip};

impl Generator<'_> {
    /// A term whose least type is `ty`.
    pub fn exactly(&mut self, ty: &Ty, depth: usize) -> String {
        format!("({} as {ty})", self.term(ty, depth))
    }

    /// A term of some subtype of `ty`.
    pub fn term(&mut self, ty: &Ty, depth: usize) -> String {
        let Some(inner) = depth.checked_sub(1) else { return self.simple(ty, 0) };
        let branch = |this: &mut Self| this.branch(ty, inner);
        match self.dice.below(40) {
            0..9 => self.simple(ty, inner),
            9..12 => {
                let narrower = self.related(ty, false);
                self.exactly(&narrower, inner)
            }
            12..15 => self.bind(1, inner, |this, _| this.term(ty, inner)),
            15..19 => self.aliased(ty, inner),
            19 | 20 => {
                let domain = self.ty(1);
                let (x, body) = self.with(&domain, |this, _| this.term(ty, inner));
                format!("((lambda {x}:{domain}. {body}) {})", self.term(&domain, inner))
            }
            21 | 22 => {
                format!(
                    "(if {} then {} else {})",
                    self.term(&BOOL, inner),
                    branch(self),
                    branch(self)
                )
            }
            23 => format!("({} [] {})", branch(self), branch(self)),
            24 | 25 => {
                let risk = format!("(if {} then error else unit)", self.term(&BOOL, inner));
                format!(
                    "(try ({}; {risk}; {}) with {})",
                    self.term(&UNIT, inner),
                    branch(self),
                    branch(self)
                )
            }
            26 if self.dice.dares() => "error".into(),
            26..29 => self.case(ty, inner),
            29 => format!("({{{}, {}}}.2)", self.term(&TOP, inner), self.term(ty, inner)),
            30..33 => self.polymorphic(ty, inner),
            33 | 34 => format!("({}; {})", self.absurd(), self.term(ty, inner)),
            35..39 => self.recursive(ty, inner),
            _ => self.crowded(ty),
        }
    }

    fn branch(&mut self, ty: &Ty, depth: usize) -> String {
        if ty.is_plain() { self.term(ty, depth) } else { self.exactly(ty, depth) }
    }

    /// What is in scope, or else a new value.
    fn simple(&mut self, ty: &Ty, depth: usize) -> String {
        let gives = |(name, has): &(String, Ty)| match has {
            _ if has == ty => Some((name.clone(), None)),
            Ty::Arrow(domain, result) if **result == *ty && depth > 0 => {
                Some((name.clone(), Some(domain.clone())))
            }
            Ty::Cell("Ref" | "Source", it) if **it == *ty => Some((format!("(!{name})"), None)),
            Ty::Record(all) => {
                all.iter().find(|it| it.1 == *ty).map(|it| (format!("({name}.{})", it.0), None))
            }
            _ => None,
        };
        let found = self.dice.pick_from(self.variables.iter().filter_map(gives));
        match found.filter(|_| matches!(ty, Ty::Variable(_)) || self.dice.chance(60)) {
            Some((term, None)) => term,
            Some((function, Some(domain))) => format!("({function} {})", self.term(&domain, depth)),
            None => self.value(ty, depth),
        }
    }

    fn value(&mut self, ty: &Ty, depth: usize) -> String {
        let operates = depth > 0 && self.dice.chance(70);
        match ty {
            &NAT if operates => {
                format!("({} {})", self.dice.pick(&["succ", "pred"]), self.term(ty, depth))
            }
            &NAT => self.dice.pick(&["0", "0", "1", "2", "127", "9223372036854775807"]).into(),
            &BOOL if operates => format!("(iszero {})", self.term(&NAT, depth)),
            &BOOL => self.dice.pick(&["true", "false"]).into(),
            &FLOAT if operates => {
                format!("(timesfloat {} {})", self.term(ty, depth), self.term(ty, depth - 1))
            }
            &FLOAT => self.dice.pick(&["0.0", "1.5", "3.14159", "0.00125", "999999.5"]).into(),
            &UNIT if operates => self.bind(1, depth, |this, (x, ty)| this.logged(x, ty)),
            &UNIT => "unit".into(),
            &TOP => {
                let ty = self.ty(depth.min(1));
                if ty == TOP { "{}".into() } else { self.term(&ty, depth) }
            }
            &BOT => "error".into(),
            Ty::Base(_) => self.dice.pick(&[r#""""#, r#""text""#, r#""\"é\n""#]).into(),
            Ty::Named(_, definition) => self.term(definition, depth),
            Ty::Variable(it) => self.term(&it.lower, 0),
            Ty::Arrow(domain, result) => self.function(domain, result, depth),
            Ty::Record(all) => {
                let field = |(label, it): &(&str, Ty)| format!("{label}={}", self.term(it, depth));
                format!("{{{}}}", Vec::from_iter(all.iter().map(field)).join(", "))
            }
            Ty::Variant(all) => {
                let (label, payload) = self.dice.pick(all);
                format!("(<{label}={}> as {ty})", self.term(&payload, depth))
            }
            Ty::Cell(_, contents) => format!("(ref {})", self.exactly(contents, depth)),
            Ty::All(variable, body) => {
                let (variable, body) = self.renamed(variable, body);
                let domain = Ty::Variable(variable.clone());
                let function = self.knowing(&variable, |this| this.function(&domain, &body, depth));
                format!("(lambda {}. {function})", variable.parameter())
            }
            Ty::Some(variable, body) => {
                let hidden = self.supplied(variable);
                let body = self.term(&body.with(&variable.name, &hidden), depth);
                format!("({{*{hidden}, {{{}, {body}}}}} as {ty})", self.term(&hidden, depth))
            }
            Ty::Value(lower, _) => format!("{{Type = {lower}}}"),
            Ty::List(element) if self.dice.chance(60) => {
                let (head, tail) = (self.term(element, depth), self.term(ty, 0));
                format!("(fold [{ty}] (<cons={{{head}, {tail}}}> as {ty}))")
            }
            Ty::List(_) => format!("(<nil=unit> as {ty})"),
            Ty::Stream(element) => {
                let (s, head) = (self.name("s"), self.term(element, depth));
                format!("(fix (lambda {s}:{ty}. lambda _:Unit. {{{head}, {s}}}))")
            }
        }
    }

    fn function(&mut self, domain: &Ty, result: &Ty, depth: usize) -> String {
        let (x, body) = self.with(domain, |this, x| match depth > 0 && this.dice.chance(50) {
            true => format!("({}; {})", this.logged(x, domain), this.term(result, depth)),
            false => this.term(result, depth),
        });
        format!("(lambda {x}:{domain}. {body})")
    }

    pub fn renamed(&mut self, variable: &Variable, body: &Ty) -> (Rc<Variable>, Ty) {
        let fresh = Rc::new(Variable { name: self.name(&variable.name[..1]), ..variable.clone() });
        (fresh.clone(), body.with(&variable.name, &Ty::Variable(fresh)))
    }

    /// A `let` of a variable whose type has this `size`.
    fn bind(
        &mut self,
        size: usize,
        depth: usize,
        body: impl FnOnce(&mut Self, (&str, &Ty)) -> String,
    ) -> String {
        let ty = self.ty(size);
        let bound = self.exactly(&ty, depth.saturating_sub(1));
        let (x, body) = self.with(&ty, |this, x| body(this, (x, &ty)));
        format!("(let {x} = {bound} in\n  {body})")
    }

    /// Uses one value at a wider type, and then at its own.
    fn aliased(&mut self, ty: &Ty, depth: usize) -> String {
        self.bind(2, depth, |this, (x, own)| {
            let wider = this.related(own, true);
            let first = this.logged(&format!("({x} as {wider})"), &wider);
            format!("({first}; {}; {})", this.logged(x, own), this.term(ty, depth))
        })
    }

    fn case(&mut self, ty: &Ty, depth: usize) -> String {
        let cases = self.fields(1, 1);
        let subject = self.exactly(&Ty::Variant(cases.clone()), depth);
        let arms = Vec::from_iter(cases.iter().rev().map(|(label, payload)| {
            let (x, body) = self.with(payload, |this, _| this.branch(ty, depth));
            format!("<{label}={x}> ==> {body}")
        }));
        format!("(case {subject} of {})", arms.join(" | "))
    }

    /// Applies a function to a type, or to a type value in one of its three forms.
    fn polymorphic(&mut self, ty: &Ty, depth: usize) -> String {
        let stem = self.dice.pick(&["X", "t"]);
        let variable = self.variable(stem, 1);
        let (own, supplied) = (Ty::Variable(variable.clone()), self.supplied(&variable));
        let (x, body) = self.knowing(&variable, |this| {
            this.with(&own, |this, x| {
                format!("({}; {{{x}, {}}})", this.logged(x, &own), this.exactly(ty, depth))
            })
        });
        let function = format!("(lambda {}. lambda {x}:{own}. {body})", variable.parameter());
        let (argument, value) = (variable.argument(&supplied), self.term(&supplied, depth));
        let call = match self.dice.below(if variable.is_value() { 3 } else { 1 }) {
            0 => format!("{function} {argument} {value}"),
            1 => format!("let {x} = {argument} in {function} {x} {value}"),
            _ => format!(
                "{function} ({argument} as {{Type : {supplied}..{}}}) {value}",
                variable.upper
            ),
        };
        let first = self.logged(&format!("({x}.1)"), &variable.upper);
        format!("(let {x} = {call} in ({first}; {x}.2))")
    }

    /// A term of type `Unit` that has a function with bad bounds, which takes anything for anything.
    fn absurd(&mut self) -> String {
        let (from, to, stem) = (self.ty(1), self.ty(1), self.dice.pick(&["X", "t"]));
        let (lower, upper) =
            if self.dice.chance(50) { (TOP, BOT) } else { (from.clone(), to.clone()) };
        let variable = Rc::new(Variable { name: self.name(stem), lower, upper, example: BOT });
        let (value, own) = (self.term(&from, 0), Ty::Variable(variable.clone()));
        let body = self.logged(&format!("(({value} as {own}) as {to})"), &to);
        let function = format!("(lambda {}. {body})", variable.parameter());
        match self.slips(Slip::Bounds) {
            true => format!("({function} {})", variable.argument(&from)),
            false if variable.is_value() => format!("(try {function} error with unit)"),
            false => format!("(let _ = {function} in unit)"),
        }
    }

    /// A recursion that counts down, in each of the forms that conversion tells apart.
    fn recursive(&mut self, ty: &Ty, depth: usize) -> String {
        let (f, start, rounds) = (self.name("f"), self.term(ty, 0), self.dice.below(4));
        let mut a = String::new();
        let (n, next) = self.with(&NAT, |this, _| {
            let next;
            (a, next) = this.with(ty, |this, _| this.exactly(ty, depth));
            next
        });
        let (own, parameters) =
            (format!("Nat -> {ty} -> {ty}"), format!("lambda {n}:Nat. lambda {a}:{ty}."));
        let (test, again) = (format!("if iszero {n} then"), format!("(pred {n}) {next}"));
        let function = match self.dice.below(8) {
            0 | 1 => format!("letrec {f}:{own} = {parameters} {test} {a} else {f} {again} in {f}"),
            2 => format!(
                "letrec {f}:{own} = {parameters} {test} {a} else \
                 let {a} = {f} (pred {n}) {a} in {next} in {f}"
            ),
            3 => format!(
                "letrec {f}:{own} = {parameters} \
                 try ({test} error else {f} {again}) with {a} in {f}"
            ),
            4 => format!(
                "letrec {f}:{own} = lambda {n}:Nat. \
                 {test} lambda {a}:{ty}. {a} else lambda {a}:{ty}. {f} {again} in {f}"
            ),
            5 => format!(
                "letrec {f}:All Z. {own} = lambda Z. {parameters} \
                 {test} {a} else {f} [Z] {again} in {f} [Nat]"
            ),
            6 => format!(
                "(fix (lambda {f}:{{go:{own}}}. {{go={parameters} {test} {a} else {f}.go {again}}})).go"
            ),
            _ => format!(
                "let {f} = ref (({parameters} {a}) as {own}) in \
                 ({f} := ({parameters} {test} {a} else !{f} {again}); !{f})"
            ),
        };
        format!("({function} {rounds} {start})")
    }

    /// More variables than a closure has fields for, or functions nested further than it copies them.
    fn crowded(&mut self, ty: &Ty) -> String {
        let (count, nests) = self.dice.pick(&[(35, false), (11, true), (14, false)]);
        let names = Vec::from_iter((0..count).map(|_| self.name("y")));
        let (all, picked) = (names.join(", "), 1 + self.dice.below(count));
        let inner =
            format!("(log := {{{{{all}}}, {{{all}}}.{picked}, !log}}; {})", self.term(ty, 0));
        if nests {
            let nest =
                |body, (n, y)| format!("(let {y} = succ {n} in (lambda _:Unit. {body}) unit)");
            return names.iter().enumerate().fold(inner, nest);
        }
        let parameters: String = names.iter().map(|it| format!("lambda {it}:Nat. ")).collect();
        let arguments: String = (0..count).map(|n| format!(" {n}")).collect();
        format!("(({parameters}{inner}){arguments})")
    }
}
