// The pages for a person with a key. The address's fragment names the page.

import { Api } from "./api.js";
import { fill, html, problemNote } from "./dom.js";
import { forgetDrafts } from "./editor/editor.js";
import { showPlan } from "./plans/plan-page.js";
import { showHome } from "./workspace/home.js";
import { showJob } from "./workspace/job-page.js";
import { showMap } from "./workspace/map-page.js";
import { showSignIn } from "./workspace/sign-in.js";

// Session storage ends with the tab, so a key does not linger on a shared computer.
const KEY_ITEM = "burstfront-key";

const main = document.querySelector("main");
const signOut = document.getElementById("sign-out");
let leaving = new AbortController();

function setKey(key) {
  if (!forgetDrafts()) return;
  if (key) sessionStorage.setItem(KEY_ITEM, key);
  else sessionStorage.removeItem(KEY_ITEM);
  showPage();
}

async function showPage() {
  leaving.abort();
  leaving = new AbortController();
  const key = sessionStorage.getItem(KEY_ITEM);
  // Each page gets its own element, so that one which answers late cannot cover its successor.
  const root = html("div");
  fill(main, root);
  document.title = "Burstfront";
  signOut.hidden = !key;
  if (!key) return showSignIn(root, main.dataset.api, setKey);
  const [, kind, id] = location.hash.match(/^#\/(maps|jobs|plans)\/([\w-]+)/) ?? [];
  const show = { maps: showMap, jobs: showJob, plans: showPlan }[kind] ?? showHome;
  try {
    await show(root, new Api(main.dataset.api, key), leaving.signal, id);
  } catch (error) {
    fill(root, problemNote(error));
  }
}

signOut.addEventListener("click", () => setKey(null));
addEventListener("hashchange", () => {
  showPage();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
showPage();
