//! Two programs, and what is to be compared of them.

use std::collections::BTreeMap;

use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};
use impc_base::{Error, Integers, State};
use impc_core::{Declared, Program, Type};
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::read_before_written;
use super::inputs::{Domain, Input, Slot, Space};
use super::survey::Survey;

/// How many of the numbers on standard input are varied in a planned way.
const VARIED_WORDS: std::ops::RangeInclusive<usize> = 3..=8;

/// One of the two programs.
pub(crate) struct Side<'a> {
    pub(super) program: &'a Program<'a>,
    pub(super) integers: Integers,
    pub(super) survey: Survey<'a>,
    /// The type of each input.
    inputs: FxHashMap<&'a str, Type<'a>>,
}

impl<'a> Side<'a> {
    /// `program` has to be one that always writes its final state.
    pub fn new(program: &'a Program<'a>, integers: Integers) -> Self {
        let inputs = program.inputs.iter().map(|it| (it.name, it.ty)).collect();
        Side { program, integers, survey: Survey::of(program), inputs }
    }

    /// The variables of its final state.
    pub(super) fn variables(&self) -> impl Iterator<Item = Declared<'a>> {
        self.survey.final_state.iter().map(|&it| self.program.declared(&self.program.script, it))
    }
}

/// A variable of the final states.
pub(super) struct Compared<'a> {
    pub name: &'a str,
    /// Where it is in the final state of each program that has it.
    pub places: [Option<usize>; 2],
}

pub(crate) struct Pair<'a> {
    pub(super) sides: [Side<'a>; 2],
    pub(super) compares_output: bool,
    /// By name. There are none if the final state is not compared.
    pub(super) variables: Vec<Compared<'a>>,
    pub(super) space: Space<'a>,
}

impl<'a> Pair<'a> {
    /// Compares only the variables to `observe`, if there are any. Otherwise it compares the
    /// output, and the final state if under `state` either program would write it.
    pub fn new(sides: [Side<'a>; 2], observe: &[String], state: State) -> Result<Self, Error> {
        let mut all = BTreeMap::<_, [_; 2]>::new();
        for (side, it) in sides.iter().enumerate() {
            for (place, variable) in it.variables().enumerate() {
                all.entry(variable.name).or_default()[side] = Some(place);
            }
        }
        if let Some(name) = observe.iter().find(|it| !all.contains_key(it.as_str())) {
            let hint =
                closest(name, all.keys().copied()).map(|it| format!("; {}", did_you_mean(it)));
            let (name, hint) = (quoted(name.escape_debug()), hint.unwrap_or_default());
            return Err(Error::usage(format!("neither program has a variable {name}{hint}")));
        }
        let writes_state = match state {
            State::Auto => !sides.iter().all(|it| it.survey.prints),
            other => other == State::Always,
        };
        all.retain(|name, _| match observe {
            [] => writes_state,
            names => names.iter().any(|it| it == name),
        });
        let variables =
            Vec::from_iter(all.into_iter().map(|(name, places)| Compared { name, places }));
        let space = space(&sides, &variables);
        Ok(Pair { sides, compares_output: observe.is_empty(), variables, space })
    }

    /// The `name=value` arguments that give `input` to one of the programs.
    pub(super) fn arguments(&self, side: usize, input: &Input) -> Vec<String> {
        let takes = |(slot, _): &(&Slot, _)| {
            let ty = self.sides[side].inputs.get(slot.name);
            ty.is_some_and(|&it| (it == Type::Bool) == slot.is_bool())
        };
        let given = self.space.variables.iter().zip(input).filter(takes);
        given.map(|(slot, value)| format!("{}={}", slot.name, text(slot, value))).collect()
    }

    /// The standard input that is part of `input`.
    pub(super) fn words(&self, input: &Input) -> String {
        let words = input[self.space.variables.len()..].iter().map(BigInt::to_string);
        words.collect::<Vec<_>>().join(" ")
    }

    /// What a variable holds in a program that does not have it: what it was given, if anything.
    pub(super) fn untouched(&self, name: &str, input: &Input) -> String {
        let place = self.space.variables.binary_search_by_key(&name, |it| it.name);
        place.map_or(String::new(), |it| text(&self.space.variables[it], &input[it]))
    }
}

fn text(slot: &Slot, value: &BigInt) -> String {
    if slot.is_bool() { value.bit(0).to_string() } else { value.to_string() }
}

fn space<'a>(sides: &[Side<'a>; 2], compared: &[Compared<'a>]) -> Space<'a> {
    let mut names =
        FxHashSet::from_iter(sides.iter().flat_map(|it| read_before_written(it.program)));
    // A program leaves a variable that it lacks as it was, so its first value shows at the end.
    names.extend(compared.iter().filter(|it| it.places.contains(&None)).map(|it| it.name));

    let mut slots = BTreeMap::new();
    for Side { program, integers, .. } in sides {
        for &Declared { name, ty } in program.inputs.iter().filter(|it| names.contains(it.name)) {
            let slot =
                slots.entry((name, ty == Type::Bool)).or_insert(Slot { name, ..Slot::default() });
            slot.domains.push(Domain::of(ty, *integers));
        }
    }
    for (name, constant) in sides.iter().flat_map(|it| &it.survey.comparisons) {
        slots.entry((name, false)).and_modify(|it| it.hints.push(constant.clone()));
    }

    let word = |it: &Side| {
        let ty = if it.integers == Integers::Wrapping { Type::Int } else { Type::Big };
        Domain::of(ty, it.integers)
    };
    let varied_words = match sides[0].survey.reads.max(sides[1].survey.reads) {
        0 => 0,
        reads => reads.clamp(*VARIED_WORDS.start(), *VARIED_WORDS.end()),
    };
    let hints = sides.iter().flat_map(|it| &it.survey.comparisons).map(|it| it.1.clone()).collect();
    Space {
        variables: slots.into_values().collect(),
        word: Slot { name: "", domains: sides.iter().map(word).collect(), hints },
        varied_words,
        constants: constants(sides),
    }
}

fn constants(sides: &[Side; 2]) -> Vec<BigInt> {
    let sets = sides.each_ref().map(|it| FxHashSet::from_iter(&it.survey.constants));
    let mut seen = FxHashSet::default();
    let all = sides.iter().flat_map(|it| &it.survey.constants).filter(|&it| seen.insert(it));
    let mut all = Vec::from_iter(all.cloned());
    all.sort_by_key(|it| sets.iter().all(|set| set.contains(it)));
    all
}
