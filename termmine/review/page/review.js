// The review view: moving through the entries, and deciding on them.

import * as api from "./api.js";
import { byId, counted, element, fieldsOf, fill, onSubmit, reporting } from "./dom.js";
import { entryDetails, entryRow } from "./entries.js";
import { chinese } from "./forms.js";
import { lookUp } from "./lookup.js";
import { Page, isSame } from "./page.js";

const TYPING_PAUSE_MS = 150;
const HAN = /\p{Script=Han}/u;

const view = byId("review");
const filter = byId("filter");
const list = byId("entries");
const correction = byId("correction");

let page = new Page({}, 0, 0, []);
/** For each decision made here, the page and place to return to when it is undone.
 * One that was made in bulk also has its `batch`. */
let decisions = [];
let loading = new AbortController();
let typing;

export const shortcuts = {
  j: () => move(1),
  k: () => move(-1),
  a: () => accept(page.entry?.form),
  c: startCorrection,
  n: () => decide("keep"),
  r: () => decide("reject"),
  u: undo,
  l: lookUpAgain,
  "/": () => filter.elements.text.select(),
};
for (let number = 1; number <= 9; number++) {
  shortcuts[number] = () => accept(page.entry?.candidates[number - 1]?.text);
}

/** Shows the view with fresh entries, on the same name as before if it is still listed. */
export function openReview() {
  list.focus();
  return exclusively(async () => {
    const before = page.entry;
    await turnTo((signal) => Page.load(fieldsOf(filter), page.offset, signal));
    select(Math.max(0, page.entries.findIndex((entry) => isSame(entry, before))));
  });
}

export function backToList() {
  showCorrection(false);
  list.focus();
}

/** A key pressed while `work` runs is dropped: it must not land on an entry not yet seen. */
async function exclusively(work) {
  if (view.ariaBusy === "true") return;
  view.ariaBusy = "true";
  await reporting(work);
  view.ariaBusy = "false";
}

async function turnTo(load) {
  loading.abort();
  loading = new AbortController();
  show(await load(loading.signal));
}

function applyFilter() {
  clearTimeout(typing);
  return reporting(() => turnTo((signal) => Page.load(fieldsOf(filter), 0, signal)));
}

function show(shown) {
  page = shown;
  fill(list, page.entries.map(entryRow));
  const { decision } = page.filter;
  byId("total").textContent = decision
    ? `${page.total.toLocaleString("en")} ${decision}`
    : counted(page.total, "entry", "entries");
  byId("earlier").disabled = !page.hasEarlier;
  byId("later").disabled = !page.hasLater;
  byId("undo").disabled = !decisions.length;
  const { length } = page.acceptable;
  Object.assign(byId("accept-all"), { textContent: `Accept these ${length}`, hidden: length < 2 });
  select(page.index);
}

function select(index) {
  page.index = index;
  const { entry } = page;
  const row = list.children[index];
  list.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
  row?.setAttribute("aria-selected", "true");
  row?.scrollIntoView({ block: "nearest" });
  list.setAttribute("aria-activedescendant", row?.id ?? "");
  const on = { accept, takeBack, lookUp: lookUpAgain };
  fill(byId("entry"), entry ? entryDetails(entry, on) : nothingToShow()).scrollTop = 0;
  byId("accept").disabled = !entry?.form;
  byId("correct").disabled = byId("reject").disabled = byId("skip").disabled = !entry;
  showCorrection(false);
  // The focus may have been on a button that is now gone or disabled.
  if (!document.activeElement.matches(":enabled, [tabindex], a")) list.focus();
}

function nothingToShow() {
  const { text, region, decision } = page.filter;
  const finished = decision === "undecided" && !text && !region;
  const message = finished ? "Nothing is left to review." : "No entry passes this filter.";
  return element("p.empty.quiet", {}, message);
}

function move(step) {
  if (view.ariaBusy === "true") return;
  if (page.entries[page.index + step]) select(page.index + step);
  else if (step > 0 && page.hasLater) turnLater();
  else if (step < 0 && page.hasEarlier) {
    exclusively(async () => {
      const { offset } = page;
      await turnTo((signal) => page.earlier(signal));
      select(Math.max(0, Math.min(offset - page.offset, page.entries.length) - 1));
    });
  }
}

const turnLater = () => exclusively(() => turnTo((signal) => page.later(signal)));

function scrollEvidence(direction) {
  byId("entry").scrollBy(0, direction * 0.8 * byId("entry").clientHeight);
}

function accept(form) {
  if (form) decide("accept", form);
}

