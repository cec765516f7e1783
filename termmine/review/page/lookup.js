// The look-up view: a name's queries as they arrive, and then its forms.

import * as api from "./api.js";
import { byId, counted, element, fieldsOf, fill, onSubmit, reporting } from "./dom.js";
import { formCard, notice } from "./forms.js";

const question = byId("question");
const progress = byId("progress");
let running = new AbortController();

export function openLookup() {
  question.elements.name.focus();
}

export function lookUp({ name, region, kind }) {
  location.hash = "lookup";
  question.reset();
  question.elements.name.value = name;
  if (region) question.elements.region.value = region;
  search({ ...fieldsOf(question), kind: kind === "other" ? null : kind });
}

function search(fields) {
  running.abort();
  const { signal } = (running = new AbortController());
  const steps = fill(byId("steps"));
  fill(byId("answer"));
  byId("queries").hidden = false;
  progress.textContent = "Searching…";
  reporting(async () => {
    try {
      const answer = await api.find(fields, (step) => steps.append(stepRow(step)), signal);
      progress.textContent = `${counted(answer.queries, "query", "queries")}: ${answer.reason}`;
      fill(byId("answer"), answerDetails(answer, fields));
    } catch (error) {
      if (!signal.aborted) byId("queries").hidden = true;
      throw error;
    }
  });
}

function stepRow({ source, query, purpose, snippets, hits }) {
  const onlyCounted = hits !== null && !snippets;
  const counts = [!onlyCounted && counted(snippets, "snippet"), hits !== null && counted(hits, "hit")];
  return element(
    "li",
    {},
    element("span", {}, query),
    element("span.quiet", {}, `${source} · ${purpose}`),
    element("span.quiet", {}, counts.filter(Boolean).join(", ")),
  );
}

function answerDetails({ name, status, candidates, failures }, fields) {
  const verdict = { not_found: "No source gave a form.", error: "The search is incomplete." }[status];
  const guesses = candidates.length ? " These are guesses from the name's sound." : "";
  const cards = candidates.map((candidate, index) =>
    formCard(candidate, { region: fields.region, leading: status === "found" && index === 0 }),
  );
  return [
    element("header.heading", {}, element("h2", {}, name), saving(fields)),
    ...failures.map(({ source, reason }) => notice(`${source} failed: ${reason}`)),
    verdict && notice(verdict + guesses),
    ...cards,
  ];
}

function saving(fields) {
  if (!byId("lexicon-name").textContent) return null;
  if (fields.save) return element("span.tag.accepted.last", { role: "status" }, "saved");
  const onclick = () => search({ ...fields, save: true });
  return element("button.last", { onclick }, "Save to the lexicon");
}

onSubmit(question, () => search(fieldsOf(question)));
