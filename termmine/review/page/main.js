// Starts the page, switches between its views, and handles its keys and dialogs.

import * as api from "./api.js";
import { KINDS, REGIONS, byId, element, fieldsOf, onSubmit, reporting } from "./dom.js";
import { openLookup } from "./lookup.js";
import { backToList, openReview, shortcuts } from "./review.js";

const exportDialog = byId("export");
const exportForm = exportDialog.querySelector("form");
const useKeys = byId("use-keys");
const keys = { ...shortcuts, e: () => exportDialog.showModal(), "?": () => byId("keys").showModal() };

function showView(hasLexicon) {
  const shown = hasLexicon && location.hash !== "#lookup" ? "review" : "lookup";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${shown}` ? "page" : null;
    byId(link.hash.slice(1)).hidden = !link.ariaCurrent;
  }
  if (shown === "review") openReview();
  else openLookup();
}

function onKey(event) {
  // An input method owns its keys. Safari marks the one that ends a composition only by 229.
  if (event.isComposing || event.keyCode === 229) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") {
    // In a search field, the browser would also clear the text.
    event.preventDefault();
    if (byId("review").hidden) location.hash = "review";
    else backToList();
    return;
  }
  const key = event.key.toLowerCase();
  const isTyping = event.target.matches("input, select");
  if (byId("review").hidden || isTyping || !useKeys.checked || !Object.hasOwn(keys, key)) return;
  event.preventDefault();
  // Holding a key down may move through the list, but never decides.
  if (!event.repeat || key === "j" || key === "k") keys[key]();
}

async function download() {
  const button = byId("download");
  Object.assign(button, { disabled: true, textContent: "Preparing…" });
  await reporting(async () => {
    const { file, leftOut, caution } = await api.exported(fieldsOf(exportForm));
    const href = URL.createObjectURL(file);
    element("a", { href, download: file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const notices = [leftOut && `The file ${leftOut}. Include guesses, or accept them first.`, caution];
    byId("export-problem").textContent = notices.filter(Boolean).join(" ");
    if (!leftOut && !caution) exportDialog.close();
  }, byId("export-problem"));
  Object.assign(button, { disabled: false, textContent: "Download" });
}

async function start() {
  const { lexicon, region, formats, has_counts: hasCounts } = await api.info();
  for (const select of document.querySelectorAll("select[name=region]")) {
    // The list starts unfiltered: an entry for no particular region needs reviewing too.
    const preferred = select.form.id === "filter" ? null : region;
    for (const [code, name] of Object.entries(REGIONS)) {
      select.add(new Option(name, code, code === preferred, code === preferred));
    }
  }
  // The server's own region applies to a look-up that names none.
  if (region) byId("question").elements.region.remove(0);
  for (const format of formats) exportForm.elements.format.add(new Option(format));
  for (const select of document.querySelectorAll("select[name=kind]")) {
    for (const [kind, name] of Object.entries(KINDS)) select.add(new Option(name, kind));
  }
  for (const control of document.querySelectorAll(".needs-counts")) control.hidden = !hasCounts;
  if (hasCounts) byId("filter").elements.order.value = "count";
  if (lexicon) {
    document.title = `${lexicon} · TermMine`;
    byId("lexicon-name").textContent = lexicon;
    for (const control of document.querySelectorAll(".needs-lexicon")) control.hidden = false;
    addEventListener("keydown", onKey);
  }
  addEventListener("hashchange", () => showView(lexicon));
  showView(lexicon);
}

onSubmit(exportForm, download);
byId("open-export").onclick = keys.e;
byId("open-keys").onclick = keys["?"];
useKeys.checked = localStorage.getItem("shortcuts") !== "off";
useKeys.onchange = () => localStorage.setItem("shortcuts", useKeys.checked ? "on" : "off");
reporting(start);
