// A candidate form with its evidence, as both views show it.

import { REGIONS, counted, element } from "./dom.js";

const SNIPPETS_SHOWN = 3;

/** Rounding must not turn "very likely" into "certain". */
export const percent = (probability) => `${Math.min(99, Math.round(probability * 100))}%`;

/** The language tag makes the browser draw characters as the region does. */
export const chinese = (selector, region, ...children) =>
  element(selector, { lang: region ? `zh-${region.toUpperCase()}` : "zh" }, ...children);

export const notice = (text) => element("p.notice", {}, text);

/** `action` is a button for the form. A form that a person typed has no `basis`. */
export function formCard(candidate, { region, action, leading }) {
  const { text, pinyin, probability, basis, evidence = [] } = candidate;
  region = candidate.region ?? region;
  const snippets = evidence.map((item) => snippet(item, region));
  const rest = snippets.splice(SNIPPETS_SHOWN);
  const header = element(
    "header",
    {},
    element(
      "div.spelling",
      {},
      chinese("h3", region, text),
      element("span.quiet", { lang: "zh-Latn-pinyin" }, pinyin),
      element("p.notes.quiet", {}, notes(candidate).join(" · ")),
    ),
    basis && likelihood(probability),
    action,
  );
  const more = element("summary", {}, counted(rest.length, "more snippet"));
  const folded = rest.length && element("details", {}, more, rest);
  return element(leading ? "section.form.leading" : "section.form", {}, header, snippets, folded);
}

function notes({ basis, sites, region, covers, matched, glossed, usage = [], parts = [] }) {
  const decided = parts.filter((part) => part.provenance === "decision");
  const origin = {
    attested: sites ? `Attested on ${counted(sites, "site")}` : "Attested",
    dictionary: "In the dictionary",
    generated: "Guess",
  };
  return [
    origin[basis] ?? "Your own form",
    glossed === false && "by its sound, without the English",
    REGIONS[region],
    ...usage.map((use) => `${counted(use.pages, "page")} in ${REGIONS[use.region] ?? "no known region"}`),
    covers && `covers the ${covers}`,
    matched && `found as “${matched}”`,
    decided.length && `follows your decision on ${decided.map((part) => part.english).join(", ")}`,
  ].filter(Boolean);
}

function likelihood(probability) {
  const bar = element("progress", { value: probability, ariaHidden: "true" });
  return element("span.likelihood", { title: "Probability" }, bar, percent(probability));
}

/** The text in pieces, with the form and the name marked. */
export function marked({ snippet: text, marks }) {
  // Marks count code points, and a string's own indices do not.
  const characters = Array.from(text);
  const between = (start, end) => characters.slice(start, end).join("");
  const pieces = marks.flatMap(({ start, end, kind }, at) => [
    between(marks[at - 1]?.end ?? 0, start),
    element(kind === "form" ? "mark" : "b", {}, between(start, end)),
  ]);
  return [...pieces, between(marks.at(-1)?.end ?? 0)];
}

function snippet(evidence, region) {
  const { url, source } = evidence;
  return element(
    "figure",
    {},
    chinese("blockquote", region, marked(evidence)),
    element("figcaption.quiet", { title: source }, address(url)),
  );
}

/** Only a web address becomes a link. */
function address(url) {
  const parsed = /^https?:\/\//i.test(url) && URL.canParse(url) && new URL(url);
  if (!parsed) return url;
  const properties = { href: parsed.href, target: "_blank", rel: "noopener noreferrer" };
  return element("a", properties, parsed.host + readable(parsed.pathname + parsed.search));
}

function readable(path) {
  try {
    // Invisible characters could make the address read as another.
    return decodeURI(path).replace(/\p{C}/gu, "");
  } catch {
    return path;
  }
}
