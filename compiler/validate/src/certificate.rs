//! What the compiler tells the validator. The options say what the source means, and are believed.
//! The rest are hints, which are checked.

use impc_base::{Integers, Options};
use ron::ser::PrettyConfig;
use separation::code::Link;
use serde::{Deserialize, Serialize};

/// The version of the format that this release writes.
pub const VERSION: u32 = 1;

/// The hints for one build.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// The version of the format.
    pub version: u32,
    /// The options of the build. `class` is always set.
    pub options: Options,
    /// The class of unbounded integers.
    #[serde(default, skip_serializing_if = "Unbounded::is_big_integer")]
    pub unbounded: Unbounded,
    /// The declared functions, `$setup`, `$script` and the dispatchers, in that order.
    pub functions: Vec<FunctionHints>,
    /// The methods that belong to no function. Those of one name are in the order of the classes.
    pub support: Vec<MethodHints>,
}

/// The class of an unbounded integer that is not an element of an array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unbounded {
    /// As in the first release, and in a build that has none.
    #[default]
    BigInteger,
    /// A `Long` or a `BigInteger`.
    Number,
}

impl Unbounded {
    /// The one that this release uses.
    pub fn of(options: &Options) -> Self {
        if options.integers == Integers::Wrapping { Self::BigInteger } else { Self::Number }
    }

    fn is_big_integer(&self) -> bool {
        *self == Self::BigInteger
    }
}

impl Certificate {
    /// The text of a `.cert.ron` file, with a line for each function.
    pub fn to_ron(&self) -> String {
        let layout = PrettyConfig::new().depth_limit(2).new_line("\n").indentor("  ");
        ron::ser::to_string_pretty(self, layout).expect("a certificate is plain data") + "\n"
    }

    /// Reads a `.cert.ron` file, or says what is wrong with it.
    pub fn from_ron(bytes: &[u8]) -> Result<Self, String> {
        /// What every version of the format has.
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }

        // An editor may have added a byte-order mark.
        let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
        let read = ron::de::from_bytes::<Certificate>(bytes);
        let version = match &read {
            Ok(certificate) => certificate.version,
            Err(_) => ron::de::from_bytes(bytes).map_or(VERSION, |it: Versioned| it.version),
        };
        if version != VERSION {
            return Err(format!(
                "it is of version {version}, and this impc reads version {VERSION}"
            ));
        }
        read.map_err(|error| format!("it is damaged at {}: {}", error.span.start, error.code))
    }
}

/// How one function became methods.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FunctionHints {
    /// Where each local lives.
    pub homes: Vec<Home>,
    /// Where a piece leaves the function's result, if any piece returns one.
    pub result: Option<Home>,
    /// The method that callers call, and then the pieces that were cut out of it.
    pub methods: Vec<MethodHints>,
}

impl FunctionHints {
    /// The names of its pieces.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = &str> {
        self.methods.iter().skip(1).map(|it| it.name.as_str())
    }
}

/// Where a local lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Home {
    /// In a JVM local of one of the function's methods.
    Slot {
        /// An index into [`FunctionHints::methods`].
        method: u32,
        /// The first slot that it takes.
        slot: u32,
    },
    /// In the function's shared array for the local's sort, because it crosses a cut.
    Cell(u32),
}

/// The hints for one method. A position counts the instructions in the bytes, from zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodHints {
    /// The method's name in its class.
    pub name: String,
    /// The JVM locals that hold the shared arrays, in the order int, long, bool, reference.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shared: Vec<u32>,
    /// In increasing order of position.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cuts: Vec<Cut>,
    /// The compact witnesses, with positions for code points.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub witnesses: Vec<Link>,
}

/// Says that the instruction at a position is a certain point of a certain site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cut(pub u32, pub Point, pub u32);

/// A point of the source, relative to a construct that branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Point {
    /// Of an `if` or a `?:`: before the second branch.
    Else,
    /// Of anything: after it, with its value on the stack if it has one.
    End,
    /// Of `!`, `&&`, `||` or a comparison: where control goes when it is true.
    True,
    /// Likewise, when it is false.
    False,
    /// Of a loop: before the condition.
    Test,
    /// Of a loop: before the body.
    Body,
    /// Of a loop: before the step.
    Step,
    /// Of a `try`: on entry to the handler, with the exception on the stack.
    Handler,
    /// Of the function, whatever the site: it is about to return what is in the result's home.
    Exit,
}
