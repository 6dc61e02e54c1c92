//! A member as text that leaves out only what cannot matter: where its constants are in the pool,
//! which form of an instruction it uses, and the name of the program's class.

use std::io::Write;
use std::ops::Range;

use crate::Checked;
use crate::class::opcode::*;
use crate::class::{
    Body, Class, Constant, FrameLocals, FrameValue, Instruction, Member, MemberKind,
};
use crate::program::{Linked, Owned};

/// No support method's text comes near this many bytes.
const LONGEST: usize = 1 << 16;

/// A buffer for the text.
#[derive(Default)]
pub struct Disassembler(Vec<u8>);

/// Adds formatted text.
macro_rules! put {
    ($out:expr, $($text:tt)*) => {
        write!($out.0, $($text)*).expect("writing to memory cannot fail")
    };
}

/// Where the method is.
#[derive(Clone, Copy)]
struct Home<'h> {
    class: &'h Class<'h>,
    main: &'h [u8],
    is_constructor: bool,
}

impl Disassembler {
    pub fn field(&mut self, field: &Owned) -> &[u8] {
        self.head("field", &field.member);
        &self.0
    }

    pub fn method(&mut self, linked: &Linked, method: &Owned, body: &Body) -> Checked<&[u8]> {
        let (class, main) = (&linked.classes[method.class], linked.classes[0].name);
        let home = Home { class, main, is_constructor: method.member.name == b"<init>" };
        self.head("method", &method.member);
        put!(
            self,
            "\n  stack {}, locals {}, lines {}",
            body.max_stack,
            body.max_locals,
            body.lines.len()
        );
        let mut frames = body.frames.iter().peekable();
        for (position, &instruction) in (0..).zip(&body.instructions) {
            if let Some(frame) = frames.next_if(|frame| frame.position == position) {
                put!(self, "\n{position}:");
                match &frame.locals {
                    FrameLocals::Same => {}
                    FrameLocals::More(values) => {
                        self.frame_values("more locals", values, body, home)?
                    }
                    FrameLocals::All(values) => self.frame_values("locals", values, body, home)?,
                }
                self.frame_values("stack", &frame.stack, body, home)?;
            }
            self.instruction(instruction, body, home)?;
        }
        for handler in &body.handlers {
            put!(self, "\n  in {:?} at {} catch", handler.range, handler.target);
            self.constant(handler.class, home)?;
        }
        Ok(&self.0)
    }

    fn head(&mut self, kind: &str, member: &Member) {
        self.0.clear();
        put!(self, "{kind} {:#06x}", member.flags);
        self.word(member.name);
        self.word(member.descriptor);
    }

    /// Spaces, quotes and line ends are escaped. So the text can be read back in only one way: no
    /// name can pass for two words, for `'main'` or for further lines.
    fn word(&mut self, word: &[u8]) {
        self.0.push(b' ');
        if word.iter().all(|byte| matches!(byte, b'(' ..= b'[' | b'a'..=b'z' | b'$')) {
            self.0.extend_from_slice(word);
        } else {
            self.0.extend(word.escape_ascii().to_string().replace(' ', "\\x20").bytes());
        }
    }

    fn instruction(&mut self, instruction: Instruction, body: &Body, home: Home) -> Checked {
        let Instruction { opcode, operand, extra } = instruction;
        self.0.extend(b"\n  ");
        self.0.extend(if opcode == SIPUSH { "push" } else { mnemonic(opcode) }.bytes());
        match opcode {
            LOOKUPSWITCH => {
                let switch = &body.switches[operand as usize];
                put!(self, " {:?} else {}", switch.cases, switch.default);
            }
            SIPUSH | ILOAD..=ALOAD | ISTORE..=ASTORE | IINC | NEWARRAY => put!(self, " {operand}"),
            _ if instruction.jumps() => put!(self, " {operand}"),
            _ if instruction.names_constant() => self.constant(operand as u16, home)?,
            _ => {}
        }
        if extra != 0 {
            put!(self, " {extra}");
        }
        Ok(())
    }

    fn frame_values(
        &mut self,
        what: &str,
        values: &Range<usize>,
        body: &Body,
        home: Home,
    ) -> Checked {
        put!(self, " {what} [");
        for &value in &body.frame_values[values.clone()] {
            match value {
                FrameValue::Int => self.word(b"int"),
                FrameValue::Long => self.word(b"long"),
                FrameValue::Null => self.word(b"null"),
                FrameValue::Class(index) => self.constant(index, home)?,
                FrameValue::UninitialisedThis | FrameValue::Uninitialised(_) => {
                    reject!("no run-time support branches while it makes an object")
                }
            }
        }
        self.0.extend(b" ]");
        Ok(())
    }

    fn constant(&mut self, index: u16, home: Home) -> Checked {
        // A long constant that is named again and again would fill the memory.
        ensure!(self.0.len() <= LONGEST, "it is too long to be run-time support");
        match home.class.pool.constant(index)? {
            None => reject!("it names constant {index}, which is of the wrong kind"),
            Some(Constant::Int(value)) => put!(self, " int {value}"),
            Some(Constant::Long(value)) => put!(self, " long {value}"),
            Some(Constant::String(text)) => put!(self, " \"{}\"", text.escape_ascii()),
            Some(Constant::Class(name)) => self.class("class", name, home),
            Some(Constant::Member(reference)) => {
                let kind = match reference.kind {
                    MemberKind::Field => "field",
                    MemberKind::Method => "method",
                    MemberKind::InterfaceMethod => "interface",
                };
                self.class(kind, reference.owner, home);
                self.word(reference.name);
                self.word(reference.descriptor);
            }
        }
        Ok(())
    }

    fn class(&mut self, kind: &str, name: &[u8], home: Home) {
        self.word(kind.as_bytes());
        if name == home.main {
            self.0.extend(b" 'main'");
        } else if home.is_constructor && name == home.class.superclass {
            self.0.extend(b" 'super'");
        } else {
            self.word(name);
        }
    }
}
