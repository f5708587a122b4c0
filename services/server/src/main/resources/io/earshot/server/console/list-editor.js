/** @import {Choices, Watchlist} from "./types.js" */
import { call } from "./api.js";
import { labelsOf, pairsOf, picker } from "./choices.js";
import { el, field, fill, form } from "./dom.js";
import { namesEditor } from "./names.js";

/**
 * The form that adds a watchlist, or changes one in place.
 * @param {Watchlist | null} known
 * @param {Choices} choices
 * @param {(list: Watchlist) => void} saved
 */
export function listEditor(known, choices, saved) {
  const budget = known?.false_alarms_per_hour ?? null;
  const feeds = new Set(known?.feeds);
  const labels = new Set(pairsOf(known?.labels ?? {}));
  const settings = () => {
    const values = new FormData(element);
    /** @param {string} name */
    const number = (name) => (values.get(name) ? Number(values.get(name)) : null);
    return {
      min_score: number("score"),
      false_alarms_per_hour: number("budget"),
      feeds: [...feeds],
      labels: labelsOf([...labels]),
      languages: String(values.get("languages"))
        .split(/[\s,]+/)
        .filter(Boolean),
      verify: values.has("verify"),
    };
  };
  const names = namesEditor(known ?? { names: [], queries: [] }, () => ({
    ...settings(),
    // A budget is the whole list's, so one name gets the threshold that it has led to.
    ...(known && budget !== null && { min_score: known.min_score, false_alarms_per_hour: null }),
    channel: known?.channel,
    window: known?.window,
  }));
  const status = el("span", { className: "quiet", role: "status" });
  /** @param {Record<string, string>} values */
  const save = async ({ id, webhook }) => {
    // The stored URL is shown without its secrets, so it is sent only if it was changed.
    const hook = webhook === (known?.webhook ?? "") ? {} : { webhook: webhook || null };
    const list = { ...settings(), ...names.value(), ...hook };
    fill(status, "Saving…");
    try {
      saved(await (known ? change(known, list) : call("v1/watchlists", "POST", { id, ...list })));
    } finally {
      fill(status);
    }
  };
  const element = form(
    save,
    !known && el("div", "row", field("Name of the list", { name: "id", required: true })),
    names.element,
    el(
      "div",
      "row pickers",
      picker("Only these feeds", choices.feeds, feeds, "All audio"),
      picker("Only audio with these labels", pairsOf(choices.labels), labels, "Any labels"),
      field("Only these languages", {
        name: "languages",
        value: known?.languages.join(", ") ?? "",
        placeholder: "de, fr",
      }),
    ),
    el(
      "div",
      "row",
      field("Minimum score", {
        name: "score",
        type: "number",
        min: "0.05",
        max: "1",
        step: "any",
        placeholder: "0.5",
        value: known && budget === null ? String(known.min_score) : "",
      }),
      field("Or false alarms per hour", {
        name: "budget",
        type: "number",
        min: "0",
        step: "any",
        value: String(budget ?? ""),
      }),
      field(
        "Webhook",
        {
          name: "webhook",
          autocomplete: "off",
          placeholder: "https://example.org/hook",
          value: known?.webhook ?? "",
        },
        "wide",
      ),
    ),
    el(
      "div",
      "row",
      el("button", { type: "submit" }, known ? "Save" : "Add watchlist"),
      field(
        "Verify before alerting",
        { name: "verify", type: "checkbox", checked: known?.verify },
        "tick",
      ),
      status,
    ),
  );
  // Enter in one of many cells must not save a list that is half typed.
  element.onkeydown = (event) => {
    if (
      event.key === "Enter" &&
      event.target instanceof HTMLInputElement &&
      event.target.type !== "file"
    )
      event.preventDefault();
  };
  return element;
}

/**
 * @param {Watchlist} known
 * @param {object} changes
 * @returns {Promise<Watchlist>}
 */
async function change(known, changes) {
  const path = `v1/watchlists/${encodeURIComponent(known.id)}`;
  /** @type {Watchlist} */
  const now = await call(path);
  /** @param {Watchlist} list */
  const entries = (list) => JSON.stringify([list.names, list.queries]);
  if (
    entries(now) !== entries(known) &&
    !confirm("Someone has changed this list since you opened it. Replace their changes?")
  )
    throw new Error("Nothing was saved. Load the page again to see their changes.");
  return call(path, "PATCH", changes);
}
