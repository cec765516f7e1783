// A lexicon's entry, as a row of the list and in full.

import { REGIONS, counted, element } from "./dom.js";
import { chinese, formCard, marked, notice, percent } from "./forms.js";

export function entryRow(entry, index) {
  const { name, region, form, decision, count } = entry;
  const aside = [region, count && `×${count}`].filter(Boolean).join(" ");
  return element(
    `li.${decision}`,
    { id: `entry-${index}`, role: "option", ariaSelected: "false" },
    element("span.name", {}, name, aside && element("small.quiet", {}, ` ${aside}`)),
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
  const [first, ...others] = [own, ...cards].filter(Boolean);
  return [heading, ...warnings(entry).map(notice), first, inTheDocuments(entry), ...others];
}

function inTheDocuments({ count, description, contexts, linked, region }) {
  if (!count) return null;
  const names = linked.map(({ name, form, count }) =>
    element("li", {}, `${name} `, chinese("span", region, form), element("small.quiet", {}, ` ×${count}`)),
  );
  return element(
    "section.uses",
    { ariaLabel: "In your documents" },
    element("p.quiet", {}, [`Used ${counted(count, "time")}`, description].filter(Boolean).join(" · ")),
    names.length && element("ul.linked", { ariaLabel: "Linked names" }, names),
    contexts.map((context) => element("blockquote", {}, marked(context))),
  );
}

function warnings({ failure, form, basis, decision, note, previous, candidates }) {
  const noted = note ? [`Your glossary says: ${note}`] : [];
  if (decision !== "undecided") return noted;
  const guesses = basis === "generated" && candidates.every((each) => each.basis === basis);
  return [
    ...noted,
    previous && `This was ${previous}, until stronger evidence was found for ${form}.`,
    failure && `The last search failed: ${failure}`,
    guesses && "No source gave a form. These are guesses from the name's sound.",
    !form && !failure && "No source gave a form.",
  ].filter(Boolean);
}

const key = (label) => element("kbd", { ariaHidden: "true" }, label);
