/** @import {Answer, Page} from "./types.js" */
import { send } from "./api.js";
import { attempt, button, el, field, fill, form } from "./dom.js";
import { onDrop } from "./drop.js";
import { examples, searchLike, showExamples } from "./examples.js";
import { FILTERS, filterFields, go, parametersOf } from "./filters.js";
import { counted, length } from "./format.js";
import { hitRow } from "./hits.js";
import { coverageNotes } from "./results.js";

const MAX_RECORDING_MILLIS = 15_000;
const MIN_SCORE = "0.1";

/** @type {Page} */
export function likePage(root, parameters, left) {
  const results = el("div", { ariaLive: "polite" });
  const errors = el("div", {});
  const add = (/** @type {File[]} */ files) =>
    searchLike(...files.map((clip) => ({ clip, name: clip.name })));
  onDrop("Drop a clip to search for what it says", add, left);
  const chooser = field("Audio file", {
    type: "file",
    multiple: true,
    onchange: (event) => {
      const { files } = /** @type {HTMLInputElement} */ (event.target);
      add([...(files ?? [])]);
    },
  });
  const rows = examples.map((example) =>
    el(
      "li",
      "row",
      el("span", "grow", example.name),
      el("audio", { controls: true, src: urlOf(example.clip, left) }),
      button("Remove", () => {
        examples.splice(examples.indexOf(example), 1);
        showExamples();
      }),
    ),
  );
  fill(
    root,
    form(
      async (values) => go("like", parametersOf(values)),
      el(
        "div",
        "row",
        microphone(errors, left),
        chooser,
        el("button", { type: "submit" }, "Search"),
      ),
      errors,
      el("ol", { ariaLabel: "Examples", className: "examples" }, ...rows),
      filterFields(parameters, MIN_SCORE),
    ),
    results,
  );
  const waiting = examples.length
    ? "Searching…"
    : "Say a word or a phrase, choose or drop a clip of one, or press “More like this” on a hit.";
  fill(results, el("p", "empty", waiting));
  const asked = new URLSearchParams([...parameters].filter(([name]) => FILTERS.includes(name)));
  if (!asked.has("min_score")) asked.set("min_score", MIN_SCORE);
  if (examples.length) attempt(results, () => search(results, asked, left));
}

/**
 * @param {Blob} blob
 * @param {AbortSignal} left
 */
function urlOf(blob, left) {
  const url = URL.createObjectURL(blob);
  left.addEventListener("abort", () => URL.revokeObjectURL(url));
  return url;
}

/**
 * @param {HTMLElement} results
 * @param {URLSearchParams} asked
 * @param {AbortSignal} left
 */
async function search(results, asked, left) {
  const body = new FormData();
  for (const { clip } of examples) body.append("clip", clip);
  /** @param {string} format */
  const ask = (format) =>
    send(`v1/search/example?${asked}&limit=50&format=${format}`, { method: "POST", body });
  /** @param {string} format */
  const download = async (format) => {
    const href = urlOf(await (await ask(format)).blob(), left);
    el("a", { href, download: `hits.${format}` }).click();
  };
  const errors = el("div", {});
  /** @type {Answer} */
  const { hits, coverage } = await (await ask("json")).json();
  if (hits.length === 0) addEventListener("indexed", showExamples, { signal: left });
  fill(
    results,
    el(
      "div",
      "row",
      el(
        "h2",
        "grow",
        `${counted(hits.length, "hit")} in ${length(coverage.searched_seconds)} of audio`,
      ),
      ...(hits.length ? ["csv", "ndjson"] : []).map((format) =>
        button(`Export ${format.toUpperCase()}`, () => attempt(errors, () => download(format))),
      ),
    ),
    errors,
    ...coverageNotes(coverage),
    el("ol", { ariaLabel: "Hits" }, ...hits.map((hit) => hitRow(hit))),
  );
}

/**
 * A button that records until it is pressed again.
 * @param {HTMLElement} errors
 * @param {AbortSignal} left
 */
function microphone(errors, left) {
  /** @type {MediaRecorder | undefined} */
  let recorder;
  const record = async () => {
    if (recorder) return recorder.stop();
    // A browser has no mediaDevices on a page that came over plain HTTP from another machine.
    const stream = await navigator.mediaDevices?.getUserMedia({ audio: true }).catch(() => {});
    if (!stream)
      throw new Error(
        "The microphone is not available. Allow access to it, and open this page on https or localhost.",
      );
    const own = new MediaRecorder(stream);
    own.ondataavailable = (event) => {
      for (const track of stream.getTracks()) track.stop();
      if (!left.aborted) searchLike({ clip: event.data, name: "The microphone" });
    };
    own.start();
    recorder = own;
    control.textContent = "Stop";
    if (left.aborted) own.stop();
    left.addEventListener("abort", () => own.stop());
    setTimeout(() => own.stop(), MAX_RECORDING_MILLIS);
  };
  const control = button("Record", () => attempt(errors, record));
  return control;
}
