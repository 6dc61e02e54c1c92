//! Contextualising: each local gets a slot of one method, or a cell that all of them share.

use std::cmp::Reverse;

use impc_core::{Function, Local, SortKind, Type};
use impc_validate::certificate::Home;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::hoist::{Declaration, Hoisted};
use crate::split::{Owner, Plan};
use crate::symbols::slots;

/// The order of the shared arrays.
const SORTS: [SortKind; 4] = [SortKind::Int, SortKind::Long, SortKind::Bool, SortKind::Ref];

/// Where the locals of one function live.
#[derive(Debug)]
pub struct Frames<'a> {
    /// The home of each local.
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

/// Slots below this have one-byte loads and stores.
const SHORT_SLOTS: u32 = 4;

/// Locals that take turns in one slot.
struct Tenancy<'a> {
    method: u32,
    ty: Type<'a>,
    locals: SmallVec<[Local; 4]>,
}

/// Locals of one type whose scopes are disjoint share a slot.
pub fn contextualise<'a>(hoisted: &Hoisted<'a>, plan: &Plan<'a>) -> Frames<'a> {
    let function = hoisted.function;
    let slots_by_method = vec![Vec::new(); plan.methods()];
    let mut frames = Frames {
        homes: Vec::with_capacity(function.locals.len()),
        result: None,
        cells: [0; 4],
        slots: slots_by_method,
    };
    for (local, declared) in (0..).map(Local).zip(function.locals) {
        let home = match plan.owner(local) {
            Owner::Shared => frames.new_cell(declared.ty),
            Owner::Method(method) => Home::Slot { method, slot: 0 },
        };
        frames.homes.push(home);
    }
    frames.result = function.ty.result.filter(|_| plan.exits.returns).map(|ty| frames.new_cell(ty));

    // The first free slot of each method, after its arguments and the shared arrays.
    let shared = frames.shared().count() as u32;
    let mut next = vec![place_parameters(function, plan, &mut frames.homes) + shared];
    next.extend(plan.pieces.iter().map(|piece| shared + u32::from(piece.unpacks())));

    let mut tenancies = tenancies(hoisted, plan, &frames.homes);
    if next[0] + tenancies.iter().map(|it| slots(it.ty)).sum::<u32>() > SHORT_SLOTS {
        let mentions = |it: &Tenancy| {
            it.locals.iter().map(|local| function.mentions[local.0 as usize]).sum::<u32>()
        };
        tenancies.sort_by_cached_key(|it| Reverse(mentions(it)));
    }
    for Tenancy { method, ty, locals } in tenancies {
        let slot = next[method as usize];
        next[method as usize] += slots(ty);
        frames.slots[method as usize].push(ty);
        locals
            .iter()
            .for_each(|local| frames.homes[local.0 as usize] = Home::Slot { method, slot });
    }
    frames
}

/// Parameters stay in the slots that they arrive in. Gives the number of those slots.
fn place_parameters(function: &Function, plan: &Plan, homes: &mut [Home]) -> u32 {
    if plan.unpacks {
        return 1;
    }
    function.ty.parameters.iter().zip(homes).fold(0, |next, (&ty, home)| {
        if let Home::Slot { slot, .. } = home {
            *slot = next;
        }
        next + slots(ty)
    })
}

/// Groups the other locals that need slots.
fn tenancies<'a>(hoisted: &Hoisted<'a>, plan: &Plan, homes: &[Home]) -> Vec<Tenancy<'a>> {
    let function = hoisted.function;
    let packed = if plan.unpacks { function.ty.parameters.len() as u32 } else { 0 };
    let packed =
        (0..packed).map(|parameter| Declaration { local: Local(parameter), blocks: 0..u32::MAX });
    let mut all: Vec<Tenancy> = Vec::with_capacity(hoisted.declarations.len());
    // Scopes nest, so the tenancies that end first are on top.
    let mut occupied: Vec<(u32, usize)> = Vec::with_capacity(hoisted.declarations.len());
    let mut vacant: FxHashMap<(u32, Type), Vec<usize>> = FxHashMap::default();
    for Declaration { local, blocks } in packed.chain(hoisted.declarations.iter().cloned()) {
        let Home::Slot { method, .. } = homes[local.0 as usize] else { continue };
        while let Some((_, ended)) = occupied.pop_if(|(end, _)| *end <= blocks.start) {
            vacant.entry((all[ended].method, all[ended].ty)).or_default().push(ended);
        }
        let ty = function.locals[local.0 as usize].ty;
        let tenancy = vacant.get_mut(&(method, ty)).and_then(Vec::pop).unwrap_or_else(|| {
            all.push(Tenancy { method, ty, locals: SmallVec::new() });
            all.len() - 1
        });
        all[tenancy].locals.push(local);
        occupied.push((blocks.end, tenancy));
    }
    all
}
