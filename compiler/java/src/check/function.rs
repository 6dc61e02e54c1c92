//! Whole functions: the code of methods and bridges, and the script that calls `main`.

use impc_base::source::Span;
use impc_core::build::Built;
use impc_core::{
    Block, Builtin, Callee, Declared, Expr, Heading, Local, MethodId, MethodKind, StmtKind, Type,
    Variable,
};

use super::checker::{Checker, Context};
use super::place::Holder;
use super::value::Value;
use crate::classes::Origin;
use crate::syntax::Body;

/// A function, and the constructor of its own class that it calls first, if it does.
pub(super) struct Checked<'t> {
    pub built: Built<'t>,
    pub delegates_to: Option<MethodId>,
}

impl<'t> Checker<'t, '_> {
    /// Checks the method `id`, whose `body` is empty if it is not written.
    pub fn function(&mut self, id: MethodId, heading: Heading<'t>, body: &Body) -> Checked<'t> {
        let (method, origin) = (*self.table.method(id), self.table.origin(id));
        self.enter_class(method.class);
        (self.method, self.may_throw) = (id, self.table.throws(id));
        let line = match origin {
            Origin::Written(it) => self.lines.line(it.name.span.start),
            Origin::DefaultConstructor => self.table.hierarchy.class(method.class).line,
            Origin::Bridge(_) | Origin::Root => 0,
        };
        self.line = line;
        if method.kind != MethodKind::Static {
            // The receiver of a constructor is not yet an object.
            let name = if method.kind == MethodKind::Constructor { "" } else { "this" };
            self.context =
                Context::Instance(self.tree.declare(Declared { name, ty: *self.own_type }));
        }
        for (nth, &ty) in method.parameters().iter().enumerate() {
            let name = body.parameters.get(nth).map(|it| it.name);
            self.tree
                .declare(name.map_or(Declared { name: "", ty }, |it| self.declared(it, Some(ty))));
        }
        let (block, delegates_to) = match origin {
            Origin::Bridge(target) => (self.in_block(|this| this.bridge(target)), None),
            _ if method.kind == MethodKind::Constructor => self.constructor(body),
            _ => (self.method_body(body), None),
        };
        Checked { built: self.finish(heading, line, block), delegates_to }
    }

    /// Brings the parameters into scope. They are the first locals, after any receiver.
    pub fn bind_parameters(&mut self, body: &Body) {
        let method = *self.table.method(self.method);
        if let Some((recorder, name)) =
            self.recorder.as_mut().zip(self.table.method_name(self.method))
        {
            recorder.enter_method(self.method, name);
        }
        let locals = (u32::from(method.kind != MethodKind::Static)..).map(Local);
        for ((written, &ty), local) in body.parameters.iter().zip(method.parameters()).zip(locals) {
            self.bind(written.name, self.binding(local, Some(ty), written.is_final));
        }
    }

    fn method_body(&mut self, body: &Body) -> &'t Block<'t> {
        self.bind_parameters(body);
        let block = self.in_block(|this| this.statements(body.statements));
        if let Some(result) =
            self.table.method(self.method).ty.result.filter(|_| !self.flow.has_left)
        {
            self.missing_return(result);
        }
        block
    }

    /// Where control leaves the current method if it does not return: its last brace, or else the
    /// name of its class.
    pub fn end_of_method(&self) -> Span {
        let braces = self.table.written_method(self.method).and_then(|it| it.braces);
        let class = self.table.written(self.class).map(|it| it.name.span);
        braces.map(|it| Span::at(it.end - 1, 1)).or(class).unwrap_or_default()
    }

    /// `return this.target(parameters)`
    fn bridge(&mut self, target: MethodId) {
        let [ty, wider] = [target, self.method].map(|it| self.table.method(it).ty);
        let load = |(local, &ty)| self.load(Holder::Variable(Variable::Local(Local(local))), ty);
        let arguments = Vec::from_iter((0..).zip(ty.parameters).map(load));
        let call = Expr::Call(self.call_of(Callee::Virtual(target), &arguments, 0));
        let widened = |(ty, wider)| self.any(self.widened(Value::Ref(call, self.alloc(ty)), wider));
        self.push(StmtKind::Return(ty.result.zip(wider.result).map(widened)));
    }

    /// [`Program::setup`](impc_core::Program::setup), which has nothing to do, and the script.
    pub fn top_level(&mut self, entry: Option<MethodId>) -> [Built<'t>; 2] {
        let setup = self.in_block(|_| {});
        let setup = self.finish(Heading::SETUP, 0, setup);
        let script = self.in_block(|this| {
            let Some(main) = entry.and_then(|it| this.table.method(it).code) else { return };
            let arguments = Expr::Call(this.call_of(Callee::Builtin(Builtin::Arguments), &[], 0));
            let arguments = Value::Ref(arguments, &Type::Array(&Type::String));
            this.tree
                .push(0, StmtKind::Perform(this.call_of(Callee::Function(main), &[arguments], 0)));
        });
        [setup, self.finish(Heading::SCRIPT, 0, script)]
    }
}
