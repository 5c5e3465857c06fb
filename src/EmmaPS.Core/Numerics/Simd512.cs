using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace EmmaPS;

internal readonly struct Simd512<T>(Vector512<T> lanes) : ISimd<Simd512<T>, T>
    where T : unmanaged
{
    public readonly Vector512<T> Lanes = lanes;

    public static int Count => Vector512<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator +(Simd512<T> left, Simd512<T> right) => new(left.Lanes + right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator -(Simd512<T> left, Simd512<T> right) => new(left.Lanes - right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator *(Simd512<T> left, Simd512<T> right) => new(left.Lanes * right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator /(Simd512<T> left, Simd512<T> right) => new(left.Lanes / right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Broadcast(T value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Load(ref readonly T source, nint offset) =>
        new(Vector512.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Widen(ref readonly float source) =>
        new(Vector512.WidenLower(Vector256.LoadUnsafe(in source).ToVector512Unsafe()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> MultiplyAdd(Simd512<T> left, Simd512<T> right, Simd512<T> addend) =>
        new(
            typeof(T) == typeof(float)
                ? Vector512
                    .FusedMultiplyAdd(left.Lanes.AsSingle(), right.Lanes.AsSingle(), addend.Lanes.AsSingle())
                    .As<float, T>()
                : Vector512
                    .FusedMultiplyAdd(left.Lanes.AsDouble(), right.Lanes.AsDouble(), addend.Lanes.AsDouble())
                    .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Simd512<T> sum, Simd512<T> left, Simd512<T> right)
    {
        ref var lanes = ref Unsafe.AsRef(in sum.Lanes);
        if (typeof(T) == typeof(float))
        {
            lanes = Vector512
                .FusedMultiplyAdd(left.Lanes.AsSingle(), right.Lanes.AsSingle(), lanes.AsSingle())
                .As<float, T>();
        }
        else
        {
            lanes = Vector512
                .FusedMultiplyAdd(left.Lanes.AsDouble(), right.Lanes.AsDouble(), lanes.AsDouble())
                .As<double, T>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Min(Simd512<T> left, Simd512<T> right) =>
        new(Vector512.MinNative(left.Lanes, right.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Max(Simd512<T> left, Simd512<T> right) =>
        new(Vector512.MaxNative(left.Lanes, right.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Sqrt(Simd512<T> value) => new(Vector512.Sqrt(value.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Round(Simd512<T> value) =>
        new(
            typeof(T) == typeof(float)
                ? Vector512.Round(value.Lanes.AsSingle()).As<float, T>()
                : Vector512.Round(value.Lanes.AsDouble()).As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> SelectLess(Simd512<T> left, Simd512<T> right, Simd512<T> ifLess, Simd512<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left.Lanes, right.Lanes), ifLess.Lanes, otherwise.Lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint offset) => Lanes.StoreUnsafe(ref destination, (nuint)offset);
}
