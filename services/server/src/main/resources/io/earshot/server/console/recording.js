/** @import {Page, Recording, Word} from "./types.js" */
import { call, repeat, send } from "./api.js";
import { attempt, button, el, errorBox, fill, form } from "./dom.js";
import { factFields, patchOf, pathOf, valuesOf } from "./facts.js";
import { clock, languageName, moment } from "./format.js";
import { may } from "./session.js";
import { transcriptView } from "./transcript.js";

/** The longest clip that the server gives. */
const MAX_PLAYED_SECONDS = 25 * 3600;
const DOWNLOADS = { srt: "Subtitles (SRT)", vtt: "Subtitles (WebVTT)", txt: "Text" };

/** @type {Page} */
export function recordingPage(root, parameters, left) {
  const id = parameters.get("id") ?? "";
  document.title = `${id} · Earshot`;
  const head = el("div", {});
  const body = el("div", {}, el("p", "empty", "Loading…"));
  const audio = el("audio", { controls: true, preload: "metadata" });
  let isComing = false;
  let position = Number(parameters.get("at")) || 0;
  left.addEventListener("abort", () => {
    audio.removeAttribute("src");
    audio.load();
  });

  /** @param {Recording} recording */
  const describe = (recording) => {
    isComing = recording.duration !== null && /queued|indexing/.test(recording.state);
    fill(head, heading(recording, describe, load));
  };
  const load = async () => {
    /** @type {Recording} */
    const recording = await call(pathOf(id));
    /** @type {{written: Word[]}} */
    const { written } = await call(`${pathOf(id)}/transcript`);
    if (left.aborted) return;
    describe(recording);
    const isWhole = /indexed|failed/.test(recording.state);
    position = audio.currentTime || position;
    fill(
      body,
      transcriptView(recording, written, audio, player(recording, audio)),
      !isWhole && button("Load the newest words", () => attempt(body, load)),
    );
    audio.currentTime = position;
  };

  fill(root, el("p", {}, el("a", { href: "#/recordings" }, "All recordings")), head, body);
  attempt(body, load);
  repeat(async () => {
    if (!isComing || !audio.paused) return;
    /** @type {Recording | null} */
    const now = await call(pathOf(id)).catch(() => null);
    if (now && /indexed|failed/.test(now.state)) await attempt(body, load);
  }, left);
}

/** @param {Recording} recording */
export function badges(recording) {
  return [
    "hold" in recording.labels && el("span", "badge", "on hold"),
    el("span", recording.state === "failed" ? "badge bad" : "badge", recording.state),
  ];
}

/**
 * A recording's facts in a line, and what is wrong with it.
 * @param {Recording} recording
 */
export function summary(recording) {
  const facts = [
    recording.recorded_at ? moment(recording.recorded_at) : "no date",
    clock(recording.duration ?? recording.progress),
    recording.feed,
    recording.languages.map(languageName).join(" and "),
    recording.roles.map((role) => role || "unknown").join(" and "),
    ...Object.entries(recording.labels)
      .map(([key, value]) => `${key}:${value}`)
      .sort(),
  ];
  return [
    el("p", "quiet", facts.filter(Boolean).join(" · ")),
    recording.error && el("p", "error", `It failed: ${recording.error}`),
    ...recording.warnings.map((warning) => el("p", "warning", `Warning: ${warning}`)),
  ];
}

/**
 * @param {Recording} recording
 * @param {(changed: Recording) => void} describe
 * @param {() => Promise<void>} reload
 */
function heading(recording, describe, reload) {
  const path = pathOf(recording.id);
  const name = recording.path ?? recording.id;
  const stem = name.replace(/^.*\//, "").replace(/\.\w+$/, "");
  const errors = el("div", {});
  const remove = async () => {
    if (!confirm(`Delete ${name} for good, with its audio, marks and alerts?`)) return;
    await call(path, "DELETE");
    location.hash = "#/recordings";
  };
  const before = valuesOf(recording);
  const editor = form(
    async (values) => {
      const patch = patchOf(values, before);
      if (Object.keys(patch).length > 0) await call(path, "PATCH", patch);
      if ("roles" in patch) await reload();
      else describe(await call(path));
    },
    factFields(before),
    el("div", "row", el("button", { type: "submit" }, "Save")),
  );
  return el(
    "div",
    {},
    el("div", "row", el("h1", "grow", name), ...badges(recording)),
    ...summary(recording),
    el(
      "div",
      "row",
      ...Object.entries(DOWNLOADS).map(([format, text]) =>
        el(
          "a",
          { href: `${path}/transcript?format=${format}`, download: `${stem}.${format}` },
          text,
        ),
      ),
      el("span", "grow"),
      may("admin") && hasAudio(recording) && attachButton(recording, errors, reload),
      may("admin") && button("Delete", () => attempt(errors, remove)),
    ),
    errors,
    may("admin") && el("details", {}, el("summary", {}, "Change date, roles and labels"), editor),
  );
}

/**
 * @param {Recording} recording
 * @param {HTMLElement} errors
 * @param {() => Promise<void>} reload
 */
function attachButton(recording, errors, reload) {
  const chooser = el("input", { type: "file", accept: ".ctm,.srt,.vtt,.json" });
  chooser.onchange = async () => {
    const body = chooser.files?.[0];
    if (body && confirm(`Put the words of ${body.name} in the place of this recording's?`))
      await attempt(errors, async () => {
        const id = encodeURIComponent(recording.id);
        await send(`v1/transcripts?id=${id}`, { method: "POST", body });
        await reload();
      });
    chooser.value = "";
  };
  return button("Attach a transcript", () => chooser.click());
}

/**
 * A transcript from elsewhere has a file, but no channels that were mixed or split.
 * @param {Recording} recording
 */
function hasAudio(recording) {
  return recording.channel_choice !== null || recording.sha256 === null;
}

/**
 * @param {Recording} recording
 * @param {HTMLAudioElement} audio
 */
function player(recording, audio) {
  const seconds = recording.duration ?? recording.progress;
  if (!hasAudio(recording)) return el("p", "quiet", "It came as a transcript, and has no audio.");
  if (seconds === 0) return el("p", "quiet", "None of its audio is indexed yet.");
  const end = Math.min(seconds, MAX_PLAYED_SECONDS);
  const source = `${pathOf(recording.id)}/audio?channel=all&end=${end}`;
  const errors = el("div", {});

  audio.src = source;
  // The element does not pass on the server's reason.
  audio.onerror = () =>
    send(source, { headers: { Range: "bytes=0-0" } })
      .then(() => "The audio broke off. Load the page again.")
      .catch((error) => error)
      .then((reason) => fill(errors, errorBox(reason)));
  return el(
    "div",
    {},
    audio,
    end < seconds && el("p", "quiet", "Only the first 25 hours play here."),
    errors,
  );
}
