import laxcore.testing


class TestReciprocal(laxcore.testing.StrategySuite):
    strategy = "reciprocal"
    solves = ["mKdV"]
