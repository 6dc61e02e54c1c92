//! Procedures as functions.
//!
//! A procedure returns its first result. It leaves the others in the globals `result$2`, `result$3`
//! and so on, from which its caller copies them at once.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::{counted, quoted};
use impc_core::build::Built;
use impc_core::*;

use crate::check::checker::Checker;
use crate::check::problem::declared_twice;
use crate::check::value::of_type;
use crate::parse::syntax::{self, Mode, Name, Procedure, Style};

impl<'t> Checker<'t, '_> {
    /// Checks the procedures. A program that has any has no other function before them.
    pub fn procedures(&mut self) -> Vec<Built<'t>> {
        let all = &self.top.program.procedures;
        for (id, it) in (0..).map(FunctionId).zip(all) {
            let first = *self.shared.procedures.entry(self.top.spelling(it.name)).or_insert(id);
            if first != id {
                self.report(|this| {
                    declared_twice(this.top.program, all[first.0 as usize].name, it.name)
                });
            }
        }
        let functions = all.iter().map(|it| self.procedure(it)).collect();
        (self.shared.sees_top_level, self.shared.is_in_procedure) = (false, false);
        functions
    }

    fn procedure(&mut self, it: &Procedure) -> Built<'t> {
        let (int, line) = (self.top.int(), self.lines.line(it.name.at));
        (self.shared.sees_top_level, self.shared.is_in_procedure) =
            (it.style == Style::Nielson, true);
        it.names(Mode::Value).for_each(|name| _ = self.declare(name, Some(int)));
        let body = self.in_block(|this| {
            let (start, results) = (this.tree.mark(), this.results(it));
            this.statement(&it.body);
            // Only now is it known which names are locals.
            let end = this.tree.mark();
            for name in std::mem::take(&mut this.implicit) {
                if let Some((variable, _)) = this.scopes.find(name).and_then(|it| it.variable) {
                    this.set(variable, this.default(int, 0), 0);
                }
            }
            this.tree.move_back(end, start);
            this.give_results(&results);
        });
        let parameters = self.tree.arena.alloc_slice_fill_copy(it.names(Mode::Value).count(), int);
        let ty = self
            .alloc(FunctionType { parameters, result: it.names(Mode::Result).next().map(|_| int) });
        self.finish(Heading { name: self.top.spelling(it.name), ty }, line, body)
    }

    /// The variable of each result. One that is not an argument too is a new local, and starts at 0.
    fn results(&mut self, it: &Procedure) -> Vec<Variable> {
        let int = self.top.int();
        let result =
            |name| match self.scopes.find(name).filter(|_| self.scopes.clash(name).is_none()) {
                Some(argument) => argument.variable.map(|(variable, _)| variable),
                None => {
                    let variable = Variable::Local(self.declare(name, Some(int))?);
                    self.set(variable, self.default(int, 0), 0);
                    Some(variable)
                }
            };
        it.names(Mode::Result).filter_map(result).collect()
    }

    fn give_results(&mut self, results: &[Variable]) {
        let Some((&first, others)) = results.split_first() else { return };
        for (place, &result) in (2..).zip(others) {
            let (global, value) = (self.result_global(place), self.integer_in(result));
            self.set(global, value, 0);
        }
        let value = self.integer_in(first);
        self.tree.push(0, StmtKind::Return(Some(self.any(value))));
    }

    /// Where the result at `place`, counted from 1, waits.
    fn result_global(&mut self, place: usize) -> Variable {
        let name = self.tree.arena.alloc_str(&format!("result${place}"));
        Variable::Global(self.global(name, self.top.int()))
    }

    /// `x = p(a, b); y = result$2;`
    pub(super) fn procedure_call(
        &mut self,
        name: Name,
        written: &[syntax::Expr],
        results_from: Option<usize>,
        line: Line,
    ) -> Option<()> {
        let Some(&id) = self.shared.procedures.get(self.top.spelling(name)) else {
            return self.unknown_name(name, "procedure");
        };
        let procedure = &self.top.program.procedures[id.0 as usize];
        let mode_at = |index| {
            results_from.map(|first| if index < first { Mode::Value } else { Mode::Result })
        };
        let mut modes = procedure.parameters.iter().map(|it| it.mode).enumerate();
        if written.len() != modes.len()
            || !modes.all(|(at, mode)| mode_at(at).is_none_or(|it| it == mode))
        {
            return self.wrong_arguments(name, procedure);
        }
        let (mut arguments, mut targets) = (Vec::new(), Vec::new());
        for (parameter, expr) in procedure.parameters.iter().zip(written) {
            match parameter.mode {
                Mode::Value => {
                    arguments.push(self.value_as(expr, self.top.int()).map(|it| self.any(it)))
                }
                Mode::Result => targets.push(self.target(expr)),
            }
        }
        let arguments: Vec<_> = arguments.into_iter().collect::<Option<_>>()?;
        let arguments = self.tree.arena.alloc_slice_copy(&arguments);
        let call = self.alloc(Call { callee: Callee::Function(id), arguments, line });
        let kind = match targets.first() {
            Some(&Some(target)) => {
                self.assignment_of(target, of_type!(self.top.int(), Expr::Call(call)))
            }
            dropped => self.call_for_effect(call, dropped.map(|_| self.top.int())),
        };
        self.tree.push(line, kind);
        for (place, target) in (1..).zip(targets).skip(1) {
            if let Some(target) = target {
                let global = self.result_global(place);
                let value = self.integer_in(global);
                self.set(target, value, line);
            }
        }
        Some(())
    }

    /// The variable that gets a result, unless that is dropped.
    fn target(&mut self, expr: &syntax::Expr) -> Option<Variable> {
        match *expr {
            syntax::Expr::Name(name) if self.top.spelling(name) == "_" => None,
            syntax::Expr::Name(name) => self.integer_variable(name),
            _ => self.error(|this| {
                Diagnostic::error(
                    expr.span(this.top.source.text()),
                    "a result needs a variable to go to",
                )
                .help("write a name here, or `_` to drop the result")
            }),
        }
    }

    #[cold]
    fn wrong_arguments<T>(&mut self, name: Name, procedure: &Procedure) -> Option<T> {
        self.error(|this| {
            let (program, count) = (this.top.program, |mode| procedure.names(mode).count());
            let (arguments, results) =
                (counted(count(Mode::Value), "argument"), counted(count(Mode::Result), "result"));
            let message =
                format!("{} takes {arguments} and gives {results}", quoted(program.spelling(name)));
            Diagnostic::error(program.span(name), message)
                .label("this call does not match")
                .also(program.span(procedure.name), "declared here")
        })
    }
}
