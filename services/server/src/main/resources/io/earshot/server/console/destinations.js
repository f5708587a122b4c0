/** @import {Alert, Destination} from "./types.js" */
import { call, repeat } from "./api.js";
import { labelsOf, menu, pairsOf, picker, zoneMenu } from "./choices.js";
import { attempt, button, el, field, fill, form, syncRows } from "./dom.js";
import { counted, moment } from "./format.js";

/** @type {[string, string][]} */
const KINDS = [
  ["email", "E-mail"],
  ["slack", "Slack"],
  ["teams", "Teams"],
];
/** @type {[string, string][]} */
const PLANS = [
  ["alerts at_once", "Each alert at once"],
  ["alerts hourly", "An hourly digest"],
  ["alerts daily", "A daily digest"],
  ["alerts weekly", "A weekly digest"],
  ["report daily", "A daily report"],
  ["report weekly", "A weekly report"],
];

/**
 * @typedef {{alert_id: string | null, alert: Alert | null, report_due: string | null, at: string, reason: string, resending: boolean}} GivenUp
 */

/**
 * Where a list's alerts and reports go, and how that is going.
 * @param {string} path the list's
 * @param {string[]} labels those to choose from
 * @param {AbortSignal} left
 */
export function destinationsSection(path, labels, left) {
  const errors = el("div", {});
  const list = el("ul", { ariaLabel: "Destinations" });
  const editing = el("div", {});
  /** A row is drawn anew when its status changes, and keeps its outcome. */
  const outcomes = /** @type {Map<string, HTMLElement>} */ (new Map());
  /** @param {Destination} to */
  const row = (to) => {
    const outcome = outcomes.get(to.id) ?? el("div", { ariaLive: "polite" });
    outcomes.set(to.id, outcome);
    return destinationRow(path, to, outcome, () => edit(to), refresh);
  };
  const refresh = async () => {
    /** @type {{destinations: Destination[]}} */
    const { destinations } = await call(`${path}/destinations`);
    syncRows(list, destinations, row, "Nothing is sent yet.");
  };
  /** @param {Destination} [known] */
  const edit = (known) => {
    const closed = async () => {
      fill(editing);
      await refresh();
    };
    fill(editing, destinationForm(path, known, labels, closed));
    editing.querySelector("input")?.focus();
  };
  repeat(() => attempt(errors, refresh), left);
  return el(
    "section",
    {},
    el(
      "div",
      "row",
      el("h2", "grow", "Delivery"),
      button("Add a destination", () => edit()),
    ),
    editing,
    errors,
    list,
  );
}

/**
 * @param {string} path
 * @param {Destination | undefined} known
 * @param {string[]} options
 * @param {() => Promise<void>} closed
 */
function destinationForm(path, known, options, closed) {
  const labels = new Set(pairsOf(known?.labels ?? {}));
  const hour = field("At hour", {
    name: "hour",
    type: "number",
    min: "0",
    max: "23",
    value: String(known?.hour ?? 8),
  });
  const plan = menu("What to send", "plan", PLANS, known && `${known.content} ${known.schedule}`);
  const showHour = () => {
    hour.hidden = !/daily|weekly/.test(plan.querySelector("select")?.value ?? "");
  };
  plan.onchange = showHour;
  showHour();
  /** @param {Record<string, string>} values */
  const save = async (values) => {
    const id = known?.id ?? values.id ?? "";
    /** @type {{destinations: Destination[]}} */
    const { destinations } = await call(`${path}/destinations`);
    if (!known && destinations.some((other) => other.id === id))
      throw new Error("Another destination has this name; choose another.");
    const [content, schedule] = values.plan?.split(" ") ?? [];
    await call(`${path}/destinations/${encodeURIComponent(id)}`, "PUT", {
      kind: values.kind,
      // The stored URL is shown without its secrets.
      address: values.address === known?.address ? null : values.address,
      content,
      schedule,
      hour: hour.hidden ? null : Number(values.hour),
      zone: values.zone,
      labels: labelsOf([...labels]),
    });
    await closed();
  };
  return form(
    save,
    el(
      "div",
      "row",
      !known && field("Name of the destination", { name: "id", required: true }),
      menu("Send by", "kind", KINDS, known?.kind),
      field(
        "E-mail addresses, or the webhook's URL",
        { name: "address", required: true, autocomplete: "off", value: known?.address ?? "" },
        "wide",
      ),
    ),
    el(
      "div",
      "row pickers",
      plan,
      hour,
      zoneMenu(known?.zone),
      picker("Only these labels", options, labels, "All alerts"),
    ),
    el(
      "div",
      "row",
      el("button", { type: "submit" }, "Save destination"),
      button("Cancel", closed),
    ),
  );
}

