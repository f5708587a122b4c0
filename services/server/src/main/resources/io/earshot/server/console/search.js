/** @import {Page} from "./types.js" */
import { attempt, el, field, fill, form } from "./dom.js";
import { showResults } from "./results.js";

const FILTERS = ["feed", "label", "language", "channel", "from", "to", "min_score", "order"];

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
  const asked = new URLSearchParams(
    [...parameters].filter(([name]) => name === "q" || FILTERS.includes(name)),
  );
  attempt(results, () => showResults(results, asked, parameters.get("hit"), go, left));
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
    parameters.has("q") &&
      el(
        "p",
        "quiet",
        el(
          "a",
          { href: `#/rules?${new URLSearchParams({ q: given("q").value })}` },
          "Save as a rule",
        ),
        ", to count the recordings that match it.",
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
        field("Language", { ...given("language"), placeholder: "de" }),
        field("Channel", { ...given("channel"), type: "number", min: "1" }),
        field("Minimum score", {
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
