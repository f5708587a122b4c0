/** @import {Hit, Place} from "./types.js" */
import { call } from "./api.js";
import { attempt, button, el } from "./dom.js";
import { searchLikePlace } from "./examples.js";
import { clock, moment } from "./format.js";
import { play, toggle } from "./player.js";

/** Marks by hit and query. @type {Map<string, boolean>} */
const marks = new Map();

/** @param {string} [query] all queries if it is left out */
export async function loadMarks(query) {
  /** @type {{marks: {hit: string, query: string, right: boolean}[]}} */
  const answer = await call(`v1/marks?${new URLSearchParams(query ? { query } : {})}`);
  for (const mark of answer.marks) marks.set(`${mark.hit}/${mark.query}`, mark.right);
}

/**
 * A hit that plays at a click.
 * @param {Hit} hit
 * @param {string} [query] left out for a hit of an example, which cannot be marked
 * @param {string} [heading]
 */
export function hitRow(hit, query, heading) {
  const where = hit.feed && hit.time ? hit.feed : `${hit.recording} · ${clock(hit.start)}`;
  const title = [where, hit.time && moment(hit.time), hit.channel > 1 && `channel ${hit.channel}`]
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
        el("p", {}, hit.text),
        el("p", "quiet", title),
      ),
      scoreBadge(hit),
      ...(query ? markButtons(hit, query, errors) : []),
      button("More like this", () => attempt(errors, () => searchLikePlace(hit, title))),
      query &&
        el("a", { href: `#/search?${new URLSearchParams({ q: query, hit: hit.id })}` }, "Link"),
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
export function scoreBadge(hit) {
  return el(
    "span",
    { className: "badge", title: "The probability that it is right" },
    `${Math.round(100 * hit.score)}%${hit.verified ? " verified" : ""}`,
  );
}

/**
 * Pressing the one that is down takes the mark back.
 * @param {Hit} hit
 * @param {string} query
 * @param {Element} errors
 */
function markButtons(hit, query, errors) {
  const key = `${hit.id}/${query}`;
  const show = () => {
    buttons.forEach((each, i) => {
      each.ariaPressed = String(marks.get(key) === (i === 0));
    });
  };
  const buttons = [true, false].map((right) => {
    const mark = async () => {
      if (marks.get(key) === right) {
        await call(`v1/marks/${hit.id}?${new URLSearchParams({ query })}`, "DELETE");
        marks.delete(key);
      } else {
        await call(`v1/marks/${hit.id}`, "PUT", { query, right });
        marks.set(key, right);
      }
      show();
    };
    const each = button(right ? "Right" : "Wrong", () => attempt(errors, mark));
    each.className = right ? "right" : "wrong";
    return each;
  });
  show();
  return buttons;
}

/**
 * Plays the hit that a link names, even if it is not among those listed.
 * @param {string} id
 */
export function playLinked(id) {
  const row = rows().find((each) => each.dataset.hit === id);
  if (row) return press(row, ".play");
  const [name = "", channel, millis] = id.split(".");
  const bytes = Uint8Array.from(atob(name.replaceAll("-", "+").replaceAll("_", "/")), (letter) =>
    letter.charCodeAt(0),
  );
  const start = Number(millis) / 1000;
  /** @type {Place} */
  const place = {
    id,
    recording: new TextDecoder().decode(bytes),
    channel: Number(channel),
    start,
    end: start + 1,
  };
  play(place, `${place.recording} · ${clock(start)}`);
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
  /** @type {Record<string, () => unknown>} */
  const actions = {
    j: () => press(all[at + 1], ".play"),
    k: () => press(all[at - 1], ".play"),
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
