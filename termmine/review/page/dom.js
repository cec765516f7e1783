// Building elements. A string always becomes a text node, never markup.

export const REGIONS = { cn: "Mainland", tw: "Taiwan", hk: "Hong Kong" };

export const KINDS = {
  person: "People",
  place: "Places",
  organisation: "Organisations",
  work: "Works",
  term: "Terms",
  other: "Others",
};

export const byId = (id) => document.getElementById(id);

/** `element("p.quiet", { title }, ...children)`. Empty children are left out. */
export function element(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = Object.assign(document.createElement(tag), properties);
  made.classList.add(...classes);
  return fill(made, ...children);
}

export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(2).filter(Boolean));
  return parent;
}

export const fieldsOf = (form) => Object.fromEntries(new FormData(form));

export function counted(number, one, many = `${one}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
}

export function onSubmit(form, listener) {
  form.addEventListener("submit", (event) => {
    if (event.submitter?.formMethod === "dialog") return;
    event.preventDefault();
    listener();
  });
}

/** Runs `work`, and shows its failure until the next piece of work starts. */
export async function reporting(work, place = byId("problem")) {
  place.textContent = "";
  try {
    await work();
  } catch (error) {
    if (error.name !== "AbortError") place.textContent = error.message;
  }
}
