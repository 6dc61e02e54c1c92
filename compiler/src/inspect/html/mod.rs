//! The interactive page: one file, with its style, its script and its data inside.
//!
//! The user's text is only ever in the data, and the script only ever makes text nodes of it.

mod changes;
mod data;

use std::io::{self, Write};

use super::Inspection;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("dom.js"),
    include_str!("model.js"),
    include_str!("rows.js"),
    include_str!("arrows.js"),
    include_str!("wiring.js"),
    include_str!("scopes.js"),
    include_str!("detail.js"),
    include_str!("page.js"),
);

impl Inspection<'_> {
    /// Writes the page.
    pub fn html(&self, out: &mut dyn Write) -> io::Result<()> {
        // JSON has `<` only in strings, and without one nothing can end or escape a script element.
        let data = serde_json::to_string(&data::Page::of(self))?.replace('<', "\\u003c");
        let mut rest = PAGE;
        for (gap, filling) in [("/*style*/", STYLE), ("/*data*/", &data), ("/*script*/", SCRIPT)] {
            let (before, after) = rest.split_once(gap).expect("the page has each gap, in order");
            write!(out, "{before}{filling}")?;
            rest = after;
        }
        out.write_all(rest.as_bytes())
    }
}
