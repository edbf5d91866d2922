namespace EmgForce.Common;

/// <summary>Writes a file whole or not at all, so that an existing one survives any failure.</summary>
internal static class AtomicFile
{
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Write(string path, Action<Stream> write) => WithTemporary(path, (stream, target) =>
    {
        write(stream);
        stream.Flush(flushToDisk: true);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }

        stream.Dispose();
        File.Move(stream.Name, target, overwrite: true);
    });

    /// <summary>Fails as <see cref="Write"/> would, before long work is done for nothing.</summary>
    public static void CheckWritable(string path) => WithTemporary(path, (_, _) => { });

    private static void WithTemporary(string path, Action<FileStream, string> use)
    {
        try
        {
            string target = Resolve(path);
            string temporary = Path.Join(Path.GetDirectoryName(target), $".emgforce-{Guid.NewGuid():N}.tmp");
            var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
            try
            {
                using (stream)
                {
                    use(stream, target);
                }
            }
            finally
            {
                File.Delete(temporary);
            }
        }
        catch (UnauthorizedAccessException problem)
        {
            throw new InputException($"{path} may not be written. Check the permissions or write elsewhere.", problem);
        }
        catch (IOException problem)
        {
            throw new InputException($"{path} is unchanged, because writing failed: {problem.Message}", problem);
        }
    }

    private static string Resolve(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new InputException($"'{path}' is not a file name. Name the file to write.");
        }

        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"{path} is a folder. Name a file inside it.");
        }

        // Renaming over a link would replace the link and leave the file behind it stale.
        var file = new FileInfo(path);
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(true)!.FullName;
        if (IsDevice(file.FullName) || IsDevice(target))
        {
            throw new InputException($"{path} is a device. Name an ordinary file.");
        }

        string? folder = Path.GetDirectoryName(target);
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{path} cannot be written: the folder {folder} does not exist. Create it.");
        }

        if (File.Exists(target) && new FileInfo(target).IsReadOnly)
        {
            throw new InputException($"{path} is read-only. Make it writable or choose another name.");
        }

        return target;
    }

    // .NET does not tell a device from a file, and a rename by root would replace the device itself.
    private static bool IsDevice(string fullPath) =>
        fullPath.StartsWith("/dev/", StringComparison.Ordinal)
        && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal);
}
