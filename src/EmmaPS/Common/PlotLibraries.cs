using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace EmmaPS.Commands;

/// <summary>
/// Loads the plotting libraries at the first figure, into a context of their own, so that they work beside any other
/// version of ScottPlot or SkiaSharp that another module has loaded.
/// </summary>
internal sealed class PlotLibraries() : AssemblyLoadContext(Plots)
{
    private const string Plots = "EmmaPS.Plots";

    private static readonly string Folder = Path.GetDirectoryName(typeof(PlotLibraries).Assembly.Location)!;
    private static readonly Lazy<PlotLibraries> Context = new();

    public static Assembly? Resolve(AssemblyLoadContext _, AssemblyName name) => name.Name == Plots ? Context.Value.LoadFromAssemblyName(name) : null;

    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name is Plots or "ScottPlot" or "SkiaSharp" or "SkiaSharp.HarfBuzz" or "HarfBuzzSharp" or "Microsoft.Msagl"
            ? LoadFromAssemblyPath(Path.Combine(Folder, assemblyName.Name + ".dll"))
            : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        string processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        var (runtime, extension) = OperatingSystem.IsWindows() ? ($"win-{processor}", ".dll") : OperatingSystem.IsMacOS() ? ("osx", ".dylib") : ($"linux-{processor}", ".so");
        string path = Path.Combine(Folder, runtime, unmanagedDllName + extension);
        return File.Exists(path) ? LoadUnmanagedDllFromPath(path) : 0;
    }
}

/// <summary>Called by Import-Module.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    public void OnImport()
    {
        AssemblyLoadContext.Default.Resolving -= PlotLibraries.Resolve;
        AssemblyLoadContext.Default.Resolving += PlotLibraries.Resolve;
    }
}
