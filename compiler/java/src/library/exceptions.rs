//! Checked exceptions. Nothing in the subset throws or catches one, but javac still holds each call to
//! the `throws` of its caller.

/// A set of checked exceptions, which has the subclasses of each of its members.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Thrown(u16);

/// Each comes just before its subclasses, and says how many those are.
const CHECKED: [(&str, u32); 11] = [
    ("Throwable", 10),
    ("Exception", 9),
    ("java.io.IOException", 0),
    ("CloneNotSupportedException", 0),
    ("InterruptedException", 0),
    ("ReflectiveOperationException", 5),
    ("ClassNotFoundException", 0),
    ("IllegalAccessException", 0),
    ("InstantiationException", 0),
    ("NoSuchFieldException", 0),
    ("NoSuchMethodException", 0),
];

const UNCHECKED: &str = "\
    AbstractMethodError ArithmeticException ArrayIndexOutOfBoundsException ArrayStoreException \
    AssertionError BootstrapMethodError ClassCastException ClassCircularityError \
    ClassFormatError EnumConstantNotPresentException Error ExceptionInInitializerError \
    IllegalAccessError IllegalArgumentException IllegalCallerException \
    IllegalMonitorStateException IllegalStateException IllegalThreadStateException \
    IncompatibleClassChangeError IndexOutOfBoundsException InstantiationError InternalError \
    LayerInstantiationException LinkageError NegativeArraySizeException NoClassDefFoundError \
    NoSuchFieldError NoSuchMethodError NullPointerException NumberFormatException \
    OutOfMemoryError RuntimeException SecurityException StackOverflowError \
    StringIndexOutOfBoundsException ThreadDeath TypeNotPresentException UnknownError \
    UnsatisfiedLinkError UnsupportedClassVersionError UnsupportedOperationException VerifyError \
    VirtualMachineError";

impl Thrown {
    pub const NOTHING: Thrown = Thrown(0);
    pub const IO: Thrown = Thrown::nth(2);
    pub const CLONE_NOT_SUPPORTED: Thrown = Thrown::nth(3);

    const fn nth(index: usize) -> Thrown {
        Thrown(((2 << CHECKED[index].1) - 1) << index)
    }

    /// What `throws name` allows, if `java.lang` has that exception.
    pub fn in_java_lang(name: &str) -> Option<Thrown> {
        let checked = CHECKED.iter().position(|it| it.0 == name).map(Thrown::nth);
        checked.or_else(|| UNCHECKED.split(' ').any(|it| it == name).then_some(Thrown::NOTHING))
    }

    pub fn with(self, other: Thrown) -> Thrown {
        Thrown(self.0 | other.0)
    }

    /// The name of one of these that is not `allowed`, if there is one.
    #[inline]
    pub fn beyond(self, allowed: Thrown) -> Option<&'static str> {
        CHECKED.get((self.0 & !allowed.0).trailing_zeros() as usize).map(|it| it.0)
    }
}
