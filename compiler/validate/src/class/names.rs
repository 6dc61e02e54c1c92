//! The names and descriptors that a JVM will load (JVMS 4.2 and 4.3).

/// The most dimensions of an array type.
const DIMENSIONS: usize = 255;

/// The name of a field or a local, or one part of a class's name.
pub fn is_unqualified(name: &[u8]) -> bool {
    !name.is_empty() && !name.iter().any(|byte| matches!(byte, b'.' | b';' | b'[' | b'/'))
}

/// What a class constant may hold: a class in its internal form, or an array type.
pub fn is_class(name: &[u8]) -> bool {
    if name.starts_with(b"[") { is_field_descriptor(name) } else { is_qualified(name) }
}

pub fn is_field_descriptor(descriptor: &[u8]) -> bool {
    after_type(descriptor).is_some_and(<[u8]>::is_empty)
}

pub fn is_field(name: &[u8], descriptor: &[u8]) -> bool {
    is_unqualified(name) && is_field_descriptor(descriptor)
}

/// A method that is neither a constructor nor a class's initialiser.
pub fn is_plain_method(name: &[u8], descriptor: &[u8]) -> bool {
    is_unqualified(name)
        && !name.iter().any(|byte| matches!(byte, b'<' | b'>'))
        && result(descriptor).is_some_and(|it| it == b"V" || is_field_descriptor(it))
}

/// A method that code can name.
pub fn is_method(name: &[u8], descriptor: &[u8]) -> bool {
    is_plain_method(name, descriptor) || (name == b"<init>" && result(descriptor) == Some(b"V"))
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
