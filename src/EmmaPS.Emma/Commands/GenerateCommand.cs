namespace EmmaPS.Emma;

internal sealed class GenerateCommand()
    : Command("Simulates Brownian dynamics in a sum of Gaussian wells in the plane.", "mm_generate")
{
    private static readonly Flag Steps = Flag.Required("steps", "<int>", "The number of frames, with the start.");

    private static readonly Flag Potential = Flag.Required(
        "potdef",
        "<file>",
        "One well per line: intensity, x, y, sigma x, sigma y."
    );

    private static readonly Flag Start = Flag.Required("start", "<x> <y>", "The first position.");

    private static readonly Flag Output = Flag.Output("o", "The trajectory, as lines of time, x and y.") with
    {
        IsRequired = true,
    };

    private static readonly Flag Sigma = new(
        "sigma",
        "<number>",
        "The noise: each step adds sigma sqrt(dt) times a normal number; 0.6 by default."
    );

    private static readonly Flag TimeStep = new("dt", "<number>", "The time step; 0.1 by default.");

    public override IReadOnlyList<Flag> Flags => [Steps, Potential, Start, Output, Sigma, TimeStep, CountingFlags.Seed];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var start = (Arguments.ToNumber(Start, arguments[Start][0]), Arguments.ToNumber(Start, arguments[Start][1]));
        var options = new SimulationOptions(arguments.Integer(Steps)!.Value, Seed: job.Seed(CountingFlags.Seed));
        var timing = Timing.Unitless(arguments.Positive(TimeStep) ?? BrownianDynamics.DefaultTimeStep);
        double noise = arguments.NotNegative(Sigma) ?? BrownianDynamics.DefaultNoise;

        var wells = MatrixFile.Read(job.Input(Potential), job.Run);
        var potential = new GaussianPotential(
            wells
                .ToDense()
                .ToRows()
                .Select((row, index) => GaussianWell.FromRow(row, $"Well {index + 1} in '{wells.Path}'"))
        );
        var trajectory = new BrownianDynamics(potential, noise, timing).Simulate([start], options, job.Run)[0];
        job.Write(Output, path => FrameFiles.WriteText(path, trajectory, withTime: true, job.Run));
    }
}
