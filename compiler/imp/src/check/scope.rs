//! Which variable a name means.

use impc_base::names::Symbol;
use impc_core::{Type, Variable};

use crate::parse::syntax::Name;

/// A visible variable.
#[derive(Clone, Copy)]
pub(super) struct Binding<'t> {
    /// As written in its declaration.
    pub name: Name,
    /// `None` if an error has been reported about it.
    pub variable: Option<(Variable, Type<'t>)>,
}

/// An open block. The parameters are in one of their own, with the id zero.
#[derive(Clone, Copy, Default)]
pub(super) struct Open {
    id: u32,
    /// Where its share of [`Scopes::hidden`] starts.
    hidden: usize,
}

/// For each symbol, one more than its place in `Scopes::bindings`, or zero.
///
/// It is as long as the file has names, and is all zero between functions. So it pays to hand it on.
#[derive(Default)]
pub struct Visible(Vec<u32>);

impl Visible {
    #[inline]
    fn get(&self, symbol: Symbol) -> u32 {
        self.0.get(symbol.index()).copied().unwrap_or(0)
    }

    fn set(&mut self, symbol: Symbol, place: u32) {
        if self.0.len() <= symbol.index() {
            self.0.resize(symbol.index() + 1, 0);
        }
        self.0[symbol.index()] = place;
    }
}

/// The scopes of one function.
#[derive(Default)]
pub(super) struct Scopes<'t> {
    pub visible: Visible,
    /// Every binding so far, in scope or not.
    bindings: Vec<Binding<'t>>,
    /// For each binding, the block in which its name cannot be declared again.
    claims: Vec<Option<u32>>,
    /// What to put back in `visible` as blocks close.
    hidden: Vec<(Symbol, u32)>,
    innermost: Open,
    blocks: u32,
}

impl<'t> Scopes<'t> {
    #[inline]
    pub fn find(&self, name: Name) -> Option<&Binding<'t>> {
        self.bindings.get((self.visible.get(name.symbol) as usize).wrapping_sub(1))
    }

    /// The declaration of `name` in the innermost block, if it has one.
    pub fn clash(&self, name: Name) -> Option<Name> {
        let index = self.visible.get(name.symbol).checked_sub(1)? as usize;
        (self.claims[index] == Some(self.innermost.id)).then(|| self.bindings[index].name)
    }

    /// Lets the rest of the innermost block shadow the latest binding.
    pub fn allow_shadowing(&mut self) {
        self.claims.pop();
        self.claims.push(None);
    }

    /// The latest declaration of `name`, in scope or not.
    pub fn latest(&self, name: Name) -> Option<Name> {
        self.bindings.iter().rev().map(|it| it.name).find(|it| it.symbol == name.symbol)
    }

    /// The names of the variables in scope.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let is_in_scope = |name: &Name| self.find(*name).is_some_and(|it| it.variable.is_some());
        self.bindings.iter().map(|it| it.name).filter(is_in_scope)
    }

    /// Makes `binding` visible to the end of the innermost block.
    pub fn bind(&mut self, binding: Binding<'t>) {
        let symbol = binding.name.symbol;
        self.hidden.push((symbol, self.visible.get(symbol)));
        self.show(binding, Some(self.innermost.id));
    }

    /// Makes `binding`, which hides nothing, visible to the end of the function.
    pub fn bind_to_end(&mut self, binding: Binding<'t>) {
        self.show(binding, None);
    }

    fn show(&mut self, binding: Binding<'t>, claim: Option<u32>) {
        self.bindings.push(binding);
        self.claims.push(claim);
        self.visible.set(binding.name.symbol, self.bindings.len() as u32);
    }

    /// Opens a block, and gives what [`Scopes::close`] needs to get back to the one around it.
    pub fn open(&mut self) -> Open {
        self.blocks += 1;
        std::mem::replace(&mut self.innermost, Open { id: self.blocks, hidden: self.hidden.len() })
    }

    /// Closes the innermost block.
    pub fn close(&mut self, outer: Open) {
        let block = std::mem::replace(&mut self.innermost, outer);
        for (symbol, hidden) in self.hidden.drain(block.hidden..).rev() {
            self.visible.set(symbol, hidden);
        }
    }

    /// Forgets the function.
    pub fn clear(&mut self) {
        for binding in self.bindings.drain(..) {
            self.visible.set(binding.name.symbol, 0);
        }
        self.claims.clear();
        self.hidden.clear();
        (self.innermost, self.blocks) = (Open::default(), 0);
    }
}
