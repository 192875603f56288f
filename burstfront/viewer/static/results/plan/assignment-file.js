// A plan as a block assignment file, as export/sheets.py writes one.

export function assignmentFile(plan, units, idColumn) {
  const columns = { District: plan.labels, ...(plan.members && { Members: plan.members }) };
  const cells = (unit) => Object.values(columns).map((values) => values[plan.districts[unit]]);
  const rows = units.ids.map((id, unit) => [id, ...cells(unit)]);
  return new Blob([[[idColumn, ...Object.keys(columns)], ...rows].map(csvLine).join("")], {
    type: "text/csv",
  });
}

/** What looks like a formula stays text in a spreadsheet. */
function csvLine(values) {
  const cells = values
    .map((value) => String(value).replace(/^(?!-\d+(\.\d+)?$)(?='*[=+\-@]|[\t\r])/, "'"))
    .map((text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
  return `${cells.join(",")}\r\n`;
}
