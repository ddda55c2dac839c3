"""What one call works out on demand does no harm to the next, nor to another process."""

import os
import pickle
import subprocess
import sys

import laxcore
from laxcore.plugin import Site, Strategy

LOOK_UP = """
import pickle, sys, laxcore
old, new = pickle.load(sys.stdin.buffer), laxcore.derive("H2")
assert {old.stages.face.nonzero, old.L.core, old.stages.scaling} == {
    new.stages.face.nonzero, new.L.core, new.stages.scaling
}
"""


def test_a_pickle_carries_no_hash_into_another_process():
    result = laxcore.derive("H2")
    hash((result.stages.face.nonzero, result.L.core, result.stages.scaling))
    environment = {**os.environ, "PYTHONHASHSEED": "4711"}
    done = subprocess.run(
        [sys.executable, "-c", LOOK_UP], input=pickle.dumps(result), env=environment, check=False
    )
    assert done.returncode == 0


def test_a_plugin_of_one_call_is_not_there_in_the_next():
    guess = Strategy("guess", lambda problem: ["1"])
    assert laxcore.derive("H1").plugins == ()
    assert laxcore.derive("H1", scaling="guess", plugins=[guess]).plugins == ("guess",)
    assert laxcore.derive("H1", disable="factor-candidate").scaling == "gauge-search"
    result = laxcore.derive("H1")
    assert (result.plugins, result.scaling) == ((), "factor-candidate")


def test_a_renaming_may_be_changed_by_its_caller():
    step = {Site(0, 0): Site(1, 0)}
    laxcore.check("H1").system.lattice.moving(step).clear()
    assert laxcore.check("H2").system.lattice.moving(step) == {"x": "x1"}
