// Choosing things, with the pointer and with keys.

const source = new List(
  byId("source"),
  (first, end, into) => {
    for (let row = first; row < end; row++) into.append(sourceRow(row + 1));
  },
  (row) => chooseLine(row + 1),
);

const code = new List(byId("code"), paintCode, (row, target) => {
  if (!isChoosable(view.rows[row])) return;
  const label = view.rows[row].method?.labels[target.closest(".chip")?.getAttribute("data-label")];
  // A click among the witnesses keeps the path, so that one can walk along it.
  chooseRow(row, label ?? (target.closest(".witness") ? labelOnPath(row) : undefined));
});

/** @param {Row} row */
const isChoosable = (row) => row.kind === "point" || row.kind === "text";

/** @param {Row} row */
const isJump = ({ kind, method, point }) => kind === "point" && method.linksAt(point).some((link) => !link.isBinder);

/** The chosen label, if it is in scope at a row. @param {number} row */
function labelOnPath(row) {
  const [{ method, point }, label] = [view.rows[row], view.path?.label];
  return view.path && view.path.method === method && label.first <= point && point <= label.last ? label : undefined;
}

function paint() {
  view.steps = resolution(view.cursor);
  source.draw();
  code.draw();
  paintDetail();
}

/** @param {number} line */
function chooseLine(line) {
  const cursor = view.rows.findIndex((row) => row.line === line);
  Object.assign(view, { line, isLineLit: true, cursor, path: null });
  source.reveal(line - 1);
  if (cursor >= 0)
    code.reveal(
      cursor,
      view.rows.findLastIndex((row) => row.line === line),
    );
  paint();
}

/** @param {number} cursor @param {Label} [label] By default that of the row's jump or binder. */
function chooseRow(cursor, label) {
  const { method, point, line } = view.rows[cursor];
  const links = method?.linksAt(point) ?? [];
  label ??= (links.find((link) => !link.isBinder) ?? links[0])?.label;
  let path = null;
  if (label) {
    const earlier = label === view.path?.label ? view.path.jump : undefined;
    const through =
      point < label.binder ? label.jumps.findLast((it) => it <= point) : label.jumps.find((it) => it >= point);
    path = {
      method,
      label,
      jump: label.jumps.includes(point) ? point : (earlier ?? through ?? label.jumps.at(-1)),
    };
  }
  Object.assign(view, { cursor, line, isLineLit: false, path });
  code.reveal(cursor);
  if (line) source.reveal(line - 1);
  paint();
}

/** Chooses the nearest row from `start` in one direction that passes the test. @returns {boolean} */
function seek(/** @type {number} */ start, /** @type {number} */ direction, test = isChoosable) {
  let row = start;
  while (view.rows[row] && !test(view.rows[row])) row += direction;
  if (!view.rows[row]) return false;
  chooseRow(row, test === isJump ? undefined : labelOnPath(row));
  return true;
}

/** @param {number} by */
function move(by) {
  const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
  if (document.activeElement === source.scroller) return chooseLine(clamp(view.line + by, 1, source.length));
  const start = clamp((view.cursor < 0 ? code.top - 1 : view.cursor) + by, 0, code.length - 1);
  if (!seek(start, Math.sign(by))) seek(start, -Math.sign(by));
}

/** @param {number} direction */
function nextJump(direction) {
  const start = (view.cursor < 0 ? code.top : view.cursor) + direction;
  if (!seek(start, direction, isJump) && !seek(direction > 0 ? 0 : code.length - 1, direction, isJump)) {
    if (view.pass.isCode)
      byId("detail").replaceChildren(
        html("p", "", "There is no jump in this code. An if or a while makes some, and -O0 keeps them all."),
      );
    return;
  }
  code.reveal(view.cursor, view.path.method.rows[view.path.label.binder]);
}

function follow() {
  if (view.steps.length) return chooseRow(view.steps.at(-1).row);
  if (!view.path) return view.cursor >= 0 && chooseRow(view.cursor);
  const { method, label, jump } = view.path;
  chooseRow(method.rows[view.rows[view.cursor].point === label.binder ? jump : label.binder], label);
}

/** The row of `pass` that a row of `from` is, or became. @param {Row} row @param {Pass} from @param {Pass} pass */
function counterpart({ kind, method, point, line }, from, pass) {
  if (!from.isCode || !pass.isCode) return line ? view.rows.findIndex((row) => row.line === line) : -1;
  const [nth, goal] = [from.methods.indexOf(method), passes.indexOf(pass)];
  if (kind !== "point") point = 0;
  for (let at = passes.indexOf(from); at !== goal; at += Math.sign(goal - at)) {
    point =
      at < goal ? passes[at + 1].methods[nth].survivor(point) : Math.max(0, passes[at].methods[nth].origins[point]);
  }
  return pass.methods[nth].rows[point];
}

/** The earliest line of the source that has a row, or 0. */
const firstLine = () => view.rows.reduce((least, { line }) => (line && (line < least || !least) ? line : least), 0);

/** Where a pass opens: at the user's first line, past the code that takes the arguments. */
function homeRow() {
  const line = firstLine();
  const row = view.rows.findIndex((it) => it.line === line);
  return view.rows[row - 1]?.kind === "heading" ? row - 1 : Math.max(0, row);
}

