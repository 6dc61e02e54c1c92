//! Constructors: what they call first, the initialisers that they run, and the fields that they owe.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::Span;
use impc_core::{Block, Callee, Declared, Expr, FieldId, MethodId, Variable};
use rustc_hash::FxHashMap;

use super::checker::{Checker, Context};
use super::flow::Facts;
use super::overload::Candidate;
use super::place::Holder;
use super::value::Value;
use crate::classes::{CONSTRUCTOR, Table};
use crate::syntax::{Body, Delegate};

impl<'t> Checker<'t, '_> {
    /// The code of a constructor, and the one of its own class that it calls, if any.
    pub fn constructor(&mut self, body: &Body) -> (&'t Block<'t>, Option<MethodId>) {
        let (written, line, mut called) = (body.delegation(), self.line, None);
        let is_first = written.is_none_or(|it| it.is_super);
        let block = self.in_block(|this| {
            let object = this.tree.declare(Declared { name: "this", ty: *this.own_type });
            // Initialisers run second, but are checked first, because they do not see the parameters.
            let start = this.tree.mark();
            this.context = Context::Instance(object);
            if is_first {
                this.initialise_fields();
            }
            this.bind_parameters(body);

            let after_fields = this.tree.mark();
            (this.context, this.line) =
                (Context::Delegation, written.map_or(line, |it| this.lines.line(it.keyword.start)));
            called = this.delegate(written, Variable::Local(object));
            this.tree.move_back(after_fields, start);

            this.context = Context::Instance(object);
            this.statements(&body.statements[usize::from(written.is_some())..]);
            this.end_here(this.end_of_method());
            this.require_final_fields();
        });
        (block, called.filter(|_| !is_first))
    }

    fn initialise_fields(&mut self) {
        let table = self.table;
        let own = Vec::from_iter(table.fields_of(self.class).filter(|&it| !self.is_static(it)));
        for &id in &own {
            if table.field(id).is_final && table.written_field(id).declarator.value.is_none() {
                self.blank_fields.insert(id, self.flow.declare());
            }
        }
        for id in own {
            let name = table.field_name(id);
            self.line = self.lines.line(name.start);
            if let Some(value) = self.field_initialiser(id)
                && let Some(object) = self.this(name)
            {
                let holder = Holder::Field(self.alloc(object), id, self.line);
                self.set(holder, table.field(id).ty, value);
            }
        }
    }

    /// `object = super(...)`, or `this(...)`. If nothing is `written`, it is `super()`.
    fn delegate(&mut self, written: Option<&Delegate>, object: Variable) -> Option<MethodId> {
        let class =
            if written.is_none_or(|it| it.is_super) { self.superclass() } else { self.class };
        let unwritten =
            || self.table.method_name(self.method).unwrap_or_else(|| self.end_of_method());
        let (span, arguments) =
            written.map_or_else(|| (unwritten(), &[][..]), |it| (it.keyword, it.arguments));
        let call = self.invocation(span, CONSTRUCTOR, arguments)?;
        if written.is_none() && self.table.find_method(class, (CONSTRUCTOR, &[])).is_none() {
            return self.error(|this| {
                let message = format!(
                    "{} has no constructor without arguments",
                    this.table.quoted_class(class)
                );
                Diagnostic::error(span, message)
                    .label("this calls `super()`")
                    .help("write a constructor that starts with `super(...)`")
            });
        }
        // What is not written is no reference.
        let recorder = self.recorder.take_if(|_| written.is_none());
        let id = self.method_in(class, &call, Some(class));
        self.recorder = self.recorder.take().or(recorder);

        let arguments = self.passed(None, &call, Candidate::Method(id?));
        let made = Expr::Call(self.call_of(Callee::Delegate(id?), &arguments, self.line));
        self.set(Holder::Variable(object), *self.own_type, Value::Ref(made, self.own_type));
        id
    }

    /// Control leaves the method at `end`.
    pub fn end_here(&mut self, end: Span) {
        let facts = self.flow.leave().facts;
        self.endings.extend((!self.blank_fields.is_empty()).then_some((end, facts)));
    }

    /// A constructor has to have assigned each final field, wherever it ends.
    fn require_final_fields(&mut self) {
        let endings = std::mem::take(&mut self.endings);
        let all = endings.iter().fold(Facts::EMPTY, |all, it| self.flow.either(all, it.1));
        let unset = self.blank_fields.iter().filter(|it| self.flow.may_be_unset(all, *it.1));
        let Some((&id, &slot)) = unset.min_by_key(|it| it.0) else { return };
        let Some(&(end, _)) = endings.iter().find(|it| self.flow.may_be_unset(it.1, slot)) else {
            return;
        };
        self.report_flow(|this| {
            let (field, name) = (this.table.field_name(id), quoted(this.table.field(id).name));
            match this.table.written_method(this.method) {
                Some(_) => Diagnostic::error(
                    end,
                    format!("the constructor can end without assigning the final field {name}"),
                )
                .also(field, "declared here"),
                None => never_assigned(this.table, id),
            }
        });
    }
}

pub(super) fn never_assigned(table: &Table, id: FieldId) -> Diagnostic {
    let message = format!("the final field {} is never assigned", quoted(table.field(id).name));
    Diagnostic::error(table.field_name(id), message).help("give it a value: `= ...`")
}

/// An error for each cycle of `this(...)`, given the constructor that each such call is in and calls.
pub(super) fn cycles(table: &Table, calls: &[(MethodId, MethodId)]) -> Vec<Diagnostic> {
    let mut unseen = FxHashMap::from_iter(calls.iter().copied());
    let closes_cycle = |&(start, _): &(MethodId, MethodId)| {
        let walk = Vec::from_iter(std::iter::successors(Some(start), |it| unseen.remove(it)));
        walk.split_last().filter(|(last, before)| before.contains(last)).map(|it| *it.0)
    };
    let names = calls.iter().filter_map(closes_cycle).filter_map(|it| table.method_name(it));
    names
        .map(|it| Diagnostic::error(it, "this constructor calls itself, through `this(...)`"))
        .collect()
}
