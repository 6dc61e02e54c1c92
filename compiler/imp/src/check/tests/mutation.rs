//! Damaged programs never make the front end panic, and their diagnostics can always be shown.

use impc_base::source::Source;
use quickcheck::{Arbitrary, Gen};

use super::{diagnose, programs};

const PIECES: &str = "( ) { } [ ] ; , : ? := = == += ++ -- - ! -> /* */ (* *) // # % \" \\ \\u{ \r \n \t \
    if else then while do for try catch int long void var let in end fi od begin return break read \
    procedure proc is val res call to repeat until times elif endc inv pre forall [] ^ {{ }} <{ }> ==> \
    print sizeOf spawn par fun main x 0x 9999999999 1L é × ≤ − \u{301} \u{2028} \u{1B} \u{FEFF} 😀";

fn survives(bytes: Vec<u8>) -> bool {
    let Ok(source) = Source::from_bytes("test.imp", bytes) else { return false };
    let found = diagnose(&source);
    for diagnostic in &found {
        let text = diagnostic.render(Some(&source), false);
        if let Some((line, column)) = diagnostic.line().zip(diagnostic.column()) {
            assert!(text.contains(&format!("--> test.imp:{line}:{column}\n")), "{text}");
        }
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{text:?}");
    }
    found.is_empty()
}

fn samples() -> Vec<String> {
    ["core", "full", "errors", "textbook"].into_iter().flat_map(programs).collect()
}

#[test]
fn truncated_programs() {
    let samples = samples();
    let cuts =
        samples.iter().flat_map(|text| (0..text.len().min(800)).map(|end| &text.as_bytes()[..end]));
    let (valid, invalid): (Vec<_>, Vec<_>) = cuts.partition(|cut| survives(cut.to_vec()));
    assert!(valid.len() > 100 && invalid.len() > 1000);
}

#[test]
fn mutated_programs() {
    let rounds = std::env::var("IMPC_MUTANTS").map_or(5000, |count| count.parse().unwrap());
    let (samples, pieces) = (samples(), Vec::from_iter(PIECES.split(' ')));
    let mut random = Gen::from_size_and_seed(1 << 20, 7);
    let mut below = |bound: usize| u32::arbitrary(&mut random) as usize % bound;
    let mut valid = 0;
    for _ in 0..rounds {
        let mut bytes = samples[below(samples.len())].clone().into_bytes();
        for _ in 0..=below(4) {
            let start = below(bytes.len() + 1);
            let end = bytes.len().min(start + below(3) * below(8));
            let donor = samples[below(samples.len())].as_bytes();
            let insert = match below(5) {
                0 => Vec::new(),
                1 => vec![below(256) as u8],
                2 => donor.iter().skip(below(donor.len())).take(below(160)).copied().collect(),
                _ => format!(" {} ", pieces[below(pieces.len())]).into_bytes(),
            };
            bytes.splice(start..end, insert);
        }
        if below(8) == 0 {
            bytes.retain(|&byte| byte != b'\n');
        }
        valid += usize::from(survives(bytes));
    }
    assert!(valid > rounds / 100 && valid < rounds / 2, "{valid}");
}
