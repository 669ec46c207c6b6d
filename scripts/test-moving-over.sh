#!/bin/sh
# Builds small projects against an installed Xoxa in the ways that docs/c.md shows.
# Each program that it leaves in FOLDER prints the digest of its standard input.
# Usage, from the project's root: test-moving-over.sh PREFIX FOLDER [cmake]
# shellcheck disable=SC2016 # the dollars are for CMake and make
set -eu
prefix=$1 only=${3:-}
mkdir "$2" && cp examples/c/count.c "$2" && cd "$2"
exec 3>&2 >log 2>&1
trap '[ $? = 0 ] || cat log >&3' EXIT

# An Expat program, which has a digest to print only if it has been moved over.
cat >prog.c <<'END'
#include <expat.h>
#include <stdio.h>
int main(void) {
  static char document[1 << 16];
  XML_Parser parser = XML_ParserCreate(NULL);
  int parsed = XML_Parse(parser, document, (int)fread(document, 1, sizeof document, stdin), 1);
#ifdef XOXA_H
  puts(Xoxa_GetDigestHex(parser));
#endif
  return !parsed;
}
END

cp prog.c prog.cc
echo 'enum { XML_STATUS_OK };' >unrelated.cc
cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.15)
project(stranger C CXX)
find_package(xoxa 999 QUIET)
if(xoxa_FOUND)
  message(FATAL_ERROR "a version from the future was found")
endif()
find_package(xoxa 1.0 REQUIRED)
add_executable(cmake-xoxa count.c)
target_link_libraries(cmake-xoxa PRIVATE xoxa::xoxa)
add_executable(cmake-compat prog.cc unrelated.cc)
target_compile_options(cmake-compat PRIVATE -include stddef.h)
target_link_libraries(cmake-compat PRIVATE xoxa::compat)
END
cmake -B cmake -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_RUNTIME_OUTPUT_DIRECTORY="$PWD"
cmake --build cmake
[ "$only" != cmake ] || exit 0

export PKG_CONFIG_PATH="$prefix/lib/pkgconfig" LD_RUN_PATH="$prefix/lib"
cat >configure.ac <<'END'
AC_INIT([stranger], [1])
AC_PROG_CC
AC_CHECK_HEADER([expat.h], [], [AC_MSG_ERROR([no expat.h])])
AC_CHECK_LIB([expat], [XML_ParserCreate], [], [AC_MSG_ERROR([no Expat])])
AC_CHECK_LIB([expat], [XML_SetBillionLaughsAttackProtectionActivationThreshold], [:], [AC_MSG_ERROR([old Expat])])
AC_CHECK_FUNCS([XML_SetHashSalt], [], [AC_MSG_ERROR([no salt])])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
END
printf 'autoconf: prog.c\n\t@CC@ @CPPFLAGS@ @CFLAGS@ @LDFLAGS@ prog.c @LIBS@ -o $@\n' >Makefile.in
autoconf
./configure CPPFLAGS="$(pkg-config --cflags xoxa) -include xoxa_compat.h" LIBS="$(pkg-config --libs xoxa)"
make

printf 'hard-coded: prog.o\n\t$(CC) prog.o -lexpat -o $@\n' >Makefile
make CC="cc -include xoxa_compat.h -Wl,--no-as-needed $(pkg-config --cflags --libs xoxa)"
