//! Random terms of a given type, for a context to pass. Each is atomic.

use super::context::Draft;
use crate::syntax::LARGEST_NAT;
use crate::types::{Access, Bounds, Kind::*, Quantifier, Ty};

impl<'a> Draft<'_, 'a> {
    pub fn argument(&mut self, ty: Ty<'a>, size: usize) -> Option<String> {
        self.checker.types.spend(1).ok()?;
        // A function's result should depend on its argument, or it would tell little.
        let is_inside = self.functions > 0;
        let reused =
            if self.chance(if is_inside { 60 } else { 20 }) { self.reused(ty, size) } else { None };
        let tested =
            |this: &mut Self| (is_inside && this.chance(50)).then(|| this.tested(ty, size))?;
        reused
            .or_else(|| tested(self))
            .or_else(|| self.new_value(ty, size))
            .or_else(|| self.reused(ty, size))
    }

    /// A variable, or what a few eliminations make of one. The term itself is left out.
    fn reused(&mut self, wanted: Ty<'a>, size: usize) -> Option<String> {
        let mut candidates = self.scope[1..].to_vec();
        self.maker.random.shuffle(&mut candidates);
        candidates.into_iter().find_map(|(mut term, mut ty)| {
            for size in (0..=size.min(3)).rev() {
                if self.fits(ty, wanted) {
                    return Some(if term.contains([' ', '!']) {
                        format!("({term})")
                    } else {
                        term
                    });
                }
                (term, ty) = self.elimination(&term, ty, size.checked_sub(1)?)?;
            }
            None
        })
    }

    /// One of two terms, by a test of a variable.
    fn tested(&mut self, ty: Ty<'a>, size: usize) -> Option<String> {
        let (size, nat, bool) = (size.checked_sub(2)?, self.base("Nat"), self.base("Bool"));
        let test = self.reused(bool, 1).or_else(|| {
            let less = |n, _| format!("(pred {n})");
            Some(format!(
                "iszero {}",
                (0..self.maker.random.u8(..3)).fold(self.reused(nat, 1)?, less)
            ))
        })?;
        let (yes, no, text) = (self.argument(ty, size)?, self.argument(ty, size)?, self.text(ty)?);
        Some(match ty.unnamed().kind {
            Base(_) => format!("(if {test} then {yes} else {no})"),
            _ => format!("(if {test} then {yes} as {text} else {no} as {text})"),
        })
    }

    fn new_value(&mut self, ty: Ty<'a>, size: usize) -> Option<String> {
        Some(match self.checker.types.unfold(ty).ok()?.kind {
            Base("Nat") | Top => self.number(),
            Base("Bool") => self.maker.random.bool().to_string(),
            Base("Unit") => "unit".into(),
            Base("Float") => self.maker.random.choice(["0.0", "1.0", "2.0", "0.5", "3.25"])?.into(),
            Base("String") => self.maker.random.choice(["\"a\"", "\"b\"", "\"\""])?.into(),
            Free(x) => self.argument(x.bounds.lower, size)?,
            Function(_, domain, result) => self.function(domain, result, size)?,
            Record(fields) => {
                let field = |(position, &it)| {
                    let label = fields.labels.written(position).map(|it| format!("{it}="));
                    Some(label.unwrap_or_default() + &self.argument(it, size)?)
                };
                let all: Option<Vec<_>> = fields.items.iter().enumerate().map(field).collect();
                format!("{{{}}}", all?.join(", "))
            }
            Variant(cases) => {
                let (size, mut cases) = (size.checked_sub(1)?, Vec::from_iter(cases.iter()));
                self.maker.random.shuffle(&mut cases);
                // Otherwise few lists would be long.
                if self.chance(50) {
                    cases.sort_by_key(|it| it.1.kind == Base("Unit"));
                }
                let tagged = |(label, it)| Some(format!("<{label}={}>", self.argument(it, size)?));
                format!("({} as {})", cases.into_iter().find_map(tagged)?, self.text(ty)?)
            }
            Cell(_, contents) => {
                let first = self.argument(contents, size.checked_sub(1)?)?;
                let cell = format!("ref ({first} as {})", self.text(contents)?);
                if self.functions > 0 {
                    return Some(format!("({cell})"));
                }
                // The context keeps it, to see what becomes of it.
                let r = self.name("r");
                self.steps.push((format!("let {r} = {cell} in"), String::new()));
                let own = self.checker.types.make(Cell(Access::Ref, contents));
                self.scope.push((r.clone(), own));
                r
            }
            Quantified(Quantifier::All, _, bounds, body) => {
                let x = self.variable("X", bounds);
                let body = self.checker.types.open_at(body, x).ok()?;
                format!("(lambda {}{}. {})", x.name, self.bounds(bounds)?, self.body(body, size))
            }
            Quantified(Quantifier::Some, _, bounds, body) => {
                let hidden = self.within(bounds)?;
                let body = self.checker.types.open(body, hidden).ok()?;
                let contents = self.argument(body, size.checked_sub(1)?)?;
                format!("({{*{}, {contents}}} as {})", self.text(hidden)?, self.text(ty)?)
            }
            Value(bounds) => {
                let supplied = self.within(bounds)?;
                format!("{{Type = {}}}", self.text(supplied)?)
            }
            Bot | Base(_) | Named(..) | Bound(_) | Rec(..) => return None,
        })
    }

    /// Mostly a small one. Otherwise it is near a number of the programs, or made from a variable.
    fn number(&mut self) -> String {
        let nat = self.base("Nat");
        if self.functions > 0
            && let Some(n) = self.reused(nat, 1)
        {
            return format!("(succ {n})");
        }
        let random = &mut self.maker.random;
        let number = match random.choice(&self.maker.numbers) {
            Some(&it) if random.u8(..4) == 0 => (it + random.u64(..3)).saturating_sub(1),
            _ if random.u8(..8) == 0 => random.u64(..4 * self.size as u64),
            _ => random.u64(..self.size as u64 / 2 + 1),
        };
        number.min(LARGEST_NAT).to_string()
    }

    fn function(&mut self, domain: Ty<'a>, result: Ty<'a>, size: usize) -> Option<String> {
        let (x, text) = (self.name("y"), self.text(domain)?);
        let member = self.checker.member(self.checker.types.arena.alloc_str(&x), domain).ok()?;
        let result = self.checker.types.open_at(result, member).ok()?;
        self.scope.push((x.clone(), domain));
        let mut body = self.body(result, size);
        if self.has_effects && self.chance(70) {
            let seen = self.observer(&x, domain).unwrap_or("unit".into());
            body = format!("(log := {{\"{x}\", {seen}, !log}}; {body})");
        }
        self.scope.pop();
        Some(format!("(lambda {x}:{text}. {body})"))
    }

    fn body(&mut self, ty: Ty<'a>, size: usize) -> String {
        let raises = self.has_effects && self.chance(10);
        self.functions += 1;
        let body = match size.checked_sub(1) {
            _ if raises => None,
            Some(size) => self.argument(ty, size),
            // Only a recursive type can go on for ever.
            None if matches!(ty.unnamed().kind, Rec(..)) => None,
            None => self.argument(ty, 0),
        };
        self.functions -= 1;
        body.unwrap_or("error".into())
    }

    fn bounds(&self, Bounds { lower, upper }: Bounds<'a>) -> Option<String> {
        Some(match (lower.kind, upper.kind) {
            (Bot, Top) => String::new(),
            _ => format!(":{}..{}", self.text(lower)?, self.text(upper)?),
        })
    }
}
