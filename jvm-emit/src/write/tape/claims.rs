//! What a writer has to take the user's word for, when there is no hierarchy.
//!
//! An upcast claims that one class is a subtype of another, and so does a handler. No claim can be
//! checked by itself, but together they may contradict each other, or what the code does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tape;
use crate::check::{Knowledge, innermost, is_vague};
use crate::{ClassName, Error, Instruction, Invoke, MethodRef, Value};

/// That `class` extends or implements `supertype`. Neither is an array.
pub(super) struct Claim {
    class: ClassName,
    supertype: ClassName,
    /// The code point that made it.
    point: usize,
    line: u32,
}

impl Tape {
    pub fn upcast(&mut self, wanted: &ClassName) {
        let (Some(Value::Reference(top)), true) = (self.state.values.last(), self.live) else {
            return self.emit(Instruction::Upcast(wanted.clone()));
        };
        let (top, seen) = (top.clone(), self.before_upcasts().unwrap_or(top).clone());
        if !self.context.may_be_subtype(&top, wanted) {
            return self.emit(Instruction::Upcast(wanted.clone()));
        } else if !self.context.may_be_subtype(&seen, wanted) {
            return self.break_rule(format!(
                "the upcasts of {seen} to {top} and then to {wanted} cannot both be true"
            ));
        } else if is_vague(innermost([&seen, wanted])[0]) && !self.context.is_subtype(&seen, wanted)
        {
            // The verifier would not take our word.
            return self.emit(Instruction::CheckCast(wanted.clone()));
        }
        self.claim(if is_vague(innermost([&top, wanted])[0]) { &seen } else { &top }, wanted);
        self.emit(Instruction::Upcast(wanted.clone()));
        self.last_upcast = Some((self.points().len(), seen));
    }

    /// The class that the verifier sees on top, if the last instructions were upcasts.
    fn before_upcasts(&self) -> Option<&ClassName> {
        self.last_upcast.as_ref().filter(|it| it.0 == self.points().len()).map(|it| &it.1)
    }

    pub fn invoke(&mut self, how: Invoke, method: &MethodRef) {
        self.context.calls_interface_code |= method.is_in_interface() && how != Invoke::Interface;
        if self.context.knowledge == Knowledge::Own {
            // A needless upcast of `this` must not bar it from a protected method.
            let seen =
                self.before_upcasts().filter(|_| self.live && method.parameters().is_empty());
            if let Some(seen) =
                seen.filter(|seen| self.context.is_subtype(seen, method.class())).cloned()
                && let Some(top) = self.state.values.last_mut().filter(|_| how == Invoke::Virtual)
            {
                *top = Value::Reference(seen);
            }
            if let Some(through_super) = self.through_superclass(how, method) {
                let written = Instruction::Invoke(how, method.clone()).to_string();
                return self.emit_as(&written, Instruction::Invoke(how, through_super));
            }
        }
        self.emit(Instruction::Invoke(how, method.clone()));
    }

    /// For a direct call of what may be an indirect superclass's method, the same call through the
    /// direct superclass. The JVM starts its search there anyway (JVMS 6.5), and this always verifies.
    fn through_superclass(&self, how: Invoke, method: &MethodRef) -> Option<MethodRef> {
        let owner = self.context.owner.as_ref().filter(|_| how == Invoke::Special)?;
        let is_in_doubt = !(method.is_constructor() || method.is_in_interface())
            && method.class().element().is_none()
            && !self.context.is_subtype(&owner.name, method.class())
            && self.context.may_extend(&owner.name, method.class());
        is_in_doubt.then(|| method.moved_to(&owner.superclass, false))
    }

    pub(super) fn claim(&mut self, class: &ClassName, supertype: &ClassName) {
        if !self.context.is_subtype(class, supertype) {
            let [class, supertype] = innermost([class, supertype]).map(Clone::clone);
            self.claims.push(Claim {
                class,
                supertype,
                point: self.points().len(),
                line: self.line,
            });
        }
    }

    /// The verifier takes any class for an interface. But a subtype of a class has to be a class that
    /// extends it, so the claims that lead to a class must all be possible, and make no cycle.
    pub(super) fn check_claims(&self) -> Result<(), Error> {
        let mut by_supertype: FxHashMap<&ClassName, Vec<&Claim>> = FxHashMap::default();
        self.claims.iter().for_each(|it| by_supertype.entry(&it.supertype).or_default().push(it));
        let used: FxHashSet<&ClassName> = self.spills.iter().filter_map(used_as_class).collect();
        let is_class =
            |class: &&ClassName| used.contains(class) || self.context.is_known_class(class);

        // Depth first, from each class to its subclasses. A class is done, or else on the path.
        let mut is_done: FxHashMap<&ClassName, bool> = FxHashMap::default();
        for root in self.claims.iter().map(|claim| &claim.supertype).filter(is_class) {
            let mut path = vec![root];
            while let Some(&class) = path.last() {
                let Some(claim) = by_supertype.get_mut(class).and_then(Vec::pop) else {
                    is_done.insert(class, true);
                    path.pop();
                    continue;
                };
                is_done.insert(class, false);
                if is_done.get(&claim.class) == Some(&false)
                    || !self.context.may_extend(&claim.class, class)
                {
                    return Err(self.contradiction(claim, root));
                }
                path.push(&claim.class);
            }
        }
        Ok(())
    }

    fn contradiction(&self, claim: &Claim, root: &ClassName) -> Error {
        let Claim { class, supertype, point, line } = claim;
        let why = match root == supertype {
            true => "is a class".into(),
            false => format!("is taken for a subclass of {root}"),
        };
        let problem = format!(
            "the upcast of {class} to {supertype} cannot be true along with the rest, \
             where {supertype} {why}: use `check_cast`"
        );
        Error::rule(&self.context, problem).at(self.location_of(*point, *line))
    }
}

/// The class that an instruction names, if an interface would not do there.
fn used_as_class(instruction: &Instruction) -> Option<&ClassName> {
    match instruction {
        Instruction::New(class, _) => Some(class),
        Instruction::GetField(field) | Instruction::PutField(field) => Some(field.class()),
        Instruction::Invoke(_, method) => {
            Some(method.class()).filter(|_| !method.is_in_interface())
        }
        _ => None,
    }
}
