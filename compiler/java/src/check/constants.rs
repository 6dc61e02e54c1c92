//! Which fields are constant, and what static fields start as.
//!
//! An initialiser may name a constant of a later class. So each is checked, and if it has read a field
//! that is still waiting, is checked once more after that.

use bumpalo_herd::Herd;
use impc_core::{Constant, Declared, Expr, FieldId, RefOp, SortKind, Type};

use super::checker::{Checker, Context};
use super::constructor::never_assigned;
use super::value::Value;
use crate::classes::Table;
use crate::problem::Problem;
use crate::wording::unsupported;

/// Whether a field is a constant variable.
#[derive(Clone, Copy)]
pub(super) enum Known<'t> {
    Constant(Constant<'t>),
    Variable,
    Waiting,
    /// Its initialiser is being checked. If that comes back to it, it is not constant.
    Begun,
    /// It is static and final, and an error in its initialiser has been reported.
    Broken,
}

/// What is known of each field.
#[derive(Default)]
pub(super) struct Constants<'t> {
    pub known: Vec<Known<'t>>,
    /// The static fields that do not start as zero, false or null.
    pub first_values: Vec<(FieldId, Constant<'t>)>,
}

impl<'t> Constants<'t> {
    /// It reports the errors of static initialisers. Constructors find those of the others.
    pub fn new(table: &Table<'t, '_>, arenas: &'t Herd, problems: &mut Vec<Problem>) -> Self {
        let all = || (0..table.core.fields.len() as u32).map(FieldId);
        let may_be_constant = |id| {
            let (field, has_value) =
                (table.field(id), table.written_field(id).declarator.value.is_some());
            field.is_final
                && has_value
                && (field.ty.sort() != SortKind::Ref || field.ty == Type::String)
        };
        let known =
            all().map(|it| if may_be_constant(it) { Known::Waiting } else { Known::Variable });
        let mut constants = Constants { known: known.collect(), first_values: Vec::new() };
        all().for_each(|it| constants.settle(it, table, arenas, problems));

        let mut checker = Checker::new(table, &constants.known, arenas);
        for id in all().filter(|&it| table.written_field(it).modifiers.is_static) {
            constants.first_values.extend(checker.static_field(id).map(|it| (id, it)));
            problems.extend(checker.take_problems());
        }
        drop(checker);
        constants
    }

    fn settle(
        &mut self,
        first: FieldId,
        table: &Table<'t, '_>,
        arenas: &'t Herd,
        problems: &mut Vec<Problem>,
    ) {
        let mut pending = vec![first];
        while let Some(&id) = pending.last() {
            if !matches!(self.known[id.0 as usize], Known::Waiting | Known::Begun) {
                pending.pop();
                continue;
            }
            self.known[id.0 as usize] = Known::Begun;
            let mut checker = Checker::new(table, &self.known, arenas);
            let constant = checker.constant_field(id);
            let (found, awaited) = (checker.take_problems(), std::mem::take(&mut checker.awaited));
            let is_broken = checker.is_static(id) && !found.is_empty();
            drop(checker);
            self.known[id.0 as usize] = match constant {
                _ if !awaited.is_empty() => Known::Begun,
                _ if is_broken => {
                    problems.extend(found);
                    Known::Broken
                }
                Some(constant) => Known::Constant(constant),
                None => Known::Variable,
            };
            pending.extend(awaited);
        }
    }
}

impl<'t> Checker<'t, '_> {
    fn constant_field(&mut self, id: FieldId) -> Option<Constant<'t>> {
        self.enter_class(self.table.field(id).class);
        if !self.is_static(id) {
            self.context =
                Context::Instance(self.tree.declare(Declared { name: "this", ty: *self.own_type }));
        }
        self.field_initialiser(id).and_then(|it| self.constant(it))
    }

    /// Checks the declaration of a static field, and gives the constant that it starts as, if any.
    pub fn static_field(&mut self, id: FieldId) -> Option<Constant<'t>> {
        self.enter_class(self.table.field(id).class);
        let Some(written) = &self.table.written_field(id).declarator.value else {
            return self
                .table
                .field(id)
                .is_final
                .then(|| self.error(|this| never_assigned(this.table, id)))?;
        };
        match self.field_initialiser(id)? {
            Value::Ref(Expr::Op(RefOp::Null(_)), _) => None,
            value => self.constant(value).or_else(|| {
                let help = "assign the field at the start of `main`";
                self.error(|_| {
                    unsupported(written.span, "static initialisers other than constants").help(help)
                })
            }),
        }
    }
}
