//! From a type as it is written to the type that it means, if it is well formed.

use impc_base::recursion::deeper;

use super::Checker;
use super::errors::{self, Check};
use crate::syntax::{self, Type, TypeKind};
use crate::types::{Bounds, Kind, Ty};

impl<'a> Checker<'a> {
    pub(super) fn written(&mut self, ty: &Type<'a>) -> Check<Ty<'a>> {
        deeper(|| self.written_here(ty))
    }

    fn written_here(&mut self, ty: &Type<'a>) -> Check<Ty<'a>> {
        let kind = match ty.kind {
            TypeKind::Top => Kind::Top,
            TypeKind::Bot => Kind::Bot,
            TypeKind::Base(name) => Kind::Base(name),
            TypeKind::Name(x) => return Ok(self.meaning(x)?.ty),

            // `x` has to be a type value.
            TypeKind::Member(x) => {
                let of_x = self.meaning(x)?.ty;
                return match self.expose(of_x)?.kind {
                    Kind::Value(_) | Kind::Bot => self.member_of(x),
                    _ => Err(errors::not_a("type value", of_x, ty.span)),
                };
            }

            // `X` has to be inside some other type, or else no unfolding would say what this is.
            TypeKind::Rec(x, body) => {
                let bounds = self.types.no_bounds();
                let variable = self.bind_type(x, bounds);
                let open = self.written(body)?;
                let body = self.types.close(open, variable)?;
                let mut head = open;
                while let (true, Kind::Rec(_, inner)) = (body != open, head.kind) {
                    head = inner;
                }
                if head.kind == Kind::Free(variable) {
                    return Err(errors::only_itself(x, ty.span));
                }
                Kind::Rec(x.name, body)
            }

            TypeKind::Function(None, domain, result) => {
                Kind::Function(None, self.written(domain)?, self.written(result)?)
            }
            TypeKind::Function(Some(x), domain, result) => {
                let domain = self.written(domain)?;
                let (member, result) = (self.bind(x, domain)?, self.written(result)?);
                return Ok(self.types.function(member, domain, result)?);
            }
            TypeKind::Quantified(quantifier, x, bounds, body) => {
                let bounds = self.written_bounds(bounds)?;
                let (variable, body) = (self.bind_type(x, bounds), self.written(body)?);
                Kind::Quantified(quantifier, x.name, bounds, self.types.close(body, variable)?)
            }
            TypeKind::Cell(access, contents) => Kind::Cell(access, self.written(contents)?),
            TypeKind::Record(row) => Kind::Record(row.try_map(self, Self::written)?),
            TypeKind::Variant(row) => Kind::Variant(row.try_map(self, Self::written)?),
            TypeKind::Value(bounds) => Kind::Value(self.written_bounds(bounds)?),
            TypeKind::ExactValue(ty) => {
                let ty = self.written(ty)?;
                Kind::Value(Bounds { lower: ty, upper: ty })
            }
        };
        Ok(self.types.make(kind))
    }

    /// They need not be in order: that is for whoever supplies a type to show.
    pub(super) fn written_bounds(&mut self, bounds: syntax::Bounds<'a>) -> Check<Bounds<'a>> {
        let Bounds { lower, upper } = self.types.no_bounds();
        let lower = bounds.lower.map_or(Ok(lower), |it| self.written(it))?;
        Ok(Bounds { lower, upper: bounds.upper.map_or(Ok(upper), |it| self.written(it))? })
    }
}

impl<'a> AsRef<bumpalo_herd::Member<'a>> for Checker<'a> {
    fn as_ref(&self) -> &bumpalo_herd::Member<'a> {
        &self.types.arena
    }
}
