use founded::{Query, Session};

fn session(source: &str) -> Session {
    let mut session = Session::new();
    session.add(source).unwrap();
    session.ground(&["base"]).unwrap();
    session
}

fn answers(session: &mut Session, query: &Query) -> Vec<String> {
    let models = session.solve(query).unwrap().map(|model| {
        let mut symbols: Vec<_> = model
            .unwrap()
            .symbols()
            .iter()
            .map(ToString::to_string)
            .collect();
        symbols.sort();
        symbols.join(" ")
    });
    let mut models: Vec<_> = models.collect();
    models.sort();
    models
}

#[test]
fn an_external_takes_each_value_until_it_is_released() {
    let mut session = session("#external e. a :- e.");
    for (value, expected) in [
        (Some(true), &["a e"][..]),
        (None, &["", "a e"]),
        (Some(false), &[""]),
        (Some(true), &["a e"]),
    ] {
        session.assign_external("e", value).unwrap();
        assert_eq!(answers(&mut session, &Query::new()), expected);
    }
    session.release_external("e").unwrap();
    assert_eq!(answers(&mut session, &Query::new()), [""]);
    assert!(session.assign_external("e", Some(true)).is_err());
    assert!(session.assign_external("a", Some(true)).is_err());
}

#[test]
fn assumptions_on_facts_and_unknown_atoms_count() {
    let mut session = session("f. {a}.");
    for (atom, value, count) in [
        ("f", true, 2),
        ("f", false, 0),
        ("x", true, 0),
        ("x", false, 2),
        ("a", true, 1),
    ] {
        assert_eq!(
            answers(&mut session, &Query::new().assume(atom, value)).len(),
            count,
            "{atom} {value}"
        );
    }
}

#[test]
fn a_query_leaves_no_trace_on_the_next() {
    let mut session = session("1 {a; b; c}. c :- a. c :- b. #project a. #project c.");
    session
        .solve(&Query::new())
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(answers(&mut session, &Query::new().project()).len(), 2);
    for (query, count) in [(Query::new().brave(), 2), (Query::new().cautious(), 1)] {
        assert_eq!(
            session
                .solve(&query)
                .unwrap()
                .last()
                .unwrap()
                .unwrap()
                .symbols()
                .len(),
            count
        );
    }
    assert_eq!(
        answers(&mut session, &Query::new()),
        ["a b c", "a c", "b c", "c"]
    );
}

#[test]
fn redefining_an_atom_is_an_error_that_lasts() {
    let mut session = session("{a; b}. c :- a. #program later. c :- b.");
    assert_eq!(answers(&mut session, &Query::new()).len(), 4);
    assert!(
        session
            .ground(&["later"])
            .unwrap_err()
            .to_string()
            .contains("c :- b.")
    );
    assert!(session.solve(&Query::new()).is_err());
}

#[test]
fn a_session_moves_between_threads_and_outlives_a_cancelled_search() {
    let mut session = Session::new();
    session.define("n", "6").unwrap();
    session
        .load(crate::root().join("examples/queens.lp"))
        .unwrap();
    session.ground(&["base"]).unwrap();
    let canceller = session.canceller();
    let mut models = session.solve(&Query::new()).unwrap();
    canceller.cancel();
    assert!(models.next().unwrap().unwrap_err().is_cancelled());
    assert_eq!(
        std::thread::spawn(move || answers(&mut session, &Query::new()).len())
            .join()
            .unwrap(),
        4
    );
}

#[test]
fn analyses_are_what_the_commands_print() {
    let source = "d(1..2). p(X); q(X) :- d(X). p(X) :- q(X). q(1) :- p(1).";
    let mut session = session(source);
    let candidate = "d(1) d(2) p(1) q(1) p(2) q(2)";
    for (found, command) in [
        (session.analyze().unwrap(), vec!["analyze"]),
        (
            session.check(candidate).unwrap(),
            vec!["check", "--model", candidate],
        ),
    ] {
        let printed = |more: &[&str]| {
            crate::feed(crate::command(&[&command, more].concat()), source)
                .out
                .replace("stdin", "<string>")
        };
        assert_eq!(
            (found.to_string(), found.to_json()),
            (printed(&[]), printed(&["--json"]))
        );
    }
    session.ground(&["other"]).unwrap();
    assert!(
        session
            .analyze()
            .unwrap_err()
            .to_string()
            .contains("other parts")
    );
}

#[test]
fn a_file_with_several_steps_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "asp 1 0 0 incremental\n0\n1 0 0 0 0\n0\n").unwrap();
    let error = Session::new().load(&file).unwrap_err();
    assert!(error.to_string().contains("several steps"), "{error}");
}

#[test]
fn what_cannot_be_repeated_is_not_analysed() {
    let mut session = Session::new();
    session.add("a. b(. c.").unwrap_err();
    session.ground(&["base"]).unwrap();
    let error = session.explain(Some("a")).unwrap_err().to_string();
    assert!(
        error.starts_with("this grounds the source again"),
        "{error}"
    );

    let mut session = Session::new();
    session.add("#external e. a :- e.").unwrap();
    session.ground(&["base"]).unwrap();
    session.assign_external("e", Some(true)).unwrap();
    let error = session.check("e a").unwrap_err().to_string();
    assert!(error.contains("has been assigned"), "{error}");
}

#[test]
fn an_assignment_may_compute_inside_its_term() {
    let mut session = Session::new();
    session.add("q(X) :- f(X, X*X) = #max { f(2,4) }.").unwrap();
    session.ground(&["base"]).unwrap();
    let model = session
        .solve(&Query::new())
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert!(model.contains("q(2)"));
}
