// The objects of `founded explain --json` and `founded analyze --json`, and diagnostics.

/** A statement of the source. Lines and columns count from 1, and columns count code points. */
export interface Statement {
  file: string;
  line: number;
  column: number;
  text: string;
}

/** A ground rule. Ground input has no statement for it. */
export interface Instance extends Partial<Statement> {
  instance: string | null;
}

/** Why a rule does not derive an atom. */
export type RuleFailure = Instance &
  (
    | { reason: "false_literal" | "other_disjunct"; literal: string }
    | { reason: "not_chosen" | "no_instance" | "contradictory" }
  );

export type Cause =
  | { kind: "odd_loop"; atoms: string[] }
  | { kind: "circular_support"; atoms: string[]; rules: Instance[] }
  | { kind: "underivable"; atoms: string[]; failures: RuleFailure[] };

export interface Suspect extends Statement {
  reason:
    | "edit"
    | "doubtful"
    | "missing_fact"
    | "no_base_case"
    | "undefined"
    | "critical"
    | "in_conflict"
    | "lacks_support"
    | "never_applies";
  /** What may be wrong, as a clause that can follow "because". */
  cause: string;
  /** With this text in the statement's place, the program has an answer set. */
  edit?: string;
  /** The predicate that lacks a rule or a fact. */
  lacks?: string;
  /** With this fact added, the program has an answer set. */
  fact?: string;
}

export interface Culprit extends Partial<Statement> {
  kind: "constraint" | "rule" | "fact";
  instances: string[];
}

export interface Conflict {
  /** False only if the search was stopped. */
  minimal: boolean;
  rules: Culprit[];
  causes: Cause[];
  /** The likeliest first. */
  suspects: Suspect[];
}

export interface Step extends Partial<Instance> {
  atom: string;
  kind:
    "fact" | "rule" | "choice" | "disjunction" | "head_cycle" | "external" | "integer_constraint";
  /** Atoms with steps of their own. */
  premises: string[];
  negations: string[];
}

export interface Presence {
  atom: string;
  answer_set: string[];
  holds: true;
  /** The atom's step comes first. */
  derivation: Step[];
}

export interface Absence {
  atom: string;
  answer_set: string[];
  holds: false;
  external: boolean;
  failures: RuleFailure[];
  unfounded_set: string[];
  /** Whether some answer set has the atom. Null if the search was stopped. */
  possible: boolean | null;
  witness: string[] | null;
  /** What may have been meant, if the program does not have the atom. */
  near: string | null;
}

export type Explanation = {
  satisfiable: boolean;
  /** The answer in one sentence, unless there is nothing to explain. */
  summary?: string;
  /** Why there is no answer set, or none with the atom. */
  conflict?: Conflict;
} & (Presence | Absence | { holds?: undefined });

/** Null where the notion does not apply, and `"unknown"` if its budget ran out. */
export type Verdict = boolean | "unknown" | null;

export interface LoopWitness {
  loop: string[];
  rule?: Instance;
}

/** The counts and lists are null if grounding did not end within its budget. */
export interface Analysis {
  class: string;
  atoms: number | null;
  rules: number | null;
  tight: Verdict;
  tight_witness: LoopWitness | null;
  hcf: Verdict;
  hcf_witness: LoopWitness | null;
  hef: Verdict;
  hef_witness: LoopWitness | null;
  components: string[][] | null;
  head_cycles: { component: number; atoms: [string, string] }[] | null;
  /** A sentence on what this means for solving. */
  solving: string;
  growing_rules: Statement[];
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  hint: string | null;
  /** The length counts code points. */
  place: { file: string; line: number; column: number; length: number } | null;
}
