//! Full witnesses as RON text, to be read by people and checked by programs.
//!
//! ```
//! use separation::dump::Dump;
//!
//! // A jump, and then its binder.
//! let text = r#"(version: 1, title: "example", listings: [(
//!     name: "f",
//!     interface: (exports: [], imports: []),
//!     rows: [
//!         (text: "jump",
//!          own: (exports: [], imports: ["t"]),
//!          rest: (exports: ["t"], imports: []),
//!          whole: (exports: [], imports: []),
//!          witness: (left_binds: (imports: [], exports: []),
//!                    right_binds: (imports: [Right(0)], exports: [Right(0)]),
//!                    exports: [], imports: [])),
//!         (text: "label",
//!          own: (exports: ["t"], imports: []),
//!          rest: (exports: [], imports: []),
//!          whole: (exports: ["t"], imports: []),
//!          witness: (left_binds: (imports: [], exports: [Left(0)]),
//!                    right_binds: (imports: [], exports: []),
//!                    exports: [Left(0)], imports: [])),
//!     ],
//! )])"#;
//! let dump = Dump::from_ron(text)?;
//! assert!(dump.listings[0].interface.is_empty());
//!
//! let mistyped = text.replace(r#"imports: ["t"]"#, r#"imports: ["u"]"#);
//! let error = Dump::from_ron(&mistyped).unwrap_err();
//! assert_eq!(error.to_string(), "row 0 of f: the witness identifies labels of different types");
//! # Ok::<(), separation::dump::DumpError>(())
//! ```

use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use crate::algebra::{Algebra, Interface, Interfaces, Invalid, Wiring};

/// The version of the format that this release writes.
pub const VERSION: u32 = 1;

/// Some pieces of code with all their witnesses. A label's type is text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dump {
    version: u32,
    /// What this is a dump of.
    pub title: String,
    /// The pieces of code.
    pub listings: Vec<Listing>,
}

/// A list of code points, each composed with the rest.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Listing {
    /// What the code is called.
    pub name: String,
    /// The interface of all of it.
    pub interface: Interface<String>,
    /// The code points, from the first to the last.
    pub rows: Vec<Row>,
}

/// A code point, and the witness of `own • rest ≃ whole`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The code point, for a reader. It is not checked.
    pub text: String,
    /// The interface of the code point.
    pub own: Interface<String>,
    /// The interface of the rows after it.
    pub rest: Interface<String>,
    /// The interface of both together.
    pub whole: Interface<String>,
    /// How their labels are connected.
    pub witness: Wiring,
}

/// Why some text is not a valid dump.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DumpError {
    /// It is not RON of the right form. The message says where.
    #[error("not a dump of witnesses: {0}")]
    Syntax(String),
    /// It has a version that this release does not know.
    #[error("the dump has version {0}, and this release reads version {VERSION}")]
    Version(u32),
    /// A witness does not show its composition.
    #[error("row {row} of {listing}: {why}")]
    Witness {
        /// The name of the listing.
        listing: String,
        /// The index of the row.
        row: usize,
        /// What is wrong with it.
        why: Invalid,
    },
    /// The rows from one on do not have the interface that is claimed for them.
    #[error("the code from row {row} of {listing} on does not have the interface claimed for it")]
    Chain {
        /// The name of the listing.
        listing: String,
        /// The index of the row, or the number of rows if the last one's rest is not `ε`.
        row: usize,
    },
}

impl Dump {
    /// A dump of the present version.
    pub fn new(title: String, listings: Vec<Listing>) -> Self {
        Dump { version: VERSION, title, listings }
    }

    /// Reads a dump, and [checks](Self::check) it.
    pub fn from_ron(text: &str) -> Result<Self, DumpError> {
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }
        let dump = ron::from_str::<Dump>(text);
        // Another version may have another form.
        let header = || ron::from_str::<Header>(text).map_or(VERSION, |header| header.version);
        let version = dump.as_ref().map_or_else(|_| header(), |dump| dump.version);
        if version != VERSION {
            return Err(DumpError::Version(version));
        }
        let dump = dump.map_err(|why| DumpError::Syntax(why.to_string()))?;
        dump.check().map(|()| dump)
    }

    /// The dump as RON.
    pub fn to_ron(&self) -> String {
        let layout = PrettyConfig::new().depth_limit(5).indentor("  ").new_line("\n");
        ron::ser::to_string_pretty(self, layout).expect("every part has a form in RON") + "\n"
    }

    /// Checks that each witness is valid, and that each row's rest is the next row's whole.
    pub fn check(&self) -> Result<(), DumpError> {
        self.listings.iter().try_for_each(Listing::check)
    }
}

impl Listing {
    /// A listing with the interface of its first row.
    pub fn new(name: String, rows: Vec<Row>) -> Self {
        let interface = rows.first().map(|row| row.whole.clone()).unwrap_or_default();
        Listing { name, interface, rows }
    }

    fn check(&self) -> Result<(), DumpError> {
        let broken = |row| DumpError::Chain { listing: self.name.clone(), row };
        let mut claimed = &self.interface;
        for (row, Row { own, rest, whole, witness, .. }) in self.rows.iter().enumerate() {
            if whole != claimed {
                return Err(broken(row));
            }
            let invalid = |why| DumpError::Witness { listing: self.name.clone(), row, why };
            Interfaces::check(own, rest, whole, witness).map_err(invalid)?;
            claimed = rest;
        }
        if claimed.is_empty() { Ok(()) } else { Err(broken(self.rows.len())) }
    }
}

impl Row {
    /// A row that claims `own • rest ≃ whole`.
    pub fn new(text: String, [own, rest, whole]: [Interface<String>; 3], witness: Wiring) -> Self {
        Row { text, own, rest, whole, witness }
    }
}
