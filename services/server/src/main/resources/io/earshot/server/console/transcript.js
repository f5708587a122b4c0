/** @import {Answer, Recording, Word} from "./types.js" */
import { call } from "./api.js";
import { button, el, field, fill, form } from "./dom.js";
import { clock } from "./format.js";
import { spacesAfter } from "./player.js";

/** @typedef {Word & {element: HTMLElement}} Shown */

const PAUSE_SECONDS = 1;
const LONG_TURN_WORDS = 60;
const MAX_TURN_WORDS = 120;
const MAX_HITS = 1000;

/**
 * A whole transcript that follows its audio. A click on a word goes there.
 * @param {Recording} recording
 * @param {Word[]} written
 * @param {HTMLAudioElement} audio
 * @param {HTMLElement} player
 */
export function transcriptView(recording, written, audio, player) {
  const words = written.map((word) => ({ ...word, element: el("span", {}, word.text) }));
  const starts = new Map(words.map((word) => [word.element, word.start]));
  /** @param {number} seconds */
  const playFrom = (seconds) => {
    audio.currentTime = seconds;
    audio.play().catch(() => {});
  };
  const text = el(
    "div",
    { className: "transcript", ariaLabel: "Transcript", role: "region" },
    ...turnsOf(words).map((turn) => turnRow(turn, recording, playFrom)),
    words.length === 0 && el("p", "empty", "It has no words."),
  );
  text.onclick = (event) => {
    const start = starts.get(/** @type {HTMLElement} */ (event.target));
    if (start !== undefined && !getSelection()?.toString()) playFrom(start);
  };
  follow(audio, words, text);
  return el("div", "reader", finder(recording.id, words, text, audio), player, text);
}

/**
 * Each channel's words, cut at pauses and changes of speaker, in order of time.
 * @param {Shown[]} words
 */
function turnsOf(words) {
  /** @type {Shown[][]} */
  const turns = [];
  /** @type {Map<number, Shown[]>} */
  const open = new Map();
  for (const word of words) {
    const turn = open.get(word.channel) ?? [];
    const last = turn.at(-1);
    const limit = /[.?!。]$/.test(last?.text ?? "") ? LONG_TURN_WORDS : MAX_TURN_WORDS;
    const goesOn = last && last.speaker === word.speaker && word.start - last.end < PAUSE_SECONDS;
    if (goesOn && turn.length < limit) turn.push(word);
    else {
      const next = [word];
      open.set(word.channel, next);
      turns.push(next);
    }
  }
  return turns.sort((a, b) => (a[0]?.start ?? 0) - (b[0]?.start ?? 0));
}

/**
 * @param {Shown[]} turn
 * @param {Recording} recording
 * @param {(seconds: number) => void} playFrom
 */
function turnRow(turn, recording, playFrom) {
  const { start = 0, channel = 1, speaker } = turn[0] ?? {};
  const role = recording.roles.length <= recording.channels && recording.roles[channel - 1];
  const who = speaker || role || (recording.channels > 1 && `channel ${channel}`);
  const spaces = spacesAfter(turn);
  return el(
    "div",
    "turn",
    button(clock(start), () => playFrom(start)),
    el(
      "p",
      { dir: "auto" },
      who && el("b", "speaker", `${who}: `),
      ...turn.flatMap((word, i) => [word.element, spaces[i]]),
    ),
  );
}

/**
 * Lights the word that is spoken. The text scrolls along, unless the reader has scrolled away.
 * @param {HTMLAudioElement} audio
 * @param {Shown[]} words
 * @param {HTMLElement} text
 */
function follow(audio, words, text) {
  const byStart = [...words].sort((a, b) => a.start - b.start);
  /** @type {HTMLElement | undefined} */
  let lit;
  /** @param {boolean} hasJumped */
  const light = (hasJumped) => {
    const now = lastStarted(byStart, audio.currentTime)?.element;
    if (now === lit) return;
    const isFollowing = hasJumped || !lit || isVisible(lit, text);
    lit?.classList.remove("spoken");
    lit = now;
    lit?.classList.add("spoken");
    if (lit && isFollowing) reveal(lit, text);
  };
  const tick = () => {
    light(false);
    if (!audio.paused && text.isConnected) requestAnimationFrame(tick);
  };
  audio.onplay = tick;
  audio.onseeking = () => light(true);
}

