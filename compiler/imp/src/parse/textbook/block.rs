//! Local variables: `var x := e in S end`, and Nielson's `begin var x := e; S end`.

use impc_base::diagnostic::Diagnostic;
use impc_base::source::{Offset, PhraseKind};

use super::Grammar;
use super::outside::declaration;
use crate::parse::parser::Parse;
use crate::parse::syntax::{Declarator, Form, Stmt, StmtKind, Style, token_at};
use crate::parse::token::Token;

/// Whether `var x := e` with no `in` may stand in a sequence, and what it then declares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variables {
    None,
    Local,
    /// Those of a block that is the whole file, which its procedures can see.
    Outermost,
}

impl<'a> Grammar<'_, 'a, '_> {
    /// Parses `begin S end`.
    pub(super) fn block(&mut self) -> Parse<Stmt<'a>> {
        if self.parser.previous.end > 0 {
            return self.group(Token::EndAny, "`end`", Variables::Local);
        }
        let block = self.group(Token::EndAny, "`end`", Variables::Outermost)?;
        let sees_variables =
            self.parser.program.procedures.iter().any(|it| it.style == Style::Nielson);
        match block.kind {
            StmtKind::Block(commands) if sees_variables => self.share_variables(block.at, commands),
            _ => Ok(block),
        }
    }

    /// Makes top-level variables of those that the outermost block declares, for its procedures.
    /// That is their meaning only if nothing follows the block.
    fn share_variables(&mut self, at: Offset, commands: &[Stmt<'a>]) -> Parse<Stmt<'a>> {
        let commands = self.parser.arena.alloc_slice_copy(commands);
        for command in &mut *commands {
            if let StmtKind::Declare(&[Declarator { name, form: Form::Inferred(value) }]) =
                command.kind
            {
                *command = Stmt { at: command.at, kind: self.assign(name, None, name.at, value) };
                self.parser.program.unlisted.push(name);
            }
        }
        if let Some(variable) = self.parser.program.unlisted.first() {
            let variable = token_at(self.parser.program.text, variable.at);
            while self.parser.eat(Token::Semicolon) {}
            if !self.is_at_end() {
                let message =
                    "nothing can follow a block that declares both variables and procedures";
                let error = Diagnostic::error(self.parser.span, message)
                    .also(variable, "the procedures can see this")
                    .help("move this inside the block");
                return Err(self.parser.report(error));
            }
        }
        Ok(Stmt { at, kind: StmtKind::Block(commands) })
    }

    /// Parses `var x := e in S end`, or without its `in` one of a block's `variables`.
    pub(super) fn binding(&mut self, variables: Variables) -> Parse<Stmt<'a>> {
        let (at, name) = (self.parser.advance(), self.parser.name()?);
        if !matches!(self.parser.token, Token::Becomes | Token::Equal) {
            return Err(self.parser.report(declaration(token_at(self.parser.program.text, at))));
        }
        self.becomes()?;
        let form = Form::Inferred(self.head(|this| this.parser.token == Token::In)?);
        self.phrase(at, PhraseKind::Command);
        let kind = StmtKind::Declare(self.parser.arena.alloc([Declarator { name, form }]));
        if self.parser.eat(Token::In) {
            return self.scope(Stmt { at, kind });
        }
        if variables == Variables::None {
            let help = "write `var x := e in ... end` or `begin var x := e; ... end`, or leave out the `var`";
            return Err(self.parser.report(self.parser.mismatch("`in`").help(help)));
        }
        self.binders += usize::from(variables == Variables::Local);
        Ok(Stmt { at, kind })
    }

    /// Parses what follows the `in` of `declaration`.
    fn scope(&mut self, declaration: Stmt<'a>) -> Parse<Stmt<'a>> {
        self.binders += 1;
        let body = self.body(true);
        self.binders -= 1;
        let (at, body) = (declaration.at, body?);
        self.last_closer = Some(self.parser.close(Token::EndAny, "`end`", at)?);
        Ok(Stmt { at, kind: StmtKind::Block(self.parser.arena.alloc([declaration, body])) })
    }
}
