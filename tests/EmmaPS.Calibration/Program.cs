using EmmaPS.Calibration;

// The one argument chooses the parts and systems whose name contains it, as in "Verdicts" or "Müller-Brown".
string filter = args.FirstOrDefault() ?? "";
IEnumerable<LatticeSystem> Chosen(string part, IEnumerable<LatticeSystem> systems) =>
    systems.Where(system => $"{part} {system.Name}".Contains(filter, StringComparison.OrdinalIgnoreCase));

List<string> shortfalls =
[
    .. IntervalCalibration.Run([.. Chosen("Intervals", LatticeSystems.Metastable)]),
    .. VerdictCalibration.Run([.. Chosen("Verdicts", LatticeSystems.Metastable)]),
    .. VerdictCalibration.RunWithoutBarrier([.. Chosen("Diffusion", LatticeSystems.WithoutBarrier)]),
    .. MemoryCalibration.Run(filter),
    .. MbarCalibration.Run(filter),
    .. TramCalibration.Run(filter),
    .. HiddenCalibration.Run(filter),
];
foreach (string shortfall in shortfalls)
    Console.WriteLine($"Falls short: {shortfall}");
return shortfalls.Count == 0 ? 0 : 1;
