namespace EmgForce.Binary;

/// <summary>Work that cannot wait for the end of a long read or write, which on the interpreter can take seconds.</summary>
internal interface IKeepAlive
{
    /// <summary>Called for about every 512 bytes.</summary>
    void Serve();
}
