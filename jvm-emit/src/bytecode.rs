//! Finished bytecode, whose labels have no names.

use std::hash::Hash;

use rustc_hash::FxHashSet;
use separation::algebra::{Algebra, Interface, Interfaces, Wiring};
use separation::code::{Code, Jump, Link};
use separation::logic::{Conjunction, IStar, Indexed, Predicate};

use crate::check::{Context, State};
use crate::instruction::{Point, Spills, Unpacked};
use crate::{CodePoint, Error, Limit, MethodRef, Stack, Value};

/// A method's code, or a fragment of it: instructions, label types and witnesses.
#[derive(Clone, Debug)]
pub struct Bytecode {
    pub(crate) context: Context,
    /// Whatever changes it has to forget `unpacked`.
    pub(crate) code: Code<Point, Stack>,
    pub(crate) spills: Spills,
    pub(crate) unpacked: Unpacked<Code<CodePoint, Stack>>,
    pub(crate) entry: Stack,
    /// The stack with which control falls off the end, if it can.
    pub(crate) exit: Option<Stack>,
    /// Whether any point may have a line or a mark.
    pub(crate) is_annotated: bool,
    /// The most slots that the stack holds, unless that has to be found again.
    pub(crate) deepest: Option<u16>,
    /// Whether unreachable code is known to be gone, so that assembly need not look for it.
    pub(crate) all_reachable: bool,
}

impl PartialEq for Bytecode {
    fn eq(&self, other: &Self) -> bool {
        (&self.context, &self.entry, &self.exit, self.code())
            == (&other.context, &other.entry, &other.exit, other.code())
    }
}

/// A code point, as an element of [`Bytecode::expand`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TypedPoint<'c> {
    /// The instruction.
    pub point: &'c CodePoint,
    /// What its binders and references make together.
    pub interface: Interface<Stack>,
    /// The stack before it, or `None` in dead code.
    pub before: Option<Stack>,
    /// The stack that the next point is given. That is the type of the next point's label if this
    /// one does not fall through, or leaves a stack that the label accepts.
    pub after: Option<Stack>,
}

impl Predicate for TypedPoint<'_> {
    type Algebra = Interfaces<Stack>;

    fn resource(&self) -> Interface<Stack> {
        self.interface.clone()
    }
}

impl Indexed for TypedPoint<'_> {
    type Index = Option<Stack>;

    fn indexes(&self) -> (&Option<Stack>, &Option<Stack>) {
        (&self.before, &self.after)
    }
}

impl Bytecode {
    /// The method that it belongs to.
    pub fn method(&self) -> &MethodRef {
        &self.context.method
    }

    /// The number of code points, with nothing unpacked.
    pub fn point_count(&self) -> usize {
        self.code.instructions().len()
    }

    /// The code points and their witnesses. They are kept packed, and the first call of this
    /// unpacks them.
    pub fn code(&self) -> &Code<CodePoint, Stack> {
        self.unpacked.get_or_init(|| Box::new(self.code.map(|point| self.spills.unpack(point))))
    }

    pub(crate) fn with_code(
        self,
        change: impl FnOnce(Code<Point, Stack>) -> Code<Point, Stack>,
    ) -> Self {
        Bytecode { code: change(self.code), unpacked: Unpacked::new(), ..self }
    }

    /// The labels that it binds for other fragments, and those that it needs from them.
    pub fn interface(&self) -> &Interface<Stack> {
        self.code.interface()
    }

    /// The stack before and after each code point. It is `None` where control cannot be, as after
    /// a `goto`.
    pub fn stacks(&self) -> impl Iterator<Item = [Option<Stack>; 2]> {
        let (mut state, mut live) = (State::new(&self.entry), true);
        let (mut binders, context) = (self.code.binders().peekable(), self.context.trusting());
        let around = move |(at, point): (u32, &Point)| {
            while let Some((_, stack)) = binders.next_if(|(bound, _)| *bound == at) {
                if stack.is_jump_target() {
                    state.restore(stack);
                    live = true;
                }
            }
            let before = live.then(|| state.to_stack());
            if live {
                state.replay(&self.spills.instruction(point.word), &context);
                live = point.word.falls_through();
            }
            [before, live.then(|| state.to_stack())]
        };
        (0..).zip(self.code.instructions()).map(around)
    }

