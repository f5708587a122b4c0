/** @import {Page, Recording} from "./types.js" */
import { call, repeat } from "./api.js";
import { bulkTools } from "./bulk.js";
import { attempt, button, el, field, fill, form, syncRows } from "./dom.js";
import { pageOf } from "./facts.js";
import { go, parametersOf, periodFields } from "./filters.js";
import { counted, undatedText } from "./format.js";
import { hookTools } from "./hooks.js";
import { badges, summary } from "./recording.js";
import { may } from "./session.js";
import { uploadForm } from "./upload.js";

/** @typedef {{recordings: Recording[], next_cursor: string | null, undated_recordings: number}} Listing */

const FILTERS = ["prefix", "feed", "label", "language", "state", "from", "to"];
const STATES = ["queued", "indexing", "indexed", "failed"];
const PAGE_SIZE = 50;
const MAX_LIMIT = 1000;

/** @type {Page} */
export function libraryPage(root, parameters, left) {
  const asked = new URLSearchParams([...parameters].filter(([name]) => FILTERS.includes(name)));
  const heading = el("div", {});
  const errors = el("div", {});
  const more = el("div", {});
  const list = el("ul", { ariaLabel: "Recordings" });
  /** @type {Recording[]} */
  let shown = [];
  let latest = 0;

  /** @param {string | null} cursor null to load the rows that are shown again */
  const load = async (cursor) => {
    const own = ++latest;
    const limit = cursor ? PAGE_SIZE : Math.min(MAX_LIMIT, Math.max(PAGE_SIZE, shown.length));
    /** @type {Listing} */
    const page = await call(`v1/recordings?${asked}&limit=${limit}&cursor=${cursor ?? ""}`);
    if (own !== latest) return;
    shown = cursor ? [...shown, ...page.recordings] : page.recordings;
    const ifEmpty = asked.size
      ? "No recording passes these filters."
      : "No recordings yet. Drop files here, or add a feed.";
    syncRows(list, shown, recordingRow, ifEmpty);
    fill(
      heading,
      el("h2", {}, `${page.next_cursor ? "The first " : ""}${counted(shown.length, "recording")}`),
      page.undated_recordings > 0 && el("p", "quiet", undatedText(page.undated_recordings)),
    );
    const next = page.next_cursor;
    fill(more, next && button("Show more", () => attempt(errors, () => load(next))));
  };
  const refresh = () => attempt(errors, () => load(null));

  fill(
    root,
    el("h1", {}, "Library"),
    filterForm(asked),
    el(
      "div",
      "folds",
      may("ingest") && el("details", {}, el("summary", {}, "Upload"), uploadForm()),
      ...(may("admin") ? bulkTools(asked, refresh) : []),
      hookTools(parameters.has("webhooks")),
    ),
    heading,
    list,
    errors,
    more,
  );
  refresh();
  for (const event of ["uploaded", "indexed"]) addEventListener(event, refresh, { signal: left });
  repeat(async () => {
    if (shown.some((one) => one.duration !== null && /queued|indexing/.test(one.state)))
      await refresh();
  }, left);
}

/** @param {URLSearchParams} asked */
function filterForm(asked) {
  /** @param {string} name */
  const given = (name) => ({ name, value: asked.get(name) ?? "" });
  const state = el(
    "select",
    { name: "state" },
    el("option", { value: "" }, "any"),
    ...STATES.map((name) => el("option", {}, name)),
  );
  state.value = given("state").value;
  return form(
    async (values) => go("recordings", parametersOf(values)),
    el(
      "div",
      "row",
      field("Id begins with", given("prefix")),
      field("Feed", given("feed")),
      field("Label", { ...given("label"), placeholder: "key:value" }),
      field("Language", { ...given("language"), placeholder: "de" }),
      el("label", {}, "State", state),
    ),
    el("div", "row", ...periodFields(asked), el("button", { type: "submit" }, "Filter")),
  );
}

/** @param {Recording} recording */
function recordingRow(recording) {
  return el(
    "li",
    "card",
    el(
      "div",
      "row",
      el("a", { className: "grow", href: pageOf(recording.id) }, recording.path ?? recording.id),
      ...badges(recording),
    ),
    ...summary(recording),
  );
}
