//! Changes to a certificate.

use impc_base::Level;

use super::Random;
use crate::certificate::{Certificate, Cut, Home, Point};

/// Changes one hint that says where something is.
pub fn scramble(certificate: &mut Certificate, random: &mut Random) {
    use Point::*;
    let function = random.pick_mut(&mut certificate.functions).unwrap();
    let (methods, small) = (function.methods.len(), random.below(6) as u32);
    let slot = Home::Slot { method: random.below(methods) as u32, slot: small };
    let (home, nth) = (random.pick(&[Home::Cell(small), slot]), random.below(methods));
    let method = &mut function.methods[nth];
    match (random.below(12), random.pick_mut(&mut method.cuts)) {
        (0, Some(Cut(position, ..))) => *position = (*position + small).saturating_sub(3),
        (1, Some(Cut(_, point, _))) => {
            *point = random.pick(&[Else, End, True, False, Test, Body, Step, Handler, Exit])
        }
        (2, Some(Cut(_, _, site))) => *site = small,
        (3, Some(&mut cut)) => method.cuts.retain(|other| *other != cut),
        (4, _) => {
            method.cuts.push(Cut(random.below(40) as u32, random.pick(&[End, Test, Exit]), small));
            method.cuts.sort_by_key(|cut| cut.0);
        }
        (5, _) => random.pick_mut(&mut method.shared).into_iter().for_each(|slot| *slot = small),
        (6, _) => method.shared.push(method.shared.last().copied().unwrap_or(small)),
        (7, _) => function.methods.swap(nth, methods - 1),
        (8, _) => function.result = Some(home),
        (9, _) => certificate.options.level = random.pick(&[Level::O0, Level::O1]),
        _ => random.pick_mut(&mut function.homes).into_iter().for_each(|it| *it = home),
    }
}
