from laxcore.plugin import Strategy, hookimpl


def propose(problem):
    for field in problem.system.fields:
        yield f"1/{field}1"
        yield f"1/{field}"


@hookimpl
def laxcore_strategies():
    return [Strategy("reciprocal", propose, "t = 1/v for a field v")]
