//! Random types, and their subtypes and supertypes.

use std::fmt;
use std::rc::Rc;

use super::{Generator, Slip};

pub(super) const TOP: Ty = Ty::Base("Top");
pub(super) const BOT: Ty = Ty::Base("Bot");
pub(super) const NAT: Ty = Ty::Base("Nat");
pub(super) const BOOL: Ty = Ty::Base("Bool");
pub(super) const UNIT: Ty = Ty::Base("Unit");
pub(super) const FLOAT: Ty = Ty::Base("Float");
pub(super) const LABELS: [&str; 5] = ["a", "b", "c", "d", "e"];

#[derive(Clone, PartialEq)]
pub(super) enum Ty {
    Base(&'static str),
    Named(String, Rc<Ty>),
    Variable(Rc<Variable>),
    Arrow(Rc<Ty>, Rc<Ty>),
    Record(Fields),
    Variant(Fields),
    /// `Ref`, `Source` or `Sink`.
    Cell(&'static str, Rc<Ty>),
    /// `All X. X -> T`, or `(t:{Type}) -> t.Type -> T`.
    All(Rc<Variable>, Rc<Ty>),
    /// `{Some X, {X, T}}`
    Some(Rc<Variable>, Rc<Ty>),
    /// `{Type : S..U}`, where `S <: U`.
    Value(Rc<Ty>, Rc<Ty>),
    /// `Rec L. <nil:Unit, cons:{T, L}>`
    List(Rc<Ty>),
    /// `Rec S. Unit -> {T, S}`
    Stream(Rc<Ty>),
}

pub(super) type Fields = Vec<(&'static str, Ty)>;

/// A type variable, or if its name has no capital a type value.
#[derive(Clone, PartialEq)]
pub(super) struct Variable {
    pub name: String,
    pub lower: Ty,
    pub upper: Ty,
    /// A type that is within the bounds.
    pub example: Ty,
}

impl Variable {
    pub fn is_value(&self) -> bool {
        self.name.starts_with('t')
    }

    /// What follows `lambda`.
    pub fn parameter(&self) -> String {
        let Variable { name, lower, upper, .. } = self;
        match (self.is_value(), lower) {
            (true, _) => format!("{name}:{{Type : {lower}..{upper}}}"),
            (false, &BOT) => format!("{name}<:{upper}"),
            (false, _) => format!("{name}:{lower}..{upper}"),
        }
    }

    /// What follows a function, to give it `ty` for this.
    pub fn argument(&self, ty: &Ty) -> String {
        if self.is_value() { format!("{{Type = {ty}}}") } else { format!("[{ty}]") }
    }
}

impl Ty {
    /// The type with `by` for the variable with this `name`.
    pub fn with(&self, name: &str, by: &Ty) -> Ty {
        let part = |it: &Ty| Rc::new(it.with(name, by));
        let fields = |all: &Fields| all.iter().map(|(l, it)| (*l, it.with(name, by))).collect();
        let variable = |it: &Variable| {
            let [lower, upper, example] =
                [&it.lower, &it.upper, &it.example].map(|it| it.with(name, by));
            Rc::new(Variable { name: it.name.clone(), lower, upper, example })
        };
        match self {
            Ty::Variable(it) if it.name == name => by.clone(),
            Ty::All(it, _) | Ty::Some(it, _) if it.name == name => self.clone(),
            Ty::Base(_) | Ty::Named(..) => self.clone(),
            Ty::Variable(it) => Ty::Variable(variable(it)),
            Ty::Arrow(domain, result) => Ty::Arrow(part(domain), part(result)),
            Ty::Record(all) => Ty::Record(fields(all)),
            Ty::Variant(all) => Ty::Variant(fields(all)),
            Ty::Cell(access, contents) => Ty::Cell(access, part(contents)),
            Ty::All(it, body) => Ty::All(variable(it), part(body)),
            Ty::Some(it, body) => Ty::Some(variable(it), part(body)),
            Ty::Value(lower, upper) => Ty::Value(part(lower), part(upper)),
            Ty::List(element) => Ty::List(part(element)),
            Ty::Stream(element) => Ty::Stream(part(element)),
        }
    }

    /// Whether the join of any two of its subtypes is one too.
    pub fn is_plain(&self) -> bool {
        match self {
            Ty::Base(_) => true,
            Ty::Named(_, it) | Ty::List(it) | Ty::Stream(it) => it.is_plain(),
            Ty::Arrow(domain, result) => domain.is_plain() && result.is_plain(),
            Ty::Record(all) | Ty::Variant(all) => all.iter().all(|(_, it)| it.is_plain()),
            Ty::Variable(_) | Ty::Cell(..) | Ty::All(..) | Ty::Some(..) | Ty::Value(..) => false,
        }
    }
}

/// Each type is atomic.
impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = |all: &Fields| {
            Vec::from_iter(all.iter().map(|(label, it)| format!("{label}:{it}"))).join(", ")
        };
        match self {
            Ty::Base(name) => f.write_str(name),
            Ty::Named(name, _) => f.write_str(name),
            Ty::Variable(it) if it.is_value() => write!(f, "{}.Type", it.name),
            Ty::Variable(it) => f.write_str(&it.name),
            Ty::Arrow(domain, result) => write!(f, "({domain} -> {result})"),
            Ty::Record(all) => write!(f, "{{{}}}", fields(all)),
            Ty::Variant(all) => write!(f, "<{}>", fields(all)),
            Ty::Cell(access, contents) => write!(f, "({access} {contents})"),
            Ty::All(it, body) if it.is_value() => {
                write!(f, "(({}) -> {}.Type -> {body})", it.parameter(), it.name)
            }
            Ty::All(it, body) => write!(f, "(All {}. {} -> {body})", it.parameter(), it.name),
            Ty::Some(it, body) => write!(f, "{{Some {}, {{{}, {body}}}}}", it.parameter(), it.name),
            Ty::Value(lower, upper) => write!(f, "{{Type : {lower}..{upper}}}"),
            Ty::List(element) => write!(f, "(Rec L. <nil:Unit, cons:{{{element}, L}}>)"),
            Ty::Stream(element) => write!(f, "(Rec S. Unit -> {{{element}, S}})"),
        }
    }
}

impl Generator<'_> {
    /// A type that has values.
    pub fn ty(&mut self, depth: usize) -> Ty {
        let known = self.variables.iter().map(|it| &it.1).chain(&self.types);
        let known = Vec::from_iter(known.filter(|it| it.to_string().len() < 80));
        if self.dice.chance(25) && !known.is_empty() {
            return self.dice.pick(&known).clone();
        }
        let part = |this: &mut Self| Rc::new(this.ty(depth - 1));
        match self.dice.below(if depth == 0 { 1 } else { 16 }) {
            0..4 => {
                self.dice.pick(&[NAT, NAT, NAT, BOOL, BOOL, UNIT, FLOAT, Ty::Base("String"), TOP])
            }
            4 | 5 => Ty::Arrow(part(self), part(self)),
            6 | 7 => Ty::Record(self.fields(0, depth - 1)),
            8 => Ty::Variant(self.fields(1, depth - 1)),
            9 | 10 => {
                Ty::Cell(self.dice.pick(&["Ref", "Ref", "Ref", "Source", "Sink"]), part(self))
            }
            11 | 12 => {
                let stem = self.dice.pick(&["X", "t"]);
                let variable = self.variable(stem, depth - 1);
                Ty::All(variable.clone(), self.knowing(&variable, part))
            }
            13 => {
                let variable = Rc::new(Variable { lower: BOT, ..(*self.variable("X", 0)).clone() });
                Ty::Some(variable.clone(), self.knowing(&variable, part))
            }
            14 => self.dice.pick(&[Ty::List, Ty::Stream])(part(self)),
            _ => {
                let lower = part(self);
                Ty::Value(lower.clone(), self.related(&lower, true).into())
            }
        }
    }

