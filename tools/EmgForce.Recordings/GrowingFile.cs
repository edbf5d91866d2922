namespace EmgForce.Recordings;

/// <summary>
/// A file that is worth keeping while unfinished. It grows under its own name if that is free. Otherwise it grows as
/// NAME.partial.EXT, and replaces the older file only once complete.
/// </summary>
internal sealed class GrowingFile : IDisposable
{
    private readonly string _wanted;
    private FileStream? _stream;

    /// <exception cref="InputException">The path cannot be written.</exception>
    public GrowingFile(string path)
    {
        AtomicFile.CheckWritable(path);
        _wanted = new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
        Name = FreeName();
    }

    /// <summary>Where the data is now.</summary>
    public string Name { get; private set; }

    public bool IsBesideOlder => Name != _wanted;

    /// <summary>Created when first asked for, so that a start that fails leaves nothing behind. Unbuffered.</summary>
    public Stream Stream =>
        _stream ??= new FileStream(Name = FreeName(), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);

    public void Complete()
    {
        if (_stream is null)
        {
            return;
        }

        _stream.Flush(flushToDisk: true);
        _stream.Dispose();
        if (IsBesideOlder)
        {
            if (!OperatingSystem.IsWindows() && File.Exists(_wanted))
            {
                File.SetUnixFileMode(Name, File.GetUnixFileMode(_wanted));
            }

            File.Move(Name, _wanted, overwrite: true);
            Name = _wanted;
        }
    }

    public void Dispose() => _stream?.Dispose();

    private string FreeName() => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => Path.ChangeExtension(_wanted, $"partial{(number > 1 ? $"-{number}" : "")}{Path.GetExtension(_wanted)}"))
        .Prepend(_wanted)
        .First(name => !Path.Exists(name));
}
