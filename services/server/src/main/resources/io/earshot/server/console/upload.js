/** @import {Recording} from "./types.js" */
import { call, send } from "./api.js";
import { button, byId, el, errorBox, fill, form } from "./dom.js";
import { onDrop } from "./drop.js";
import { factFields, labelsIn, pageOf, pathOf, patternField, ZONE } from "./facts.js";
import { languageName, length } from "./format.js";
import { redactField } from "./redact.js";
import { may } from "./session.js";

const TRANSCRIPT = /\.(ctm|srt|vtt|json)$/i;
/** Files are sent one after another. */
let queue = Promise.resolve();

/** Takes files that are dropped anywhere on the page, or chosen with the button. */
export function takeFiles() {
  const chooser = el("input", { type: "file", multiple: true });
  chooser.onchange = () => {
    for (const file of chooser.files ?? []) ingest(file);
    chooser.value = "";
  };
  byId("add-files").onclick = () => chooser.click();
  onDrop("Drop audio files to index them", (files) => {
    for (const file of files) ingest(file);
  });
}

/** A form that uploads files with a date, roles and labels. */
export function uploadForm() {
  const chooser = el("input", { type: "file", multiple: true, required: true });
  const tags = el(
    "select",
    { name: "tags" },
    el("option", { value: "" }, "No"),
    el("option", { value: "true" }, "Yes"),
  );
  const ifTaken = el(
    "select",
    { name: "ifTaken" },
    el("option", { value: "" }, "Ask"),
    may("admin") && el("option", { value: "replace" }, "Replace it"),
    el("option", { value: "keep_both" }, "Keep both"),
  );
  return form(
    async ({ date, roles, labels = "", pattern, tags, ifTaken, redact }) => {
      const asked = new URLSearchParams();
      for (const [key, value] of labelsIn(labels)) asked.append("label", `${key}:${value}`);
      if (date) asked.set("recorded_at", new Date(date).toISOString());
      if (roles) asked.set("roles", roles);
      if (pattern) asked.set("date_from_name", pattern);
      if (tags) asked.set("date_from_tags", tags);
      if (pattern || tags) asked.set("time_zone", ZONE);
      if (redact) asked.set("redact", redact);
      if (ifTaken) asked.set(ifTaken, "true");
      for (const file of chooser.files ?? []) ingest(file, asked);
      chooser.value = "";
    },
    el("div", "row", el("label", "full", "Files", chooser)),
    factFields(),
    el(
      "div",
      "row",
      patternField(),
      el("label", {}, "Or the date from the tags", tags),
      el("label", {}, "If another file has the name", ifTaken),
      redactField(true),
      el("button", { type: "submit" }, "Upload"),
    ),
  );
}

/** @param {File} file */
function ingest(file, asked = new URLSearchParams()) {
  const state = el("div", "grow quiet", "waiting");
  const row = el(
    "li",
    "card row",
    el("strong", {}, file.name),
    state,
    button("Dismiss", () => row.remove()),
  );
  byId("uploads").append(row);
  upload(file, asked, state);
}

/**
 * @param {File} file
 * @param {URLSearchParams} asked
 * @param {HTMLElement} state shows how it goes
 */
async function upload(file, asked, state) {
  const isTranscript = TRANSCRIPT.test(file.name);
  const own = new URLSearchParams([["id", file.name], ...asked]);
  if (isTranscript) {
    own.delete("date_from_tags");
    if (!own.has("date_from_name")) own.delete("time_zone");
  }
  fill(state, "waiting");
  const sent = queue.then(() => {
    fill(state, "sending");
    const path = `v1/${isTranscript ? "transcripts" : "recordings"}?${own}`;
    return send(path, { method: "POST", body: file });
  });
  queue = sent.then(
    () => {},
    () => {},
  );
  /** @type {(text: string, choice: string) => HTMLElement} */
  const again = (text, choice) =>
    button(text, () => upload(file, new URLSearchParams([...asked, [choice, "true"]]), state));
  try {
    const answer = await (await sent).json();
    dispatchEvent(new Event("uploaded"));
    await followIndexing(isTranscript ? answer.recordings[0] : answer, state);
  } catch (error) {
    const isTaken = error instanceof Error && error.cause === 409;
    if (!isTaken || asked.has("replace") || asked.has("keep_both")) fill(state, errorBox(error));
    else
      fill(
        state,
        el(
          "div",
          "row",
          el("span", "grow", "Another recording has this name."),
          may("admin") && again("Replace it", "replace"),
          again("Keep both", "keep_both"),
        ),
      );
  }
}

/**
 * @param {Recording} taken as the upload was answered, with the warnings about its request
 * @param {Element} state
 */
async function followIndexing(taken, state) {
  for (; state.isConnected; await new Promise((resolve) => setTimeout(resolve, 1000))) {
    /** @type {Recording | undefined} */
    const recording = await call(pathOf(taken.id)).catch((error) => {
      if (error.cause === 404) throw error;
      fill(state, `sent; asking again for its progress. ${error.message}`);
    });
    if (!recording) continue;
    if (recording.state === "failed")
      throw new Error(recording.error ?? "It could not be indexed.");
    const heard = recording.preset ? `, heard by ${recording.model} (${recording.preset})` : "";
    const languages = recording.languages.map(languageName).join(" and ");
    const spoken = languages && `, in ${languages}`;
    const warnings = new Set([...taken.warnings, ...recording.warnings]);
    fill(
      state,
      `${recording.state}, ${length(recording.progress)} searchable${heard}${spoken} `,
      may("search") && el("a", { href: pageOf(taken.id) }, "Open"),
      ...[...warnings].map((warning) => el("p", "warning", `Warning: ${warning}`)),
    );
    if (recording.state === "indexed") {
      dispatchEvent(new Event("indexed"));
      return;
    }
  }
}
