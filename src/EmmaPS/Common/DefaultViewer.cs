using System.ComponentModel;
using System.Diagnostics;

namespace EmmaPS.Commands;

internal static class DefaultViewer
{
    /// <summary>
    /// Opens a file that was just written. Where that cannot be done, as over SSH, a warning says so.
    /// </summary>
    public static void Show(this Cmdlet cmdlet, string path)
    {
        string? obstacle = null;
        if (OperatingSystem.IsLinux() && !IsSet("DISPLAY") && !IsSet("WAYLAND_DISPLAY") && !IsSet("WSL_DISTRO_NAME"))
        {
            obstacle = "There is no display.";
        }
        else
        {
            try
            {
                Process.Start(new ProcessStartInfo(path) { UseShellExecute = true })?.Dispose();
            }
            catch (Win32Exception failure)
            {
                obstacle = failure.Message;
            }
        }

        if (obstacle is not null)
            cmdlet.WriteWarning($"'{path}' was written, but -Show cannot open it. {obstacle}");
    }

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
