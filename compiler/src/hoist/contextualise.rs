//! Contextualising: each local gets a slot of one method, or a cell that all of them share.

use rustc_hash::FxHashMap;

use super::Hoisted;
use crate::certificate::Home;
use crate::split::{Owner, Plan};
use crate::symbols::{is_wide, slots};
use crate::tree::{Local, SortKind, Type};

/// The order of the shared arrays.
const SORTS: [SortKind; 4] = [SortKind::Int, SortKind::Long, SortKind::Bool, SortKind::Ref];

/// Where the locals of one function live.
#[derive(Debug)]
pub(crate) struct Frames<'a> {
    pub homes: Vec<Home>,
    /// Where a piece leaves the function's result.
    pub result: Option<Home>,
    /// The length of the shared array of each sort.
    pub cells: [u32; 4],
    /// For each method, the types of the slots after its arguments and the shared arrays.
    pub slots: Vec<Vec<Type<'a>>>,
}

impl Frames<'_> {
    /// The sorts that have a shared array.
    pub fn shared(&self) -> impl Iterator<Item = SortKind> {
        SORTS.into_iter().filter(|&sort| self.cells[sort as usize] > 0)
    }

    fn new_cell(&mut self, ty: Type) -> Home {
        let length = &mut self.cells[ty.sort() as usize];
        *length += 1;
        Home::Cell(*length - 1)
    }
}

/// Locals of one type whose scopes are disjoint share a slot.
pub(crate) fn contextualise<'a>(hoisted: &Hoisted<'a>, plan: &Plan<'a>) -> Frames<'a> {
    let function = hoisted.function;
    let mut frames = Frames {
        homes: Vec::new(),
        result: None,
        cells: [0; 4],
        slots: vec![Vec::new(); plan.methods()],
    };
    for (local, declared) in (0..).map(Local).zip(function.locals) {
        let home = match plan.owner(local) {
            Owner::Shared => frames.new_cell(declared.ty),
            Owner::Method(method) => Home::Slot { method, slot: 0 },
        };
        frames.homes.push(home);
    }
    frames.result = function.ty.result.filter(|_| plan.exits.returns).map(|ty| frames.new_cell(ty));

    let shared = frames.shared().count() as u32;
    let mut next: Vec<u32> = [0]
        .into_iter()
        .chain(plan.pieces.iter().map(|it| shared + u32::from(it.unpacks())))
        .collect();
    let mut packed = Vec::new();
    if is_wide(function.ty.parameters) {
        next[0] = 1;
        packed.extend(
            (0..function.ty.parameters.len() as u32)
                .map(|parameter| (Local(parameter), 0..u32::MAX)),
        );
    } else {
        for (home, &ty) in frames.homes.iter_mut().zip(function.ty.parameters) {
            if let Home::Slot { slot, .. } = home {
                *slot = next[0];
            }
            next[0] += slots(ty);
        }
    }
    next[0] += shared;

    // Scopes nest, so those that end first are on top.
    let mut open: Vec<(u32, (u32, Type), u32)> = Vec::new();
    let mut free: FxHashMap<(u32, Type), Vec<u32>> = FxHashMap::default();
    let declarations = hoisted.declarations.iter().map(|it| (it.local, it.blocks.clone()));
    for (local, blocks) in packed.into_iter().chain(declarations) {
        while let Some((_, kind, slot)) = open.pop_if(|(end, ..)| *end <= blocks.start) {
            free.entry(kind).or_default().push(slot);
        }
        let ty = function.locals[local.0 as usize].ty;
        if let Home::Slot { method, slot } = &mut frames.homes[local.0 as usize] {
            let next = &mut next[*method as usize];
            *slot = free.get_mut(&(*method, ty)).and_then(Vec::pop).unwrap_or_else(|| {
                frames.slots[*method as usize].push(ty);
                std::mem::replace(next, *next + slots(ty))
            });
            open.push((blocks.end, (*method, ty), *slot));
        }
    }
    frames
}
