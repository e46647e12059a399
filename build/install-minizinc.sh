#!/bin/sh
# Makes sure that there is a minizinc, for the tests of the command and of the library in Node.
set -eu

command -v "${MINIZINC:-minizinc}" >/dev/null && exit 0

if command -v apt-get >/dev/null; then
  if [ "$(id -u)" = 0 ]; then as_root=; else as_root=sudo; fi
  install() { $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends minizinc >/dev/null; }
  install 2>/dev/null || { $as_root apt-get update -qq && install; }
else
  echo "The tests need MiniZinc 2.6.4 or later: install it from minizinc.org." >&2
  exit 1
fi
