/** @import {Feed, Page, Status} from "./types.js" */
import { call, repeat } from "./api.js";
import { attempt, el, errorBox, fill, table } from "./dom.js";
import { loadFeeds } from "./feeds.js";
import { counted, length, moment } from "./format.js";
import { showProblems } from "./problems.js";

const BARS = 100;
const POINTS_IN_A_BAR = 3;

/** @type {Page} */
export function operationsPage(root, _parameters, left) {
  const errors = el("div", {});
  const body = el("div", {});
  const problems = el("ul", { className: "problems", ariaLabel: "Problems" });
  const problemErrors = el("div", {});
  const refresh = async () => {
    /** @type {[Status, Feed[]]} */
    const [status, feeds] = await Promise.all([call("v1/status"), loadFeeds().catch(() => [])]);
    fill(
      body,
      status.obstacle && errorBox(status.obstacle),
      tiles(status),
      history(status),
      stages(status),
      feedLags(feeds),
      deadLetters(status),
    );
  };
  fill(root, el("h1", {}, "Operations"), problemErrors, problems, errors, body);
  /**
   * What cannot be brought up to date is hidden, or a stopped server would seem to be well.
   * @type {(box: HTMLElement, shown: HTMLElement, work: () => Promise<void>) => void}
   */
  const follow = (box, shown, work) =>
    repeat(async () => {
      await attempt(box, work);
      shown.hidden = box.childElementCount > 0;
    }, left);
  follow(problemErrors, problems, () => showProblems(problems));
  // The figures are of the whole system, which a key with labels may not see.
  attempt(errors, async () => {
    /** @type {{labels: Record<string, string>}} */
    const { labels } = await call("v1/session");
    if (Object.keys(labels).length === 0) follow(errors, body, refresh);
  });
}

/** @param {Status} status */
function tiles({ audio_hours_per_hour: rates, searches, disk, ...status }) {
  /** @type {(seconds: number | null) => string} */
  const millis = (seconds) => (seconds === null ? "–" : `${Math.round(1000 * seconds)} ms`);
  /** @type {(bytes: number) => string} */
  const gigabytes = (bytes) => `${(bytes / 1e9).toFixed(1)} GB`;
  const all = [
    [
      "Audio hours per hour",
      (rates.decode ?? 0).toFixed(1),
      `${(rates.feeds ?? 0).toFixed(1)} from live feeds`,
    ],
    ["Spare capacity", `${Math.round(100 * status.spare_cpu)}%`, "of this machine's processors"],
    ["Searchable", length(status.searchable_seconds), `${length(status.waiting_seconds)} waiting`],
    [
      "Search time",
      millis(searches.median_seconds),
      `p95 ${millis(searches.p95_seconds)}, ${counted(searches.count, "search", "searches")}`,
    ],
    ["Dead letters", String(status.dead_letters.count), "records that could not be processed"],
    ["Disk free", gigabytes(disk.free_bytes), `of ${gigabytes(disk.total_bytes)}`],
  ];
  return el(
    "div",
    "tiles",
    ...all.map(([name, figure, note]) =>
      el(
        "section",
        "card",
        el("h2", "quiet", name),
        el("div", "figure", figure),
        el("div", "quiet", note),
      ),
    ),
  );
}

/** @param {Status} status */
function history({ history: points }) {
  const rates = Array.from(
    { length: BARS },
    (_, i) =>
      points[points.length - 1 - POINTS_IN_A_BAR * (BARS - 1 - i)]?.audio_hours_per_hour ?? 0,
  );
  const peak = Math.max(...rates);
  const bars = rates.map((rate) => {
    const bar = el("span", {});
    bar.style.height = `${(100 * rate) / (peak || 1)}%`;
    return bar;
  });
  const axis = ["10 min ago", `peak ${peak.toFixed(1)}`, "now"].map((text) => el("span", {}, text));
  return el(
    "section",
    "card",
    el("h2", {}, "Audio hours per hour"),
    el("div", "bars", ...bars),
    el("div", "axis quiet", ...axis),
  );
}

/** @param {Status} status */
function stages({ lags, audio_hours_per_hour: rates }) {
  const rows = [...new Set(lags.map((lag) => lag.stage))].map((stage) => [
    stage,
    (rates[stage] ?? 0).toFixed(1),
    ...["live", "bulk"].map((lane) =>
      length(lags.find((lag) => lag.stage === stage && lag.lane === lane)?.seconds ?? 0),
    ),
  ]);
  return el(
    "section",
    "card",
    el("h2", {}, "Stages"),
    table(["Stage", "Hours per hour", "Live lag", "Upload lag"], rows),
    el("p", "quiet", "The archive gathers live audio for 20 s before it writes a file."),
  );
}

/** @param {Feed[]} feeds */
function feedLags(feeds) {
  const rows = feeds.map((feed) => [
    feed.id,
    feed.state,
    feed.lag_seconds === null ? "–" : length(feed.lag_seconds),
  ]);
  return el(
    "section",
    "card",
    el("h2", {}, "Feeds"),
    rows.length ? table(["Feed", "State", "Lag"], rows) : el("p", "quiet", "There are none."),
  );
}

/** @param {Status} status */
function deadLetters({ dead_letters: { latest } }) {
  const lines = latest.map((letter) =>
    el("p", {}, `${moment(letter.time)}, ${letter.topic}: ${letter.reason}`),
  );
  return lines.length > 0 && el("section", "card", el("h2", {}, "Latest dead letters"), ...lines);
}
