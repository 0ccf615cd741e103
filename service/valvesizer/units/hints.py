"""What an unknown unit may be a slip for. A look-alike of another size is worse than no hint."""

_LONGEST = 24


def mended(folded: str, known: dict[str, str]) -> str | None:
    """The one name in `known` that two swapped letters, or one doubled, turn into this text."""
    if len(folded) > _LONGEST:
        return None
    guesses = set()
    # The first letter is left alone, and so are digits and a doubled m: they say the size.
    for index in range(1, len(folded) - 1):
        start, one, other, end = folded[:index], *folded[index : index + 2], folded[index + 2 :]
        if one == other and one.isalpha() and one != "m":
            guesses.add(start + one + end)
        elif (one + other).isalpha() and folded[index - 1] != "/":
            guesses.add(start + other + one + end)
    names = {known[guess] for guess in guesses if guess in known}
    return names.pop() if len(names) == 1 else None
