//! The locals of a function, and which of them each block declares and uses.

use bumpalo_herd::Member;

use crate::{Declared, Local};

/// An open block. The parameters are in one of their own, with the id zero.
#[derive(Clone, Copy, Default)]
pub(super) struct Enclosing {
    id: u32,
    /// Where its share of each of the stacks in [`Locals`] starts.
    uses: usize,
    declares: usize,
}

/// The id of a function's body.
const BODY: u32 = 1;

#[derive(Clone, Copy)]
struct Usage {
    /// The block that declares the local.
    owner: u32,
    /// The block that last put it among the uses.
    noted_by: u32,
    mentions: u32,
}

/// Every operation takes constant time, but for closing a block.
#[derive(Default)]
pub(super) struct Locals<'a> {
    declared: Vec<Declared<'a>>,
    usage: Vec<Usage>,
    uses: Vec<Local>,
    declares: Vec<Local>,
    /// Locals that inner blocks have added to the body.
    late: Vec<Local>,
    innermost: Enclosing,
    blocks: u32,
    /// The `uses` of the block that closed last, which its parent often shares.
    last_uses: &'a [Local],
}

impl<'a> Locals<'a> {
    pub fn declare(&mut self, declared: Declared<'a>) -> Local {
        let local = self.owned_by(self.innermost.id, declared);
        self.declares.push(local);
        local
    }

    pub fn declare_in_body(&mut self, declared: Declared<'a>) -> Local {
        let local = self.owned_by(BODY, declared);
        self.late.push(local);
        local
    }

    fn owned_by(&mut self, owner: u32, declared: Declared<'a>) -> Local {
        self.usage.push(Usage { owner, noted_by: owner, mentions: 0 });
        self.declared.push(declared);
        Local(self.declared.len() as u32 - 1)
    }

    #[inline]
    pub fn count_mention(&mut self, local: Local) {
        self.usage[local.0 as usize].mentions += 1;
    }

    /// Notes that the innermost block reads or assigns `local`.
    #[inline]
    pub fn note_use(&mut self, local: Local) {
        let noted_by = &mut self.usage[local.0 as usize].noted_by;
        if std::mem::replace(noted_by, self.innermost.id) != self.innermost.id {
            self.uses.push(local);
        }
    }

    /// Opens a block, and gives the one around it.
    #[inline]
    pub fn open(&mut self) -> Enclosing {
        self.blocks += 1;
        let block =
            Enclosing { id: self.blocks, uses: self.uses.len(), declares: self.declares.len() };
        std::mem::replace(&mut self.innermost, block)
    }

    /// Closes the innermost block, and gives what it uses and what it declares.
    pub fn close(&mut self, outer: Enclosing, arena: &Member<'a>) -> (&'a [Local], &'a [Local]) {
        let block = std::mem::replace(&mut self.innermost, outer);
        if block.id == BODY {
            self.declares.append(&mut self.late);
            self.declares[block.declares..].sort_unstable();
        }
        let declares = arena.alloc_slice_copy(&self.declares[block.declares..]);
        self.declares.truncate(block.declares);

        // What it uses stays on the stack, as uses by the block around it.
        let mut kept = block.uses;
        for at in block.uses..self.uses.len() {
            let local = self.uses[at];
            let usage = &mut self.usage[local.0 as usize];
            if usage.owner != block.id && usage.noted_by != outer.id {
                usage.noted_by = outer.id;
                self.uses[kept] = local;
                kept += 1;
            }
        }
        self.uses.truncate(kept);
        let uses = &mut self.uses[block.uses..];
        uses.sort_unstable();
        if uses != self.last_uses {
            self.last_uses = arena.alloc_slice_copy(uses);
        }
        (self.last_uses, declares)
    }

    /// Gives the locals and how often each is mentioned, and forgets the function.
    pub fn finish(&mut self, arena: &Member<'a>) -> (&'a [Declared<'a>], &'a [u32]) {
        let declared = arena.alloc_slice_copy(&self.declared);
        let mentions = arena.alloc_slice_fill_iter(self.usage.drain(..).map(|it| it.mentions));
        self.declared.clear();
        self.uses.clear();
        self.declares.clear();
        (self.innermost, self.blocks) = (Enclosing::default(), 0);
        (declared, mentions)
    }
}
