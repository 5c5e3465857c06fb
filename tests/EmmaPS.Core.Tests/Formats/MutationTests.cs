namespace EmmaPS.Tests;

public class MutationTests
{
    private const int MutantsPerParser = 1500;

    /// <summary>Far above any parse of a few kilobytes: it turns a hang into a failure, and measures nothing.</summary>
    private static readonly TimeSpan TimeCap = TimeSpan.FromMinutes(2);

    private static readonly byte[][] Extremes =
    [
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0x7F, 0xFF, 0xFF, 0xFF],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0x80, 0, 0, 0],
        [0x7F, 0xC0, 0, 0],
        [0, 0xFF, 0xFF, 0],
        .. new[] { "\n", "\r", ",", ";", "\"", "#", "-", " ", "\t", "0", "99999999", "1e999", "nan", "\u00A0" }.Select(
            System.Text.Encoding.UTF8.GetBytes
        ),
    ];

    public static TheoryData<string> Parsers => [.. FuzzTargets.All.Keys];

    [Theory]
    [MemberData(nameof(Parsers))]
    public async Task ADamagedFileIsReadOrRefused(string parser)
    {
        byte[][] seeds = [.. FuzzTargets.Seeds(parser, Fixture.Folder).Select(File.ReadAllBytes)];
        using var cap = new CancellationTokenSource(TimeCap);
        await Task.Run(() =>
            {
                for (int mutant = 0; mutant < MutantsPerParser; mutant++)
                {
                    var failure = Record.Exception(() =>
                        FuzzTargets.Run(parser, Mutate(seeds[mutant % seeds.Length], new Random(mutant)), cap.Token)
                    );
                    Assert.True(failure is null, $"Mutant {mutant}: {failure}");
                }
            })
            .WaitAsync(TimeCap);
    }

    private static byte[] Mutate(byte[] seed, Random random)
    {
        List<byte> bytes = [.. seed];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            // Half of the edits go to the first bytes, where the sizes are.
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 300)),
                length = Math.Min(random.Next(1, 100), bytes.Count - at);
            byte[] extreme = Extremes[random.Next(Extremes.Length)];
            switch (random.Next(7))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes[at..(at + length)]);
                    break;
                case 3:
                    bytes.InsertRange(at, extreme);
                    break;
                case 4:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                default:
                    at -= at % extreme.Length;
                    for (int i = 0; i < extreme.Length && at + i < bytes.Count; i++)
                        bytes[at + i] = extreme[i];
                    break;
            }
        }

        return [.. bytes];
    }
}
