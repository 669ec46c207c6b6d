package xoxa

// Version is Xoxa's version. The command, the C library and the packages all take theirs from here.
const Version = "1.0.0"
