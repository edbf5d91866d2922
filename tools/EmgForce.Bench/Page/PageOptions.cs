using EmgForce.Client;

namespace EmgForce.Bench.Page;

/// <param name="Folder">Holds a folder for each wearer.</param>
internal sealed record PageOptions(string Folder, Isolation Isolation)
{
    /// <summary>0 picks a free one.</summary>
    public int ListenPort { get; init; }

    /// <summary>Used unless the page names another.</summary>
    public string? BoardPort { get; init; }

    /// <summary>Takes the place of every port.</summary>
    public SimulatedBench? Simulation { get; init; }

    public Func<string, BoardClient> OpenPort { get; init; } = port => BoardClient.Open(port);

    public TimeProvider Time { get; init; } = TimeProvider.System;
}