function decide(action, form) {
  if (!page.entry) return;
  exclusively(async () => {
    const place = { page, index: page.index };
    await record(place, action, form);
    decisions.push(place);
    if (page !== place.page) return;
    page.index = Math.min(place.index + 1, page.entries.length - 1);
    show(page);
    list.focus();
    const wasLast = page.index === place.index;
    if (wasLast && (page.hasLater || page.filter.decision === "undecided")) {
      await turnTo((signal) => page.later(signal));
    }
  });
}

function acceptAll() {
  exclusively(async () => {
    const place = { page, index: page.index };
    const accept = page.acceptable.map(({ name, region, script, form }) => ({ name, region, script, form }));
    const { batch, entries } = await api.decideMany({ accept });
    decisions.push({ ...place, batch });
    byId("outcome").textContent = `${counted(entries, "entry", "entries")} accepted`;
    await reload(place.page);
    list.focus();
  });
}

const reload = ({ filter, offset }) => turnTo((signal) => Page.load(filter, offset, signal));

async function undoBatch({ page, batch }) {
  const { entries } = await api.decideMany({ undo: batch });
  byId("outcome").textContent = `${counted(entries, "entry", "entries")} undecided again`;
  await reload(page);
}

function undo() {
  if (!decisions.length) return;
  exclusively(async () => {
    const place = decisions.at(-1);
    await (place.batch ? undoBatch(place) : record(place, "undo"));
    decisions.pop();
    for (const [name, value] of Object.entries(place.page.filter)) {
      filter.elements[name].value = value;
    }
    if (!place.batch) place.page.index = place.index;
    show(place.batch ? page : place.page);
  });
}

/** Undoes the shown entry's latest decision or change of form, whenever that was made. */
function takeBack() {
  exclusively(async () => {
    const { entry, index } = page;
    await record({ page, index }, "undo");
    const latest = decisions.findLast((place) => !place.batch && isSame(entry, place.page.entries[place.index]));
    decisions = decisions.filter((place) => place !== latest);
    show(page);
  });
}

async function record({ page, index }, action, form) {
  const { name, region, script, previous } = page.entries[index];
  const entry = (page.entries[index] = await api.decide({ name, region, script, action, form }));
  page.update(entry.carried);
  const others = entry.carried.length;
  const verb = action === "undo" ? `is ${previous ?? entry.decision} again` : entry.decision;
  fill(
    byId("outcome"),
    `${name} ${action === "keep" ? "stays in Latin letters" : verb}`,
    form && [": ", chinese("span", region, entry.form)],
    others && `; ${counted(others, "other name")} respelt`,
  );
}

function lookUpAgain() {
  if (page.entry) lookUp(page.entry);
}

function startCorrection() {
  if (!page.entry || view.ariaBusy === "true") return;
  showCorrection(true);
  correction.elements.form.value = page.entry.form ?? "";
  correction.elements.form.focus();
  correction.elements.form.select();
}

/** A form without Chinese is most often pinyin that the input method never converted. */
function saveCorrection() {
  const form = correction.elements.form.value;
  const warning = byId("no-chinese");
  if (HAN.test(form) || !form.trim() || warning.textContent) decide("correct", form);
  else warning.textContent = `“${form}” has no Chinese in it. Save again if you mean it.`;
}

function showCorrection(shown) {
  if (!shown && correction.contains(document.activeElement)) list.focus();
  correction.hidden = !shown;
  byId("no-chinese").textContent = "";
  byId("actions").hidden = shown;
}

function filterAfterPause(event) {
  clearTimeout(typing);
  // Pinyin that is still being composed is not what the user is looking for.
  if (!event.isComposing) typing = setTimeout(applyFilter, TYPING_PAUSE_MS);
}

filter.addEventListener("input", filterAfterPause);
filter.addEventListener("compositionend", filterAfterPause);
onSubmit(filter, () => {
  list.focus();
  exclusively(applyFilter);
});
onSubmit(correction, saveCorrection);
correction.addEventListener("input", () => (byId("no-chinese").textContent = ""));
correction.addEventListener("reset", backToList);
list.addEventListener("click", ({ target }) => {
  const index = Array.from(list.children).indexOf(target.closest("li"));
  if (index >= 0) select(index);
});
list.addEventListener("keydown", (event) => {
  const act = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    " ": () => scrollEvidence(event.shiftKey ? -1 : 1),
  }[event.key];
  if (!act) return;
  event.preventDefault();
  act();
});
byId("earlier").onclick = () => exclusively(() => turnTo((signal) => page.earlier(signal)));
byId("later").onclick = turnLater;
byId("accept").onclick = shortcuts.a;
byId("correct").onclick = shortcuts.c;
byId("reject").onclick = shortcuts.r;
byId("keep").onclick = shortcuts.n;
byId("skip").onclick = shortcuts.j;
byId("accept-all").onclick = acceptAll;
byId("undo").onclick = shortcuts.u;
