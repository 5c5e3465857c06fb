using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;

namespace EmmaPS.Commands;

/// <summary>
/// Compiles the kernels: the methods marked AggressiveOptimization. They are never precompiled, since they use all that
/// this processor can do.
/// </summary>
internal static class KernelCompiler
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    /// <param name="beforeEach">Called before each kernel is compiled.</param>
    public static void CompileAll(Action beforeEach)
    {
        foreach (var type in TypesWithKernels())
            Compile(type, beforeEach);
    }

    /// <summary>
    /// Found in the core's metadata, since loading all its types would load the libraries that only some files need.
    /// The readers of HDF5 are left out for that reason.
    /// </summary>
    private static List<Type> TypesWithKernels()
    {
        var core = typeof(Trajectory).Module;
        using var image = new PEReader(File.OpenRead(core.Assembly.Location));
        var metadata = image.GetMetadataReader();
        List<Type> types = [];
        foreach (var handle in metadata.TypeDefinitions)
        {
            var type = metadata.GetTypeDefinition(handle);
            bool hasKernel = type.GetMethods()
                .Select(metadata.GetMethodDefinition)
                .Any(method => method.ImplAttributes.HasFlag(MethodImplAttributes.AggressiveOptimization));
            if (hasKernel && !metadata.StringComparer.StartsWith(type.Name, "Hdf5"))
                types.Add(core.ResolveType(MetadataTokens.GetToken(handle)));
        }

        return types;
    }

    private static void Compile(Type type, Action beforeEach)
    {
        if (type.ContainsGenericParameters)
            return;
        foreach (var method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)))
        {
            if (!method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization))
                continue;
            foreach (var arguments in Instantiations(method.IsGenericMethod ? method.GetGenericArguments() : []))
            {
                beforeEach();
                RuntimeHelpers.PrepareMethod(method.MethodHandle, arguments);
            }
        }
    }

    /// <summary>Every choice of one type for each generic parameter.</summary>
    private static IEnumerable<RuntimeTypeHandle[]> Instantiations(Type[] parameters)
    {
        if (parameters.Length == 0)
        {
            return
            [
                [],
            ];
        }
        return Choices(parameters[0])
            .SelectMany(choice =>
                Instantiations(parameters[1..]).Select(rest => rest.Prepend(choice.TypeHandle).ToArray())
            );
    }

    /// <summary>
    /// The widest vector for a vector, and for a private interface the structs beside it that have it.
    /// </summary>
    private static Type[] Choices(Type parameter)
    {
        var constraint = Array.Find(parameter.GetGenericParameterConstraints(), type => type.IsInterface);
        if (constraint?.Name == typeof(ISimd<,>).Name && !constraint.GenericTypeArguments[1].IsGenericParameter)
        {
            var widest = Simd.Widest switch
            {
                SimdWidth.Bits512 => typeof(Simd512<>),
                SimdWidth.Bits256 => typeof(Simd256<>),
                _ => typeof(Simd128<>),
            };
            return [widest.MakeGenericType(constraint.GenericTypeArguments[1])];
        }

        var siblings = constraint?.DeclaringType?.GetNestedTypes(Declared) ?? [];
        return Array.FindAll(siblings, type => type.IsValueType && type.IsAssignableTo(constraint));
    }
}
