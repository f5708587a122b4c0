/** @import {Answer, Hit, Place} from "./types.js" */
import { call } from "./api.js";
import { el } from "./dom.js";

/** A hit that was found live, or decoded again, may start this far from where a search finds it. */
const TOLERANCE_SECONDS = 0.3;
/** Verification may have raised the linked hit from this low. */
const MIN_SCORE = "0.05";

/**
 * A link to a hit among a search's results. A click copies it.
 * @param {Hit} hit
 * @param {URLSearchParams} search
 */
export function hitLink(hit, search) {
  const href = `#/search?${search}&${new URLSearchParams({ hit: hit.id })}`;
  const link = el("a", { href, ariaLive: "polite" }, "Copy link");
  link.onclick = async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    try {
      await navigator.clipboard.writeText(link.href);
      link.textContent = "Copied";
      setTimeout(() => link.replaceChildren("Copy link"), 2000);
    } catch {
      // A page that came over plain HTTP from another machine has no clipboard.
      prompt("Copy this link:", link.href);
    }
  };
  return link;
}

/**
 * The place that a hit's id names.
 * @param {string} id
 * @returns {Place}
 */
export function placeOf(id) {
  const [, name = "", channel, millis] = /^([\w-]+)\.(\d+)\.(\d+)$/.exec(id) ?? [];
  if (!name || name.length % 4 === 1)
    throw new Error("This link is cut off, so it names no hit. Ask for the whole link.");
  const text = atob(name.replaceAll("-", "+").replaceAll("_", "/"));
  const recording = new TextDecoder().decode(Uint8Array.from(text, (one) => one.charCodeAt(0)));
  const start = Number(millis) / 1000;
  return { id, recording, channel: Number(channel), start, end: start + 1 };
}

/**
 * A search's hit at a place, however far down its results that is.
 * @param {Place} place
 * @param {URLSearchParams} search
 * @returns {Promise<Hit | undefined>}
 */
export async function hitAt(place, search) {
  const own = new URLSearchParams(search);
  own.set("recording", place.recording);
  own.set("min_score", MIN_SCORE);
  own.delete("order");
  /** @type {Answer} */
  const { hits } = await call(`v1/search?${own}&limit=1000&count=page`);
  const distance = (/** @type {Hit} */ hit) => Math.abs(hit.start - place.start);
  return hits
    .filter((hit) => hit.channel === place.channel && distance(hit) <= TOLERANCE_SECONDS)
    .sort((a, b) => distance(a) - distance(b))[0];
}