    /// The code as a list indexed by stacks, each point with the full witness of its composition
    /// with the rest. It is for looking at code: see [`Code::expand`].
    ///
    /// It is an error if control falls into a label with a stack that the label does not accept,
    /// which nothing in this crate should bring about.
    pub fn expand(&self) -> Result<IStar<TypedPoint<'_>>, Error> {
        let (mut stacks, context) = (self.stacks().peekable(), self.context.trusting());
        let typed = self.code().expand().map(|it| {
            let [before, after] = stacks.next().unwrap_or_default();
            let after = match (after, stacks.peek()) {
                (None, Some([next, _]))
                    if before.is_none() || !it.instruction.instruction.falls_through() =>
                {
                    next.clone()
                }
                (Some(after), Some([Some(next), _])) if State::new(&after).fits(next, &context) => {
                    Some(next.clone())
                }
                (after, _) => after,
            };
            TypedPoint { point: it.instruction, interface: it.interface, before, after }
        });
        typed.and_then(IStar::new).map_err(|why| Error::rule(&self.context, why))
    }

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
        let shape = |exports: &[_], imports: &[_]| (exports.len(), imports.len());
        let counted = |keys: &Interface<K>| (keys.exports.len(), keys.imports.len());
        let (first, second) = (self.interface(), next.interface());
        if [counted(&ours), counted(&theirs)]
            != [first, second].map(|it| shape(&it.exports, &it.imports))
        {
            return Err(Error::rule(&self.context, "each export and import needs one key"));
        }
        let exports = || {
            ours.exports
                .iter()
                .chain(&theirs.exports)
                .zip(first.exports.iter().chain(&second.exports))
        };
        let imports = || {
            ours.imports
                .iter()
                .chain(&theirs.imports)
                .zip(first.imports.iter().chain(&second.imports))
        };
        let wanted: FxHashSet<&K> = imports().map(|(key, _)| key).collect();
        let mut met: FxHashSet<&K> = exports().map(|(key, _)| key).collect();
        let open = Interface::new(
            exports().filter(|(key, _)| !wanted.contains(key) || kept.contains(key)),
            imports().filter(|(key, _)| met.insert(key)),
        );
        let (keys, whole) = (open.map(|it| it.0.clone()), open.map(|it| it.1.clone()));
        drop(open);
        let witness = Wiring::matching(&ours, &theirs, &keys);
        let witness = witness.map_err(|why| Error::rule(&self.context, why))?;
        Ok((self.join(next, witness, whole)?, keys))
    }

    /// This fragment and then `next`, if `witness` shows that their interfaces make `whole`.
    ///
    /// They must be of one method, the locals of one must start with those of the other, and if
    /// control can fall from this one into `next`, it does so with a stack that `next` accepts.
    pub fn join(self, next: Self, witness: Wiring, whole: Interface<Stack>) -> Result<Self, Error> {
        let (mut context, mut other) = (self.context, next.context);
        if other.locals.len() > context.locals.len() {
            std::mem::swap(&mut context, &mut other);
        }
        other.locals.extend_from_slice(&context.locals[other.locals.len()..]);
        context.foreign_uses.append(&mut other.foreign_uses);
        context.calls_interface_code |= other.calls_interface_code;
        let Context { access, method, owner, early_fields, knowledge, locals, .. } = &context;
        if (access, method, owner) != (&other.access, &other.method, &other.owner)
            || (early_fields, knowledge, locals)
                != (&other.early_fields, &other.knowledge, &other.locals)
        {
            return Err(Error::rule(
                &context,
                "joined fragments differ in their method or their locals",
            ));
        }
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

    /// The same instructions under other witnesses, if those are valid. The jumps go where the new
    /// witnesses lead.
    ///
    /// The end of a protected range stays, and so does a jump that carries an uninitialised object:
    /// their types do not say all that the JVM asks of them. Code that has either must be closed.
    pub fn rewire(self, links: Vec<Link>) -> Result<Self, Error> {
        let before = pinned_jumps(&self.code);
        let code = self.code.rewire(links).map_err(|why| Error::rule(&self.context, why))?;
        if before.is_none() || before != pinned_jumps(&code) {
            let problem = "ends of ranges and jumps with uninitialised objects cannot be rewired";
            return Err(Error::rule(&self.context, problem));
        }
        Ok(Bytecode {
            code,
            unpacked: Unpacked::new(),
            deepest: None,
            all_reachable: false,
            ..self
        })
    }
}

/// The references that rewiring may not move, or `None` if they cannot be followed.
fn pinned_jumps(code: &Code<Point, Stack>) -> Option<Vec<Jump>> {
    let is_new = |value: &Value| matches!(value, Value::Uninitialized(..));
    let pins = |stack: &Stack| !stack.is_jump_target() || stack.values().iter().any(is_new);
    let points: Vec<u32> = code.binders().filter(|it| pins(it.1)).map(|it| it.0).collect();
    let jumps = if points.is_empty() { Vec::new() } else { code.jumps()? };
    Some(jumps.into_iter().filter(|jump| points.binary_search(&jump.to).is_ok()).collect())
}
