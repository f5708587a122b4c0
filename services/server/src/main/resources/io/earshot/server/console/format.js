/** @import {Gap} from "./types.js" */

/**
 * A date and time in the browser's time zone, with the zone's name.
 * @param {string | number} time
 */
export function moment(time) {
  return new Date(time).toLocaleString(undefined, {
    year: "numeric",
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
    second: "2-digit",
    timeZoneName: "short",
  });
}

/** @param {number} seconds */
export function clock(seconds) {
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    String(Math.floor(part)).padStart(2, "0"),
  );
  return parts.join(":").replace(/^(00:)?0?/, "");
}

/** @param {number} seconds */
export function length(seconds) {
  if (seconds < 120) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`;
}

/** @param {number} count */
export function undatedText(count) {
  return `The dates leave out ${counted(count, "recording")} without a date.`;
}

/** @param {Gap} gap */
export function gapText(gap) {
  const extent = gap.end
    ? `for ${length((Date.parse(gap.end) - Date.parse(gap.start)) / 1000)}`
    : "until now";
  return `${moment(gap.start)}, ${extent}: ${gap.reason}${gap.feed_removed ? " (feed since removed)" : ""}`;
}

/** @param {string} tag */
export function languageName(tag) {
  return new Intl.DisplayNames(["en"], { type: "language" }).of(tag) ?? tag;
}
