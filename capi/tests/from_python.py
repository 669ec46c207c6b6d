"""Drives the library through ctypes. Usage: from_python.py LIBRARY"""
import ctypes
import hashlib
import sys

xoxa = ctypes.CDLL(sys.argv[1])
xoxa.Xoxa_ParserCreate.restype = ctypes.c_void_p
xoxa.Xoxa_GetDigestHex.restype = ctypes.c_char_p

names = []
on_end = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p)(lambda _, name: names.append(name))
parser = ctypes.c_void_p(xoxa.Xoxa_ParserCreate(None))
xoxa.Xoxa_SetEndElementHandler(parser, on_end)
assert xoxa.Xoxa_Parse(parser, b"<a><b/></a>", 11, 1) == 1
assert names == [b"b", b"a"]
assert xoxa.Xoxa_GetDigestHex(parser).decode() == hashlib.sha256(b"(a\r\n(b\r\n)b\r\n)a\r\n").hexdigest()
xoxa.Xoxa_ParserFree(parser)
