using System.IO;
using EmgForce.Devices.Buses;

namespace EmgForce.Esp32;

/// <summary>Files at the root of the internal drive.</summary>
internal sealed class FlashStorage : IStorage
{
    private const string Root = @"I:\";

    public byte[]? Read(string name)
    {
        try
        {
            return File.Exists(Root + name) ? File.ReadAllBytes(Root + name) : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    // Only closing a file commits it to flash.
    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        try
        {
            using var file = new FileStream(Root + name, append ? FileMode.Append : FileMode.Create, FileAccess.Write);
            file.Write(bytes, offset, count);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
