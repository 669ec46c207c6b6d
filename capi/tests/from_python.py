"""Drives the library through ctypes, first in forked workers. Usage: from_python.py LIBRARY"""
import ctypes
import hashlib
import multiprocessing
import sys

xoxa = ctypes.CDLL(sys.argv[1])
xoxa.Xoxa_ParserCreate.restype = ctypes.c_void_p
xoxa.Xoxa_GetDigestHex.restype = ctypes.c_char_p


def parse(wants_digest):
    names = []
    on_end = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p)(lambda _, name: names.append(name))
    parser = ctypes.c_void_p(xoxa.Xoxa_ParserCreate(None))
    xoxa.Xoxa_SetEndElementHandler(parser, on_end)
    assert xoxa.Xoxa_Parse(parser, b"<a><b/></a>", 11, 1) == 1
    assert names == [b"b", b"a"]
    digest = xoxa.Xoxa_GetDigestHex(parser) if wants_digest else None
    xoxa.Xoxa_ParserFree(parser)
    return digest


expected = hashlib.sha256(b"(a\r\n(b\r\n)b\r\n)a\r\n").hexdigest().encode()
parse(wants_digest=False)
with multiprocessing.get_context("fork").Pool(2) as workers:
    assert workers.map(parse, [True] * 4) == [expected] * 4
assert parse(wants_digest=True) == expected
