//! The packages in which a class cannot be run.

/// The packages of the modules that JDK 17 or 25 starts with, outside `java`, one on each line.
const JDK_PACKAGES: &str = include_str!("jdk_packages.txt");

/// Whether the JVM keeps the package of `class`, a name such as `org.example.Main`, for itself.
///
/// It refuses to define a class under `java`. For a class in a package of one of its own modules, it
/// looks only in that module, and never on the class path.
pub fn is_in_reserved_package(class: &str) -> bool {
    class.rsplit_once('.').is_some_and(|(package, _)| {
        class.starts_with("java.") || JDK_PACKAGES.lines().any(|taken| taken == package)
    })
}
