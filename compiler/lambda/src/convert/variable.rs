//! Where each variable is, and how a closure gets at those of the functions around it.
//!
//! A closure copies what it uses into fields of its own. Were that all, `n` nested functions that use
//! `n` variables would need `n²` fields. So a variable that is too *far* out, or one too many, is copied
//! only once, to an array in the outermost closure that sees it, and inner closures link to that one.

use impc_core::{ClassId, FieldId, Type};
use rustc_hash::FxHashMap;

use super::Converter;
use super::closure::{Known, erased};
use super::code::{Code, Slot};
use super::helpers::Helper;
use super::operand::{Object, Operand, VALUE, object};
use super::runtime::Fixed;
use crate::check::Shape;
use crate::syntax::{Binder, Term, TermKind};

/// How many functions a variable may be copied through.
const MOST_COPIES: usize = 8;
/// How many variables a closure may have fields for.
const MOST_FIELDS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Home<'a> {
    /// The position of its function among the frames.
    pub frame: usize,
    pub place: Place<'a>,
    /// The function that is its value, if that is plain to see.
    pub known: Option<Known<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Global(Slot<'a>),
    Local(Slot<'a>, Shape),
    /// It is the payload of the variant in this local.
    Payload(Slot<'a>),
    /// It is the variable of a `fix`, and so the closure that its function was called with.
    Itself,
}

/// A function that is being converted.
pub(super) struct Frame<'t, 'a> {
    pub code: Code<'a>,
    /// The class of its closure, which is its first parameter. The script has none.
    class: Option<ClassId>,
    pub copied: Vec<(&'t Binder<'t>, (FieldId, Type<'a>))>,
    /// The variables of the function just outside that are far from somewhere in this one.
    pub far: Vec<&'t Binder<'t>>,
    far_positions: FxHashMap<usize, usize>,
    /// The outermost frame in whose array it or a function inside it looks.
    pub reaches: usize,
    /// Whether it reads its closure at all.
    pub needs_closure: bool,
    /// The outermost frame that it is a result of, or a result of a result of, and so on.
    pub result_of: usize,
    pub loops: bool,
}

impl<'a> Frame<'_, 'a> {
    pub fn new(code: Code<'a>, class: Option<ClassId>) -> Self {
        let (copied, far, far_positions, needs_closure, loops) = Default::default();
        let (reaches, result_of) = (usize::MAX, usize::MAX);
        Frame { code, class, copied, far, far_positions, reaches, needs_closure, result_of, loops }
    }

    /// Its closure, as a `ty`.
    pub fn closure(&mut self, ty: Type<'a>) -> Operand<'a> {
        self.needs_closure = true;
        let closure = object(self.code.parameter(0));
        let is_exact = Some(ty) == self.class.map(Type::Class);
        Operand::Value(if is_exact { closure } else { self.code.upcast(closure, ty) })
    }
}

impl<'t, 'a> Converter<'t, 'a> {
    /// `x = term;`
    pub fn define(&mut self, x: &Binder, term: &'t Term<'t>) {
        let (value, known) = self.bound(x, term);
        let (code, runtime) = self.parts();
        let (global, value) = (runtime.assembly.global(x.name, VALUE), runtime.boxed(code, value));
        code.set(global, value.any());
        self.homes[x.id] = Some(Home { frame: 0, place: Place::Global(global), known });
    }

    pub fn bind(&mut self, x: &Binder, value: Operand<'a>, known: Option<Known<'a>>) {
        let (name, shape) = (self.runtime.assembly.identifier(x.name), value.shape());
        let place = Place::Local(self.code().local(name, shape.ty(), value.any()), shape);
        self.homes[x.id] = Some(Home { frame: self.frames.len() - 1, place, known });
    }

    pub fn bind_payload(&mut self, x: &Binder, variant: Slot<'a>) {
        let (frame, place) = (self.frames.len() - 1, Place::Payload(variant));
        self.homes[x.id] = Some(Home { frame, place, known: None });
    }

    /// If `term` is the payload of an arm in this function, its variant, which has the same fields.
    pub fn variant_around(&mut self, term: &'t Term<'t>) -> Option<Object<'a>> {
        let TermKind::Variable(x) = erased(term).kind else { return None };
        let Home { frame, place: Place::Payload(variant), .. } = self.home(x) else { return None };
        (frame == self.frames.len() - 1).then(|| self.code().object(variant))
    }

    pub fn home(&self, x: &Binder) -> Home<'a> {
        self.homes[x.id].expect("a binder comes before its variables")
    }

    pub fn variable(&mut self, x: &'t Binder<'t>) -> Operand<'a> {
        let (Home { frame: owner, place, .. }, here) = (self.home(x), self.frames.len() - 1);
        let shape = match place {
            Place::Global(slot) => return Operand::of(self.code().get(slot)),
            Place::Local(slot, _) if owner == here => return Operand::of(self.code().get(slot)),
            Place::Itself if owner == here => return self.frame().closure(VALUE),
            Place::Payload(variant) if owner == here => {
                let (code, runtime) = self.parts();
                let variant = code.get(variant);
                return Operand::Value(code.call(runtime.payload, &[variant]));
            }
            Place::Local(_, shape) => shape,
            Place::Payload(_) | Place::Itself => Shape::Any,
        };
        let (frame, assembly) = (&mut self.frames[here], &mut self.runtime.assembly);
        let class = frame.class.expect("the script is inside no function");
        let field = match frame.copied.iter().find(|(copied, _)| copied.id == x.id) {
            Some(&(_, field)) => field,
            None if here - owner > MOST_COPIES || frame.copied.len() == MOST_FIELDS => {
                return self.far_variable(x, owner + 1);
            }
            None => {
                let name = format!("{}${}", assembly.identifier(x.name), frame.copied.len());
                let field = assembly.field(class, assembly.arena.alloc_str(&name), shape.ty());
                frame.copied.push((x, field));
                field
            }
        };
        let closure = frame.closure(Type::Class(class));
        Operand::of(frame.code.field(object(closure.any()), field))
    }

    /// A variable from the array in the closure of the frame `keeper`.
    fn far_variable(&mut self, x: &'t Binder<'t>, keeper: usize) -> Operand<'a> {
        let Frame { far, far_positions, .. } = &mut self.frames[keeper];
        let index = *far_positions.entry(x.id).or_insert_with(|| {
            far.push(x);
            far.len() - 1
        });
        let (hops, linked) = (self.frames.len() - 1 - keeper, self.runtime.class(Fixed::Linked));
        let (helper, frame) = (self.runtime.helper(Helper::Far), self.frame());
        frame.reaches = frame.reaches.min(keeper);
        let closure = frame.closure(linked.ty()).any();
        let code = &frame.code;
        Operand::Value(code.call(helper, &[closure, code.int(hops).any(), code.int(index).any()]))
    }
}
