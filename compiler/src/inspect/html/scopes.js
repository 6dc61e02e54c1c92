// The scope graph: the path from the chosen reference to its declaration.

/** A longer path is shown without its middle. */
const MOST_STEPS = 12;

/** A row on a path, and the edge that leads to it. @typedef {{row: number, edge: string}} Step */

/** The steps from the reference in `row`, or none if that is no reference. @param {number} row @returns {Step[]} */
function resolution(row) {
  const { graph } = view.pass.raw;
  const reference = graph?.references.find(([at]) => at === row);
  if (!reference) return [];
  const [, from, parents, superclasses, declaration] = reference;
  const edges = new Map(graph.scopes.map(([scope, P, I]) => [scope, { P, I }]));
  const steps = [{ row: from, edge: "starts in" }];
  for (const edge of "P".repeat(parents) + "I".repeat(superclasses)) {
    steps.push({ row: edges.get(steps.at(-1).row)[edge], edge });
  }
  return [...steps, { row: declaration, edge: "finds" }];
}

/** The first `count` stretches of a row's text. @param {number} row @param {number} count */
const startOfRow = (row, count) =>
  view.rows[row].spans
    .slice(2, 2 + 2 * count)
    .filter((_, at) => at % 2 === 1)
    .map((text) => cut(data.texts[text]));

/** @param {Step[]} steps @returns {Child[]} */
function resolutionDetail(steps) {
  const item = ({ row, edge }) =>
    html(
      "li",
      "",
      html("span", edge.length === 1 ? "chip export hue0" : "quiet", edge),
      html("button", { class: "sign", "data-row": row }, startOfRow(row, edge === "finds" ? 2 : 1).at(-1)),
    );
  const [half, skipped] = [MOST_STEPS / 2, steps.length - MOST_STEPS];
  const items =
    skipped > 0
      ? [
          ...steps.slice(0, half).map(item),
          html("li", "quiet", html("span", "", "⋮"), counted(skipped, "more edge")),
          ...steps.slice(-half).map(item),
        ]
      : steps.map(item);
  return [
    html("h2", "", "The path of ", html("span", "sign", startOfRow(view.cursor, 2)[1])),
    html("ol", "resolution", ...items),
    html("p", "quiet", "P leads to the scope around, and I to the superclass. The shortest path wins."),
  ];
}
