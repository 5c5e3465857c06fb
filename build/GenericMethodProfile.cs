#nullable enable
using System;
using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Linq;
using System.Reflection;
using System.Reflection.Emit;
using System.Threading;

/// <summary>
/// Notes the generic methods that the runtime has to compile, and writes them as a profile for the ReadyToRun compiler.
/// By itself that finds only those that are called directly, and misses most of LINQ over structs.
/// </summary>
public sealed class GenericMethodProfile : EventListener
{
    private const EventKeywords Compiling = (EventKeywords)0x10;
    private const EventKeywords MethodDetails = (EventKeywords)0x40_0000_0000;

    /// <summary>Events arrive late. When none has come for this long, all are there.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(200);

    private static readonly string[] UsedByCore =
    [
        "EmmaPS.Core",
        "System.Collections",
        "System.Collections.Concurrent",
        "System.Linq",
        "System.Private.CoreLib",
        "System.Runtime.Numerics",
        "System.Threading.Tasks.Parallel",
    ];

    private readonly ConcurrentDictionary<ulong, ulong> typeOfMethod = new();
    private readonly ConcurrentQueue<ulong> compiled = new();

    /// <summary>
    /// A .mibc file is an assembly. Its method AssemblyDictionary names groups of assemblies, each with a method whose
    /// body loads the token of every method in the profile.
    /// </summary>
    public void Save(string path)
    {
        int seen = -1;
        while (seen != compiled.Count)
        {
            seen = compiled.Count;
            Thread.Sleep(Silence);
        }

        Dispose();

        // Constructors are left out. They are called directly, so the compiler finds them.
        var known = compiled.Distinct().Where(typeOfMethod.ContainsKey);
        var methods = known.Select(Resolve).OfType<MethodInfo>().Where(IsWanted);
        var profile = new PersistedAssemblyBuilder(new AssemblyName("Profile"), typeof(object).Assembly);
        var module = profile.DefineDynamicModule("Profile");
        var group = module.DefineGlobalMethod("Assemblies_All", MethodAttributes.Static, null, null);
        var list = group.GetILGenerator();
        foreach (var method in methods.OrderBy(method => $"{method.DeclaringType} {method}", StringComparer.Ordinal))
        {
            list.Emit(OpCodes.Ldtoken, method);
            list.Emit(OpCodes.Pop);
        }

        var dictionary = module.DefineGlobalMethod("AssemblyDictionary", MethodAttributes.Static, null, null);
        var groups = dictionary.GetILGenerator();
        groups.Emit(OpCodes.Ldstr, "EmmaPS.Core;");
        groups.Emit(OpCodes.Ldtoken, group);
        groups.Emit(OpCodes.Pop);
        module.CreateGlobalFunctions();
        profile.Save(path);
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
            EnableEvents(eventSource, EventLevel.Verbose, Compiling | MethodDetails);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        // Both events start with the method. The details go on with its type.
        if (eventData is { EventName: "MethodDetails", Payload: [ulong method, ulong type, ..] })
            typeOfMethod[method] = type;
        else if (
            eventData is { EventName: "MethodLoadVerbose_V1" or "MethodLoadVerbose_V2", Payload: [ulong loaded, ..] }
        )
            compiled.Enqueue(loaded);
    }

    private static bool IsWanted(MethodInfo method) =>
        method.DeclaringType is { } type
        && (type.IsConstructedGenericType || method.IsConstructedGenericMethod)
        && method.GetGenericArguments().Append(type).All(IsUsedByCore);

    /// <summary>PowerShell compiles generic methods too, but the image of the core cannot hold them.</summary>
    private static bool IsUsedByCore(Type type) =>
        UsedByCore.Contains(type.Assembly.GetName().Name) && type.GenericTypeArguments.All(IsUsedByCore);

    private MethodBase Resolve(ulong method) =>
        MethodBase.GetMethodFromHandle(
            RuntimeMethodHandle.FromIntPtr((nint)method),
            RuntimeTypeHandle.FromIntPtr((nint)typeOfMethod[method])
        )!;
}
