import { call } from "./api.js";
import { attempt, button, el, field, fill, form } from "./dom.js";
import { showRates } from "./rates.js";

/** @import {Page, SavedRule} from "./types.js" */

/** @type {[string, string][]} */
const EXAMPLES = [
  [
    'NOT "this call may be recorded" BY/agent FIRST/30',
    "No notice from the agent in the first 30 s",
  ],
  ['"anything else" BY/agent LAST/20', "The agent asked in the last 20 s"],
  ["refund BY/customer THEN/10 sorry BY/agent", "An apology within 10 s of the word refund"],
];

/** @type {Page} */
export function rulesPage(root, parameters, left) {
  const id = parameters.get("id");
  const body = el("div", {});
  fill(root, body);
  attempt(body, () => (id ? showRule(body, id, parameters, left) : showList(body, parameters)));
}

/**
 * @param {HTMLElement} body
 * @param {URLSearchParams} parameters
 */
async function showList(body, parameters) {
  /** @type {{rules: SavedRule[]}} */
  const { rules } = await call("v1/rules");
  const rows = rules.map((rule) =>
    el(
      "li",
      "card",
      el("h2", {}, el("a", { href: `#/rules?${new URLSearchParams({ id: rule.id })}` }, rule.id)),
      el("p", {}, el("code", {}, rule.query)),
      el("p", "quiet", rule.description),
    ),
  );
  fill(
    body,
    el("h1", {}, "Rules"),
    ruleForm({
      id: "",
      query: parameters.get("q") ?? "",
      description: "",
      min_score: Number(parameters.get("min_score") ?? 0.5),
    }),
    el("ul", { ariaLabel: "Rules" }, ...rows),
    rules.length === 0 &&
      el("p", "empty", "No rules yet. Save one to see how often it holds, by agent and week."),
  );
}

/**
 * @param {HTMLElement} body
 * @param {string} id
 * @param {URLSearchParams} parameters
 * @param {AbortSignal} left
 */
async function showRule(body, id, parameters, left) {
  const path = `v1/rules/${encodeURIComponent(id)}`;
  /** @type {SavedRule} */
  const rule = await call(path);
  const errors = el("div", {});
  const editor = ruleForm(rule);
  editor.hidden = true;
  const remove = async () => {
    if (!confirm(`Remove the rule ${id}, with its reviews?`)) return;
    await call(path, "DELETE");
    location.hash = "#/rules";
  };
  const rates = el("div", {});
  fill(
    body,
    el(
      "div",
      "row",
      el("h1", "grow", rule.id),
      button("Edit", () => editor.toggleAttribute("hidden")),
      button("Remove", () => attempt(errors, remove)),
    ),
    el("p", {}, el("code", {}, rule.query)),
    el("p", "quiet", rule.description),
    errors,
    editor,
    rates,
  );
  showRates(rates, rule, parameters, left);
}

/** @param {SavedRule} rule has no id if it is new */
function ruleForm(rule) {
  return form(
    async ({ id = rule.id, query, description, min_score }) => {
      const wanted = { id, query, description, min_score: Number(min_score) };
      if (rule.id) {
        await call(`v1/rules/${encodeURIComponent(id)}`, "PUT", wanted);
        dispatchEvent(new HashChangeEvent("hashchange"));
      } else {
        await call("v1/rules", "POST", wanted);
        location.hash = `#/rules?${new URLSearchParams({ id })}`;
      }
    },
    el(
      "div",
      "row",
      !rule.id && field("Name", { name: "id", required: true }),
      field("Query", { name: "query", required: true, value: rule.query }, "wide"),
    ),
    el(
      "div",
      "row",
      field("Description", { name: "description", value: rule.description }, "wide"),
      field("Minimum score", {
        name: "min_score",
        type: "number",
        required: true,
        min: "0.05",
        max: "1",
        step: "any",
        value: String(rule.min_score),
      }),
      el("button", { type: "submit" }, "Save rule"),
    ),
    el(
      "details",
      "quiet",
      el("summary", {}, "Examples"),
      ...EXAMPLES.map(([query, meaning]) => el("p", {}, el("code", {}, query), ` ${meaning}`)),
    ),
  );
}
