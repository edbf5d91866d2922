using EmgForce.Devices.Buses;

namespace EmgForce.Linux;

/// <summary>A folder in place of the board's flash. Each write reaches the disk before it returns.</summary>
internal sealed class FolderStorage : IStorage
{
    private readonly string _folder;

    public FolderStorage(string folder)
    {
        try
        {
            _folder = Directory.CreateDirectory(folder).FullName;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The folder '{folder}' cannot be created. Name another with --storage.", problem);
        }
    }

    public byte[]? Read(string name)
    {
        try
        {
            return File.ReadAllBytes(Path.Combine(_folder, name));
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        try
        {
            using var file =
                new FileStream(Path.Combine(_folder, name), append ? FileMode.Append : FileMode.Create, FileAccess.Write);
            file.Write(bytes, offset, count);
            file.Flush(flushToDisk: true);
            return true;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
