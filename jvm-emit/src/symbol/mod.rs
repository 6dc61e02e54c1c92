//! Types, and references to classes and their members. Each is checked when it is made, and is
//! cheap to clone and to share between threads.

mod constant;
mod member;
mod types;

pub use constant::{Bootstrap, CallSite, Constant, DynamicConstant, MethodHandle, MethodType};
pub(crate) use constant::{Handled, MOST_NESTING};
pub use member::{FieldRef, MethodRef};
pub use types::{ClassName, Type};

use crate::{Error, Limit};

/// Whether `text` fits in one constant, once it is in modified UTF-8.
pub(crate) fn fits(text: &str) -> bool {
    const LIMIT: usize = u16::MAX as usize;
    text.len() <= LIMIT / 2 || cesu8::to_java_cesu8(text).len() <= LIMIT
}

fn check_length(what: &str, text: &str) -> Result<(), Error> {
    let start = || text.chars().take(20).collect::<String>();
    if fits(text) {
        Ok(())
    } else {
        Err(Limit::Text.passed_by(format!("the {what} that starts {:?}", start())))
    }
}

/// Checks an unqualified name (JVMS 4.2.2).
pub(crate) fn check_name(what: &'static str, name: &str) -> Result<(), Error> {
    check_length(what, name)?;
    if name.is_empty() || name.contains(['.', ';', '[', '/']) {
        return Err(Error::malformed(what, name));
    }
    Ok(())
}
