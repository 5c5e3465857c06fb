using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace EmmaPS;

internal readonly struct Simd128<T>(Vector128<T> lanes) : ISimd<Simd128<T>, T>
    where T : unmanaged
{
    public readonly Vector128<T> Lanes = lanes;

    public static int Count => Vector128<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator +(Simd128<T> left, Simd128<T> right) => new(left.Lanes + right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator -(Simd128<T> left, Simd128<T> right) => new(left.Lanes - right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator *(Simd128<T> left, Simd128<T> right) => new(left.Lanes * right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator /(Simd128<T> left, Simd128<T> right) => new(left.Lanes / right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Broadcast(T value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Load(ref readonly T source, nint offset) =>
        new(Vector128.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Widen(ref readonly float source) =>
        new(Vector128.WidenLower(Vector64.LoadUnsafe(in source).ToVector128Unsafe()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> MultiplyAdd(Simd128<T> left, Simd128<T> right, Simd128<T> addend) =>
        new(
            typeof(T) == typeof(float)
                ? Vector128
                    .FusedMultiplyAdd(left.Lanes.AsSingle(), right.Lanes.AsSingle(), addend.Lanes.AsSingle())
                    .As<float, T>()
                : Vector128
                    .FusedMultiplyAdd(left.Lanes.AsDouble(), right.Lanes.AsDouble(), addend.Lanes.AsDouble())
                    .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Simd128<T> sum, Simd128<T> left, Simd128<T> right)
    {
        ref var lanes = ref Unsafe.AsRef(in sum.Lanes);
        if (typeof(T) == typeof(float))
        {
            lanes = Vector128
                .FusedMultiplyAdd(left.Lanes.AsSingle(), right.Lanes.AsSingle(), lanes.AsSingle())
                .As<float, T>();
        }
        else
        {
            lanes = Vector128
                .FusedMultiplyAdd(left.Lanes.AsDouble(), right.Lanes.AsDouble(), lanes.AsDouble())
                .As<double, T>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Min(Simd128<T> left, Simd128<T> right) =>
        new(Vector128.MinNative(left.Lanes, right.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Max(Simd128<T> left, Simd128<T> right) =>
        new(Vector128.MaxNative(left.Lanes, right.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Sqrt(Simd128<T> value) => new(Vector128.Sqrt(value.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Round(Simd128<T> value) =>
        new(
            typeof(T) == typeof(float)
                ? Vector128.Round(value.Lanes.AsSingle()).As<float, T>()
                : Vector128.Round(value.Lanes.AsDouble()).As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> SelectLess(Simd128<T> left, Simd128<T> right, Simd128<T> ifLess, Simd128<T> otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(left.Lanes, right.Lanes), ifLess.Lanes, otherwise.Lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint offset) => Lanes.StoreUnsafe(ref destination, (nuint)offset);
}
