#!/bin/sh
# Runs a Windows program. Node cannot use the sockets that Node gives a child as its standard streams, so
# they go through files. Wine's own set-up is kept out of them.
export WINEPREFIX="$PWD/.wine" WINEDEBUG=-all LC_ALL=C.UTF-8
[ -d "$WINEPREFIX" ] || wine winecfg -v win10 >/dev/null 2>&1
wine "$@" </dev/null >.wine/out 2>.wine/errors
status=$?
cat .wine/out
cat .wine/errors >&2
exit $status
