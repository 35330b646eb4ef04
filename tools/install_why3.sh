#!/bin/sh
# Installs Why3 and Z3 if they are missing and that needs no password. Otherwise tools.verify names them.
set -eu
command -v why3 >/dev/null && command -v z3 >/dev/null && exit 0
command -v apt-get >/dev/null || exit 0
if [ "$(id -u)" = 0 ]; then as_root=""; elif sudo -n true 2>/dev/null; then as_root="sudo"; else exit 0; fi
$as_root apt-get update --quiet=2 || true
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --quiet=2 --yes --no-install-recommends why3 z3
