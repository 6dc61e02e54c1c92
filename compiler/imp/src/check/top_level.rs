//! What every function can see: the functions and the top-level variables.

use bumpalo_herd::{Herd, Member};
use impc_base::diagnostic::Diagnostic;
use impc_base::source::Source;
use impc_base::{ForEnd, Integers, Options};
use impc_core::{Declared, FunctionId, FunctionType, Global, Type};

use super::problem::declared_twice;
use crate::parse::syntax::{self, Declarator, Form, Name, StmtKind};

/// What a name means at the top level.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Function(FunctionId),
    /// An index into [`TopLevel::variables`].
    Variable(u32),
    /// It is declared twice, first as this. Its uses get no errors of their own.
    Contested(Name),
}

pub(super) struct TopVariable<'t> {
    pub name: Name,
    /// `None` if it comes from an initialiser that has an error.
    pub ty: Option<Type<'t>>,
    /// Whether an argument can set it.
    pub is_input: bool,
    pub global: Option<Global>,
}

/// The context that the threads of the checker share. The typed tree lives for `'t`.
pub(super) struct TopLevel<'t, 's> {
    pub program: &'s syntax::Program<'s>,
    pub source: &'t Source,
    pub arenas: &'t Herd,
    /// Whether integers are unbounded.
    pub big: bool,
    /// Whether they are also never negative.
    pub natural: bool,
    /// See [`Options::warns_of_overflow`].
    pub warns_of_overflow: bool,
    pub for_end: ForEnd,
    /// The type of each function.
    pub functions: Vec<&'t FunctionType<'t>>,
    pub variables: Vec<TopVariable<'t>>,
    /// For each symbol.
    meanings: Vec<Option<Meaning>>,
}

impl<'t, 's> TopLevel<'t, 's> {
    /// Collects the declarations, and an error for each name that has two.
    pub fn new(
        program: &'s syntax::Program<'s>,
        source: &'t Source,
        options: &Options,
        arenas: &'t Herd,
    ) -> (Self, Vec<Diagnostic>) {
        let integers = crate::integers_of(source, options);
        let mut top = TopLevel {
            program,
            source,
            arenas,
            big: integers != Integers::Wrapping,
            natural: integers == Integers::Natural,
            warns_of_overflow: options.warns_of_overflow,
            for_end: options.for_end.unwrap_or_default(),
            functions: Vec::new(),
            variables: Vec::new(),
            meanings: vec![None; program.names.len()],
        };
        let (arena, mut duplicates) = (arenas.get(), Vec::new());
        for (id, function) in (0..).zip(&program.functions) {
            let parameters = function.parameters.iter().map(|&(ty, _)| ty);
            top.functions.push(top.function_type(parameters, function.result, &arena));
            duplicates.extend(top.define(function.name, Meaning::Function(FunctionId(id))));
        }
        for (index, &Declarator { name, form }) in (0..).zip(top.declarators()) {
            let ty = match form {
                Form::Default(ty) | Form::Initialised(ty, _) | Form::Sized(ty, ..) => Some(ty),
                Form::Inferred(_) => None,
            };
            let ty = ty.map(|ty| top.meaning_of(ty, &arena));
            let is_input = matches!(form, Form::Default(Type::Int | Type::Long | Type::Bool));
            top.variables.push(TopVariable { name, ty, is_input, global: Some(Global(index)) });
            duplicates.extend(top.define(name, Meaning::Variable(index)));
        }
        (top, duplicates)
    }

    /// The declarations of the top-level variables, in the order of [`TopLevel::variables`].
    pub fn declarators(&self) -> impl Iterator<Item = &'s Declarator<'s>> + use<'s> {
        self.program.statements.iter().flat_map(|statement| match statement.kind {
            StmtKind::Declare(declarators) => declarators,
            _ => &[],
        })
    }

    fn define(&mut self, name: Name, meaning: Meaning) -> Option<Diagnostic> {
        let other = match *self.meanings[name.symbol.index()].get_or_insert(meaning) {
            Meaning::Function(id) => self.program.functions[id.0 as usize].name,
            Meaning::Variable(index) => self.variables[index as usize].name,
            Meaning::Contested(first) => first,
        };
        if other.at == name.at {
            return None;
        }
        let (first, second) = if other.at < name.at { (other, name) } else { (name, other) };
        self.meanings[name.symbol.index()] = Some(Meaning::Contested(first));
        Some(declared_twice(self.program, first, second))
    }

    /// Makes globals of the `used` variables only, and numbers them afresh.
    pub fn keep_globals(&mut self, used: impl Iterator<Item = u32>) {
        self.variables.iter_mut().for_each(|it| it.global = None);
        used.for_each(|index| self.variables[index as usize].global = Some(Global(0)));
        let globals = self.variables.iter_mut().filter_map(|it| it.global.as_mut());
        globals.zip(0..).for_each(|(global, number)| *global = Global(number));
    }

    /// Whether [`TopLevel::keep_globals`] gave a variable another number.
    pub fn renumbers(&self, index: u32) -> bool {
        self.variables[index as usize].global != Some(Global(index))
    }

    /// The declarations of the variables that are `wanted`.
    pub fn declared(&self, wanted: impl Fn(&TopVariable) -> bool) -> Vec<Declared<'t>> {
        let declared =
            |it: &TopVariable<'t>| Some(Declared { name: self.spelling(it.name), ty: it.ty? });
        self.variables.iter().filter(|it| wanted(it)).filter_map(declared).collect()
    }

    pub fn meaning(&self, name: Name) -> Option<Meaning> {
        *self.meanings.get(name.symbol.index())?
    }

    /// The text of `name`, for as long as the typed tree lives.
    pub fn spelling(&self, name: Name) -> &'t str {
        &self.source.text()[self.program.span(name).range()]
    }

    /// What `int` means.
    pub fn int(&self) -> Type<'t> {
        if self.big { Type::Big } else { Type::Int }
    }

    /// What a written type means.
    pub fn meaning_of(&self, written: Type<'_>, arena: &Member<'t>) -> Type<'t> {
        match written {
            Type::Int => self.int(),
            Type::Long if !self.big => Type::Long,
            Type::Long | Type::Big => Type::Big,
            Type::Bool => Type::Bool,
            Type::String => Type::String,
            Type::Class(_) => unreachable!("IMP has no classes"),
            Type::Array(element) => Type::Array(arena.alloc(self.meaning_of(*element, arena))),
            Type::Function(it) => {
                Type::Function(self.function_type(it.parameters.iter().copied(), it.result, arena))
            }
        }
    }

    /// What a written type of a function means. A type that is meant already is just copied.
    pub fn function_type<'w>(
        &self,
        parameters: impl ExactSizeIterator<Item = Type<'w>>,
        result: Option<Type<'w>>,
        arena: &Member<'t>,
    ) -> &'t FunctionType<'t> {
        let parameters =
            arena.alloc_slice_fill_iter(parameters.map(|ty| self.meaning_of(ty, arena)));
        arena
            .alloc(FunctionType { parameters, result: result.map(|ty| self.meaning_of(ty, arena)) })
    }
}
