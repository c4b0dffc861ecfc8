use crate::{founded, solve};

const STEPS: &str =
    "#include <incmode>. #program step(t). a(t). #program check(t). :- query(t), t < 2. #show a/1.";

#[test]
fn flags_choose_the_answers() {
    let costly = "{a; b}. :~ a. [1] :~ b. [2]";
    for (flags, program, expected) in [
        (
            "-c n=2 --const m=f(1)",
            "#const n=1. p(n, m).",
            &["p(2,f(1))"][..],
        ),
        ("-e brave -q1", "a; b.", &["a b"]),
        ("--enum-mode cautious -q1", "a; b. c :- a. c :- b.", &["c"]),
        ("0 --project", "{a; b}. #show a/0.", &["", "a"]),
        (
            "0 --project",
            "site(n). {crane(1..2)}. late :- not site(n). #project late/0. #show.",
            &[""],
        ),
        ("0 --opt-mode=enum,1", costly, &["[0]", "a [1]"]),
        ("0 --opt-mode=ignore", costly, &["", "a", "a b", "b"]),
        ("-q1 --opt-strategy=usc,oll", costly, &["[0]"]),
        (
            "0 --supp-models",
            "{c}. :- c. a :- c. a :- b. b :- a.",
            &["", "a b"],
        ),
        (
            "--heuristic=Domain",
            "{a; b}. #heuristic b. [1,true] #heuristic a. [1,false]",
            &["b"],
        ),
        ("--show-preds=b/1,c/0", "a. b(1). c.", &["b(1) c"]),
        (
            "0 --self-check -t 2 --seed=7",
            "a; b. a :- b. b :- a. {c}.",
            &["a b", "a b c"],
        ),
        ("0", "#formula (p -> q) | r.", &[""]),
        ("-n -1", "{a}. #show.", &[""]),
        ("0 --project --no-project", "{a}. #show.", &["", ""]),
        ("0 --project=0 -f -", "{a}. #show.", &["", ""]),
        (
            "0 --project",
            "{a; _b}. #show a/0. #show _b/0. :- a, not _b. :- _b, not a.",
            &["", "_b a"],
        ),
        (
            "0 --out-hide-aux",
            "_f. {_b}. -_c. #show _t : _b.",
            &["-_c", "-_c"],
        ),
        ("--sign-def=pos --seed=-1", "{a; b; c}.", &["a b c"]),
        ("--keep-facts -c mode=mode", "p(mode).", &["p(mode)"]),
        (
            "0 --heuristic=Domain -e domRec --dom-mod=5,16",
            "{a; b; c}. :- not a, not b. :- not b, not c.",
            &["a c", "b"],
        ),
        (
            "0 --rewrite-minimize",
            "{a}. #show a/0. #maximize { 2@1,x : a }.",
            &["", "_criteria(1,-2,(x,)) a"],
        ),
    ] {
        assert_eq!(solve(flags, program), expected, "{flags}");
    }
}

#[test]
fn incmode_follows_its_constants() {
    for (flags, calls, code) in [
        ("0", 3, 30),
        ("0 -c imin=5", 5, 30),
        ("-c imax=2", 2, 20),
        ("-c istop=\"UNSAT\"", 1, 20),
    ] {
        let run = founded(&format!("--outf=2 {flags}"), STEPS);
        assert_eq!(
            (run.json()["Call"].as_array().unwrap().len(), run.code),
            (calls, code),
            "{flags}"
        );
    }
    assert_eq!(solve("", STEPS), ["a(1) a(2)"]);
}

#[test]
fn tuning_flags_get_one_note() {
    let run = founded(
        "0 --configuration=trendy --sat-p=2 -r L,100 --heuristic=Vsids",
        "a.",
    );
    let note = "note: these flags tune clingo and have no effect here: --configuration --sat-prepro --restarts --heuristic\n";
    assert_eq!((run.code, run.err.as_str()), (30, note));
}

