//! One fragment after another.

use std::hash::Hash;

use rustc_hash::FxHashSet;
use separation::algebra::{Algebra, Interface, Interfaces, Wiring};
use separation::code::Code;
use separation::logic::Conjunction;

use crate::check::{Context, State};
use crate::instruction::Unpacked;
use crate::{Bytecode, Error, Limit, Stack};

impl Bytecode {
    /// This fragment and then `next`, where neither jumps into the other. The interface is this
    /// one's and then that of `next`. For the other conditions, see [`join`](Self::join).
    pub fn append(self, next: Self) -> Result<Self, Error> {
        let (whole, witness) = Interfaces::independent(self.interface(), next.interface());
        self.join(next, witness, whole)
    }

    /// This fragment and then `next`, where each import is bound by the other's export of the same key.
    ///
    /// `keys` has a key for each export and import of the two, in the order that they were made.
    /// An export that binds an import is hidden, unless it is among the `kept`. Gives the code, and
    /// the keys of its interface. For the other conditions, see [`join`](Self::join).
    ///
    /// ```
    /// use jvm_emit::{Access, Builder, Interface, MethodRef};
    ///
    /// let mut head = Builder::static_method(Access::PUBLIC, &MethodRef::new("A", "f", "()V")?)?;
    /// let mut tail = head.fragment(&[]);
    /// let (jump, label) = (head.import(&[]), tail.export(&[]));
    /// head.goto(jump);
    /// tail.attach(label).leave();
    /// let keys = [Interface::new([], ["end"]), Interface::new(["end"], [])];
    /// let (whole, open) = head.finish()?.connect(tail.finish()?, keys, &[])?;
    /// assert!(open.is_empty() && whole.assemble().is_ok());
    /// # Ok::<(), jvm_emit::Error>(())
    /// ```
    pub fn connect<K: Clone + Eq + Hash>(
        self,
        next: Self,
        [ours, theirs]: [Interface<K>; 2],
        kept: &[K],
    ) -> Result<(Self, Interface<K>), Error> {
        let (keys, whole) = {
            let [first, second] = [self.keyed(&ours)?, next.keyed(&theirs)?];
            let exports = first.exports.iter().chain(&second.exports);
            let imports = first.imports.iter().chain(&second.imports);
            let wanted: FxHashSet<&K> = imports.clone().map(|label| label.0).collect();
            let mut met: FxHashSet<&K> = exports.clone().map(|label| label.0).collect();
            let open = Interface::new(
                exports.filter(|(key, _)| !wanted.contains(key) || kept.contains(key)),
                imports.filter(|(key, _)| met.insert(key)),
            );
            (open.map(|label| label.0.clone()), open.map(|label| label.1.clone()))
        };
        let witness = Wiring::matching(&ours, &theirs, &keys);
        let witness = witness.map_err(|why| Error::rule(&self.context, why))?;
        Ok((self.join(next, witness, whole)?, keys))
    }

    /// This fragment and then `next`, if `witness` shows that their interfaces make `whole`.
    ///
    /// They must be of one method, the locals of one must start with those of the other, and if
    /// control can fall from this one into `next`, it does so with a stack that `next` accepts.
    pub fn join(self, next: Self, witness: Wiring, whole: Interface<Stack>) -> Result<Self, Error> {
        let context = self.context.merge(next.context)?;
        let exit = self.exit.as_ref().map(State::new);
        if let Some(exit) = exit.filter(|exit| !exit.fits(&next.entry, &context)) {
            return Err(exit.mismatch(&"join", &next.entry, &context));
        }
        let mut spills = self.spills;
        let theirs = next.code.map(spills.append(next.spills));
        if spills.overflows() {
            return Err(Limit::Code.passed_by(context));
        }
        let pair = Conjunction::new(self.code, theirs, witness, whole)
            .map_err(|why| Error::rule(&context, why))?;
        Ok(Bytecode {
            context,
            code: Code::join(pair),
            spills,
            unpacked: Unpacked::new(),
            entry: self.entry,
            exit: next.exit,
            is_annotated: self.is_annotated || next.is_annotated,
            deepest: None,
            all_reachable: false,
        })
    }

    /// Each label of the interface, with its key.
    fn keyed<'i, K>(
        &'i self,
        keys: &'i Interface<K>,
    ) -> Result<Interface<(&'i K, &'i Stack)>, Error> {
        let Interface { exports, imports } = self.interface();
        if (keys.exports.len(), keys.imports.len()) != (exports.len(), imports.len()) {
            return Err(Error::rule(&self.context, "each export and import needs one key"));
        }
        Ok(Interface::new(keys.exports.iter().zip(exports), keys.imports.iter().zip(imports)))
    }
}

impl Context {
    /// The context of two fragments together.
    fn merge(mut self, mut other: Self) -> Result<Self, Error> {
        if other.locals.len() > self.locals.len() {
            std::mem::swap(&mut self, &mut other);
        }
        let is_same_method = (self.access, &self.method, &self.owner)
            == (other.access, &other.method, &other.owner)
            && (&self.early_fields, &self.knowledge) == (&other.early_fields, &other.knowledge);
        if !(is_same_method && self.locals.starts_with(&other.locals)) {
            return Err(Error::rule(
                self,
                "joined fragments differ in their method or their locals",
            ));
        }
        self.foreign_uses.append(&mut other.foreign_uses);
        self.calls_interface_code |= other.calls_interface_code;
        Ok(self)
    }
}
