"""API keys."""

from collections.abc import Iterable
from hashlib import sha256
from hmac import compare_digest

from litestar.types import Scope

from valvesizer.errors import RefusalError
from valvesizer.web.transport import header


class Keys:
    """With no keys, everyone is let in."""

    def __init__(self, keys: Iterable[str]) -> None:
        # Digests have one length, so a comparison does not tell the key's either.
        self._digests = [sha256(key.encode()).digest() for key in keys]

    def check(self, scope: Scope) -> None:
        if not self._digests:
            return
        scheme, _, token = header(scope, b"authorization").partition(b" ")
        offered = (
            header(scope, b"x-api-key"),
            token.strip() if scheme.lower() == b"bearer" else b"",
        )
        digests = [sha256(each).digest() for each in offered]
        if not sum(compare_digest(one, known) for one in digests for known in self._digests):
            raise RefusalError(
                "unauthorized",
                "This service needs a valid API key.",
                cure="Send it in the header X-API-Key, or as Authorization: Bearer.",
            )
