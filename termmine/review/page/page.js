// One page of entries. It keeps still while it is worked through: a decided entry stays in its
// place, and what a harvest adds appears when a page is next loaded.

import * as api from "./api.js";

const SIZE = 50;

export const isSame = (one, other) =>
  ["name", "region", "script"].every((key) => one[key] === other?.[key]);

export class Page {
  static async load(filter, offset, signal) {
    const { total, entries } = await api.entries({ ...filter, offset, limit: SIZE }, signal);
    // Past the end, start again: what is there now was skipped, or is new.
    if (!entries.length && offset) return Page.load(filter, 0, signal);
    return new Page(filter, offset, total, entries);
  }

  #elsewhere;

  constructor(filter, offset, total, entries) {
    Object.assign(this, { filter, offset, entries, index: 0 });
    this.#elsewhere = total - entries.length;
  }

  get entry() {
    return this.entries[this.index];
  }

  /** How many of the lexicon's entries pass the filter, after this page's decisions. */
  get total() {
    return this.#elsewhere + this.#passing;
  }

  get hasEarlier() {
    return this.offset > 0;
  }

  get hasLater() {
    return this.#elsewhere > this.offset;
  }

  /** Those that a bulk decision would accept. */
  get acceptable() {
    return this.entries.filter((entry) => entry.form && entry.decision === "undecided");
  }

  /** Takes in the entries that a decision on another has respelt. */
  update(changed) {
    this.entries = this.entries.map((entry) => changed.find((each) => isSame(each, entry)) ?? entry);
  }

  earlier(signal) {
    return Page.load(this.filter, Math.max(0, this.offset - SIZE), signal);
  }

  /** The entries that decisions took out of the filter no longer count towards the offset. */
  later(signal) {
    return Page.load(this.filter, this.offset + this.#passing, signal);
  }

  get #passing() {
    const { decision } = this.filter;
    return this.entries.filter((entry) => !decision || entry.decision === decision).length;
  }
}
