//! Jasmin text. Its labels get their names here, from the positions that the witnesses led to.

mod instructions;
mod words;

use std::collections::BTreeSet;

use words::{Fields, Inexpressible, Spelled};

use super::Field;
use crate::instruction::quoted;
use crate::{Access, Attribute, Class, Constant, Error, Method, Version};

type Lines = Result<Vec<String>, Inexpressible>;

impl Class {
    /// The class as text for the Jasmin assembler (Sable's, version 2.5).
    ///
    /// Whatever [`to_bytes`](Self::to_bytes) refuses is refused here too. Jasmin writes classes of
    /// version 46 and has no quoted names, so these are errors as well:
    ///
    /// - a name that is not a Java identifier;
    /// - a class or a declared field named as a mnemonic or a keyword, such as `pop` or `from`;
    /// - a static or default method of an interface, and a direct call of one;
    /// - another [`Version`] than the default, `invokedynamic`, and constants that are method types,
    ///   method handles or dynamic;
    /// - `strictfp`, and the flags that Java has no modifier for, but for a method's
    ///   [`Access::BRIDGE`] and [`Access::SYNTHETIC`];
    /// - any [`Attribute`] but `Exceptions`, and a `ConstantValue` that is an integer or a string.
    ///
    /// Class constants and NaNs with a payload become a few instructions with the same result. The
    /// names of the source file and of locals get a `$` if they are Jasmin's own words, and a local's
    /// name has `_` for each character that no identifier may hold.
    pub fn to_jasmin(&self) -> Result<String, Error> {
        self.jasmin(Fields::Exact)
    }

    /// As [`to_jasmin`](Self::to_jasmin), but a field that is named as a mnemonic or a keyword gets
    /// `$$` after its name. Every class that uses such a field has to be written in this way too.
    pub fn to_jasmin_renaming_fields(&self) -> Result<String, Error> {
        self.jasmin(Fields::Renamed)
    }

    fn jasmin(&self, fields: Fields) -> Result<String, Error> {
        self.to_bytes()?;
        let refusal = |Inexpressible(what)| format!("Jasmin cannot express {what}");
        let mut text = self.head(fields).map_err(|what| self.broken(refusal(what)))?.join("\n");
        for method in &self.methods {
            let lines = self
                .lines(method, fields)
                .map_err(|it| Error::rule(&method.context, refusal(it)))?;
            text.extend(["\n\n", &lines.join("\n")]);
        }
        Ok(text + "\n")
    }

    fn head(&self, fields: Fields) -> Lines {
        if self.version != Version::default() {
            return Err(Inexpressible(format!("a class for {}", self.version)));
        }
        self.attributes.iter().try_for_each(|it| Err(unknown(it, "")))?;
        let source = self.source_file.iter().map(|name| words::debug_name(name));
        let mut lines: Vec<String> = source.map(|name| format!(".source {name}")).collect();
        let directive = if self.lineage.is_interface { ".interface" } else { ".class" };
        let flags = keywords(self.access.without(Access::INTERFACE | Access::SUPER))?;
        lines.push(format!("{directive} {flags}{}", words::class(self.name())?));
        lines.push(format!(".super {}", words::class(&self.lineage.superclass)?));
        for interface in &self.lineage.interfaces {
            lines.push(format!(".implements {}", words::class(interface)?));
        }
        for Field { access, reference, attributes } in &self.fields {
            let value = attributes.iter().map(|it| first_value(it, reference.name()));
            let value = value.collect::<Spelled>()?;
            let (flags, name) = (keywords(*access)?, words::declared_field(reference, fields)?);
            lines.push(format!(".field {flags}{name}{value}"));
        }
        Ok(lines)
    }

