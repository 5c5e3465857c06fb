#!/usr/bin/env bash
# Starts @NAME@ on .NET 10 or later, or else in PowerShell 7.6, which brings its own .NET.
self=${BASH_SOURCE[0]}
[[ $self == */* ]] || self=./$self
while [[ -L $self ]]; do
    target=$(readlink -- "$self")
    if [[ $target == /* ]]; then self=$target; else self=${self%/*}/$target; fi
done
bin=$(CDPATH='' cd -P -- "${self%/*}/.." && pwd) || exit

runtime='Microsoft\.NETCore\.App [1-9][0-9]\.'
if [[ $(dotnet --list-runtimes 2>/dev/null) =~ $runtime ]]; then
    exec dotnet "$bin/EmmaPS.Emma.dll" @NAME@ "$@"
elif command -v pwsh >/dev/null; then
    exec pwsh -NoLogo -NoProfile -NonInteractive -File "$bin/Start-EmmaCommand.ps1" @NAME@ "$@"
fi
echo '@NAME@: needs .NET 10 (dotnet) or PowerShell 7.6 (pwsh) on the PATH.' >&2
exit 127
