import { useLayoutEffect, useRef, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { getJson } from "../core/api.js";
import { el } from "../core/element.js";
import { notices } from "../core/notices.js";
import { signIn } from "../core/session.js";
import { AS_TYPED, Field } from "../ui/fields.js";
import { callout, errorCallout } from "../ui/states.js";

/** @param {{ reason?: string }} props why the last session ended */
export function SignIn({ reason }) {
  const [typed, setTyped] = useState("");
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState(/** @type {Error | null} */ (null));
  const input = useRef(/** @type {HTMLInputElement | null} */ (null));
  useLayoutEffect(() => {
    document.title = "Sign in · Portcullis";
    notices.set([]);
    input.current?.focus();
  }, []);

  /** @param {Event} event */
  const onSubmit = async (event) => {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    await tryCredential(typed).catch(setError);
    setBusy(false);
  };
  /** @param {Record<string, unknown>} attributes */
  const control = (attributes) =>
    el("input", {
      ...attributes,
      ...AS_TYPED,
      ref: input,
      type: "password",
      value: typed,
      onInput: (/** @type {import("../ui/fields.js").FieldEvent} */ event) =>
        setTyped(event.currentTarget.value),
    });
  return el(
    "main.sign-in",
    el(
      "form.stack",
      { onSubmit },
      el("img", { src: "icon.svg", alt: "", width: 44, height: 44 }),
      el(
        "div",
        el("h1", "Sign in to Portcullis"),
        el("p.muted", "Manage roles and people, and see why a request was denied."),
      ),
      error ? errorCallout(error) : reason && el("div", { role: "alert" }, callout("warn", reason)),
      h(Field, {
        label: "Token or API key",
        required: true,
        hint: "It stays in this tab, and is forgotten when you sign out or close it.",
        control,
      }),
      el("button.button.primary", { "aria-disabled": busy }, busy && el("span.spinner"), "Sign in"),
    ),
    el("p.note", "Use a token from your identity provider, an API key, or the node's admin token."),
  );
}

/** @param {string} typed */
async function tryCredential(typed) {
  const token = typed.trim().replace(/^Bearer\s+/i, "");
  if (!/^[ -~]+$/.test(token)) {
    throw new Error("That has characters that no token or key has. Copy it again.");
  }
  await getJson(["whoami"], { token });
  signIn(token);
}
