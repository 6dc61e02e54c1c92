//! Closure conversion: from checked terms to a core tree, with the types erased.
//!
//! Every value is an object of a subclass of `Value`, which has a method for each thing that can be
//! done to one. [`runtime`] has the fixed subclasses, [`record`] makes one for each list of labels, and
//! [`closure`] one for each `lambda`. A `Nat` or a `Bool` is boxed only when it has to be a `Value`.
//!
//! A function's tail call to itself is a loop where [`call`] can see that it is one. If a program
//! recurs in some other way, it is converted again with a trampoline, so that no tail call takes stack.

mod assembly;
mod blocks;
mod call;
mod closure;
mod code;
mod helpers;
mod operand;
mod record;
mod runtime;
mod term;
mod variable;

use assembly::Assembly;
use blocks::Blocks;
use bumpalo_herd::Herd;
use code::Code;
use impc_base::Source;
use impc_core::{Builtin, Heading, Line, Program};
use operand::Operand;
use runtime::Runtime;
use variable::{Frame, Home};

use crate::check::{Checked, Shape, Shapes};
use crate::syntax::{Command, CommandKind, Term};

/// The core tree of a program, which borrows only `arenas`.
pub fn convert<'a>(checked: &Checked, arenas: &'a Herd) -> Program<'a> {
    let with = |has_trampoline| {
        let mut converter = Converter {
            source: checked.program.source,
            shapes: &checked.shapes,
            runtime: Runtime::new(Assembly::new(arenas), has_trampoline),
            frames: vec![Frame::new(Code::new(arenas), None)],
            homes: vec![None; checked.program.binders],
            needs_trampoline: false,
        };
        for (command, line) in checked.program.commands.iter().zip(&checked.lines) {
            converter.command(command, line);
        }
        converter
    };
    Some(with(false)).filter(|it| !it.needs_trampoline).unwrap_or_else(|| with(true)).finish()
}

/// Terms live for `'t`, and the tree for `'a`.
struct Converter<'t, 'a> {
    source: &'t Source,
    shapes: &'t [Shapes],
    runtime: Runtime<'a>,
    /// The script, and then each function that the current term is inside.
    frames: Vec<Frame<'t, 'a>>,
    /// By the id of each binder that has been passed.
    homes: Vec<Option<Home<'a>>>,
    needs_trampoline: bool,
}

impl<'t, 'a> Converter<'t, 'a> {
    fn command(&mut self, command: &Command<'t>, printed: &str) {
        let line = command.line;
        self.code().line = line;
        match command.kind {
            CommandKind::Evaluate(term) => self.protected(
                |this| {
                    let value = this.operand(term, Shape::Any);
                    this.print(value);
                },
                |this| this.code().print("error"),
            ),
            CommandKind::Define(x, term) => self
                .protected(|this| this.define(x, term), |this| this.code().fail(crate::UNCAUGHT)),
            CommandKind::Abbreviate(..) | CommandKind::Declare(..) => {}
        }
        self.code().print(printed);
    }

    fn print(&mut self, value: Operand<'a>) {
        let print = self.runtime.print;
        match value {
            Operand::Nat(it) => self.code().perform(Builtin::PrintLong, &[it.any()]),
            Operand::Bool(it) => self.code().perform(Builtin::PrintBool, &[it.any()]),
            Operand::Value(it) => self.code().perform(print, &[it.any()]),
        }
    }

    fn finish(mut self) -> Program<'a> {
        let script = self.frames.remove(0).code.finish(Heading::SCRIPT, 0);
        self.runtime.finish(script)
    }

    fn code(&mut self) -> &mut Code<'a> {
        &mut self.frame().code
    }

    fn frame(&mut self) -> &mut Frame<'t, 'a> {
        self.frames.last_mut().expect("the script's is always there")
    }

    /// The current function's code, and the classes and helpers that it may use.
    fn parts(&mut self) -> (&mut Code<'a>, &mut Runtime<'a>) {
        let frame = self.frames.last_mut().expect("the script's is always there");
        (&mut frame.code, &mut self.runtime)
    }

    fn line_of(&self, term: &Term) -> Line {
        self.source.line_at(term.span.start).0
    }
}

impl<'a> AsMut<Code<'a>> for Converter<'_, 'a> {
    fn as_mut(&mut self) -> &mut Code<'a> {
        self.code()
    }
}
