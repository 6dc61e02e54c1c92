//! The spine of compositions as a Graphviz graph, with each label's path along it.

use std::io::{self, Write};

use super::Inspection;
use super::listing::Listing;
use super::styled::clipped;
use super::witness::Composition;

const COLOURS: [&str; 6] = ["#0b7fa8", "#b8399c", "#2c8a3d", "#b56a00", "#5a55d6", "#cf3a3a"];
const LONGEST_LINE: usize = 60;
/// How many instructions with no labels share a box.
const LONGEST_RUN: usize = 24;

impl Inspection<'_> {
    /// Writes the scope graph if that was asked for, and else one graph with a cluster for each method.
    pub fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(scopes) = &self.scopes {
            return scopes.dot(&self.title(), out);
        }
        writeln!(out, "digraph witnesses {{")?;
        let title = escaped(&self.title());
        writeln!(
            out,
            "  graph [label=\"{title}\", labelloc=t, fontname=Helvetica, newrank=true, nodesep=0.6, ranksep=0.35];"
        )?;
        writeln!(
            out,
            "  node [shape=box, fontname=Courier, fontsize=11, color=gray60, margin=\"0.15,0.08\"];"
        )?;
        writeln!(out, "  edge [color=gray60, dir=none, arrowsize=0.7];")?;
        for (number, listing) in self.listings(self.stage).enumerate() {
            writeln!(out, "  subgraph cluster_{number} {{")?;
            let name = escaped(&clipped(&listing.name(), LONGEST_LINE));
            writeln!(out, "    graph [label=\"{name}\", style=rounded, color=gray80];")?;
            Spine { listing, number, starts: Vec::new(), out }.write()?;
            writeln!(out, "  }}")?;
        }
        writeln!(out, "}}")
    }
}

/// A method's graph. A vertebra is a composition `kN` with its code `cN`, where `N` is the first
/// point. A run of points with no labels is one vertebra, since all their witnesses are identities.
struct Spine<'s> {
    listing: &'s Listing,
    number: usize,
    starts: Vec<u32>,
    out: &'s mut dyn Write,
}

impl Spine<'_> {
    fn write(mut self) -> io::Result<()> {
        let (listing, m) = (self.listing, self.number);
        let is_identity = |it: &Composition| listing.links_at(it.point).is_empty();
        let digits = listing.points.len().to_string().len();
        let mut compositions = listing.compositions().peekable();
        while let Some(first) = compositions.next() {
            let mut points = first.point..first.point + 1;
            while is_identity(&first)
                && points.len() < LONGEST_RUN
                && compositions.next_if(is_identity).is_some()
            {
                points.end += 1;
            }
            let code = points.clone().map(|it| format!("{it:>digits$}  {}", listing.addressed(it)));
            let code: String =
                code.map(|it| escaped(&clipped(&it, LONGEST_LINE)) + "\\l").collect();
            self.vertebra(&first, &code)?;
            writeln!(self.out, "    m{m}k{} -> m{m}k{} [weight=100];", points.start, points.end)?;
        }
        let end = listing.points.len();
        writeln!(
            self.out,
            "    m{m}k{end} [label=\"ε\", shape=plaintext, fontname=Helvetica, group=k{m}];"
        )?;
        (0..listing.labels.len()).try_for_each(|label| self.path(label))
    }

    fn vertebra(&mut self, composition: &Composition, code: &str) -> io::Result<()> {
        let (listing, m, point) = (self.listing, self.number, composition.point);
        let choices = listing.choices(point).take(LONGEST_RUN).map(|it| it.plain());
        let formula = listing.formula(composition, 4).plain();
        let lines = [formula].into_iter().chain(choices).chain(listing.passing(composition));
        let text = lines.map(|line| escaped(&line)).collect::<Vec<_>>().join("\\n");
        // Code that has labels is tied to its composition by their paths.
        let (look, tie) = match listing.links_at(point) {
            [] => ("style=rounded, fontcolor=gray45, color=gray75", " ->"),
            _ => ("style=\"rounded,filled\", fillcolor=gray96", ";"),
        };
        self.starts.push(point);
        writeln!(self.out, "    m{m}c{point} [label=\"{code}\", group=c{m}];")?;
        writeln!(
            self.out,
            "    m{m}k{point} [label=\"{text}\", fontname=Helvetica, {look}, group=k{m}];"
        )?;
        writeln!(self.out, "    {{ rank=same; m{m}c{point}{tie} m{m}k{point}; }}")?;
        match self.starts[..] {
            [.., above, _] => {
                writeln!(self.out, "    m{m}c{above} -> m{m}c{point} [style=invis, weight=100];")
            }
            _ => Ok(()),
        }
    }

    /// From each jump to its composition, along the spine, and out to the binder. If too many
    /// labels are open for all their paths to be told apart, a dashed edge skips the spine.
    fn path(&mut self, index: usize) -> io::Result<()> {
        let (label, m) = (&self.listing.labels[index], self.number);
        let (binder, colour) = (label.binder, COLOURS[index % COLOURS.len()]);
        let style = if label.lane.is_some() { "solid" } else { "dashed" };
        let mut edge = |ends: String, direction| {
            writeln!(
                self.out,
                "    {ends} [dir={direction}, color=\"{colour}\", style={style}, penwidth=1.8];"
            )
        };
        // Edges point right and down, which keeps the layout. Their arrows follow the label.
        let across = |point| format!("m{m}c{point} -> m{m}k{point}");
        let down = |from: u32, to: u32| {
            let direction = if from < binder { "forward" } else { "back" };
            (format!("m{m}k{from} -> m{m}k{to}"), direction)
        };
        let mut points = label.references.clone();
        points.dedup();
        points.iter().try_for_each(|&point| edge(across(point), "forward"))?;
        let along: Vec<_> = if label.lane.is_some() {
            let [first, last] =
                label.scope().map(|end| self.starts.partition_point(|it| *it < end));
            self.starts[first..=last].windows(2).map(|pair| down(pair[0], pair[1])).collect()
        } else {
            points.iter().map(|&point| down(point.min(binder), point.max(binder))).collect()
        };
        along.into_iter().try_for_each(|(ends, direction)| edge(ends, direction))?;
        edge(across(binder), "back")
    }
}

/// For a quoted label, in which Graphviz reads both backslash escapes and HTML entities.
pub(super) fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
