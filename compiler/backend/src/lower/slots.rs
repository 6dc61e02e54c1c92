//! The JVM's locals in one method, each with the sort that it was declared with.

use std::iter::repeat_n;

use impc_core::SortKind;
use jvm_emit::typed::{self, AnyLocal, Local};
use jvm_emit::{Builder, Slot};

use super::{Job, Lowered};
use crate::symbols::shared_array;

type Array = Local<typed::Ref>;

/// The locals of a function's own method, or of one of its pieces.
pub(super) struct Slots {
    /// By the numbers that contextualising gave them. Both halves of a `long` have its local.
    numbered: Vec<AnyLocal>,
    /// Each sort that has cells, and the array that holds them.
    shared: Vec<(SortKind, Array)>,
    /// The array that a wide function's parameters came in.
    packed: Option<Array>,
}

impl Slots {
    /// A function is passed its parameters, and makes the shared arrays itself.
    pub fn of_function(job: Job, code: &mut Builder) -> Self {
        let (frames, mut locals) = (job.frames, code.sorted_parameters());
        let packed = job.plan.unpacks.then(|| array(locals[0]));
        let parameters = locals.len();
        locals.extend(frames.shared().map(|sort| code.sorted_local(&shared_array(sort).into())));
        let shared = frames.shared().zip(locals[parameters..].iter().copied().map(array)).collect();
        Slots { numbered: numbered(locals, job, 0, code), shared, packed }
    }

    /// A piece is passed the shared arrays, and then the packed parameters if it unpacks any.
    pub fn of_piece(method: u32, job: Job, code: &mut Builder) -> Self {
        let locals = code.sorted_parameters();
        let mut arrays = locals.iter().copied().map(array);
        let shared = job.frames.shared().zip(&mut arrays).collect();
        let packed = arrays.next();
        Slots { numbered: numbered(locals, job, method, code), shared, packed }
    }

    /// The slot of a variable that the tree gives the sort `T`.
    #[inline]
    pub fn holding<T: Lowered>(&self, number: u32) -> Local<T::Machine> {
        self.numbered[number as usize].of().expect("a variable has the sort of its type")
    }

    /// A slot, for naming it to debuggers.
    pub fn unsorted(&self, number: u32) -> Slot {
        self.numbered[number as usize].slot()
    }

    pub fn shared_array(&self, sort: SortKind) -> Array {
        self.shared_arrays().find(|it| it.0 == sort).expect("a sort with cells has an array").1
    }

    pub fn shared_arrays(&self) -> impl Iterator<Item = (SortKind, Array)> {
        self.shared.iter().copied()
    }

    /// The numbers of the shared arrays' slots.
    pub fn shared_numbers(&self) -> Vec<u32> {
        self.shared_arrays().map(|(_, it)| AnyLocal::Ref(it).slot().index().into()).collect()
    }

    pub fn packed_parameters(&self) -> Array {
        self.packed.expect("a method that unpacks parameters is passed them")
    }
}

fn array(local: AnyLocal) -> Array {
    local.of().expect("it was declared as an array")
}

/// Declares the locals of `method` after the `first` ones, and lists them all by slot number.
fn numbered(first: Vec<AnyLocal>, job: Job, method: u32, code: &mut Builder) -> Vec<AnyLocal> {
    let types = &job.frames.slots[method as usize];
    let mut numbered = Vec::with_capacity(2 * (first.len() + types.len()));
    let declared = types.iter().map(|&ty| code.sorted_local(&job.symbols.jvm_type(ty)));
    for local in first.into_iter().chain(declared) {
        numbered.extend(repeat_n(local, local.slot().kind().slots().into()));
    }
    numbered
}
