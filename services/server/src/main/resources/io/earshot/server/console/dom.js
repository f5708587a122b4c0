/** @typedef {Node | string | null | undefined | false} Child */

/**
 * An element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]> | string} properties or a class
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function el(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {unknown} error */
export function errorBox(error) {
  const text = error instanceof Error ? error.message : String(error);
  return el(
    "p",
    { className: "error", role: "alert" },
    text.charAt(0).toUpperCase() + text.slice(1),
  );
}

/**
 * Runs some work, and shows its error in the box if it fails.
 * @param {Element} box
 * @param {() => Promise<unknown>} work
 */
export async function attempt(box, work) {
  try {
    await work();
    box.querySelector(":scope > .error")?.remove();
  } catch (error) {
    const message = errorBox(error);
    if (box.textContent !== message.textContent) fill(box, message);
  }
}

/**
 * A button that ignores clicks until the work of the last one is done.
 * @param {string} text
 * @param {() => void} work may be async
 */
export function button(text, work) {
  const element = el("button", { type: "button" }, text);
  element.onclick = async () => {
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    try {
      await work();
    } finally {
      element.ariaBusy = null;
    }
  };
  return element;
}

/**
 * @param {string} label
 * @param {Partial<HTMLInputElement>} properties
 * @param {string} [className]
 */
export function field(label, properties, className = "") {
  return el("label", className, label, el("input", properties));
}

/**
 * A form that is sent by script, and shows why that failed.
 * @param {(values: Record<string, string>) => Promise<void>} submit
 * @param {Child[]} children
 */
export function form(submit, ...children) {
  const errors = el("div", {});
  const element = el("form", "card", ...children, errors);
  element.onsubmit = async (event) => {
    event.preventDefault();
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    const values = [...new FormData(element)].map(([name, value]) => [name, String(value).trim()]);
    await attempt(errors, () => submit(Object.fromEntries(values)));
    element.ariaBusy = "false";
  };
  return element;
}

/**
 * @param {string[]} head
 * @param {string[][]} rows
 */
export function table(head, rows) {
  const body = rows.map((row) => el("tr", {}, ...row.map((cell) => el("td", {}, cell))));
  return el(
    "table",
    {},
    el("thead", {}, el("tr", {}, ...head.map((name) => el("th", {}, name)))),
    el("tbody", {}, ...body),
  );
}

/**
 * Keeps a list's rows in step with its items, and leaves alone those that have not changed, so that
 * the keyboard keeps its place.
 * @template {{id: string}} T
 * @param {HTMLElement} list
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} draw
 * @param {string} ifEmpty
 */
export function syncRows(list, items, draw, ifEmpty) {
  const before = /** @type {HTMLElement[]} */ ([...list.children]);
  const known = new Map(before.map((row) => [row.dataset.state, row]));
  const focused = before.find((row) => row.contains(document.activeElement))?.dataset.id;
  const rows = items.map((item) => {
    const state = JSON.stringify(item);
    const row = known.get(state) ?? draw(item);
    Object.assign(row.dataset, { state, id: item.id });
    return row;
  });
  for (const row of before) if (!rows.includes(row)) row.remove();
  rows.forEach((row, i) => {
    if (list.children[i] !== row) list.insertBefore(row, list.children[i] ?? null);
    if (row.dataset.id === focused && !row.contains(document.activeElement))
      row.querySelector("button")?.focus();
  });
  if (rows.length === 0) fill(list, el("li", "empty", ifEmpty));
}
