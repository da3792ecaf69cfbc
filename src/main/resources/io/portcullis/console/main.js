import { h, render } from "./vendor/preact.js";
import { session } from "./core/session.js";
import { useStore } from "./core/store.js";
import { applyTheme } from "./core/theme.js";
import { Shell } from "./shell/shell.js";
import { SignIn } from "./shell/sign-in.js";

function App() {
  const { token, reason } = useStore(session);
  return token ? h(Shell, { key: token }) : h(SignIn, { reason });
}

applyTheme();
render(h(App, null), /** @type {HTMLElement} */ (document.getElementById("app")));
