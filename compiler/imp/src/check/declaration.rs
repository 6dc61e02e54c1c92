//! Declarations of variables.

use impc_core::{BoolOp, Declared, Expr, Line, Local, LongOp, StmtKind, Type, Variable};

use super::assign::Place;
use super::checker::Checker;
use super::number::int;
use super::problem::declared_twice;
use super::scope::Binding;
use super::value::Value;
use crate::parse::syntax::{Declarator, Form, Name};

impl<'t> Checker<'t, '_> {
    /// Declares a local of the innermost block, and adds the statement that sets it.
    pub fn declaration(&mut self, declarator: &Declarator, line: Line) {
        let (ty, value) = self.first_value(declarator.form, line);
        if let (Some(local), Some(value)) = (self.declare(declarator.name, ty), value) {
            self.set(Variable::Local(local), value, line);
        }
    }

    /// The type of a declared variable, and what it starts as.
    pub fn first_value(&mut self, form: Form, line: Line) -> (Option<Type<'t>>, Option<Value<'t>>) {
        let meaning = |written| self.top.meaning_of(written, &self.tree.arena);
        let (ty, value) = match form {
            Form::Default(written) => {
                (meaning(written), Some(self.default(meaning(written), line)))
            }
            Form::Initialised(written, value) => {
                let ty = meaning(written);
                (ty, self.value_as(&value, ty))
            }
            Form::Sized(written, at, sizes) => {
                let ty = meaning(written);
                (ty, self.sized_array(ty, at, sizes))
            }
            Form::Inferred(value) => {
                let value = self.value(&value);
                return (value.map(|it| it.ty()), value);
            }
        };
        (Some(ty), value)
    }

    /// Binds `name` to a new local of the innermost block.
    pub fn declare(&mut self, name: Name, mut ty: Option<Type<'t>>) -> Option<Local> {
        if let Some(earlier) = self.scopes.clash(name) {
            self.report(|this| declared_twice(this.top.program, earlier, name));
            ty = None;
        }
        let local = ty.map(|ty| self.new_local(name, ty));
        self.scopes.bind(Binding { name, variable: local.map(Variable::Local).zip(ty) });
        local
    }

    pub fn new_local(&mut self, name: Name, ty: Type<'t>) -> Local {
        self.tree.declare(Declared { name: self.top.spelling(name), ty })
    }

    /// Adds the statement `variable = value`.
    pub fn set(&mut self, variable: Variable, value: Value<'t>, line: Line) {
        let assignment = self.assignment_of(variable, value);
        self.tree.push(line, assignment);
    }

    /// The statement `variable = value`.
    #[inline]
    pub fn assignment_of(&mut self, variable: Variable, value: Value<'t>) -> StmtKind<'t> {
        let assignment = self.store(Place::Variable(variable, value.ty()), value);
        StmtKind::Evaluate(self.any(assignment))
    }

    /// What a variable of type `ty` holds if it has no initialiser.
    pub fn default(&self, ty: Type<'t>, line: Line) -> Value<'t> {
        match ty {
            Type::Int => Value::Int(int(0)),
            Type::Long => Value::Long(Expr::Op(LongOp::Literal(0))),
            Type::Bool => Value::Bool(Expr::Op(BoolOp::Literal(false))),
            Type::Big => self.big_from(Expr::Op(LongOp::Literal(0)), line),
            Type::String => self.string(""),
            Type::Array(element) => {
                Value::Array(self.new_array(ty, &[int(0)], None, line), element)
            }
            Type::Function(ty) => Value::Function(int(0), ty),
            Type::Class(_) => unreachable!("IMP has no classes"),
        }
    }
}
