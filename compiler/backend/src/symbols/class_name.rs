//! The name of a program's class.

use std::path::Path;

/// A Java class name from a file's stem: `prime-sieve.imp` gives `PrimeSieve`.
pub fn derived(file_name: &str) -> String {
    let stem = Path::new(file_name).file_stem().unwrap_or_default().to_string_lossy();
    let mut name = String::new();
    for word in stem.split(|it: char| !unicode_ident::is_xid_continue(it) || it == '_') {
        let mut letters = word.chars();
        name.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    match name.chars().next() {
        Some(first) if unicode_ident::is_xid_start(first) => name,
        _ => format!("Main{name}"),
    }
}

/// Checks a name such as `Primes` or `org.example.Primes`, and gives its internal form.
pub fn internal(name: &str) -> Result<String, String> {
    let is_identifier = |part: &str| {
        part.starts_with(|it| unicode_ident::is_xid_start(it) || it == '_')
            && part.chars().all(unicode_ident::is_xid_continue)
    };
    if !name.split('.').all(is_identifier) {
        Err(format!(
            "{name:?} is not a class name: it takes letters, digits and `_`, with `.` after each package"
        ))
    } else {
        Ok(name.replace('.', "/"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_file_name_gives_a_class_name() {
        for (file, class) in [
            ("prime-sieve.imp", "PrimeSieve"),
            ("my first_program.v2.imp", "MyFirstProgramV2"),
            ("99 bottles.imp", "Main99Bottles"),
            ("été.imp", "Été"),
            ("$$.imp", "Main"),
            ("<stdin>", "Stdin"),
        ] {
            assert_eq!(derived(file), class);
            assert_eq!(internal(class).as_deref(), Ok(class));
        }
    }

    #[test]
    fn a_class_name_cannot_leave_the_output_folder() {
        assert_eq!(internal("org.example.A").as_deref(), Ok("org/example/A"));
        for name in ["", "../A", "/A", "a..b", "A$1", "1A", "a b"] {
            assert!(internal(name).is_err(), "{name}");
        }
    }
}