/**
 * @param {string} listPath
 * @param {Destination} to
 * @param {HTMLElement} outcome
 * @param {() => void} edit
 * @param {() => Promise<void>} refresh
 */
function destinationRow(listPath, to, outcome, edit, refresh) {
  const path = `${listPath}/destinations/${encodeURIComponent(to.id)}`;
  const test = async () => {
    fill(outcome, el("p", "quiet", "Sending…"));
    /** @type {{failure: string | null}} */
    const { failure } = await call(`${path}/test`, "POST");
    if (failure) throw new Error(`The test failed: ${failure}`);
    fill(outcome, el("p", "quiet", "The test was delivered."));
  };
  const remove = () =>
    confirm(`Remove the destination ${to.id}, and what waits for it?`) &&
    attempt(outcome, () => call(path, "DELETE").then(refresh));
  const details = [
    `${PLANS.find(([plan]) => plan === `${to.content} ${to.schedule}`)?.[1]} to ${to.address}`,
    ...pairsOf(to.labels),
    to.due && `next on ${moment(to.due)}`,
  ];
  const isOwn = to.kind !== "webhook";
  const showGivenUp = () => attempt(outcome, () => givenUp(outcome, listPath, to.id));
  return el(
    "li",
    "card",
    el(
      "div",
      "row",
      el(
        "div",
        "grow",
        el("strong", {}, to.id),
        el("p", "quiet", details.filter(Boolean).join(" · ")),
      ),
      to.undelivered > 0 && button(`${to.undelivered.toLocaleString()} given up`, showGivenUp),
      button("Send a test", () => attempt(outcome, test)),
      isOwn && button("Edit", edit),
      isOwn && button("Remove", remove),
    ),
    failureLine(to),
    outcome,
  );
}

/** @param {Destination} to */
export function failureLine(to) {
  const since = to.failing_since ? ` since ${moment(to.failing_since)}` : "";
  const retry = to.retry_at ? ` It asked to wait until ${moment(to.retry_at)}.` : "";
  return (
    to.failure && el("p", "error", `Sending to ${to.id} is failing${since}: ${to.failure}${retry}`)
  );
}

/**
 * @param {HTMLElement} box
 * @param {string} listPath
 * @param {string} destination
 */
async function givenUp(box, listPath, destination) {
  const list = el("ul", { ariaLabel: "Given up" });
  const more = el("div", {});
  /** @param {Record<string, string>} only */
  const resend = async (only) => {
    const chosen = new URLSearchParams({ destination, ...only });
    /** @type {{resending: number}} */
    const { resending } = await call(`${listPath}/undelivered/resend?${chosen}`, "POST");
    return `${counted(resending, "is", "are")} being sent again.`;
  };
  /** @param {GivenUp} each */
  const line = ({ alert, alert_id, report_due, at, reason }) => {
    const what = alert
      ? `${alert.query}: ${alert.text}`
      : (alert_id ?? `The report due on ${moment(report_due ?? 0)}`);
    const source = alert && [alert.feed ?? alert.recording, alert.time && moment(alert.time)];
    const details = [...(source ?? []), `given up on ${moment(at)}: ${reason}`];
    const again = () =>
      attempt(more, async () => fill(row, await resend({ alert: alert_id ?? "" })));
    const row = el(
      "li",
      "row",
      el("div", "grow", el("p", {}, what), el("p", "quiet", details.filter(Boolean).join(" · "))),
      alert_id && button("Send again", again),
    );
    return row;
  };
  /** @param {string} cursor */
  const load = async (cursor) => {
    /** @type {{undelivered: GivenUp[], next_cursor: string | null}} */
    const { undelivered, next_cursor } = await call(
      `${listPath}/undelivered?${new URLSearchParams({ destination, cursor })}`,
    );
    list.append(...undelivered.map(line));
    const next = button("Show more", () => {
      next.remove();
      attempt(box, () => load(next_cursor ?? ""));
    });
    fill(more, next_cursor && next);
  };
  await load("");
  fill(
    box,
    button("Send all again", () => attempt(more, async () => fill(box, await resend({})))),
    list,
    more,
  );
}
