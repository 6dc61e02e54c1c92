//! One program, as different editors and systems save it.

use crate::support::{IMPC, Scratch, run};

const PROGRAM: &str = "int größe = 6; // €\nprintln(\"größe: \", größe × 7);\nprintln(1 / 0);\n";

fn utf16(order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{PROGRAM}").encode_utf16().flat_map(order).collect()
}

#[test]
fn every_form_has_the_same_output_and_lines() {
    let legacy = encoding_rs::WINDOWS_1252.encode(PROGRAM).0.into_owned();
    let scratch = Scratch::with(&[]);
    for (name, bytes) in [
        ("plain.imp", PROGRAM.into()),
        ("marked.imp", format!("\u{FEFF}{PROGRAM}").into()),
        ("little.imp", utf16(u16::to_le_bytes)),
        ("big.imp", utf16(u16::to_be_bytes)),
        ("legacy.imp", legacy),
        ("crlf.imp", PROGRAM.replace('\n', "\r\n").into()),
        ("cr.imp", PROGRAM.replace('\n', "\r").into()),
        ("spaces.imp", PROGRAM.replace(" = ", "\u{A0}=\u{2009}").into()),
        ("2 exercício (copy).TXT", PROGRAM.trim_end().into()),
    ] {
        scratch.write(name, bytes);
        let ran = scratch.impc(&["run", "--engine", "interp", name]);
        assert_eq!((ran.status, ran.stdout.as_str()), (3, "größe: 42\n"), "{name}");
        assert!(ran.stderr.ends_with(&format!("{name}:3: fault: division by zero\n")), "{ran:?}");
        assert_eq!(ran.stderr.contains("Windows-1252"), name == "legacy.imp");
    }
}

#[test]
fn the_flag_overrides_the_guess_of_syntax() {
    let scratch = Scratch::with(&[]);
    let check = |arguments| run(&mut scratch.command(IMPC, arguments), "read n;\nprint n");
    check(&["check", "-"]).ok();
    let forced = check(&["check", "--syntax", "brace", "-"]);
    assert_eq!(forced.status, 1);
    assert!(forced.stderr.contains("<stdin>:1:6") && forced.stderr.contains("--syntax textbook"));
    check(&["check", "--syntax", "textbook", "-"]).ok();
}
