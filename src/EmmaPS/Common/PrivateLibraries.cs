using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace EmmaPS.Commands;

/// <summary>
/// Loads the module's libraries into a context of their own, so that they neither clash with the versions that other
/// modules have loaded nor keep those from loading. Only the assemblies with types that users see stay in the shared
/// context.
/// </summary>
internal sealed class PrivateLibraries() : AssemblyLoadContext("EmmaPS")
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(PrivateLibraries).Assembly.Location)!;
    private static readonly PrivateLibraries Instance = new();

    /// <summary>
    /// The shared context asks only for what it cannot supply itself, and may ask on behalf of another module.
    /// </summary>
    public static Assembly? Resolve(AssemblyLoadContext _, AssemblyName name) =>
        PathOf(name) is { } path && AssemblyName.GetAssemblyName(path).Version == name.Version
            ? Instance.LoadFromAssemblyName(name)
            : null;

    protected override Assembly? Load(AssemblyName assemblyName) =>
        PathOf(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        string path = Path.Combine(Folder, NativeFile(unmanagedDllName));
        return File.Exists(path) ? LoadUnmanagedDllFromPath(Path.GetFullPath(path)) : 0;
    }

    private static string NativeFile(string library)
    {
        string architecture = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        if (OperatingSystem.IsWindows())
            return $"win-{architecture}/{library}.dll";
        return OperatingSystem.IsMacOS() ? $"osx/{library}.dylib" : $"linux-{architecture}/{library}.so";
    }

    private static string? PathOf(AssemblyName name)
    {
        if (name.Name is "EmmaPS" or "EmmaPS.Core")
            return null;
        string path = Path.Combine(Folder, $"{name.Name}.dll");
        return File.Exists(path) ? path : null;
    }
}

/// <summary>PowerShell calls this when it imports the module, once per runspace.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    private static readonly Lazy<bool> Hooked = new(() =>
    {
        AssemblyLoadContext.Default.Resolving += PrivateLibraries.Resolve;
        WarmUp.Start();
        return true;
    });

    public void OnImport() => _ = Hooked.Value;
}
