// The page behind a share link.

import { Api } from "./api.js";
import { LiveSource } from "./results/sources/live.js";
import { showResults } from "./results/view.js";

const source = new LiveSource(new Api(location.pathname), "");
showResults(document.querySelector("main"), source);
