//! Jasmin text. Its labels get their names here, from the positions that the witnesses led to.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use separation::code::Jump;

use crate::instruction::{is_dense, quoted};
use crate::{Access, Class, Error, Instruction, Method};

impl Class {
    /// The class as text for the Jasmin assembler.
    pub fn to_jasmin(&self) -> Result<String, Error> {
        self.check()?;
        let mut text = String::new();
        self.write_jasmin(&mut text).expect("writing to a string cannot fail");
        Ok(text)
    }

    fn write_jasmin(&self, out: &mut String) -> fmt::Result {
        if let Some(name) = &self.source_file {
            writeln!(out, ".source {}", word(name))?;
        }
        writeln!(out, ".class {}{}", keywords(self.access), word(self.name().as_str()))?;
        writeln!(out, ".super {}", word(self.lineage.superclass.as_str()))?;
        for interface in &self.lineage.interfaces {
            writeln!(out, ".implements {}", word(interface.as_str()))?;
        }
        for (access, field) in &self.fields {
            writeln!(
                out,
                ".field {}{} {}",
                keywords(*access),
                word(field.name()),
                word(field.descriptor())
            )?;
        }
        self.methods.iter().try_for_each(|method| write_method(out, method))
    }
}

fn keywords(access: Access) -> String {
    access.keywords().flat_map(|keyword| [keyword, " "]).collect()
}

/// Text as one word, with an escape for whatever could end it.
fn word(text: &str) -> String {
    let is_plain = |it: &char| it.is_ascii_alphanumeric() || "$_/.[;()<>-".contains(*it);
    let escape = |unit: u16| {
        char::from_u32(unit.into())
            .filter(is_plain)
            .map_or_else(|| format!("\\u{unit:04x}"), String::from)
    };
    text.encode_utf16().map(escape).collect()
}

fn write_method(out: &mut String, method: &Method) -> fmt::Result {
    let reference = method.reference();
    writeln!(
        out,
        "\n.method {}{}{}",
        keywords(method.access()),
        word(reference.name()),
        word(reference.descriptor())
    )?;
    if !method.instructions.is_empty() {
        writeln!(
            out,
            "  .limit stack {}\n  .limit locals {}",
            method.max_stack(),
            method.max_locals()
        )?;
    }
    let mut labels: BTreeSet<u32> = method.frames.iter().map(|(position, _)| *position).collect();
    for handler in &method.handlers {
        let class = handler.class.as_ref().map_or("all".into(), |class| word(class.as_str()));
        writeln!(
            out,
            "  .catch {class} from L{} to L{} using L{}",
            handler.range.start, handler.range.end, handler.target
        )?;
        labels.extend([handler.range.start, handler.range.end]);
    }
    for (range, slot, local) in &method.names {
        let (name, descriptor) = (word(&local.name), word(&local.descriptor));
        // The `$` keeps a name such as `pop` from being read as a mnemonic.
        writeln!(
            out,
            "  .var {} is {name}$ {descriptor} from L{} to L{}",
            slot.index, range.start, range.end
        )?;
        labels.extend([range.start, range.end]);
    }
    let mut lines = method.lines.iter().filter(|(_, line)| *line <= u16::MAX.into()).peekable();
    let mut jumps = &method.jumps[..];
    for position in 0..=method.instructions.len() as u32 {
        if labels.contains(&position) {
            writeln!(out, "L{position}:")?;
        }
        if let Some((_, line)) = lines.next_if(|(start, _)| *start == position) {
            writeln!(out, "  .line {line}")?;
        }
        if let Some(instruction) = method.instructions.get(position as usize) {
            let own;
            (own, jumps) =
                jumps.split_at(jumps.iter().take_while(|jump| jump.from == position).count());
            write_instruction(out, instruction, own)?;
        }
    }
    writeln!(out, ".end method")
}

fn write_instruction(out: &mut String, instruction: &Instruction, jumps: &[Jump]) -> fmt::Result {
    match (instruction, jumps) {
        (Instruction::String(text), _) => writeln!(out, "  ldc {}", quoted(text)),
        (Instruction::Switch(keys), [default, cases @ ..]) => {
            if let (true, Some(&low), Some(&high)) = (is_dense(keys), keys.first(), keys.last()) {
                writeln!(out, "  tableswitch {low} {high}")?;
                for key in low..=high {
                    writeln!(
                        out,
                        "    L{}",
                        keys.binary_search(&key).map_or(default, |case| &cases[case]).to
                    )?;
                }
            } else {
                writeln!(out, "  lookupswitch")?;
                keys.iter()
                    .zip(cases)
                    .try_for_each(|(key, case)| writeln!(out, "    {key} : L{}", case.to))?;
            }
            writeln!(out, "    default : L{}", default.to)
        }
        (_, [jump]) => writeln!(out, "  {instruction} L{}", jump.to),
        _ => writeln!(
            out,
            "  {}",
            instruction.to_string().split(' ').map(word).collect::<Vec<_>>().join(" ")
        ),
    }
}
