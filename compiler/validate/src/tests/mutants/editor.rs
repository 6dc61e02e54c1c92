//! A class that can be changed in any way, legal or not, and written again with its certificate.

use std::collections::BTreeMap;

use separation::code::{Draft, Instruction as Bindable, Jump, Link};

use crate::certificate::{Certificate, Cut, MethodHints, Point};
use crate::class::opcode::*;
use crate::class::{Body, Class, FrameLocals, FrameValue, Instruction, Member, STATIC};
use crate::tests::Built;

pub const UTF8: u8 = 1;
pub const LONG: u8 = 5;
pub const CLASS: u8 = 7;
pub const STRING: u8 = 8;
pub const FIELD: u8 = 9;
pub const METHOD: u8 = 10;
pub const INTERFACE_METHOD: u8 = 11;
pub const NAME_AND_TYPE: u8 = 12;

/// A build of one class.
#[derive(Clone)]
pub struct Editor {
    /// A tag and what follows it. Text is without its length. The tag of a gap is zero.
    pub pool: Vec<(u8, Vec<u8>)>,
    /// From the access flags to the last interface.
    middle: Vec<u8>,
    fields: Vec<u8>,
    pub methods: Vec<Method>,
    /// The attributes of the class.
    end: Vec<u8>,
    /// Its cuts and witnesses are worked out again from the methods.
    pub certificate: Certificate,
}

/// Jumps and tables name an instruction by its label, so instructions can come and go.
#[derive(Clone, Default)]
pub struct Method {
    pub flags: u16,
    pub name: u16,
    pub descriptor: u16,
    pub max_stack: u16,
    pub max_locals: u16,
    pub code: Vec<Labelled>,
    /// The labels of the start, the end and the target, and then the class.
    pub handlers: Vec<([u32; 3], u16)>,
    /// The default and the cases of each switch.
    switches: Vec<(u32, Vec<(i32, u32)>)>,
    /// Further attributes of the code: a name, and a table.
    pub tables: Vec<(u16, Vec<Vec<u8>>)>,
}

/// An instruction, and all that is said about its position.
#[derive(Clone)]
pub struct Labelled {
    label: Option<u32>,
    pub instruction: Instruction,
    /// The kind of an extended frame, and what follows its offset.
    pub frame: Option<(u8, Vec<u8>)>,
    pub line: Option<u16>,
    cut: Option<(Point, u32)>,
}

/// The label of the end of the code.
const END: u32 = u32::MAX;

pub fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

pub fn instruction(opcode: u8, operand: impl Into<i32>) -> Instruction {
    Instruction { opcode, operand: operand.into(), extra: 0 }
}

fn take<'b>(bytes: &mut &'b [u8], length: usize) -> &'b [u8] {
    bytes.split_off(..length).unwrap()
}

fn number(bytes: &mut &[u8], length: usize) -> usize {
    take(bytes, length).iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

/// The hints of a method, if it belongs to a function.
fn hints_of<'c>(certificate: &'c mut Certificate, method: &Member) -> Option<&'c mut MethodHints> {
    let key = (method.name, method.descriptor);
    let is_launcher = matches!(key, (b"main", b"([Ljava/lang/String;)V") | (b"run", b"()V"));
    let mut all = certificate.functions.iter_mut().flat_map(|function| &mut function.methods);
    all.find(|hints| !is_launcher && hints.name.as_bytes() == method.name)
}

impl Editor {
    pub fn open(built: &Built) -> Self {
        let (class, mut bytes) = (Class::read(&built.classes[0]).unwrap(), &built.classes[0][8..]);
        let (bytes, mut certificate) = (&mut bytes, built.certificate.clone());
        let (count, mut pool) = (number(bytes, 2), vec![(0, Vec::new())]);
        while pool.len() < count {
            let tag = take(bytes, 1)[0];
            let length = match tag {
                UTF8 => number(bytes, 2),
                CLASS | STRING => 2,
                LONG => 8,
                _ => 4,
            };
            pool.push((tag, take(bytes, length).to_vec()));
            pool.extend((tag == LONG).then(|| (0, Vec::new())));
        }
        let middle = take(bytes, 8 + 2 * class.interfaces.len()).to_vec();
        let fields = take(bytes, 2 + 8 * class.fields.len())[2..].to_vec();
        let methods = (0..number(bytes, 2)).map(|nth| {
            let [flags, name, descriptor, _, _] = [(); 5].map(|()| number(bytes, 2) as u16);
            let length = number(bytes, 4);
            take(bytes, length);
            let mut body = Body::default();
            body.read(&class.methods[nth], &class.pool).unwrap();
            let hints = hints_of(&mut certificate, &class.methods[nth]);
            let cuts = hints.map_or(&[][..], |it| &it.cuts);
            Method { flags, name, descriptor, ..Method::from_body(&body, cuts) }
        });
        let methods = methods.collect();
        Editor { pool, middle, fields, methods, end: bytes.to_vec(), certificate }
    }

