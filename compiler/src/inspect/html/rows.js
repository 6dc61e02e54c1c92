// The rows of the source, of trees and of code.

/** Longer lines are cut, because a browser is slow to lay them out. */
const LONGEST_LINE = 2000;
const TOKEN = new RegExp(
  [
    /(?<quiet>\/\/.*|\/\*.*?(?:\*\/|$)|\(\*.*?(?:\*\)|$))/,
    /(?<literal>"(?:\\.|[^"\\])*"|\b(?:\d\w*|true|false)\b)/,
    /(?<keyword>\b(?:if|then|else|fi|while|do|od|for|break|continue|return|halt|skip|try|catch|throw|assert|print|println|read|var|void|int|long|bool|boolean|string|class|extends|abstract|final|static|public|protected|private|new|this|super|instanceof)\b)/,
  ]
    .map((it) => it.source)
    .join("|"),
  "g",
);
const VERBS = {
  Export: "exports",
  BindAndExport: "binds, keeps",
  BindAndHide: "binds, hides",
  Import: "imports",
  Merge: "merges",
  BoundAndKept: "binds, keeps",
  BoundAndHidden: "binds, hides",
};

/** @param {string} text */
const cut = (text) => (text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text);

/** @param {Label} label */
const hue = (label) => `hue${label.id % 6}`;

/** @param {number} line @param {boolean} isLit @param {boolean} isChosen */
const textRow = (line, isLit, isChosen) =>
  html(
    "div",
    { class: classes({ "row text": true, lit: isLit }), role: "option", "aria-selected": isChosen },
    html("span", "number", line ? `${line}` : ""),
  );

/** @param {number} line */
function sourceRow(line) {
  const [row, text] = [textRow(line, line === view.line, line === view.line), cut(data.source[line - 1])];
  let end = 0;
  for (const { 0: token, index, groups } of text.matchAll(TOKEN)) {
    row.append(text.slice(end, index), html("span", classes(groups), token));
    end = index + token.length;
  }
  row.append(text.slice(end));
  return row;
}

/** @param {Row} row @param {number} index */
function treeRow({ line, spans }, index) {
  const isChosen = index === view.cursor;
  const row = textRow(line, isChosen || (line > 0 && line === view.line), isChosen);
  row.classList.toggle(
    "on-path",
    view.steps.some((step) => step.row === index),
  );
  row.append("  ".repeat(spans[1]));
  for (let at = 2; at < Math.min(spans.length, LONGEST_LINE); at += 2) {
    row.append(html("span", data.texts[spans[at]], cut(data.texts[spans[at + 1]])));
  }
  if (spans.length > LONGEST_LINE) row.append("…");
  return row;
}

/** @param {Label} label @param {"export" | "import"} side */
const chip = (label, side) =>
  html(
    "span",
    {
      class: classes({
        chip: true,
        [side]: true,
        [hue(label)]: true,
        chosen: label === view.path?.label,
      }),
      "data-label": label.id,
      title: `An ${side}: the label ${label.type} that is bound at ${label.binder}`,
    },
    label.type,
  );

/**
 * At most `most` of an interface's labels: those that matter here, and then the newest.
 * @param {Interface} open @param {Interface} own @param {number} most @returns {Set<Label>}
 */
function inSight(open, own, most) {
  const all = [...open.exports, ...open.imports];
  const first = [view.path?.label, ...own.exports, ...own.imports].filter((it) => all.includes(it));
  return new Set([...new Set([...first, ...all.slice(-most).reverse()])].slice(0, most));
}

/** `E ⇅ I`, with a count for the labels that do not fit. @param {Interface} open @param {Interface} own @param {number} most */
function interfaceOf(open, own, most) {
  const count = open.exports.length + open.imports.length;
  if (count === 0) return [html("span", "", "ε")];
  const shown = inSight(open, own, count > most ? Math.max(1, most - 1) : most);
  const list = (labels, side) => {
    const chips = labels.filter((it) => shown.has(it)).map((it) => chip(it, side));
    const more = labels.length - chips.length;
    return more ? [...chips, html("span", "quiet", `+${more}`)] : chips.length ? chips : [html("span", "quiet", "∅")];
  };
  return [...list(open.exports, "export"), html("span", "harpoons", "⇅"), ...list(open.imports, "import")];
}