/** Keeps the chosen row, or else the top one, where it is in the window. @param {Pass | undefined} pass */
function showPass(pass) {
  if (!pass) return;
  const { pass: from, cursor } = view;
  const inView = cursor >= code.top && cursor < code.top + code.page;
  const near = view.rows.findIndex((row, index) => index >= code.top && row.line > 0);
  const [anchor, isAtHome] = [inView ? cursor : near, code.top === code.home];
  const [anchorRow, chosen, offset] = [view.rows[anchor], view.rows[cursor], anchor - code.top];
  Object.assign(view, { pass, rows: pass.layOut(view.showsChanges), cursor: -1, path: null });

  const longest = pass.methods.reduce((most, method) => Math.max(most, method.length), 0);
  code.scroller.style.setProperty("--digits", String(`${pass.isCode ? longest : source.length}`.length));
  code.scroller.style.setProperty("--margin", `${marginOf(pass)}px`);
  code.scroller.classList.toggle("of-code", pass.isCode);
  byId("columns").hidden = !pass.isCode;
  byId("methods").hidden = pass.methods.length < 2;
  byId("changes").hidden = !pass.hasChanges;
  byId("summary").textContent = pass.raw.summary;
  if (pass.hasChanges) byId("tally").textContent = `Show changes (${pass.removed} removed)`;
  byId("passes")
    .querySelectorAll("button")
    .forEach((tab, nth) => {
      tab.setAttribute("aria-pressed", `${passes[nth] === pass}`);
      if (passes[nth] === pass) tab.scrollIntoView({ block: "nearest", inline: "nearest" });
    });

  code.resize(view.rows.length, homeRow());
  code.top = anchorRow && !isAtHome ? counterpart(anchorRow, from, pass) - offset : code.home;
  const row = chosen ? counterpart(chosen, from, pass) : -1;
  if (view.isLineLit) chooseLine(view.line);
  else if (row >= 0) chooseRow(row);
  else paint();
}

const KEYS = {
  ArrowDown: () => move(1),
  ArrowUp: () => move(-1),
  PageDown: () => move(code.page),
  PageUp: () => move(-code.page),
  End: () => move(Infinity),
  Home: () => move(-Infinity),
  ArrowLeft: () => source.scroller.focus(),
  ArrowRight: () => code.scroller.focus(),
  Enter: follow,
  n: () => nextJump(1),
  p: () => nextJump(-1),
  "[": () => showPass(passes[passes.indexOf(view.pass) - 1]),
  "]": () => showPass(passes[passes.indexOf(view.pass) + 1]),
  c: () => byId("show-changes").click(),
  t() {
    const { dataset } = document.documentElement;
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
  },
  "?": () => /** @type {HTMLDialogElement} */ (byId("help")).showModal(),
  Escape() {
    Object.assign(view, { cursor: -1, line: 0, isLineLit: false, path: null });
    paint();
  },
};

document.addEventListener("keydown", (event) => {
  const [key, target] = [event.key, targetOf(event)];
  const isTaken = target.closest("dialog, select") || (key === "Enter" && target.closest("button"));
  // Many keyboards need Alt or AltGr for brackets.
  const isShortcut = event.metaKey || ((event.ctrlKey || event.altKey) && !"[]".includes(key));
  if (isTaken || isShortcut || !Object.hasOwn(KEYS, key)) return;
  event.preventDefault();
  KEYS[key]();
});

byId("detail").addEventListener("click", (event) => {
  const { key, point, label, row } = targetOf(event).dataset;
  const method = view.rows[view.cursor]?.method;
  if (key) KEYS[key]();
  else if (point) chooseRow(method.rows[point], labelOnPath(method.rows[point]));
  else if (row) chooseRow(Number(row));
  else if (label) chooseRow(view.cursor, method.labels[label]);
  else return;
  code.scroller.focus();
});
byId("theme").addEventListener("click", KEYS.t);
byId("ask").addEventListener("click", KEYS["?"]);
const changesBox = /** @type {HTMLInputElement} */ (byId("show-changes"));
const menu = /** @type {HTMLSelectElement} */ (byId("methods"));
changesBox.addEventListener("change", () => {
  view.showsChanges = changesBox.checked;
  showPass(view.pass);
});
menu.addEventListener("change", () => {
  const method = view.pass.methods[menu.selectedIndex];
  code.top = view.rows.findIndex((row) => row.kind === "heading" && row.method === method);
  const line = view.rows.find((row) => row.method === method && row.line)?.line;
  if (line) source.top = line - 2;
});
code.scroller.addEventListener("scroll", () => {
  // A method near the end cannot come to the top, and stays chosen while the menu is in use.
  if (document.activeElement !== menu) menu.selectedIndex = view.pass.methods.indexOf(view.rows[code.top]?.method);
});

document.title = `${data.file}: impc inspect`;
byId("file").textContent = data.file;
byId("level").textContent = data.level;
byId("help-introduction").append(copyOfTemplate("introduction"));
changesBox.checked = view.showsChanges;
for (const { name } of data.passes.at(-1).methods) byId("methods").append(html("option", "", name.split("(")[0]));
for (const pass of passes) {
  const tab = html("button", { class: classes({ tree: !pass.isCode }), title: pass.raw.summary }, pass.raw.name);
  tab.addEventListener("click", () => showPass(pass));
  byId("passes").append(...(pass.earlier ? [html("span", "", "›")] : []), tab);
}
source.scroller.style.setProperty("--digits", String(`${data.source.length}`.length));
source.resize(data.source.length, 0);
showPass(view.pass);
source.reveal(Math.max(0, firstLine() - 1));
