//! Telling the VM where a build has put the variables, so that it can show them.

use std::collections::BTreeSet;

use impc_backend::symbols::Symbols;
use impc_core::Program;
use impc_engines::vm;
use impc_validate::certificate::{Certificate, FunctionHints, Home};

/// Where the certificate says that the variables are.
pub(super) fn layout<'a>(program: &'a Program<'a>, certificate: &Certificate) -> vm::Layout<'a> {
    let main = certificate.options.class.as_deref().unwrap_or_default().replace('.', "/");
    let symbols = Symbols::new(program.outline(), &main).expect("the build has had these names");
    let unit = |(index, hints): (usize, &FunctionHints)| {
        let sorts = program.unit(index).locals.iter().map(|it| it.ty.sort() as usize);
        let homes = sorts.zip(&hints.homes);
        let result =
            program.unit(index).ty.result.map(|it| it.sort() as usize).zip(hints.result.as_ref());
        let cells = homes.clone().chain(result).filter(|(_, home)| matches!(home, Home::Cell(_)));
        // There is an array for each sort that has cells, in the order of the sorts.
        let shared = BTreeSet::from_iter(cells.map(|(sort, _)| sort));
        let place = |(sort, home): (usize, &Home)| match *home {
            Home::Slot { method, slot } => vm::Place::Slot { method, slot },
            Home::Cell(index) => {
                let array = hints.methods[0].shared[shared.range(..sort).count()];
                vm::Place::Cell { array, index }
            }
        };
        let methods = hints.methods.iter().map(|it| it.name.clone()).collect();
        let member = symbols.holder(index).map(|_| symbols.unit(index).clone());
        vm::Unit { methods, member, places: homes.map(place).collect() }
    };
    let units = certificate.functions[..program.units()].iter().enumerate().map(unit);
    vm::Layout { program, units: units.collect() }
}
