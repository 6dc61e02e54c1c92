//! Code with nameless labels, in a compact form.
//!
//! [`Code`] is finished: it holds instructions, label types and witnesses, and no label names.
//! A [`Draft`] is code being written or edited, with private handles for its labels. A [`Composer`]
//! writes the same code by the laws of the algebra, with full witnesses at every step.

mod composer;
mod draft;
mod expand;
mod link;

pub use composer::Composer;
pub use draft::{Draft, DraftError, Handle};
pub use expand::Point;
pub use link::{Jump, Link, Step, jumps};

use crate::algebra::{Interface, Interfaces, Invalid, LabelType, Permutation};
use crate::logic::{Conjunction, Predicate};

/// What the writer and the passes need of an instruction.
pub trait Instruction {
    /// The instruction that does nothing. It carries a binder until nops are removed.
    fn nop() -> Self;

    /// Whether this is [`nop`](Self::nop).
    fn is_nop(&self) -> bool;

    /// Called when this instruction takes over the binders of `removed`.
    fn inherit(&mut self, removed: &Self) {
        let _ = removed;
    }
}

/// A list of code points, each an instruction `I` with binders and references of label types `L`.
#[derive(Clone, Debug, PartialEq)]
pub struct Code<I, L> {
    instructions: Vec<I>,
    links: Vec<Link>,
    /// The type of each binder, in the order of the links.
    binder_types: Vec<L>,
    interface: Interface<L>,
    /// From the order that the links leave the exports and imports in to that of `interface`.
    order: [Permutation; 2],
}

impl<I, L: LabelType> Code<I, L> {
    /// The instruction of each code point.
    pub fn instructions(&self) -> &[I] {
        &self.instructions
    }

    /// The instructions, the witnesses, and the type of each binder in order.
    pub fn into_parts(self) -> (Vec<I>, Vec<Link>, Vec<L>) {
        (self.instructions, self.links, self.binder_types)
    }

    /// The same labels and witnesses, around other instructions.
    pub fn map<J>(&self, change: impl FnMut(&I) -> J) -> Code<J, L> {
        Code {
            instructions: self.instructions.iter().map(change).collect(),
            links: self.links.clone(),
            binder_types: self.binder_types.clone(),
            interface: self.interface.clone(),
            order: self.order.clone(),
        }
    }

    /// The compact witnesses.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The code point and the type of each binder, in order.
    pub fn binders(&self) -> impl Iterator<Item = (u32, &L)> {
        let points = self.links.iter().filter(|link| link.1.is_binder()).map(|link| link.0);
        points.zip(&self.binder_types)
    }

    /// The labels that it binds for other code, and those that it needs from other code.
    pub fn interface(&self) -> &Interface<L> {
        &self.interface
    }

    /// Where each reference goes, or `None` if the interface is not `ε`.
    pub fn jumps(&self) -> Option<Vec<Jump>> {
        jumps(&self.links).ok()
    }

    /// One piece of code after another, with their labels connected as the witness says.
    pub fn join(pair: Conjunction<Self, Self>) -> Self {
        let (first, second, witness) = pair.into_parts();
        let mut draft = first.edit();
        draft.append(second.edit(), &witness);
        draft.finish().expect("a valid witness binds each label at most once")
    }

    /// The same instructions under other witnesses, if they are valid: they belong to the same
    /// binders and references, keep the type of each, and give the same interface.
    pub fn rewire(self, links: Vec<Link>) -> Result<Self, Invalid> {
        let shape = |link: &Link| (link.0, link.1.is_binder());
        if !links.iter().map(shape).eq(self.links.iter().map(shape)) {
            return Err(Invalid::Shape);
        }
        let open = link::follow(&links, |_, _| {})?;
        if (open.exports.len(), open.imports.len())
            != (self.interface.exports.len(), self.interface.imports.len())
        {
            return Err(Invalid::Shape);
        }
        let (types, interface) = self.link_types();
        let rewired = Code { links, ..self };
        if rewired.link_types() == (types, interface) { Ok(rewired) } else { Err(Invalid::Type) }
    }

    /// The label type of each link, and the interface, as the links have them.
    fn link_types(&self) -> (Vec<L>, Interface<L>) {
        let (labels, types, open) = self.labels();
        let type_of =
            |label: &u32| types[*label as usize].clone().expect("a label is bound or imported");
        (labels.iter().map(type_of).collect(), open.map(type_of))
    }

    /// Numbers the labels: the label of each link, the type of each label, and the interface.
    fn labels(&self) -> (Vec<u32>, Vec<Option<L>>, Interface<u32>) {
        let mut labels = Vec::with_capacity(self.links.len());
        let swept = link::follow(&self.links, |_, label| labels.push(label));
        let swept = swept.expect("finished code has valid witnesses");
        labels.reverse();
        let open = Interface {
            exports: self.order[0].apply(&swept.exports),
            imports: self.order[1].apply(&swept.imports),
        };
        let binders = self.links.iter().zip(&labels).filter(|(link, _)| link.1.is_binder());
        let bound = binders.map(|(_, label)| label).zip(&self.binder_types);
        let mut types = vec![None; self.binder_types.len() + open.imports.len()];
        for (&label, ty) in bound.chain(open.imports.iter().zip(&self.interface.imports)) {
            types[label as usize] = Some(ty.clone());
        }
        (labels, types, open)
    }
}

impl<I: Instruction, L> Code<I, L> {
    /// Drops each nop, and moves its binders to the next instruction. No witness changes: the
    /// binders and references stay in the same order. A nop at the very end stays.
    pub fn remove_nops(mut self) -> Self {
        let last = self.instructions.len().saturating_sub(1);
        let Some(first) = self.instructions[..last].iter().position(I::is_nop) else { return self };
        let mut nops = Vec::with_capacity(self.binder_types.len());
        let (instructions, mut kept) = (&mut self.instructions[..=last], first);
        for point in first..last {
            if instructions[point].is_nop() {
                let (nop, rest) = instructions[point..].split_at_mut(1);
                rest[0].inherit(&nop[0]);
                nops.push(point as u32);
            } else {
                instructions[kept] = std::mem::replace(&mut instructions[point], I::nop());
                kept += 1;
            }
        }
        instructions.swap(kept, last);
        self.instructions.truncate(kept + 1);
        let mut earlier = 0;
        for Link(point, _) in &mut self.links {
            earlier += nops[earlier..].iter().take_while(|nop| **nop < *point).count();
            *point -= earlier as u32;
        }
        self
    }
}

impl<I, L: LabelType> Predicate for Code<I, L> {
    type Algebra = Interfaces<L>;

    fn resource(&self) -> Interface<L> {
        self.interface.clone()
    }
}
