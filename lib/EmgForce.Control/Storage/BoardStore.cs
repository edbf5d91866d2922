using EmgForce.Binary;
using EmgForce.Devices.Buses;

namespace EmgForce.Control.Storage;

/// <summary>The stored board description. A new one is checked under another name first, which covers for a torn copy.</summary>
internal static class BoardStore
{
    private const string Name = "board";
    private const string IncomingName = "board.new";
    private const int MaxBytes = 4096;

    public static BoardSetup? Load(IStorage storage) => Parse(Read(storage));

    /// <summary>The file, if there is a whole one.</summary>
    public static byte[]? Read(IStorage storage)
    {
        byte[]? file = storage.Read(Name);
        if (Parse(file) != null)
        {
            return file;
        }

        file = storage.Read(IncomingName);
        return Parse(file) != null ? file : null;
    }

    public static Upload Begin(IStorage storage, int size, int id)
    {
        BadDataException.Require(size <= MaxBytes, "it is too large for a board description");

        // The only whole copy must not be the one that is about to be overwritten.
        if (Parse(storage.Read(Name)) == null && Read(storage) is { } survivor)
        {
            Save(storage, survivor);
        }

        return new Upload(storage, IncomingName, size, id);
    }

    public static void Commit(IStorage storage, byte[] file, bool hasAccelerator)
    {
        BadDataException.Require(BoardFile.Read(file).Profile == RuntimeProfile.Stock || hasAccelerator, Firmware.NoAccelerator);
        Save(storage, file);
    }

    public static bool TrySave(IStorage storage, byte[] file) =>
        storage.Write(Name, file, 0, file.Length, append: false) && Parse(storage.Read(Name)) != null;

    private static void Save(IStorage storage, byte[] file) => BadDataException.Require(TrySave(storage, file), Upload.WriteFailed);

    public static BoardSetup? Parse(byte[]? file)
    {
        try
        {
            return file == null ? null : BoardFile.Read(file);
        }
        catch (BadDataException)
        {
            return null;
        }
    }
}