/** A stack without as much of its bottom as does not fit. @param {string} stack */
function stackTop(stack) {
  const values = stack.slice(1, -1).split(", ");
  for (let from = 1; stack.length > 13 && from < values.length; from++) stack = `[…, ${values.slice(from).join(", ")}]`;
  return stack;
}

/** An instruction, of which only the operands give way if there is no room. @param {string} text */
function mnemonic(text) {
  const [opcode] = text.split(" ", 1);
  return [html("span", "opcode", opcode), html("span", "operands", cut(text.slice(opcode.length)))];
}

/** @param {Row} row @param {number} index @param {Composition} composition @param {number} room How many labels fit in a column. */
function pointRow({ method, point, line }, index, { own, rest, whole }, room) {
  const [{ text, before, after }, links] = [method.at(point), method.linksAt(point)];
  const label = view.path?.method === method ? view.path.label : null;
  const end = point === label?.binder ? "binder" : label && point === view.path.jump ? "jump" : "";
  const change = view.showsChanges && method.change(point);
  const passes = whole.exports.length + whole.imports.length > 0;
  const verbs = links.length
    ? [...new Set(links.flatMap((link) => VERBS[link.step].split(", ")))].join(", ")
    : passes
      ? "passes through"
      : "";
  const flags = {
    "row point": true,
    [end]: end,
    [label ? hue(label) : ""]: label,
    scope: label && label.first <= point && point <= label.last,
    linked: links.length,
    lit: view.isLineLit && line === view.line,
    dead: before === "-",
    changed: change,
  };
  const bytecode = html(
    "div",
    { class: "bytecode", title: `${cut(text)}\n${before} → ${after}` },
    html("span", "number", `${point}`),
    html(
      "span",
      "instruction",
      ...mnemonic(text),
      (end || change) && html("span", end ? "tag end" : "tag", end || change),
    ),
    html("span", "before", stackTop(before)),
    html("span", "then", "→"),
    html("span", "after", stackTop(after)),
  );
  const witness = html(
    "div",
    "witness",
    html("span", "own", ...interfaceOf(own, own, 2)),
    html("span", "plain", "•"),
    html("span", "rest", ...interfaceOf(rest, own, room)),
    html("span", "plain", "≃"),
    html("span", "whole", ...interfaceOf(whole, own, room)),
    html("span", { class: "verbs plain", title: verbs }, verbs),
  );
  return html(
    "div",
    { class: classes(flags), role: "option", "aria-selected": index === view.cursor },
    bytecode,
    witness,
  );
}

/** An instruction that the pass removed. @param {Row} row */
function goneRow({ method, point }) {
  const { text, before } = method.earlier.at(point);
  const hadLabel = method.earlier.linksAt(point).some((link) => link.isBinder);
  const why =
    text === "nop"
      ? hadLabel
        ? "its label moves down"
        : "it does nothing"
      : before === "-"
        ? "control never comes here"
        : text.startsWith(".")
          ? "it takes no bytes"
          : "it is no longer needed";
  const bytecode = html("div", "bytecode", html("span", "number"), html("span", "instruction", ...mnemonic(text)));
  return html("div", "row point gone", bytecode, html("div", "witness", `removed: ${why}`));
}

/** @param {number} first @param {number} end @param {HTMLElement} into */
function paintCode(first, end, into) {
  const CHIP = 30;
  const room = Math.max(1, Math.floor((byId("below").offsetWidth - 24) / CHIP));
  /** @type {Map<Method, Generator<Composition>>} */
  const walks = new Map();
  for (let index = first; index < end; index++) {
    const row = view.rows[index];
    const { kind, method } = row;
    if (kind === "point" && !walks.has(method)) walks.set(method, method.compositions(row.point));
    into.append(
      kind === "point"
        ? pointRow(row, index, walks.get(method).next().value, room)
        : kind === "text"
          ? treeRow(row, index)
          : kind === "gone"
            ? goneRow(row)
            : kind === "gap"
              ? html("div", "row gap")
              : html(
                  "div",
                  "row heading",
                  html("span", "strong", cut(method.name)),
                  html("span", "quiet", `  ${method.role ?? ""}`),
                ),
    );
  }
  if (walks.size) into.append(arrows([...walks.keys()], first, end, into));
}
