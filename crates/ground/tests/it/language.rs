use crate::check;

#[test]
fn operators() {
    check(
        "p(-7/2,-7\\2,2**3**2,-2**2,2**-1,1?2^3&4,~1,|-3|,0x1f).",
        &["p(-3,-1,512,4,0,3,-2,3,31)"],
    );
    check(
        "p(70000*40000,-9223372036854775808).",
        &["p(2800000000,-9223372036854775808)"],
    );
    check(
        "p(7\\(0..1)). q(a+1). r(-(-a),-(1,)).",
        &["p(0) r(a,-(1,))"],
    );
}

#[test]
fn term_order_strings_and_comments() {
    check(
        r#"a :- #inf < 1 < b < -a < "s" < g(1) < f(1,1) < #sup."#,
        &["a"],
    );
    check(r#"%* a. %* b. *% c. *% p("\"\\\n")."#, &[r#"p("\"\\\n")"#]);
}

#[test]
fn a_constant_may_name_itself() {
    check("#const a=a. #const b=f(a). p(a,b).", &["p(a,f(a))"]);
    check("#const a=1. #const a=a. [override] p(a).", &["p(a)"]);
    check("#const a=-a. p(a).", &["p(a)"]);
    check("#const a=a(1). p(a).", &["p(a(1))"]);
    check("#const b=a. #const a=f(a). p(b).", &["p(f(f(a)))"]);
}

#[test]
fn a_release_in_the_source_is_final() {
    check("#external a. [release] #external a. [true]", &[""]);
}

#[test]
fn constants_reach_facts_that_precede_them() {
    check(
        "p(f(n),-n). n. #const n=m+1. #const m=2.",
        &["n p(f(3),-3)"],
    );
}

#[test]
fn safety_through_linear_terms_and_bounds() {
    check("p(X) :- 1<X<4. q(X) :- p(2*X+1).", &["p(2) p(3) q(1)"]);
    check("s(4). o :- s(A), s(B), A < B, 2 < B, B <= A.", &["s(4)"]);
}

#[test]
fn anonymous_variables_under_negation() {
    check(
        "{p(1;2)}. a :- not p(_).",
        &["a", "p(1)", "p(1) p(2)", "p(2)"],
    );
}

#[test]
fn negations() {
    check("a :- not not a.", &["", "a"]);
    check("a ; not a.", &["", "a"]);
    check("{a;-a}.", &["", "-a", "a"]);
}

#[test]
fn head_aggregates() {
    check("#min{1:a; 2:b} = 2.", &["b"]);
    check("#max{1:a; 2:b} = 2.", &["a b", "b"]);
    check("#count{x:a; x:b} = 0.", &[""]);
    check("#sum+{-2:a; 1:b} > 0.", &["a b", "b"]);
    check("#sum{x:a; 1:b} < 5.", &["", "b"]);
}

#[test]
fn assignments() {
    check(
        "{a;b}. s(S) :- S = #sum{2:a; -3:b}. #show s/1.",
        &["s(-1)", "s(-3)", "s(0)", "s(2)"],
    );
    check(
        "{a;b}. m(M) :- M = #min{1:a; x:b}. #show m/1.",
        &["m(#sup)", "m(1)", "m(1)", "m(x)"],
    );
    check("{a;b}. c :- #sum{5:a; 5:b} = 10. :- not c.", &[]);
}

#[test]
fn recursive_aggregates() {
    check("a :- 1 {a}.", &[""]);
    check("a :- #sum{-1: not a} >= 0.", &["", "a"]);
    check("a :- #sum{1:a; -1:b} >= 0. a :- b. b :- a.", &["a b"]);
    check("a :- #count{1:a; 2:b} != 1. a :- b. b :- a.", &["a b"]);
    check(
        "{c}. g(1). g(G+1) :- g(G), #sum{2:c; 0:g(_)} >= G.",
        &["c g(1) g(2) g(3)", "g(1)"],
    );
}

#[test]
fn conditional_literals() {
    check("a :- b : a. b :- a.", &["a b"]);
    check("a : b. b :- a.", &[]);
    check("a : c(X). c(1). c(2) :- a.", &["a c(1) c(2)"]);
    check("p. l :- p. p : p :- l.", &["l p"]);
    check("p(1..2) : #true ; q.", &["p(1) p(2)", "q"]);
}

#[test]
fn formulas() {
    check("#formula (p -> q) | r.", &[""]);
    check(
        "d(1). #formula p(X) | not p(X) :- d(X). #formula q <-> p(1). #show q/0.",
        &["", "q"],
    );
    check("#formula a & b | c <- not d.", &["a b", "c"]);
    check("#formula a -> b -> c. a. b.", &["a b c"]);
}

#[test]
fn directives() {
    check("{a;b}. #edge (1,2) : a. #edge (2,1) : b.", &["", "a", "b"]);
    check(
        "#external a. [free] #external b. [true] #external c.",
        &["a b", "b"],
    );
    check("{a}. #show. #show x : a. #show x : not a.", &["x", "x"]);
}

#[test]
fn brackets_make_a_shown_signature_a_division() {
    for (shown, expected) in [
        ("a/1", "a(1)"),
        ("- a / 1", "-a(2)"),
        ("(a/1)", "6"),
        ("(a)/1", "6"),
        ("a/(1)", "6"),
        ("(-a)/1", "-6"),
        ("-(a)/1", "-6"),
    ] {
        let source = format!("#const a=6. a(1). -a(2). #show. #show {shown}.");
        check(&source, &[expected]);
    }
}
