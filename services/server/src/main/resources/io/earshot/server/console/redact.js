/** @import {Page} from "./types.js" */
import { call } from "./api.js";
import { el, errorBox, field, fill, form } from "./dom.js";
import { parametersOf } from "./filters.js";
import { clock, counted } from "./format.js";

/** @typedef {{id: string, redacted: {start: number, end: number}[], warnings: string[]}} Outcome */

/**
 * The choice of what to mask.
 * @param {boolean} isOptional
 */
export function redactField(isOptional) {
  return el(
    "label",
    {},
    "Redact",
    el(
      "select",
      { name: "redact" },
      isOptional && el("option", { value: "" }, "As the server does"),
      el("option", { value: "cards" }, "Cards"),
      el("option", { value: "numbers" }, "All long numbers"),
    ),
  );
}

/** @type {Page} */
export function redactPage(root, parameters, left) {
  const id = parameters.get("recording") ?? "";
  const outcome = el("div", { ariaLive: "polite" });
  fill(root, el("h1", {}, "Redact"), numbersForm(id, outcome, left), outcome, rangeForm(id));
}

/**
 * @param {string} id
 * @param {HTMLElement} outcome
 * @param {AbortSignal} left
 */
function numbersForm(id, outcome, left) {
  return form(
    async ({ redact = "", recording, dry, ...filters }) => {
      const narrowing = parametersOf(filters);
      if (recording && narrowing.size > 0)
        throw new Error("Give a recording or the other filters, not both.");
      const ids = recording ? [recording] : await listed(narrowing);
      if (
        dry ||
        confirm(
          `Redact ${counted(ids.length, "recording")}? This cannot be undone. Stay on this page until it ends.`,
        )
      )
        await redactEach(ids, redact, Boolean(dry), outcome, left);
    },
    el("h2", {}, "Mask numbers in stored recordings"),
    el(
      "div",
      "row",
      redactField(false),
      field("Recording", { name: "recording", value: id, placeholder: "all" }),
      field("Feed", { name: "feed" }),
      field("Label", { name: "label", placeholder: "key:value" }),
    ),
    el(
      "div",
      "row",
      field("From", { name: "from", type: "datetime-local" }, "wide"),
      field("To", { name: "to", type: "datetime-local" }, "wide"),
      field("Only preview", { name: "dry", type: "checkbox", checked: true }),
      el("button", { type: "submit" }, "Find numbers"),
    ),
  );
}

/** @param {URLSearchParams} filters */
async function listed(filters) {
  const ids = [];
  for (let after = ""; ; ) {
    /** @type {{recordings: {id: string}[], next_cursor: string | null}} */
    const page = await call(`v1/recordings?limit=1000&${filters}${after}`);
    ids.push(...page.recordings.map((recording) => recording.id));
    if (!page.next_cursor) return ids;
    after = `&cursor=${page.next_cursor}`;
  }
}

/**
 * @param {string[]} ids
 * @param {string} redact
 * @param {boolean} isDry
 * @param {HTMLElement} outcome
 * @param {AbortSignal} left
 */
async function redactEach(ids, redact, isDry, outcome, left) {
  const summary = el("p", "quiet", "No recording passes the filters.");
  const list = el("ul", { ariaLabel: "Redactions" });
  fill(outcome, summary, list);
  let checked = 0;
  let ranges = 0;
  for (const id of ids) {
    if (left.aborted) return;
    try {
      /** @type {Outcome} */
      const { redacted, warnings } = await call(
        `v1/recordings/${encodeURIComponent(id)}/redact?redact=${redact}&dry_run=${isDry}`,
        "POST",
      );
      checked++;
      ranges += redacted.length;
      const times = redacted.map(({ start, end }) => `${clock(start)} to ${clock(end)}`);
      const notes = [...times, ...warnings];
      if (notes.length)
        list.append(el("li", "card", el("strong", {}, id), el("p", "quiet", notes.join(" · "))));
    } catch (error) {
      list.append(el("li", "card", el("strong", {}, id), " is not redacted", errorBox(error)));
    }
    const masked = `${counted(ranges, "range")} ${isDry ? "would be masked" : "masked"}`;
    fill(summary, `Checked ${checked} of ${counted(ids.length, "recording")}: ${masked}.`);
  }
}

/** @param {string} id */
function rangeForm(id) {
  const done = el("p", { className: "quiet", role: "status" });
  const seconds = { type: "number", min: "0", step: "any", required: true };
  return form(
    async ({ recording = "", ...range }) => {
      const what = `${recording} from ${range.start} to ${range.end} s`;
      fill(done);
      if (!confirm(`Erase ${what}? This cannot be undone.`)) return;
      const path = `v1/recordings/${encodeURIComponent(recording)}/erase`;
      await call(`${path}?${parametersOf(range)}`, "POST");
      fill(done, `Erased ${what}.`);
    },
    el("h2", {}, "Erase a range"),
    el(
      "div",
      "row",
      field("From recording", { name: "recording", value: id, required: true }),
      field("Start, in seconds", { name: "start", ...seconds }),
      field("End, in seconds", { name: "end", ...seconds }),
      field("Channel", { name: "channel", type: "number", min: "1", placeholder: "all" }),
      field("As a redaction", {
        name: "redaction",
        type: "checkbox",
        value: "true",
        checked: true,
      }),
      el("button", { type: "submit" }, "Erase"),
    ),
    el("p", "quiet", "After a redaction, rules with NOT still decide the recording."),
    done,
  );
}
