namespace EmmaPS;

/// <summary>
/// A vector of float or double lanes. A kernel is written once against this interface and runs as
/// <see cref="Simd512{T}"/> (AVX-512), <see cref="Simd256{T}"/> (AVX2) or <see cref="Simd128{T}"/> (NEON, or software).
/// Every operation is lane by lane and correctly rounded, so all widths give the scalar answer.
/// </summary>
internal interface ISimd<TSelf, T>
    where TSelf : struct, ISimd<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf Broadcast(T value);

    /// <summary>Reads <see cref="Count"/> values with no bounds check.</summary>
    static abstract TSelf Load(ref readonly T source, nint offset);

    /// <summary>For double lanes only: reads <see cref="Count"/> floats with no bounds check.</summary>
    static abstract TSelf Widen(ref readonly float source);

    /// <summary>left × right + addend, rounded once.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>sum += left × right, rounded once. The compiler then leaves the sum in its register.</summary>
    static abstract void AddProduct(ref TSelf sum, TSelf left, TSelf right);

    /// <summary>For numbers only: the result for NaN differs between processors.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>For numbers only: the result for NaN differs between processors.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract TSelf Sqrt(TSelf value);

    /// <summary>To the nearest whole number, ties to even.</summary>
    static abstract TSelf Round(TSelf value);

    /// <summary>left &lt; right ? ifLess : otherwise.</summary>
    static abstract TSelf SelectLess(TSelf left, TSelf right, TSelf ifLess, TSelf otherwise);

    /// <summary>Writes <see cref="Count"/> values with no bounds check.</summary>
    void Store(ref T destination, nint offset);
}
