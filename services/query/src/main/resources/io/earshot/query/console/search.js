/** @import {Answer, Coverage, Page} from "./types.js" */
import { call } from "./api.js";
import { attempt, button, el, field, fill, form } from "./dom.js";
import { counted, gapText, length } from "./format.js";
import { histogram } from "./histogram.js";
import { hitRow, loadMarks, playLinked } from "./hits.js";
import { verifyShown } from "./verify.js";

const FILTERS = ["feed", "label", "channel", "from", "to", "min_score", "order"];
const PAGE_SIZE = "50";

/** @type {Page} */
export function searchPage(root, parameters, left) {
  const results = el("div", { ariaLive: "polite" });
  fill(root, searchForm(parameters), results);
  if (!parameters.get("q")) {
    fill(
      results,
      el(
        "p",
        "empty",
        "Search for a word, a name or a phrase. To add audio, drop files here or add a feed.",
      ),
    );
    root.querySelector("input")?.focus();
    return;
  }
  fill(results, el("p", "empty", "Searching…"));
  attempt(results, () => search(results, parameters, left));
}

/** @param {URLSearchParams} parameters */
function searchForm(parameters) {
  /** @param {string} name */
  const given = (name) => ({ name, value: parameters.get(name) ?? "" });
  /** @param {string} name */
  const time = (name) => ({ name, type: "datetime-local", value: localTime(parameters.get(name)) });
  const order = el(
    "select",
    { name: "order" },
    el("option", { value: "" }, "Best first"),
    el("option", { value: "time" }, "Earliest first"),
  );
  order.value = given("order").value;
  return form(
    async (values) => {
      for (const name of ["from", "to"]) values[name] &&= new Date(values[name]).toISOString();
      go(new URLSearchParams(Object.entries(values).filter(([, value]) => value)));
    },
    el(
      "div",
      "row",
      field(
        "Query",
        {
          ...given("q"),
          type: "search",
          required: true,
          placeholder: "ada lovelace NEAR/10 engine",
        },
        "wide",
      ),
      el("button", { type: "submit" }, "Search"),
    ),
    el(
      "details",
      { open: FILTERS.some((name) => parameters.has(name)) },
      el("summary", {}, "Filters"),
      el(
        "div",
        "row",
        field("Feed", given("feed")),
        field("Label", { ...given("label"), placeholder: "key:value" }),
        field("Channel", { ...given("channel"), type: "number", min: "1" }),
        field("Least score", {
          ...given("min_score"),
          type: "number",
          min: "0",
          max: "1",
          step: "any",
          placeholder: "0.5",
        }),
        el("label", {}, "Order", order),
      ),
      el("div", "row", field("From", time("from"), "wide"), field("To", time("to"), "wide")),
    ),
  );
}

/**
 * @param {HTMLElement} results
 * @param {URLSearchParams} parameters
 * @param {AbortSignal} left
 */
async function search(results, parameters, left) {
  const query = parameters.get("q")?.trim() ?? "";
  const asked = new URLSearchParams(
    [...parameters].filter(([name]) => name === "q" || FILTERS.includes(name)),
  );
  const path = `v1/search?${asked}&limit=${PAGE_SIZE}`;
  // Counting every occurrence is refused for sounds that are too common; the best are still there.
  /** @type {Promise<Answer>} */
  const asking = call(`${path}&interval=minute`).catch(() => call(path));
  const [answer] = await Promise.all([asking, loadMarks(query)]);
  if (left.aborted) return;
  const list = el("ol", { ariaLabel: "Hits" });
  const more = el("div", {});
  const verifying = el("div", {});
  const nothing = answer.hits.length === 0 && el("p", "empty", advice(answer.coverage));
  /** @param {Answer} page */
  const append = (page) => {
    list.append(...page.hits.map((hit) => hitRow(hit, query)));
    const next = async () =>
      append(await call(`${path}&interval=minute&cursor=${page.next_cursor}`));
    fill(more, page.next_cursor && button("Show more", () => attempt(more, next)));
  };
  append(answer);
  const exports = ["csv", "ndjson"].map((format) =>
    el(
      "a",
      { href: `v1/search?${asked}&format=${format}`, download: `hits.${format}` },
      `Export ${format.toUpperCase()}`,
    ),
  );
  const count =
    answer.total === undefined
      ? `The best ${counted(answer.hits.length, "hit")}`
      : counted(answer.total, "hit");
  fill(
    results,
    el(
      "div",
      "row",
      el("h2", "grow", `${count} in ${length(answer.coverage.searched_seconds)} of audio`),
      ...(answer.hits.length ? exports : []),
    ),
    ...caveats(answer.coverage),
    histogram(answer.counts ?? [], (from, to) => {
      asked.set("from", new Date(from).toISOString());
      asked.set("to", new Date(to).toISOString());
      go(asked);
    }),
    verifying,
    list,
    nothing,
    more,
  );
  const linked = parameters.get("hit");
  if (linked) playLinked(linked);
  await attempt(verifying, () => verifyShown(asked, list, verifying));
  if (nothing && list.children.length > 0) nothing.remove();
}

/** @param {Coverage} coverage */
export function caveats(coverage) {
  return [
    !coverage.complete &&
      el("p", "error", "A part of the index did not answer, so hits may be missing."),
    coverage.waiting_seconds > 10 &&
      el(
        "p",
        "quiet",
        `${length(coverage.waiting_seconds)} of audio is still waiting to be indexed.`,
      ),
    coverage.gap_count > 0 &&
      el(
        "details",
        "quiet",
        el("summary", {}, `${counted(coverage.gap_count, "gap")} in which a feed was not heard`),
        ...coverage.gaps.map((gap) => el("p", {}, `${gap.feed}: ${gapText(gap)}`)),
      ),
  ];
}

/** @param {Coverage} coverage */
function advice(coverage) {
  return coverage.searched_seconds > 0
    ? "Nothing was found. A lower least score, under Filters, shows doubtful hits."
    : "There is no audio to search. Loosen the filters, drop files here, or add a feed.";
}

/** @param {URLSearchParams} parameters */
function go(parameters) {
  const hash = `#/search?${parameters}`;
  if (location.hash === hash) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = hash;
}

/** @param {string | null} time */
function localTime(time) {
  const date = new Date(time ?? "");
  if (Number.isNaN(date.getTime())) return "";
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}
