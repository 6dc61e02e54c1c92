//! The table of classes: that it is a tree, and that its members fit their code and what they override.

use impc_base::recursion::deeper;

use super::{Checked, Flaw, Malformed, require};
use crate::*;

/// Checks the classes of a program, but not their code.
///
/// # Errors
/// With the first rule that they break.
pub fn check_classes(outline: &Outline) -> Result<(), Malformed> {
    let table = outline.classes;
    if table.is_empty() {
        return Ok(());
    }
    let is_overridden = vec![false; table.methods.len()];
    let mut walk = Walk { outline, table, is_overridden, visited: 0, line: 0 };
    walk.all().map_err(|flaw| Malformed { flaw, line: walk.line })
}

struct Walk<'w, 'a> {
    outline: &'w Outline<'a>,
    table: &'w Classes<'a>,
    /// For each method, whether the current class or one of its ancestors overrides it.
    is_overridden: Vec<bool>,
    visited: usize,
    line: Line,
}

impl Walk<'_, '_> {
    fn all(&mut self) -> Checked {
        let table = self.table;
        require(self.outline.values.is_empty(), Flaw::Unlisted)?;
        self.subclasses(ClassId::OBJECT, 0)?;
        require(self.visited == table.declared().len(), Flaw::WrongInheritance)?;
        let starts = FunctionType { parameters: &[Type::Array(&Type::String)], result: None };
        let is_entry = |it: &Method| it.kind == MethodKind::Static && *it.ty == starts;
        let entry = table.entry.map(|it| table.methods.get(it.0 as usize));
        require(entry.is_none_or(|it| it.is_some_and(is_entry)), Flaw::WrongMember)
    }

    /// `unwritten` counts the abstract methods that `class` has.
    fn subclasses(&mut self, class: ClassId, unwritten: usize) -> Checked {
        let below = self.table.subclasses_of(class);
        require(below.is_empty() || !self.table.class(class).is_final, Flaw::WrongInheritance)?;
        below.iter().try_for_each(|&it| deeper(|| self.class(it, unwritten)))
    }

    fn class(&mut self, id: ClassId, mut unwritten: usize) -> Checked {
        let (table, class) = (self.table, self.table.class(id));
        (self.visited, self.line) = (self.visited + 1, class.line);
        table.fields_of(id).iter().try_for_each(|&it| self.field(it))?;
        for &id in table.methods_of(id) {
            let method = self.method(id).map(|()| table.method(id))?;
            unwritten += usize::from(method.is_abstract());
            if let Some(inherited) = method.overrides() {
                self.overriding(method, inherited)?;
                unwritten -= usize::from(table.method(inherited).is_abstract());
            }
        }
        let is_whole = if class.is_abstract { !class.is_final } else { unwritten == 0 };
        require(is_whole, Flaw::WrongInheritance)?;
        self.subclasses(id, unwritten)?;
        for inherited in table.methods_of(id).iter().filter_map(|&it| table.method(it).overrides())
        {
            self.is_overridden[inherited.0 as usize] = false;
        }
        Ok(())
    }

    fn field(&self, id: FieldId) -> Checked {
        let field = self.table.field(id);
        let Storage::Static(global, constant) = field.storage else { return Ok(()) };
        let declared = self.outline.globals.get(global.0 as usize).ok_or(Flaw::Missing)?;
        require(self.table.field_in(global) == Some(id), Flaw::WrongMember)?;
        let types = [Some(declared.ty), constant.map(Constant::ty)];
        require(types.into_iter().flatten().all(|ty| ty == field.ty), Flaw::WrongType)
    }

    fn method(&self, id: MethodId) -> Checked {
        let method = self.table.method(id);
        let FunctionType { parameters, result } = *method.ty;
        let has_receiver = parameters.first() == Some(&Type::Class(method.class));
        let fits_kind = match method.kind {
            MethodKind::Static => true,
            MethodKind::Instance { .. } => has_receiver,
            MethodKind::Constructor => has_receiver && result.is_none() && !method.is_final,
        };
        let slots = parameters.len() + parameters.iter().filter(|&&it| it == Type::Long).count();
        require(fits_kind && slots <= Method::MOST_SLOTS, Flaw::WrongMember)?;
        let Some(code) = method.code else {
            return require(method.is_virtual() && !method.is_final, Flaw::WrongMember);
        };
        let heading = self.outline.functions.get(code.0 as usize).ok_or(Flaw::Missing)?;
        require(self.table.method_with(code) == Some(id), Flaw::WrongMember)?;
        require(heading.ty == method.ty, Flaw::WrongType)
    }

    fn overriding(&mut self, method: &Method, id: MethodId) -> Checked {
        let inherited = self.table.methods.get(id.0 as usize).ok_or(Flaw::Missing)?;
        let is_nearest = !std::mem::replace(&mut self.is_overridden[id.0 as usize], true);
        let is_above = inherited.class != method.class
            && self.table.is_subclass(method.class, inherited.class);
        require(is_nearest && is_above && !inherited.is_final, Flaw::WrongInheritance)?;
        require(method.is_virtual() && inherited.is_virtual(), Flaw::WrongInheritance)?;
        let has_its_type = method.parameters() == inherited.parameters()
            && method.ty.result == inherited.ty.result;
        require(has_its_type, Flaw::WrongType)
    }
}
