//! Hoisting: declarations move from their blocks to their function. No body is touched, because a
//! local has one number wherever it is mentioned.

use std::ops::Range;

use impc_base::recursion::deeper;
use impc_core::{Block, Function, Local, Subtree};

/// A function whose locals are all declared at its top.
#[derive(Debug)]
pub struct Hoisted<'a> {
    /// The function, which is unchanged.
    pub function: &'a Function<'a>,
    /// Every local but the parameters, in the order of their blocks.
    pub declarations: Vec<Declaration>,
}

/// A local, and what is left of its scope.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The local.
    pub local: Local,
    /// Its block and the blocks inside that, numbered in the order that they open.
    pub blocks: Range<u32>,
}

/// Lifts every declaration of `function` to its top.
pub fn hoist<'a>(function: &'a Function<'a>) -> Hoisted<'a> {
    let mut declarations = Vec::with_capacity(function.locals.len());
    lift(function.body, &mut 0, &mut declarations);
    Hoisted { function, declarations }
}

fn lift<'a>(block: &'a Block<'a>, opened: &mut u32, declarations: &mut Vec<Declaration>) {
    let own = declarations.len()..declarations.len() + block.declares.len();
    declarations.extend(
        block.declares.iter().map(|&local| Declaration { local, blocks: *opened..*opened }),
    );
    *opened += 1;
    deeper(|| Subtree::Block(block).for_each_block(&mut |child| lift(child, opened, declarations)));
    declarations[own].iter_mut().for_each(|declaration| declaration.blocks.end = *opened);
}