#[test]
fn a_bad_command_line_solves_nothing() {
    for flags in [
        "--compute=1",
        "--dom-mod=8",
        "--rand-freq=2",
        "--no-ufs-check",
        "--outf=7",
        "--nonsense",
        "-n",
        "-t 0",
        "-W loud",
    ] {
        let run = founded(flags, "a.");
        assert_eq!((run.code, run.out.as_str()), (1, ""), "{flags}");
        assert!(run.err.starts_with("error: "), "{flags}");
    }
}

#[test]
fn the_last_word_on_a_warning_holds() {
    for (flags, warns) in [
        ("", true),
        ("-Wnone", false),
        ("-W no-atom-undefined", false),
        ("--warn=no-other", true),
        ("-W none -W atom-undefined", true),
    ] {
        assert_eq!(!founded(flags, "a :- b.").err.is_empty(), warns, "{flags}");
    }
}

#[test]
fn version_help_and_completions() {
    assert_eq!(
        founded("-v", "").out,
        format!("founded version {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(founded("--help=3", "").out.contains("--time-limit"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            founded(&format!("completions {shell}"), "")
                .out
                .contains("opt-mode")
        );
    }
}

#[test]
fn own_flags_that_could_have_no_effect_are_refused() {
    for flags in [
        "--text --assume=a",
        "--text --self-check",
        "--mode=gringo --engine=assat",
        "loops --set=a --elementary",
    ] {
        let run = crate::founded(flags, "a.");
        assert!(
            run.out.is_empty() && run.err.contains("cannot be"),
            "{flags}: {}",
            run.err
        );
    }
}

#[test]
fn no_bound_stops_no_optimisation() {
    let run = crate::founded("--opt-stop=no", "{ a; b }. :~ not a. [1] :~ not b. [2]");
    assert_eq!(run.code, 30);
}

#[test]
fn written_programs_keep_facts_on_request() {
    let program = "c. {a} :- c.";
    assert_eq!(founded("--text", program).out, "c.\n{a}.\n");
    assert_eq!(founded("--text --keep-facts", program).out, "c.\n{a}:-c.\n");
    let aspif = founded("--mode=gringo --preserve-facts=symtab", program).out;
    assert!(aspif.contains("\n4 1 c 1 "), "{aspif}");
    assert_eq!(solve("0", aspif), ["a c", "c"]);
}

#[test]
fn the_summary_has_threads_and_bounds() {
    let json = founded("--outf=2 -t2", "a.").json();
    assert_eq!(
        (json["Threads"].as_u64(), json["Winner"].as_u64()),
        (Some(2), Some(0))
    );
    assert!(
        founded("-t2", "a.")
            .out
            .ends_with("Threads      : 2        (Winner: 0)\n")
    );
    assert!(founded("--outf=2", "a.").json().get("Threads").is_none());

    // One pigeon is always left out, and proving that takes more conflicts than are allowed.
    let pigeons = "{ in(P,1..11) } 1 :- P = 1..12. :- in(P,H), in(Q,H), P < Q.
        :~ P = 1..12, not in(P,_). [1,P] :~ . [7]";
    let json = founded("--outf=2 -q --solve-limit=300", pigeons).json();
    assert_eq!(json["Bounds"]["Lower"].to_string(), "[7]");
    assert_eq!(json["Bounds"]["Upper"], json["Models"]["Costs"]);
    assert!(
        founded("-q --solve-limit=300", pigeons)
            .out
            .contains("Bounds       : [7;")
    );
    assert!(
        !founded("", "{a}. :~ a. [1] :~ . [7]")
            .out
            .contains("Bounds")
    );
}

#[test]
fn each_line_of_costs_has_its_label() {
    let run = founded(r"-V0 --out-ifs=\n", "a. :~ a. [1@0] :~ a. [2@1]");
    assert_eq!(
        run.out,
        "a\nOptimization: 2\nOptimization: 1\nOPTIMUM FOUND\n"
    );
}
