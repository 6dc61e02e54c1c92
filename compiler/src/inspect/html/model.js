// The program, as html/data.rs writes it.

const data = JSON.parse(byId("data").textContent);

/**
 * @typedef {{exports: Label[], imports: Label[]}} Interface
 * @typedef {{own: Interface, rest: Interface, whole: Interface}} Composition
 * @typedef {{id: number, type: string, lane: ?number, binder: number, jumps: number[], first: number, last: number}} Label
 * @typedef {{point: number, step: string, at: number, isBinder: boolean, label: Label}} Link
 * @typedef {{kind: "gap" | "heading" | "point" | "gone" | "text", line: number, method?: Method, point?: number, spans?: number[]}} Row
 */

const BINDER_STEPS = ["Export", "BindAndExport", "BindAndHide"];

/**
 * From the interface of the whole to that of the rest, as `undo` in witness.rs.
 * @param {Link} link @param {Interface} open
 */
function undo({ step, at, label }, { exports, imports }) {
  const putBack = (/** @type {Label[]} */ list) => {
    list.push(list[at]);
    list[at] = label;
  };
  if (step === "Export" || step === "BindAndExport") exports.pop();
  if (step === "BindAndExport" || step === "BindAndHide") putBack(imports);
  if (step === "Import") imports.pop();
  if (step === "BoundAndHidden") putBack(exports);
}

/** @param {Interface} open */
const copyOf = ({ exports, imports }) => ({ exports: [...exports], imports: [...imports] });

class Method {
  /** @param {any} raw @param {?Method} earlier The same method after the pass before. */
  constructor(raw, earlier) {
    this.name = raw.name;
    this.role = raw.role;
    this.numbers = raw.points;
    this.length = raw.points.length / 4;
    /** @type {Label[]} */
    this.labels = raw.labels.map(([type, lane], id) => ({
      id,
      type: data.texts[type],
      lane,
      jumps: [],
    }));
    /** @type {Map<number, Link[]>} */
    this.links = new Map();
    for (const [[point, witness], id] of raw.links) {
      const [step, at] = typeof witness === "string" ? [witness, 0] : Object.entries(witness)[0];
      const [label, isBinder] = [this.labels[id], BINDER_STEPS.includes(step)];
      if (isBinder) label.binder = point;
      else label.jumps.push(point);
      label.first ??= point;
      label.last = point;
      if (!this.links.has(point)) this.links.set(point, []);
      this.links.get(point).push({ point, step, at, isBinder, label });
    }
    this.earlier = earlier;
    /** For each point, what it was at the pass before, or -1. */
    this.origins = new Int32Array(earlier ? this.length : 0).fill(-1);
    for (const [from, to, length] of raw.kept ?? []) {
      for (let nth = 0; nth < length; nth++) this.origins[to + nth] = from + nth;
    }
    /** For each point, its row in the list. */
    this.rows = new Int32Array(this.length);
  }

  /** @param {number} point */
  at(point) {
    const [text, line, before, after] = this.numbers.slice(4 * point, 4 * point + 4);
    return { text: data.texts[text], line, before: data.texts[before], after: data.texts[after] };
  }

  /** @param {number} point @returns {Link[]} */
  linksAt(point) {
    return this.links.get(point) ?? [];
  }

  /** The compositions of the points from `start` on. @param {number} start @returns {Generator<Composition>} */
  *compositions(start) {
    const open = { exports: [], imports: [] };
    for (const [point, links] of this.links) {
      if (point >= start) break;
      for (const link of links) undo(link, open);
    }
    for (let point = start, whole = copyOf(open); point < this.length; point++) {
      const links = this.linksAt(point);
      for (const link of links) undo(link, open);
      const labels = (keep) => [
        ...new Set(
          links
            .filter(keep)
            .reverse()
            .map((link) => link.label),
        ),
      ];
      const own = {
        exports: labels(({ isBinder, label }) => isBinder && label.first < label.last),
        imports: labels(({ label }) => label.binder !== point),
      };
      const rest = links.length ? copyOf(open) : whole;
      yield { own, rest, whole };
      whole = rest;
    }
  }

