/** @import {Hit} from "./types.js" */
import { call } from "./api.js";
import { attempt, button, el } from "./dom.js";
import { searchLikePlace } from "./examples.js";
import { pageOf } from "./facts.js";
import { clock, languageName, moment } from "./format.js";
import { hitLink } from "./links.js";
import { play, toggle } from "./player.js";

/** @typedef {{query: string, search?: URLSearchParams, marked: () => Promise<void>}} Marking */

/**
 * A hit that plays at a click.
 * @param {Hit} hit
 * @param {Marking} [marking] left out for a hit of an example, which cannot be marked
 * @param {string} [heading]
 */
export function hitRow(hit, marking, heading) {
  const where = hit.feed && hit.time ? hit.feed : `${hit.recording} · ${clock(hit.start)}`;
  const title = [
    where,
    hit.time && moment(hit.time),
    hit.channel > 1 && `channel ${hit.channel}`,
    typeof hit.said === "number" && `${Math.round(100 * hit.said)}% of it said`,
    hit.language && hit.language !== "en" && languageName(hit.language),
  ]
    .filter(Boolean)
    .join(" · ");
  const errors = el("div", {});
  const listen = () => {
    document.querySelector(".hit[aria-current]")?.removeAttribute("aria-current");
    row.ariaCurrent = "true";
    play(hit, title);
  };
  const row = el(
    "li",
    "card hit",
    el(
      "div",
      "row",
      el("button", { type: "button", className: "play", onclick: listen }, "Play"),
      el(
        "div",
        "grow",
        heading && el("strong", {}, heading),
        el("p", { dir: "auto", lang: hit.language ?? "" }, hit.text),
        el(
          "p",
          "quiet",
          title,
          " · ",
          el("a", { href: `${pageOf(hit.recording)}&at=${hit.start}` }, "Open"),
        ),
      ),
      scoreBadge(hit),
      ...(marking ? markButtons(hit, marking, errors) : []),
      button("More like this", () => attempt(errors, () => searchLikePlace(hit, title))),
      marking && hitLink(hit, marking.search ?? new URLSearchParams({ q: marking.query })),
    ),
    errors,
  );
  row.dataset.hit = hit.id;
  row.onclick = (event) => {
    if (
      !(/** @type {Element} */ (event.target).closest("button, a")) &&
      !getSelection()?.toString()
    )
      listen();
  };
  return row;
}

/** @param {Hit} hit */
function scoreBadge(hit) {
  const standing = hit.mark ? " marked right" : hit.verified ? " verified" : "";
  return el(
    "span",
    {
      className: "badge",
      title: hit.unverified_because
        ? `Not verified: ${hit.unverified_because}`
        : "The probability that this hit is right",
    },
    `${Math.round(100 * hit.score)}%${standing}`,
  );
}

/**
 * Pressing a button that is already pressed removes the mark.
 * @param {Hit} hit
 * @param {Marking} marking
 * @param {Element} errors
 */
function markButtons(hit, { query, marked }, errors) {
  const buttons = [true, false].map((right) => {
    const mark = async () => {
      const isDown = each.ariaPressed === "true";
      if (isDown) await call(`v1/marks/${hit.id}?${new URLSearchParams({ query })}`, "DELETE");
      else await call(`v1/marks/${hit.id}`, "PUT", { query, right });
      for (const other of buttons) other.ariaPressed = String(other === each && !isDown);
      await marked();
    };
    const each = button(right ? "Right" : "Wrong", () => attempt(errors, mark));
    each.className = right ? "right" : "wrong";
    each.ariaPressed = String(right && hit.mark === "right");
    return each;
  });
  return buttons;
}

/**
 * Redraws the rows and keeps the current one. If that is gone, the key j goes to the next.
 * @param {() => void} redraw
 */
export function keepingFocus(redraw) {
  const before = rows();
  const current = before.find((row) => row.ariaCurrent === "true");
  const from = current ?? before.find((row) => row.dataset.next);
  const ids = from ? before.slice(before.indexOf(from)).map((row) => row.dataset.hit) : [];
  const hadFocus = before.some((row) => row.contains(document.activeElement));
  redraw();
  const now = new Map(rows().map((row) => [row.dataset.hit, row]));
  const row = ids.map((id) => now.get(id)).find(Boolean);
  if (!row) return;
  if (row.dataset.hit === current?.dataset.hit) row.ariaCurrent = "true";
  else row.dataset.next = "true";
  if (hadFocus) row.querySelector("button")?.focus({ preventScroll: true });
}

/**
 * Goes to a hit's row and plays it.
 * @param {string} id
 */
export function playRow(id) {
  press(
    rows().find((row) => row.dataset.hit === id),
    ".play",
  );
}

/** @param {KeyboardEvent} event */
export function onKey(event) {
  if (
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    /** @type {Element} */ (event.target).closest("input, textarea, select")
  )
    return;
  const all = rows();
  const at = all.findIndex((row) => row.ariaCurrent === "true");
  const next = all.findIndex((row) => row.dataset.next);
  /** @type {Record<string, () => unknown>} */
  const actions = {
    j: () => press(all[at < 0 ? Math.max(0, next) : at + 1], ".play"),
    k: () => press(all[(at < 0 ? next : at) - 1], ".play"),
    p: () => toggle() || press(all[Math.max(0, at)], ".play"),
    y: () => press(all[at], ".right"),
    n: () => press(all[at], ".wrong"),
    "/": () => /** @type {HTMLElement | null} */ (document.querySelector("input[name=q]"))?.focus(),
  };
  if (actions[event.key]) {
    event.preventDefault();
    actions[event.key]?.();
  }
}

function rows() {
  return /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".hit")]);
}

/**
 * @param {HTMLElement | undefined} row
 * @param {string} selector
 */
function press(row, selector) {
  const target = /** @type {HTMLElement | undefined} */ (row?.querySelector(selector));
  target?.focus();
  target?.click();
}
