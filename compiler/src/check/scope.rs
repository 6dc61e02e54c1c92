//! Which variable a name means, and which variables each block uses.

use bumpalo_herd::Member;

use crate::parse::syntax::{Name, Symbol};
use crate::tree::{Declared, Local, Type, Variable};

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
    /// Where its share of each of the stacks in [`Scopes`] starts.
    hidden: usize,
    mentions: usize,
    declares: usize,
}

/// The id of a function's body.
const BODY: u32 = 1;

#[derive(Clone, Copy)]
struct Usage {
    /// The block that declares the local.
    owner: u32,
    /// The block that last put it among the mentions.
    noted_by: u32,
    mentions: u32,
}

/// The scopes of one function. Every operation takes constant time, but for closing a block.
#[derive(Default)]
pub(super) struct Scopes<'t> {
    /// For each symbol, one more than its place in `bindings`, or zero.
    visible: Vec<u32>,
    /// Every binding so far, in scope or not.
    bindings: Vec<Binding<'t>>,
    /// For each binding, the block in which its name cannot be declared again.
    claims: Vec<Option<u32>>,
    /// What to put back in `visible` as blocks close.
    hidden: Vec<(Symbol, u32)>,
    locals: Vec<Declared<'t>>,
    usage: Vec<Usage>,
    mentions: Vec<Local>,
    declares: Vec<Local>,
    /// Locals that inner blocks have added to the body.
    late: Vec<Local>,
    innermost: Open,
    blocks: u32,
    /// The `uses` of the block that closed last, which its parent often shares.
    last_uses: &'t [Local],
}

impl<'t> Scopes<'t> {
    pub fn new(symbols: usize) -> Self {
        Scopes { visible: vec![0; symbols], ..Scopes::default() }
    }

    #[inline]
    pub fn find(&self, name: Name) -> Option<&Binding<'t>> {
        self.bindings.get((self.visible[name.symbol.index()] as usize).wrapping_sub(1))
    }

    /// The declaration of `name` in the innermost block, if it has one.
    pub fn clash(&self, name: Name) -> Option<Name> {
        let index = self.visible[name.symbol.index()].checked_sub(1)? as usize;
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
        self.hidden.push((symbol, self.visible[symbol.index()]));
        self.show(binding, Some(self.innermost.id));
    }

    /// Makes `binding`, which hides nothing, visible to the end of the function.
    pub fn bind_to_end(&mut self, binding: Binding<'t>) {
        self.show(binding, None);
    }

    fn show(&mut self, binding: Binding<'t>, claim: Option<u32>) {
        self.bindings.push(binding);
        self.claims.push(claim);
        self.visible[binding.name.symbol.index()] = self.bindings.len() as u32;
    }

    /// A new local of the innermost block.
    pub fn local(&mut self, declared: Declared<'t>) -> Local {
        let local = self.owned_by(self.innermost.id, declared);
        self.declares.push(local);
        local
    }

    /// A new local of the function's body, whichever block is open.
    pub fn body_local(&mut self, declared: Declared<'t>) -> Local {
        let local = self.owned_by(BODY, declared);
        self.late.push(local);
        local
    }

    fn owned_by(&mut self, owner: u32, declared: Declared<'t>) -> Local {
        self.usage.push(Usage { owner, noted_by: owner, mentions: 0 });
        self.locals.push(declared);
        Local(self.locals.len() as u32 - 1)
    }

    /// Notes that the innermost block mentions `variable`.
    #[inline]
    pub fn mention(&mut self, variable: Variable) {
        if let Variable::Local(local) = variable {
            let usage = &mut self.usage[local.0 as usize];
            usage.mentions += 1;
            if std::mem::replace(&mut usage.noted_by, self.innermost.id) != self.innermost.id {
                self.mentions.push(local);
            }
        }
    }

    /// Opens a block, and gives what [`Scopes::close`] needs to get back to the one around it.
    pub fn open(&mut self) -> Open {
        self.blocks += 1;
        let block = Open {
            id: self.blocks,
            hidden: self.hidden.len(),
            mentions: self.mentions.len(),
            declares: self.declares.len(),
        };
        std::mem::replace(&mut self.innermost, block)
    }

    /// Closes the innermost block, and gives what it uses and what it declares.
    pub fn close(&mut self, outer: Open, arena: &Member<'t>) -> (&'t [Local], &'t [Local]) {
        let block = std::mem::replace(&mut self.innermost, outer);
        for (symbol, hidden) in self.hidden.drain(block.hidden..).rev() {
            self.visible[symbol.index()] = hidden;
        }
        if block.id == BODY {
            self.declares.append(&mut self.late);
            self.declares[block.declares..].sort_unstable();
        }
        let declares = arena.alloc_slice_copy(&self.declares[block.declares..]);
        self.declares.truncate(block.declares);

        // What it uses stays on the stack, as mentions by the block around it.
        let mut kept = block.mentions;
        for at in block.mentions..self.mentions.len() {
            let local = self.mentions[at];
            let usage = &mut self.usage[local.0 as usize];
            if usage.owner != block.id && usage.noted_by != outer.id {
                usage.noted_by = outer.id;
                self.mentions[kept] = local;
                kept += 1;
            }
        }
        self.mentions.truncate(kept);
        let uses = &mut self.mentions[block.mentions..];
        uses.sort_unstable();
        if uses != self.last_uses {
            self.last_uses = arena.alloc_slice_copy(uses);
        }
        (self.last_uses, declares)
    }

    /// Gives the locals, and forgets the function.
    pub fn finish(&mut self, arena: &Member<'t>) -> (&'t [Declared<'t>], &'t [u32]) {
        let locals = arena.alloc_slice_copy(&self.locals);
        let mentions = arena.alloc_slice_fill_iter(self.usage.iter().map(|usage| usage.mentions));
        for binding in self.bindings.drain(..) {
            self.visible[binding.name.symbol.index()] = 0;
        }
        self.claims.clear();
        self.hidden.clear();
        self.locals.clear();
        self.usage.clear();
        self.mentions.clear();
        self.declares.clear();
        (self.innermost, self.blocks) = (Open::default(), 0);
        (locals, mentions)
    }
}
