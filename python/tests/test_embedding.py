import dataclasses
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from founded import Control, Function, Number

# Neither of these ends by itself. The first asks for five sum-free sets that cover 1..161.
SCHUR = "1 { in(X,1..5) } :- X = 1..161. :- in(X,S), in(Y,S), in(X+Y,S), X <= Y."
LONG_JOIN = "n(1..3000). :- n(X), n(Y), n(Z), n(W), X*Y + Z*W = 1."


def ground(source, *flags):
    control = Control(flags)
    control.add(source)
    control.ground()
    return control


class Mine(Exception):
    pass


def fail(*_):
    raise Mine


@pytest.mark.parametrize("callback", ["on_model", "on_finish", "on_last"])
@pytest.mark.parametrize("in_background", [False, True])
def test_an_exception_in_a_search_reaches_the_caller(callback, in_background):
    control = ground("{ a }.")
    with pytest.raises(Mine):
        control.solve(**{callback: fail}, async_=in_background).get()
    assert control.solve().satisfiable


def test_an_exception_in_grounding_reaches_the_caller():
    class Context:
        f = staticmethod(fail)

    control = Control()
    control.add("p(@f(1)).")
    with pytest.raises(Mine):
        control.ground(context=Context)
    with pytest.raises(RuntimeError, match="incomplete"):
        control.solve()
    logged = Control(logger=fail)
    logged.add("a :- b.")
    with pytest.raises(Mine):
        logged.ground()


def test_functions_run_on_the_callers_thread():
    class Context:
        def thread(self):
            return Number(threading.get_native_id())

    control = Control()
    control.add("t(@thread()).")
    control.ground(context=Context())
    assert Function("t", [Number(threading.get_native_id())]) in control.symbolic_atoms


def test_another_thread_runs_during_a_search_and_can_stop_it():
    control = ground(SCHUR)
    threading.Timer(0.1, control.interrupt).start()
    result = control.solve()
    assert result.unknown and result.interrupted


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_stops_search_and_grounding():
    # A shell starts a background job with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    searching, grounding = ground(SCHUR), Control()
    grounding.add(LONG_JOIN)
    # This search stays on the caller's thread, and never reaches a callback.
    propagating = ground(SCHUR)
    propagating.register_propagator(object())
    for work in (searching.solve, propagating.solve, grounding.ground):
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
            work()
    assert searching.solve([(Function("nowhere"), True)]).unsatisfiable


def test_a_change_during_a_search_is_refused():
    control = ground("{ a }.")
    with pytest.raises(RuntimeError, match="busy"):
        control.solve(on_model=lambda _: control.add("b."))


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="it reads /proc")
def test_memory_is_flat_over_ten_thousand_controls():
    def resident_after(numbers):
        for number in numbers:
            control = ground(f'p{number}("{number:0500}", f({number}, 1..5)). {{ q }}.')
            assert control.solve(on_model=lambda model: bool(str(model))).satisfiable
        gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")

    before = resident_after(range(500))
    assert resident_after(range(500, 10_500)) - before < 4 << 20


@pytest.mark.parametrize("flag", ["--nonsense", "--proof=p", "--time-limit=1", "--text", "a.lp"])
def test_a_flag_that_cannot_work_is_refused(flag):
    with pytest.raises(RuntimeError):
        Control([flag])


def test_the_backend_refuses_what_would_be_wrong():
    with Control().backend() as backend:
        atom = backend.add_atom()
        for add in (
            lambda: backend.add_rule([2**40]),
            lambda: backend.add_rule([-atom]),
            lambda: backend.add_rule([atom], [0]),
            lambda: backend.add_atom(Number(1)),
            lambda: backend.add_weight_rule([], 1, [(atom, -1)]),
            lambda: backend.add_weight_rule([], 1, [(atom, 2**62)] * 2),
        ):
            with pytest.raises(RuntimeError):
                add()


def test_symbols_pickle_and_nest_deeply():
    term = Number(2**40)
    for _ in range(5000):
        term = Function("f", [term])
    assert pickle.loads(pickle.dumps(term)) == term > term.arguments[0]
    assert repr(term).count("Function('f', [") == 5000


def python(code, **environment):
    command = [sys.executable, "-c", f"from founded import *\n{code}"]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)
    return done.stdout.decode()


def test_symbols_hash_alike_in_every_run():
    code = "print([hash(parse_term(text)) for text in ('1', 'a', 'f(\"b\",#inf)')])"
    assert python(code, PYTHONHASHSEED="1") == python(code, PYTHONHASHSEED="2")


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
@pytest.mark.parametrize("source", ["n(0). n(X+1) :- n(X).", "{ p(1..9999, 1..9999) }."])
def test_a_lack_of_memory_in_grounding_is_an_exception(source):
    code = f"""import resource
resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))
control = Control()
control.add({source!r})
try: control.ground()
except MemoryError: print("caught")"""
    assert python(code) == "caught\n"


def test_a_thread_with_a_small_stack_can_ground_deep_rules():
    code = """import threading
def work():
    control, term = Control(), "f(" * 200 + "X" + ")" * 200
    control.add(f"p({term}) :- X = 1.")
    control.ground()
    print(control.solve(), len(str(parse_term(term.replace("X", "1+1")))))
threading.stack_size(64 << 10)
threading.Thread(target=work).start()"""
    assert python(code) == "SAT 601\n"


def test_analysis_checking_and_explanation():
    control = ground("#external e. p :- q. q :- p. q :- e. :- not p.")
    assert control.analyze()["components"] == [["p", "q"]]
    assert control.check(map(Function, "pq"))["minimal_unfounded"] == [["p", "q"]]
    assert not control.explain()["satisfiable"]
    control.assign_external(Function("e"), True)
    assert "e is external" in str(control.explain(Function("p")))
    with control.backend() as backend:
        backend.add_atom()
    with pytest.raises(RuntimeError, match="backend"):
        control.explain()


def test_solving_imports_no_large_module_of_the_standard_library():
    """Each would add to the memory of a small run."""
    source = """
import sys
before = set(sys.modules)
import founded
founded.Control().solve()
print(*(set(sys.modules) - before))
"""
    done = subprocess.run([sys.executable, "-c", source], capture_output=True, check=True)
    imported = set(done.stdout.decode().split())
    assert "founded.control" in imported
    assert not imported & {"json", "pathlib", "platform", "traceback"}


def test_a_symbolic_atom_is_a_dataclass_as_released():
    [atom] = ground("{ a }.").symbolic_atoms
    assert dataclasses.astuple(atom) == (Function("a"), atom.literal, False, False)
