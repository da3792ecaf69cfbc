import { useLayoutEffect } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { reloadAll, useNames } from "../core/loading.js";
import { linkTo, navigate, useQuery } from "../core/router.js";
import { subjectField } from "../subjects/giving.js";
import { segmented } from "../ui/buttons.js";
import { selectField, textField, useDraft } from "../ui/fields.js";
import { Page } from "../ui/page.js";
import { emptyState } from "../ui/states.js";
import { Answer } from "./answer.js";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

export function ExplainScreen() {
  const { subject, permission, object, url, method, request: requestId, decision } = useQuery();
  const question = { subject, permission, object, url, method };
  return h(
    Page,
    { title: "Explain", lead: "Ask whether someone may do something, and see what decides it." },
    h(QuestionForm, { asked: question }),
    subject && (permission || url)
      ? h(Answer, { question: { ...question, subject }, requestId, decision })
      : emptyState(
          "explain",
          "Why was this denied?",
          "Name a subject and a permission or a URL. You can also open any denial from the audit log.",
        ),
  );
}

/** @param {{ asked: Record<string, string | undefined> }} props */
function QuestionForm({ asked }) {
  const access = useAccess();
  const suggestions = useNames("permissions");
  const initial = {
    mode: asked.url ? "url" : "permission",
    tenant: access.tenant ?? "",
    subject: asked.subject ?? "",
    permission: asked.permission ?? "",
    object: asked.object ?? "",
    method: asked.method ?? "GET",
    url: asked.url ?? "",
  };
  const { draft, bind, setDraft } = useDraft(initial);
  useLayoutEffect(() => setDraft(initial), [JSON.stringify(initial)]);
  /** @param {Event} event */
  const onSubmit = (event) => {
    event.preventDefault();
    const about =
      draft.mode === "url"
        ? { method: draft.method, url: draft.url.trim() }
        : { permission: draft.permission.trim(), object: draft.object.trim() };
    navigate(
      linkTo(["explain"], { tenant: draft.tenant.trim(), subject: draft.subject.trim(), ...about }),
    );
    reloadAll();
  };
  return el(
    "form.card.question",
    { onSubmit },
    segmented(
      "Ask about",
      [
        ["permission", "A permission"],
        ["url", "A URL"],
      ],
      draft.mode,
      bind("mode").onInput,
    ),
    el(
      "div.question-fields",
      subjectField(bind("subject")),
      access.canGlobally("decisions.read") &&
        textField({ label: "Tenant", code: true, placeholder: "None", ...bind("tenant") }),
      draft.mode === "url"
        ? [
            el(
              "div.narrow",
              selectField({
                label: "Method",
                options: [...new Set([...METHODS, draft.method])].map((it) => [it]),
                ...bind("method"),
              }),
            ),
            textField({
              label: "URL",
              required: true,
              code: true,
              placeholder: "/posts/7",
              ...bind("url"),
            }),
          ]
        : [
            textField({
              label: "Permission",
              required: true,
              code: true,
              placeholder: "posts.edit",
              suggestions,
              ...bind("permission"),
            }),
            textField({ label: "Object", code: true, placeholder: "post:7", ...bind("object") }),
          ],
      el("button.button.primary", "Explain"),
    ),
  );
}
