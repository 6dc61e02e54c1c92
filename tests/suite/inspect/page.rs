//! The HTML page, in a real browser.

use separation::algebra::{Route, Routes};
use separation::dump::Dump;
use serde_json::json;

use super::browser::Browser;
use super::{AWKWARD, LOOPS, WORKED_EXAMPLE, awkward, inspect};

fn showing(program: &str, flags: &str) -> Browser {
    let mut browser = Browser::start();
    browser.open(&inspect(program, &format!("--format html {flags}")).ok());
    browser
}

#[test]
#[ignore = "needs Chromium"]
fn clicking_a_jump_highlights_its_binder() {
    let mut page = showing(WORKED_EXAMPLE, "-O0 --pass lowered");
    assert!(page.texts(".binder").is_empty());

    page.click(".instruction", "goto");
    assert_eq!(page.texts(".binder .number"), ["7"]);
    assert_eq!(page.texts(".scope .number"), ["4", "5", "6", "7"]);
    let background =
        "getComputedStyle(document.querySelector('.binder .bytecode')).backgroundColor";
    assert_ne!(page.evaluate(background), "rgba(0, 0, 0, 0)");
    assert!(
        page.evaluate("document.querySelector('.path').getBBox().height").as_f64() > Some(70.0)
    );
    assert_eq!(page.texts(".wiring .title").len(), 4);
    let explained = page.texts("#detail dt");
    assert!(page.texts(".wiring .title").iter().all(|part| explained.contains(part)));
    assert_eq!(page.texts(".wiring .word"), ["hides", "binds"]);

    page.click(".instruction", "ifeq");
    assert_eq!(page.texts(".binder .number"), ["5"]);
    page.press("Enter");
    assert_eq!(page.texts("#code [aria-selected=true] .number"), ["5"]);

    // The binder moves from the nop to the next instruction.
    page.click("#passes button", "nops-removed");
    assert_eq!(page.texts(".gone .instruction"), ["nop", "nop"]);
    assert!(page.texts(".binder .instruction")[0].starts_with("bipush 18"));
    page.press("c");
    assert!(page.texts(".gone").is_empty());

    let paper = "getComputedStyle(document.body).backgroundColor";
    let first = page.evaluate(paper);
    page.press("t");
    assert_ne!(page.evaluate(paper), first);

    page.open(&awkward("html"));
    assert!(page.texts("#file")[0].starts_with("</script><!--\"{b}\\N&amp;"));
    assert!(page.texts(".instruction").contains(&format!("ldc {AWKWARD:?}")));
    assert!(page.texts("#source .row")[0].contains(&format!("{AWKWARD:?}")));
    assert_eq!(page.evaluate("document.scripts.length"), 2);
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_expands_witnesses_as_the_compiler_does() {
    let mut page = showing(LOOPS, "--pass lowered");
    for pass in ["lowered", "nops-removed", "optimised", "assembled"] {
        let dump = Dump::from_ron(&inspect(LOOPS, &format!("--format ron --pass {pass}")).ok());
        let rows = dump.unwrap().listings.into_iter().flat_map(|listing| listing.rows);
        // Where each label of the two parts is in the whole, or -1 if it is hidden or bound.
        let places = |routes: Routes| {
            let export = |kept: &Option<u32>| kept.map_or(-1, i64::from);
            let import =
                |route: &Route| if let Route::Passed(at) = *route { i64::from(at) } else { -1 };
            json!([
                Vec::from_iter(routes.exports.iter().map(export)),
                Vec::from_iter(routes.imports.iter().map(import))
            ])
        };
        let expected: Vec<_> = rows.map(|row| row.witness.routes().map(places)).collect();
        let found = page.evaluate(
            "view.pass.methods.flatMap(method => [...method.compositions(0)]).map(it => \
             [it.own, it.rest].map(part => ['exports', 'imports'].map(side => \
             part[side].map(label => it.whole[side].indexOf(label)))))",
        );
        assert_eq!(found, json!(expected), "{pass}");
        if pass == "optimised" {
            // Each composition is opened in turn.
            page.press("Home");
            expected.iter().for_each(|_| page.press("ArrowDown"));
            assert!(page.texts("#detail h2")[0].contains(" return "));
        }
        page.press("]");
    }

    page.press("Home");
    page.click("#source .number", "5");
    assert_eq!(page.texts("#code .lit .instruction"), ["iinc 0 -1"]);
    page.click("#passes button", "typed");
    assert!(page.texts("#code .lit")[0].ends_with("n = n - 1;"));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_opens_on_the_first_line_and_fits_a_narrow_window() {
    let mut page = showing("a := 7;\nwhile b < a do print b; b := b + c end", "");
    let top = "view.rows[code.top].line == 1 && view.rows[code.top - 1].line == 0";
    assert_eq!(page.evaluate(top), true);
    page.click("#passes button", "typed");
    assert_eq!(page.evaluate(top), true);

    page.click("#passes button", "optimised");
    page.press("n");
    let cut = |selector: &str, frame: &str| {
        format!(
            "[...document.querySelectorAll('{selector}')].map(it => it.getBoundingClientRect().right > \
             it.closest('{frame}').getBoundingClientRect().right || it.scrollWidth > it.clientWidth + 1)"
        )
    };
    for width in [1100, 800, 700, 500] {
        page.resize(width);
        for cut in [cut(".opcode", ".instruction"), cut(".row .whole", "#code")] {
            let cut: Vec<bool> = serde_json::from_value(page.evaluate(&cut)).unwrap();
            assert!(cut.len() > 10 && !cut.contains(&true), "at {width} px: {cut:?}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn only_the_rows_in_view_exist() {
    let line = |nth| format!("if (x > {nth}) x -= {nth}; else x++;\n");
    let program = format!("int x = read();\n{}", (1..5000).map(line).collect::<String>());
    let mut page = showing(&program, "--no-verify");
    page.press("End");
    page.press("p");
    assert_eq!(page.texts(".binder").len(), 1);
    assert_eq!(page.texts("#source .lit .number"), ["5000"]);
    assert!(page.texts(".row").len() < 150);
}
