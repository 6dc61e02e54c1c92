//! A function's methods, and the part of the certificate that describes them.

use impc_validate::certificate::{FunctionHints, Home, MethodHints};
use jvm_emit::{Instruction, Method};
use rustc_hash::FxHashSet;

use crate::contextualise::Frames;
use crate::lower::{Emitted, cut};

/// A function or a dispatcher, compiled.
pub struct Compiled {
    /// The one that callers call comes first.
    pub methods: Vec<Method>,
    /// Its part of the certificate, if anything will read that.
    pub hints: Option<FunctionHints>,
}

impl Compiled {
    /// `methods` must have each piece after the method that calls it.
    pub fn function(mut methods: Vec<Emitted<Method>>, frames: Frames, with_hints: bool) -> Self {
        let mut homes = frames.homes;
        if frames.slots.len() > 1 {
            drop_uncalled(&mut methods);
            renumber(&mut homes, &methods, frames.slots.len());
        }
        let hints = with_hints.then(|| hints(&methods, homes, frames.result));
        Self::new(methods, hints)
    }

    /// A dispatcher and its pieces, whose only locals are their parameters.
    pub fn dispatcher(methods: Vec<Emitted<Method>>) -> Self {
        let first = &methods[0].code;
        let mut next = 0;
        let home = |ty: &jvm_emit::Type| {
            let slot = next;
            next += u32::from(ty.kind().slots());
            Home::Slot { method: 0, slot }
        };
        let homes = first.reference().parameters().iter().map(home).collect();
        let hints = hints(&methods, homes, None);
        Self::new(methods, Some(hints))
    }

    fn new(methods: Vec<Emitted<Method>>, hints: Option<FunctionHints>) -> Self {
        Compiled { methods: methods.into_iter().map(|it| it.code).collect(), hints }
    }
}

fn hints(methods: &[Emitted<Method>], homes: Vec<Home>, result: Option<Home>) -> FunctionHints {
    let described =
        |it: &Emitted<Method>| MethodHints { shared: it.shared.clone(), ..method_hints(&it.code) };
    FunctionHints { homes, result, methods: methods.iter().map(described).collect() }
}

pub(super) fn method_hints(method: &Method) -> MethodHints {
    MethodHints {
        name: method.reference().name().into(),
        shared: Vec::new(),
        cuts: method.marks().iter().map(|&(position, mark)| cut(position, mark)).collect(),
        witnesses: method.links().into(),
    }
}

/// A piece whose call turned out to be unreachable goes with it.
fn drop_uncalled(methods: &mut Vec<Emitted<Method>>) {
    let mut called = FxHashSet::from_iter([methods[0].code.reference().clone()]);
    methods.retain(|method| {
        let is_called = called.contains(method.code.reference());
        for (_, instruction) in method.code.member_uses().filter(|_| is_called) {
            if let Instruction::Invoke(_, callee) = instruction {
                called.insert(callee.clone());
            }
        }
        is_called
    });
}

/// From the plan's numbers to positions in `methods`. Those that are not there get the numbers after.
fn renumber(homes: &mut [Home], methods: &[Emitted<Method>], planned: usize) {
    let mut positions = vec![None; planned];
    (0..)
        .zip(methods)
        .for_each(|(position, method)| positions[method.number as usize] = Some(position));
    let mut absent = methods.len() as u32..;
    for home in homes {
        if let Home::Slot { method, .. } = home {
            let position = &mut positions[*method as usize];
            *position = position.or_else(|| absent.next());
            *method = position.expect("it was just set");
        }
    }
}
