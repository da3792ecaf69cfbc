/** @type {Record<Api.Decision["outcome"], { label: string, tone: "good" | "bad" | "warn", icon: import("../ui/icons.js").IconName }>} */
export const OUTCOMES = {
  allow: { label: "Allowed", tone: "good", icon: "check" },
  deny: { label: "Denied", tone: "bad", icon: "ban" },
  shadow_deny: { label: "Shadow denial", tone: "warn", icon: "half" },
};
