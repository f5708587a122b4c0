/** @import {Place} from "./types.js" */
import { call, send } from "./api.js";
import { menu } from "./choices.js";
import { attempt, button, el, fill } from "./dom.js";
import { pathOf } from "./facts.js";
import { clock, moment } from "./format.js";

/** The seconds on each side of a hit that the ends can be dragged over, and that they start with. */
const REACH_SECONDS = 30;
const MARGIN_SECONDS = 5;
const MIN_SECONDS = 0.5;
const BARS = 240;

/**
 * Opens a dialog that cuts a clip around a hit, to download it or to link to it.
 * @param {Place} hit
 * @param {string} title
 */
export function editClip(hit, title) {
  for (const other of document.querySelectorAll("audio")) other.pause();
  const body = el("div", {}, el("p", "quiet", "Loading…"));
  const audio = el("audio", {});
  const dialog = el(
    "dialog",
    { className: "card", ariaLabel: "Clip" },
    el(
      "div",
      "row",
      el("h2", "grow", `Clip: ${title}`),
      button("Close", () => dialog.close()),
    ),
    body,
  );
  dialog.onclose = () => {
    audio.pause();
    URL.revokeObjectURL(audio.src);
    dialog.remove();
  };
  // The page's own keys must not act behind the dialog.
  dialog.onkeydown = (event) => event.stopPropagation();
  document.body.append(dialog);
  dialog.showModal();
  attempt(body, async () => fill(body, ...(await editor(hit, title, audio))));
}

/**
 * @param {Place} hit
 * @param {string} title
 * @param {HTMLAudioElement} audio
 */
async function editor(hit, title, audio) {
  const path = `${pathOf(hit.recording)}/audio`;
  /**
   * @param {number} from
   * @param {number} to
   */
  const range = (from, to) =>
    `start=${from.toFixed(2)}&end=${to.toFixed(2)}&channel=${hit.channel}`;
  const first = Math.max(0, Math.floor(hit.start - REACH_SECONDS));
  const wav = await (await send(`${path}?${range(first, hit.end + REACH_SECONDS)}`)).blob();
  const sound = await new OfflineAudioContext(1, 1, 16_000).decodeAudioData(
    await wav.arrayBuffer(),
  );
  audio.src = URL.createObjectURL(wav);

  /**
   * @param {string} ariaLabel
   * @param {number} seconds
   */
  const handle = (ariaLabel, seconds) =>
    el("input", {
      type: "range",
      ariaLabel,
      min: String(first),
      max: String(first + sound.duration),
      step: "0.1",
      value: String(seconds),
    });
  const start = handle("Start", hit.start - MARGIN_SECONDS);
  const end = handle("End", hit.end + MARGIN_SECONDS);
  const chosen = () => range(start.valueAsNumber, end.valueAsNumber);
  const canvas = el("canvas", { width: 4 * BARS, height: 120 });
  const extent = el("span", "grow quiet");
  const name = title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60);
  const mp3 = el("a", { download: `${name}.mp3` }, "Download MP3");
  const asWav = el("a", { download: `${name}.wav` }, "WAV");
  const outcome = el("div", { ariaLive: "polite" });
  const peaks = peaksOf(sound.getChannelData(0));
  const update = () => {
    /** @param {number} seconds */
    const bar = (seconds) => (BARS * (seconds - first)) / sound.duration;
    draw(
      canvas,
      peaks,
      [bar(start.valueAsNumber), bar(end.valueAsNumber)],
      [bar(hit.start), bar(hit.end)],
    );
    const seconds = (end.valueAsNumber - start.valueAsNumber).toFixed(1);
    fill(extent, `${clock(start.valueAsNumber)} to ${clock(end.valueAsNumber)}, ${seconds} s`);
    mp3.href = `${path}?${chosen()}&format=mp3`;
    asWav.href = `${path}?${chosen()}`;
    fill(outcome);
  };
  start.oninput = () => {
    start.valueAsNumber = Math.min(start.valueAsNumber, end.valueAsNumber - MIN_SECONDS);
    update();
  };
  end.oninput = () => {
    end.valueAsNumber = Math.max(end.valueAsNumber, start.valueAsNumber + MIN_SECONDS);
    update();
  };
  update();

  const stopAtEnd = () => {
    if (first + audio.currentTime >= end.valueAsNumber) audio.pause();
    else if (!audio.paused) requestAnimationFrame(stopAtEnd);
  };
  const listen = button("Play", () => {
    if (!audio.paused) return audio.pause();
    audio.currentTime = start.valueAsNumber - first;
    attempt(outcome, () => audio.play().then(stopAtEnd));
  });
  audio.onplay = audio.onpause = () => fill(listen, audio.paused ? "Play" : "Stop");
  const days = menu(
    "A link that needs no key, for",
    "days",
    [
      ["1", "1 day"],
      ["7", "7 days"],
      ["30", "30 days"],
      ["365", "a year"],
    ],
    "7",
  );
  const share = async () => {
    const more = new URLSearchParams({
      recording: hit.recording,
      days: days.querySelector("select")?.value ?? "",
    });
    /** @type {{url: string, expires_at: string}} */
    const link = await call(`v1/clips?${chosen()}&${more}`, "POST");
    const box = el("input", { readOnly: true, value: link.url });
    fill(outcome, el("label", {}, `Link, until ${moment(link.expires_at)}`, box));
    box.select();
  };
  return [
    el("div", "trimmer", canvas, start, end),
    el("div", "row", listen, extent, mp3, asWav),
    el(
      "div",
      "row sharing",
      days,
      button("Make link", () => attempt(outcome, share)),
    ),
    outcome,
  ];
}

/**
 * The height of each bar, from 0 to 1.
 * @param {Float32Array} samples
 */
function peaksOf(samples) {
  const width = Math.ceil(samples.length / BARS);
  const peaks = Array.from({ length: BARS }, (_, bar) =>
    samples
      .subarray(bar * width, (bar + 1) * width)
      .reduce((most, each) => Math.max(most, Math.abs(each)), 0),
  );
  const highest = Math.max(...peaks) || 1;
  return peaks.map((peak) => peak / highest);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number[]} peaks
 * @param {[number, number]} chosen in bars
 * @param {[number, number]} hit in bars
 */
function draw(canvas, peaks, chosen, hit) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.clearRect(0, 0, canvas.width, canvas.height);
  peaks.forEach((peak, bar) => {
    /** @param {[number, number]} range */
    const isIn = ([from, to]) => bar + 1 > from && bar < to;
    const height = Math.max(2, peak * canvas.height);
    pen.fillStyle = !isIn(chosen) ? "#8a9a9566" : isIn(hit) ? "#e08a00" : "#19a08e";
    pen.fillRect(4 * bar, (canvas.height - height) / 2, 3, height);
  });
}
