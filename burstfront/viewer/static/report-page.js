// The page of report.html.

import { ReportSource } from "./results/sources/report.js";
import { showResults } from "./results/view.js";

const report = JSON.parse(document.getElementById("report").textContent);
showResults(document.querySelector("main"), new ReportSource(report));
