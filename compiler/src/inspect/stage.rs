//! The points in the pipeline at which a program can be shown.

use clap::ValueEnum;

use crate::{Level, Pass};

/// The program after one pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub(crate) enum Stage {
    /// The tree that the parser made
    #[value(aliases = ["parse", "parsed", "ast"])]
    Syntax,
    /// For Java, the scope graph and the path of each reference
    #[value(aliases = ["scope", "scope-graph", "names"])]
    Scopes,
    /// The typed core tree, with the variables that each block uses and declares
    #[value(aliases = ["check", "checked", "types"])]
    Typed,
    /// With declarations lifted to their functions
    #[value(alias = "hoist")]
    Hoisted,
    /// With large functions cut into pieces
    Split,
    /// With a slot or a cell for each variable
    #[value(aliases = ["contextualized", "contextualise", "contextualize", "slots"])]
    Contextualised,
    /// Nameless bytecode as it was written, with each label on a nop
    #[value(alias = "lower")]
    Lowered,
    /// With each label moved from its nop to the next instruction
    #[value(aliases = ["remove-nops", "nops", "nop-removal", "nops_removed", "nops removed"])]
    NopsRemoved,
    /// With jumps shortened and dead code dropped, at -O1
    #[value(aliases = ["optimized", "optimise", "optimize"])]
    Optimised,
    /// With the position that the witnesses give each jump
    #[value(alias = "assemble")]
    Assembled,
}

impl Stage {
    /// Every stage, in order.
    pub(super) fn all() -> impl Iterator<Item = Stage> {
        Stage::value_variants().iter().copied()
    }

    /// What `pass` leaves, if it can be shown.
    pub(super) fn after(pass: Pass) -> Option<Stage> {
        Some(match pass {
            Pass::Parse => Stage::Syntax,
            Pass::Check => Stage::Typed,
            Pass::Hoist => Stage::Hoisted,
            Pass::Split => Stage::Split,
            Pass::Contextualise => Stage::Contextualised,
            Pass::Lower => Stage::Lowered,
            Pass::RemoveNops => Stage::NopsRemoved,
            Pass::Optimise => Stage::Optimised,
            Pass::Assemble => Stage::Assembled,
            Pass::Write | Pass::Validate => return None,
        })
    }

    /// The code as assembly receives it.
    pub fn last_nameless(level: Level) -> Stage {
        if level == Level::O0 { Stage::NopsRemoved } else { Stage::Optimised }
    }

    /// Whether the program is bytecode by now, and so has witnesses.
    pub fn is_code(self) -> bool {
        self >= Stage::Lowered
    }

    /// Its name on the command line.
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    /// What it is, in a phrase.
    pub(super) fn summary(self) -> String {
        let value = self.to_possible_value();
        value.and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
    }

    /// How to read a tree at this stage.
    pub(super) fn key(self) -> &'static str {
        match self {
            Stage::Syntax => "A construct is above its parts, and an operator before its operands.",
            Stage::Scopes => {
                "A scope's P edge leads to the scope around it, and a class's I edge to its \
                 superclass. Each reference is shown with the scope that it starts in, its path, and \
                 the scope that declares it. For a.b the path starts at the class of a."
            }
            Stage::Typed => {
                "A block's context is what it uses from outside, and then what it declares. What \
                 it uses is a thinning of its parent's context, with _ for each variable that is \
                 dropped. A declaration is an assignment now. $1 is a temporary, x#2 a second \
                 x, and ::x a global."
            }
            Stage::Hoisted => {
                "No body changes. Each declaration remembers the blocks that were its scope."
            }
            Stage::Split => {
                "A function that is too large for one method is cut into pieces, each a method of \
                 its own. --split-above BYTES lowers the limit."
            }
            Stage::Contextualised => {
                "x@2 is in the JVM's local 2. Variables of one type with disjoint scopes share a \
                 slot. x@int[0] crosses a cut, and so is in a cell of an array that the pieces share."
            }
            _ => "",
        }
    }
}
