// The panel that explains what is chosen.

const MOST_NAMED = 6;
const CHANGES = {
  new: "This pass added the instruction.",
  redirected: "This pass sent the jump to another label.",
  "+ label": "This pass moved a label here.",
};

/** @param {number} point */
const linkTo = (point) => html("a", { "data-point": point }, `${point}`);

/** @param {number[]} points @returns {Child[]} */
function theJumps(points) {
  const named = points.slice(0, MOST_NAMED).flatMap((point, nth) => [nth > 0 && ", ", linkTo(point)]);
  const more = points.length > MOST_NAMED && ` and ${points.length - MOST_NAMED} more`;
  return [points.length === 1 ? "the jump at " : "the jumps at ", ...named, more];
}

/** What the witness chose for one binder or reference. @param {Link} link @returns {Child[]} */
function choice({ point, step, label }) {
  const verb = (word) => html("b", "", word);
  const [above, below] = [label.jumps.filter((it) => it < point), label.jumps.filter((it) => it >= point)];
  const [exported, imported] = [chip(label, "export"), chip(label, "import")];
  const bindsBelow = ["The witness ", verb("binds"), " ", ...theJumps(below), " to this label ", exported];
  const bound = [
    "The witness ",
    verb("binds"),
    " this jump to the label ",
    exported.cloneNode(true),
    " that is exported at ",
    linkTo(label.binder),
  ];
  const hides = [". Nothing above jumps there, so it ", verb("hides"), " the label."];
  const keeps = [
    ". It ",
    verb("keeps"),
    " the label exported",
    ...(above.length ? [", for ", ...theJumps(above)] : []),
    ".",
  ];
  switch (step) {
    case "Export":
      return [
        "Nothing below jumps here. The witness ",
        verb("exports"),
        " the label ",
        exported,
        " for ",
        ...theJumps(above),
        ".",
      ];
    case "Import":
      return [
        "The label is not below, so the witness ",
        verb("imports"),
        " it as ",
        imported,
        ". It is bound further up, at ",
        linkTo(label.binder),
        ".",
      ];
    case "Merge":
      return [
        "The code below jumps to the same label, so the witness ",
        verb("merges"),
        " the two imports into one ",
        imported,
        ". It is bound at ",
        linkTo(label.binder),
        ".",
      ];
    default:
      return [...(step.startsWith("Bind") ? bindsBelow : bound), ...(step.includes("Hid") ? hides : keeps)];
  }
}

/** @param {Row} row @returns {Child[]} */
function compositionDetail({ method, point }) {
  const [{ text, before, after }, links] = [method.at(point), method.linksAt(point)];
  const composition = method.compositions(point).next().value;
  const { exports, imports } = composition.whole;
  const others = [...exports, ...imports].filter((label) => !links.some((link) => link.label === label)).length;
  const [label, change] = [view.path?.label, method.change(point)];
  return [
    html(
      "h2",
      "",
      html("span", "sign", `${point} ${cut(text)}`),
      " ",
      html("span", "sign quiet stacks", `${before} → ${after}`),
    ),
    ...links.slice(0, MOST_NAMED).map((link) => html("p", "", ...choice(link))),
    links.some((link) => link.label.type === "end") &&
      html("p", "quiet", "A try refers to the end of its range and to its handler, as a jump would."),
    links.length === 0 &&
      html(
        "p",
        "",
        "This instruction has no label and no jump. Its interface is ε, so the witness has nothing to choose.",
      ),
    wiring(composition),
    copyOfTemplate("four-parts"),
    change && html("p", "quiet", CHANGES[change] ?? `Before this pass it ${change}.`),
    html(
      "p",
      "quiet",
      others > 0 &&
        `${counted(others, links.length ? "other label" : "label")} ${others === 1 ? "passes" : "pass"} through. `,
      ...(label
        ? [
            chip(label, "export"),
            " is in scope from ",
            linkTo(label.first),
            " to ",
            linkTo(label.last),
            ", where the witnesses are tinted.",
          ]
        : []),
    ),
  ];
}

function paintDetail() {
  const { pass, rows, cursor, line } = view;
  /** @type {Child[]} */
  let content = [copyOfTemplate("introduction")];
  if (view.steps.length) {
    content = resolutionDetail(view.steps);
  } else if (!pass.isCode) {
    const { name, key, graph } = pass.raw;
    content = [
      html("h2", "", `The ${graph ? "scope graph" : name === "syntax" ? "syntax tree" : `${name} program`}`),
      html("p", "", key),
      html(
        "p",
        "quiet",
        graph ? "Choose a reference to see its path." : "Labels and their witnesses start at lowered.",
      ),
    ];
  } else if (view.isLineLit) {
    const count = rows.filter((row) => row.line === line).length;
    const words = count
      ? `It became ${counted(count, "instruction")}. Choose one to see its witness.`
      : "No instruction that is shown comes from it.";
    content = [html("h2", "", `Line ${line}`), html("p", "", words)];
  } else if (cursor >= 0) {
    content = compositionDetail(rows[cursor]);
  }
  byId("detail").replaceChildren(.../** @type {(Node | string)[]} */ (content.filter(Boolean)));
}
