//! Assembly: positions travel along the witnesses, from binders to jumps.

mod address;
mod method;
mod prologue;

pub use method::{Handler, Method};

use crate::instruction::loose_size_bound;
use crate::{Bytecode, Error, Limit, Location};

impl Bytecode {
    /// Makes a method of closed code that control cannot fall out of.
    ///
    /// On the way it removes nops and unreachable code, which no frame could describe, and widens
    /// the jumps that need it.
    pub fn assemble(self) -> Result<Method, Error> {
        let broken = |problem: String| Err(Error::rule(&self.context, problem));
        if !self.interface().is_empty() {
            return broken(format!("the interface is {} and not ε", self.interface()));
        }
        if self.entry != self.context.entry() {
            return broken(format!("the code starts with the stack {}", self.entry));
        }
        let mut whole = if self.all_reachable { self } else { self.remove_unreachable() };
        if whole.exit.is_some() {
            let error = Error::rule(&whole.context, "control can run past the last instruction");
            return Err(error.at(whole.last_location()));
        }
        let (points, links) = (whole.code.instructions().len(), whole.code.links().len());
        if loose_size_bound(points, links) > i16::MAX as usize {
            whole = whole.remove_nops().fit()?;
        }
        let method = address::address(whole);
        method.check_frames()?;
        Ok(method)
    }

    fn last_location(&self) -> Location {
        let acting = self.code.instructions().iter().filter(|point| point.word.acts());
        let (instruction, last) = acting.enumerate().last().unzip();
        let line = last.map(|point| point.line).filter(|&line| line > 0);
        Location { method: self.method().clone(), instruction, line }
    }

    /// Makes every jump of long code reach its target.
    fn fit(self) -> Result<Self, Error> {
        let points = self.code.instructions();
        let size: usize = points.iter().map(|point| self.spills.size_bound(point.word)).sum();
        if size <= i16::MAX as usize {
            Ok(self)
        } else if points.iter().filter(|point| point.word.acts()).count() > usize::from(u16::MAX) {
            Err(Limit::Code.passed_by(&self.context))
        } else {
            Ok(self.widen())
        }
    }
}
