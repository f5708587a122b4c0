import { call } from "./api.js";
import { byId, el, field, fill, form } from "./dom.js";

/** @type {{name?: string | null, scopes: string[]}} */
let session = { scopes: ["admin"] };

/**
 * Whether the key has a scope.
 * @param {string} scope
 */
export function may(scope) {
  return session.scopes.includes(scope) || session.scopes.includes("admin");
}

/**
 * Asks for a key if the server wants one. The key goes into a cookie that no script can read.
 * @returns {Promise<boolean>} whether the console can be used
 */
export async function enter() {
  const response = await fetch("v1/session").catch(() => null);
  if (response?.status === 401) {
    askForKey();
    return false;
  }
  addEventListener("unauthorized", () => location.reload());
  if (response?.ok) session = await response.json();
  if (session.name) offerSignOut(session.name);
  for (const control of document.querySelectorAll("[data-needs]"))
    control.toggleAttribute("hidden", !may(control.getAttribute("data-needs") ?? ""));
  return true;
}

function askForKey() {
  byId("pages").remove();
  byId("add-files").remove();
  const signIn = form(
    async ({ key }) => {
      await call("v1/session", "POST", { key });
      location.reload();
    },
    el(
      "div",
      "row",
      field("API key", { name: "key", type: "password", required: true }, "grow"),
      el("button", "primary", "Sign in"),
    ),
  );
  fill(byId("page"), el("h1", {}, "Sign in"), signIn);
  signIn.querySelector("input")?.focus();
}

/** @param {string} name */
function offerSignOut(name) {
  const button = byId("sign-out");
  button.hidden = false;
  fill(byId("key-name"), `Signed in as ${name}`);
  button.onclick = () => call("v1/session", "DELETE").then(() => location.reload());
}
