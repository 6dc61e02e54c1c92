//! `t : T`
//!
//! Each rule finds a term's least type. `t :↑ T` says that `T` is what [`Checker::expose`] makes of
//! that, and `t :≤ T` that it is a subtype of `T`. `T ⇑ x` is `T`, [widened](super::avoidance)
//! until it does not mention `x`. Whatever is done to a term of type `Bot` has the type `Bot`.

use impc_base::recursion::deeper;
use impc_base::source::Span;

use super::Checker;
use super::errors::{self, Check};
use crate::syntax::{Arm, Binder, Label, Row, Term, TermKind as T, Type};
use crate::types::{Access, Bounds, Kind::*, Quantifier, Ty};

impl<'a> Checker<'a> {
    pub(super) fn type_of(&mut self, term: &Term<'a>) -> Check<Ty<'a>> {
        deeper(|| self.typing_rule(term))
    }

    fn typing_rule(&mut self, term: &Term<'a>) -> Check<Ty<'a>> {
        let kind = match term.kind {
            T::Variable(x) => return Ok(self.meaning(x)?.ty),
            T::Unit => Base("Unit"),
            T::Bool(_) => Base("Bool"),
            T::Nat(_) => Base("Nat"),
            T::Float(_) => Base("Float"),
            T::String(_) => Base("String"),
            T::Error => Bot,

            // T-Abs:  x:S ⊢ t : T
            //         ─────────────────────
            //         λx:S. t : (x:S) → T
            T::Lambda(x, domain, body) => {
                let domain = self.written(domain)?;
                let (member, result) = (self.bind(x, domain)?, self.body_of(x, body)?);
                return Ok(self.types.function(member, domain, result)?);
            }

            // T-TAbs:  X:B ⊢ t : T
            //          ─────────────────────
            //          λX:B. t : All X:B. T
            T::TypeLambda(x, bounds, body) => {
                let bounds = self.written_bounds(bounds)?;
                let (variable, body) = (self.bind_type(x, bounds), self.body_of(x, body)?);
                Quantified(Quantifier::All, x.name, bounds, self.types.close(body, variable)?)
            }

            // T-Let:  t : S    x:S ⊢ u : T
            //         ──────────────────────
            //         let x = t in u : T ⇑ x
            T::Let(x, bound, body) => {
                let ty = self.type_of(bound)?;
                return self.scoped(x, ty, body);
            }

            // T-Seq:  t :≤ Unit    u : T
            //         ──────────────────
            //             (t; u) : T
            T::Sequence(first, rest) => {
                self.has_base_type(first, "Unit")?;
                return self.type_of(rest);
            }

            // T-Ascribe:    t :≤ T
            //             ──────────
            //             t as T : T
            T::Ascribe(term, ty) => {
                let (found, ty) = (self.type_of(term)?, self.written(ty)?);
                return self.fits(found, ty, term.span).map(|()| ty);
            }

            // T-If:  t :≤ Bool    u : S    v : T
            //        ───────────────────────────
            //        if t then u else v : S ∨ T
            T::If(condition, yes, no) => {
                self.has_base_type(condition, "Bool")?;
                return self.either(yes, no);
            }

            // T-Try, T-Choose:  t : S    u : T
            //                   ─────────────────────────────────────
            //                   try t with u : S ∨ T    t [] u : S ∨ T
            T::Try(first, second) | T::Choose(first, second) => return self.either(first, second),

            // T-Record:  each t : T
            //            ───────────────────────
            //            {l=t, ...} : {l:T, ...}
            T::Record(fields) => Record(fields.try_map(self, Self::type_of)?),

            // T-Type:  {Type = T} : {Type : T..T}
            T::TypeValue(ty) => {
                let ty = self.written(ty)?;
                Value(Bounds { lower: ty, upper: ty })
            }

            // T-Fold, T-Unfold:  T is a Rec, which unfolds to U
            //                    ──────────────────────────────────────
            //                    fold [T] : U → T    unfold [T] : T → U
            T::Fold(written) | T::Unfold(written) => {
                let ty = self.written(written)?;
                let Rec(..) = ty.unnamed().kind else {
                    return Err(errors::not_a("recursive type", ty, written.span));
                };
                match (term.kind, self.types.unfold(ty)?) {
                    (T::Fold(_), unfolded) => Function(None, unfolded, ty),
                    (_, unfolded) => Function(None, ty, unfolded),
                }
            }

            // T-Ref:      t : T
            //         ─────────────
            //         ref t : Ref T
            T::Ref(contents) => Cell(Access::Ref, self.type_of(contents)?),

            T::Succ(n) | T::Pred(n) => self.has_base_type(n, "Nat").map(|()| Base("Nat"))?,
            T::IsZero(n) => self.has_base_type(n, "Nat").map(|()| Base("Bool"))?,
            T::TimesFloat(a, b) => {
                self.has_base_type(a, "Float")?;
                self.has_base_type(b, "Float").map(|()| Base("Float"))?
            }

            T::Apply(function, argument) => return self.apply(function, argument),
            T::TypeApply(function, argument) => return self.instantiate(function, argument),
            T::Fix(function) => return self.fix(function),
            T::Project(record, label) => return self.project(record, label),
            T::Tag(label, payload, ty) => return self.tag(label, payload, ty),
            T::Case(subject, arms) => return self.case(subject, arms),
            T::Pack(hidden, contents, ty) => return self.pack(hidden, contents, ty),
            T::Unpack(names, package, body) => return self.unpack(names, package, body),
            T::Read(cell) => return self.read(cell),
            T::Write(cell, value) => return self.write(cell, value),
        };
        Ok(self.types.make(kind))
    }

    /// ```text
    /// T-App:  t :↑ (x:S) → T    u : U    U <: S
    ///         ─────────────────────────────────
    ///         t u : [x.Type ↦ y.Type] T            if u is the variable y
    ///         t u : T ⇑ x, where x : U             otherwise
    /// ```
    /// If `u` is `{Type = V}`, the second is `[x.Type ↦ V] T`.
    fn apply(&mut self, function: &Term<'a>, argument: &Term<'a>) -> Check<Ty<'a>> {
        let ((ty, exposed), found) = (self.exposed_type(function)?, self.type_of(argument)?);
        let (x, domain, result) = match exposed.kind {
            Function(x, domain, result) => (x, domain, result),
            Bot => return Ok(exposed),
            _ => return Err(errors::not_a("function", ty, function.span)),
        };
        self.fits(found, domain, argument.span)?;
        Ok(match (x, argument.kind) {
            (Some(_), T::Variable(y)) => {
                let member = self.member_of(y)?;
                self.types.open(result, member)?
            }
            _ => self.result_for(x, found, result)?,
        })
    }

    /// ```text
    /// T-TApp:  t :↑ All X:L..U. T    L <: S <: U
    ///          ─────────────────────────────────
    ///                 t [S] : [X ↦ S] T
    /// ```
    fn instantiate(&mut self, function: &Term<'a>, argument: &Type<'a>) -> Check<Ty<'a>> {
        let ((ty, exposed), supplied) = (self.exposed_type(function)?, self.written(argument)?);
        match exposed.kind {
            #[cfg(test)]
            Quantified(Quantifier::All, .., body)
                if self.flaw == Some(super::Flaw::UncheckedBounds) =>
            {
                Ok(self.types.open(body, supplied)?)
            }
            Quantified(Quantifier::All, _, bounds, body) => {
                self.is_within(bounds, supplied, argument.span)?;
                Ok(self.types.open(body, supplied)?)
            }
            Bot => Ok(exposed),
            _ => Err(errors::not_a("polymorphic function", ty, function.span)),
        }
    }

