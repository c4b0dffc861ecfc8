// clingo's JSON, as `founded --outf=2` prints it.

export interface Consequences {
  True: number;
  Open: number;
}

/** An answer set, or an estimate of the consequences. */
export interface Witness {
  /** Seconds since the run began. */
  Time: number;
  /** The shown atoms. It is missing if `--quiet` asks for costs alone. */
  Value: string[];
  /** By priority, the highest first. */
  Costs?: number[];
  Consequences?: Consequences;
}

export interface Result {
  Solver: string;
  Input: string[];
  /** One for each solve call. `Witnesses` is missing if a call printed none. */
  Call: { Start: number; Stop: number; Witnesses?: Witness[] }[];
  Result: "SATISFIABLE" | "UNSATISFIABLE" | "UNKNOWN" | "OPTIMUM FOUND";
  "TIME LIMIT"?: 1;
  Models: {
    Number: number;
    More: "yes" | "no";
    Brave?: "yes" | "unknown";
    Cautious?: "yes" | "unknown";
    Consequences?: Consequences;
    Optimum?: "yes" | "unknown";
    Optimal?: number;
    Costs?: number[];
  };
  Bounds?: { Lower: number[]; Upper: number[]; Gap?: number };
  Calls: number;
  Time: { Total: number; Solve: number; Model: number; Unsat: number; CPU: number };
  Stats?: Record<string, unknown>;
  /** The warnings and notes that the command prints on standard error. */
  Warnings: string[];
}

export interface Failure {
  Result: "ERROR";
  /** All that the command prints on standard error. */
  Error: string;
}

export type OnModel = (witness: Witness) => void;
export type { Result as ClingoResult, Failure as ClingoError };
