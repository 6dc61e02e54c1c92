//! What a trace and a last state show of random programs.

use impc_engines::State;
use impc_imp::syntax_of;

use super::*;
use crate::run::layout;
use crate::run::trace::Phrased;
use crate::{Source, Syntax};

#[test]
fn a_trace_changes_no_run_and_shows_only_the_source() {
    let property = |sample: &Sample| {
        with_subject(sample, |it| {
            let Sample { source, options, .. } = sample;
            let (phrased, mut table) = (Phrased::new(source, options), Vec::new());
            let trace =
                |host: &mut Host| phrased.trace(options, host, &mut table).expect("it is valid");
            same("a trace", &it.interpret(FUEL / 10), &it.observe(FUEL / 10, trace).0)?;

            let table = String::from_utf8(table).expect("it is UTF-8");
            let is_true = |row: &&str| {
                let mut words = row.split_whitespace();
                let (Some(Ok(line)), Some(step)) = (words.next().map(str::parse), words.next())
                else {
                    return ["line", "(start)"].iter().any(|it| row.trim_start().starts_with(it));
                };
                let start = step.split(|it: char| !it.is_ascii_graphic() || it == '.').next();
                source.line(line).contains(start.unwrap_or_default())
                    && (!row.contains('$') || source.text().contains('$'))
            };
            table
                .lines()
                .find(|it| !is_true(it))
                .map_or(Ok(()), |row| Err(format!("it shows {row}")))
        })
    };
    for_all(PROGRAMS / 5, || property);
}

#[test]
fn the_engines_show_the_same_state_when_the_fuel_runs_out() {
    let state = |it: &Subject, fuel, run: &dyn Fn(&mut Host) -> Outcome| {
        let mut state = None::<State>;
        it.observe(fuel, |host| (run(host), state = host.last_state.take()).0);
        state
    };
    let property = |sample: &Sample| {
        let ends = |it: Subject| Ok(it.interpret(FUEL).outcome == Outcome::Finished);
        if syntax_of(&sample.source, &sample.options) != Syntax::Brace
            || !with_subject(sample, ends)?
        {
            return Ok(());
        }
        let mut sample = sample.clone();
        sample.source =
            Source::new("sample.imp", format!("{}\nwhile (true) {{}}", sample.source.text()));
        sample.options.local_names = true;
        with_subject(&sample, |it| {
            let expected = state(&it, FUEL, &|host| interp::run(it.program, host));
            it.for_each_build(|linked| {
                let layout = layout(it.program, &linked.certificate);
                let run = |host: &mut Host| vm::run(&linked.classes, Some(&layout), host);
                // Wherever it stops, it has a state to show.
                (0..12).for_each(|power| _ = state(&it, 3 << power, &run));
                let (mut expected, found) = (expected.clone(), state(&it, 10 * FUEL, &run));
                // What only a finished piece had is gone.
                if let (Some(all), Some(left), Some(_)) =
                    (&mut expected, &found, linked.certificate.options.split_above)
                {
                    all.top_level.retain(|name, _| left.top_level.contains_key(name));
                }
                same("the VM", &expected, &found)
            })
        })
    };
    for_all(PROGRAMS / 20, || property);
}
