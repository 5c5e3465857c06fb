using System.Runtime.CompilerServices;
using PureHDF;

namespace EmmaPS;

/// <summary>
/// A file for PureHDF, which trusts the addresses in it. Every structure that the library follows is read through
/// here, so this is where one that leads back to itself is stopped.
/// </summary>
internal sealed class Hdf5Stream(InputFile file, RunContext run) : InputStream(file), IDatasetStream
{
    /// <summary>Between two reads of data, the structures that are read add up to less than this many files.</summary>
    private const int MostPasses = 16;

    private long structureBytes;

    /// <summary>Counts the reads of an array's data, as opposed to its description.</summary>
    public long DataReads { get; private set; }

    /// <summary>Where the last of those started.</summary>
    public long DataOffset { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        run.ThrowIfCancelled();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        RequireWithin(buffer.Length);
        int count = base.Read(buffer);
        structureBytes += count;
        return structureBytes > MostPasses * Length
            ? throw new InvalidDataException("Its structures form a loop.")
            : count;
    }

    public void ReadDataset(Span<byte> buffer)
    {
        run.ThrowIfCancelled();
        RequireWithin(buffer.Length);
        DataReads++;
        DataOffset = Position;
        structureBytes = 0;
        Reader.CopyTo(Position, buffer);
        Position += buffer.Length;
    }

    private void RequireWithin(int count)
    {
        if (Position < 0 || Position > Length - count)
            throw new Hdf5OverrunException(count);
    }
}
