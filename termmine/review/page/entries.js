// A lexicon's entry, as a row of the list and in full.

import { REGIONS, element } from "./dom.js";
import { chinese, formCard, notice, percent } from "./forms.js";

export function entryRow(entry, index) {
  const { name, region, form, decision } = entry;
  return element(
    `li.${decision}`,
    { id: `entry-${index}`, role: "option", ariaSelected: "false" },
    element("span.name", {}, name, region && element("small.quiet", {}, ` ${region}`)),
    chinese("span.chinese", region, form),
    element("span.standing", {}, standing(entry)),
  );
}

function standing({ decision, form, basis, probability, failure }) {
  if (decision !== "undecided") return decision;
  if (!form) return failure ? "failed" : "none";
  return basis === "generated" ? "guess" : percent(probability);
}

/** `on` has the listeners for the buttons: `accept(form)`, `takeBack()` and `lookUp()`. */
export function entryDetails(entry, on) {
  const { name, region, form, pinyin, decision, chosen, candidates, script, previous } = entry;
  const decided = decision !== "undecided";
  const heading = element(
    "header.heading",
    {},
    element("h2", {}, name),
    region && element("span.tag", {}, REGIONS[region]),
    script && element("span.tag", {}, script),
    decided && element(`span.tag.${decision}`, {}, decision),
    decided && element("button.plain", { onclick: on.takeBack }, "Take back"),
    previous && element("button.plain", { onclick: on.takeBack }, `Go back to ${previous}`),
    element("button.plain.last", { onclick: on.lookUp }, "Look up again", key("L")),
  );
  const leads = decision !== "rejected";
  const own = form && chosen === null && formCard({ text: form, pinyin }, { region, leading: leads });
  const cards = candidates.map((candidate, index) => {
    const { text } = candidate;
    const number = index + 1;
    const properties = { ariaLabel: `Accept ${number}: ${text}`, onclick: () => on.accept(text) };
    const action = element("button", properties, "Accept ", number <= 9 && key(`${number}`));
    return formCard(candidate, { region, action, leading: leads && index === chosen });
  });
  return [heading, ...warnings(entry).map(notice), own, ...cards];
}

function warnings({ failure, form, basis, decision, note, previous }) {
  const noted = note ? [`Your glossary says: ${note}`] : [];
  if (decision !== "undecided") return noted;
  const guesses = basis === "generated";
  return [
    ...noted,
    previous && `This was ${previous}, until stronger evidence was found for ${form}.`,
    failure && `The last search failed: ${failure}`,
    guesses && "No source gave a form. These are guesses from the name's sound.",
    !form && !failure && "No source gave a form.",
  ].filter(Boolean);
}

const key = (label) => element("kbd", { ariaHidden: "true" }, label);
