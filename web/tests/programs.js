import { readFileSync } from "node:fs";

export const example = (name) =>
  readFileSync(new URL(`../../examples/${name}.lp`, import.meta.url), "utf8");

export const ENDLESS_GROUNDING = "p(1).\np(X + 1) :- p(X).";
export const ENDLESS_ENUMERATION = "{ a(1..100) }.";

/** Thirty pigeons in one hole fewer, with no counting that a solver could use. */
const pigeons = (condition) => `
  { in(P, 1..29) } :- P = 1..30, ${condition}.
  placed(P) :- in(P, _).
  :- P = 1..30, not placed(P), ${condition}.
  :- in(P, H), in(Q, H), P < Q.`;

export const ENDLESS_SEARCH = pigeons("#true");

/** It has one answer set of cost 7 at once, and then searches without end for a better one. */
export const ENDLESS_OPTIMISATION = `
  { easy }. #minimize { 7 : easy }. #show easy/0. ${pigeons("not easy")}`;
