namespace EmgForce.Doubles;

// The project file gives these the names of the desktop types that they displace.
internal static class DebugOutput
{
    public static void WriteLine(string line) => Esp32Double.Current.DebugLines.Add(line);
}

internal static class VirtualThread
{
    public static void Sleep(int ms) => Esp32Double.Current.Pass(1000 * ms);
}

internal static class DriveFile
{
    public static bool Exists(string path) => Esp32Double.Current.Parts.Storage.Read(NameOf(path)) != null;

    public static byte[] ReadAllBytes(string path) => Esp32Double.Current.Parts.Storage.Read(NameOf(path)) ?? throw new IOException();

    internal static string NameOf(string path) =>
        path.StartsWith(@"I:\", StringComparison.Ordinal) ? path[3..] : throw new IOException("There is no such drive.");
}

/// <summary>Nothing reaches the flash until it is closed.</summary>
internal sealed class DriveStream(string path, FileMode mode, FileAccess access) : IDisposable
{
    private readonly List<byte> _written = [];

    public void Write(byte[] bytes, int offset, int count)
    {
        Esp32Double.Require(access == FileAccess.Write && mode is FileMode.Append or FileMode.Create, "It is not open for writing.");
        _written.AddRange(bytes.AsSpan(offset, count));
    }

    public void Dispose()
    {
        if (!Esp32Double.Current.Parts.Storage.Write(DriveFile.NameOf(path), [.. _written], 0, _written.Count, mode == FileMode.Append))
        {
            throw new IOException();
        }
    }
}
