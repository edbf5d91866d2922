namespace EmgForce.Devices.Buses;

/// <summary>
/// Small named files in flash. Any call may allocate and stall the loop, so none is made while the limb is armed. A
/// power cut may leave the file being written in any state, and no other.
/// </summary>
public interface IStorage
{
    /// <summary>Null if there is no such file.</summary>
    byte[]? Read(string name);

    /// <summary>Replaces the file, or adds to its end. False if that failed.</summary>
    bool Write(string name, byte[] bytes, int offset, int count, bool append);
}
