// A composition's witness as a diagram of its four parts. Labels flow from left to right.

/** @param {Composition} composition */
function wiring({ own, rest, whole }) {
  const [STEP, CAPTION, PORT, WIDTH] = [18, 15, 52, 400];
  const [BINDS, JOINS, OUT] = [{ x: 96, width: 108 }, { x: 240, width: 82 }, 334];

  // The labels that there is no room for travel as one wire. They only pass through.
  const shown = new Set([own, rest].flatMap((open) => [...inSight(open, own, 4)]));
  const bundles = { export: { type: "" }, import: { type: "" } };
  const visible = (labels, side) => {
    const some = labels.filter((it) => shown.has(it));
    if (some.length === labels.length) return some;
    bundles[side].type ||= `${labels.length - some.length} more`;
    return [...some, bundles[side]];
  };

  const [boxes, wires, ports] = [svg("g", ""), svg("g", ""), svg("g", "")];
  const text = (x, y, content, look = "") => svg("text", { x, y, class: look }, content);
  const colour = (label) => ("id" in label ? hue(label) : "others");
  const wire = (label, d, ...marks) =>
    wires.append(
      svg(
        "g",
        classes({ [colour(label)]: true, chosen: label === view.path?.label }),
        svg("path", { class: "wire", d }),
        ...marks,
      ),
    );
  const dot = (cx, cy) => svg("circle", { class: "solid", cx, cy, r: 3.5 });

  /** Draws a list of labels under its caption, and gives the height of each. */
  const column = (x, top, caption, labels, side) => {
    const heights = new Map(visible(labels, side).map((label, nth) => [label, top + CAPTION + (nth + 0.5) * STEP]));
    ports.append(text(x + 1, top + 11, caption));
    if (heights.size === 0) ports.append(text(x + PORT / 2, top + CAPTION + 13, "∅", "type others"));
    for (const [label, y] of heights) {
      const type = label.type.length > 8 ? `${label.type.slice(0, 7)}…` : label.type;
      const frame = svg("rect", {
        class: `port ${side}`,
        x: x + 1,
        y: y - 7,
        width: PORT,
        height: 14,
        rx: side === "export" ? 3 : 7,
      });
      ports.append(
        svg("g", colour(label), svg("title", "", label.type), frame, text(x + 1 + PORT / 2, y + 3.5, type, "type")),
      );
    }
    return { heights, side, end: top + CAPTION + Math.max(1, heights.size) * STEP };
  };
  const box = ({ x, width }, top, end, title) =>
    boxes.append(
      svg("rect", { class: "part", x, y: top, width, height: end - top, rx: 6 }),
      text(x + width / 2, top + 13, title, "title"),
    );

  const halves = [];
  for (const { binder, user, names, side } of [
    { binder: own, user: rest, names: ["this", "below"], side: "export" },
    { binder: rest, user: own, names: ["below", "this"], side: "import" },
  ]) {
    const top = (halves.at(-1)?.end ?? -7) + 8;
    const exports = column(0, top + 6, `${names[0]} exports`, binder.exports, "export");
    const imports = column(0, exports.end, `${names[1]} imports`, user.imports, "import");
    const joined = column(OUT, top + 6, `both ${side}`, whole[`${side}s`], side);
    const end = Math.max(imports.end, joined.end) + 4;
    box(BINDS, top, end, `${names[0]} binds ${names[1]}`);
    box(JOINS, top, end, side === "export" ? "exports ⊔" : "imports ∪");
    halves.push({ exports, imports, joined, end });
  }

  const [meet, leave, join] = [BINDS.x + 44, BINDS.x + BINDS.width, JOINS.x + JOINS.width / 2];
  const onward = (y, to) => `M${PORT + 1} ${y}H${leave}C${leave + 40} ${y} ${join - 50} ${to} ${join} ${to}H${OUT + 1}`;
  const [exported, imported] = halves.map((half) => half.joined.heights);
  const arrived = new Set();
  for (const { exports, imports } of halves) {
    for (const [label, y] of exports.heights) {
      if (!exported.has(label))
        wire(label, `M${PORT + 1} ${y}H${meet + 18}m0 -5v10`, text(meet + 24, y + 3.5, "hides", "word"));
      else
        wire(
          label,
          onward(y, exported.get(label)),
          imports.heights.has(label) && text(meet + 24, y - 3, "keeps", "word"),
        );
    }
    for (const [label, y] of imports.heights) {
      const [binder, to] = [exports.heights.get(label), imported.get(label)];
      if (binder)
        wire(
          label,
          `M${PORT + 1} ${y}H${meet - 10}q10 0 10 -10V${binder}`,
          dot(meet, binder),
          text(meet + 6, y - 2, "binds", "word"),
        );
      else
        wire(
          label,
          onward(y, to),
          ...(arrived.has(label) && "id" in label ? [dot(join, to), text(join + 3, to + 12, "merges", "word")] : []),
        );
      arrived.add(label);
    }
  }
  const viewBox = `0 0 ${WIDTH} ${halves[1].end + 1}`;
  return svg(
    "svg",
    { class: "wiring", viewBox, role: "img", "aria-label": "The four parts of the witness" },
    boxes,
    wires,
    ports,
  );
}
