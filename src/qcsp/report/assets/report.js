"use strict";
const PAGE = 100;
const BELOW_ANY_FLOAT = 400;
const FEWEST_ROWS_TO_FILTER = 12;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function compare(a, b) {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}

// A number sorts by its logarithm, which also holds counts beyond JavaScript's own range.
function sortKey(text) {
  const [, sign, digits, power] = /^(-?)([\d,]*\.?\d+)(?:e([+-]?\d+))?$/.exec(text) ?? [];
  if (!digits) return text;
  const log = Math.log10(Number(digits.replaceAll(",", ""))) + Number(power ?? 0);
  return Math.max(0, log + BELOW_ANY_FLOAT) * (sign ? -1 : 1);
}

// Sorts, filters and pages `rows`, each {cells, keys?, draw()}. Only one page is ever in the document.
function browse(table, rows, pageSize) {
  let chosen = rows, shown = rows, start = 0, column = -1, direction = 1;
  const search = element("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter rows" });
  const count = element("span", { className: "quiet" });
  const back = element("button", { type: "button" }, "Previous");
  const next = element("button", { type: "button" }, "Next");

  function draw() {
    const page = shown.slice(start, start + pageSize);
    table.tBodies[0].replaceChildren(...page.flatMap((row) => row.draw()));
    const paged = shown.length > pageSize;
    count.textContent = `${paged ? `${start + 1} to ${start + page.length} of ` : ""}${shown.length} rows`;
    back.hidden = next.hidden = !paged;
    back.disabled = start === 0;
    next.disabled = start + pageSize >= shown.length;
  }

  function update() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const text = (row) => (row.text ??= row.cells.join(" ").toLowerCase());
    shown = chosen.filter((row) => words.every((word) => text(row).includes(word)));
    if (column >= 0) {
      const keyed = shown.map((row) => [sortKey(String((row.keys ?? row.cells)[column])), row]);
      keyed.sort(([a], [b]) => (a === "") - (b === "") || direction * compare(a, b));
      shown = keyed.map(([, row]) => row);
    }
    start = 0;
    draw();
  }

  const heads = [...table.tHead.querySelectorAll("th")];
  heads.forEach((head, index) => {
    head.tabIndex = 0;
    head.onkeydown = (event) => event.key === "Enter" && head.click();
    head.onclick = () => {
      direction = column === index ? -direction : 1;
      column = index;
      heads.forEach((other) => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      update();
    };
  });
  search.oninput = update;
  back.onclick = () => { start -= pageSize; draw(); };
  next.onclick = () => { start += pageSize; draw(); };
  if (rows.length >= FEWEST_ROWS_TO_FILTER) {
    table.parentElement.before(element("div", { className: "controls" }, search, count, back, next));
  }
  draw();
  const isNumber = (index) => [...table.tBodies[0].rows].some((tr) => tr.cells[index].matches(".number"));
  heads.forEach((head, index) => head.classList.toggle("number", isNumber(index)));
  return (subset) => { chosen = subset; search.value = ""; update(); };
}

function rowOf(tr) {
  const cells = [...tr.cells].map((cell) => cell.textContent.trim());
  return { cells, keys: cells.map((text, i) => tr.cells[i].dataset.sort ?? text), draw: () => tr };
}

// A finding is one row, which opens to the claims that follow it in the markup.
function browseClaims(table) {
  const rows = [];
  let kind = "";
  const wanted = (tr) => !kind || tr.dataset.kind === kind;
  for (const tr of [...table.tBodies[0].rows]) {
    if (tr.classList.contains("cell")) {
      rows.at(-1).claims.push(tr);
      rows.at(-1).cells.push(tr.textContent);
      continue;
    }
    const button = tr.querySelector("button");
    const row = { ...rowOf(tr), button, claims: button ? [] : [tr] };
    rows.push(row);
    if (!button) continue;
    const opened = () => (button.ariaExpanded === "true" ? row.claims.filter(wanted) : []);
    row.draw = () => [tr, ...opened()];
    button.onclick = () => {
      button.ariaExpanded = button.ariaExpanded !== "true";
      row.claims.forEach((claim) => claim.remove());
      tr.after(...opened());
    };
  }
  const showOnly = browse(table, rows, 10 * PAGE);
  const counts = [...document.querySelectorAll(`a[href="#${table.closest("[id]").id}"]`)];
  const kinds = counts.map((count) => element("option", {}, count.dataset.kind));
  const choice = element("select", { ariaLabel: "Claims to show" }, element("option", { value: "" }, "all claims"), ...kinds);
  table.closest("[id]").querySelector("h4").append(" ", choice);
  choice.onchange = () => {
    kind = choice.value;
    for (const { button } of rows) if (button) button.ariaExpanded = kind !== "";
    showOnly(rows.filter((row) => row.claims.some(wanted)));
  };
  for (const count of counts) count.onclick = () => { choice.value = count.dataset.kind; choice.onchange(); };
}

