//! Upper bounds on the bytes that lowering emits for a node, without its operands.
//!
//! Where a local will live depends on the cuts, so each is priced as the dearest home, a cell.

use impc_core::{Any, Call, Callee, Node, SortKind, StmtKind};

use crate::symbols::STRING_CHUNK_BYTES;

/// Four shared arrays and the call, and a cast or a test of what comes back.
pub(super) const EXPRESSION_CALL: usize = 14;
/// Five arrays and the call.
pub(super) const STATEMENT_CALL: usize = 13;
/// The switch on how a piece was left.
pub(super) const STATUS_SWITCH: usize = 36;
/// A run of this size is always larger than the call that replaces it.
pub(super) const SEVERAL_CALLS: usize = 4 * (STATEMENT_CALL + STATUS_SWITCH);
/// Making the shared arrays in the function, or the ways out of a piece.
pub(super) const METHOD: usize = 48;
/// Putting one argument in its array.
pub(super) const PACK: usize = 10;
/// Taking one parameter out of its array, and zeroing its slot.
pub(super) const UNPACK: usize = 22;
/// Copying one parameter to its cell.
pub(super) const COPY: usize = 8;
/// The first statement of a constructor.
pub(super) const DELEGATION: usize = 16;

pub(super) fn expression(expr: Any) -> usize {
    match expr.node() {
        Node::Int(_) | Node::Long(_) | Node::Function(_) => 3,
        Node::Bool(_) => 4,
        // A chunk can end three bytes short, to keep a character whole.
        Node::String(text) => 3 + 6 * (text.len() / (STRING_CHUNK_BYTES - 3)),
        Node::Variable(_) if expr.sort() == SortKind::Ref => 9,
        Node::Variable(_) => 6,
        // With the zeroing of its slot on entry.
        Node::Assign(..) => 10,
        // A call may take the place of `aastore`.
        Node::Store(..) if expr.sort() == SortKind::Ref => 4,
        Node::With(with) if with.value.sort() == SortKind::Ref => 7,
        Node::Element(_)
        | Node::Store(..)
        | Node::Shift(..)
        | Node::Arithmetic(..)
        | Node::Logic(..) => 2,
        Node::Negate(_) | Node::Narrow(_) | Node::Widen(_) | Node::Length(_) => 1,
        Node::Upcast(_) => 0,
        Node::Null(_) | Node::CheckedLength(..) => 1,
        Node::Field(_) | Node::Cast(..) | Node::InstanceOf(_) => 3,
        Node::SetField(..) => 4,
        Node::Call(Call { callee: Callee::New(_), .. }) => 7,
        Node::Call(_) | Node::If(..) | Node::With(_) => 6,
        Node::Not(..) | Node::Compare(..) | Node::Same(..) => 9,
        Node::And(..) | Node::Or(..) | Node::NewArray(_) => 11,
    }
}

pub(super) fn statement(kind: StmtKind) -> usize {
    match kind {
        StmtKind::Skip | StmtKind::Block(_) => 0,
        StmtKind::Evaluate(_) => 1,
        StmtKind::Break | StmtKind::Continue => 3,
        StmtKind::Perform(_) | StmtKind::Abort(_) | StmtKind::If(_) | StmtKind::Loop(_) => 6,
        StmtKind::Return(_) => 9,
        StmtKind::Try(_) => 18,
    }
}
