namespace EmgForce.Simulation.Board;

/// <summary>Where desktop programs reach a simulated board. No member blocks.</summary>
internal interface IHostPort : IDisposable
{
    /// <summary>What a client passes as <c>--port</c>.</summary>
    string Name { get; }

    /// <summary>Returns how many bytes had arrived.</summary>
    int Read(Span<byte> bytes);

    /// <summary>Returns how many bytes were taken. With no client they all are, and are lost.</summary>
    int Write(ReadOnlySpan<byte> bytes);
}
