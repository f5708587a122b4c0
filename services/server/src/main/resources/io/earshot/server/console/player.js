/** @import {Place, Word} from "./types.js" */
import { call, send } from "./api.js";
import { editClip } from "./clip.js";
import { attempt, byId, el, errorBox, fill } from "./dom.js";
import { searchLikePlace } from "./examples.js";
import { pathOf } from "./facts.js";

/**
 * @typedef {{load(audio: HTMLAudioElement): void}} Waveform
 * @typedef {{WaveSurfer: {create(options: object): Waveform}}} Libraries
 */

const MARGIN_SECONDS = 4;
const LEAD_SECONDS = 1.5;
/** The scripts that are written without spaces. */
const UNSPACED =
  /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Tibt}ー]/u;
const audio = el("audio", { controls: true });
/** @type {Waveform | undefined} */
let waveform;
/** @type {{start: number, end: number, element: HTMLElement}[]} */
let words = [];
/** The recording and channel of those words, and where their times count from. */
let source = { recording: "", channel: 1, start: 0 };
let turn = 0;

/**
 * Plays a hit with the words around it.
 * @param {Place} hit
 * @param {string} title
 */
export async function play(hit, title) {
  const mine = ++turn;
  const start = Math.max(0, hit.start - MARGIN_SECONDS);
  const path = pathOf(hit.recording);
  const range = `start=${start.toFixed(3)}&end=${(hit.end + MARGIN_SECONDS).toFixed(3)}`;
  unload();
  byId("player").hidden = false;
  fill(byId("player-title"), title);
  byId("player-clip").onclick = () => editClip(hit, title);
  fill(byId("player-words"), "Loading…");
  let hasWords = false;
  try {
    const transcript = /** @type {{written: Word[]}} */ (await call(`${path}/transcript?${range}`));
    if (mine !== turn) return;
    showWords(
      transcript.written.filter((word) => word.channel === hit.channel),
      hit,
      start,
    );
    hasWords = true;
    const clip = await (await send(`${path}/audio?${range}&channel=${hit.channel}`)).blob();
    if (mine !== turn) return;
    load(clip);
    audio.currentTime = Math.max(0, hit.start - start - LEAD_SECONDS);
    // A browser plays nothing before the first click, as after following a link.
    await audio.play().catch(() => {});
  } catch (error) {
    if (mine !== turn) return;
    showSound(false);
    // A transcript from elsewhere has no audio, but can still be read.
    fill(byId(hasWords ? "player-errors" : "player-words"), errorBox(error));
  }
}

/** Pauses or resumes the clip, if there is one. False if the player is closed. */
export function toggle() {
  if (byId("player").hidden) return false;
  if (!audio.paused) audio.pause();
  else if (audio.src) audio.play().catch(() => {});
  return true;
}

export function close() {
  turn++;
  unload();
  byId("player").hidden = true;
}

/** So that no key plays the last clip under the next one's title. */
function unload() {
  audio.pause();
  URL.revokeObjectURL(audio.src);
  audio.removeAttribute("src");
  audio.load();
  byId("player-download").removeAttribute("href");
}

/** @param {Blob} clip */
function load(clip) {
  showSound(true);
  audio.src = URL.createObjectURL(clip);
  byId("player-download").setAttribute("href", audio.src);
  waveform ??= /** @type {Window & Libraries} */ (
    /** @type {unknown} */ (window)
  ).WaveSurfer.create({
    container: byId("waveform"),
    backend: "MediaElement",
    mediaControls: true,
    height: 56,
    barWidth: 2,
    normalize: true,
    responsive: true,
    waveColor: "#8a9a95",
    progressColor: "#19a08e",
    cursorColor: "#19a08e",
  });
  waveform.load(audio);
}

/** @param {boolean} isThere */
function showSound(isThere) {
  if (!audio.isConnected) byId("player").append(audio);
  for (const part of [audio, byId("waveform"), byId("player-download"), byId("player-clip")])
    part.style.display = isThere ? "" : "none";
}

/**
 * @param {Word[]} heard
 * @param {Place} hit
 * @param {number} clipStart
 */
function showWords(heard, hit, clipStart) {
  source = { ...hit, start: clipStart };
  fill(byId("player-errors"));
  const hitMiddle = (hit.start + hit.end) / 2;
  words = heard.map((word) => {
    const middle = (word.start + word.end) / 2;
    // A hit may be a part of what is written as one word, such as a price.
    const holdsHit = word.start < hitMiddle && hitMiddle < word.end;
    const isFound = holdsHit || (middle > hit.start && middle < hit.end);
    const element = el("span", isFound ? "found" : "", word.text);
    return { start: word.start - clipStart, end: word.end - clipStart, element };
  });
  const spaces = spacesAfter(heard);
  const parts = words.flatMap(({ element }, i) => [...speakerAt(heard, i), element, spaces[i]]);
  fill(byId("player-words"), ...parts);
}

/**
 * What follows each word: a space, or nothing in a script without spaces.
 * @param {Word[]} heard
 */
export function spacesAfter(heard) {
  const unspaced = heard.map((word) => UNSPACED.test(word.text));
  const isMostly = 2 * unspaced.filter(Boolean).length > heard.length;
  return unspaced.map((own, i) => {
    const touches = isMostly ? own || unspaced[i + 1] : own && unspaced[i + 1];
    return touches ? "" : " ";
  });
}

/**
 * A new line and a name, if the speaker changes at this word.
 * @param {Word[]} heard
 * @param {number} index
 */
function speakerAt(heard, index) {
  const speaker = heard[index]?.speaker;
  if (speaker === heard[index - 1]?.speaker) return [];
  const line = index > 0 ? [el("br", {})] : [];
  return speaker ? [...line, el("b", "speaker", `${speaker}: `)] : line;
}

function highlight() {
  for (const word of words) {
    word.element.classList.toggle(
      "spoken",
      audio.currentTime >= word.start && audio.currentTime < word.end,
    );
  }
}

function follow() {
  highlight();
  if (!audio.paused) requestAnimationFrame(follow);
}

/** A range that only touches a word's edge selects none of it. */
function selectedWords() {
  const selection = getSelection();
  if (!selection?.rangeCount) return [];
  const range = selection.getRangeAt(0);
  return words.filter(({ element }) => {
    const text = element.firstChild;
    if (!text || !range.intersectsNode(text)) return false;
    const from = range.startContainer === text ? range.startOffset : 0;
    return from < (range.endContainer === text ? range.endOffset : element.textContent.length);
  });
}

async function searchLikeSelection() {
  const selected = selectedWords();
  const start = source.start + Math.min(...selected.map((word) => word.start));
  const end = source.start + Math.max(...selected.map((word) => word.end));
  const name = selected.map((word) => word.element.textContent).join(" ");
  await searchLikePlace({ ...source, start, end }, name);
}

document.addEventListener("selectionchange", () => {
  byId("player-like").hidden = selectedWords().length === 0;
});
byId("player-like").onclick = () => attempt(byId("player-errors"), searchLikeSelection);
audio.addEventListener("play", follow);
audio.addEventListener("seeked", highlight);
byId("player-close").onclick = close;
