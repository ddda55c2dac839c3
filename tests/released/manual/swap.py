from laxcore.plugin import Cores, hookimpl


@hookimpl(wrapper=True)
def laxcore_linearise():
    cores = yield
    if len(cores.blocks) > 1:
        return cores
    L, M = (tuple(row[::-1] for row in rows[::-1]) for rows in (cores.L, cores.M))
    return Cores(L, M, cores.blocks)