    /// ```text
    /// T-Fix:  t :↑ S → T    T <: S    S or T is a function, an All or a record
    ///         ────────────────────────────────────────────────────────────────
    ///                                  fix t : T
    /// ```
    /// Only those can be a stand-in. At any other type the variable would have no value, and one of
    /// type `{Type : Top..Bot}` would let its body take anything for anything.
    fn fix(&mut self, function: &Term<'a>) -> Check<Ty<'a>> {
        let (ty, exposed) = self.exposed_type(function)?;
        let (domain, result) = match exposed.kind {
            Function(x, domain, result) => (domain, self.result_for(x, domain, result)?),
            Bot => return Ok(exposed),
            _ => return Err(errors::not_a("function", ty, function.span)),
        };
        let can_wait =
            |it: Ty| matches!(it.kind, Function(..) | Quantified(Quantifier::All, ..) | Record(_));
        if !can_wait(self.types.unfold(domain)?) && !can_wait(self.types.unfold(result)?) {
            return Err(errors::no_fixed_point(domain, function.span));
        }
        let span = if let T::Lambda(.., body) = function.kind { body.span } else { function.span };
        self.require((result, domain), span, |result, domain| {
            format!("this recursion takes itself to be {domain}, but it gives {result}")
        })?;
        Ok(result)
    }

    /// ```text
    /// T-Proj:  t :↑ {..., l:T, ...}
    ///          ────────────────────
    ///                t.l : T
    /// ```
    fn project(&mut self, record: &Term<'a>, label: Label<'a>) -> Check<Ty<'a>> {
        let (ty, exposed) = self.exposed_type(record)?;
        match exposed.kind {
            Record(row) => {
                row.get(label.name).ok_or_else(|| errors::no_label("field", label, ty, row.labels))
            }
            Bot => Ok(exposed),
            _ => Err(errors::not_a("record", ty, record.span)),
        }
    }

