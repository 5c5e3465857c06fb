namespace EmmaPS.Emma;

internal sealed class PccaCommand()
    : Command("Lumps states into metastable sets by PCCA+. With no output flag it prints the sets.", "mm_pcca")
{
    private static readonly Flag Matrix = ModelFile.InputFlag with { IsRequired = false };

    private static readonly Flag Vectors = new(
        "inputeigenvectors",
        "<file>",
        "In place of the matrix: its right eigenvectors, as from mm_transitionmatrixAnalysis."
    );

    private static readonly Flag SetCount = Flag.Required("nclusters", "<int>", "The number of sets.");

    private static readonly Flag Fuzzy = Flag.Output(
        "ofuzzy",
        "The memberships: a dense matrix with one row per state and one column per set."
    );

    private static readonly Flag Crisp = Flag.Output(
        "ocrisp",
        "The set of each state, one per line; -1 for a state that is not connected."
    );

    private static readonly Flag Sets = Flag.Output("osets", "The states of each set, one set per line.");

    public override IReadOnlyList<Flag> Flags => [Matrix, Vectors, SetCount, Fuzzy, Crisp, Sets];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        int count = arguments.Integer(SetCount, least: 2)!.Value;
        var input = arguments.OneOf(Matrix, Vectors) ?? throw Arguments.Misuse($"Missing: {Matrix} or {Vectors}.");
        var (index, size, memberships, crisp) = input == Matrix ? FromMatrix(job, count) : FromVectors(job, count);

        job.Write(Fuzzy, path => MatrixFile.WriteDense(path, LabelledLayout.Spread(index, memberships, size), run));
        job.Write(Crisp, path => MatrixFile.WriteVector(path, LabelledLayout.SpreadSets(index, crisp, size), run));
        if (arguments.Has(Sets) || !(arguments.Has(Fuzzy) || arguments.Has(Crisp)))
        {
            var sets = Enumerable
                .Range(0, crisp.Length)
                .GroupBy(position => crisp[position], position => index[position])
                .OrderBy(set => set.Key);
            job.WriteOrPrint(Sets, path => MatrixFile.WriteSets(path, sets, run));
        }
    }

    private static Lumping FromMatrix(Job job, int count)
    {
        var file = ModelFile.Read(job, Matrix);
        var sets = Pcca.Lump(file.Model, count, job.Run);
        return new Lumping(file.Model.Index, file.Size, sets.Memberships, sets.SetOf);
    }

    private static Lumping FromVectors(Job job, int count)
    {
        var file = MatrixFile.Read(job.Input(Vectors), job.Run);
        // There are never more vectors than states, so a wide matrix has its vectors in rows.
        double[][] rows = (file.ColumnCount > file.RowCount ? file.ToDense().Transpose() : file.ToDense()).ToRows();
        var index = new StateIndex([
            .. Enumerable.Range(0, rows.Length).Where(state => rows[state].Any(value => value != 0)),
        ]);
        if (index.Count < rows.Length)
        {
            job.Run.Warn(
                $"States whose row in '{file.Path}' is zero are in no set: "
                    + $"{Phrase.List(Enumerable.Range(0, rows.Length).Except(index.Labels))}."
            );
        }

        try
        {
            var (memberships, crisp) = EigenvectorLumping.Lump(
                DenseMatrix.FromRows([.. index.Labels.Select(state => rows[state])]),
                count,
                job.Run
            );
            return new Lumping(index, rows.Length, memberships, crisp);
        }
        catch (EmmaException failure)
        {
            throw failure.Reworded($"In '{file.Path}': " + failure.Wording);
        }
    }

    private sealed record Lumping(StateIndex Index, int Size, DenseMatrix Memberships, int[] Crisp);
}