    pub fn text(&self, index: u16) -> &[u8] {
        &self.pool[usize::from(index)].1
    }

    /// The index of an entry, which is added if it is new.
    pub fn constant(&mut self, tag: u8, content: &[u8]) -> u16 {
        let entry = (tag, content.to_vec());
        self.pool.iter().position(|it| *it == entry).unwrap_or_else(|| {
            self.pool.push(entry);
            self.pool.len() - 1
        }) as u16
    }

    pub fn add_static_field(&mut self, name: &str, descriptor: &str) {
        let [name, descriptor] = [name, descriptor].map(|it| self.constant(UTF8, it.as_bytes()));
        self.fields.extend(words(&[STATIC, name, descriptor, 0]));
    }

    /// The constant by which code calls a method of the class.
    pub fn reference(&mut self, method: usize) -> u16 {
        let Method { name, descriptor, .. } = self.methods[method];
        let pair = self.constant(NAME_AND_TYPE, &words(&[name, descriptor]));
        self.constant(METHOD, &[&self.middle[2..4], &words(&[pair])].concat())
    }

    pub fn close(mut self) -> Built {
        let names = ["Code", "StackMapTable", "LineNumberTable"];
        let names = names.map(|name| self.constant(UTF8, name.as_bytes()));
        let mut class = words(&[0xCAFE, 0xBABE, 0, 52, self.pool.len() as u16]);
        for (tag, content) in self.pool.iter().filter(|entry| entry.0 != 0) {
            class.push(*tag);
            class.extend(words((*tag == UTF8).then_some(content.len() as u16).as_slice()));
            class.extend(content);
        }
        class.extend([self.middle, words(&[self.fields.len() as u16 / 8]), self.fields].concat());
        class.extend(words(&[self.methods.len() as u16]));
        class.extend(self.methods.iter().flat_map(|method| method.to_bytes(names)));
        class.extend(self.end);

        if let Ok(read) = Class::read(&class) {
            for (method, member) in self.methods.iter().zip(&read.methods) {
                let mut body = Body::default();
                if let Some(hints) = hints_of(&mut self.certificate, member)
                    && body.read(member, &read.pool).is_ok()
                {
                    let cut = |(at, it): (u32, &Labelled)| {
                        it.cut.map(|(point, site)| Cut(at, point, site))
                    };
                    hints.cuts = (0..).zip(&method.code).filter_map(cut).collect();
                    hints.witnesses = witnesses(&body);
                }
            }
        }
        Built {
            names: vec!["Test.class".into()],
            classes: vec![class],
            certificate: self.certificate,
        }
    }
}

impl Method {
    fn from_body(body: &Body, cuts: &[Cut]) -> Self {
        let mut code = Vec::from_iter(body.instructions.iter().copied().map(Labelled::from));
        (0..).zip(&mut code).for_each(|(label, it)| it.label = Some(label));
        for frame in &body.frames {
            let values = |range: &std::ops::Range<usize>| {
                let each = body.frame_values[range.clone()].iter().flat_map(|value| match *value {
                    FrameValue::Int => vec![1],
                    FrameValue::Long => vec![4],
                    FrameValue::Null => vec![5],
                    FrameValue::Class(index) => [vec![7], words(&[index])].concat(),
                    FrameValue::UninitialisedThis | FrameValue::Uninitialised(_) => {
                        unreachable!("the editor is for programs without objects")
                    }
                });
                [words(&[range.len() as u16]), each.collect()]
            };
            let [count, stack] = values(&frame.stack);
            code[frame.position as usize].frame = Some(match &frame.locals {
                FrameLocals::Same => (if stack.is_empty() { 251 } else { 247 }, stack),
                FrameLocals::More(more) => (251 + more.len() as u8, values(more)[1].clone()),
                FrameLocals::All(all) => (255, [values(all).concat(), count, stack].concat()),
            });
        }
        body.lines.iter().for_each(|&(at, line)| code[at as usize].line = Some(line));
        cuts.iter().for_each(|&Cut(at, point, site)| code[at as usize].cut = Some((point, site)));
        let end = |at: u32| if at as usize == code.len() { END } else { at };
        let handlers = body
            .handlers
            .iter()
            .map(|it| ([it.range.start, end(it.range.end), it.target], it.class));
        Method {
            max_stack: body.max_stack,
            max_locals: body.max_locals,
            handlers: handlers.collect(),
            switches: body.switches.iter().map(|it| (it.default, it.cases.clone())).collect(),
            code,
            ..Method::default()
        }
    }

    /// Replaces the instruction at `position`. Whatever led to it leads to the first of `new`.
    pub fn replace(&mut self, position: usize, new: &[Instruction]) {
        self.code[position].instruction = new[0];
        self.code.splice(position + 1..position + 1, new[1..].iter().copied().map(Labelled::from));
    }

