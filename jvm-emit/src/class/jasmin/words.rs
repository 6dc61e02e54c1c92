//! Names and numbers as words that Jasmin reads back unchanged.

use crate::instruction::escaped;
use crate::{ClassName, Condition, FieldRef, MethodRef, Op, Type};

/// Something that Jasmin has no way to write, as a noun phrase.
pub(super) struct Inexpressible(pub String);

pub(super) type Spelled = Result<String, Inexpressible>;

/// The words that Jasmin never takes for a name, even when escaped, beside the mnemonics that
/// [`is_reserved`] finds by itself.
const RESERVED: &str = "
    from method to is using default public private protected static final synchronized volatile
    transient native interface abstract strictfp annotation enum
    anewarray bipush breakpoint checkcast dconst_0 dconst_1 fconst_0 fconst_1 fconst_2 getfield
    getstatic goto goto_w iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 iconst_m1 iinc
    instanceof int2byte int2char int2short invokedynamic invokeinterface invokenonvirtual
    invokespecial invokestatic invokevirtual jsr jsr_w lconst_0 lconst_1 ldc ldc_w ldc2_w
    lookupswitch multianewarray new newarray putfield putstatic ret ret_w sipush tableswitch wide
    .catch .class .end .field .implements .interface .limit .line .method .set .source .super
    .no_super .throws .var .class_attribute .field_attribute .method_attribute .code_attribute
    .inner_class_attr .inner_class_spec_attr .synthetic .enclosing_method_attr .deprecated
    .signature_attr .runtime_visible_annotation .runtime_invisible_annotation
    .runtime_param_visible_annotation .runtime_param_invisible_annotation .annotation_attr .param
    .annotation .int_kind .byte_kind .char_kind .short_kind .bool_kind .str_kind .long_kind
    .doub_kind .float_kind .enum_kind .ann_kind .arr_kind .cls_kind .arr_elem .annot_elem .elem
    .annotation_default";

fn is_reserved(text: &str) -> bool {
    let numbered = text
        .strip_prefix(['i', 'l', 'f', 'd', 'a'])
        .and_then(|verb| verb.strip_prefix("load").or(verb.strip_prefix("store")));
    matches!(numbered, Some("" | "_0" | "_1" | "_2" | "_3"))
        || Op::ALL.iter().any(|op| op.mnemonic() == text)
        || Condition::ALL.iter().any(|condition| condition.mnemonic() == text)
        || RESERVED.split_ascii_whitespace().any(|reserved| reserved == text)
}

/// Text as one word, with an escape for whatever could end it or start a number or a comment.
fn word(text: &str) -> String {
    escaped(text, |at, it| match it {
        '0'..='9' | '.' | '-' | ';' => at > 0,
        _ => it.is_ascii_alphabetic() || "$_/[()<>".contains(it),
    })
}

/// A word that is not part of a longer one.
fn alone(what: &str, text: &str) -> Spelled {
    if is_reserved(text) {
        return Err(Inexpressible(format!("the {what} {text:?}, which is one of its own words")));
    }
    Ok(word(text))
}

fn suits_identifier(at: usize, it: char) -> bool {
    match it {
        '0'..='9' => at > 0,
        '$' | '_' => true,
        _ => it.is_ascii_alphabetic() || !(it.is_ascii() || it.is_whitespace()),
    }
}

/// Jasmin writes classes of version 46, whose names the JVM holds to Java's rules.
fn check_identifier(name: &str) -> Result<(), Inexpressible> {
    if name.char_indices().all(|(at, it)| suits_identifier(at, it)) {
        return Ok(());
    }
    Err(Inexpressible(format!("the name {name:?}, which is not a Java identifier")))
}

fn check_class(class: &ClassName) -> Result<(), Inexpressible> {
    match class.element() {
        Some(element) => check_type(element),
        None => class.as_str().split('/').try_for_each(check_identifier),
    }
}

fn check_type(ty: &Type) -> Result<(), Inexpressible> {
    if let Type::Reference(class) = ty { check_class(class) } else { Ok(()) }
}

pub(super) fn class(class: &ClassName) -> Spelled {
    check_class(class)?;
    alone("class name", class.as_str())
}

pub(super) fn descriptor(ty: &Type) -> Spelled {
    check_type(ty)?;
    Ok(word(&ty.to_string()))
}

/// What becomes of a field that is named as one of Jasmin's own words.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fields {
    Exact,
    Renamed,
}

impl Fields {
    fn name(self, field: &FieldRef) -> Spelled {
        let is_renamed = self == Fields::Renamed && is_reserved(field.name());
        check_identifier(field.name())
            .map(|()| [field.name(), if is_renamed { "$$" } else { "" }].concat())
    }
}

/// `name descriptor`, for a declaration.
pub(super) fn declared_field(field: &FieldRef, fields: Fields) -> Spelled {
    Ok(format!("{} {}", alone("field name", &fields.name(field)?)?, descriptor(field.ty())?))
}

/// `Class/name descriptor`.
pub(super) fn field(field: &FieldRef, fields: Fields) -> Spelled {
    check_class(field.class())?;
    let [class, name] = [field.class().as_str(), &fields.name(field)?].map(word);
    Ok(format!("{class}/{name} {}", descriptor(field.ty())?))
}

/// `name(parameters)result`, for a declaration.
pub(super) fn declared_method(method: &MethodRef) -> Spelled {
    if !matches!(method.name(), "<init>" | "<clinit>") {
        check_identifier(method.name())?;
    }
    method.parameters().iter().chain(method.result()).try_for_each(check_type)?;
    Ok(word(method.name()) + &word(method.descriptor()))
}

/// `Class/name(parameters)result`.
pub(super) fn method(method: &MethodRef) -> Spelled {
    check_class(method.class())?;
    Ok(format!("{}/{}", word(method.class().as_str()), declared_method(method)?))
}

/// A name that only debuggers and stack traces see, so that a near one will do.
pub(super) fn debug_name(name: &str) -> String {
    word(name) + if name.is_empty() || is_reserved(name) { "$" } else { "" }
}

pub(super) fn local_name(name: &str) -> String {
    let suitable = |(at, it)| if suits_identifier(at, it) { it } else { '_' };
    debug_name(&name.char_indices().map(suitable).collect::<String>())
}

/// A `Float` or a `Double`. Jasmin reads either as a double, and only if it has a point.
pub(super) fn floating(value: f64, kind: &str) -> String {
    if value.is_nan() {
        return format!("+{kind}NaN");
    } else if value.is_infinite() {
        return format!("{}{kind}Infinity", if value > 0.0 { '+' } else { '-' });
    }
    let text = format!("{value:?}");
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}
