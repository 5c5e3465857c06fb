using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace EmmaPS;

internal readonly struct Simd256<T>(Vector256<T> lanes) : ISimd<Simd256<T>, T>
    where T : unmanaged
{
    public readonly Vector256<T> Lanes = lanes;

    public static int Count => Vector256<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator +(Simd256<T> left, Simd256<T> right) => new(left.Lanes + right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator -(Simd256<T> left, Simd256<T> right) => new(left.Lanes - right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator *(Simd256<T> left, Simd256<T> right) => new(left.Lanes * right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator /(Simd256<T> left, Simd256<T> right) => new(left.Lanes / right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Broadcast(T value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Load(ref readonly T source, nint offset) =>
        new(Vector256.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Widen(ref readonly float source) =>
        new(Vector256.WidenLower(Vector128.LoadUnsafe(in source).ToVector256Unsafe()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> MultiplyAdd(Simd256<T> left, Simd256<T> right, Simd256<T> addend) =>
        new(
            typeof(T) == typeof(float)
                ? Vector256
                    .FusedMultiplyAdd(left.Lanes.AsSingle(), right.Lanes.AsSingle(), addend.Lanes.AsSingle())
                    .As<float, T>()
                : Vector256
                    .FusedMultiplyAdd(left.Lanes.AsDouble(), right.Lanes.AsDouble(), addend.Lanes.AsDouble())
                    .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Simd256<T> sum, Simd256<T> left, Simd256<T> right)
    {
        ref var lanes = ref Unsafe.AsRef(in sum.Lanes);
        if (typeof(T) == typeof(float))
        {
            lanes = Vector256
                .FusedMultiplyAdd(left.Lanes.AsSingle(), right.Lanes.AsSingle(), lanes.AsSingle())
                .As<float, T>();
        }
        else
        {
            lanes = Vector256
                .FusedMultiplyAdd(left.Lanes.AsDouble(), right.Lanes.AsDouble(), lanes.AsDouble())
                .As<double, T>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Min(Simd256<T> left, Simd256<T> right) =>
        new(Vector256.MinNative(left.Lanes, right.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Max(Simd256<T> left, Simd256<T> right) =>
        new(Vector256.MaxNative(left.Lanes, right.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Sqrt(Simd256<T> value) => new(Vector256.Sqrt(value.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Round(Simd256<T> value) =>
        new(
            typeof(T) == typeof(float)
                ? Vector256.Round(value.Lanes.AsSingle()).As<float, T>()
                : Vector256.Round(value.Lanes.AsDouble()).As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> SelectLess(Simd256<T> left, Simd256<T> right, Simd256<T> ifLess, Simd256<T> otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(left.Lanes, right.Lanes), ifLess.Lanes, otherwise.Lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint offset) => Lanes.StoreUnsafe(ref destination, (nuint)offset);
}
