"""Compressed requests and answers. A small answer never comes this way."""

import re
import zlib

from litestar.config.compression import CompressionConfig
from litestar.enums import CompressionEncoding
from litestar.middleware.compression import CompressionMiddleware
from litestar.types import Receive, Scope, Send

from valvesizer.errors import RefusalError, quoted

LEAST_COMPRESSED = 4096  # bytes; a single solve's answer is less

_TAKES_GZIP = re.compile(rb"(?i)(?:^|,)\s*gzip\s*(?:,|$|;\s*q=(?:1|0\.0*[1-9]))")
_TEXT = re.compile(r"text/|.*[/+](?:json|xml)\b")
_GZIP, _DEFLATE = (b"gzip", b"x-gzip"), b"deflate"
_OTHERS = (b"br", b"zstd", b"compress")
_GZIP_START = b"\x1f\x8b"
_MAX_MEMBERS = 1000


async def _no_app(scope: Scope, receive: Receive, send: Send) -> None:
    """Only the middleware's sender is used, so that each answer's size and type can decide."""


# The lowest level saves nine tenths of an answer, and holds up the event loop least.
_MIDDLEWARE = CompressionMiddleware(_no_app, CompressionConfig("gzip", gzip_compress_level=1))


def is_worth_compressing(media_type: str) -> bool:
    return bool(_TEXT.match(media_type))


def takes_gzip(accept_encoding: bytes) -> bool:
    return bool(_TAKES_GZIP.search(accept_encoding))


def compressing(scope: Scope, send: Send) -> Send:
    return _MIDDLEWARE.create_compression_send_wrapper(send, CompressionEncoding.GZIP, scope)


def unpacked(body: bytes, coding: bytes, limit: int) -> bytes:
    """At most one byte past `limit`.

    Some clients put their character set in Content-Encoding, and some proxies unpack a body and
    leave the header. Such a body passes as it is.
    """
    names = [name for part in coding.lower().split(b",") if (name := part.strip()) != b"identity"]
    is_plain = body[:64].lstrip().startswith(b"{")
    if any(name in _OTHERS for name in names) and not is_plain:
        fact = f"{quoted(coding.decode('latin-1'))} is not a coding read here."
        raise RefusalError("unsupported_encoding", fact, cure="Use gzip.")
    if any(name in _GZIP for name in names) and body.startswith(_GZIP_START):
        return _inflated(body, 16 + zlib.MAX_WBITS, limit)
    if _DEFLATE in names and not is_plain:
        has_wrapper = body[:1] and body[0] & 15 == 8 and int.from_bytes(body[:2]) % 31 == 0
        return _inflated(body, zlib.MAX_WBITS if has_wrapper else -zlib.MAX_WBITS, limit)
    return body


def _inflated(body: bytes, window: int, limit: int) -> bytes:
    whole = bytearray()
    for count in range(_MAX_MEMBERS):  # a gzip file may be several, end to end
        stream = zlib.decompressobj(window)
        try:
            whole += stream.decompress(body, limit + 1 - len(whole))
        except zlib.error:
            break
        body = stream.unused_data
        if len(whole) > limit or (stream.eof and not body):
            return bytes(whole)
        if not stream.eof or len(body) * count > 8 * limit:  # each member copies the rest
            break
    raise RefusalError(
        "invalid_request",
        "The body is damaged or cut short, and cannot be unpacked as Content-Encoding says.",
        cure="Compress it again, or send it plain without that header.",
    )
