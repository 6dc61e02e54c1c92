// Making elements, and lists that make only the rows in view.

/** The height of every row, as in page.css. */
const ROW = 24;
/** How many rows are made beyond each edge of a list. */
const SPARE = 8;

/** @typedef {Node | string | false | null | undefined} Child */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
const copyOfTemplate = (id) => /** @type {HTMLTemplateElement} */ (byId(id)).content.cloneNode(true);

/** @param {Event} event */
const targetOf = (event) => /** @type {HTMLElement} */ (event.target);

/**
 * A string among the children becomes a text node, so nothing is ever parsed as markup.
 * @template {Element} E
 * @param {E} element @param {string | Object<string, any>} attributes A string is the class.
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  const all = typeof attributes === "string" ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(all)) element.setAttribute(name, value);
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @param {string} tag @param {string | Object<string, any>} attributes @param {...Child} children */
const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

/** @param {string} tag @param {string | Object<string, any>} attributes @param {...Child} children */
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** The names of the flags that are set, as a class. @param {Object<string, any>} flags */
const classes = (flags) =>
  Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

class List {
  /**
   * @param {HTMLElement} scroller
   * @param {(first: number, end: number, into: HTMLElement) => void} paint
   * @param {(row: number, target: Element) => void} choose
   */
  constructor(scroller, paint, choose) {
    this.scroller = scroller;
    this.paint = paint;
    this.length = 0;
    this.home = 0;
    this.first = 0;
    this.drawnAt = 0;
    this.window = html("div", "window");
    this.extent = html("div", "extent", this.window);
    scroller.append(this.extent);
    scroller.addEventListener("scroll", () => Math.abs(this.top - this.drawnAt) > SPARE / 2 && this.draw());
    new ResizeObserver(() => this.draw()).observe(scroller);
    this.window.addEventListener("click", (event) => {
      const target = targetOf(event);
      const row = target.closest(".row");
      const isSelecting = !getSelection().isCollapsed && this.window.contains(getSelection().anchorNode);
      if (row && !isSelecting) choose(this.first + [...this.window.children].indexOf(row), target);
    });
  }

  /** How many whole rows are in view. */
  get page() {
    return Math.max(1, Math.floor((this.scroller.clientHeight - this.extent.offsetTop) / ROW));
  }

  /** The first whole row in view. */
  get top() {
    return Math.ceil(this.scroller.scrollTop / ROW);
  }

  set top(row) {
    this.scroller.scrollTop = row * ROW;
  }

  /** @param {number} length @param {number} home A row that can come to the top, however few follow it. */
  resize(length, home) {
    this.length = length;
    this.home = home;
    this.extent.style.height = `${(length + 1) * ROW}px`;
    this.extent.style.minHeight = home ? `calc(100% + ${home * ROW}px)` : "";
  }

  /** Brings a row into view, with `other` too if both fit. @param {number} row */
  reveal(row, other = row) {
    if (Math.abs(other - row) >= this.page - 1) other = row;
    const [first, last] = [Math.min(row, other), Math.max(row, other)];
    const past = Math.max(this.top - first, last - (this.top + this.page - 1));
    if (past > 1) this.top = Math.round((first + last - this.page) / 2);
    else if (past > 0) this.top += first < this.top ? -1 : 1;
  }

  draw() {
    this.drawnAt = this.top;
    this.first = Math.max(0, Math.min(this.top, this.length) - SPARE);
    this.window.style.top = `${this.first * ROW}px`;
    this.window.replaceChildren();
    this.paint(this.first, Math.min(this.length, this.top + this.page + SPARE), this.window);
  }
}
