// A form beside its results: the building's, or any other job's.

import { draft, formAddress, hasDraft, openFile, replaceDraft, withoutBlanks } from "./draft.js";
import { Fields, at, countGiven, put } from "./fields.js";
import { Results } from "./results.js";
import { ask, download, element, inWords, onChoose, onDrop, showFaults } from "./server.js";
import { load, save } from "./store.js";
import { Upload } from "./upload.js";

const PAUSE_MS = 200;
const PAUSE_BEFORE_PLOTS_MS = 700;
const MOST_RETRIES = 6;

const form = document.querySelector("form");
const { job, code } = form.dataset;
const options = new Fields(form.querySelector("#options"), ["job", job]);
const building = code && new Fields(form.querySelector("#building"), ["code", code]);
const uploads = [...form.querySelectorAll("[data-upload]")].map((root) => new Upload(root, job));
const results = new Results(document.querySelector(".results"), ["Plots", "Working"]);
const faultList = document.querySelector(".faults");
let saved = load(job);
// Counts changes. An answer to an earlier count is dropped.
let edition = 0;
let unsaved = false;

function parts({ records = true } = {}) {
  const own = building ? [["building", withoutBlanks(building.values)]] : [];
  if (!records) return own;
  const files = uploads.flatMap((upload) => upload.files.map((file) => [upload.name, file]));
  return [...own, ...files, ...Object.entries(withoutBlanks(options.values))];
}

// One request at a time: changes made meanwhile are sent together afterwards.
function stage(view, then) {
  let timer, busy, wanted;
  async function run(retries) {
    if (busy) return void (wanted = edition);
    const mine = edition;
    busy = true;
    try {
      const answer = await ask(`${job}?format=${view}`, parts({ records: view === "panes" }));
      if (mine === edition) then(answer);
    } catch (error) {
      if (mine === edition) refuse(error);
      if (mine === edition && error.retryAfterS && retries < MOST_RETRIES) {
        start(1000 * error.retryAfterS, retries + 1);
      }
    }
    busy = false;
    const again = wanted === edition && wanted !== mine;
    wanted = undefined;
    if (again) run(0);
  }
  function start(delayMs, retries = 0) {
    const mine = edition;
    clearTimeout(timer);
    timer = setTimeout(() => mine === edition && run(retries), delayMs);
  }
  return start;
}

const whole = stage("panes", (answer) => {
  listFaults([]);
  results.show(answer, true);
});
const outline = stage("outline", (answer) => {
  listFaults([]);
  results.show(answer, false);
  whole(PAUSE_BEFORE_PLOTS_MS);
});

function listFaults(faults) {
  for (const fields of [building, options].filter(Boolean)) fields.clearFaults();
  const items = faults.map((fault) => {
    const control = (building && building.showFault(fault)) || options.showFault(fault);
    if (!control) return element("li", {}, inWords(fault));
    const label = control.ariaLabel ?? (control.labels[0].querySelector("b") ?? control.labels[0]).textContent;
    const link = element("button", { type: "button", className: "link", onclick: () => control.focus() }, label);
    return element("li", {}, link, ": ", fault.file ? inWords(fault) : fault.cause);
  });
  faultList.replaceChildren(...(items.length ? [element("ul", {}, ...items)] : []));
}

function refuse(error) {
  const faults = error.faults ?? [{ cause: "The server's answer could not be read." }];
  listFaults(faults);
  const count = `${faults.length} thing${faults.length === 1 ? "" : "s"} to fix.`;
  if (error.retryAfterS && results.current.size) results.tell("drawing", "The plots are delayed.");
  else results.tell("refused", error.retryAfterS ? "No result yet." : `No result: ${count}`);
}

function isBegun() {
  if (building) return "storeys" in building.values;
  const required = options.controls.filter((control) => control.ariaRequired);
  const lacking = uploads.some((upload) => upload.lacking) || required.some((c) => !c.value.trim());
  return parts().length > 0 && (!lacking || results.names.length > 0);
}

function calculate(asked, delayMs = 0) {
  edition += 1;
  if (!asked && !isBegun()) {
    listFaults([]);
    results.tell("empty", "");
  } else if (!asked && !("live" in form.dataset)) {
    listFaults([]);
    results.tell(results.names.length ? "stale" : "empty", "Press Calculate.");
  } else {
    results.tell("working", "Calculating…");
    (building ? outline : whole)(delayMs);
  }
}

function remember() {
  saved = { ...saved, options: options.values, ...(building && { building: building.values }) };
  unsaved = !save(job, saved);
  countGiven(form);
}

// A zone or a soil means something else under another country's code, so it is not carried over.
// It waits until its own code is chosen again.
function switchCode(select) {
  const values = building.values;
  const from = [...select.options].find((option) => option.value === code).dataset.family;
  const byFamily = { ...saved.byFamily, [from]: values };
  const merged = structuredClone(byFamily[select.selectedOptions[0].dataset.family] ?? {});
  for (const key of select.dataset.common.split(" ")) put(merged, key, at(values, key));
  save(job, { ...saved, byFamily, building: merged });
  location.replace(formAddress(values.code));
}

function setUpBuilding() {
  building.values = { ...saved.building, code };
  const notes = (saved.notes ?? []).map((note) => element("li", {}, note));
  if (saved.replaced) {
    const onclick = () => replaceDraft(saved.previous);
    const back = element("button", { type: "button", className: "link", onclick }, "Bring it back");
    notes.push(element("li", {}, `This replaced ${saved.previous.name ?? "your earlier building"}. `, back));
    saved.replaced = false;
  }
  form.querySelector("#notes").replaceChildren(...notes);
  const open = ([file]) => openFile(file).catch((error) => showFaults(form.querySelector("#open-faults"), error));
  onChoose(form.querySelector("#open"), open);
  onDrop(document.body, open);
}

async function fetchFile(button) {
  if (button.ariaBusy === "true") return;
  const [path, mine] = [button.dataset.download, edition];
  button.ariaBusy = "true";
  try {
    await download(path, parts({ records: path.startsWith(`${job}?`) }));
  } catch (error) {
    if (mine === edition && error.faults?.some((fault) => fault.field && fault.field !== "format")) refuse(error);
    else showFaults(faultList, error);
  }
  button.ariaBusy = "false";
}

async function start() {
  // A draft is only ever shown in its own code's form, where it loses nothing.
  const codes = [...form.querySelectorAll("#code option")].map((option) => option.value);
  if (hasDraft() && draft().code !== code && codes.includes(draft().code)) {
    return location.replace(formAddress(draft().code));
  }
  options.values = saved.options ?? {};
  if (building) setUpBuilding();
  form.addEventListener("input", (event) => {
    if (event.target.id === "code") return switchCode(event.target);
    if (event.target.type === "file" || event.target.closest(".pasted")) return;
    remember();
    calculate(false, building ? PAUSE_MS : PAUSE_BEFORE_PLOTS_MS);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    calculate(true);
  });
  form.querySelector("#clear").onclick = () => {
    options.values = {};
    results.tell("empty", "");
    for (const upload of uploads) upload.set([]);
    remember();
    calculate(false);
    if (building) replaceDraft({ code });
  };
  form.querySelector("[data-values]")?.addEventListener("click", (event) => {
    options.values = JSON.parse(event.target.dataset.values);
    remember();
    calculate(true);
  });
  for (const button of document.querySelectorAll("[data-download]")) button.onclick = () => fetchFile(button);
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  // A page that comes back from the browser's cache may hold an older draft.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  await Promise.all(uploads.map((upload) => upload.restore()));
  remember();
  calculate(false);
  form.dataset.ready = "";
}

start();