    /// ```text
    /// T-Variant:  T is <..., l:S, ...>    t :≤ S
    ///             ──────────────────────────────
    ///                    <l=t> as T : T
    /// ```
    fn tag(&mut self, label: Label<'a>, payload: &Term<'a>, written: &Type<'a>) -> Check<Ty<'a>> {
        let (found, ty) = (self.type_of(payload)?, self.written(written)?);
        let Variant(row) = self.types.unfold(ty)?.kind else {
            return Err(errors::not_a("variant type", ty, written.span));
        };
        let wanted = row.get(label.name);
        let wanted = wanted.ok_or_else(|| errors::no_label("case", label, ty, row.labels))?;
        self.fits(found, wanted, payload.span).map(|()| ty)
    }

    /// ```text
    /// T-Case:  t :↑ <l:S, ...>    for each of those labels, x:S ⊢ u : T
    ///          ────────────────────────────────────────────────────────
    ///              case t of <l=x> ==> u | ...  :  (T ⇑ x) ∨ ...
    /// ```
    /// By subsumption there may be more arms, in which `x : Bot`.
    fn case(&mut self, subject: &Term<'a>, arms: Row<'a, Arm<'a>>) -> Check<Ty<'a>> {
        let (ty, exposed) = self.exposed_type(subject)?;
        let cases = match exposed.kind {
            Variant(cases) => Some(cases),
            Bot => None,
            _ => return Err(errors::not_a("variant", ty, subject.span)),
        };
        let bot = self.types.make(Bot);
        let mut join = bot;
        for (name, arm) in arms.iter() {
            let payload = cases.and_then(|row| row.get(name));
            if cases.is_some() && payload.is_none() {
                self.warnings.push(errors::never_taken(Label { name, span: arm.span }, ty));
            }
            let result = self.scoped(arm.payload, payload.unwrap_or(bot), arm.body)?;
            join = self.join(join, result)?;
        }
        match cases.and_then(|row| row.iter().find(|&(label, _)| arms.get(label).is_none())) {
            Some((label, _)) => Err(errors::uncovered(label, ty, subject.span)),
            None => Ok(join),
        }
    }

    /// ```text
    /// T-Pack:  P is {Some X<:U, T}    S <: U    t :≤ [X ↦ S] T
    ///          ───────────────────────────────────────────────
    ///                        {*S, t} as P : P
    /// ```
    fn pack(
        &mut self,
        hidden: &Type<'a>,
        contents: &Term<'a>,
        written: &Type<'a>,
    ) -> Check<Ty<'a>> {
        let (supplied, found) = (self.written(hidden)?, self.type_of(contents)?);
        let ty = self.written(written)?;
        let Quantified(Quantifier::Some, _, bounds, body) = self.types.unfold(ty)?.kind else {
            return Err(errors::not_a("`{Some X, T}` type", ty, written.span));
        };
        self.is_within(bounds, supplied, hidden.span)?;
        let wanted = self.types.open(body, supplied)?;
        self.fits(found, wanted, contents.span).map(|()| ty)
    }

    /// ```text
    /// T-Unpack:  t :↑ {Some X<:U, S}    X<:U, x:S ⊢ u : T
    ///            ────────────────────────────────────────
    ///               let {X, x} = t in u : T ⇑ x ⇑ X
    /// ```
    fn unpack(
        &mut self,
        [hidden, x]: [&Binder<'a>; 2],
        package: &Term<'a>,
        body: &Term<'a>,
    ) -> Check<Ty<'a>> {
        let (ty, exposed) = self.exposed_type(package)?;
        let (bounds, contents) = match exposed.kind {
            Quantified(Quantifier::Some, _, bounds, contents) => (bounds, contents),
            Bot => (self.types.no_bounds(), exposed),
            _ => return Err(errors::not_a("package", ty, package.span)),
        };
        let variable = self.bind_type(hidden, bounds);
        let contents = self.types.open_at(contents, variable)?;
        let inside = self.scoped(x, contents, body)?;
        let outside = self.avoid(variable, inside)?;
        if outside != inside {
            self.warnings.push(errors::escapes(hidden, [inside, outside], body.span));
        }
        Ok(outside)
    }

    /// ```text
    /// T-Deref:  t :↑ Ref T or Source T
    ///           ──────────────────────
    ///                  !t : T
    /// ```
    fn read(&mut self, cell: &Term<'a>) -> Check<Ty<'a>> {
        let (ty, exposed) = self.exposed_type(cell)?;
        match exposed.kind {
            Cell(access, contents) if access.reads() => Ok(contents),
            Bot => Ok(exposed),
            _ => Err(errors::not_a("`Ref` or a `Source`", ty, cell.span)),
        }
    }

    /// ```text
    /// T-Assign:  t :↑ Ref T or Sink T    u :≤ T
    ///            ──────────────────────────────
    ///                    t := u : Unit
    /// ```
    fn write(&mut self, cell: &Term<'a>, value: &Term<'a>) -> Check<Ty<'a>> {
        let ((ty, exposed), found) = (self.exposed_type(cell)?, self.type_of(value)?);
        match exposed.kind {
            Cell(access, contents) if access.writes() => {
                self.fits(found, contents, value.span)?;
                Ok(self.types.make(Base("Unit")))
            }
            Bot => Ok(exposed),
            _ => Err(errors::not_a("`Ref` or a `Sink`", ty, cell.span)),
        }
    }
}

/// The premises that rules share.
impl<'a> Checker<'a> {
    /// The type of `term`, and that type exposed.
    fn exposed_type(&mut self, term: &Term<'a>) -> Check<(Ty<'a>, Ty<'a>)> {
        let ty = self.type_of(term)?;
        Ok((ty, self.expose(ty)?))
    }

