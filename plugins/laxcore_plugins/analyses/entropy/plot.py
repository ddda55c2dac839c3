"""The growth in two pictures: polynomial growth is straight in one, exponential in the other."""

from __future__ import annotations

from laxcore.plugin import picture
from laxcore_plugins.analyses.entropy.report import Entropy, in_words


def draw(path: str, report: Entropy) -> None:
    from matplotlib.ticker import MaxNLocator

    measured = {title: own for title, own in report.alike().items() if own.degrees}
    with picture(path, (9, 4.5)) as figure:
        powers, exponentials = figure.subplots(1, 2, sharey=True)
        for (title, own), marker in zip(measured.items(), "os^x", strict=False):
            steps, degrees = range(1, len(own.degrees)), own.degrees[1:]
            label = f"{title}: {in_words(own.fit) if own.fit else 'no fit'}"
            powers.loglog(steps, degrees, marker=marker, fillstyle="none", label=label)
            exponentials.semilogy(steps, degrees, marker=marker, fillstyle="none")
        powers.set(xlabel="step", ylabel="degree", title="a power is straight here")
        powers.set_xscale("log", base=2)
        powers.xaxis.set_major_formatter("{x:g}")
        exponentials.set(xlabel="step", title="an exponential is straight here")
        exponentials.xaxis.set_major_locator(MaxNLocator(integer=True))
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
        name = report.system.name if report.system else ""
        figure.suptitle(f"Degree growth{' of ' * bool(name)}{name}", parse_math=False)
