//! Lines past 65,535, which the tables of a class hold under stand-in numbers.

use std::borrow::Cow;

use impc_core::Line;
use rustc_hash::FxHashMap;

use super::Checked;

/// For each method that has any, the line of each stand-in.
pub struct FarLines(FxHashMap<Vec<u8>, FxHashMap<u32, Line>>);

impl FarLines {
    /// Reads the text of `$lines`, such as `;f 4464=70000;g 1=65537 2=65538;`. Nothing may be listed
    /// twice or spelt unusually, so that the support code's search finds just what is read here.
    pub fn read(text: &[u8]) -> Checked<Self> {
        let Some(methods) = Self::parse(text) else {
            reject!("the table in `$lines` is malformed")
        };
        Ok(methods)
    }

    fn parse(text: &[u8]) -> Option<Self> {
        let mut methods = FxHashMap::default();
        for entry in text.strip_prefix(b";")?.split_inclusive(|&byte| byte == b';') {
            let mut words = entry.strip_suffix(b";")?.split(|&byte| byte == b' ');
            let (name, mut lines) = (words.next()?, FxHashMap::default());
            for pair in words {
                let (stand_in, line) = str::from_utf8(pair).ok()?.split_once('=')?;
                lines.insert(number(stand_in)?, number(line)?).is_none().then_some(())?;
            }
            methods.insert(name.to_vec(), lines).is_none().then_some(())?;
        }
        Some(FarLines(methods))
    }

    /// Whether the numbers in the line table of a method mean the same by both tables.
    pub fn agree_on(&self, other: &Self, method: &[u8]) -> bool {
        self.0.get(method) == other.0.get(method)
    }

    /// What the numbers in the line table of a method mean.
    pub fn of<'k>(&self, method: impl FnOnce() -> Cow<'k, [u8]>) -> impl Fn(u16) -> Line {
        let lines = if self.0.is_empty() { None } else { self.0.get(&*method()) };
        move |number| {
            lines.and_then(|lines| lines.get(&number.into())).map_or(number.into(), |&line| line)
        }
    }
}

fn number(digits: &str) -> Option<u32> {
    digits
        .parse::<i32>()
        .ok()
        .filter(|_| digits.starts_with(|first| matches!(first, '1'..='9')))
        .map(i32::cast_unsigned)
}
