#!/bin/sh
# Fuzzes the parsers with AFL++ and SharpFuzz: fuzz.sh [SECONDS [PARSER...]]. Findings go to artifacts/fuzz/PARSER.
set -eu
cd "$(dirname "$0")/../.."
seconds=${1:-300}
[ $# -gt 0 ] && shift
out=artifacts/fuzz
plain="dotnet $out/plain/EmmaPS.Fuzz.dll"

dotnet build tests/EmmaPS.Fuzz --configuration Release --output $out/plain --verbosity quiet -p:RunAnalyzers=false
rm -rf $out/instrumented
cp -R $out/plain $out/instrumented
$plain instrument $out/instrumented/EmmaPS.Core.dll

# The target is a .NET assembly, which reports its own crashes.
export AFL_SKIP_BIN_CHECK=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_NO_UI=1
status=0
for parser in ${*:-$($plain list)}; do
    rm -rf "${out:?}/$parser"
    mkdir -p "$out/$parser/seeds"
    $plain seeds "$parser" tests/EmmaPS.Core.Tests/Formats/Fixtures | xargs -I{} cp {} "$out/$parser/seeds"
    afl-fuzz -i "$out/$parser/seeds" -o "$out/$parser" -V "$seconds" -t 20000 -G 32768 -- \
        dotnet $out/instrumented/EmmaPS.Fuzz.dll fuzz "$parser" > "$out/$parser/log"
    echo "$parser:" $(grep -E '^(execs_done|saved_crashes|saved_hangs) ' "$out/$parser/default/fuzzer_stats")
    if grep -qE '^saved_(crashes|hangs) +: [1-9]' "$out/$parser/default/fuzzer_stats"; then status=1; fi
done
exit $status