/**
 * @param {Shown[]} byStart
 * @param {number} seconds
 */
function lastStarted(byStart, seconds) {
  let [low, high] = [0, byStart.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    // A player rounds the time that it is sent to.
    if ((byStart[middle]?.start ?? 0) <= seconds + 0.005) low = middle + 1;
    else high = middle;
  }
  return byStart[low - 1];
}

/**
 * @param {HTMLElement} word
 * @param {HTMLElement} text
 */
function isVisible(word, text) {
  const [own, box] = [word.getBoundingClientRect(), text.getBoundingClientRect()];
  return own.top >= box.top && own.bottom <= box.bottom;
}

/**
 * @param {HTMLElement} word
 * @param {HTMLElement} text
 */
function reveal(word, text) {
  if (isVisible(word, text)) return;
  const offset = word.getBoundingClientRect().top - text.getBoundingClientRect().top;
  text.scrollTop += offset - text.clientHeight / 3;
}

/**
 * Finds what is written so, and what sounds so. Each further Enter goes to the next place.
 * @param {string} id
 * @param {Shown[]} words
 * @param {HTMLElement} text
 * @param {HTMLAudioElement} audio
 */
function finder(id, words, text, audio) {
  const count = el("span", { className: "quiet", role: "status" });
  /** @type {Shown[][]} */
  let places = [];
  let [sought, note, at] = ["", "", 0];
  /** @param {number} step */
  const move = (step) => {
    for (const word of places[at] ?? []) word.element.classList.remove("current");
    at = (at + step + places.length) % places.length || 0;
    for (const word of places[at] ?? []) word.element.classList.add("current");
    fill(count, places.length ? `${at + 1} of ${places.length}` : sought && "Not found", note);
    const first = places[at]?.[0];
    if (!first) return;
    audio.currentTime = first.start;
    reveal(first.element, text);
  };
  return form(
    async ({ q = "" }) => {
      if (q === sought) return move(1);
      note = "";
      const written = writtenPlaces(q, words);
      const heard = await heardPlaces(q, id, words).catch((error) => {
        note = ` (as written only: ${error.message})`;
        return [];
      });
      for (const word of places.flat()) word.element.classList.remove("found", "current");
      const known = new Set(written.flat());
      places = [...written, ...heard.filter((place) => !place.some((word) => known.has(word)))];
      places.sort((a, b) => (a[0]?.start ?? 0) - (b[0]?.start ?? 0));
      for (const word of places.flat()) word.element.classList.add("found");
      [sought, at] = [q, 0];
      move(0);
    },
    el(
      "div",
      "row",
      field("Find in this recording", { name: "q", type: "search" }, "wide"),
      count,
      button("Previous", () => move(-1)),
      el("button", { type: "submit" }, "Find next"),
    ),
  );
}

/**
 * @param {string} query
 * @param {Shown[]} words
 */
function writtenPlaces(query, words) {
  /** @param {string} text */
  const fold = (text) =>
    text
      .normalize("NFKD")
      .replace(/[^\p{L}\p{N}]/gu, "")
      .toLowerCase();
  const sought = fold(query);
  /** @type {Shown[][]} */
  const places = [];
  for (const channel of new Set(sought ? words.map((word) => word.channel) : [])) {
    const own = words.filter((word) => word.channel === channel);
    const texts = own.map((word) => fold(word.text));
    for (let first = 0; first < own.length; first++) {
      let [joined, next] = [texts[first] ?? "", first + 1];
      while (
        joined &&
        joined.length < sought.length &&
        sought.startsWith(joined) &&
        next < own.length
      )
        joined += texts[next++];
      if (joined.startsWith(sought)) places.push(own.slice(first, next));
    }
  }
  return places;
}

/**
 * @param {string} q
 * @param {string} recording
 * @param {Shown[]} words
 */
async function heardPlaces(q, recording, words) {
  if (!q) return [];
  /** @type {Answer} */
  const { hits } = await call(
    `v1/search?${new URLSearchParams({ q, recording })}&limit=${MAX_HITS}`,
  );
  return hits
    .map((hit) =>
      words.filter((word) => {
        const shared = Math.min(word.end, hit.end) - Math.max(word.start, hit.start);
        const shorter = Math.min(word.end - word.start, hit.end - hit.start);
        return word.channel === hit.channel && shared > shorter / 2;
      }),
    )
    .filter((place) => place.length > 0);
}
