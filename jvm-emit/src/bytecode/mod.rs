//! Finished bytecode, whose labels have no names.

mod join;

use separation::algebra::{Interface, Interfaces};
use separation::code::{Code, Jump, Link};
use separation::logic::{IStar, Indexed, Predicate};

use crate::check::{Context, State};
use crate::instruction::{Point, Spills, Unpacked};
use crate::{CodePoint, Error, MethodRef, Stack, Value};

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
