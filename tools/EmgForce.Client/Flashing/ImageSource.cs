using System.Text.RegularExpressions;
using EmgForce.Control;

namespace EmgForce.Client.Flashing;

/// <summary>Where the deployment image is, and how to build it if that is in a clone.</summary>
/// <param name="Build">The arguments for dotnet, or null for an image that is taken as it is.</param>
internal sealed partial record ImageSource(string File, string[]? Build = null)
{
    public const string Project = "firmware/EmgForce.Firmware.Image";

    /// <summary>The image beside the tool, else that of a clone around these folders, else where it would be.</summary>
    public static ImageSource Find(string toolFolder, string currentFolder, RuntimeProfile profile = RuntimeProfile.Stock)
    {
        string kind = profile == RuntimeProfile.Stock ? "stock" : "accelerated", name = $"emgforce-{kind}.bin";
        var beside = new ImageSource(Path.Combine(toolFolder, name));
        return Outward(currentFolder).Concat(Outward(toolFolder))
            .Select(folder => Path.GetFullPath(Path.Combine(folder, Project)))
            .Select(project => new ImageSource(
                Path.Combine(project, "bin", name),
                Path.Exists(Path.Combine(project, Path.GetFileName(project) + ".csproj"))
                    ? ["build", project, "-c", "Release", "-p:Profile=" + kind, "--disable-build-servers"]
                    : null))
            .Prepend(beside).FirstOrDefault(source => source.Build is not null || Path.Exists(source.File)) ?? beside;
    }

    /// <summary>Builds every time, so that an edit is never left out.</summary>
    /// <exception cref="InputException">The build failed, and left no image.</exception>
    public void Refresh(Action<string> note, CancellationToken cancel)
    {
        if (Build is null)
        {
            return;
        }

        var dotnet = ExternalProgram.Find("dotnet") ?? throw new InputException(
            "Building the image needs the .NET 10 SDK, and dotnet is not on the PATH. Install it, or name an image with --image.");
        note($"Building {File}. The first time needs the network, for nanoFramework's packages.");

        // The metadata processor silently builds other tables when it has no culture to sort by.
        (int status, string printed) = dotnet.Run(Build, "build the image", ("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "0"), cancel);
        if (status == 0)
        {
            return;
        }

        bool unrestored = RestoreError().IsMatch(printed);
        if (unrestored && Path.Exists(File))
        {
            note("warning: nanoFramework's packages could not be restored, so the image is the one that was built last.");
            return;
        }

        throw new InputException(unrestored
            ? "nanoFramework's packages could not be restored. Check the network and your NuGet sources, or name an image with --image."
            : "The image could not be built. Mend what the build reports, or name an image with --image.")
        {
            Details = ExternalProgram.LastLines(string.Join('\n', printed.Split('\n').Where(IsError).DefaultIfEmpty(printed).Distinct())),
        };
    }

    private static bool IsError(string line) => line.Contains(": error", StringComparison.Ordinal);

    private static IEnumerable<string> Outward(string start)
    {
        for (string? folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    [GeneratedRegex(@"error NU1[13]0[0-9]")]
    private static partial Regex RestoreError();
}
