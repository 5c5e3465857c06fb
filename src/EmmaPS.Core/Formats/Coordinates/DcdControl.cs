namespace EmmaPS;

/// <summary>The positions of the 32-bit control numbers that follow "CORD" in a DCD file.</summary>
internal static class DcdControl
{
    public const int Count = 20;

    public const int FrameCount = 0;
    public const int FirstStep = 1;
    public const int StepsPerFrame = 2;
    public const int LastStep = 3;
    public const int FixedAtoms = 8;

    /// <summary>In CHARMM's unit of time: a float32, or in X-PLOR's files a float64 that takes two positions.</summary>
    public const int StepLength = 9;

    public const int HasCell = 10;
    public const int HasFourthDimension = 11;

    /// <summary>Of CHARMM; 0 in X-PLOR's files.</summary>
    public const int Version = 19;
}
