import { ask, button, byId, element } from "./dom.js";
import { draw, fit, thumbnail } from "./drawing.js";
import { findingNode } from "./findings.js";
import { drawForm, placeFindings } from "./form.js";
import { checkProgram, follow, run, showResult } from "./results.js";
import { edit, onEdit, replace, save, state } from "./state.js";

const INCH = 25.4;
const RESULTS = ["post", "strength", "check"];
const schema = await ask("form");
let isAsking = false;

function notify(message) {
  byId("notice").hidden = !message;
  byId("notice").textContent = message ?? "";
}

// One request at a time, so that fast typing does not queue up previews that nobody will see.
async function refresh() {
  if (isAsking) return;
  const fields = state.fields;
  isAsking = true;
  const preview = await ask("preview", { fields }).finally(() => (isAsking = false));
  if (fields !== state.fields) return refresh();
  draw(preview, fields.units === "inch" ? INCH : 1);
  byId("facts").replaceChildren(...(preview.sizes ?? []).map(([name, size]) => element("p", {}, element("span", {}, name), size)));
  const rest = placeFindings(preview.findings);
  byId("findings").replaceChildren(...(rest.length ? rest.map(findingNode) : [element("span", { class: "quiet" }, preview.notes?.[0])]));
  byId("make").disabled = preview.findings.some(({ severity }) => severity === "error");
}

function go(view) {
  document.body.dataset.view = state.view = view;
  save();
  for (const tab of document.querySelectorAll("[data-go]")) tab.ariaCurrent = tab.dataset.go === view ? "page" : null;
  drawForm(schema);
  RESULTS.forEach(showResult);
  refresh();
}

function begin(fields) {
  replace(fields);
  fit();
  go("part");
}

function post() {
  go("post");
  if (!state.runs.post) run("post", "post");
}

async function open(file) {
  const response = await fetch(`upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file });
  const { name, fields, findings } = await response.json();
  notify(findings?.[0].message);
  if (findings) return;
  if (fields) return begin(fields);
  if (!/\.d(xf|wg)$/i.test(name)) {
    state.program = name;
    go("check");
    return checkProgram(false);
  }
  if (state.fields["plate.parts"]?.includes(name) || state.fields["profile.file"] === name) return edit({});
  const cut = Object.entries(state.fields).filter(([path]) => path.startsWith("cut.") || path === "units");
  begin({ ...Object.fromEntries(cut), name: name.slice(0, -4), "profile.file": name });
}

async function identify(event) {
  event.preventDefault();
  const { text, fields, findings } = await ask("identify", Object.fromEntries(new FormData(event.target)));
  const take = () => begin({ ...fields, "cut.machine": state.fields["cut.machine"] ?? "" });
  byId("identified").replaceChildren(...(findings?.map(findingNode) ?? [element("pre", {}, text), button("Take the first", take, "primary")]));
}

async function convert(event) {
  const { fields, findings } = await ask("convert", { fields: state.fields, units: event.target.value });
  notify(findings?.[0].message);
  replace(fields ?? state.fields);
}

onEdit((isTyped) => {
  if (!isTyped) drawForm(schema);
  RESULTS.forEach(showResult);
  refresh();
});
for (const tab of document.querySelectorAll("[data-go]")) tab.addEventListener("click", () => (tab.dataset.go === "post" ? post() : go(tab.dataset.go)));
byId("make").addEventListener("click", post);
byId("name").addEventListener("input", (event) => edit({ name: event.target.value }, true));
byId("units").addEventListener("change", convert);
byId("identify").addEventListener("submit", identify);
byId("open").addEventListener("change", async ({ target }) => {
  if (target.files[0]) await open(target.files[0]);
  target.value = "";
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files[0]) open(event.dataTransfer.files[0]);
});
addEventListener("unhandledrejection", () => notify("gearcam does not answer. Is `gearcam ui` still running?"));

if (!state.fields) Object.assign(state, { fields: schema.first ?? Object.values(schema.starts)[0], view: schema.first ? "part" : "start" });
go(state.view);
for (const [view, own] of Object.entries(state.runs)) follow(view, own);
const cards = Object.entries(schema.starts).map(([title, fields]) => [button(title, () => begin(fields)), fields]);
byId("starts").append(...cards.map(([card]) => card));
for (const [card, fields] of cards) card.prepend(thumbnail(await ask("preview", { fields })));