    fn lines(&self, method: &Method, fields: Fields) -> Lines {
        let signature = words::declared_method(method.reference())?;
        let access = method.access();
        let flags = keywords(access.without(Access::BRIDGE | Access::SYNTHETIC))?;
        // The two flags are one bit.
        let bridge = if access.contains(Access::BRIDGE) { "volatile " } else { "" };
        let mut lines = vec![format!(".method {flags}{bridge}{signature}")];
        lines.extend(access.contains(Access::SYNTHETIC).then(|| "  .synthetic".into()));
        for attribute in &method.attributes {
            let Attribute::Exceptions(classes) = attribute else {
                return Err(unknown(attribute, ""));
            };
            for class in classes {
                lines.push(format!("  .throws {}", words::class(class)?));
            }
        }
        if !method.instructions().is_empty() {
            if self.lineage.is_interface && method.reference().name() != "<clinit>" {
                return Err(Inexpressible("an interface's method that has code".into()));
            }
            instructions::check_size(method)?;
            lines.extend(tables(method)?);
            lines.extend(body(method, fields)?);
        }
        lines.push(".end method".into());
        Ok(lines)
    }
}

/// ` = value`, for an attribute of a field.
fn first_value(attribute: &Attribute, field: &str) -> Spelled {
    match attribute {
        Attribute::ConstantValue(Constant::Int(value)) => Ok(format!(" = {value}")),
        Attribute::ConstantValue(Constant::Long(value)) => Ok(format!(" = {value}L")),
        Attribute::ConstantValue(Constant::String(text)) => Ok(format!(" = {}", quoted(text))),
        _ => Err(unknown(attribute, &format!(" of the field {field}"))),
    }
}

fn unknown(attribute: &Attribute, of_what: &str) -> Inexpressible {
    Inexpressible(format!("the attribute {}{of_what}", attribute.name()))
}

fn keywords(access: Access) -> Spelled {
    use Access as A;
    let old = [A::PUBLIC, A::PRIVATE, A::PROTECTED, A::STATIC, A::FINAL, A::SYNCHRONIZED];
    let old = A::all(&old) | A::VOLATILE | A::TRANSIENT | A::NATIVE | A::ABSTRACT;
    match access.without(old).keywords().next() {
        Some(new) => Err(Inexpressible(format!("the flag `{new}`"))),
        None => Ok(access.keywords().flat_map(|keyword| [keyword, " "]).collect()),
    }
}

fn tables(method: &Method) -> Lines {
    let mut lines = vec![
        format!("  .limit stack {}", method.max_stack()),
        format!("  .limit locals {}", method.max_locals()),
    ];
    for handler in &method.handlers {
        let class = match &handler.class {
            None => "all".into(),
            Some(class) if class.as_str() == "all" => {
                return Err(Inexpressible("a handler for the class named `all`".into()));
            }
            Some(class) => words::class(class)?,
        };
        let (start, end, target) = (handler.range.start, handler.range.end, handler.target);
        lines.push(format!("  .catch {class} from L{start} to L{end} using L{target}"));
    }
    for (range, slot, local) in &method.names {
        let (name, descriptor) = (words::local_name(&local.name), words::descriptor(&local.ty)?);
        let (index, start, end) = (slot.index, range.start, range.end);
        lines.push(format!("  .var {index} is {name} {descriptor} from L{start} to L{end}"));
    }
    Ok(lines)
}

fn body(method: &Method, fields: Fields) -> Lines {
    let ranges = method.handlers.iter().map(|it| &it.range);
    let ends = ranges.chain(method.names.iter().map(|it| &it.0)).flat_map(|it| [it.start, it.end]);
    let labels: BTreeSet<u32> = method.frames.iter().map(|frame| frame.0).chain(ends).collect();
    let mut source_lines = method.line_table().peekable();
    let (mut lines, mut jumps) = (Vec::new(), &method.jumps[..]);
    for position in 0..=method.instructions().len() as u32 {
        if labels.contains(&position) {
            lines.push(format!("L{position}:"));
        }
        if let Some((_, line)) = source_lines.next_if(|(start, _)| *start == position) {
            lines.push(format!("  .line {line}"));
        }
        if let Some(instruction) = method.instructions().get(position as usize) {
            let own;
            (own, jumps) = jumps.split_at(jumps.partition_point(|jump| jump.from == position));
            lines.push(format!("  {}", instructions::spell(instruction, own, fields)?));
        }
    }
    Ok(lines)
}
