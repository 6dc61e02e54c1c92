//! The statements that hold others.

use impc_core::build::{Catch, Test};
use impc_core::{Block, Bool, Comparison, Declared, Expr, Local, Stmt, StmtKind, Type};

use super::code::{Code, Slot};

/// For whatever is writing some [`Code`].
pub(super) trait Blocks<'a>: AsMut<Code<'a>> + Sized {
    fn block(&mut self, write: impl FnOnce(&mut Self)) -> &'a Block<'a> {
        self.as_mut().save_held();
        let (open, line) = (self.as_mut().builder.open_block(), self.as_mut().line);
        write(self);
        self.as_mut().line = line;
        self.as_mut().builder.close_block(open)
    }

    /// If `yes` never reaches its end, `no` follows the `if`, and so adds no level of nesting.
    fn branch(
        &mut self,
        (condition, yes_leaves): (&Expr<'a, Bool>, bool),
        yes: impl FnOnce(&mut Self),
        no: impl FnOnce(&mut Self),
    ) {
        let (begun, line) = (self.as_mut().builder.begin(), self.as_mut().line);
        let yes = Stmt { line, kind: StmtKind::Block(self.block(yes)) };
        let push = |code: &mut Code<'a>, kind| {
            code.push(code.builder.if_else(begun, *condition, yes, Stmt { line, kind }));
        };
        if yes_leaves {
            push(self.as_mut(), StmtKind::Skip);
            no(self);
        } else {
            let no = self.block(no);
            push(self.as_mut(), StmtKind::Block(no));
        }
    }

    /// Finds which of the sorted `keys` is in `key` by halves, and writes the `arm` for its position.
    fn switch(
        &mut self,
        (key, arms_leave): (Slot<'a>, bool),
        keys: &[(usize, usize)],
        arm: &dyn Fn(&mut Self, usize),
    ) {
        if let [(_, position)] = *keys {
            return arm(self, position);
        }
        let (low, high) = keys.split_at(keys.len() / 2);
        let value = self.as_mut().get(key);
        let is_low = self.as_mut().compare(Comparison::Less, value, high[0].0);
        let half = |keys| move |this: &mut Self| this.switch((key, arms_leave), keys, arm);
        self.branch((is_low, arms_leave), half(low), half(high));
    }

    fn repeat(&mut self, condition: &Expr<'a, Bool>, body: &'a Block<'a>) {
        let code = self.as_mut();
        let (begun, line) = (code.builder.begin(), code.line);
        let [body, step] = [StmtKind::Block(body), StmtKind::Skip].map(|kind| Stmt { line, kind });
        let test = Test { is_first: true, condition: *condition, line };
        code.push(code.builder.repeat(begun, test, body, step));
    }

    /// `try body catch handler`
    fn protected(&mut self, body: impl FnOnce(&mut Self), handler: impl FnOnce(&mut Self)) {
        let (begun, body) = (self.as_mut().builder.begin(), self.block(body));
        let mut caught = Local(0);
        let handler = self.block(|this| {
            caught = this.as_mut().builder.declare(Declared { name: "", ty: Type::Int });
            handler(this);
        });
        let code = self.as_mut();
        code.push(code.builder.try_catch(begun, body, Catch { caught, line: code.line, handler }));
    }
}

impl<'a, T: AsMut<Code<'a>>> Blocks<'a> for T {}
