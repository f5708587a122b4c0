import { call, send } from "./api.js";
import { attempt, button, el, field, fill, form } from "./dom.js";
import { factFields, patchOf, patternField, ZONE } from "./facts.js";
import { counted, undatedText } from "./format.js";

/**
 * @typedef {{matched: number, changed: string[], without_date: string[]}} Changed
 * @typedef {{columns: string, changed: string[], rows_without_recording: {row: number, file: string}[], recordings_without_row: string[]}} Applied
 * @typedef {{receipt: string | null, deleted: string[], held: string[], undated_recordings: number}} Deleted
 */

const MAX_LISTED = 1000;

/**
 * The forms that change or delete all the recordings that pass the filters. Each shows a dry run first.
 * @param {URLSearchParams} filters
 * @param {() => Promise<void>} refresh
 */
export function bulkTools(filters, refresh) {
  const path = `v1/recordings?${filters.size ? filters : "all=true"}`;
  const these = filters.size ? "these" : "all";
  return [
    el("details", {}, el("summary", {}, "Apply a spreadsheet"), sheetForm(filters, refresh)),
    el("details", {}, el("summary", {}, `Change ${these}`), changeForm(path, refresh)),
    el("details", {}, el("summary", {}, `Delete ${these}`), deleteForm(path, refresh)),
  ];
}

/**
 * @param {URLSearchParams} filters
 * @param {() => Promise<void>} refresh
 */
function sheetForm(filters, refresh) {
  const outcome = el("div", { role: "status" });
  const chooser = el("input", { type: "file", required: true, accept: ".csv,.tsv,.txt,.xlsx" });
  const order = el(
    "select",
    { name: "order" },
    el("option", { value: "" }, "As the dates show"),
    el("option", { value: "dmy" }, "Day, month, year"),
    el("option", { value: "mdy" }, "Month, day, year"),
    el("option", { value: "ymd" }, "Year, month, day"),
  );
  return form(
    async ({ zone = ZONE, order }) => {
      const asked = new URLSearchParams([...filters, ["time_zone", zone]]);
      if (order) asked.set("date_order", order);
      const request = { method: "POST", body: chooser.files?.[0] };
      /** @type {(isDry: boolean) => Promise<Applied>} */
      const apply = async (isDry) =>
        (await send(`v1/recordings/metadata?${asked}&dry_run=${isDry}`, request)).json();
      fill(outcome);
      const dry = await apply(true);
      const strays = dry.rows_without_recording.map(({ row, file }) => `Row ${row}: ${file}`);
      fill(
        outcome,
        el("p", "quiet", `It takes ${dry.columns}.`),
        listed(strays, "row", "without a recording"),
        listed(dry.recordings_without_row, "recording", "without a row"),
        offer("Change", dry.changed, outcome, async () => {
          const done = await apply(false);
          await refresh();
          return `${counted(done.changed.length, "recording")} changed.`;
        }),
      );
    },
    el(
      "div",
      "row",
      el("label", "wide", "Spreadsheet", chooser),
      field("Time zone", { name: "zone", value: ZONE, required: true }),
      el("label", {}, "Date order", order),
      el("button", { type: "submit" }, "Check"),
    ),
    el(
      "p",
      "quiet",
      "CSV or XLSX with a column for the file. Date, left and right give its date and roles. Other columns become labels.",
    ),
    outcome,
  );
}

/**
 * @param {string} path
 * @param {() => Promise<void>} refresh
 */
function changeForm(path, refresh) {
  const outcome = el("div", { role: "status" });
  return form(
    async (values) => {
      const patch = patchOf(values);
      const removed = (values.removed ?? "").split(",").filter((key) => key.trim());
      if (removed.length)
        patch.labels = Object.assign(
          Object.fromEntries(removed.map((key) => [key.trim(), null])),
          patch.labels,
        );
      if (values.pattern) Object.assign(patch, { date_from_name: values.pattern, time_zone: ZONE });
      if (Object.keys(patch).length === 0) throw new Error("Fill in what is to change.");
      fill(outcome);
      /** @type {Changed} */
      const dry = await call(`${path}&dry_run=true`, "PATCH", patch);
      fill(
        outcome,
        listed(dry.without_date, "recording", "without such a date in the name"),
        offer("Change", dry.changed, outcome, async () => {
          /** @type {Changed} */
          const done = await call(path, "PATCH", patch);
          await refresh();
          return `${counted(done.changed.length, "recording")} changed.`;
        }),
      );
    },
    factFields(),
    el(
      "div",
      "row",
      patternField(),
      field("Labels to remove", { name: "removed", placeholder: "hold, case" }),
      el("button", { type: "submit" }, "Check"),
    ),
    outcome,
  );
}

/**
 * @param {string} path
 * @param {() => Promise<void>} refresh
 */
function deleteForm(path, refresh) {
  const outcome = el("div", { role: "status" });
  return form(
    async () => {
      /** @type {Deleted} */
      const dry = await call(`${path}&dry_run=true`, "DELETE");
      fill(
        outcome,
        listed(dry.held, "recording", "on hold, which will stay"),
        dry.undated_recordings > 0 && el("p", "quiet", undatedText(dry.undated_recordings)),
        offer("Delete", dry.deleted, outcome, async () => {
          /** @type {Deleted} */
          const done = await call(`${path}&expected=${dry.deleted.length}`, "DELETE");
          await refresh();
          return `${counted(done.deleted.length, "recording")} deleted. The audit log has the receipt ${done.receipt}.`;
        }),
      );
    },
    el(
      "div",
      "row",
      el("p", "grow quiet", "Their audio, words, marks and alerts go for good."),
      el("button", { type: "submit" }, "See what would go"),
    ),
    outcome,
  );
}

/**
 * The recordings of a dry run, and a button that does it.
 * @param {string} verb
 * @param {string[]} ids
 * @param {HTMLElement} outcome shows the sentence that the work returns
 * @param {() => Promise<string>} work
 */
function offer(verb, ids, outcome, work) {
  if (ids.length === 0) return el("p", {}, `There is nothing to ${verb.toLowerCase()}.`);
  const errors = el("div", {});
  return el(
    "div",
    {},
    listed(ids, "recording", `to ${verb.toLowerCase()}`),
    button(`${verb} ${counted(ids.length, "recording")}`, () =>
      attempt(errors, async () => fill(outcome, el("p", {}, await work()))),
    ),
    errors,
  );
}

/**
 * @param {string[]} lines
 * @param {string} noun
 * @param {string} rest
 */
function listed(lines, noun, rest) {
  return (
    lines.length > 0 &&
    el(
      "details",
      { className: "quiet", open: lines.length <= 5 },
      el("summary", {}, `${counted(lines.length, noun)} ${rest}`),
      ...lines.slice(0, MAX_LISTED).map((line) => el("p", {}, line)),
      lines.length > MAX_LISTED && el("p", {}, `and ${lines.length - MAX_LISTED} more`),
    )
  );
}
