"""TeX prints no bare brace, so -{p+1} is -p+1 on the page. Where that matters, it is refused."""

from __future__ import annotations

from laxcore.read.tokens import OPERATORS, Gap, Snippet, Token, closing, outermost

_ENDS_A_SIDE = frozenset(("=", "define", "separator", "colon", "words"))


def without_bare_braces(snippet: Snippet, tokens: list[Token]) -> list[Token]:
    """Those that are left can be read as brackets without changing the formula."""
    done: list[Token] = []
    opened: list[int] = []
    gap = Gap.NONE
    for at, token in enumerate(tokens):
        if gap > token.gap:
            token = token._replace(gap=gap)
        gap = Gap.NONE
        if token.kind == "open" and token.text in ("{", "_{"):
            opened.append(len(done))
        elif token.kind == "close" and token.text == "}" and opened:
            start = opened.pop()
            brace, before = done[start], done[start - 1] if start else None
            after = tokens[at + 1] if at + 1 < len(tokens) else None
            if brace.style == "bare" and _goes(snippet, before, brace, done[start + 1 :], after):
                del done[start]
                if start < len(done):
                    done[start] = done[start]._replace(gap=max(brace.gap, done[start].gap))
                gap = max(token.gap, brace.gap if start == len(done) else Gap.NONE)
                continue
        done.append(token)
    return done


def _goes(
    snippet: Snippet, before: Token | None, brace: Token, inside: list[Token], after: Token | None
) -> bool:
    top = [token for _, token in outermost(inside)]
    kinds = [token.kind for token in top]
    depth = sum((token.kind == "open") - (token.kind == "close") for token in inside)
    if not inside or depth or "close" in kinds or _ENDS_A_SIDE.intersection(kinds):
        return True
    if kinds[-1] in OPERATORS or kinds[0] in ("*", "/"):
        return True
    if kinds == ["open"] and top[0].style != "bare" and closing(inside, 0) == len(inside) - 1:
        return True
    free_before = not before or before.kind in (*_ENDS_A_SIDE, "+", "open")
    free_before |= bool(before and before.kind not in OPERATORS and brace.gap >= Gap.QUAD)
    free_after = not after or after.kind in (*_ENDS_A_SIDE, "+", "-", "close")
    free_after |= bool(after and after.kind not in OPERATORS and after.gap >= Gap.QUAD)
    if free_before and free_after:
        return True
    arguments = kinds.count("^") + kinds.count("sqrt") + 2 * kinds.count("frac")
    factors = len(top) - kinds.count("^") - arguments - sum(token.text == "_{" for token in top)
    signed = kinds[0] in "+-" and not free_before and before and before.kind not in OPERATORS
    if (
        {"+", "-"}.intersection(kinds[1:])
        or signed
        or (factors > 1 and after and after.kind == "^")
    ):
        snippet.fail(
            "TeX does not print these braces, so they are no brackets on the page. Write ( ) for "
            "brackets, or leave them out",
            brace.offset,
        )
    return False