    /// The bytes of the code and the offset of each instruction, if labels are at `places`.
    fn encode(&self, places: &BTreeMap<u32, u16>) -> (Vec<u8>, Vec<u16>) {
        let (mut bytes, mut offsets) = (Vec::new(), Vec::new());
        for &Labelled { instruction: it @ Instruction { opcode, operand, extra }, .. } in &self.code
        {
            let here = bytes.len();
            let distance =
                |label: u32| places.get(&label).map_or(0, |&to| i32::from(to) - here as i32);
            offsets.push(here as u16);
            let [high, low] = (operand as u16).to_be_bytes();
            bytes.extend(match opcode {
                ILOAD..=ALOAD | ISTORE..=ASTORE => vec![WIDE, opcode, high, low],
                IINC => [&[WIDE, opcode, high, low][..], &extra.to_be_bytes()].concat(),
                LDC => vec![LDC_W, high, low],
                NEWARRAY => vec![opcode, low],
                MULTIANEWARRAY => vec![opcode, high, low, extra as u8],
                INVOKEINTERFACE => vec![opcode, high, low, extra as u8, 0],
                LOOKUPSWITCH => {
                    let (default, cases) = &self.switches[operand as usize];
                    let cases = cases
                        .iter()
                        .flat_map(|&(key, label)| [key, distance(label)])
                        .collect::<Vec<_>>();
                    let numbers =
                        [distance(*default), cases.len() as i32 / 2].into_iter().chain(cases);
                    [
                        vec![opcode],
                        vec![0; 3 - here % 4],
                        numbers.flat_map(i32::to_be_bytes).collect(),
                    ]
                    .concat()
                }
                _ if it.jumps() => {
                    [vec![opcode], words(&[distance(operand as u32) as u16])].concat()
                }
                _ if opcode == SIPUSH || it.names_constant() => vec![opcode, high, low],
                _ => vec![opcode],
            });
        }
        (bytes, offsets)
    }

    fn to_bytes(&self, [code_name, frames_name, lines_name]: [u16; 3]) -> Vec<u8> {
        let sized =
            |content: Vec<u8>| [(content.len() as u32).to_be_bytes().to_vec(), content].concat();
        let table =
            |entries: Vec<Vec<u8>>| [words(&[entries.len() as u16]), entries.concat()].concat();
        let (draft, offsets) = self.encode(&BTreeMap::new());
        let placed = || self.code.iter().zip(offsets.iter().copied());
        let labels = placed().filter_map(|(it, offset)| Some((it.label?, offset)));
        let places: BTreeMap<_, _> = labels.chain([(END, draft.len() as u16)]).collect();

        let mut next = 0;
        let frames = placed().filter_map(|(it, offset)| {
            let (kind, rest) = it.frame.clone()?;
            let delta = offset - std::mem::replace(&mut next, offset + 1);
            Some([vec![kind], words(&[delta]), rest].concat())
        });
        let lines = placed().filter_map(|(it, offset)| Some(words(&[offset, it.line?])));
        let mut tables = vec![(frames_name, frames.collect()), (lines_name, lines.collect())];
        tables.extend(self.tables.clone());
        let tables =
            tables.into_iter().map(|(name, it)| [words(&[name]), sized(table(it))].concat());
        let handlers = self.handlers.iter().map(|(labels, class)| {
            [words(&labels.map(|label| places[&label])), words(&[*class])].concat()
        });
        let code = [
            words(&[self.max_stack, self.max_locals]),
            sized(self.encode(&places).0),
            table(handlers.collect()),
            table(tables.collect()),
        ];
        [words(&[self.flags, self.name, self.descriptor, 1, code_name]), sized(code.concat())]
            .concat()
    }
}

impl From<Instruction> for Labelled {
    fn from(instruction: Instruction) -> Self {
        Labelled { label: None, instruction, frame: None, line: None, cut: None }
    }
}

/// Stands for any instruction.
#[derive(PartialEq)]
enum Any {
    Nop,
    Other,
}

impl Bindable for Any {
    fn nop() -> Self {
        Any::Nop
    }

    fn is_nop(&self) -> bool {
        *self == Any::Nop
    }
}

/// Witnesses that lead where the code jumps.
pub fn witnesses(body: &Body) -> Vec<Link> {
    let mut draft = Draft::with_capacity(body.instructions.len());
    let mut labels = BTreeMap::new();
    for &Jump { to, .. } in &body.jumps {
        labels.entry(to).or_insert_with(|| draft.fresh(Some(())));
    }
    for position in 0..=body.instructions.len() as u32 {
        labels.get(&position).into_iter().for_each(|&label| draft.tell_bound(Any::Nop, label));
        let references = body.jumps.iter().filter(|jump| jump.from == position);
        draft.tell(Any::Other, &references.map(|jump| labels[&jump.to]).collect::<Vec<_>>());
    }
    draft.finish().unwrap().remove_nops().links().to_vec()
}
