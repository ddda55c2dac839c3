"""64 bits from a text, the same in every process."""

try:  # hashlib has the same function, but first loads all of OpenSSL.
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b


def digest(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest())
