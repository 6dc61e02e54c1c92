//! Source lines past 65,535, which a `LineNumberTable` cannot hold.

use std::fmt::Write;

use jvm_emit::{ClassName, Method};
use rustc_hash::{FxHashMap, FxHashSet};

const LAST_NEAR_LINE: u32 = u16::MAX as u32;

/// Gives each far line a stand-in, and returns the entries of `$lines` that map them back.
///
/// A stack trace does not tell overloads apart, so those share an entry. The name of a method that
/// is not in the program's `own` class comes after that of its class.
pub(super) fn far_lines<'m>(
    own: &ClassName,
    methods: impl Iterator<Item = &'m mut Method>,
) -> String {
    let methods = Vec::from_iter(methods);
    let is_far = |method: &Method| method.lines().iter().any(|(_, line)| *line > LAST_NEAR_LINE);
    if !methods.iter().any(|it| is_far(it)) {
        return String::new();
    }
    let (mut groups, mut numbers) = (Vec::<(String, Vec<_>)>::new(), FxHashMap::default());
    for method in methods {
        let key = match (method.reference().class(), method.reference().name()) {
            (class, name) if class == own => name.into(),
            (class, name) => format!("{}.{name}", class.as_str().replace('/', ".")),
        };
        let number = *numbers.entry(key).or_insert_with_key(|key: &String| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[number].1.push(method);
    }
    let far = groups.into_iter().filter(|(_, overloads)| overloads.iter().any(|it| is_far(it)));
    far.map(|(key, overloads)| format!(";{key}{}", renumber(overloads))).collect()
}

/// Gives ` STANDIN=LINE` for each far line.
fn renumber(overloads: Vec<&mut Method>) -> String {
    let taken: FxHashSet<u32> =
        overloads.iter().flat_map(|it| it.lines()).map(|(_, line)| *line).collect();
    let mut free = (1..=LAST_NEAR_LINE).filter(|line| !taken.contains(line));
    let (mut stand_ins, mut table) = (FxHashMap::default(), String::new());
    for method in overloads {
        method.renumber_lines(|line| match line {
            ..=LAST_NEAR_LINE => line,
            // Only overloads together can run out. The class writer then refuses the line.
            _ => *stand_ins.entry(line).or_insert_with(|| {
                let Some(stand_in) = free.next() else { return line };
                write!(table, " {stand_in}={line}").expect("writing to a string cannot fail");
                stand_in
            }),
        });
    }
    table
}