  /** The first point that is left of those from `point` on at the pass before. @param {number} point */
  survivor(point) {
    const found = this.origins.findIndex((origin) => origin >= point);
    return found < 0 ? this.length - 1 : found;
  }

  /** What the pass did to a point that it kept or added, if anything. @param {number} point */
  change(point) {
    const { earlier } = this;
    if (!earlier) return "";
    const origin = this.origins[point];
    if (origin < 0) return "new";
    const [was, is] = [earlier.at(origin), this.at(point)].map((it) => it.text.split(" ")[0]);
    if (was !== is) return `was ${was}`;
    const [old, now] = [earlier.linksAt(origin), this.linksAt(point)];
    const targets = (links) => links.filter((link) => !link.isBinder).map((link) => link.label.binder);
    const [oldTargets, newTargets] = [targets(old), targets(now)];
    if (oldTargets.some((to, nth) => this.survivor(to) !== newTargets.at(nth - oldTargets.length))) return "redirected";
    return now.length - newTargets.length > old.length - oldTargets.length ? "+ label" : "";
  }
}

class Pass {
  /** @param {any} raw @param {Pass | undefined} earlier */
  constructor(raw, earlier) {
    this.raw = raw;
    this.earlier = earlier;
    this.isCode = "methods" in raw;
    this.hasChanges = this.isCode && earlier.isCode;
    /** @type {Method[] | undefined} */
    this.made = undefined;
  }

  /** Made when the pass is first shown. @returns {Method[]} */
  get methods() {
    const earlier = (nth) => (this.hasChanges ? this.earlier.methods[nth] : null);
    this.made ??= (this.raw.methods ?? []).map((raw, nth) => new Method(raw, earlier(nth)));
    return this.made;
  }

  /** How many instructions the pass removed. */
  get removed() {
    const kept = (raw) => raw.kept.reduce((sum, [, , length]) => sum + length, 0);
    return this.methods.reduce((sum, it, nth) => sum + it.earlier.length - kept(this.raw.methods[nth]), 0);
  }

  /** @param {boolean} withRemoved @returns {Row[]} */
  layOut(withRemoved) {
    if (!this.isCode) return this.raw.lines.map((spans) => ({ kind: "text", line: spans[0], spans }));
    /** @type {Row[]} */
    const rows = [];
    for (const method of this.methods) {
      if (rows.length) rows.push({ kind: "gap", line: 0, method });
      rows.push({ kind: "heading", line: 0, method });
      let next = 0;
      const removedBefore = (end) => {
        for (; withRemoved && next < end; next++) rows.push({ kind: "gone", line: 0, method, point: next });
        next = Math.max(next, end + 1);
      };
      for (let point = 0; point < method.length; point++) {
        if (method.earlier) removedBefore(method.origins[point]);
        method.rows[point] = rows.length;
        rows.push({ kind: "point", line: method.numbers[4 * point + 1], method, point });
      }
      if (method.earlier) removedBefore(method.earlier.length);
    }
    return rows;
  }
}

/** @type {Pass[]} */
const passes = [];
for (const raw of data.passes) passes.push(new Pass(raw, passes.at(-1)));

/** What is shown, and what is chosen in it. */
const view = {
  pass: passes[data.first],
  /** @type {Row[]} */
  rows: [],
  showsChanges: true,
  /** The index of the chosen row, or -1. */
  cursor: -1,
  /** The chosen line of the source, or 0. */
  line: 0,
  /** Whether the line itself was chosen, so that its instructions light up. */
  isLineLit: false,
  /** The chosen label, and the point of the jump whose path is drawn. @type {?{method: Method, label: Label, jump: number}} */
  path: null,
  /** In the scope graph, the way from the chosen reference to its declaration. @type {Step[]} */
  steps: [],
};
