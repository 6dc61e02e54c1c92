//! The JDK's classes and methods, written much as Java writes them.

use jvm_emit::{ClassName, FieldRef, MethodRef, Type};

/// The classes outside `java.lang` that go by their simple names.
const IMPORTS: &[&str] = &[
    "java/io/Console",
    "java/io/File",
    "java/io/FileDescriptor",
    "java/io/FileOutputStream",
    "java/io/IOException",
    "java/io/InputStream",
    "java/io/PrintStream",
    "java/math/BigDecimal",
    "java/math/BigInteger",
    "java/math/MathContext",
    "java/math/RoundingMode",
    "java/nio/ByteBuffer",
    "java/nio/channels/FileChannel",
    "java/nio/channels/Pipe",
    "java/nio/channels/Pipe$SinkChannel",
    "java/nio/channels/Pipe$SourceChannel",
    "java/util/Arrays",
    "java/util/Locale",
    "java/util/concurrent/CancellationException",
    "java/util/concurrent/RejectedExecutionException",
];

/// The class of what IMP's `throw` throws. The message is the value.
pub(crate) const THROWN: &str = "CancellationException";

const WELL_FORMED: &str = "the signatures in the compiler's own text are well formed";

/// A class or an array type such as `String` or `Object[]`.
pub(crate) fn class(name: &str) -> ClassName {
    if let Some(element) = name.strip_suffix("[]") {
        return ClassName::array_of(ty(element)).expect(WELL_FORMED);
    }
    let imported = IMPORTS.iter().find(|path| path.rsplit('/').next() == Some(name));
    imported
        .map_or_else(|| ClassName::new(&format!("java/lang/{name}")), |path| ClassName::new(path))
        .expect(WELL_FORMED)
}

/// Any type but `void`.
pub(crate) fn ty(name: &str) -> Type {
    match name {
        "boolean" => Type::Boolean,
        "byte" => Type::Byte,
        "char" => Type::Char,
        "double" => Type::Double,
        "int" => Type::Int,
        "long" => Type::Long,
        _ => class(name).into(),
    }
}

/// A field, such as `out` of `System`.
pub(crate) fn field(owner: &str, name: &str, type_name: &str) -> FieldRef {
    FieldRef::of(&class(owner), name, ty(type_name)).expect(WELL_FORMED)
}

/// A method of `owner`, from text such as `indexOf(String, int) int`. No result means `void`.
pub(crate) fn method_of(owner: &ClassName, signature: &str) -> MethodRef {
    let (name, rest) = signature.split_once('(').expect(WELL_FORMED);
    let (parameters, result) = rest.split_once(')').expect(WELL_FORMED);
    let parameters = parameters.split_terminator(", ").map(ty).collect();
    MethodRef::of(owner, name, parameters, result.strip_prefix(' ').map(ty)).expect(WELL_FORMED)
}

/// A method, from text such as `String.length() int`.
pub(crate) fn method(signature: &str) -> MethodRef {
    let (owner, signature) = signature.split_once('.').expect(WELL_FORMED);
    method_of(&class(owner), signature)
}
