namespace EmmaPS;

/// <summary>The layouts that Export-Matrix writes. Plain is Dense without its header line.</summary>
public enum MatrixFormat
{
    Dense,
    Sparse,
    Plain,
    Npy,
    Vector,
    Sets,
}
