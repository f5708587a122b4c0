/** @import {Page} from "./types.js" */
import { attempt, el, field, fill, form } from "./dom.js";
import { FILTERS, filterFields, go, parametersOf } from "./filters.js";
import { showResults } from "./results.js";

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
    [...parameters].filter(([name]) => ["q", "order", ...FILTERS].includes(name)),
  );
  const search = (/** @type {URLSearchParams} */ wanted) => go("search", wanted);
  attempt(results, () => showResults(results, asked, parameters.get("hit"), search, left));
}

/** @param {URLSearchParams} parameters */
function searchForm(parameters) {
  const order = el(
    "select",
    { name: "order" },
    el("option", { value: "" }, "Best first"),
    el("option", { value: "time" }, "Earliest first"),
  );
  order.value = parameters.get("order") ?? "";
  const asRule = [...parameters].filter(([name]) => ["q", "min_score"].includes(name));
  return form(
    async (values) => go("search", parametersOf(values)),
    el(
      "div",
      "row",
      field(
        "Query",
        {
          name: "q",
          value: parameters.get("q") ?? "",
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
        el("a", { href: `#/rules?${new URLSearchParams(asRule)}` }, "Save as a rule"),
        ", to count the recordings that match it.",
      ),
    filterFields(parameters, "0.5", el("label", {}, "Order", order)),
  );
}
