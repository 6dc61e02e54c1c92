//! The top-level code: arguments, statements, `main`, and the final state.

use impc_base::State;
use impc_core::build::{Built, Mark};
use impc_core::*;
use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::scope::Binding;
use super::top_level::{Meaning, TopVariable};
use super::value::{Value, of_type};
use crate::parse::syntax::{self, Declarator, Form, Name};

/// A top-level variable, as the script knows it.
#[derive(Clone, Copy)]
struct Known<'t> {
    name: &'t str,
    variable: Variable,
    ty: Type<'t>,
}

impl<'t> Checker<'t, '_> {
    /// The types of the top-level variables. The check of the script reports any errors.
    pub fn types_of<'s>(
        &mut self,
        declarators: impl Iterator<Item = &'s Declarator<'s>>,
    ) -> Vec<Option<Type<'t>>> {
        let top = self.top;
        let type_of = |(declarator, known): (&Declarator, &TopVariable<'t>)| {
            let ty = known.ty.or_else(|| self.first_value(declarator.form, 0).0);
            let variable = known.global.map(Variable::Global).zip(ty);
            self.scopes.bind(Binding { name: declarator.name, variable });
            ty
        };
        declarators.zip(&top.variables).map(type_of).collect()
    }

    /// [`Program::setup`]
    pub fn setup(&mut self) -> Built<'t> {
        let body = self.in_block(|this| {
            let declared = this.top.variables.iter().filter_map(|it| it.global.zip(it.ty));
            let shared =
                Vec::from_iter((0..).map(Global).zip(this.shared.globals.iter().map(|it| it.ty)));
            for (global, ty) in declared.chain(shared) {
                if ty.sort() == SortKind::Ref {
                    this.set(Variable::Global(global), this.default(ty, 0), 0);
                }
            }
        });
        self.finish(Heading::SETUP, 0, body)
    }

    /// [`Program::script`] and [`Program::inputs`]. `prints` is whether the program has a `print`.
    pub fn script(&mut self, state: State, prints: bool) -> (Built<'t>, Vec<Declared<'t>>) {
        let mut inputs = Vec::new();
        let body = self.in_block(|this| {
            let (start, homes) = (this.tree.mark(), this.homes(&mut inputs));
            this.bind_shared();
            let mut known = this.top_level_statements(&homes);
            // Only now is it known what a program without declarations has as inputs.
            let unlisted =
                FxHashSet::from_iter(this.top.program.unlisted.iter().map(|it| it.symbol.index()));
            this.implicit.retain(|it| !unlisted.contains(&it.symbol.index()));
            for name in std::mem::take(&mut this.implicit) {
                let binding = this.scopes.find(name).and_then(|it| it.variable);
                let implicit = binding.map(|(variable, ty)| this.known(name, variable, ty));
                inputs.extend(implicit);
                known.extend(implicit);
            }
            this.take_arguments(&inputs, start);
            this.call_main();
            if state == State::Always || (state == State::Auto && !prints) {
                this.print_state(known);
            }
        });
        let inputs = inputs.iter().map(|&Known { name, ty, .. }| Declared { name, ty });
        (self.finish(Heading::SCRIPT, 0, body), inputs.collect())
    }

    fn known(&self, name: Name, variable: Variable, ty: Type<'t>) -> Known<'t> {
        Known { name: self.top.spelling(name), variable, ty }
    }

    /// For each top-level variable, where it lives if it exists before its declaration runs.
    fn homes(&mut self, inputs: &mut Vec<Known<'t>>) -> Vec<Option<Variable>> {
        let mut homes = Vec::with_capacity(self.top.variables.len());
        for it in &self.top.variables {
            let mut home = it.global.map(Variable::Global);
            if let Some(ty) = it.ty.filter(|_| it.is_input) {
                let variable =
                    *home.get_or_insert_with(|| Variable::Local(self.new_local(it.name, ty)));
                inputs.push(self.known(it.name, variable, ty));
            }
            homes.push(home);
        }
        homes
    }

    /// Adds the statements, and gives the variables that they declare.
    fn top_level_statements(&mut self, homes: &[Option<Variable>]) -> Vec<Known<'t>> {
        let (mut homes, mut known) = (homes.iter(), Vec::with_capacity(homes.len()));
        for statement in &self.top.program.statements {
            let syntax::StmtKind::Declare(declarators) = statement.kind else {
                self.statement(statement);
                continue;
            };
            let line = self.lines.line(statement.at);
            for (declarator, &home) in declarators.iter().zip(&mut homes) {
                known.extend(self.top_level_declaration(declarator, home, line));
            }
        }
        known
    }

    fn top_level_declaration(
        &mut self,
        it: &Declarator,
        home: Option<Variable>,
        line: Line,
    ) -> Option<Known<'t>> {
        let (name, (ty, value)) = (it.name, self.first_value(it.form, line));
        let ty = ty.filter(|_| !matches!(self.top.meaning(name), Some(Meaning::Contested(_))));
        let variable =
            ty.map(|ty| home.unwrap_or_else(|| Variable::Local(self.new_local(name, ty))));
        self.scopes.bind(Binding { name, variable: variable.zip(ty) });
        let known = self.known(name, variable?, ty?);
        let argument = matches!(it.form, Form::Default(_)).then(|| self.argument(known)).flatten();
        // An input already holds its argument, unless a function has changed it.
        if argument.is_none() || matches!(known.variable, Variable::Global(_)) {
            self.set(known.variable, argument.or(value)?, line);
        }
        Some(known)
    }

    /// The value that the arguments give `input`, if they can set a variable of its type.
    fn argument(&self, input: Known<'t>) -> Option<Value<'t>> {
        let builtin = match input.ty {
            Type::Int => Builtin::IntArgument,
            Type::Long => Builtin::LongArgument,
            Type::Bool => Builtin::BoolArgument,
            Type::Big if self.top.natural => Builtin::NatArgument,
            Type::Big => Builtin::BigArgument,
            Type::String | Type::Array(_) | Type::Function(_) | Type::Class(_) => return None,
        };
        Some(of_type!(input.ty, self.builtin(builtin, &[self.string(input.name)], 0)))
    }

    /// Puts the reading of the arguments at `start`, before all the statements so far.
    fn take_arguments(&mut self, inputs: &[Known<'t>], start: Mark) {
        let end = self.tree.mark();
        for &input in inputs {
            if let Some(argument) = self.argument(input) {
                self.set(input.variable, argument, 0);
            }
        }
        let reject = self.builtin_call(Builtin::RejectOtherArguments, &[], 0);
        self.tree.push(0, StmtKind::Perform(reject));
        self.tree.move_back(end, start);
    }

    fn call_main(&mut self) {
        let functions = &self.top.program.functions;
        let Some(index) = functions.iter().position(|it| self.top.spelling(it.name) == "main")
        else {
            return;
        };
        if !functions[index].parameters.is_empty() {
            return self.main_with_parameters(&functions[index]);
        }
        let line = self.lines.line(functions[index].name.at);
        let call =
            Call { callee: Callee::Function(FunctionId(index as u32)), arguments: &[], line };
        let kind = self.call_for_effect(self.alloc(call), self.top.functions[index].result);
        self.tree.push(line, kind);
    }

    fn print_state(&mut self, mut variables: Vec<Known<'t>>) {
        variables.retain(|it| it.ty.has_text());
        variables.sort_unstable_by_key(|it| it.name);
        // The end of each line is written together with the start of the next.
        let mut line_end = "";
        for Known { name, variable, ty } in variables {
            self.print(
                self.string(self.tree.arena.alloc_str(&[line_end, name, " = "].concat())),
                0,
            );
            let value = of_type!(ty, self.tree.read(variable));
            self.print(value, 0);
            line_end = "\n";
        }
        if !line_end.is_empty() {
            self.print(self.string(line_end), 0);
        }
    }
}
