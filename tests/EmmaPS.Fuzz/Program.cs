using EmmaPS.Tests;
using SharpFuzz;

// fuzz.sh calls this; docs/formats.md describes it.
switch (args)
{
    case ["instrument", var assembly]:
        Fuzzer.Instrument(assembly, _ => true, Options.Value);
        return 0;
    case ["list"]:
        Console.WriteLine(string.Join('\n', FuzzTargets.All.Keys));
        return 0;
    case ["seeds", var target, var fixtures]:
        Console.WriteLine(string.Join('\n', FuzzTargets.Seeds(target, fixtures)));
        return 0;
    case ["fuzz", var target]:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            FuzzTargets.Run(target, input.ToArray());
        });
        return 0;
    case ["replay", var target, .. var files]:
        foreach (string file in files)
            FuzzTargets.Run(target, File.ReadAllBytes(file));
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: list | instrument ASSEMBLY | seeds PARSER FOLDER | fuzz PARSER | replay PARSER FILE..."
        );
        return 2;
}