    pub fn fields(&mut self, least: usize, depth: usize) -> Fields {
        let (first, count) = (self.dice.below(LABELS.len()), least + self.dice.below(3));
        (0..count).map(|nth| (LABELS[(first + nth) % LABELS.len()], self.ty(depth))).collect()
    }

    pub fn variable(&mut self, stem: &str, depth: usize) -> Rc<Variable> {
        let example = self.ty(depth);
        let lower = if self.dice.chance(50) { BOT } else { self.related(&example, false) };
        let upper = if self.dice.chance(25) { TOP } else { self.related(&example, true) };
        Rc::new(Variable { name: self.name(stem), lower, upper, example })
    }

    /// Makes something with a type variable in scope.
    pub fn knowing<T>(&mut self, variable: &Rc<Variable>, make: impl FnOnce(&mut Self) -> T) -> T {
        self.types.push(Ty::Variable(variable.clone()));
        let made = make(self);
        self.types.pop();
        made
    }

    /// The type to supply for a variable.
    pub fn supplied(&mut self, variable: &Variable) -> Ty {
        if self.slips(Slip::Bounds) { self.ty(1) } else { variable.example.clone() }
    }

    /// A supertype if `up`, and otherwise a subtype.
    pub fn related(&mut self, ty: &Ty, up: bool) -> Ty {
        let up = up != self.slips(Slip::Variance);
        let part = |this: &mut Self, it: &Ty, up| Rc::new(this.related(it, up));
        match ty {
            Ty::Cell("Ref", contents) if self.slips(Slip::Contents) => Ty::Cell(
                "Ref",
                if self.dice.chance(50) { TOP.into() } else { part(self, contents, up) },
            ),
            _ if up && self.dice.chance(10) => TOP,
            &TOP if !up => self.ty(1),
            Ty::Named(_, definition) => self.related(definition, up),
            Ty::Variable(it) if self.dice.chance(50) && (up || it.lower != BOT) => {
                if up { &it.upper } else { &it.lower }.clone()
            }
            Ty::Arrow(domain, result) => Ty::Arrow(part(self, domain, !up), part(self, result, up)),
            Ty::Record(all) => Ty::Record(self.related_fields(all, up, !up)),
            Ty::Variant(all) => Ty::Variant(self.related_fields(all, up, up)),
            Ty::Cell("Ref", _) if !up => ty.clone(),
            Ty::Cell(access, contents) => {
                let view =
                    if *access == "Ref" { self.dice.pick(&["Source", "Sink"]) } else { access };
                let access = if !up && self.dice.chance(50) { "Ref" } else { view };
                Ty::Cell(access, part(self, contents, up == (view == "Source")))
            }
            Ty::All(it, body) if up && self.dice.chance(40) => {
                let (lower, upper) = (it.example.clone(), it.example.clone());
                let narrow = Rc::new(Variable { lower, upper, ..(**it).clone() });
                Ty::All(narrow.clone(), body.with(&it.name, &Ty::Variable(narrow)).into())
            }
            Ty::All(it, body) => Ty::All(it.clone(), part(self, body, up)),
            Ty::Some(it, body) => Ty::Some(it.clone(), part(self, body, up)),
            Ty::Value(lower, upper) if up => {
                Ty::Value(part(self, lower, !up), part(self, upper, up))
            }
            Ty::List(element) => Ty::List(part(self, element, up)),
            Ty::Stream(element) => Ty::Stream(part(self, element, up)),
            Ty::Base(_) | Ty::Variable(_) | Ty::Value(..) => ty.clone(),
        }
    }

    fn related_fields(&mut self, all: &Fields, up: bool, may_grow: bool) -> Fields {
        let mut all = Vec::from_iter(all.iter().map(|(label, it)| (*label, self.related(it, up))));
        let label = self.dice.pick(&LABELS);
        if may_grow && all.iter().all(|it| it.0 != label) {
            all.push((label, self.ty(0)));
        } else if !may_grow && all.len() > 1 {
            all.retain(|it| it.0 != label);
        }
        let turn = self.dice.below(all.len() + 1);
        all.rotate_left(turn);
        all
    }
}
