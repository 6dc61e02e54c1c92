//! The names and descriptors that a JVM will load (JVMS 4.2 and 4.3).

/// The most dimensions of an array type.
const DIMENSIONS: usize = 255;

/// A text of the constant pool, and what it can stand for. That is worked out once, because a long
/// text may be named very often.
#[derive(Clone, Copy)]
pub struct Text<'b> {
    pub bytes: &'b [u8],
    /// A class in its internal form, or an array type.
    pub is_class: bool,
    is_field_name: bool,
    is_plain_method_name: bool,
    is_field_descriptor: bool,
    is_method_descriptor: bool,
}

impl<'b> Text<'b> {
    pub fn new(bytes: &'b [u8]) -> Self {
        let is_type = |text| after_type(text).is_some_and(<[u8]>::is_empty);
        let (is_field_name, is_field_descriptor) = (is_unqualified(bytes), is_type(bytes));
        Text {
            bytes,
            is_class: if bytes.starts_with(b"[") {
                is_field_descriptor
            } else {
                is_field_name || is_qualified(bytes)
            },
            is_field_name,
            is_plain_method_name: is_field_name && !bytes.contains(&b'<') && !bytes.contains(&b'>'),
            is_field_descriptor,
            is_method_descriptor: result(bytes).is_some_and(|it| it == b"V" || is_type(it)),
        }
    }
}

/// A field, or a local in a table for debuggers.
pub fn is_field(name: Text, descriptor: Text) -> bool {
    name.is_field_name && descriptor.is_field_descriptor
}

/// A method that is neither a constructor nor a class's initialiser.
pub fn is_plain_method(name: Text, descriptor: Text) -> bool {
    name.is_plain_method_name && descriptor.is_method_descriptor
}

/// A method that code can name.
pub fn is_method(name: Text, descriptor: Text) -> bool {
    let is_constructor = name.bytes == b"<init>" && descriptor.bytes.ends_with(b")V");
    descriptor.is_method_descriptor && (name.is_plain_method_name || is_constructor)
}

fn is_unqualified(name: &[u8]) -> bool {
    !name.is_empty() && !name.iter().any(|byte| matches!(byte, b'.' | b';' | b'[' | b'/'))
}

fn is_qualified(name: &[u8]) -> bool {
    name.split(|&byte| byte == b'/').all(is_unqualified)
}

/// What follows the parameters of a method descriptor, if those are well formed.
fn result(descriptor: &[u8]) -> Option<&[u8]> {
    let mut rest = descriptor.strip_prefix(b"(")?;
    while !rest.starts_with(b")") {
        rest = after_type(rest)?;
    }
    Some(&rest[1..])
}

/// What follows the field descriptor at the start of `text`, if there is one.
fn after_type(text: &[u8]) -> Option<&[u8]> {
    let dimensions = text.iter().take(DIMENSIONS).take_while(|&&byte| byte == b'[').count();
    match &text[dimensions..] {
        [b'B' | b'C' | b'D' | b'F' | b'I' | b'J' | b'S' | b'Z', rest @ ..] => Some(rest),
        [b'L', rest @ ..] => {
            let end = rest.iter().position(|&byte| byte == b';')?;
            is_qualified(&rest[..end]).then(|| &rest[end + 1..])
        }
        _ => None,
    }
}
