using System.Runtime.CompilerServices;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    /// <summary>In nm.</summary>
    public double? ContactCutoff { get; init; }
}

/// <summary>1 where a distance is at most the cutoff, otherwise 0.</summary>
internal sealed class ContactFeatures(IFeatureGroup distances, float cutoff) : IFeatureGroup
{
    /// <summary>Usual cutoffs are 0.3 to 1.2 nm, so a number from here on was probably meant in Å.</summary>
    private const double LeastCutoffInAngstroms = 3;

    public ColumnSet Columns { get; } =
        new(distances.Columns.Count, column => NameOf(distances.Columns.NameOf(column)));

    /// <summary>Contacts if the request has a cutoff, otherwise the distances themselves.</summary>
    public static IFeatureGroup IfAsked(IFeatureGroup distances, FeatureRequest request) =>
        request.ContactCutoff is { } cutoff ? new ContactFeatures(distances, (float)cutoff) : distances;

    public static void Validate(FeatureRequest request)
    {
        if (request.ContactCutoff is { } cutoff && !(cutoff > 0 && double.IsFinite(cutoff)))
            throw EmmaException.Argument("InvalidNumber", $"-ContactCutoff is a length in nm above 0, not {cutoff}.");
    }

    public static void WarnOfAngstroms(FeatureRequest request, RunContext run)
    {
        if (request.ContactCutoff is { } cutoff && cutoff >= LeastCutoffInAngstroms)
        {
            run.Warn(
                $"-ContactCutoff {cutoff} is in nm, so nearly every pair is in contact. "
                    + $"For {cutoff} Å, give {cutoff / 10:G6}."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
    {
        distances.Compute(frame, image, values);
        foreach (ref float value in values)
            value = value <= cutoff ? 1 : 0;
    }

    /// <summary>Replaces the first word of a distance's name, such as "dist".</summary>
    private static string NameOf(string distance) => "contact " + distance.Split(' ', 2)[1];
}
