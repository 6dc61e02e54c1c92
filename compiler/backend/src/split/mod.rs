//! Splitting: which parts of a large function become methods of their own.
//!
//! The tree stays as it is. A [`Plan`] names the cuts by the addresses of their nodes, and lowering
//! emits a call where it meets one. docs/class-layout.md says how control and variables cross a cut.

mod choose;
mod cost;
mod owners;
mod room;

use std::ptr;

use impc_core::{Any, Block, Call, Function, Local, Stmt};
pub use room::{fits, piece_budget, size_limit};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::symbols::Packing;

/// The cuts in one function. Method 0 is the function itself, and method `n + 1` is `pieces[n]`.
#[derive(Debug, Default)]
pub struct Plan<'a> {
    /// Whether the function takes its parameters in one array.
    pub unpacks: bool,
    /// Each comes after the pieces inside it.
    pub pieces: Vec<Piece<'a>>,
    /// What is left in method 0, if the function is split.
    pub root: Option<Vec<Part<'a>>>,
    /// The ways out that some piece takes.
    pub exits: Exits,
    expressions: FxHashMap<usize, u32>,
    statements: FxHashMap<usize, u32>,
    blocks: FxHashMap<usize, Vec<Part<'a>>>,
    /// By the call, and the number of arguments that the piece packs.
    arguments: FxHashMap<(usize, usize), u32>,
    /// The blocks with a cut anywhere inside.
    divided: FxHashSet<usize>,
    owners: Vec<Option<Owner>>,
}

/// A part of a function that has a method of its own.
#[derive(Debug)]
pub enum Piece<'a> {
    /// Gives the value of an expression.
    Expression(Any<'a>),
    /// Runs statements, which control may leave in these ways.
    Statements(Vec<Part<'a>>, Exits),
    /// Takes some parameters out of the array that they came in.
    Parameters(Vec<Part<'a>>),
    /// Gives the array for a wide call, with this many of its arguments in it.
    Arguments(&'a Call<'a>, usize),
}

/// An element of a sequence.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    /// A statement of the source.
    Statement(&'a Stmt<'a>),
    /// Takes this parameter out of the array that it came in.
    Unpack(Local),
    /// A call of this method.
    Piece(u32),
}

/// How control can leave some statements, other than at their end or by an exception.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Exits {
    /// By `break`.
    pub breaks: bool,
    /// By `continue`.
    pub continues: bool,
    /// By `return`.
    pub returns: bool,
}

/// Which methods mention a local.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// Only this one.
    Method(u32),
    /// Several, so it lives in a shared array.
    Shared,
}

/// Cuts `function` into methods of at most `budget` bytes, as far as cutting can.
pub fn split<'a>(function: &'a Function<'a>, packing: Packing, budget: usize) -> Plan<'a> {
    let mut plan = choose::cuts(function, packing, budget);
    plan.owners = owners::owners(function, &plan);
    plan
}

fn address<T>(node: &T) -> usize {
    ptr::from_ref(node).addr()
}

impl<'a> Plan<'a> {
    /// The plan with no cut.
    pub fn whole(function: &Function, packing: Packing) -> Self {
        Plan { unpacks: packing.packs(function.ty), ..Plan::default() }
    }

    /// How many methods the function becomes.
    pub fn methods(&self) -> usize {
        1 + self.pieces.len()
    }

    /// The piece in `method`, which is not 0.
    pub fn piece(&self, method: u32) -> &Piece<'a> {
        &self.pieces[method as usize - 1]
    }

    /// Which methods mention `local`.
    pub fn owner(&self, local: Local) -> Owner {
        self.owners.get(local.0 as usize).copied().flatten().unwrap_or(Owner::Method(0))
    }

    /// The method that evaluates `expr`, if it was cut out.
    #[inline]
    pub fn expression(&self, expr: Any) -> Option<u32> {
        if self.expressions.is_empty() {
            None
        } else {
            self.expressions.get(&expr.address()).copied()
        }
    }

    /// The method that runs a branch or a loop's body, if it was cut out.
    pub fn statement(&self, statement: &Stmt) -> Option<u32> {
        self.statements.get(&address(statement)).copied()
    }

    /// What is left of `block`, if any of its own statements were cut out.
    pub fn block(&self, block: &Block) -> Option<&[Part<'a>]> {
        self.blocks.get(&address(block)).map(Vec::as_slice)
    }

    /// The longest start of the first `count` arguments of a wide call that was cut out, short of
    /// all of them: its length and its method.
    pub fn packed_before(&self, call: &Call, count: usize) -> Option<(usize, u32)> {
        (1..count)
            .rev()
            .find_map(|length| Some((length, *self.arguments.get(&(address(call), length))?)))
    }
}

impl Piece<'_> {
    /// Whether it is passed the array of parameters, after the shared arrays.
    pub fn unpacks(&self) -> bool {
        matches!(self, Piece::Parameters(_))
    }
}

impl Exits {
    /// Whether there is any such way.
    pub fn any(self) -> bool {
        self != Exits::default()
    }
}

impl std::ops::BitOr for Exits {
    type Output = Exits;

    fn bitor(self, other: Exits) -> Exits {
        Exits {
            breaks: self.breaks | other.breaks,
            continues: self.continues | other.continues,
            returns: self.returns | other.returns,
        }
    }
}
