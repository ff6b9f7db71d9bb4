"""Files as a command line names them."""

import sys

from cajcd.source.files import MAX_BYTES, Source


def read_source(name: str) -> Source:
    """A file's text, or standard input's for `-`."""
    return Source.decode(sys.stdin.buffer.read(MAX_BYTES + 1)) if name == "-" else Source.read(name)
