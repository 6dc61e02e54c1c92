// The arrows in the margin, and the chosen label's path through the witnesses.

const LANE = 8;

/** The width of the margin, which is the same for a whole pass. @param {Pass} pass */
function marginOf(pass) {
  let lanes = 1;
  for (const method of pass.methods) for (const { lane } of method.labels) lanes = Math.max(lanes, (lane ?? 0) + 1);
  return 26 + lanes * LANE;
}

/**
 * A drawing to lay over the rows from `first` to `end`, which are in `rows`.
 * @param {Method[]} methods @param {number} first @param {number} end @param {HTMLElement} rows
 */
function arrows(methods, first, end, rows) {
  const drawing = svg("svg", { class: "arrows", "aria-hidden": true });
  const right = parseFloat(getComputedStyle(rows).getPropertyValue("--margin")) - 2;
  for (const method of methods) {
    const y = (point) => (Math.min(end + 1, Math.max(first - 2, method.rows[point])) - first + 0.5) * ROW;
    for (const label of method.labels) {
      if (method.rows[label.last] >= first && method.rows[label.first] < end) drawing.append(arrow(label, y, right));
    }
  }
  if (methods.includes(view.path?.method)) drawing.append(pathThroughWitnesses(first, end, rows));
  return drawing;
}

/** @param {Label} label @param {(point: number) => number} y @param {number} right */
function arrow(label, y, right) {
  const isChosen = label === view.path?.label;
  // With no lane of its own, a label has stubs that show which way it goes, until it is chosen.
  const hasShaft = label.lane !== null || isChosen;
  const x = label.lane === null ? (isChosen ? 4 : right - 8) : right - 12 - label.lane * LANE;
  const [top, bottom, head] = [y(label.first), y(label.last), y(label.binder)];
  const turn = (from, down) =>
    `M${right - 2} ${from}H${x + 4}q-4 0 -4 ${down ? 4 : -4}${hasShaft ? "" : `v${down ? 4 : -4}`}`;
  const ends = [...new Set(label.jumps.map(y))].map((from) => turn(from - (from === head ? 8 : 0), from <= head));
  ends.push(turn(head, head === top && top < bottom));
  const shaft = hasShaft && top < bottom ? `M${x} ${top + 4}V${bottom - 4}` : "";
  return svg(
    "g",
    classes({ [hue(label)]: true, chosen: isChosen, faded: view.path && !isChosen }),
    svg("path", { class: "wire", d: ends.join("") + shaft }),
    svg("path", { class: "solid", d: `M${right + 1} ${head}l-7 -4v8z` }),
  );
}

/**
 * The label leaves the upper end's own interface, is in the interface of the code below at each row
 * on the way, and arrives in the lower end's own.
 * @param {number} first @param {number} end @param {HTMLElement} rows
 */
function pathThroughWitnesses(first, end, rows) {
  const { method, label, jump } = view.path;
  const [top, bottom] = [jump, label.binder].map((point) => method.rows[point]).sort((a, b) => a - b);
  const origin = rows.getBoundingClientRect();
  const stops = [];
  const stop = (row, column) => {
    const box = rows.children[row - first].querySelector(`.${column} .chosen`)?.getBoundingClientRect();
    if (box) stops.push([box.x + box.width / 2 - origin.x, box.y + box.height / 2 - origin.y]);
  };
  for (let row = Math.max(top, first); row <= Math.min(bottom, end - 1) && top < bottom; row++) {
    if (row === top || row === bottom) stop(row, "own");
    if (row < bottom) stop(row, "rest");
  }
  const steps = stops.map(([x, y], nth) => {
    if (nth === 0) return `M${x} ${y}`;
    const [fromX, fromY] = stops[nth - 1];
    // Along a row it arches over the text, and between rows it keeps to the gap.
    const [leave, arrive] = Math.abs(y - fromY) < 1 ? [y - ROW * 0.6, y - ROW * 0.6] : [y, fromY];
    return `C${fromX} ${leave} ${x} ${arrive} ${x} ${y}`;
  });
  return svg("path", { class: `wire path ${hue(label)}`, d: steps.join("") });
}
