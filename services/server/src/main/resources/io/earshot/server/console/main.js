/** @import {Page} from "./types.js" */
import { alertsPage } from "./alerts.js";
import { repeat } from "./api.js";
import { byId, el, fill } from "./dom.js";
import { feedsPage, loadFeeds } from "./feeds.js";
import { counted } from "./format.js";
import { onKey } from "./hits.js";
import { libraryPage } from "./library.js";
import { likePage } from "./like.js";
import { marksPage } from "./marks.js";
import { operationsPage } from "./operations.js";
import { close } from "./player.js";
import { recordingPage } from "./recording.js";
import { redactPage } from "./redact.js";
import { rulesPage } from "./rules.js";
import { searchPage } from "./search.js";
import { enter, may } from "./session.js";
import { takeFiles } from "./upload.js";
import { watchlistsPage } from "./watchlists.js";

/** @type {Map<string, Page>} */
const PAGES = new Map([
  ["search", searchPage],
  ["like", likePage],
  ["recordings", libraryPage],
  ["recording", recordingPage],
  ["alerts", alertsPage],
  ["marks", marksPage],
  ["rules", rulesPage],
  ["feeds", feedsPage],
  ["watchlists", watchlistsPage],
  ["redact", redactPage],
  ["operations", operationsPage],
]);
let shown = new AbortController();

function route() {
  const [, asked = "", query = ""] = /^#\/(\w+)\??(.*)$/.exec(location.hash) ?? [];
  const links = [...byId("pages").querySelectorAll("a")];
  const home = links.find((link) => !link.hidden)?.hash.slice(2) ?? "search";
  const name = PAGES.has(asked) ? asked : home;
  shown.abort();
  shown = new AbortController();
  close();
  for (const link of links) {
    link.ariaCurrent = link.hash === `#/${name}` ? "page" : null;
    if (link.ariaCurrent) document.title = `${link.textContent} · Earshot`;
  }
  byId("page").focus({ preventScroll: true });
  if (links.some((link) => link.ariaCurrent && link.hidden))
    fill(byId("page"), el("p", "empty", "Your key may not use this page."));
  else PAGES.get(name)?.(byId("page"), new URLSearchParams(query), shown.signal);
}

async function showAlarms() {
  const alarmed = (await loadFeeds().catch(() => [])).filter((feed) => feed.alarm);
  const names = alarmed.slice(0, 3).map((feed) => `${feed.id} (${feed.reason?.split(";")[0]})`);
  const text = alarmed.length
    ? `${counted(alarmed.length, "feed needs", "feeds need")} attention: ${names.join(", ")}. `
    : "";
  const link = el("a", { href: "#/operations" }, "See why");
  if (byId("alarms").textContent !== (text && text + link.textContent))
    fill(byId("alarms"), text && el("p", "error", text, link));
}

function offerThemes() {
  const root = document.documentElement;
  root.dataset.theme = localStorage.getItem("theme") ?? "";
  byId("theme").onclick = () => {
    const isDark = root.dataset.theme
      ? root.dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = isDark ? "light" : "dark";
    localStorage.setItem("theme", root.dataset.theme);
  };
}

offerThemes();
if (await enter()) {
  if (may("ingest")) takeFiles();
  addEventListener("keydown", onKey);
  addEventListener("hashchange", route);
  route();
  repeat(showAlarms);
}
