import laxcore.testing


class TestDense(laxcore.testing.BackendSuite):
    backend = "dense"
    plugins = ["toy.py"]
