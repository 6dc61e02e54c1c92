//! The few facts about the JDK that are used without a hierarchy.

use crate::ClassName;

/// The supertypes that all arrays have, beside `Object`.
pub(super) const OF_ARRAYS: [&str; 2] = ["java/lang/Cloneable", "java/io/Serializable"];

/// The [roots](is_root) that have no subclasses.
pub(super) const FINAL_ROOTS: [&str; 2] = ["java/lang/String", "java/lang/Class"];

/// Whether it is one of the classes that instructions themselves name, and extends only `Object`.
pub(super) fn is_root(class: &ClassName) -> bool {
    class.is_object()
        || class.as_str() == "java/lang/Throwable"
        || FINAL_ROOTS.contains(&class.as_str())
}

/// No class of these packages, or of those within them, has a public `finalize`.
const CORE_PACKAGES: [&str; 7] =
    ["java/io/", "java/lang/", "java/math/", "java/net/", "java/nio/", "java/time/", "java/util/"];

/// The public classes of those packages whose `clone` is public.
const CLONEABLE: &str = "HttpCookie ArrayDeque ArrayList BitSet Calendar Date EnumMap EnumSet \
    GregorianCalendar HashMap HashSet Hashtable IdentityHashMap LinkedHashMap LinkedHashSet \
    LinkedList Locale Properties SimpleTimeZone Stack TimeZone TreeMap TreeSet Vector \
    ConcurrentSkipListMap ConcurrentSkipListSet CopyOnWriteArrayList Attributes JarEntry Manifest \
    ZipEntry";

/// Whether a method is certainly one of `Object`'s two protected ones, or a protected override.
pub(super) fn is_protected(class: &ClassName, name: &str, descriptor: &str) -> bool {
    let is_core = || CORE_PACKAGES.iter().any(|package| class.as_str().starts_with(package));
    let is_cloneable =
        || CLONEABLE.split(' ').any(|it| class.as_str().rsplit('/').next() == Some(it));
    match (name, descriptor) {
        ("clone", "()Ljava/lang/Object;") => is_core() && !is_cloneable(),
        ("finalize", "()V") => is_core(),
        _ => false,
    }
}
