namespace EmmaPS;

/// <summary>
/// A read past the end of an HDF5 file. PureHDF has by then reserved a buffer of the size that the file claims, which
/// is never written to.
/// </summary>
internal sealed class Hdf5OverrunException(int bytes) : IOException("The file ends before the data that it announces.")
{
    public int Bytes => bytes;
}
