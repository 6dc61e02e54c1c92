//! The names of the rest of Java 17's library, which tell what is not supported from what is unknown.

use super::{Owner, Thrown};

/// The public classes of `java.lang`, but for its exceptions.
const CLASSES: &str = "\
    Appendable AutoCloseable Boolean Byte CharSequence Character Class ClassLoader ClassValue \
    Cloneable Comparable Compiler Deprecated Double Enum Float FunctionalInterface \
    InheritableThreadLocal Integer Iterable Long Math Module ModuleLayer Number Object Override \
    Package Process ProcessBuilder ProcessHandle Readable Record Runnable Runtime \
    RuntimePermission SafeVarargs SecurityManager Short StackTraceElement StackWalker StrictMath \
    String StringBuffer StringBuilder SuppressWarnings System Thread ThreadGroup ThreadLocal \
    Void";

const STRING: &str = "\
    CASE_INSENSITIVE_ORDER charAt chars codePointAt codePointBefore codePointCount codePoints \
    compareTo compareToIgnoreCase concat contains contentEquals copyValueOf describeConstable \
    endsWith equalsIgnoreCase format formatted getBytes getChars indent indexOf intern isBlank \
    isEmpty join lastIndexOf lines matches offsetByCodePoints regionMatches repeat replace \
    replaceAll replaceFirst resolveConstantDesc split startsWith strip stripIndent stripLeading \
    stripTrailing subSequence substring toCharArray toLowerCase toUpperCase transform \
    translateEscapes trim valueOf";

const MATH: &str = "\
    E IEEEremainder PI absExact acos addExact asin atan atan2 cbrt ceil copySign cos cosh \
    decrementExact exp expm1 floor floorDiv floorMod fma getExponent hypot incrementExact log \
    log10 log1p multiplyExact multiplyFull multiplyHigh negateExact nextAfter nextDown nextUp \
    pow random rint round scalb signum sin sinh sqrt subtractExact tan tanh toDegrees toIntExact \
    toRadians ulp";

const INTEGER: &str = "\
    BYTES MAX_VALUE MIN_VALUE SIZE TYPE bitCount compare compareUnsigned decode divideUnsigned \
    getInteger hashCode highestOneBit lowestOneBit max min numberOfLeadingZeros \
    numberOfTrailingZeros parseUnsignedInt remainderUnsigned reverse reverseBytes rotateLeft \
    rotateRight signum sum toBinaryString toHexString toOctalString toString toUnsignedLong \
    toUnsignedString valueOf";

const SYSTEM: &str = "\
    arraycopy clearProperty console currentTimeMillis err gc getLogger getProperties getProperty \
    getSecurityManager getenv identityHashCode inheritedChannel lineSeparator load loadLibrary \
    mapLibraryName nanoTime runFinalization setErr setIn setOut setProperties setProperty \
    setSecurityManager";

const OUT: &str = "\
    append checkError close equals format getClass hashCode nullOutputStream printf toString \
    writeBytes";

const IN: &str = "\
    available close equals getClass hashCode mark markSupported nullInputStream readAllBytes \
    readNBytes reset skip skipNBytes toString transferTo";

/// Whether `java.lang` has this class.
pub(crate) fn is_class(name: &str) -> bool {
    CLASSES.split(' ').any(|it| it == name) || Thrown::in_java_lang(name).is_some()
}

/// Whether `owner` has a field or a method with this name, outside the subset.
pub(crate) fn has_member(owner: Owner, name: &str) -> bool {
    let members = match owner {
        Owner::Object => return false,
        Owner::Text | Owner::String => STRING,
        Owner::Integer => INTEGER,
        Owner::Math => MATH,
        Owner::System => SYSTEM,
        Owner::Out => OUT,
        Owner::In => IN,
    };
    members.split(' ').any(|it| it == name)
}