    fn fits(&mut self, found: Ty<'a>, wanted: Ty<'a>, span: Span) -> Check<()> {
        self.require((found, wanted), span, |found, wanted| {
            format!("expected {wanted}, found {found}")
        })
    }

    fn has_base_type(&mut self, term: &Term<'a>, name: &'a str) -> Check<()> {
        let (found, wanted) = (self.type_of(term)?, self.types.make(Base(name)));
        self.fits(found, wanted, term.span)
    }

    /// `L <: S <: U`
    fn is_within(&mut self, bounds: Bounds<'a>, ty: Ty<'a>, span: Span) -> Check<()> {
        self.require((bounds.lower, ty), span, |lower, ty| {
            format!("{ty} is not above the lower bound {lower}")
        })?;
        self.require((ty, bounds.upper), span, |ty, upper| {
            format!("{ty} is not below the upper bound {upper}")
        })
    }

    fn either(&mut self, first: &Term<'a>, second: &Term<'a>) -> Check<Ty<'a>> {
        let (s, t) = (self.type_of(first)?, self.type_of(second)?);
        Ok(self.join(s, t)?)
    }

    /// `T ⇑ x`, where `x:S ⊢ t : T`
    fn scoped(&mut self, x: &Binder<'a>, ty: Ty<'a>, body: &Term<'a>) -> Check<Ty<'a>> {
        let (member, result) = (self.bind(x, ty)?, self.type_of(body)?);
        Ok(self.avoid(member, result)?)
    }

    /// `T ⇑ x`, where `T` is the `result` of a function whose parameter `x` gets an `argument`.
    fn result_for(
        &mut self,
        x: Option<&'a str>,
        argument: Ty<'a>,
        result: Ty<'a>,
    ) -> Check<Ty<'a>> {
        let Some(x) = x else { return Ok(result) };
        let member = self.member(x, argument)?;
        let result = self.types.open_at(result, member)?;
        Ok(self.avoid(member, result)?)
    }

    fn body_of(&mut self, parameter: &Binder, body: &Term<'a>) -> Check<Ty<'a>> {
        let ty = self.type_of(body)?;
        self.shapes[parameter.id].body = self.shape(ty)?;
        Ok(ty)
    }
}
