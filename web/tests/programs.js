import { readFileSync } from "node:fs";

export const example = (name) =>
  readFileSync(new URL(`../../examples/${name}.lp`, import.meta.url), "utf8");

export const ENDLESS_GROUNDING = "p(1).\np(X + 1) :- p(X).";
export const ENDLESS_ENUMERATION = "{ a(1..100) }.";

/** Five sum-free sets cannot cover 1..161, which takes years of processor time to show. */
const schur = (condition) => `
  { in(X, 1..5) } :- X = 1..161, ${condition}.
  placed(X) :- in(X, _).
  :- X = 1..161, not placed(X), ${condition}.
  :- in(X, S), in(Y, S), in(X + Y, S), X <= Y.`;

export const ENDLESS_SEARCH = schur("#true");

/** It has one answer set of cost 7 at once, and then searches without end for a better one. */
export const ENDLESS_OPTIMISATION = `
  { easy }. #minimize { 7 : easy }. #show easy/0. ${schur("not easy")}`;
