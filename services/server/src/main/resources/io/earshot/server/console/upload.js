import { call, send } from "./api.js";
import { button, byId, el, errorBox, fill } from "./dom.js";
import { languageName, length } from "./format.js";

/** @typedef {{state: string, progress: number, duration: number | null, error: string | null, model: string | null, preset: string | null, languages: string[]}} Recording */

const TRANSCRIPT = /\.(ctm|srt|vtt|json)$/i;
/** Files are sent one after another. */
let queue = Promise.resolve();

/** Takes files that are dropped anywhere on the page, or chosen with the button. */
export function takeFiles() {
  const chooser = el("input", { type: "file", multiple: true });
  chooser.onchange = () => {
    [...(chooser.files ?? [])].forEach(ingest);
    chooser.value = "";
  };
  byId("add-files").onclick = () => chooser.click();
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      document.body.classList.add("dropping");
    }
  });
  addEventListener(
    "dragleave",
    (event) => event.relatedTarget || document.body.classList.remove("dropping"),
  );
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      [...event.dataTransfer.files].forEach(ingest);
    }
  });
}

/** @param {File} file */
async function ingest(file) {
  const state = el("div", "grow quiet", "waiting");
  const row = el(
    "li",
    "card row",
    el("strong", {}, file.name),
    state,
    button("Dismiss", () => row.remove()),
  );
  byId("uploads").append(row);
  const id = encodeURIComponent(file.name);
  const isTranscript = TRANSCRIPT.test(file.name);
  const sent = queue.then(() => {
    fill(state, "sending");
    return send(`v1/${isTranscript ? "transcripts" : "recordings"}?id=${id}`, {
      method: "POST",
      body: file,
    });
  });
  queue = sent.then(
    () => {},
    () => {},
  );
  try {
    await sent;
    await followIndexing(id, state);
  } catch (error) {
    fill(state, errorBox(error));
  }
}

/**
 * @param {string} id
 * @param {Element} state
 */
async function followIndexing(id, state) {
  while (state.isConnected) {
    /** @type {Recording} */
    const recording = await call(`v1/recordings/${id}`);
    if (recording.state === "failed")
      throw new Error(recording.error ?? "It could not be indexed.");
    const heard = recording.preset ? `, heard by ${recording.model} (${recording.preset})` : "";
    const languages = recording.languages.map(languageName).join(" and ");
    const spoken = languages && `, in ${languages}`;
    fill(state, `${recording.state}, ${length(recording.progress)} searchable${heard}${spoken}`);
    if (recording.state === "indexed") return;
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}
