import { call } from "./api.js";
import { attempt, button, el, field, fill, form } from "./dom.js";
import { moment } from "./format.js";

/** @typedef {{id: string, url: string, failure: string | null, failing_since: string | null, secret?: string}} Hook */

const PATH = "v1/recording-webhooks";

/**
 * The webhooks that are told when a recording is indexed or has failed.
 * @param {boolean} isOpen
 */
export function hookTools(isOpen) {
  const list = el("ul", { ariaLabel: "Webhooks" });
  const notice = el("div", { role: "status" });
  const refresh = async () => {
    /** @type {{webhooks: Hook[]}} */
    const { webhooks } = await call(PATH);
    fill(list, ...webhooks.map(row));
  };
  /** @param {Hook} hook */
  const row = (hook) =>
    el(
      "li",
      {},
      el(
        "div",
        "row",
        el("p", "grow", el("strong", {}, hook.id), ` ${hook.url}`),
        button("Remove", () =>
          attempt(notice, () =>
            call(`${PATH}/${encodeURIComponent(hook.id)}`, "DELETE").then(refresh),
          ),
        ),
      ),
      hook.failing_since &&
        el("p", "error", `Failing since ${moment(hook.failing_since)}: ${hook.failure}`),
    );
  const adding = form(
    async ({ id, url }) => {
      /** @type {Hook} */
      const { secret } = await call(PATH, "POST", { id, url });
      adding.reset();
      fill(notice, el("p", {}, `Its requests are signed with ${secret}. This is not shown again.`));
      await refresh();
    },
    el("p", "quiet", "A webhook is told when a recording is indexed or has failed."),
    list,
    el(
      "div",
      "row",
      field("Name", { name: "id", required: true }),
      field("URL", { name: "url", type: "url", required: true, autocomplete: "off" }, "wide"),
      el("button", { type: "submit" }, "Add webhook"),
    ),
    notice,
  );
  const ontoggle = () => attempt(notice, refresh);
  return el("details", { open: isOpen, ontoggle }, el("summary", {}, "Webhooks"), adding);
}