// Returns a function that narrows the table to the records with one value in a column.
function browseRecords(data, links) {
  const command = document.getElementById("command");
  const records = data.rows.map((packed) => {
    const cells = packed.map((cell) => (Array.isArray(cell) ? data.texts[cell[0]] : cell ?? ""));
    const [rerun, seed] = cells.splice(-2);
    function onclick() {
      command.textContent = rerun ? `${rerun} --seed ${seed}` : "It has no instance: rerun the config.";
      command.hidden = false;
    }
    const td = (index) => {
      const cell = cells[index], isNumber = typeof sortKey(String(cell)) === "number";
      const text = Number.isInteger(cell) ? cell.toLocaleString("en") : String(cell);
      return element("td", { className: isNumber ? "number" : data.columns[index] }, text);
    };
    return { cells, onclick, draw: () => element("tr", { onclick }, ...data.columns.map((_, i) => td(i))) };
  });
  const recordTable = document.getElementById("record-table");
  const recordHeads = data.heads.map(([words, title]) => element("th", { title }, words));
  recordTable.tHead.append(element("tr", {}, ...recordHeads));
  const showOnly = browse(recordTable, records, PAGE);
  const selection = document.getElementById("selection");
  const narrowing = document.head.appendChild(element("style", {}));

  // Hides what says nothing, so that the numbers are on screen.
  function showRecords(subset) {
    const idle = (name, i) => subset.every(({ cells }) => cells[i] === (name === "experiment" ? subset[0].cells[i] : ""));
    const rule = (name, i) => (idle(name, i) ? `#record-table tr > :nth-child(${i + 1}) { display: none; }` : "");
    narrowing.textContent = data.columns.map(rule).join("");
    showOnly(subset);
  }
  showRecords(records);

  function select(title, subset) {
    showRecords(subset);
    command.hidden = true;
    document.getElementById("no-records").hidden = subset.length > 0;
    subset[0]?.onclick();
    selection.querySelector("b").textContent = title;
    selection.hidden = false;
  }

  const having = (name, value) => records.filter(({ cells }) => cells[data.columns.indexOf(name)] === value);
  for (const link of links) {
    const { rows, experiment, title } = link.dataset;
    const listed = () => rows.split(" ").filter(Boolean).map((row) => records[row]);
    link.onclick = () => select(title, rows === undefined ? having("experiment", experiment) : listed());
  }
  selection.querySelector("button").onclick = () => { showRecords(records); selection.hidden = true; };
  return (name, value) => select(value, having(name, value));
}

function offerPictures(pictures, buttons, showRecordsHaving) {
  const portrait = document.getElementById("portrait");
  const none = "The page has no picture of this one. Each of its records gives the command that solves it.";
  for (const button of buttons) {
    const name = button.dataset.instance;
    button.onclick = () => {
      portrait.querySelector("h3").textContent = name;
      portrait.querySelector("div").innerHTML = Object.hasOwn(pictures, name) ? pictures[name] : none;
      portrait.querySelector("a").onclick = () => { portrait.close(); showRecordsHaving("instance", name); };
      portrait.showModal();
    };
  }
}

function unpacked(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

// Browsing takes rows out of the document, so what they hold is found first.
const links = document.querySelectorAll("a[data-title]");
const instances = document.querySelectorAll("button[data-instance]");
for (const table of document.querySelectorAll("table.sortable")) {
  browse(table, [...table.tBodies[0].rows].map(rowOf), 10 * PAGE);
}
document.querySelectorAll("table.claims").forEach(browseClaims);

const ready = unpacked(document.getElementById("bulk").textContent).then(({ figures, pictures, records }) => {
  for (const image of document.querySelectorAll("img[data-figure]")) {
    image.src = `data:image/svg+xml,${encodeURIComponent(figures[image.dataset.figure])}`;
  }
  offerPictures(pictures, instances, browseRecords(records, links));
});
